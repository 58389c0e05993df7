"""The edges of an object, with the values that they carry."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.doubts.labels import vetted
from kempe.inputs.hints import Hints
from kempe.inputs.kinds import STREETS
from kempe.inputs.objects.libraries import KnownEdges, attributed_edges, vertices_of
from kempe.inputs.objects.mappings import edges_in_keys, edges_in_rows
from kempe.inputs.recognition import is_library_graph, is_sparse, type_name
from kempe.inputs.tables.cells import as_label
from kempe.inputs.tables.columns import Role
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.tuples import table_of_edges
from kempe.inputs.valued_edges import ValuedEdges, needed_columns, role_values, valued_edges_in_frame


def valued_edges_in_object(given: Any, roles: Sequence[Role], hints: Hints) -> ValuedEdges:
    """Read a table, a graph, a mapping from pairs, or rows: (u, v, attributes) or (u, v, value, ...)."""
    if isinstance(given, FrameTable):
        return valued_edges_in_frame(given, roles, hints)
    noun, expected = hints.kind.link, f"({needed_columns(roles)})"
    rows = _rows(given, hints)
    if rows is None:
        raise InputError(
            f"cannot use this {type_name(given)} as {noun}s; pass a graph, a table, or rows {expected}"
        )
    table = table_of_edges(rows, roles, noun, expected)
    keys = given if isinstance(given, Mapping) and edges_in_keys(given) is None else ()
    edges = table.edges(0, 1, vertices_of(given) if is_library_graph(given) else map(as_label, keys))
    if isinstance(rows, KnownEdges):
        hints.reject(f"a graph's own {noun}s", "header", "columns", "spelling")
    else:
        edges = vetted(edges, "", hints, typed_in=True)
    values = role_values(table, roles, range(2, 2 + len(roles)))
    return ValuedEdges(edges, values, noun=noun, has_attributes=bool(table.names))


def _rows(given: Any, hints: Hints) -> Sequence[Any] | None:
    if is_library_graph(given):
        return attributed_edges(given)
    if isinstance(given, Mapping) and not is_sparse(given):
        return edges_in_keys(given) or (None if hints.kind is STREETS else edges_in_rows(given))
    if isinstance(given, np.ndarray) and given.ndim == 2 and hints.columns is None:
        return list(given.tolist())
    return given if isinstance(given, Sequence) else None
