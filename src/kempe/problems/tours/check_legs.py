"""The lengths of a tour's legs in a network, for the check: by plain searches, without hubs."""

import heapq
import math
from typing import Any, NamedTuple

import numpy as np

from kempe.graph.distance_list import as_graph, columns_of, pair_keys, symmetrised
from kempe.kernels import Floats, Ints

MOST_ARCS = 1000  # A side that scans more is left to SciPy, which cannot stop at its end but is faster.


class _Arcs(NamedTuple):
    firsts: list[int]  # Where each city's arcs begin.
    heads: list[int]
    lengths: list[float]


class _Side:
    """Dijkstra's search from one end of a leg."""

    def __init__(self, arcs: _Arcs, city: int) -> None:
        self.arcs = arcs
        self.distances = {city: 0.0}
        self.frontier = [(0.0, city)]
        self.scanned = 0

    def scanned_after_step(self) -> int:
        _, city = self.frontier[0]
        return self.scanned + self.arcs.firsts[city + 1] - self.arcs.firsts[city]

    def step(self, other: "_Side") -> float:
        """Scan the nearest city, and return the least length of the paths that then meet the other side."""
        distance, city = heapq.heappop(self.frontier)
        shortest = math.inf
        if distance > self.distances[city]:
            return shortest
        for arc in range(self.arcs.firsts[city], self.arcs.firsts[city + 1]):
            self.scanned += 1
            head = self.arcs.heads[arc]
            further = distance + self.arcs.lengths[arc]
            if further < self.distances.get(head, math.inf):
                self.distances[head] = further
                heapq.heappush(self.frontier, (further, head))
                shortest = min(shortest, further + other.distances.get(head, math.inf))
        return shortest


def leg_lengths(size: int, legs: Floats, starts: Ints, ends: Ints) -> Floats:
    """Return each leg's listed length, or else that of a shortest path."""
    from scipy.sparse.csgraph import dijkstra

    legs = symmetrised(legs)
    tails, heads, listed_lengths = columns_of(legs)
    _, listed, places = np.intersect1d(pair_keys(tails, heads), pair_keys(starts, ends), return_indices=True)
    lengths = np.full(len(starts), math.nan)
    lengths[places] = listed_lengths[listed]
    lengths[starts == ends] = 0
    graph = as_graph(size, legs)
    onward = _arcs_of(graph)
    back = _arcs_of(graph.T.tocsr())
    for place in np.flatnonzero(np.isnan(lengths)).tolist():
        start = int(starts[place])
        end = int(ends[place])
        length = _short_path(_Side(onward, start), _Side(back, end))
        lengths[place] = dijkstra(graph, indices=[start])[0, end] if length is None else length
    return lengths


def _arcs_of(graph: Any) -> _Arcs:
    return _Arcs(graph.indptr.tolist(), graph.indices.tolist(), graph.data.tolist())


def _short_path(onward: _Side, back: _Side) -> float | None:
    """Return the length of a shortest path between two cities, or None if they are not near.

    Searches from both ends can meet at a depot without scanning all its legs.
    """
    shortest = math.inf
    while onward.frontier and back.frontier and onward.frontier[0][0] + back.frontier[0][0] < shortest:
        side, other = sorted((onward, back), key=_Side.scanned_after_step)
        if side.scanned_after_step() > MOST_ARCS:
            return None
        shortest = min(shortest, side.step(other))
    return shortest
