"""A side table in any of the forms that a caller may give, with its columns by name."""

import itertools
import reprlib
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from kempe.errors import InputError
from kempe.inputs.binding.binder import Binding, bind
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import located, open_ledger
from kempe.inputs.recognition import in_stable_order, is_collection, is_instance, is_path
from kempe.inputs.side_data.candidates import Candidate, load_side_data
from kempe.inputs.tables.cells import is_blank, is_hashable
from kempe.inputs.tables.columns import column_indices
from kempe.inputs.tables.frames import (
    FrameTable,
    frame_table,
    holds_columns,
    table_of_columns,
    table_of_records,
)
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.inputs.tables.worksheet import sheet_with
from kempe.search.parameters import exact_number, real_number

MAX_COST = 1e18

ChooseSheet = Callable[[Sheet, Schema], Sheet]  # From the first of a workbook.


class NamedColumns:
    """A bound table. A column goes by the first of its names in the schema."""

    def __init__(self, binding: Binding) -> None:
        self.table = binding.table
        pairs = zip(binding.schema.columns, binding.indices, strict=True)
        self.indices = {
            column.names[0]: index
            for column, index in pairs
            if index is not None and index < self.table.width
        }

    def __contains__(self, name: str) -> bool:
        return name in self.indices

    def __len__(self) -> int:
        return len(self.table)

    def heading(self, name: str) -> str:
        """Return what the user calls a column."""
        return str(self.table.name_of(self.indices[name]))

    def cells(self, name: str) -> list[Any]:
        """Return a column's cells, with None for each that is empty or absent."""
        if name not in self:
            return [None] * len(self)
        self.table.refuse_errors(self.indices[name])
        return [None if is_blank(cell) else cell for cell in self.table.listed(self.indices[name])]

    def values(self, name: str) -> list[Any]:
        """Return a column's cells, with numbers in place of the text that spells them."""
        return self.table.values(self.indices.get(name))

    def labels(self, name: str) -> list[Hashable]:
        for row, cell in enumerate(self.cells(name)):
            if cell is None or not is_hashable(cell):
                cause = "is missing" if cell is None else f"cannot be called {reprlib.repr(cell)}"
                raise self.fault(row, name, f"the {name} {cause}")
        return list(self.table.labels(self.indices[name]))

    def penalties(self) -> list[float]:
        """Return the column of penalties, in which an empty cell is 0."""
        values = enumerate(self.values("penalty"))
        return [
            0 if value is None else checked_cost(f"{self.where(row, 'penalty')}: a penalty", value)
            for row, value in values
        ]

    def where(self, row: int, name: str) -> str:
        """Name a cell in a message."""
        index = self.indices.get(name)
        place = self.table.where(row, index)
        if index is not None and place == self.table.where(row):
            return f"{place}, column {self.table.name_of(index)!r}"
        return place

    def fault(self, row: int, name: str, cause: str) -> InputError:
        return InputError(located(self.where(row, name), cause))


def checked_cost(name: str, cost: Any) -> float:
    real_number(name, cost, 0, MAX_COST)
    return int(cost) if cost % 1 == 0 else exact_number(name, cost)


def titled_sheet(first: Sheet, schema: Schema) -> Sheet:
    """Return the sheet that has the table's columns, or else is called after its purpose."""
    needed = [column.names for column in schema.columns if column.required] or [schema.columns[0].names]
    return sheet_with(first, needed, titles=[schema.purpose.removesuffix("s")])


def side_table(given: Any, schema: Schema, choose: ChooseSheet = titled_sheet) -> NamedColumns:
    """Read a table, and tell the ledger of it."""
    source = table_source(given, schema, choose)
    columns = NamedColumns(bind(source, schema, Hints()))
    table = columns.table
    if isinstance(table, TextTable):
        table.check_rows(f"the columns {schema.needed}", 1, len(table.names) or schema.positional)
    if isinstance(source, Sheet):
        open_ledger().side_tables[table.origin] = table.describe(columns.indices.values())
    return columns


def table_source(given: Any, schema: Schema, choose: ChooseSheet) -> Sheet | Table:
    """Return the rows of a file, a frame, a mapping, or a collection of records or tuples.

    A mapping leads from the schema's first column to its second.
    """
    candidate = Candidate(given) if isinstance(given, Sheet) else load_side_data(given)
    content = candidate.solution
    origin = candidate.name if is_path(given) else schema.purpose
    if isinstance(content, Sheet):
        return choose(content, schema)
    if (frame := frame_table(content, origin)) is not None:
        has_key = column_indices(schema.columns, frame.names)[0] is not None
        return frame.with_index(unnamed_too=frame.has_text_index and not has_key)
    if holds_columns(content) and column_indices(schema.columns, list(content))[0] is not None:
        return table_of_columns(content, origin)
    key, value = (column.names[0] for column in schema.columns[:2])
    if isinstance(content, Mapping) or (
        is_instance(content, "pandas", "Series") and content.dtype.kind != "O"
    ):
        content = [
            {key: name, **(own if isinstance(own, Mapping) else {value: own})}
            for name, own in content.items()
        ]
    if not is_collection(content):
        raise InputError(f"{origin} must be a table with the columns {schema.needed}, not {content!r:.60}")
    return _table_of_rows(list(in_stable_order(content)), schema, origin)


def _table_of_rows(rows: list[Any], schema: Schema, origin: str) -> Table:
    if rows and all(isinstance(row, Mapping) for row in rows):
        return table_of_records(rows, origin)
    if not schema.needed:  # Each row is a name, which may itself be a tuple.
        return FrameTable([rows], schema.columns[0].names[:1], origin)
    names = [column.names[0] for column in schema.columns]
    for number, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) > len(names):
            raise InputError(f"row {number} of {origin} must hold {schema.needed}, not {reprlib.repr(row)}")
    columns = [list(cells) for cells in itertools.zip_longest(*rows)] or [[]] * schema.positional
    return FrameTable(columns, names[: len(columns)], origin)
