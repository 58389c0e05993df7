"""Trips in the caller's labels, with the walks that a driver would follow."""

import collections
import itertools
import math
from collections.abc import Hashable, Sequence

from kempe.outputs.outlines import Outline
from kempe.search.arithmetic import plain_total, total
from kempe.search.result import Result, Trip
from kempe.search.run import Labelled
from kempe.wording import counted, figure
from .candidates import Trips
from .check import legs
from .network import Network, Street
from .paths import Paths

Named = tuple[Hashable, ...]  # A street: from, to, and its key if others run beside it.
Served = list[list[Named]]


def label_trips(network: Network, trips: Trips) -> Labelled:
    return _Labeller(network).label(trips)


class _Labeller:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._paths = Paths(network.matrix())
        self._tasks = network.tasks
        self._arcs = network.cheapest_arcs()
        self._whole = network.has_whole_costs
        self._parallel = collections.Counter(
            arc for task in (*self._tasks, *(network.skipped or ())) for arc in task.directions
        )

    def label(self, trips: Trips) -> Labelled:
        """Return the streets and the walk of each trip, whose cost is counted afresh along that walk."""
        walks = [self._paths.walk(*leg) for leg in legs(self._network, trips)]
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
        cost = total([trip.cost for trip in details], whole=self._whole)
        return Labelled(served, {"trips": tuple(details), "skipped": tuple(skipped)}, cost)

    def _cost(self, walk: list[int]) -> float:
        return math.fsum(self._arcs[arc] for arc in itertools.pairwise(walk))

    def _named(self, street: Street, ends: tuple[int, int]) -> Named:
        named = tuple(self._network.labels[end] for end in ends)
        return (*named, street.key) if self._parallel[ends] > 1 else named

    def _details(self, trip: Sequence[int], walks: list[list[int]]) -> Trip:
        load = plain_total([self._tasks[service // 2].demand for service in trip])
        serving = (self._tasks[service // 2].cost_of(service % 2) for service in trip)
        cost = total([*map(self._cost, walks), *serving], whole=self._whole)
        return Trip(load, cost, [self._network.labels[node] for node in itertools.chain(*walks)])


def by_trip(result: Result[Served]) -> Outline:
    for number, trip in enumerate(result.trips, 1):
        load = f", load {figure(trip.load)}" if trip.load else ""
        yield f"trip {number} (cost {figure(trip.cost)}{load})", trip.walk


def describe(network: Network, result: Result[Served]) -> list[str]:
    if not result.trips:
        return []
    costs, loads = ([getattr(trip, name) for trip in result.trips] for name in ("cost", "load"))
    fleet = "" if network.vehicles is None else f" of at most {network.vehicles:,}"
    fullest = f", the fullest carries {figure(max(loads))}" if any(loads) else ""
    return [f"{counted(len(costs), 'trip')}{fleet}; the longest costs {figure(max(costs))}{fullest}"]
