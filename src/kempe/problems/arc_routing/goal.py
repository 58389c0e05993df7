"""What the routing methods work towards."""

import itertools
import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from kempe.errors import ImpossibleError
from kempe.kernels import Ints, ints
from kempe.search.arithmetic import exact_sum, least_value, total
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget
from .network import Network
from .screening import beyond_the_fleet
from .tasks import DEPOT, Tasks


class LeastCost:
    """Turns bounds on the deadheading into bounds on the value."""

    def __init__(self, network: Network, incumbent: Incumbent) -> None:
        self.network, self.incumbent, self.whole = network, incumbent, network.has_whole_costs
        self.serving = [min(task.cost, task.back_cost) for task in network.tasks]
        self._least_serving = exact_sum(self.serving)

    def needs_deadheading(self, least: Fraction, slack: float) -> None:
        bound = least_value(least + self._least_serving, whole=self.whole)
        self.needs(bound, 0 if self.whole else slack + 2 * math.ulp(bound))

    def needs(self, bound: float, slack: float = 0) -> None:
        if fault := beyond_the_fleet(self.network, bound):
            raise ImpossibleError(fault)
        self.incumbent.prove(bound, slack)


class CheapestTrips(LeastCost):
    """An answer is a list of trips, each an array of services."""

    def __init__(
        self,
        network: Network,
        tasks: Tasks,
        incumbent: Incumbent,
        budget: StepBudget,
        spent: Callable[[], float],
    ) -> None:
        super().__init__(network, incumbent)
        self.tasks, self.budget, self.spent_share = tasks, budget, spent
        self._first = list[Ints]()
        self._most_cost = network.most_cost(0.75)

    @property
    def best(self) -> list[Ints]:
        """Until there is an answer, the first trips, which break a rule."""
        trips: list[Ints] = self.incumbent.best.solution or self._first
        return trips

    def offer(self, trips: Sequence[Ints]) -> float:
        """Return the deadheading."""
        tasks, self._first = self.tasks, self._first or list(trips)
        services = np.concatenate([ints(0), *trips])
        lengths = np.array([len(trip) for trip in trips], int)
        breaks = np.cumsum(lengths)
        left = np.insert(tasks.ends[services], breaks - lengths, DEPOT)
        legs = tasks.distances[left, np.insert(tasks.starts[services], breaks, DEPOT)].tolist()
        if len(trips) <= tasks.vehicles and tasks.no_way not in legs and self._are_short_enough(trips, legs):
            self.incumbent.offer(total(legs + self.serving, whole=self.whole), list(trips))
        return math.fsum(legs)

    def _are_short_enough(self, trips: Sequence[Ints], legs: list[float]) -> bool:
        legs_left = iter(legs)
        return self._most_cost == math.inf or all(
            math.fsum([*itertools.islice(legs_left, len(trip) + 1), *self.tasks.costs[trip // 2]])
            <= self._most_cost
            for trip in trips
        )
