"""Enrolments that are kept by exam: a roster for each, or the students that each pair shares."""

import collections
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from kempe.inputs.binding.binder import free_names
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, report
from kempe.inputs.tables.columns import paired_names
from kempe.inputs.tables.labels import checked_labels
from kempe.inputs.tables.sheet import Row, Sheet, is_wide
from kempe.inputs.tables.table import Table
from kempe.search.parameters import whole_number
from .names import COUNT, student_columns
from .register import Enrolments, registered, without_repeats

MAX_SHARED = 10**7


class SharedStudents(Enrolments):
    """Each student stands for one who takes a pair of exams, so the exams' sizes are not known."""


def read_shared_students(table: Table, hints: Hints) -> Enrolments | None:
    """Return None unless each row has two exams, and then the number of students who take both."""
    names = free_names(table)
    pair = paired_names(names)
    others = [column for column, name in enumerate(names) if name != "" and column not in (pair or ())]
    counts = [column for column in others if COUNT.fullmatch(column_key(names[column]))]
    if pair and not counts and len(others) == 1 and others[0] > max(pair) and not student_columns(names):
        counts = others
    if not pair or not counts or table.gaps(pair[0]) or table.gaps(pair[1]):
        return None
    values = table.values(counts[0])
    if any(isinstance(value, str) for value in values) or min(filter(None, values), default=0) > 10_000:
        return None  # These are the students' own names or numbers.
    shared = [
        whole_number(f"{table.where(row, counts[0])}: a number of students", count, 0, MAX_SHARED)
        for row, count in enumerate(table.numbers(counts[0]))
    ]
    if sum(shared) > MAX_SHARED:
        raise table.fault(f"its pairs of exams share more than the limit of {MAX_SHARED:,} students")
    table.use(pair, counts[:1])
    report(f"{table.describe([*pair, counts[0]])}, as the students that two exams share")
    exams, tails, heads, *_ = checked_labels(table.edges(pair[0], pair[1]), table.origin, hints)
    most: dict[tuple[int, int], int] = {}  # A pair may be listed in both orders.
    for tail, head, count in zip(tails.tolist(), heads.tolist(), shared, strict=True):
        most[tail, head] = most.get((tail, head), 0) + count
    most = {(u, v): max(n, most.get((v, u), 0)) for (u, v), n in most.items() if u <= v or (v, u) not in most}
    taken = np.repeat(np.array(list(most), np.int64).reshape(-1, 2), list(most.values()), axis=0).ravel()
    return SharedStudents(*without_repeats(exams, np.arange(len(taken)) // 2, taken))


def read_rosters(sheet: Sheet, hints: Hints) -> Enrolments | None:
    """Return None unless each exam's name stands above its students, in a block or in a column."""
    if _rosters(sheet.sample) is None or (rosters := _rosters(list(sheet.rows()))) is None:
        return None
    report("as each exam's students")
    entries = ((student, [exam]) for exam, students in rosters.items() for student in students)
    return registered(entries, hints.spelling, sheet.text.name, rosters)


def _rosters(rows: list[Row]) -> dict[str, list[str]] | None:
    """The exams occur nowhere else, and share some students but list none twice."""
    for lists in (list(_blocks(rows)), _columns(rows)):
        rosters = {exam: students for exam, *students in lists}
        counts = collections.Counter(student for students in rosters.values() for student in students)
        are_distinct = all(0 < len(set(students)) == len(students) for students in rosters.values())
        are_shared = max(counts.values(), default=0) > 1
        if (
            1 < len(rosters) == len(lists)
            and are_distinct
            and are_shared
            and counts.keys().isdisjoint(rosters)
        ):
            return rosters
    return None


def _blocks(rows: Sequence[Row]) -> Iterator[list[str]]:
    """Yield the cells of each block. It starts with one cell, after an empty row or in every second row."""
    starts = [at for at, row in enumerate(rows) if not at or row.line > rows[at - 1].line + 1]
    if len(starts) == 1 and len(rows) % 2 == 0 and all(map(is_wide, rows[1::2])):
        starts = list(range(0, len(rows), 2))
    if not any(is_wide(rows[start]) for start in starts):
        for start, stop in itertools.pairwise([*starts, len(rows)]):
            yield [field for row in rows[start:stop] for field in row.fields if field]


def _columns(rows: Sequence[Row]) -> list[list[str]]:
    """Return the cells of each column, if they have no gaps and there are enough of them to tell."""
    if (
        len(rows) < 4
        or any(len(row.fields) > len(rows[0].fields) for row in rows)
        or len(rows[0].fields) > 2000
    ):
        return []
    columns = [list(cells) for cells in itertools.zip_longest(*(row.fields for row in rows), fillvalue="")]
    filled = [list(itertools.takewhile(bool, cells)) for cells in columns]
    has_no_gaps = all(
        0 < len(own) == len(cells) - cells.count("") for own, cells in zip(filled, columns, strict=True)
    )
    return filled if has_no_gaps and len(set(map(len, filled))) > 1 else []
