"""A square table of numbers, with or without labels along its top and its side."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.ledger import report
from kempe.inputs.matrices.square import Square, find_square
from kempe.inputs.recognition import is_instance
from kempe.inputs.tables.cells import as_label, is_number, minutes_in, parse_in_bulk
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.sheet import SAMPLE_ROWS, Sheet
from kempe.inputs.tables.spelling import loosely_matched
from kempe.kernels import Floats


class Grid(NamedTuple):
    labels: Sequence[Hashable]
    entries: Floats  # NaN where a cell is empty.
    framed: bool  # It has the same labels on both sides, so it can be nothing but a matrix.
    square: Square | None = None  # Where it is in a sheet.

    def enter(self, sheet: Sheet) -> None:
        """Tell the ledger that the sheet is read as this matrix."""
        assert self.square is not None
        self.square.enter(sheet)
        if any(minutes_in(field) is not None for row in self.square.entries[:2] for field in row.fields):
            report("h:mm as minutes")
        if self.framed:
            sheet.warn_if_cut_short()

    @property
    def numbers(self) -> Floats:
        return mirrored(self.entries)


def grid_of_file(
    sheet: Sheet, words: Mapping[str, float] = {}, *, may_be_sparse: bool = False
) -> Grid | None:
    """Return None if it is not square. The words, in small letters, stand for numbers.

    Unless it may be sparse, it must fill a triangle.
    """

    def are_entries(cells: Iterable[str]) -> bool:
        return all(
            is_number(cell) or cell.lower() in words or minutes_in(cell) is not None for cell in cells if cell
        )

    def entry(cell: str, line: int) -> float:
        if cell in ("", "-") or cell.lower() in words:
            return words.get(cell.lower(), math.nan)
        minutes = minutes_in(cell)
        return float(max(-1e300, min(sheet.number(cell, line), 1e300))) if minutes is None else minutes

    if len(sheet.sample) == SAMPLE_ROWS and (grid := _plain_grid(sheet)):
        return grid
    square = find_square(sheet, are_entries)
    if square is None or not (size := len(square.entries)) or (size < 2 and not square.is_framed):
        return None
    widths = [len(row.fields) for row in square.entries]
    is_sparse = 2 * sum(widths) < size * (size - 1) and not (may_be_sparse and square.is_framed)
    if is_sparse or not (square.is_framed or max(widths) == size):
        return None  # It is not even a triangle.
    numbers = np.full((size, size), math.nan)
    for row, (line, cells) in zip(numbers, square.entries, strict=True):
        parsed = parse_in_bulk(cells, doubtful_marks=sheet.doubtful_marks(cells))
        if parsed is None and not square.is_framed and not are_entries(cells):
            return None
        if parsed is None:
            known = {cell: entry(cell, line) for cell in dict.fromkeys(cells)}
            parsed = np.array([known[cell] for cell in cells])
        row[: len(cells)] = parsed
    if square.column_labels and square.row_labels:
        numbers = numbers[:, loosely_matched(square.row_labels, square.column_labels)]
    return Grid(square.typed(square.row_labels or square.column_labels), numbers, square.is_framed, square)


def _plain_grid(sheet: Sheet) -> Grid | None:
    """Read a large matrix with NumPy, if it is full of plain numbers and has labels all round or none."""
    top, second = sheet.sample[:2]
    content, delimiter = sheet.text.content, sheet.delimiter
    size = content.rstrip().count(b"\n") + 1
    is_framed = not is_number(top.fields[0])
    if (
        not sheet.is_text
        or len(second.fields) != size
        or b'"' in content
        or sheet.doubtful_marks(second.fields)
    ):
        return None
    lines = content.decode().rstrip().split("\n")
    side = None
    if is_framed:
        rows = [line.partition(delimiter) for line in lines[1:]]
        side, lines = [label.strip() for label, _, _ in rows], [entries for _, _, entries in rows]
    try:
        numbers = np.loadtxt(lines, delimiter=delimiter.strip(" ") or None, comments=None, ndmin=2)
    except ValueError:
        return None
    if (
        numbers.shape != (len(lines), len(lines))
        or (side and side != top.fields[1:])
        or np.isnan(numbers).any()
    ):
        return None
    square = Square(side, side, [second] * len(lines))
    return Grid(square.typed(side), numbers, is_framed, square)


def grid_of_frame(table: FrameTable) -> Grid | None:
    """Return None unless the rows and the columns have the same labels."""
    if (square := table.as_square()) is None or (numbers := as_floats(square[1])) is None:
        return None
    return Grid(square[0], numbers, not table.is_unnamed)


def bare_grid_of_frame(table: FrameTable) -> Grid | None:
    """Return None unless it is square, with at most the columns labelled."""
    if len(table) != table.width or (numbers := as_floats(table.array())) is None:
        return None
    labels = table.row_labels() if table.is_unnamed else tuple(map(as_label, table.names))
    return Grid(labels, numbers, False)


def as_floats(cells: Any) -> Floats | None:
    try:
        numbers = np.array(cells, float, order="C")
    except (OverflowError, TypeError, ValueError):
        return None
    if is_instance(cells, "numpy.ma", "MaskedArray"):
        numbers[cells.mask] = math.nan
    return numbers


def mirrored(numbers: Floats) -> Floats:
    """Fill each empty cell with the number across the diagonal, or with 0 on it."""
    numbers = np.where(np.isnan(numbers), numbers.T, numbers)
    np.fill_diagonal(numbers, np.nan_to_num(numbers.diagonal()))
    return numbers
