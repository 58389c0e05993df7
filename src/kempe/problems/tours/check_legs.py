"""The lengths of a tour's legs in a network, for the check: by plain searches, without hubs."""

import heapq
import math

import numpy as np

from kempe.graph.distance_list import as_graph, columns_of, pair_keys, symmetrised
from kempe.kernels import Floats, Ints

MOST_ARCS = 2000  # A search that scans more is left to SciPy, which cannot stop at its end but is faster.


def leg_lengths(size: int, legs: Floats, starts: Ints, ends: Ints) -> Floats:
    """Return each leg's listed length, or else that of a shortest path."""
    from scipy.sparse.csgraph import dijkstra

    legs = symmetrised(legs)
    tails, heads, listed_lengths = columns_of(legs)
    _, listed, places = np.intersect1d(pair_keys(tails, heads), pair_keys(starts, ends), return_indices=True)
    lengths = np.full(len(starts), math.nan)
    lengths[places] = listed_lengths[listed]
    graph = as_graph(size, legs)
    rows = graph.indptr.tolist(), graph.indices.tolist(), graph.data.tolist()
    for place in np.flatnonzero(np.isnan(lengths)).tolist():
        start = int(starts[place])
        end = int(ends[place])
        length = _short_path(*rows, start, end)
        lengths[place] = dijkstra(graph, indices=[start])[0, end] if length is None else length
    return lengths


def _short_path(
    firsts: list[int], heads: list[int], lengths: list[float], start: int, end: int
) -> float | None:
    """Return the length of a shortest path, or None if the end is not near."""
    frontier = [(0.0, start)]
    settled = set()
    scanned = 0
    while frontier:
        distance, city = heapq.heappop(frontier)
        if city == end:
            return distance
        if city in settled:
            continue
        settled.add(city)
        arcs = range(firsts[city], firsts[city + 1])
        scanned += len(arcs)
        if scanned > MOST_ARCS:
            return None
        for arc in arcs:
            if heads[arc] not in settled:
                heapq.heappush(frontier, (distance + lengths[arc], heads[arc]))
    return math.inf
