"""NumPy arrays and pandas tables, which may hold a matrix or a list of edges."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.formats.edge_columns import chosen_ends, ends_in_header
from kempe.graph.adapters import as_label, edges_of
from kempe.graph.edges import Edges, indexed_edges

ASK = "pass format='matrix' or format='edges'"


def read_array(source: Any, layout: str | None) -> Edges:
    array = np.asarray(source.filled(0) if isinstance(source, np.ma.MaskedArray) else source)
    if array.ndim != 2 and array.size:
        raise InputError(f"an array must have two dimensions to be a graph, not {array.ndim}")
    if not array.size:
        return edges_of(())
    if layout == "matrix" or (layout is None and _is_matrix(array)):
        return _from_matrix(array, range(len(array)))
    if array.shape[1] not in (2, 3):
        raise InputError(f"an array of shape {array.shape} is neither a square matrix nor one edge a row")
    return _from_columns(array[:, 0], array[:, 1])


def read_frame(frame: Any, layout: str | None, columns: Sequence[object] | None) -> Edges:
    names = list(frame.columns)
    labelled_alike = len(names) == len(frame) and set(names) == set(frame.index) and frame.index.is_unique
    if columns is None and labelled_alike and layout != "edges":
        cells = frame.loc[names].to_numpy()
        if layout == "matrix" or names != list(range(len(names))) or _is_matrix(cells):
            return _from_matrix(cells, tuple(map(as_label, names)))
    if layout == "matrix":
        return _from_matrix(frame.to_numpy(), tuple(map(as_label, names)))
    unnamed = columns is None and names == list(range(len(names))) and len(names) < 4
    ends = (0, 1) if unnamed else ends_in_header(names) if columns is None else chosen_ends(columns, names)
    if max(ends) >= len(names):
        raise InputError(f"the table has no column {max(ends) + 1}")
    pairs = frame.iloc[:, list(ends)]
    if (missing := pairs.isna().any(axis=1)).any():
        raise InputError(f"row {missing.idxmax()} of the table lacks a vertex")
    return _from_columns(pairs.iloc[:, 0].to_numpy(), pairs.iloc[:, 1].to_numpy())


def _is_matrix(array: NDArray[Any]) -> bool:
    rows, columns = array.shape
    if rows != columns or array.dtype.kind in "OSU":
        return bool(rows == columns > 3)
    if array.dtype.kind == "b" or rows not in (2, 3):
        return True
    if rows == 2 or (array.diagonal().any() and not np.isin(array, (0, 1)).all()):
        raise InputError(f"is this {rows} by {rows} array a matrix or {rows} edges? To settle it, {ASK}")
    return True


def _from_matrix(matrix: NDArray[Any], labels: Sequence[Hashable]) -> Edges:
    if matrix.shape != (len(labels), len(labels)) or len(set(labels)) < len(labels):
        raise InputError(
            f"an adjacency matrix must be square with distinct labels; its shape is {matrix.shape}"
        )
    try:
        numbers = matrix if matrix.dtype.kind in "biufc" else matrix.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("an adjacency matrix must hold numbers") from None
    if numbers.dtype.kind in "fc" and not np.isfinite(numbers).all():
        raise InputError("the adjacency matrix holds NaN or infinity; write 0 where there is no edge")
    return indexed_edges(labels, *np.nonzero(numbers))._replace(mirrored=True)


def _from_columns(tails: NDArray[Any], heads: NDArray[Any]) -> Edges:
    if {tails.dtype.kind, heads.dtype.kind} <= set("iuf"):
        ends = np.concatenate((tails, heads))
        whole = ends.dtype.kind != "f" or bool(np.all((np.abs(ends) < 2**53) & (ends == np.rint(ends))))
        if whole:
            labels, index = np.unique(
                ends.astype(np.int64) if ends.dtype.kind == "f" else ends, return_inverse=True
            )
            return indexed_edges(tuple(labels.tolist()), index[: len(tails)], index[len(tails) :])
    return edges_of(zip(tails.tolist(), heads.tolist(), strict=True))
