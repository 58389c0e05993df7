"""Iterated dynasearch (Congram; the survey of Chiarandini, Dumitrescu and Stützle, section 2.1)."""

import functools
import math

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, ints, kernel, longs
from kempe.search.work import NANOSECOND, Rng, Sliced, StepBudget, Work
from ..goal import ShortestTour
from ..space import Space, distance, lengths


def dynasearch(goal: ShortestTour, rng: Rng) -> Work:
    """Make the best independent 2-exchanges until none gains; then kick the best tour by a double bridge."""
    order = kept = goal.best
    length = kept_length = goal.offer(kept)
    while True:
        order = np.roll(order, rng.integers(len(order)))  # No exchange passes the path's fixed ends.
        order = yield from best_exchanges(goal.space, order, goal.budget)
        before = length
        length = goal.offer(order)
        if length >= before:
            if length <= kept_length:
                kept = order
                kept_length = length
            cuts = np.sort(rng.choice(len(kept) - 1, 3, replace=False)) + 1
            first, second, third, fourth = np.split(kept, cuts)
            order = np.concatenate((first, fourth, third, second))
            length = math.inf


def best_exchanges(space: Space, order: Ints, budget: StepBudget) -> Sliced[Ints]:
    path = np.append(order, order[0])
    edges = lengths(space, path[:-1], path[1:])
    gains = np.zeros(len(path))
    starts = ints(len(path), NONE)
    extend = functools.partial(_extend, space, path, edges, gains, starts, longs(1))
    exchange_effort = 3 if space.network is None else 1000
    yield from budget.spend_all(extend, exchange_effort * len(path) * NANOSECOND, len(order))
    end = len(order)
    while end > 0:
        start = starts[end]
        if start == NONE:
            end -= 1
        else:
            path[start + 1 : end] = path[end - 1 : start : -1]
            end = start
    return path[:-1]


@kernel
def _extend(
    space: Space, path: Ints, edges: Floats, gains: Floats, starts: Ints, done: Longs, steps: int
) -> int:
    """Extend the dynamic programme by so many edges.

    `gains[j]` is the most that the first j edges can gain; `starts[j]` where the last exchange begins.
    """
    for end in range(done[0] + 1, done[0] + 1 + steps):
        gains[end] = gains[end - 1]
        for start in range(end - 2):
            added = distance(space, path[start], path[end - 1]) + distance(space, path[start + 1], path[end])
            if gains[start] + edges[start] + edges[end - 1] - added > gains[end]:
                gains[end] = gains[start] + edges[start] + edges[end - 1] - added
                starts[end] = start
    done[0] += steps
    return steps
