"""Tours that workers cross side by side."""

import itertools

import numpy as np

from kempe.kernels import Ints, Longs, ints
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import ShortestTour
from ..space import by_cities, by_sides, two_sided
from .chain import least_gain
from .child import ADDED, REMOVED, new_child
from .crossover import BUCKETS, Crossing, count_edges, cross, list_cities, new_crossing
from .near import near_sides


class Population:
    def __init__(self, goal: ShortestTour, near: Ints, founders: list[Ints], rngs: list[Rng]) -> None:
        self._goal = goal
        self._is_directed = goal.space.is_directed
        space = two_sided(goal.space)
        near = near_sides(goal.space, near)
        self.lengths = np.zeros(len(founders))
        self._tours = ints((len(founders), space.size, 2))
        self._counts = ints((space.size, BUCKETS))
        self._crossings = [
            new_crossing(new_child(space, near), self._tours, self.lengths, self._counts, rng) for rng in rngs
        ]
        for tour, order in enumerate(founders):
            self._put(tour, order)

    def replace_worst(self, order: Ints) -> None:
        worst = int(self.lengths.argmax())
        count_edges(self._tours[worst], self._counts, REMOVED)
        self._put(worst, order)

    def _put(self, tour: int, order: Ints) -> None:
        self.lengths[tour] = self._goal.offer(order)
        order = by_sides(order) if self._is_directed else order
        self._tours[tour, order] = np.column_stack((np.roll(order, 1), np.roll(order, -1)))
        count_edges(self._tours[tour], self._counts, ADDED)

    def generation(self, rng: Rng) -> list[Work]:
        """Return each worker's share of one generation.

        Each worker crosses a group of its own, in which every tour's mate is the next.
        """
        groups = np.array_split(rng.permutation(len(self.lengths)), len(self._crossings))
        return list(map(self._cross, self._crossings, groups))

    def _cross(self, crossing: Crossing, group: Longs) -> Work:
        crossing.choice.least_gain = least_gain(self._goal, self.lengths.min())
        pairs = itertools.pairwise([*group.tolist(), int(group[0])])

        def take_steps(steps: int) -> int:
            for tour, mate in itertools.islice(pairs, steps):
                cross(crossing, tour, mate)
            return steps

        effort = (60_000 + 30 * len(self._counts)) * NANOSECOND
        yield from self._goal.budget.spend_all(take_steps, effort, len(group))

    def report(self) -> None:
        best = self.lengths.argmin()
        child = self._crossings[0].child
        if self.lengths[best] < self._goal.length:
            list_cities(child, self._tours[best])
            self._goal.offer(by_cities(child.order) if self._is_directed else child.order)
