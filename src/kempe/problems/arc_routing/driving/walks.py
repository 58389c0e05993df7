"""The walk that a vehicle takes for a trip's services."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Ints, ints
from kempe.search.arithmetic import total
from ..network import Network
from .paths import Leg, Paths
from .u_turns import SERVES, Reordering, served_arcs_among

ROUNDING = 2e-14  # Of a fractional cost.


class Walk(NamedTuple):
    drives: Ints  # Twice the arc, plus `SERVES` if it serves.
    cost: float  # Infinite if there is no way, and then there are no drives.


class Walks:
    """Finds walks, for one thread."""

    def __init__(self, network: Network) -> None:
        graph = network.graph
        self._graph = graph
        self._whole = network.has_whole_costs
        self._paths = Paths(graph)
        self._reordering = Reordering(graph)
        self._known_legs = network.known_legs
        self._served_arcs = graph.served_arcs.tolist()
        self._service_of = ints(len(graph.arcs.costs), NONE)
        self._service_of[graph.served_arcs[1::2]] = np.arange(1, len(graph.served_arcs), 2)
        self._service_of[graph.served_arcs[::2]] = np.arange(0, len(graph.served_arcs), 2)

    def services(self, drives: Ints) -> Ints:
        return self._service_of.take(served_arcs_among(drives))

    def reordered(self, drives: Ints) -> Ints:
        """Return the services of these drives, in an order with few U-turns."""
        return self.services(self._reordering.with_fewer_u_turns(drives))

    def shortest(self, trip: Sequence[int]) -> Walk:
        """Return the cheapest walk that makes the services in this order, from the depot that suits it."""
        depot = int(self._graph.depot_legs(trip[:1], trip[-1:]).argmin())
        home = len(self._served_arcs) + 2 * depot
        drives = []
        for service, following in itertools.pairwise([home, *trip, home]):
            if (passed := self._passed(service, following)) is None:
                return Walk(ints(0), math.inf)
            drives += [2 * arc for arc in passed]
            if following != home:
                drives.append(2 * self._served_arcs[following] + SERVES)
        return self._priced(np.array(drives, np.int32))

    def untangled(self, trip: Sequence[int], *, serves_early: bool) -> tuple[Walk, Walk | None]:
        """Return a walk of the trip's cost with few U-turns, and a cheaper one if reordering reveals that.

        With `serves_early` it serves each street when it first comes to it, which is easiest to follow.
        """
        walk = self.shortest(trip)
        count = self._reordering.count_u_turns
        while True:
            drives = min(walk.drives, self._reordering.with_fewer_u_turns(walk.drives), key=count)
            if serves_early:
                drives = _serving_early(drives)
            if np.array_equal(drives, walk.drives):
                return walk, None
            shortest = self.shortest(self.services(drives).tolist())
            if shortest.cost < walk.cost * (1 if self._whole else 1 - ROUNDING):
                return walk, shortest
            walk = shortest if count(shortest.drives) < count(drives) else self._priced(drives)

    def tidied(self, trip: Ints) -> Ints:
        """Return the services of the trip's untangled walk, which costs the same."""
        return self.services(self.untangled(trip.tolist(), serves_early=True)[0].drives)

    def shortened(self, trip: Ints) -> Ints:
        """Return the trip once reordering its walk reveals nothing cheaper."""
        while True:
            walk, cheaper = self.untangled(trip.tolist(), serves_early=True)
            if cheaper is None:
                # The tidied trip is the one shown, and its shortest walk may be another of the same cost.
                _, cheaper = self.untangled(self.services(walk.drives).tolist(), serves_early=False)
            if cheaper is None:
                return trip
            trip = self.services(cheaper.drives)

    def _priced(self, drives: Ints) -> Walk:
        arcs = drives // 2
        costs = self._graph.arcs.costs[arcs].tolist()
        if self._graph.turns is not None:
            costs += itertools.starmap(self._graph.turn_cost, itertools.pairwise(arcs.tolist()))
        return Walk(drives, total(costs, whole=self._whole))

    def _passed(self, service: int, following: int) -> list[int] | None:
        """Return the arcs between two services, or None if there is no way."""
        if (service, following) not in self._known_legs:
            self._known_legs[service, following] = self._paths.arcs(self._leg(service, following))
        return self._known_legs[service, following]

    def _leg(self, service: int, following: int) -> Leg:
        graph = self._graph
        behind = ahead = NONE
        target = graph.starts[following]
        if service < len(self._served_arcs):
            behind = graph.entries[self._served_arcs[service]]
        if following < len(self._served_arcs):
            target = graph.entries[self._served_arcs[following]]
            ahead = graph.exits[self._served_arcs[following]]
        return Leg(int(graph.ends[service]), int(target), int(behind), int(ahead))


def _serving_early(drives: Ints) -> Ints:
    """Return the same drives, of which the first along each street that is served now serves it."""
    streets, firsts = np.unique(drives // 4, return_index=True)
    early = drives & ~SERVES
    early[firsts[np.isin(streets, served_arcs_among(drives) // 2)]] |= SERVES
    return early
