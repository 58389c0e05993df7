"""An instance of a clique, independent set or cover problem."""

import math
from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.graphs import graph_of
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph, looped_vertices
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.color_lists import named
from kempe.inputs.side_data.vertices import vertex_set
from kempe.inputs.side_data.weights import read_weights
from kempe.kernels import Ints
from kempe.long_runs.job import StoredRun
from kempe.search.arithmetic import EXACT_IN_FLOATS
from .parameters import SetParameters, VertexCoverParameters


class Instance(NamedTuple):
    problem: str
    graph: Graph
    weights: list[float] | None
    forced: Ints | None = None  # For a cover, the vertices with a loop.
    include: Ints | None = None
    exclude: Ints | None = None


def read_instance(source: Any, parameters: SetParameters, hints: Hints) -> Instance:
    cover = isinstance(parameters, VertexCoverParameters)
    graph = graph_of(source, hints, heed_loops=cover)
    looped = looped_vertices(graph)
    weights = read_weights(source, graph, parameters.weight)
    listed = (_listed(graph, parameters.include, "include"), _listed(graph, parameters.exclude, "exclude"))
    return Instance(parameters.problem, graph, weights, looped if cover and len(looped) else None, *listed)


def _listed(graph: Graph, given: Any, keyword: str) -> Ints | None:
    if given is None:
        return None
    with mismatch_as_bad_input():
        vertices = vertex_set(named(given, keyword), graph.vertices, may_repeat=True)
    return np.unique(vertices).astype(np.int32) if vertices else None


def as_once_stored(instance: Instance, stored: StoredRun) -> tuple[Instance, bool]:
    """Return the instance as a checkpoint knew it, and whether its bound holds.

    The first release dropped loops, and rounded weights that span many digits without paying for it.
    """
    if stored.names_version:
        return instance, True
    weights = instance.weights or []
    exact = math.fsum(weights) < min(EXACT_IN_FLOATS, 2.0**40 * min(filter(None, weights), default=1))
    return instance._replace(forced=None), exact
