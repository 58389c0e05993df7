"""The bound of Held and Karp: a tour is a spanning tree and one more edge, with two edges at each city."""

import math

import numpy as np

from kempe.kernels.arrays import Floats, Ints, ints
from kempe.kernels.jit import kernel
from kempe.problems.tours.goal import ShortestTour
from kempe.problems.tours.space import Space, distance
from kempe.search.work import NANOSECOND, Work

MAX_CITIES = 3000  # A tree takes time quadratic in them, and cannot be cut into slices.
PATIENCE, LAST_PACE = 20, 1e-5


def one_tree_bound(goal: ShortestTour) -> Work:
    """Put a price on each city's edges, and move the prices against the degrees that are not 2."""
    size = len(goal.best)
    prices = np.zeros(size)
    degrees = ints(size)
    highest = -math.inf
    pace = 0.5
    stale = 0
    while pace > LAST_PACE and size <= MAX_CITIES:
        bound = _one_tree(
            goal.space, prices, degrees, np.full(size, math.inf), ints(size), np.arange(size, dtype=np.int32)
        )
        goal.needs_length(bound)
        highest, stale = (bound, 0) if bound > highest else (highest, stale + 1)
        pace, stale = (pace / 2, 0) if stale == PATIENCE else (pace, stale)
        excess = degrees - 2
        prices += pace * (goal.incumbent.best.value - bound) / max(1, int(excess @ excess)) * excess
        yield (20_000 + 3 * size**2) * NANOSECOND
        if not excess.any():  # The tree is a shortest tour, which the search has yet to find.
            break


@kernel
def _one_tree(
    space: Space, prices: Floats, degrees: Ints, reach: Floats, parents: Ints, outside: Ints
) -> float:
    """Span all cities but the first by Prim's method, and join that one by its two cheapest edges."""
    size, total = len(prices), 0.0
    for city in range(size):
        degrees[city], total = 0, total - 2 * prices[city]
    joined = size - 1
    for left in range(size - 1, 1, -1):
        nearest = 1
        for place in range(1, left):
            city = outside[place]
            length = distance(space, joined, city) + prices[joined] + prices[city]
            if length < reach[city]:
                reach[city], parents[city] = length, joined
            nearest = place if reach[city] < reach[outside[nearest]] else nearest
        joined, outside[nearest] = outside[nearest], outside[left - 1]
        degrees[joined] += 1
        degrees[parents[joined]] += 1
        total += reach[joined]
    first = second = (math.inf, 0)
    for city in range(1, size):
        edge = distance(space, 0, city) + prices[0] + prices[city], city
        first, second = (edge, first) if edge < first else (first, edge if edge < second else second)
    degrees[0] = 2
    degrees[first[1]] += 1
    degrees[second[1]] += 1
    return float(total + first[0] + second[0])
