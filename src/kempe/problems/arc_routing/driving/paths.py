"""Shortest paths. SciPy's cannot stop at their targets, and a trip needs thousands of short ones."""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.dijkstra import Rows, Search, abandon, new_search, reach, settle
from kempe.kernels import NONE, Ints, ints, kernel, kernel_state
from .graph import RoadGraph


class Leg(NamedTuple):
    """A way between two vertices. A first step to `behind` is a U-turn, as is a last one from `ahead`."""

    source: int
    target: int
    behind: int = NONE
    ahead: int = NONE


@kernel_state
class Tracing(NamedTuple):
    graph: Rows
    edge_tails: Ints
    search: Search  # A vertex's parent is the edge that leads to it.
    u_turns: Ints  # On the way to each vertex.
    path: Ints  # Its edges, last first.


class Paths:
    """Finds shortest paths, for one thread."""

    def __init__(self, graph: RoadGraph) -> None:
        self._edges = graph.edges
        size = graph.size
        self._tracing = Tracing(graph.onward, graph.edges.tails, new_search(size), ints(size), ints(size))

    def length(self, leg: Leg) -> float:
        return _trace(self._tracing, *leg)[0]

    def arcs(self, leg: Leg) -> list[int] | None:
        """Return the arcs of a shortest path, and of those one with the fewest U-turns; or None."""
        if leg.source == leg.target:
            return []
        length, count = _trace(self._tracing, *leg)
        if length == math.inf:
            return None
        arcs = self._edges.arcs[np.flip(self._tracing.path[:count])].tolist()
        return [arc for arc in arcs if arc != NONE]


@kernel
def _trace(tracing: Tracing, source: int, target: int, behind: int, ahead: int) -> tuple[float, int]:
    """Fill in the path. Return its length, and the number of its edges."""
    graph, search, u_turns = tracing.graph, tracing.search, tracing.u_turns
    reach(search, source, NONE, 0.0)
    u_turns[source] = 0
    settled = 0
    while search.frontier.size[0]:
        vertex = settle(search, settled)
        settled += 1
        if vertex == target:
            break
        for edge in range(graph.starts[vertex], graph.starts[vertex + 1]):
            head = graph.columns[edge]
            distance = search.distances[vertex] + graph.lengths[edge]
            count = u_turns[vertex] + (vertex == source and head == behind)
            count += head == target and vertex == ahead
            is_tied = distance == search.distances[head] and search.frontier.place[head] != 0
            if distance < search.distances[head] or (is_tied and count < u_turns[head]):
                reach(search, head, edge, distance)
                u_turns[head] = count
    length = search.distances[target]
    abandon(search, settled)
    edges = 0
    while length < math.inf and target != source:
        tracing.path[edges] = search.parents[target]
        target = tracing.edge_tails[search.parents[target]]
        edges += 1
    return length, edges
