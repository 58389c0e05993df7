"""A grid of marks, with a row for each student and a column for each exam."""

import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.graph.limits import check_size
from kempe.inputs.binding.margins import names_total
from kempe.inputs.ledger import Part, open_ledger, report
from kempe.inputs.recognition import is_sparse
from kempe.inputs.tables.cells import is_blank, is_hashable, is_number, yes_or_no
from kempe.inputs.tables.table import Table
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


def is_marked(table: Table, column: int) -> bool:
    return all(mark(cell) is not None for cell in _distinct(table.listed(column)))


def _is_mostly_marked(table: Table, column: int) -> bool:
    """Return whether a column is an exam's, even with a slip, and no detail such as the students' year."""
    cells = table.listed(column)
    slips = [cell for cell in cells if mark(cell) is None]
    has_marks = any(map(mark, _distinct(cells))) and not any(is_number(str(cell)) for cell in slips)
    return not slips or (has_marks and len(slips) <= max(1, len(cells) / 20))


def holds_grid(table: Table) -> bool:
    """Whether most columns after the first hold nothing but marks, and some have one."""
    columns = [column for column in range(1, table.width) if not _is_total(table, column)]
    marked = [column for column in columns if is_marked(table, column)]
    has_marks = any(mark(cell) for column in marked for cell in _distinct(table.listed(column)))
    return has_marks and len(marked) >= max(2, len(columns) / 2)


def read_grid(table: Table, spelling: str | None) -> Enrolments:
    """Read the marks that follow the columns about a student. If exams head the rows, it is turned."""
    report("as a grid of marks")
    is_turned = exam_columns(table.names[:1]) == [0] and not is_marked(table, 0)
    own = [0] if is_turned else student_columns(table.names) or ([] if _is_mostly_marked(table, 0) else [0])
    totals = [at for at in range(table.width) if _is_total(table, at)]
    table.skipped += [Part(f"column {table.name_of(at)!r}", "totals") for at in totals]
    free = [
        at
        for at in range(table.width)
        if at not in own + totals and not open_ledger().ignores(table.name_of(at))
    ]
    marked = itertools.dropwhile(lambda at: not _is_mostly_marked(table, at), free)
    columns = [at for at in marked if not _holds_remarks(table, at)]
    table.use(own, columns + totals)
    if not columns:
        raise table.fault("no column holds nothing but marks, such as x, yes or 1")
    heads = [_head(table, column) for column in columns]
    sides = table.labels(0) if is_turned else range(len(table))
    marks = [
        (sides[row], head)
        for column, head in zip(columns, heads, strict=True)
        for row in _marked_rows(table, column)
    ]
    if is_turned:
        return registered(((head, [side]) for side, head in marks), spelling, table.origin, sides)
    table.skip_rows(sorted(set(range(len(table))).difference(side for side, _ in marks)), "no exam")
    enrolments = registered(((side, [head]) for side, head in marks), spelling, table.origin, heads)
    return enrolments._replace(people=[_student(table, own, row) for row in enrolments.people])


def _student(table: Table, columns: Sequence[int], row: Any) -> Hashable:
    """Return what a row's student is called, or else the row's number."""
    cells = (table.cells(column)[row] for column in columns)
    label: Hashable = " ".join(str(cell) for cell in cells if not is_blank(cell)) or row + 1
    return label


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


def _holds_remarks(table: Table, column: int) -> bool:
    return not is_marked(table, column) and not any(map(mark, _distinct(table.listed(column))))


def _is_total(table: Table, column: int) -> bool:
    return column < len(table.names) and names_total(str(table.names[column]))


def _head(table: Table, column: int) -> Hashable:
    if table.names and (column >= len(table.names) or is_blank(table.names[column])):
        raise table.fault(f"column {column + 1} of the grid has no name")
    return table.names[column] if table.names else column


def _marked_rows(table: Table, column: int) -> list[int]:
    cells = table.listed(column)
    for cell in _distinct(cells):
        if mark(cell) is None:
            row = next(row for row, other in enumerate(cells) if mark(other) is None)
            raise InputError(
                f"{table.where(row, column)}: {cells[row]!r:.40} is no mark, such as x, yes or 1"
            )
    marks = {cell for cell in set(cells) if mark(cell)}
    return [row for row, cell in enumerate(cells) if cell in marks]
