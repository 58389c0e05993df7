"""Tables of edges that carry values, such as separations or lengths."""

import reprlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.graph.edges import Edges
from kempe.inputs.binding.binder import bind
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key
from kempe.inputs.tables.cells import minutes_in
from kempe.inputs.tables.columns import UNIT, find_columns, guessed_ends, named_ends
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.labels import checked_labels
from kempe.inputs.tables.schema import Column, Content, Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import listing, option


class ValuedEdges(NamedTuple):
    edges: Edges
    values: list[list[Any]]  # For each column, what each edge has there: unchecked, and None if nothing.
    file: str = ""
    locate: Callable[[int, int], str] | None = None  # Names an edge's value in a column, in the file.
    noun: str = "edge"
    has_attributes: bool = False
    names: Sequence[object] = ()  # Of all the source's columns or attributes.

    def where(self, edge: int, column: int = 0) -> str:
        """Name an edge in an error."""
        if self.locate:
            return self.locate(edge, column)
        labels, tails, heads, *_ = self.edges
        return f"the {self.noun} {reprlib.repr((labels[tails[edge]], labels[heads[edge]]))}"


def valued_schema(columns: Sequence[Column], hints: Hints, harmless: str = "") -> Schema:
    """Return the schema of two ends and these columns."""
    choosable = [column for column in columns if column.keyword]
    is_settled = hints.columns or (choosable and all(column.chosen for column in choosable))
    passed_over = [column_key(name) for column in choosable if column.chosen for name in column.names]

    def advice(table: Table, index: int, content: Content) -> str:
        name = table.name_of(index)
        is_duration = content is Content.TIMES and minutes_in(table.cells(index)[0]) is not None
        if isinstance(name, int) or not (content is Content.NUMBERS or is_duration):
            return ""
        if not choosable:
            used = [table.name_of(each) for each in sorted(table.used.difference(table.labelling))]
            is_rival = used and column_key(UNIT.sub("", name)) in columns[0].names
            return f"To use it, pass {option('ignore', used[:1])}" if is_rival else ""
        uses = [option(str(column.keyword), name) for column in choosable if not column.chosen]
        return f"To use it, pass {listing(uses, 'or')}" if uses else ""

    return Schema(
        "valued edges",
        columns,
        named_keys=lambda names: find_columns(names, (["from"], ["to"])) or named_ends(names),
        guessed_keys=guessed_ends,
        harmless="|".join(filter(None, [harmless, *passed_over])),
        settled=Content.NUMBERS | Content.MARKS | Content.TIMES if is_settled else Content.NOTHING,
        advice=advice,
    )


def valued_edges_in_table(source: Sheet | FrameTable, schema: Schema, hints: Hints) -> ValuedEdges:
    binding = bind(source.with_index() if isinstance(source, FrameTable) else source, schema, hints)
    table, ends = binding.table, binding.keys
    width = len(table.header) or 2 + schema.positional
    locate = None
    if isinstance(table, TextTable):
        table.check_rows(f"the columns {schema.needed}", max(ends) + 1, width, ends)
        table.sheet.warn_if_cut_short()

        def locate(edge: int, column: int) -> str:
            return table.where(edge, binding.indices[column])

    elif table.width > width:
        raise InputError(f"the table needs the columns {schema.needed}")
    elif isinstance(table, FrameTable):
        table.check_filled(ends, hints.kind.point)
    edges = checked_labels(table.edges(ends[0], ends[1]), table.origin, hints)
    binding.report()
    return ValuedEdges(edges, binding.values(), table.origin, locate, hints.kind.link, names=table.header)
