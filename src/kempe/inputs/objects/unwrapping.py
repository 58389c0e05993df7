"""The few forms that all known objects take: a library's graph, a matrix, a table, a mapping or rows."""

import io
import reprlib
from collections.abc import Collection, ItemsView, Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.objects.libraries import edges_in_view, is_adjacency_view
from kempe.inputs.recognition import (
    column_cells,
    has_columns,
    in_stable_order,
    is_collection,
    is_column,
    is_instance,
    is_library_graph,
    is_sparse,
    library_of,
    type_name,
)
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.columns import find_columns, named_ends
from kempe.inputs.tables.frames import FrameTable, frame_table, table_of_records
from kempe.wording import either, option

# Parts of other libraries that can be iterated, but hold no edges; and what to pass instead.
NOT_EDGES = {
    "networkx": "the graph, or its edges",
    "igraph": "the graph, or its get_edgelist()",
    "rustworkx": "the graph, or its edge_list()",
    "pandas": "a DataFrame; for groups, use Graph.from_groups",
    "polars": "a DataFrame; for groups, use Graph.from_groups",
    "pyarrow": "a Table",
}
SERIES_FORMATS = ("groups", "adjacency-list", "edges")
USUAL = "a path, a NetworkX, igraph or rustworkx graph, a data frame, an array, a mapping or a list"


class Streamed(tuple[Any, ...]):
    """Rows that came one by one, as the rows of a matrix do not."""


def unwrapped(source: Any, hints: Hints) -> Any:
    """Return a library's graph, a SciPy or NumPy array, a `FrameTable`, a mapping, or a sequence of rows."""
    hints.reject(f"a {type_name(source)}", "delimiter", "encoding", "sheet")
    if is_library_graph(source) or is_sparse(source):
        return source
    if (table := frame_table(source)) is not None:
        return table
    if (edges := edges_in_view(source)) is not None:
        return edges
    if is_instance(source, "pandas", "Series"):
        source = _from_series(source, hints)
    elif is_column(source):
        source = column_cells(source)
    elif hasattr(source, "__array__") and not has_columns(source):
        array = source if isinstance(source, np.ma.MaskedArray) else np.asarray(source)
        if array.ndim != 1 or array.dtype.kind != "O":
            return array
        source = array.tolist()
    elif library_of(source) in NOT_EDGES and not is_adjacency_view(source):
        raise refusal(source, hints)
    if isinstance(source, ItemsView) and _are_neighbours(dict(source)):
        return dict(source)
    if isinstance(source, Mapping):
        return source
    rows = _rows(source, hints)
    return dict(rows) if _are_items(rows) else _tabled(rows, hints)


def refusal(source: Any, hints: Hints) -> InputError:
    advice = "its path" if isinstance(source, io.IOBase) else NOT_EDGES.get(library_of(source), USUAL)
    what = "None" if source is None else f"an object of type {type_name(source)}"
    return InputError(f"cannot use {what} as the {hints.kind.name}; pass {advice}")


def _from_series(series: Any, hints: Hints) -> Any:
    """It lists edges, or its index says what each value belongs to."""
    cells, index = series.tolist(), series.index
    if index.nlevels > 1 and not any(isinstance(cell, list | tuple | Set) for cell in cells):
        return series.to_dict() if index.is_unique else [(*key, cell) for key, cell in series.items()]
    is_labelled = index.name is not None or index.dtype.kind == "O"
    if not is_labelled or hints.format == "edges" or all(isinstance(cell, tuple) for cell in cells):
        return Streamed(cells)
    if hints.format in ("groups", "adjacency-list") and index.is_unique:
        return series.to_dict()
    doubt = (
        f"does this pandas.Series hold groups, neighbours or edges? Pass {either('format', *SERIES_FORMATS)}"
    )
    if not all(
        isinstance(cell, Collection) and is_collection(cell) and len(cell) in (2, 3) for cell in cells
    ):
        raise InputError(doubt)
    warn(f"{doubt}. It is read as edges")
    return cells


def _are_neighbours(source: Mapping[Any, Any]) -> bool:
    """Whether each value is a tuple of keys, and no key itself."""
    return all(
        isinstance(value, tuple)
        and all(isinstance(item, int | str) and item in source for item in value)
        and value not in source
        for value in source.values()
    )


def _are_items(rows: Sequence[Any]) -> bool:
    """Whether each row has a key of its own, and then what cannot be a vertex, as from `G.adjacency()`."""
    are_pairs = all(
        type(row) is tuple
        and len(row) == 2
        and type(row[0]) in (int, str)
        and isinstance(row[1], list | set | Mapping)
        for row in rows
    )
    return are_pairs and 0 < len(rows) == len(dict(rows))


def _rows(source: Any, hints: Hints) -> Sequence[Any]:
    if isinstance(source, list | tuple):
        return source
    is_known = isinstance(source, Sequence | Set | Iterator | ValuesView)
    if (
        not is_collection(source)
        or isinstance(source, io.IOBase | bytearray | memoryview)
        or not (is_known or hints.format or _is_plain_iterable(source))
    ):
        raise refusal(source, hints)
    rows = Streamed(in_stable_order(source))
    if not is_known and not all(map(is_collection, rows)):
        raise refusal(source, hints)
    if not is_known and hints.format is None:
        advice = f"pass list(...) of it, or {option('format', 'edges')}"
        warn(f"an object of type {type_name(source)} is read as its rows; if that is meant, {advice}")
    return rows


def _is_plain_iterable(source: Any) -> bool:
    """Any iterable of edges was once read. What has the parts of a table or a graph is no such thing."""
    parts = ("columns", "shape", "schema", "__dataframe__", "keys")
    return not any(hasattr(source, part) for part in parts)


def _tabled(rows: Sequence[Any], hints: Hints) -> Any:
    """Return a table if the rows name their columns, or if columns are chosen; else the rows."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        return table_of_records(rows)
    has_header = hints.header or (hints.header is None and _starts_with_names(rows))
    if not rows or not (has_header or hints.columns):
        return rows
    if not all(isinstance(row, Sequence) and is_collection(row) and len(row) == len(rows[0]) for row in rows):
        raise InputError("the rows must all be sequences of the same length")
    body = rows[1:] if has_header else rows
    names = list(rows[0] if has_header else getattr(rows[0], "_fields", range(len(rows[0]))))
    return FrameTable([[row[place] for row in body] for place in range(len(names))], names)


def _starts_with_names(rows: Sequence[Any]) -> bool:
    """As the rows of `csv.reader` may."""
    first = rows[0] if len(rows) > 1 and all(isinstance(row, list | tuple) for row in rows[:2]) else ()
    if not first or not all(isinstance(name, str) and not is_number(name) for name in first):
        return False
    if not (
        ends := named_ends(first)
        or find_columns(first, (["x", "lat", "latitude"], ["y", "lon", "longitude"]))
    ):
        return False
    later = {
        cell for row in rows[1:1000] if isinstance(row, list | tuple) for cell in row if isinstance(cell, str)
    }
    if not later.isdisjoint(first[end] for end in ends):
        return False
    if len(first) > 2 and any(is_number(str(cell)) for cell in rows[1][2:]):
        return True
    if not any(char.isdigit() for char in "".join(first)):
        choice = either("header", True, False)
        warn(f"the first row, {reprlib.repr(first)}, is not read as a header. Settle it with {choice}")
    return False
