"""Trips in the caller's labels, with the walks that a driver would follow."""

import collections
import itertools
import math
from collections.abc import Hashable

from kempe.kernels import Ints
from kempe.outputs.outlines import Outline
from kempe.problems.verdict import confirm
from kempe.search.arithmetic import plain_total, total
from kempe.search.result import Result, Trip
from kempe.search.run import WithTrips
from kempe.wording import counted
from .check import judge_trips, legs
from .network import Network, Street
from .paths import Paths

Named = tuple[Hashable, ...]  # A street: from, to, and its key if others run beside it.
Served = list[list[Named]]


class Presenter:
    def __init__(self, network: Network, paths: Paths) -> None:
        self._network = network
        self._paths = paths
        self._tasks = network.tasks
        self._arcs = network.cheapest_arcs()
        self._whole = network.has_whole_costs
        self._parallel = collections.Counter(
            arc for task in (*self._tasks, *(network.skipped or ())) for arc in task.directions
        )

    def __call__(self, found: list[Ints], value: float) -> WithTrips[Served]:
        """Each leg is costed afresh, street by street along its walk."""
        trips = [[self._lawful(service) for service in trip.tolist()] for trip in found]
        walks = [self._paths.walk(*leg) for leg in legs(self._network, trips)]
        confirm(judge_trips(self._network, trips, list(map(self._cost, walks))), value)
        served = []
        details = []
        walks_left = iter(walks)
        for trip in trips:
            streets = [self._tasks[service // 2] for service in trip]
            own_walks = list(itertools.islice(walks_left, len(trip) + 1))
            ends = [(before[-1], after[0]) for before, after in itertools.pairwise(own_walks)]
            served.append(list(map(self._named, streets, ends)))
            details.append(self._details(trip, own_walks))
        skipped = (self._named(street, street.arc(False)) for street in self._network.skipped or ())
        return WithTrips(served, tuple(details), tuple(skipped))

    def _lawful(self, service: int) -> int:
        """The search takes both services of a one-way task for the lawful one."""
        return service & -2 if self._tasks[service // 2].one_way else service

    def _cost(self, walk: list[int]) -> float:
        return math.fsum(self._arcs[arc] for arc in itertools.pairwise(walk))

    def _named(self, street: Street, ends: tuple[int, int]) -> Named:
        named = tuple(self._network.labels[end] for end in ends)
        return (*named, street.key) if self._parallel[ends] > 1 else named

    def _details(self, trip: list[int], walks: list[list[int]]) -> Trip:
        load = plain_total([self._tasks[service // 2].demand for service in trip])
        serving = (self._tasks[service // 2].cost_of(service % 2) for service in trip)
        cost = total([*map(self._cost, walks), *serving], whole=self._whole)
        return Trip(load, cost, [self._network.labels[node] for node in itertools.chain(*walks)])


def by_trip(result: Result[Served]) -> Outline:
    for number, trip in enumerate(result.trips, 1):
        load = f", load {trip.load:,.10g}" if trip.load else ""
        yield f"trip {number} (cost {trip.cost:,.10g}{load})", trip.walk


def describe(network: Network, result: Result[Served]) -> list[str]:
    if not result.trips:
        return []
    costs, loads = ([getattr(trip, name) for trip in result.trips] for name in ("cost", "load"))
    fleet = "" if network.vehicles is None else f" of at most {network.vehicles:,}"
    fullest = f", the fullest carries {max(loads):,.10g}" if any(loads) else ""
    return [f"{counted(len(costs), 'trip')}{fleet}; the dearest costs {max(costs):,.10g}{fullest}"]
