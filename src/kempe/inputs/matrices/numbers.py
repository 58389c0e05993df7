"""A square table of numbers, with or without labels along its top and its side."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.matrices.margins import without_margins
from kempe.inputs.recognition import is_instance
from kempe.inputs.tables.cells import as_label, is_number, typed_labels
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.spelling import loosely_matched
from kempe.kernels import Floats


class Grid(NamedTuple):
    labels: Sequence[Hashable]
    entries: Floats  # NaN where a cell is empty.
    framed: bool  # It has the same labels on both sides, so it can be nothing but a matrix.

    @property
    def numbers(self) -> Floats:
        return mirrored(self.entries)


def grid_of_file(sheet: Sheet, words: Mapping[str, float] = {}) -> Grid | None:
    """Return None if it is not square. The words, in small letters, stand for numbers."""

    def are_entries(cells: Iterable[str]) -> bool:
        return all(is_number(cell) or cell.lower() in words for cell in cells if cell)

    def entry(cell: str, line: int) -> float:
        if cell in ("", "-") or cell.lower() in words:
            return words.get(cell.lower(), math.nan)
        return float(max(-1e300, min(sheet.number(cell, line), 1e300)))

    rows = without_margins(list(sheet.below_title()))
    if len(rows) < 2:
        return None
    top = rows[0].fields
    side = [row.fields[0] for row in rows[1:]]
    across = None if top[0] and are_entries(top[:1]) else loosely_matched(side, top[-len(side) :])
    framed = across is not None
    width = max(len(row.fields) for row in rows)
    margin = int(framed or not are_entries(side))
    size = len(side) if framed else width - margin
    body = rows[len(rows) - size :]
    if len(rows) - size not in ((0,) if margin and not framed else (0, 1)) or width > size + margin:
        return None
    if 2 * sum(len(row.fields) for row in body) < size * (size - 1):  # Not even a triangle.
        return None
    cells = [fields[margin:] + [""] * (size + margin - len(fields)) for _, fields in body]
    if not framed and not all(map(are_entries, cells)):
        return None
    numbers = np.array(
        [[entry(cell, row.line) for cell in line] for row, line in zip(body, cells, strict=True)]
    )
    if framed:
        numbers = numbers[:, across]
    names = [row.fields[0] for row in body] if margin else top if len(rows) > size else None
    if names is not None and len(names) != size:
        return None
    if framed:
        sheet.warn_if_cut_short()
    return Grid(range(size) if names is None else typed_labels(names), numbers, framed)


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
    """An empty cell takes its mirror's number, or 0 on the diagonal."""
    numbers = np.where(np.isnan(numbers), numbers.T, numbers)
    np.fill_diagonal(numbers, np.nan_to_num(numbers.diagonal()))
    return numbers
