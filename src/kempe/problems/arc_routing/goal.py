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
from .driving.distances import exact_distances
from .driving.paths import Leg, Paths
from .network import Network
from .screening import beyond_the_fleet
from .tasks import Tasks, best_homes


class LeastCost:
    """Turns bounds on the deadheading into bounds on the value."""

    def __init__(self, network: Network, incumbent: Incumbent) -> None:
        self.network = network
        self.incumbent = incumbent
        self.whole = network.has_whole_costs
        self.serving = [min(task.cost, task.back_cost) for task in network.tasks]
        self._least_serving = exact_sum(self.serving)

    def needs_deadheading(self, least: Fraction, slack: float) -> None:
        """Record a lower bound on the cost of driving without serving. Rounding may have cost it `slack`."""
        bound = least_value(least + self._least_serving, whole=self.whole)
        self.needs(bound, 0 if self.whole else slack + 2 * math.ulp(bound))

    def needs(self, bound: float, slack: float = 0) -> None:
        """Record a lower bound on the total cost, or raise if the fleet cannot drive so far."""
        if fault := beyond_the_fleet(self.network, bound):
            raise ImpossibleError(fault)
        self.incumbent.prove(bound, slack)


class CheapestTrips(LeastCost):
    """The goal of the cheapest trips that serve all tasks.

    An answer is a list of trips, each an array of services.
    """

    def __init__(
        self,
        network: Network,
        tasks: Tasks,
        incumbent: Incumbent,
        budget: StepBudget,
        spent: Callable[[], float],
    ) -> None:
        super().__init__(network, incumbent)
        self.tasks = tasks
        self.budget = budget
        self.spent_share = spent
        self._first = list[Ints]()
        self._far_legs: dict[Leg, float] = {}
        self._most_cost = network.most_cost(0.75)

    @property
    def best(self) -> list[Ints]:
        """The best trips, or until there is an answer the first ones offered, which break a rule."""
        trips: list[Ints] = self.incumbent.best.solution or self._first
        return trips

    def offer(self, trips: Sequence[Ints]) -> float:
        """Offer the trips to the incumbent if they keep the rules, and return their deadheading."""
        if not self._first:
            self._first = list(trips)
        tasks = self.tasks
        services = np.concatenate([ints(0), *trips])
        lengths = np.array([len(trip) for trip in trips], int)
        trip_ends = np.cumsum(lengths)
        homes = best_homes(tasks, trips)
        legs = self._legs(
            np.insert(services, trip_ends - lengths, homes), np.insert(services, trip_ends, homes)
        )
        if len(trips) <= tasks.vehicles and tasks.no_way not in legs and self._are_short_enough(trips, legs):
            self.incumbent.offer(total(legs + self.serving, whole=self.whole), list(trips))
        return math.fsum(legs)

    def _legs(self, services: Ints, following: Ints) -> list[float]:
        """Return the exact deadheading between each pair of services, even where the search estimates it."""
        tasks, graph = self.tasks, self.network.graph
        lengths = exact_distances(tasks.distances, tasks.ends[services], tasks.starts[following])
        if len(far := np.flatnonzero(lengths < 0)):
            paths = Paths(graph)
            legs = list(map(Leg, graph.ends[services[far]].tolist(), graph.starts[following[far]].tolist()))
            self._far_legs |= {leg: paths.length(leg) for leg in legs if leg not in self._far_legs}
            lengths[far] = [min(self._far_legs[leg], tasks.no_way) for leg in legs]
        exact: list[float] = lengths.tolist()
        return exact

    def _are_short_enough(self, trips: Sequence[Ints], legs: list[float]) -> bool:
        """Return whether each trip, with its legs and its services, is within the limit on cost."""
        if self._most_cost == math.inf:
            return True
        legs_left = iter(legs)
        for trip in trips:
            own_legs = itertools.islice(legs_left, len(trip) + 1)
            if math.fsum([*own_legs, *self.tasks.costs[trip // 2]]) > self._most_cost:
                return False
        return True
