"""A grid of marks, with a row for each student and a column for each exam."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.limits import check_size
from kempe.inputs.account import tell
from kempe.inputs.recognition import is_sparse
from kempe.inputs.tables.cells import is_blank, is_hashable, is_number, yes_or_no
from kempe.inputs.tables.table import Table, located
from kempe.inputs.tables.totals import names_total
from .names import exam_columns, student_columns
from .register import Enrolments, registered, without_repeats

SIGNS = dict.fromkeys("\u2713\u2714\u2611\u2705\u221a\u00d7\u2022\u25cf*+", True) | dict.fromkeys(
    ("-", "\u2013", ".", "NA", "\u2610"), False
)


def mark(cell: Any) -> bool | None:
    """Return None for what is neither a mark nor the lack of one."""
    if not is_hashable(cell):
        return None
    return False if is_blank(cell) else SIGNS.get(cell, yes_or_no(cell))


def is_marked(table: Table, place: int) -> bool:
    return all(mark(cell) is not None for cell in _distinct(table.listed(place)))


def _is_mostly_marked(table: Table, place: int) -> bool:
    """A slip among the marks must not make an exam pass for a detail of the students, such as their year."""
    cells = table.listed(place)
    slips = [cell for cell in cells if mark(cell) is None]
    has_marks = any(map(mark, _distinct(cells))) and not any(is_number(str(cell)) for cell in slips)
    return not slips or (has_marks and len(slips) <= max(1, len(cells) / 20))


def holds_grid(table: Table) -> bool:
    """Whether most columns after the first hold nothing but marks, and some have one."""
    places = [place for place in range(1, table.width) if not _is_total(table, place)]
    marked = [place for place in places if is_marked(table, place)]
    has_marks = any(mark(cell) for place in marked for cell in _distinct(table.listed(place)))
    return has_marks and len(marked) >= max(2, len(places) / 2)


def read_grid(table: Table, spelling: str | None) -> Enrolments:
    """The marks follow the columns that describe a student. If exams head the rows, it is turned."""
    tell("as a grid of marks")
    is_turned = exam_columns(table.names[:1]) == [0] and not is_marked(table, 0)
    own = [0] if is_turned else student_columns(table.names)
    first = next(
        (at for at in range(table.width) if at not in own and _is_mostly_marked(table, at)), table.width
    )
    places = [at for at in range(first, table.width) if at not in own and not _is_total(table, at)]
    for place in [place for place in places if _holds_remarks(table, place)]:
        warn(located(table.origin, f"nothing reads the column {_head(table, place)!r}, which has no marks"))
        places.remove(place)
    if not places:
        raise table.fault("no column holds nothing but marks, such as x, yes or 1")
    heads = [_head(table, place) for place in places]
    sides = table.labels(0) if is_turned else range(len(table))
    marks = [
        (sides[row], head)
        for place, head in zip(places, heads, strict=True)
        for row in _marked_rows(table, place)
    ]
    if is_turned:
        return registered(((head, [side]) for side, head in marks), spelling, table.origin, sides)
    return registered(((side, [head]) for side, head in marks), spelling, table.origin, heads)


def read_matrix(matrix: Any) -> Enrolments:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("a grid of enrolments must have rows and columns of numbers")
    check_size(sum(matrix.shape))
    students, taken = (matrix if is_sparse(matrix) else np.nan_to_num(matrix)).nonzero()
    return without_repeats(range(matrix.shape[1]), students, taken)


def _distinct(cells: Sequence[Any]) -> Sequence[Any] | set[Any]:
    try:
        return set(cells)
    except TypeError:
        return cells


def _holds_remarks(table: Table, place: int) -> bool:
    return not is_marked(table, place) and not any(map(mark, _distinct(table.listed(place))))


def _is_total(table: Table, place: int) -> bool:
    return place < len(table.names) and names_total(str(table.names[place]))


def _head(table: Table, place: int) -> Hashable:
    if table.names and (place >= len(table.names) or is_blank(table.names[place])):
        raise table.fault(f"column {place + 1} of the grid has no name")
    return table.names[place] if table.names else place


def _marked_rows(table: Table, place: int) -> list[int]:
    cells = table.listed(place)
    for cell in _distinct(cells):
        if mark(cell) is None:
            row = next(row for row, other in enumerate(cells) if mark(other) is None)
            raise InputError(f"{table.where(row, place)}: {cells[row]!r:.40} is no mark, such as x, yes or 1")
    marks = {cell for cell in set(cells) if mark(cell)}
    return [row for row, cell in enumerate(cells) if cell in marks]
