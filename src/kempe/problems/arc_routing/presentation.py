"""Trips in the caller's labels, with the walks that a driver would follow."""

import collections
from collections.abc import Hashable

from kempe.outputs.outlines import Outline
from kempe.search.arithmetic import plain_total, total
from kempe.search.result import Result, Trip
from kempe.search.run import Labelled
from kempe.wording import counted, figure
from .candidates import Trips
from .driving.u_turns import served_arcs_among
from .driving.walks import Walk, Walks
from .network import Network, Street

Named = tuple[Hashable, ...]  # A street: from, to, and its key if others run beside it.
Served = list[list[Named]]


class Names:
    """Names the required streets of a network."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._parallel = collections.Counter(
            arc for task in (*network.tasks, *(network.skipped or ())) for arc in task.directions
        )

    def of_street(self, street: Street, backwards: int) -> Named:
        ends = street.arc(backwards)
        labels = tuple(self._network.labels[end] for end in ends)
        return (*labels, street.key) if self._parallel[ends] > 1 else labels

    def of_service(self, service: int) -> Named:
        return self.of_street(self._network.tasks[service // 2], service % 2)


def label_streets(network: Network, trips: Trips) -> Labelled:
    """Return the streets that each trip serves, without its walk."""
    names = Names(network)
    return Labelled([list(map(names.of_service, trip)) for trip in trips])


def label_trips(network: Network, trips: Trips) -> Labelled:
    """Return the streets and the walk of each trip, whose cost is counted afresh along that walk."""
    named = Names(network).of_street
    walks = Walks(network)
    served: Served = []
    details = []
    for trip in trips:
        if not trip:
            served.append([])
            details.append(Trip(0, 0, []))
            continue
        walk, _ = walks.untangled(trip, serves_early=False)
        arcs = served_arcs_among(walk.drives).tolist()
        served.append([named(network.streets[arc // 2], arc % 2) for arc in arcs])
        load = plain_total([network.streets[arc // 2].demand for arc in arcs])
        details.append(Trip(load, walk.cost, _nodes_along(network, walk)))
    skipped = tuple(named(street, False) for street in network.skipped or ())
    cost = total([trip.cost for trip in details], whole=network.has_whole_costs)
    return Labelled(served, {"trips": tuple(details), "skipped": skipped}, cost)


def _nodes_along(network: Network, walk: Walk) -> list[Hashable]:
    arcs = walk.drives // 2
    nodes = [int(network.arcs.tails[arcs[0]]), *network.arcs.heads[arcs].tolist()]
    return [network.labels[node] for node in nodes]


def by_trip(result: Result[Served]) -> Outline:
    for number, trip in enumerate(result.trips, 1):
        load = f", load {figure(trip.load)}" if trip.load else ""
        if trip.walk:
            yield f"trip {number} (cost {figure(trip.cost)}{load})", trip.walk


def describe(network: Network, result: Result[Served]) -> list[str]:
    if not (driven := [trip for trip in result.trips if trip.walk]):
        return []
    costs, loads = ([getattr(trip, name) for trip in driven] for name in ("cost", "load"))
    fleet = "" if network.vehicles is None else f" of at most {network.vehicles:,}"
    fullest = f", the fullest carries {figure(max(loads))}" if any(loads) else ""
    lines = [f"{counted(len(costs), 'trip')}{fleet}; the longest costs {figure(max(costs))}{fullest}"]
    if len(network.depots) > 1:
        starts = collections.Counter(trip.walk[0] for trip in driven)
        shares = (
            f"{starts[network.labels[depot]]:,} from {network.place(depot)}" for depot in network.depots
        )
        lines.append(f"trips by depot: {'; '.join(shares)}")
    return [*network.notes, *lines]
