"""Vertex weights: from a mapping, a file, an attribute of the nodes, or a DIMACS file's `n` lines."""

import os
from typing import Any

from kempe.errors import InputError
from kempe.inputs.labelled_graph import Graph, vertex_values_of
from kempe.inputs.recognition import column_cells, is_column, is_igraph, is_networkx, is_rustworkx
from kempe.inputs.side_data.candidates import Candidate, load_side_data, mismatch_as_bad_input
from kempe.inputs.side_data.vertices import vertex_values
from kempe.inputs.tables.cells import parse_number
from kempe.search.parameters import is_between
from kempe.wording import option

WEIGHT_COLUMN = ("weight", "value", "cost", "profit")
MAX_WEIGHT = 1e100


def read_weights(source: Any, graph: Graph, weight: Any) -> list[float] | None:
    """Return each vertex's weight. A negative, infinite or missing one is an error."""
    if weight is None or weight is False:
        return None
    candidate = _candidate(source, graph, weight)
    with mismatch_as_bad_input():
        weights = vertex_values(candidate, graph.vertices, WEIGHT_COLUMN)
    for vertex, label in enumerate(graph.vertices):
        if not is_between(weights.get(vertex), 0, MAX_WEIGHT):
            fault = (
                "no weight" if vertex not in weights else f"a weight that is not between 0 and {MAX_WEIGHT:g}"
            )
            raise InputError(f"{candidate.name}: vertex {label!r} has {fault}")
    return [weights[vertex] for vertex in range(len(weights))]


def _candidate(source: Any, graph: Graph, weight: Any) -> Candidate:
    if isinstance(weight, os.PathLike):
        return load_side_data(weight)
    if isinstance(weight, str):
        if not (values := node_attribute(source, weight)) and graph.vertices:
            raise InputError(f"no node has the attribute {weight!r}; for a file, pass a Path")
        return Candidate(values, name=f"the attribute {weight!r}")
    if weight is not True:
        return Candidate(column_cells(weight) if is_column(weight) else weight, name="the weights")
    if is_networkx(source) or is_igraph(source):
        return _candidate(source, graph, "weight")
    if not (listed := vertex_values_of(graph)) and graph.vertices:
        raise InputError(
            "the graph has no vertex weights: only a DIMACS file's 'n' lines are such."
            f" Pass them with {option('weight', ...)}"
        )
    # In DIMACS, a vertex without a line has the value 1.
    values = [(listed or {}).get(vertex, "1") for vertex in range(len(graph.vertices))]
    return Candidate([parse_number(value, "an 'n' line") for value in values], name="the 'n' lines")


def node_attribute(source: Any, name: str) -> Any:
    if is_networkx(source):
        return {node: data[name] for node, data in source.nodes.items() if name in data}
    if is_igraph(source):
        return source.vs[name] if name in source.vs.attributes() else {}
    if is_rustworkx(source):
        nodes = {index: source[index] for index in source.node_indices()}
        return {index: data[name] for index, data in nodes.items() if isinstance(data, dict) and name in data}
    raise InputError(
        f"weight={name!r} names an attribute, which this kind of graph lacks; for a file, pass a Path"
    )
