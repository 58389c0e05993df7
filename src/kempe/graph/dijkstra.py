"""The steps of Dijkstra's search, for kernels that stop or prune it."""

import math
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state
from kempe.kernels.heap import Heap, new_heap, remove, set_key


@kernel_state
class Rows(NamedTuple):
    """A sparse matrix, in which an entry may be 0."""

    starts: Longs  # Of each row, and the end of the last.
    columns: Ints
    lengths: Floats


def rows_of(matrix: Any) -> Rows:
    """Return a CSR matrix of SciPy's as the kernels take it."""
    return Rows(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32), matrix.data)


@kernel_state
class Search(NamedTuple):
    """Between two searches, all distances are infinite."""

    distances: Floats
    parents: Ints
    settled: Ints  # In order.
    frontier: Heap


def new_search(size: int) -> Search:
    return Search(np.full(size, math.inf), ints(size), ints(size), new_heap(size))


def nearest_vertices(graph: Rows, count: int) -> Ints:
    """Return each vertex's `count` nearest, with itself first, and `NONE` where it reaches no more."""
    size = len(graph.starts) - 1
    nearest = ints((size, count), NONE)
    _list_nearest(_shortest_arcs(graph, count), new_search(size), nearest)
    return nearest


def _shortest_arcs(graph: Rows, count: int) -> Rows:
    """Keep so many arcs of each vertex. No other leads to one of that many nearest vertices."""
    degrees = np.diff(graph.starts)
    tails = np.repeat(np.arange(len(degrees)), degrees)
    ranks = np.arange(len(tails)) - graph.starts[tails]
    kept = np.lexsort((graph.lengths, tails))[ranks < count]
    starts = np.append(0, np.cumsum(np.minimum(degrees, count)))
    return Rows(starts, graph.columns[kept], graph.lengths[kept])


@kernel
def _list_nearest(graph: Rows, search: Search, nearest: Ints) -> None:
    for source in range(len(nearest)):
        count = 0
        reach(search, source, source, 0.0)
        while search.frontier.size[0]:
            vertex = settle(search, count)
            if count < nearest.shape[1]:
                nearest[source, count] = vertex
                scan(graph, search, vertex)
            count += 1
        forget(search, count)


@inline
def settle(search: Search, count: int) -> int:
    """Take the nearest vertex from the frontier, after so many others."""
    vertex = search.frontier.items[1]
    remove(search.frontier, vertex)
    search.settled[count] = vertex
    return int(vertex)


@inline
def scan(graph: Rows, search: Search, vertex: int) -> None:
    for arc in range(graph.starts[vertex], graph.starts[vertex + 1]):
        distance = search.distances[vertex] + graph.lengths[arc]
        if distance < search.distances[graph.columns[arc]]:
            reach(search, graph.columns[arc], vertex, distance)


@inline
def reach(search: Search, vertex: int, parent: int, distance: float) -> None:
    search.distances[vertex] = distance
    search.parents[vertex] = parent
    # The bits of floats from 0 up are in the order of their values.
    set_key(search.frontier, vertex, -int(np.float64(distance).view(np.int64)))


@inline
def abandon(search: Search, count: int) -> None:
    """End a search whose frontier need not be empty, after it has settled so many vertices."""
    for vertex in search.frontier.items[1 : search.frontier.size[0] + 1]:
        search.distances[vertex] = math.inf
        search.frontier.place[vertex] = 0
    search.frontier.size[0] = 0
    forget(search, count)


@inline
def forget(search: Search, count: int) -> None:
    for place in range(count):
        search.distances[search.settled[place]] = math.inf
