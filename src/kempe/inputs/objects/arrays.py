"""Arrays and data frames, which may hold either a matrix or a list of edges."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges, indexed_edges, labelled_edges
from kempe.graph.packed import LEAST_DENSITY, PACKED_FROM, packed
from kempe.inputs.binding.binder import bind
from kempe.inputs.edge_tables import checked_graph, edge_schema, edges_and_lone_vertices
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.cells import SAMPLE, as_label
from kempe.inputs.tables.columns import find_columns, named_ends, paired_names
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.labels import checked_labels
from kempe.inputs.tables.table import Table
from kempe.kernels import Longs
from kempe.wording import either, option


def read_array(source: Any, hints: Hints) -> Edges:
    layout = hints.format
    hints.reject("an array", "header")
    try:
        array = np.asarray(source.filled(0) if isinstance(source, np.ma.MaskedArray) else source)
    except ValueError:
        raise InputError("the rows of a matrix must all have the same length") from None
    if array.ndim != 2 and array.size:
        raise InputError(f"an array must have two dimensions to be a graph, not {array.ndim}")
    if not array.size:
        return labelled_edges(())
    if hints.columns is None:
        if array.shape == (2, 3) and layout is None:
            advice = f"Then pass {option('format', 'edges')}; if a column, transpose it"
            raise InputError(f"is an edge a row of this 2 by 3 array? {advice}")
        if layout == "matrix" or (layout is None and _is_matrix(array)):
            return _from_matrix(array, range(len(array)), hints)
        if array.shape[1] not in (2, 3):
            advice = "; if an edge is a column, transpose it" if len(array) == 2 else ""
            raise InputError(
                f"an array of shape {array.shape} is neither a square matrix nor one edge a row{advice}"
            )
    return _read_edges(FrameTable(list(array.T), range(array.shape[1])), hints)


def is_large_and_dense(source: Any) -> bool:
    """Whether this is a matrix that is best read into bit rows."""
    is_numeric = type(source) in (np.ndarray, np.memmap) and source.dtype.kind in "biuf"
    is_large = is_numeric and source.shape == source.shape[:1] * 2 and source.size >= PACKED_FROM**2
    return is_large and np.count_nonzero(source) >= LEAST_DENSITY * source.size


def read_packed(matrix: NDArray[Any]) -> Longs:
    _check_finite(matrix)
    return packed(matrix)


def read_frame(table: FrameTable, hints: Hints) -> Edges:
    layout, columns = hints.format, hints.columns
    if not table.width and not table.with_index().width:
        return checked_labels(labelled_edges(()), "", hints)
    if columns is None and layout not in ("edges", "groups"):
        square = table.as_square()
        if square is not None and (layout == "matrix" or not table.is_unnamed or _is_matrix(square[1])):
            return _from_matrix(square[1], square[0], hints)
        if layout == "matrix" or (layout is None and len(table) == table.width and _is_bare_matrix(table)):
            labels = range(table.width) if table.is_unnamed else tuple(map(as_label, table.names))
            return _from_matrix(table.array(), labels, hints)
    return _read_edges(_with_ends(table, columns), hints)


def _read_edges(table: FrameTable, hints: Hints) -> Edges:
    schema = edge_schema(hints)
    if table.is_unnamed and 2 <= table.width < 4:
        schema = schema._replace(guessed_keys=None)
    binding = bind(table, schema, hints)
    tail, head = binding.keys
    if max(tail, head) >= table.width:
        raise InputError(f"the table has no column {max(tail, head) + 1}")
    table.check_filled([tail] if table.header else [tail, head], "vertex")
    edges = edges_and_lone_vertices(table, binding.keys, hints)
    edges = edges or (_memberships if hints.format == "groups" else _edges_between)(table, tail, head)
    return checked_graph(edges, binding, hints)


def _with_ends(table: FrameTable, columns: Sequence[object] | None) -> FrameTable:
    """Return the table with its index as columns, if an end is there."""
    indexed = table.with_index()
    if columns is not None:
        keys = [[column_key(column)] for column in columns if not str(column).isdigit()]
        return indexed if find_columns(table.names, keys) is None else table
    has_ends = named_ends(table.names) or paired_names(table.names)
    return indexed if table.width < 2 or (not has_ends and named_ends(indexed.names)) else table


def _is_bare_matrix(table: FrameTable) -> bool:
    """Whether a square table without labels on its side is a matrix all the same."""
    array = table.array()
    if _is_binary_square(array):
        return True
    return len(array) > 3 and array.dtype.kind != "O" and np.array_equal(array, array.T)


def _is_binary_square(array: NDArray[Any]) -> bool:
    marks = {"0", "1", "0.0", "1.0", "False", "True"}
    return array.shape[0] == array.shape[1] > 2 and set(map(str, array[:10].flat)) <= marks


def _is_matrix(array: NDArray[Any]) -> bool:
    rows, columns = array.shape
    if _is_binary_square(array):
        return True
    if rows != columns or array.dtype.kind in "OSU":
        return bool(rows == columns > 3)
    if array.dtype.kind == "b" or rows not in (2, 3):
        return True
    if rows == 2 or (array.diagonal().any() and not np.isin(array, (0, 1)).all()):
        choice = either("format", "matrix", "edges")
        raise InputError(
            f"is this {rows} by {rows} array a matrix or {rows} edges? To settle it, pass {choice}"
        )
    return True


def _from_matrix(matrix: NDArray[Any], labels: Sequence[Hashable], hints: Hints) -> Edges:
    if matrix.shape != (len(labels), len(labels)) or len(set(labels)) < len(labels):
        raise InputError(
            f"an adjacency matrix must be square with distinct labels; its shape is {matrix.shape}"
        )
    try:
        entries = matrix if matrix.dtype.kind in "biufc" else matrix.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("an adjacency matrix must hold numbers") from None
    _check_finite(entries)
    question_signs(entries, labels, "", hints)
    return indexed_edges(labels, *np.nonzero(entries)).as_matrix()


def question_signs(entries: NDArray[Any], labels: Sequence[Hashable], origin: str, hints: Hints) -> None:
    """Warn of a negative entry, which may say that two belong together."""
    if hints.format is None and entries.dtype.kind in "if" and entries.min(initial=0) < 0:
        pairs = np.argwhere(entries < 0)
        if len(pairs := pairs[pairs[:, 0] != pairs[:, 1]]):
            row, column = pairs[0].tolist()
            entry = f"{entries[row, column]:g} between {labels[row]!r} and {labels[column]!r}"
            advice = f"If any entry but 0 is an edge, pass {option('format', 'matrix')}; for likes, use group"
            warn(
                located(
                    origin, f"the negative entry {entry} is read as an edge, like a positive one. {advice}"
                )
            )


def _check_finite(entries: NDArray[Any]) -> None:
    if entries.dtype.kind in "fc" and not np.isfinite(entries).all():
        raise InputError("the adjacency matrix holds NaN or infinity; write 0 where there is no edge")


def _edges_between(table: Table, tail: int, head: int) -> Edges:
    """Return the edges. Whole numbers are labelled in ascending order, without a loop in Python."""
    tails, heads = table.cells(tail), table.cells(head)
    if all(isinstance(ends, np.ndarray) and ends.dtype.kind in "iuf" for ends in (tails, heads)):
        ends = np.concatenate((tails, heads))
        whole = ends.dtype.kind != "f" or bool(np.all((np.abs(ends) < 2**53) & (ends == np.rint(ends))))
        if whole:
            labels, index = np.unique(
                ends.astype(np.int64) if ends.dtype.kind == "f" else ends, return_inverse=True
            )
            return indexed_edges(tuple(labels.tolist()), index[: len(tails)], index[len(tails) :])
    return table.edges(tail, head)


def _memberships(table: Table, group: int, member: int) -> Edges:
    """Return an edge from each group to each member. A cell may hold a list of them."""
    if not any(isinstance(cell, list | set | np.ndarray) for cell in table.cells(member)[:SAMPLE]):
        return _edges_between(table, group, member)
    rows = zip(table.labels(group), table.listed(member), strict=True)
    lists = ((name, in_stable_order(cell) if is_collection(cell) else [cell]) for name, cell in rows)
    return labelled_edges((name, as_label(one)) for name, members in lists for one in members)
