"""The table that text, workbooks, data frames, arrays, tuples and a graph's edge attributes all become."""

import decimal
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.graph.edges import Edges, labelled_edges
from kempe.inputs.files.workbook import ERROR_VALUES
from kempe.inputs.ledger import Part, located
from kempe.inputs.tables.cells import (
    CURRENCIES,
    as_label,
    as_python,
    is_hashable,
    is_missing,
    is_number,
    parse_number,
)
from kempe.inputs.tables.sheet import THOUSANDS, Row
from kempe.wording import listing


class Table:
    """Columns of Python objects. `names` is empty if there is no header."""

    MISSING = ("", "NA", "-")  # The second is R's.
    is_unnamed = False  # The names are only placeholders.

    def __init__(self, columns: Sequence[Any], names: Sequence[object] = (), origin: str = "") -> None:
        self._columns = columns
        self.names = names
        self.origin = origin
        self.source: Hashable = id(self)  # Equal for two tables of the same file or frame.
        self.used: set[int] = set()  # The ledger counts every other column as left over.
        self.labelling: Sequence[int] = ()  # The used columns that hold labels.
        self.skipped: list[Part] = []
        self.strays: Sequence[Row] = ()  # Above and below it in its sheet.

    def __len__(self) -> int:
        return len(self._columns[0]) if len(self._columns) else 0

    @property
    def width(self) -> int:
        return len(self._columns)

    @property
    def header(self) -> Sequence[object]:
        """The names, if a person gave them."""
        return () if self.is_unnamed else self.names

    def use(self, labels: Sequence[int], values: Iterable[int | None] = ()) -> None:
        """Tell the ledger that these columns are read."""
        self.labelling = labels
        self.used = {*labels, *(column for column in values if column is not None and column < self.width)}

    def skip_rows(self, rows: Sequence[int], reason: str) -> None:
        """Tell the ledger that these rows hold nothing to read."""
        if rows:
            more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
            self.skipped.append(Part(self.row_name(rows[0]) + more, reason))

    def row_name(self, row: int) -> str:
        return f"row {row}"

    def name_of(self, column: int) -> str | int:
        """Return a column's name, or else its number from 1."""
        is_named = column < len(self.header) and self.header[column] != ""
        return str(self.header[column]) if is_named else column + 1

    def describe(self, columns: Iterable[int | None]) -> str:
        present = dict.fromkeys(column for column in columns if column is not None and column < self.width)
        names = [str(self.name_of(column))[:40] for column in present]
        return f"columns {listing(names)}" if names else "no columns"

    def first_row(self, columns: Iterable[int]) -> str:
        """Show the first row's cells in a question."""
        cells = [self.cells(column)[0] for column in columns if len(self) and column < self.width]
        return ", ".join(repr(str(cell)[:30]) for cell in cells[:10])

    def where(self, row: int, column: int | None = None) -> str:
        """Name a row, or a cell, in an error."""
        return self.origin

    def fault(self, cause: str) -> InputError:
        return InputError(located(self.origin, cause))

    def cells(self, column: int) -> Any:
        """Return a column as it was given: a list, or an array."""
        return self._columns[column]

    def listed(self, column: int) -> list[Any]:
        cells = self.cells(column)
        listed: list[Any] = as_python(cells) if isinstance(cells, np.ndarray) else cells
        return listed

    def gaps(self, column: int) -> list[int]:
        """Return the rows whose cell is empty."""
        cells = self.cells(column)
        if isinstance(cells, np.ndarray):
            return [*np.flatnonzero(cells != cells).tolist()]
        return [row for row, cell in enumerate(cells) if cell is None or (type(cell) is str and not cell)]

    def in_bulk(self, column: int) -> NDArray[Any] | None:
        """Return a column that is full of numbers as an array, if that is quick to tell."""
        cells = self.cells(column)
        return cells if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf" else None

    def values(self, column: int | None) -> list[Any]:
        """Return a column's numbers, also those in text, and None for nothing. The rest stays as it is."""
        if column is None or column >= self.width:
            return [None] * len(self)
        if (numbers := self.in_bulk(column)) is not None and not np.isnan(numbers).any():
            return list(as_python(numbers))
        cells = self.listed(column)
        self._check_currency(column, cells)
        return [
            cell if type(cell) is int else self._value(cell, row, column) for row, cell in enumerate(cells)
        ]

    def numbers(self, column: int) -> list[Any]:
        """Return the values of a column that must hold numbers."""
        values = self.values(column)
        for row, value in enumerate(values):
            if value is None or isinstance(value, str):
                cause = "a number is missing" if value is None else f"{value[:40]!r} is not a number"
                raise InputError(located(self.where(row, column), cause))
        return values

    def labels(self, column: int) -> Sequence[Hashable]:
        return tuple(map(as_label, self.listed(column)))

    def edges(self, tail: int, head: int, vertices: Iterable[Hashable] = ()) -> Edges:
        ends = (map(as_label, self.listed(column)) for column in (tail, head))
        return labelled_edges(zip(*ends, strict=True), vertices)

    def refuse_errors(self, column: int, noun: str = "") -> None:
        """Refuse a spreadsheet's error value where a label should be."""
        cells = self.cells(column)
        for row, cell in enumerate(cells if isinstance(cells, list) else ()):
            if type(cell) is str and cell in ERROR_VALUES:
                cause = (
                    f"{noun} is a spreadsheet's error value, {cell}"
                    if noun
                    else f"{cell} is a spreadsheet's error value"
                )
                raise InputError(located(self.where(row, column), cause))

    def holds_names(self, column: int) -> bool:
        """Return whether a column could name the rows."""
        distinct = {cell for cell in self.listed(column) if is_hashable(cell)}
        return len(distinct) == len(self) and self.is_text(column)

    def is_text(self, column: int) -> bool:
        return all(isinstance(cell, str) for cell in self.listed(column))

    def _check_currency(self, column: int, cells: Sequence[Any]) -> None:
        text = "".join(cell for cell in cells if isinstance(cell, str))
        if len(signs := [sign for sign in CURRENCIES if sign in text]) > 1:
            raise self.fault(f"the column {self.name_of(column)!r} mixes {listing(signs)}")

    def _value(self, cell: Any, row: int, column: int) -> Any:
        if isinstance(cell, str):
            if is_number(text := cell.strip()):
                return self._number(text, row, column)
            return None if text in self.MISSING else cell
        if is_missing(cell):
            return None
        if isinstance(cell, decimal.Decimal):
            return int(cell) if cell.is_finite() and cell == cell.to_integral_value() else float(cell)
        return as_python(np.asarray(cell)) if isinstance(cell, np.floating) else cell

    def _number(self, text: str, row: int, column: int) -> float:
        where = self.where(row, column) or f"row {row + 1}"
        if (number := THOUSANDS.fullmatch(text)) and number[1] == ",":
            raise InputError(f"{where}: is {text} in thousands or a fraction? Pass it as a number")
        return parse_number(text, where)
