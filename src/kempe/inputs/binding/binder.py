"""The binder: it finds a schema's columns in any table, and enters the table in the ledger."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.binding.header import find_header
from kempe.inputs.binding.leftovers import left_over_columns
from kempe.inputs.binding.margins import first_line_of_data, remove_margins, stray_rows
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import Part, located, open_ledger, report
from kempe.inputs.tables.cells import SAMPLE, is_blank, minutes_in
from kempe.inputs.tables.columns import chosen_pair, column_indices
from kempe.inputs.tables.schema import Indices, Names, Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import listing, option


class Binding(NamedTuple):
    table: Table
    schema: Schema
    keys: Indices
    indices: Sequence[int | None]  # Of each of the schema's columns.

    def report(self) -> None:
        report(self.table.describe([*self.keys, *self.indices]))

    def values(self) -> list[list[Any]]:
        """Return the cells of each of the schema's columns, with None for nothing."""
        values = []
        for column, index in zip(self.schema.columns, self.indices, strict=True):
            if column.is_verbatim and index is not None:
                values.append([None if is_blank(cell) else cell for cell in self.table.listed(index)])
            else:
                cells = self.table.values(index)
                values.append(_in_minutes(cells) if column.may_be_duration else cells)
        return values


def bind(source: Sheet | Table, schema: Schema, hints: Hints) -> Binding:
    return bind_columns(open_table(source, schema, hints), schema, hints)


def open_table(source: Sheet | Table, schema: Schema, hints: Hints) -> Table:
    """Return the table between a sheet's header and its footer. So far, all its columns are left over."""
    if isinstance(source, Table):
        enter_table(source, schema)
        return source
    header = find_header(source, schema, hints)
    first_line = header.line + 1 if header else first_line_of_data(source, schema.is_data)
    table = TextTable.from_line(source, first_line, header.fields if header else ())
    above = [row for row in source.sample if row.line < (header.line if header else first_line)]
    table.strays = above + remove_margins(table, schema.is_data)
    enter_table(table, schema)
    return table


def enter_table(table: Table, schema: Schema) -> None:
    """Enter a table in the ledger, with the rows around it. It is audited when all has been read."""

    @functools.cache
    def labels() -> set[str]:
        columns = (table.cells(column)[: 100 * SAMPLE] for column in table.labelling)
        return {str(cell) for cells in columns for cell in cells} - {""}

    def is_label(text: str) -> bool:
        return text in labels() or bool(schema.is_label and schema.is_label(text))

    def audit() -> Iterator[Part]:
        yield from left_over_columns(table, schema, is_label)
        yield from table.skipped
        if isinstance(table, TextTable):
            yield from stray_rows(table.sheet, table.strays, min(table.lines, default=2**62), is_label)

    open_ledger().enter(table.source, schema.purpose, table.origin, audit)


def bind_columns(table: Table, schema: Schema, hints: Hints) -> Binding:
    """Find the columns by their names, or else by their order. An ignored one is used only if it must be."""
    try:
        keys, indices = _columns_among(table, free_names(table), schema, hints)
    except InputError:
        try:
            keys, indices = _columns_among(table, table.header, schema, hints)
        except InputError as error:
            raise _at_header(table, error) from None
    table.use(keys or [index for index in indices[:1] if index is not None], indices)
    return Binding(table, schema, keys, indices)


def free_names(table: Table) -> Names:
    """Return the header, with an empty name for each column that is to be ignored."""
    ledger = open_ledger()
    return ["" if ledger.ignores(name) else name for name in table.header]


def _columns_among(
    table: Table, names: Names, schema: Schema, hints: Hints
) -> tuple[Indices, list[int | None]]:
    indices = column_indices(schema.columns, names)
    if any(index is None and column.required for index, column in zip(indices, schema.columns, strict=True)):
        return _in_order(table, names, schema, hints)
    if not schema.named_keys:
        return (), indices
    claimed = indices[: schema.positional]
    others = ["" if index in indices else name for index, name in enumerate(names)]
    keys: Indices
    if hints.columns:
        keys = chosen_pair(hints.columns, table.names)
    elif schema.guessed_keys:
        keys = schema.named_keys(others) or schema.guessed_keys(table, others)
    else:
        keys = schema.named_keys(others) or (0, 1)
    if set(keys) & set(claimed):
        raise InputError(f"expected the columns {schema.needed}")
    return keys, indices


def _in_order(table: Table, names: Names, schema: Schema, hints: Hints) -> tuple[Indices, list[int | None]]:
    """Take the keys first and then the values, where the names do not tell."""
    keys = (0, 1) if schema.named_keys else ()
    if keys and ((names and not hints.header) or hints.columns or not _has_value(table, len(keys))):
        keywords = [
            each.keyword for each in schema.columns if each.keyword and each.required and not each.chosen
        ]
        advice = f"; name another with {listing(option(each, ...) for each in keywords)}" if keywords else ""
        raise InputError(f"it needs a header with the columns {schema.needed}{advice}")
    for column in schema.columns:
        if column.keyword and column.chosen:
            warn(
                located(
                    table.origin,
                    f"the columns are taken in order, so {option(column.keyword)} does not apply",
                )
            )
    if keys or not names:
        positions = enumerate(schema.columns, len(keys))
        return keys, [None if column.by_name_only else index for index, column in positions]
    filled = [index for index, name in enumerate(names) if name != ""]
    if len(filled) < schema.positional == len(names):
        filled = list(range(len(names)))
    if len(filled) != schema.positional:
        raise InputError(f"call the columns to use {schema.needed}")
    named = column_indices([column._replace(names=column.names[:1]) for column in schema.columns], names)
    others = (index for index in filled if index not in named)
    return (), [next(others, None) if index is None else index for index in named]


def _has_value(table: Table, column: int) -> bool:
    """Return whether the first row has a value there, where it would have to be one."""
    if not isinstance(table, TextTable) or table.names:
        return True
    cell = table.cells(column)[0] if len(table) else ""
    return cell[:1].isdigit() or not isinstance(table.values(column)[0] if cell else "", str)


def _at_header(table: Table, error: InputError) -> InputError:
    if isinstance(table, TextTable) and len(table):
        above = [row.line for row in table.sheet.sample if row.line < table.lines[0]]
        return table.sheet.text.fault(str(error), above[-1] if above and table.names else table.lines[0])
    return table.fault(str(error))


def _in_minutes(values: list[Any]) -> list[Any]:
    """Return the minutes, if each cell that is filled holds a duration."""
    filled = (value for value in values if value is not None)
    if minutes_in(next(filled, None)) is None or any(minutes_in(value) is None for value in filled):
        return values
    report("h:mm as minutes")
    return list(map(minutes_in, values))
