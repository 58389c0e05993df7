"""Toronto enrolment lists (Carter, Laporte and Lee): one student's exams a line."""

import re

from kempe.graph.edges import Edges
from kempe.inputs.objects.groups import from_groups
from kempe.inputs.tables.cells import with_typed_labels
from kempe.inputs.tables.sheet import SPACES, Row, Sheet

EXAM = re.compile(r'"[^"]+"|[^\s,;]+')


def read_toronto(sheet: Sheet) -> Edges:
    return with_typed_labels(from_groups(exams_in_rows(sheet)))


def exams_in_rows(sheet: Sheet) -> list[list[str]]:
    """Between commas or in cells, a name may hold spaces. Numbers never do."""
    if sheet.is_text and (sheet.delimiter == SPACES or not any(map(_has_spaced_name, sheet.sample))):
        lines = sheet.text.content.decode().split("\n")
        return [
            [exam.strip('"') for exam in EXAM.findall(line)] for line in lines if not line.startswith("#")
        ]
    return [list(filter(None, fields)) for _, fields in sheet.rows() if not fields[0].startswith("#")]


def _has_spaced_name(row: Row) -> bool:
    return any(" " in field and any(map(str.isalpha, field.split())) for field in row.fields)
