"""An instance of star colouring is a graph and nothing else."""

from typing import Any

from kempe.inputs.graphs import counted_graph, graph_of, read_edges
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph
from .parameters import StarColorParameters


def read_instance(source: Any, _parameters: StarColorParameters, hints: Hints) -> Graph:
    """A Hessian has a diagonal, so in a matrix that is no mistake."""
    if isinstance(source, Graph):
        return graph_of(source, hints)
    edges = read_edges(source, hints)
    if edges.matrix:
        is_edge = edges.tails != edges.heads
        edges = edges._replace(tails=edges.tails[is_edge], heads=edges.heads[is_edge])
    return counted_graph(edges)
