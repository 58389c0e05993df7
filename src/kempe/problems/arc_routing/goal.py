"""What the routing methods work towards."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from kempe.kernels.arrays import Ints, ints
from kempe.problems.arc_routing.tasks import DEPOT, Tasks
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

DOUBT = 1e-12  # Of a fractional cost: what rounding may add or hide.


class CheapestTrips:
    """An answer is a list of trips, each an array of services."""

    def __init__(
        self, tasks: Tasks, whole: bool, incumbent: Incumbent, budget: StepBudget, spent: Callable[[], float]
    ) -> None:
        self.tasks, self.incumbent, self.budget, self.spent_share = tasks, incumbent, budget, spent
        self._whole = whole
        self._serving = math.fsum(tasks.costs)
        self._proven = -math.inf

    @property
    def best(self) -> list[Ints]:
        trips: list[Ints] = self.incumbent.best.solution
        return trips

    def offer(self, trips: Sequence[Ints]) -> float:
        """Return the deadheading."""
        tasks = self.tasks
        services = np.concatenate([ints(0), *trips])
        lengths = np.array([len(trip) for trip in trips], int)
        breaks = np.cumsum(lengths)
        left = np.insert(tasks.ends[services], breaks - lengths, DEPOT)
        deadheading = math.fsum(
            tasks.distances[left, np.insert(tasks.starts[services], breaks, DEPOT)].tolist()
        )
        cost = deadheading + self._serving
        self.incumbent.offer(int(cost) if self._whole else cost, list(trips))
        if not self._whole and cost <= self._proven * (1 + DOUBT):
            self.incumbent.prove(self.incumbent.best.value)
        return deadheading

    def needs_deadheading(self, least: float) -> None:
        """Call this before any offer. With whole costs, `least` is exact."""
        self._proven = least + self._serving
        self.incumbent.prove(math.ceil(self._proven) if self._whole else self._proven * (1 - DOUBT))
