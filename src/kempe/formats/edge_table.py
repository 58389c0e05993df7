"""Edges that carry values, such as separations or lengths: from a table, a NetworkX graph or tuples."""

import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.formats.edge_header import MAX_LINES_ABOVE, is_wide
from kempe.formats.labels import with_typed_labels
from kempe.formats.records import THOUSANDS
from kempe.formats.tables import Row, Table, is_number
from kempe.formats.vertex_data import parse_number
from kempe.graph.adapters import as_label, in_stable_order, is_collection, is_instance
from kempe.graph.columns import chosen_ends, column_key, ends_in_header, find_columns
from kempe.graph.edges import Edges, labelled_edges


class Column(NamedTuple):
    names: Sequence[str]  # That a header or an attribute may have, best first.
    required: bool = True


class EdgeTable(NamedTuple):
    edges: Edges
    values: list[list[Any]]  # For each column, what each edge has there: unchecked, and None if nothing.
    where: Callable[[int], str]  # Names an edge in an error.


def table_of_file(table: Table, columns: Sequence[Column], ends: Sequence[object] | None = None) -> EdgeTable:
    """Without a header, the two ends come first and then the columns in order."""
    header, places = _find_columns(table, columns, ends)
    rows = [row for row in table.rows() if row.line > (header.line if header else 0)]
    width = len(header.fields) if header else 2 + len(columns)
    for line, fields in rows:
        if len(fields) > width or not all(_cell(fields, end) for end in places[:2]):
            raise table.text.fault(f"expected the columns {_listing(columns)}", line)
    edges = labelled_edges((_cell(fields, places[0]), _cell(fields, places[1])) for _, fields in rows)
    values = [[_value(table, row, place) for row in rows] for place in places[2:]]
    return EdgeTable(
        with_typed_labels(edges), values, lambda edge: f"{table.text.name}, line {rows[edge].line}"
    )


def table_of_object(source: Any, columns: Sequence[Column]) -> EdgeTable:
    """Read a NetworkX graph, a pandas table, or edges as (u, v, attributes) or (u, v, value, ...)."""
    if is_instance(source, "pandas", "DataFrame"):
        source = _frame_rows(source, columns)
    is_graph = is_instance(source, "networkx", "Graph")
    if not is_graph and (not is_collection(source) or isinstance(source, Mapping)):
        raise InputError(f"cannot use {reprlib.repr(source)} as edges with {_listing(columns)}")
    rows = list(_object_rows(source.edges(data=True) if is_graph else source, columns))
    edges = labelled_edges(((row[0], row[1]) for row in rows), source if is_graph else ())
    values = [[row[place] for row in rows] for place in range(2, 2 + len(columns))]
    return EdgeTable(edges, values, lambda edge: f"the edge {reprlib.repr(tuple(rows[edge][:2]))}")


def _object_rows(edges: Iterable[Any], columns: Sequence[Column]) -> Iterator[list[Any]]:
    for number, edge in enumerate(in_stable_order(edges), 1):
        row = list(edge) if is_collection(edge) and not isinstance(edge, Mapping | set | frozenset) else []
        if len(row) == 3 and isinstance(attributes := row[2], Mapping):
            row[2:] = [
                next((attributes[name] for name in names if name in attributes), None) for names, _ in columns
            ]
        if not 2 <= len(row) <= 2 + len(columns):
            raise InputError(f"edge {number} is not ({_listing(columns)}): {reprlib.repr(edge)}")
        yield [as_label(row[0]), as_label(row[1]), *row[2:], *[None] * len(columns)]


def _frame_rows(frame: Any, columns: Sequence[Column]) -> Iterable[tuple[Hashable, ...]]:
    names = list(frame.columns)
    places = range(len(names)) if names == list(range(len(names))) else _named_places(names, columns, None)
    if places is None:
        raise InputError(f"the table needs the columns {_listing(columns)}")
    cells = frame.astype(object).where(frame.notna(), None)
    return zip(
        *([None] * len(frame) if at is None else cells.iloc[:, at].tolist() for at in places), strict=True
    )


def _find_columns(
    table: Table, columns: Sequence[Column], ends: Sequence[object] | None
) -> tuple[Row | None, Sequence[int | None]]:
    rows = [row for row in table.sample[:MAX_LINES_ABOVE] if is_wide(row)]
    for row in rows:
        try:
            if places := _named_places(row.fields, columns, ends):
                return row, places
        except InputError as error:
            raise table.text.fault(str(error), row.line) from None
    if not rows or ends or not is_number("".join(rows[0].fields[2:3])):
        raise table.text.fault(
            f"it needs a header with the columns {_listing(columns)}", rows[0].line if rows else None
        )
    return None, range(2 + len(columns))


def _named_places(
    names: Sequence[object], columns: Sequence[Column], ends: Sequence[object] | None
) -> list[int | None] | None:
    found = [find_columns(names, [list(map(column_key, column.names))]) for column in columns]
    if not all(place or not column.required for place, column in zip(found, columns, strict=True)):
        return None
    places = [place[0] if place else None for place in found]
    others = ["" if index in places else name for index, name in enumerate(names)]
    return [*(chosen_ends(ends, names) if ends else ends_in_header(others)), *places]


def _cell(fields: list[str], place: int | None) -> str:
    return "" if place is None or place >= len(fields) else fields[place]


def _value(table: Table, row: Row, place: int | None) -> Any:
    """A cell that is not a number stays text."""
    cell = _cell(row.fields, place)
    if table.delimiter == "," and THOUSANDS.fullmatch(cell):
        raise table.text.fault(f"is {cell} in thousands or a fraction? Write it without the comma", row.line)
    return parse_number(cell, f"{table.text.name}, line {row.line}") if is_number(cell) else cell or None


def _listing(columns: Sequence[Column]) -> str:
    return ", ".join(["from", "to", *(column.names[0] for column in columns if column.required)])
