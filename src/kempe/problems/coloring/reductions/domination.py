"""A vertex whose neighbours are all neighbours of another can take that one's colour, and leave the graph."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, are_adjacent, induced, neighbours
from kempe.kernels import NONE, Ints, Longs, inline, kernel, longs

WORTH_A_ROUND = 0.01  # The share of the arcs that must go, to pay for rebuilding the graph.
MAX_ARCS, MAX_CANDIDATES = 12_000_000, 5_000_000  # In all rounds, and in each.


class Quotient(NamedTuple):
    """A graph whose colourings are colourings of a larger one."""

    graph: Adjacency
    image: Ints  # For each vertex of the larger graph, the one whose colour it takes.
    origin: Ints  # For each vertex here, one that it stands for.


def unchanged(graph: Adjacency) -> Quotient:
    return Quotient(graph, np.arange(graph.size, dtype=np.int32), np.arange(graph.size, dtype=np.int32))


def without_dominated(quotient: Quotient) -> Quotient:
    arcs_left = MAX_ARCS
    while quotient.graph.arc_count <= arcs_left:
        graph, image, origin = quotient.graph, quotient.image, quotient.origin
        leaders = np.arange(graph.size, dtype=np.int32)
        _find_leaders(graph, longs(graph.size), leaders)
        stays = leaders == np.arange(graph.size)
        if 2 * graph.degrees[~stays].sum() <= WORTH_A_ROUND * graph.arc_count:
            break
        while not stays[leaders].all():
            leaders = leaders[leaders]
        kept = np.flatnonzero(stays).astype(np.int32)
        new_name = np.cumsum(stays, dtype=np.int32) - 1
        quotient = Quotient(induced(graph, kept), new_name[leaders[image]], origin[kept])
        arcs_left -= max(graph.arc_count, MAX_ARCS // 50)
    return quotient


@kernel
def _find_leaders(graph: Adjacency, sketches: Longs, leaders: Ints) -> None:
    """Give each dominated vertex a leader: a vertex that dominates it.

    A sketch has a bit for each neighbour, modulo 64. It rules out most candidates at a glance.
    """
    for vertex in range(len(leaders)):
        for neighbour in neighbours(graph, vertex):
            sketches[vertex] |= 1 << (neighbour & 63)
    candidates_left = MAX_CANDIDATES
    for vertex in range(len(leaders)):
        sketch, pivot = _living_neighbours(graph, leaders, vertex)
        if pivot != NONE and candidates_left > 0:
            for other in neighbours(graph, pivot):
                candidates_left -= 1
                if not sketch & ~sketches[other] and other != vertex and leaders[other] == other:
                    shared = _shared_before_a_miss(graph, leaders, vertex, other)
                    candidates_left -= abs(shared)
                    if shared == NONE:
                        leaders[vertex] = other
                        break


@inline
def _living_neighbours(graph: Adjacency, leaders: Ints, vertex: int) -> tuple[int, int]:
    """Return the sketch of the neighbours that are still there, and the one of the lowest degree."""
    sketch = 0
    pivot = NONE
    lowest = len(leaders)
    for neighbour in neighbours(graph, vertex):
        if leaders[neighbour] == neighbour:
            sketch |= 1 << (neighbour & 63)
            if graph.ends[neighbour] - graph.starts[neighbour] < lowest:
                pivot = neighbour
                lowest = graph.ends[neighbour] - graph.starts[neighbour]
    return sketch, pivot


@inline
def _shared_before_a_miss(graph: Adjacency, leaders: Ints, vertex: int, other: int) -> int:
    """Return how many neighbours were looked at until one was not the other's; NONE if all are."""
    for index, neighbour in enumerate(neighbours(graph, vertex)):
        if leaders[neighbour] == neighbour and not are_adjacent(graph, other, neighbour):
            return index + 1
    return NONE
