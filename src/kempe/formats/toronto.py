"""Toronto enrolment lists (Carter, Laporte and Lee): one student's exams a line."""

import re

from kempe.formats.labels import with_typed_labels
from kempe.formats.source import Source
from kempe.graph.edges import Edges
from kempe.graph.groups import from_groups

EXAM = re.compile(r"[^\s,;]+")


def read_toronto(text: Source) -> Edges:
    lines = text.content.decode().split("\n")
    return with_typed_labels(from_groups(EXAM.findall(line) for line in lines if not line.startswith("#")))
