"""Toronto enrolment lists (Carter, Laporte and Lee): one student's exams a line."""

import re
from collections.abc import Iterable

from kempe.graph.edges import Edges
from kempe.inputs.objects.groups import from_groups
from kempe.inputs.tables.cells import with_typed_labels
from kempe.inputs.tables.sheet import SPACES, Row, Sheet


def read_toronto(sheet: Sheet) -> Edges:
    return with_typed_labels(from_groups(exams_in_rows(sheet, sheet.rows())))


def exams_in_rows(sheet: Sheet, rows: Iterable[Row]) -> list[list[str]]:
    """Return each row's exams. Between commas or in cells, a name may hold spaces. Numbers never do."""
    lists = [list(filter(None, fields)) for _, fields in rows if not fields[0].startswith("#")]
    if not sheet.is_text or (sheet.delimiter != SPACES and any(map(_has_spaced_name, sheet.sample))):
        return lists
    gap = re.compile("[,;]" if sheet.delimiter == SPACES else r"[\s,;]")
    return [[exam for field in fields for exam in gap.split(field) if exam] for fields in lists]


def _has_spaced_name(row: Row) -> bool:
    return any(" " in field and any(map(str.isalpha, field.split())) for field in row.fields)
