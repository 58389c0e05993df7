"""The edges of any object that stands for a graph."""

import numbers
from collections.abc import Collection, Mapping, Sequence, Set
from operator import length_hint
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges, labelled_edges
from kempe.graph.groups import from_memberships
from kempe.inputs.binding.tuples import bind_tuples
from kempe.inputs.edge_tables import checked_graph, edge_schema
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import Part, open_ledger
from kempe.inputs.objects.arrays import read_array, read_frame
from kempe.inputs.objects.groups import from_groups, groups_in_rows
from kempe.inputs.objects.libraries import KnownEdges, attributed_edges, edges_of_graph, edges_of_sparse
from kempe.inputs.objects.mappings import edges_of_adjacency, edges_of_mapping
from kempe.inputs.objects.unwrapping import Streamed, unwrapped
from kempe.inputs.recognition import is_collection, is_library_graph, is_sparse, type_name
from kempe.inputs.tables.cells import SAMPLE, as_label
from kempe.inputs.tables.columns import member_columns
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.spelling import respelled
from kempe.wording import either, option

OBJECT_FORMATS = (None, "edges", "matrix", "groups", "adjacency-list", "csv", "tsv")


def read_object(source: Any, hints: Hints) -> Edges:
    if hints.format not in OBJECT_FORMATS:
        hints.reject(f"a {type_name(source)}, as {hints.format} is a format of files", "format")
    given = unwrapped(source, hints)
    if hints.format != "groups":
        return _edges_of(given, hints)
    if isinstance(given, FrameTable) and hints.columns is None and (series := member_columns(given.names)):
        return respelled(groups_in_rows(given, series, hints), hints.spelling, "")
    if isinstance(given, Sequence) and _are_groups(given):
        return from_groups(given)
    return from_memberships(_edges_of(given, hints))


def _edges_of(given: Any, hints: Hints) -> Edges:
    if isinstance(given, FrameTable):
        return read_frame(given, hints)
    if isinstance(given, np.ndarray):
        return read_array(given, hints)
    if isinstance(given, Sequence) and not isinstance(given, KnownEdges):
        return _read_rows(given, hints)
    if hints.columns is not None:
        raise InputError("columns can only be chosen in a file, an array, a data frame or a list of rows")
    hints.reject("a graph, a matrix or a mapping", "header", "spelling")
    if open_ledger().ignores_names and (isinstance(given, KnownEdges) or is_library_graph(given)):
        _enter_attributes(given if isinstance(given, KnownEdges) else attributed_edges(given))
    if isinstance(given, KnownEdges):
        return labelled_edges((as_label(edge[0]), as_label(edge[1])) for edge in given)
    if is_sparse(given):
        return edges_of_sparse(given)
    if isinstance(given, Mapping):
        return edges_of_mapping(given, hints)
    return edges_of_graph(given)


def _read_rows(rows: Sequence[Any], hints: Hints) -> Edges:
    if hints.format == "matrix":
        return read_array(rows, hints)
    if hints.format is None:
        _question_shape(rows)
    if hints.format == "adjacency-list" and _are_neighbour_lists(rows):
        return edges_of_adjacency(dict(enumerate(rows)), hints)
    try:
        binding = bind_tuples(rows, edge_schema(hints), "edge", "a pair of vertices")
        edges = binding.table.edges(binding.keys[0], binding.keys[1])
    except InputError as error:
        raise InputError(f"{error}{_advice(rows)}") from None
    return checked_graph(edges, binding, hints, typed_in=True)


def _enter_attributes(edges: KnownEdges) -> None:
    """Enter a graph's attributes in the ledger, so that `ignore` may name them. They cannot matter."""
    names = {name for edge in edges if isinstance(edge[-1], Mapping) for name in edge[-1]}
    parts = [Part(f"attribute {name!r}", names=(name,)) for name in names]
    open_ledger().enter(id(edges), "edges", "the graph", lambda: parts)


def _are_groups(rows: Sequence[Any]) -> bool:
    """Whether the rows cannot each be a group and a member."""
    if isinstance(rows, KnownEdges) or not all(
        isinstance(row, Collection) and is_collection(row) for row in rows
    ):
        return False
    return any(isinstance(row, Set) for row in rows) or set(map(len, rows)) not in ({2}, {3})


def _question_shape(rows: Sequence[Any]) -> None:
    """Ask or warn if the rows could be something other than edges."""
    if not isinstance(rows, Streamed) and _may_be_matrix(rows):
        raise InputError(
            f"are these rows a matrix or edges? To settle it, pass {either('format', 'matrix', 'edges')}"
        )
    if len(rows) > 3 and _are_neighbour_lists(rows):
        choice = either("format", "adjacency-list", "edges")
        warn(f"the rows are read as edges, but may list each vertex's neighbours. Pass {choice}")
    if len(rows) == 2 and all(getattr(row, "shape", None) == (3,) for row in rows):
        advice = f"For tails and heads, pass zip(tails, heads); for edges, {option('format', 'edges')}"
        warn(f"the two arrays are read as two edges. {advice}")


def _advice(rows: Sequence[Any]) -> str:
    """Return what to add to the error about rows that are no edges."""
    if not all(map(is_collection, rows[:SAMPLE])) or all(length_hint(row) == 2 for row in rows[:SAMPLE]):
        return ""
    if len(rows) == 2 and length_hint(rows[0]) == length_hint(rows[1]):
        return "; for tails and heads, pass zip(tails, heads); for groups, use Graph.from_groups"
    return "; for groups of vertices, use Graph.from_groups"


def _may_be_matrix(rows: Sequence[Any]) -> bool:
    square = len(rows) > 2 and all(
        isinstance(row, list | tuple | np.ndarray) and length_hint(row) == len(rows) for row in rows
    )
    return square and all(
        isinstance(row[index], numbers.Real) and not row[index] for index, row in enumerate(rows)
    )


def _are_neighbour_lists(rows: Sequence[Any]) -> bool:
    """Whether each row lists other rows by their numbers, and is listed by those in turn."""

    def is_listed_by(other: Any, vertex: int) -> bool:
        is_row = type(other) is int and other != vertex and 0 <= other < len(rows)
        return is_row and isinstance(rows[other], list | tuple | set) and vertex in rows[other]

    return all(
        isinstance(row, list | tuple | set) and all(is_listed_by(other, vertex) for other in row)
        for vertex, row in enumerate(rows)
    )
