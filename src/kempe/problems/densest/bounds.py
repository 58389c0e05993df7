"""Proofs that k vertices have no more edges between them."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.graph.cores import Cores
from kempe.kernels import Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.search.incumbent import Incumbent
from kempe.search.work import CALL_EFFORT, NANOSECOND, Work, steps_per_slice

MAX_VERTICES = 1000


class Cursor:
    undecided: int  # The first so many vertices.
    count: int  # Of the chosen ones.
    edges: int
    to_beat: int
    finished: int


@kernel_state
class Subsets(NamedTuple):
    graph: Adjacency
    cursor: Cursor
    chosen: Ints  # Descending.
    best: Ints
    links: Ints  # [vertex]: its chosen neighbours.
    degrees: Ints  # [number of first vertices, vertex]: its neighbours among those.
    tally: Longs  # Scratch: how many vertices may add each number of half edges.


def most_edges(cores: Cores, k: int) -> int:
    """Return an upper bound on the edges between any k vertices.

    It counts each edge at its later end in smallest-last order, or half at each end.
    """
    size = cores.graph.size
    by_order = np.minimum(np.sort(cores.earlier_degrees)[size - k :], np.arange(k)).sum()
    by_degree = np.minimum(np.sort(cores.graph.degrees)[size - k :], k - 1).sum() // 2
    return int(min(by_order, by_degree))


def branch_and_bound(cores: Cores, k: int, incumbent: Incumbent) -> Work:
    """Search exhaustively: take or leave each vertex, those of low degree first."""
    graph, size = cores.graph, cores.graph.size
    if size > MAX_VERTICES:
        return
    degrees = ints((size + 1, size))
    degrees[graph.heads + 1, np.repeat(np.arange(size), graph.degrees)] = 1
    cursor = record(Cursor)
    cursor.undecided = size
    subsets = Subsets(graph, cursor, ints(k), ints(k), ints(size), degrees.cumsum(0, np.int32), longs(2 * k))
    node_effort = (20 + size + k) * NANOSECOND
    while not cursor.finished:
        cursor.to_beat = known = int(incumbent.best.value)
        nodes = _search(subsets, steps_per_slice(node_effort))
        if cursor.to_beat > known:
            inside = ints(size)
            inside[cores.original_name[subsets.best]] = 1
            incumbent.offer(int(cursor.to_beat), inside)
        if cursor.finished:
            incumbent.prove(int(cursor.to_beat))
        yield CALL_EFFORT + nodes * node_effort


@kernel
def _search(subsets: Subsets, most_nodes: int) -> int:
    cursor, k = subsets.cursor, len(subsets.chosen)
    for nodes in range(most_nodes):
        if cursor.count == k and cursor.edges > cursor.to_beat:
            cursor.to_beat = cursor.edges
            for index in range(k):
                subsets.best[index] = subsets.chosen[index]
        missing = k - cursor.count
        if 0 < missing <= cursor.undecided and cursor.edges + _most_added(subsets, missing) > cursor.to_beat:
            cursor.undecided -= 1
            subsets.chosen[cursor.count] = cursor.undecided
            _change(subsets, cursor.undecided, 1)
        elif cursor.count:
            cursor.undecided = subsets.chosen[cursor.count - 1]
            _change(subsets, cursor.undecided, -1)
        else:
            cursor.finished = True
            return nodes
    return most_nodes


@inline
def _change(subsets: Subsets, vertex: int, change: int) -> None:
    subsets.cursor.count += change
    subsets.cursor.edges += change * subsets.links[vertex]
    for neighbour in neighbours(subsets.graph, vertex):
        subsets.links[neighbour] += change


@inline
def _most_added(subsets: Subsets, missing: int) -> int:
    """Return an upper bound on the edges that so many more vertices can add.

    A vertex adds its edges to the chosen ones, and half of those to the others that may join.
    """
    undecided, tally, halves = subsets.cursor.undecided, subsets.tally, 0
    for vertex in range(undecided):
        tally[2 * subsets.links[vertex] + min(missing - 1, subsets.degrees[undecided, vertex])] += 1
    for added in range(len(tally) - 1, -1, -1):
        joining = min(missing, tally[added])
        halves, missing, tally[added] = halves + joining * added, missing - joining, 0
    return halves // 2
