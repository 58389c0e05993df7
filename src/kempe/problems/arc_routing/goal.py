"""What the routing methods work towards, and their first answer."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from kempe.kernels.arrays import NONE, Bytes, Ints, ints
from kempe.kernels.jit import kernel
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


def nearest_first(tasks: Tasks) -> Ints:
    """Return the order of a vehicle that takes the nearest task, or goes home if that does not fit."""
    order = ints(tasks.size)
    _scan_paths(tasks, order, np.zeros(tasks.size, np.uint8))
    return order


@kernel
def _scan_paths(tasks: Tasks, order: Ints, served: Bytes) -> None:
    place, load, count = DEPOT, 0.0, 0
    while count < len(order):
        nearest, lowest = NONE, math.inf
        for service, start in enumerate(tasks.starts):
            if not served[service >> 1] and tasks.distances[place, start] < lowest:
                nearest, lowest = service, tasks.distances[place, start]
        load += tasks.demands[nearest >> 1]
        if load > tasks.capacity:
            place, load = DEPOT, 0.0
        else:
            order[count] = nearest >> 1
            served[nearest >> 1] = True
            place = tasks.ends[nearest]
            count = count + 1
