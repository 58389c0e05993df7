"""Data frames of any library, and other columns with names, as tables."""

import sys
from collections.abc import Hashable, Mapping, Sequence, Sized
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.inputs.recognition import has_columns, is_collection, is_instance, type_name
from kempe.inputs.tables.cells import as_label, as_python, is_hashable, is_missing, yes_or_no
from kempe.inputs.tables.columns import are_placeholders
from kempe.inputs.tables.spelling import loosely_matched
from kempe.inputs.tables.table import Table


class FrameTable(Table):
    """A column is converted when first used: to an array if it is full of numbers, or else to a list."""

    index: Any = None  # The rows' labels.

    def __init__(self, columns: Sequence[Any], names: Sequence[object], origin: str = "") -> None:
        super().__init__(columns, names, origin)
        self.is_unnamed = list(names) == list(range(len(names)))
        self._converted: dict[int, Any] = {}

    def where(self, row: int, column: int | None = None) -> str:
        return f"row {row if self.index is None else self.index[row]} of {self.origin or 'the table'}"

    def cells(self, column: int) -> Any:
        if column not in self._converted:
            self._converted[column] = self._convert(self._columns[column])
        return self._converted[column]

    def with_index(self, *, unnamed_too: bool = False) -> Self:
        """Return the table with the rows' labels as its first columns."""
        return self

    @property
    def has_text_index(self) -> bool:
        return self.index is not None and self.index.dtype.kind == "O"

    def row_labels(self) -> Sequence[Hashable]:
        return range(len(self)) if self.index is None else tuple(map(as_label, self.index))

    def check_filled(self, columns: Sequence[int], noun: str) -> None:
        if max(columns) >= self.width:
            raise InputError(f"the table has no column {max(columns) + 1}")
        for column in columns:
            if gaps := self.gaps(column):
                raise InputError(f"{self.where(gaps[0])} lacks a {noun}")

    def array(self, first: int = 0) -> NDArray[Any]:
        """Return the cells of the columns from the first on, row by row."""
        columns = [self.cells(column) for column in range(first, self.width)]
        if columns and all(isinstance(column, np.ndarray) for column in columns):
            return np.array(columns).T
        array = np.empty((len(self), len(columns)), object)
        for column in range(first, self.width):
            array[:, column - first] = np.fromiter(self.values(column), object)
        return array

    def as_square(self) -> tuple[Sequence[Hashable], NDArray[Any]] | None:
        """Return the labels and the cells, if the index or the first column has the labels of the columns."""
        margin = self.width - len(self)
        if margin == 0 and self.index is not None:
            side = self.index.tolist()
            may_be_loose = len(side) > 3 or side != list(range(len(side)))  # Else it may be a few edges.
        elif margin == 1 and len(self) > 1 and not self.is_unnamed:
            side, may_be_loose = self.listed(0), True
        else:
            return None
        names = self.names[margin:]
        if not side or not all(map(is_hashable, side)):
            return None
        if (rows := loosely_matched(names, side)) is None or not (may_be_loose or set(names) == set(side)):
            return None
        if margin and any(isinstance(cell, str) and yes_or_no(cell) is None for cell in self.values(1)):
            return None
        labels = [side[row] for row in rows] if margin else names
        return tuple(map(as_label, labels)), self.array(margin)[rows]

    def _convert(self, column: Any) -> Any:
        are_numbers = isinstance(column, np.ndarray) and column.ndim == 1 and column.dtype.kind in "biuf"
        return column if are_numbers else _plain(column)


class PandasTable(FrameTable):
    def __init__(self, frame: Any, origin: str = "") -> None:
        super().__init__([column for _, column in frame.items()], list(frame.columns), origin)
        self._frame = frame
        self.index = frame.index
        self.source = id(frame)

    def with_index(self, *, unnamed_too: bool = False) -> Self:
        levels = [
            at for at, name in enumerate(self.index.names) if name is not None and name not in self.names
        ]
        if not levels and not unnamed_too:
            return self
        return type(self)(self._frame.reset_index(levels or None, allow_duplicates=True), self.origin)

    def is_text(self, column: int) -> bool:
        return self._columns[column].dtype.kind in "OU" and not self._columns[column].hasnans

    def _convert(self, column: Any) -> Any:
        missing = column.isna()
        if not missing.any():
            cells = column.to_numpy()
            return cells if cells.dtype.kind in "biuf" else column.astype(object).tolist()
        if column.dtype.kind == "f":
            return _plain(column.to_numpy(na_value=np.nan, dtype=f"f{column.dtype.itemsize}"))
        return column.astype(object).where(~missing, None).tolist()


class NarwhalsTable(FrameTable):
    def __init__(self, frame: Any, origin: str = "") -> None:
        super().__init__(list(frame.iter_columns()), frame.columns, origin)
        self.is_unnamed = are_placeholders(self.names)

    def _convert(self, column: Any) -> Any:
        if column.dtype.is_float():
            return _plain(column.to_numpy()) if column.null_count() else column.to_numpy()
        fits_numpy = column.dtype.is_integer() and "128" not in str(column.dtype)
        return column.to_numpy() if fits_numpy and not column.null_count() else column.to_list()


def frame_table(source: Any, origin: str = "") -> FrameTable | None:
    """Return None for what is no data frame. A lazy one is collected."""
    if isinstance(source, FrameTable):
        return source
    if is_instance(source, "pandas", "DataFrame"):
        return PandasTable(source, origin)
    if isinstance(source, np.ndarray) and source.ndim == 1 and (names := source.dtype.names):
        return FrameTable([source[name] for name in names], names, origin)
    if not has_columns(source):
        return None
    import narwhals.stable.v2 as narwhals

    if is_instance(source, "pyarrow", "RecordBatch"):
        source = sys.modules["pyarrow"].Table.from_batches([source])
    try:
        frame = narwhals.from_native(source, pass_through=True)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except Exception as error:  # A lazy query may fail in any way that its library has.
        raise InputError(f"the {type_name(source)} cannot be read: {str(error)[:300]}") from error
    if not isinstance(frame, narwhals.DataFrame):
        return None
    return NarwhalsTable(frame, origin)


def table_of_records(rows: Sequence[Mapping[Any, Any]], origin: str = "") -> FrameTable:
    names = list(dict.fromkeys(name for row in rows for name in row))
    return FrameTable([[row.get(name) for row in rows] for name in names], names, origin)


def holds_columns(source: Any) -> bool:
    """Return whether it is a mapping to collections of one length."""
    columns = list(source.values()) if isinstance(source, Mapping) else []
    are_sized = all(is_collection(cells) and isinstance(cells, Sized) for cells in columns)
    return are_sized and len(set(map(len, columns))) == 1


def table_of_columns(columns: Mapping[Any, Any], origin: str = "") -> FrameTable:
    return FrameTable([list(cells) for cells in columns.values()], list(columns), origin)


def _plain(column: Any) -> list[Any]:
    cells = as_python(column) if isinstance(column, np.ndarray) else column
    return [None if is_missing(cell) else cell for cell in cells]
