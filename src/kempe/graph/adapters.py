"""Edges from the objects of other libraries, recognised without importing those libraries."""

import reprlib
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any

from kempe.errors import InputError
from kempe.graph.edges import Edges, check_size, indexed_edges, labelled_edges


def edges_of(source: Any) -> Edges:
    if is_instance(source, "networkx", "Graph"):
        return labelled_edges(source.edges(), source)
    if is_instance(source, "scipy.sparse", "sparray", "spmatrix"):
        return _from_sparse(source)
    if isinstance(source, Iterable) and not isinstance(source, str | bytes):
        return labelled_edges(_pairs(source))
    raise InputError(f"cannot use {reprlib.repr(source)} as a graph")


def is_instance(value: object, module: str, *classes: str) -> bool:
    """An object can only come from a library that is already imported."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in classes))


def in_stable_order(items: Iterable[Any]) -> Iterable[Any]:
    """Sort a set, whose own order changes from one process to the next."""
    return sorted(items, key=_stable_text) if isinstance(items, Set) else items


def _stable_text(item: object) -> str:
    if isinstance(item, tuple | frozenset):
        return str([_stable_text(part) for part in in_stable_order(item)])
    return repr(item)


def _from_sparse(matrix: Any) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0])
    return indexed_edges(range(matrix.shape[0]), *matrix.nonzero())


def _pairs(edges: Iterable[Any]) -> Iterator[tuple[Hashable, Hashable]]:
    """Yield each edge's ends. A third item, such as a weight or a dict of attributes, is ignored."""
    for number, edge in enumerate(in_stable_order(edges), 1):
        if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping):
            ends = tuple(in_stable_order(edge))
            if len(ends) == 2 or (len(ends) == 3 and not isinstance(edge, Set)):
                yield as_label(ends[0]), as_label(ends[1])
                continue
        raise InputError(f"edge {number} is not a pair of vertices: {reprlib.repr(edge)}")


def as_label(vertex: Any) -> Hashable:
    try:
        hash(vertex)
    except TypeError:
        raise InputError(f"a vertex must be hashable, and {reprlib.repr(vertex)} is not") from None
    if vertex is None or (isinstance(vertex, float) and vertex != vertex):
        raise InputError(f"a vertex is missing: {vertex} cannot be a label")
    label: Hashable = vertex
    return label
