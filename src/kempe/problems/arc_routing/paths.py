"""Shortest paths. SciPy's cannot stop at their targets, and a trip needs thousands of short ones."""

from typing import Any, NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.heap import Heap, new_heap, remove, set_key

SOURCES_AT_ONCE = 32  # Ctrl-C is seen between them.


@kernel_state
class Dijkstra(NamedTuple):
    graph: Adjacency
    costs: Floats  # Of the arcs.
    distances: Floats  # Valid for the nodes that the latest search has seen.
    parents: Ints
    seen_in: Longs  # The number of the last search that saw each node...
    wanted_in: Longs  # ...and of the last that had it as a target.
    searches: Longs
    frontier: Heap


class Paths:
    def __init__(self, matrix: Any) -> None:
        size = matrix.shape[0]
        starts = matrix.indptr.astype(np.int64)
        graph = Adjacency(starts[:-1], starts[1:], matrix.indices.astype(np.int32))
        self._state = Dijkstra(
            graph=graph,
            costs=matrix.data,
            distances=np.zeros(size),
            parents=ints(size),
            seen_in=longs(size),
            wanted_in=longs(size),
            searches=longs(1),
            frontier=new_heap(size),
        )

    def between(self, sources: Ints, targets: Ints) -> Floats:
        distances = np.empty((len(sources), len(targets)))
        for first in range(0, len(sources), SOURCES_AT_ONCE):
            batch = slice(first, first + SOURCES_AT_ONCE)
            _fill_rows(self._state, sources[batch], targets, distances[batch])
        return distances

    def walk(self, start: int, end: int) -> list[int]:
        nodes = [end]
        if start != end:
            _fill_rows(self._state, ints(1, start), ints(1, end), np.empty((1, 1)))
        while nodes[-1] != start:
            nodes.append(int(self._state.parents[nodes[-1]]))
        return nodes[::-1]


@kernel
def _fill_rows(state: Dijkstra, sources: Ints, targets: Ints, rows: Floats) -> None:
    for row, source in enumerate(sources):
        state.searches[0] += 1
        wanted = 0
        for target in targets:
            wanted += state.wanted_in[target] != state.searches[0]
            state.wanted_in[target] = state.searches[0]
        _search(state, source, wanted)
        for column, target in enumerate(targets):
            rows[row, column] = (
                state.distances[target] if state.seen_in[target] == state.searches[0] else np.inf
            )


@inline
def _search(state: Dijkstra, source: int, targets_left: int) -> None:
    frontier, graph = state.frontier, state.graph
    _reach(state, source, source, 0.0)
    while frontier.size[0]:
        node = frontier.items[1]
        remove(frontier, node)
        targets_left -= state.wanted_in[node] == state.searches[0]
        for arc in range(graph.starts[node], graph.ends[node] if targets_left else 0):
            head = graph.heads[arc]
            distance = state.distances[node] + state.costs[arc]
            if state.seen_in[head] != state.searches[0] or distance < state.distances[head]:
                _reach(state, head, node, distance)


@inline
def _reach(state: Dijkstra, node: int, parent: int, distance: float) -> None:
    state.distances[node] = distance
    state.parents[node] = parent
    state.seen_in[node] = state.searches[0]
    # The bits of floats from 0 up are in the order of their values.
    set_key(state.frontier, node, -int(np.float64(distance).view(np.int64)))
