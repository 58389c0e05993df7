"""What offices call the columns of their enrolments."""

import collections
import re
from collections.abc import Sequence

from kempe.inputs.ledger import column_key
from kempe.inputs.tables.schema import Content
from kempe.inputs.tables.table import Table
from kempe.wording import option

PERSON = (
    r"(?:student|pupil|candidate|learner|attendee|participant|person|examinee|matric(?:ulation)?"
    r"|registration|reg|roll)"
)
PAPER = r"(?:exam(?:ination)?|course|module|subject|paper|unit|test|event|session)"
CODE, TITLE = r"(?:id|no|nr|num|number|code|ref)", r"(?:name|title)"
# Best first. Two people may share a name, so a number is better.
STUDENT_NAMES = (PERSON + CODE, PERSON + "s?", "sid|email", PERSON + TITLE, "(?:full)?name", "id")
EXAM_NAMES = (
    *(f"exam(?:ination)?{ending}s?" for ending in (CODE, "", TITLE)),
    *(f"{PAPER}{ending}s?" for ending in (CODE, "", TITLE)),
    "class(?:es)?|code",
)
COUNT = re.compile(
    rf"(?:n|no|num|number|total|shared|common)?(?:of)?{PERSON}s(?:incommon)?|.*count|shared|common|n"
)
NAME_PARTS = ("(?:first|given|fore)names?", "(?:last|family|sur)name")


def student_columns(names: Sequence[object]) -> list[int]:
    """Return the column that tells the students apart, or the two with the parts of a name."""
    best = _best(names, STUDENT_NAMES[:-1])
    parts = [index for part in NAME_PARTS for index in _best(names, [part])]
    has_only_a_name = not best or column_key(names[best[0]]) == "name"
    if has_only_a_name and len(parts + best) > 1:
        return parts + best
    return best or _best(names, STUDENT_NAMES[-1:]) or parts


def exam_columns(names: Sequence[object]) -> list[int]:
    """Return the numbered columns such as exam1 and exam2, or else the one column of exams."""
    series = collections.defaultdict(list)
    for index, name in enumerate(names):
        if numbered := re.fullmatch(r"(\D+?)(?:\d{1,2}|[a-h])", column_key(name)):
            series[numbered[1]].append(index)
    for stem, indices in series.items():
        if len(indices) > 1 and re.fullmatch(f"(?:{PAPER}|choice|option){CODE}?", stem):
            return indices + [index for index, name in enumerate(names) if column_key(name) == stem]
    return _best(names, EXAM_NAMES)


def advice_on(table: Table, column: int, _content: Content) -> str:
    """Return how to have a column read that says something of the exams, and not of who takes them."""
    if re.search("duration|length|minutes", column_key(table.name_of(column))):
        return f"For the exams' lengths, pass {option('exams', ...)}"
    return ""


def _best(names: Sequence[object], patterns: Sequence[str]) -> list[int]:
    keys = [column_key(name) for name in names]
    found = ([at] for pattern in patterns for at, key in enumerate(keys) if re.fullmatch(pattern, key))
    return next(found, [])
