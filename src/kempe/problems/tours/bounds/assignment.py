"""For asymmetric distances: each city needs a successor of its own. The cycles patched are a tour (Karp)."""

from fractions import Fraction

import numpy as np

from kempe.kernels import Floats, Ints
from kempe.search.arithmetic import shift_to_fill
from kempe.search.work import NANOSECOND, Work
from ..goal import ShortestTour

MAX_CITIES = 2000  # SciPy's solver cannot be cut into slices.
EXACT_BITS = 49  # It only adds and subtracts, so whole numbers stay exact if the longest sum fits in these.


def assignment_bound(goal: ShortestTour) -> Work:
    from scipy.optimize import linear_sum_assignment

    size = goal.space.size
    if size > MAX_CITIES or goal.space.network is not None:
        return
    longest = float(goal.length) or 1.0  # A longer leg counts as this long.
    scale = 2.0 ** min(shift_to_fill(EXACT_BITS, longest * size), 1000)
    units = np.floor(np.clip(goal.space.numbers, 0, longest) * scale)
    costs = units.copy()
    np.fill_diagonal(costs, np.inf)
    for start, end in goal.required.tolist():
        costs[start, np.arange(size) != end] = np.inf
    cities, successors = linear_sum_assignment(costs)
    goal.needs_length(int(units[cities, successors].sum()) / Fraction(scale), 0)
    goal.offer(_patched(goal.space.numbers, successors.astype(np.int32)))
    yield 100 * size * size * NANOSECOND


def _patched(distances: Floats, successors: Ints) -> Ints:
    """Join the longest cycle with each other one, the longer first, where two cities best swap successors."""
    joined, *others = sorted(_cycles(successors), key=len, reverse=True)
    for cycle in others:
        ones, twos = np.ix_(joined, cycle)
        added = distances[ones, successors[twos]] + distances[twos, successors[ones]]
        rises = added - distances[ones, successors[ones]] - distances[twos, successors[twos]]
        row, column = divmod(int(rises.argmin()), len(cycle))
        pair = [joined[row], cycle[column]]
        successors[pair] = successors[pair[::-1]]
        joined += cycle
    return np.array(_cycles(successors)[0], np.int32)


def _cycles(successors: Ints) -> list[list[int]]:
    unvisited = dict(enumerate(successors.tolist()))
    cycles = []
    for city in range(len(successors)):
        cycle = []
        while city in unvisited:
            cycle.append(city)
            city = unvisited.pop(city)
        if cycle:
            cycles.append(cycle)
    return cycles
