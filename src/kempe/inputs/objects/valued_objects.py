"""The edges of an object, with the values that they carry."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.binding.tuples import bind_tuples
from kempe.inputs.hints import Hints
from kempe.inputs.kinds import STREETS
from kempe.inputs.objects.libraries import KnownEdges, attributed_edges, vertices_of
from kempe.inputs.objects.mappings import edges_in_keys, edges_in_rows
from kempe.inputs.recognition import is_library_graph, is_sparse, type_name
from kempe.inputs.tables.cells import as_label, as_python
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.labels import checked_labels
from kempe.inputs.tables.schema import Schema
from kempe.inputs.valued_edges import ValuedEdges, valued_edges_in_table


def valued_edges_in_object(given: Any, schema: Schema, hints: Hints) -> ValuedEdges:
    """Read a table, a graph, a mapping from pairs, or rows: (u, v, attributes) or (u, v, value, ...)."""
    if isinstance(given, FrameTable):
        return valued_edges_in_table(given, schema, hints)
    noun, expected = hints.kind.link, f"({schema.needed})"
    rows = _rows(given, hints)
    if rows is None:
        raise InputError(
            f"cannot use this {type_name(given)} as {noun}s; pass a graph, a table, or rows {expected}"
        )
    binding = bind_tuples(rows, schema, noun, expected)
    table, (tail, head) = binding.table, binding.keys
    keys = given if isinstance(given, Mapping) and edges_in_keys(given) is None else ()
    edges = table.edges(tail, head, vertices_of(given) if is_library_graph(given) else map(as_label, keys))
    if isinstance(rows, KnownEdges):
        hints.reject(f"a graph's own {noun}s", "header", "columns", "spelling")
    else:
        edges = checked_labels(edges, "", hints, typed_in=True)
    has_attributes = bool(table.names) and not hasattr(rows[0], "_fields")
    names = [name for name in table.names if name is not None]
    return ValuedEdges(edges, binding.values(), noun=noun, has_attributes=has_attributes, names=names)


def _rows(given: Any, hints: Hints) -> Sequence[Any] | None:
    if is_library_graph(given):
        return attributed_edges(given)
    if isinstance(given, Mapping) and not is_sparse(given):
        return edges_in_keys(given) or (None if hints.kind is STREETS else edges_in_rows(given))
    if isinstance(given, np.ndarray) and given.ndim == 2 and hints.columns is None:
        return list(as_python(given))
    return given if isinstance(given, Sequence) else None
