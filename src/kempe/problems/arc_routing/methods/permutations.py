"""The iterated local search of Porumbel and Hao (appendix A.3), and DGLS on top of it (section 4.3)."""

import dataclasses
import functools
import math
from collections.abc import Callable, Iterator

import numpy as np

from kempe.distances.inversions import inversions
from kempe.graph.adjacency import inverse
from kempe.guided.sphere_search import explore_spheres, until_stale
from kempe.guided.stepper import Stepper
from kempe.kernels import Ints, Longs, inline, kernel, longs
from kempe.kernels.random import new_stream, random_below
from kempe.methods import Dgls, Ils
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import CheapestTrips
from .decoder import Splits, cost_trips, decode, earliest_start, new_splits, split, split_after, split_before

RADIUS = 5  # For each task.
RUN_SLICES = 10
RESTART_SLICES = 300

Decoded = tuple[Ints, float]  # An order of the tasks, and its deadheading.


class TripPool:
    """The latest trips with distinct sets of tasks."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._trips = list[Ints]()
        self._places = dict[bytes, int]()
        self._added = 0

    def add(self, trip: Ints) -> None:
        if (key := np.sort(trip).tobytes()) not in self._places:
            self._places[key] = self._added % self._size
            self._added += 1
            if self._added > self._size:
                del self._places[next(iter(self._places))]
        self._trips[self._places[key] : self._places[key] + 1] = [trip.copy()]

    def draw(self, rng: Rng) -> Ints:
        return self._trips[rng.integers(len(self._trips))]


class PermutationSearch:
    """Descends by swapping adjacent tasks, and then moves a trip from a pool to the front.

    Departure: a task is carried through a run of swaps, since single ones end far above the paper's costs.
    The paper leaves open when a descent ends, what the pool holds, and where the search goes on. Here the
    pool has trips of recent local optima, and one that is much worse than the run's best is abandoned.
    """

    def __init__(self, goal: CheapestTrips, params: Ils, rng: Rng) -> None:
        size = goal.tasks.size
        self._goal = goal
        self._rng = rng
        self._stream = new_stream(rng)
        self._patience = math.ceil(params.patience * size)
        self._reach = params.reach
        self._tolerance = params.tolerance
        self._pool = TripPool(params.pool)
        self._lowest = math.inf
        self.effort = 0.0
        trip_length = size / len(goal.best)
        starts = (
            1 if goal.tasks.capacity == math.inf else size + min(size, 2 * params.reach) * trip_length / 4
        )
        self._step_effort = (200 + 10 * trip_length * max(starts, min(size, params.reach))) * NANOSECOND

    def cost(self, solution: Decoded) -> float:
        return solution[1]

    def distance(self, a: Decoded, b: Decoded) -> float:
        return inversions(inverse(a[0])[b[0]])

    def best(self) -> Decoded:
        return np.concatenate(self._goal.best) // 2, self._goal.offer(self._goal.best)

    def steps(self, start: Decoded, pressure: Callable[[], float] = float) -> Iterator[Decoded]:
        """Yield after each slice of a descent."""
        order = accepted = start[0]
        lowest = math.inf
        while True:
            splits = new_splits(self._goal.tasks, order)
            stale = longs(1)
            split(splits)
            while stale[0] < self._patience:
                swap = functools.partial(
                    carry_tasks, splits, stale, self._patience, self._reach, self._stream
                )
                self.effort += self._goal.budget.spend(swap, self._step_effort)
                if splits.after[0] < self._lowest:
                    self._lowest = self._goal.offer(decode(splits.tasks, splits.order))
                if stale[0] >= self._patience:
                    self._add_to_pool(splits)
                yield splits.order.copy(), splits.after[0]
            lowest = min(lowest, splits.after[0])
            if splits.after[0] - lowest <= self._tolerance * (lowest or 1):
                accepted = splits.order
            trip = self._pool.draw(self._rng)
            order = np.append(trip, accepted[~np.isin(accepted, trip, kind="table")])

    def _add_to_pool(self, splits: Splits) -> None:
        end = len(splits.order)
        while end:
            self._pool.add(splits.order[splits.trip_start[end] : end])
            end = splits.trip_start[end]

    def claim_effort(self) -> float:
        effort = self.effort
        self.effort = 0.0
        return effort


def ils(goal: CheapestTrips, params: Ils, rng: Rng) -> Work:
    """Run iterated local search over the orders of the tasks.

    Departure: a move may carry a task up to `reach` places, 100 by default, where the paper's carries it one.
    """
    search = PermutationSearch(goal, params, rng)
    for _ in search.steps(search.best()):
        yield search.claim_effort()


def dgls(goal: CheapestTrips, params: Dgls, rng: Rng) -> Work:
    """Run distance-guided local search over the orders of the tasks.

    Departures: a run is limited, counted in slices of a descent, and a stale search restarts at random.
    """
    search = PermutationSearch(goal, Ils(), rng)
    size = goal.tasks.size
    params = dataclasses.replace(params, max_run_steps=params.max_run_steps or RUN_SLICES)
    start = search.best()
    while True:
        radius = RADIUS * size if params.radius is None else params.radius
        exploration = explore_spheres(Stepper(search), start, radius, params)
        for _ in until_stale(exploration, params.restart_steps or RESTART_SLICES):
            yield search.claim_effort()
        order = rng.permutation(size).astype(np.int32)
        start = order, goal.offer(decode(goal.tasks, order))


@kernel
def carry_tasks(splits: Splits, stale: Longs, patience: int, reach: int, stream: Longs, steps: int) -> int:
    """Swap a random task with one neighbour after another, and leave it at a random best place."""
    order = splits.order
    for taken in range(steps):
        if stale[0] >= patience:
            return taken
        index = random_below(stream, len(order))
        cost_before = splits.after[0]
        first = max(0, index - reach)
        last = min(len(order) - 1, index + reach)
        _carry_back(order, index, first)
        split_after(splits, index + 1)
        best, lowest, ties = first, splits.after[0], 1
        for place in range(first + 1, last + 1):
            _carry_back(order, place, place - 1)
            cost = _cost_after_swap(splits, place)
            ties = 1 if cost < lowest else ties + (cost == lowest)
            if cost <= lowest and not random_below(stream, ties):
                best, lowest = place, cost
        _carry_back(order, last, best)
        split_before(splits, first)
        split_after(splits, last + 1)
        stale[0] = 0 if lowest < cost_before * (1 - 1e-10) else stale[0] + 1
    return steps


@inline
def _carry_back(order: Ints, start: int, end: int) -> None:
    for place in range(start, end, -1):
        order[place], order[place - 1] = order[place - 1], order[place]


@inline
def _cost_after_swap(splits: Splits, place: int) -> float:
    """Return the order's cost after the tasks at this place and the one before it were swapped.

    Only the trips that hold either have changed.
    """
    splits.before[place] = lowest = math.inf
    for first in range(earliest_start(splits, place - 1), place + 1):
        for end in range(max(first + 1, place), cost_trips(splits, first) + 1):
            cost = splits.before[first] + splits.trip_costs[end]
            if end == place:
                splits.before[place] = min(splits.before[place], cost)
            else:
                lowest = min(lowest, cost + splits.after[end])
    return lowest
