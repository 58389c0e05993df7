"""A genetic algorithm with edge assembly (Nagata and Kobayashi, 2013).

It is the paper's first stage, with single cycles and selection by entropy. Departures: the founders are
Lin-Kernighan's local optima; populations follow each other, as large as the rest of the run allows; and
the best tour so far joins each once that has converged.
"""

import itertools
from collections.abc import Callable

import numpy as np

from kempe.kernels import Ints
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import ShortestTour
from .lin_kernighan import descend
from .near import first_tour
from .population import Population

FEWEST, MOST, GROWTH = 20, 600, 6  # Tours in a population.
FEWEST_A_WORKER = 4
MOST_CITIES = 50_000_000  # In all its tours together.
MARGIN = 0.75  # Of the rest of the run: a larger population also needs a few more generations.
WINDOW, LEAST_DROP = 10, 0.2  # It has converged if so many generations gain less than this of its spread.
# A tour's whole life takes about so many times as long as its founding, and once more for so many cities.
LIFE, DIRECTED_LIFE, CITIES_A_LIFE = 2, 10, 5000


class Evolution:
    def __init__(
        self, goal: ShortestTour, near: Ints, workers: int, spent_share: Callable[[], float]
    ) -> None:
        self._goal = goal
        self._near = near
        self._workers = workers
        self._spent_share = spent_share
        self._fewest = max(FEWEST, FEWEST_A_WORKER * workers)

    def if_in_time(self, rng: Rng) -> Work:
        """Run, unless one round of founders shows that even a small population would not converge."""
        began = self._spent_share()
        life = (DIRECTED_LIFE if self._goal.space.is_directed else LIFE) + len(self._near) / CITIES_A_LIFE
        rounds = life * self._fewest / self._workers

        def is_in_time(_: object = None) -> bool:
            return (self._spent_share() - began) * rounds < 1 - self._spent_share()

        def while_in_time(work: Work) -> Work:
            yield from itertools.takewhile(is_in_time, work)

        yield list(map(while_in_time, self._founding([], self._workers, rng)))
        if is_in_time():
            yield from self.run(rng, gives_way=True)

    def run(self, rng: Rng, *, gives_way: bool = False) -> Work:
        """Evolve one population after another.

        With `gives_way`, it ends once no further population can converge in time.
        """
        size = self._fewest
        most = min(MOST, MOST_CITIES // len(self._near))
        while True:
            began = self._spent_share()
            founders: list[Ints] = []
            yield self._founding(founders, size, rng)
            population = Population(self._goal, self._near, founders, rng.spawn(self._workers))
            yield from _converge(population, rng)
            population.replace_worst(self._goal.best)
            yield from _converge(population, rng)
            spent = self._spent_share()
            affordable = size * MARGIN * (1 - spent) / max(spent - began, 1e-9)
            if gives_way and affordable < MARGIN * self._fewest:
                return
            size = max(self._fewest, int(min(GROWTH * size, affordable, most)))

    def _founding(self, founders: list[Ints], size: int, rng: Rng) -> list[Work]:
        """Return so many pieces of work, each of which adds a local optimum to the founders."""

        def found(own: Rng) -> Work:
            order = self._goal.with_ends(first_tour(self._goal.space, self._near, own))
            yield (300_000 + 2000 * len(order)) * NANOSECOND
            founders.append((yield from descend(self._goal, self._near, order, own)))
            self._goal.offer(founders[-1])

        return list(map(found, rng.spawn(size)))


def _converge(population: Population, rng: Rng) -> Work:
    """Breed generations until the mean length has nearly stopped falling."""
    lengths = population.lengths
    before = np.inf
    while before - lengths.mean() > LEAST_DROP * lengths.std():
        before = lengths.mean()
        for _ in range(WINDOW):
            yield population.generation(rng)
            population.report()
