"""Trips as rings of linked tasks, with a journal that can take back every change since the last commit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, inline, ints, kernel_state, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save
from kempe.kernels.indexed_set import IndexedSet, include, new_set
from ..tasks import Tasks, best_homes, link, links_between

SPARE_TRIPS = 2  # Beside one for each depot.
# The columns of `Trips.links`. A ring's own node, which stands for its depot, is numbered after the tasks.
NEXT, PREVIOUS, SERVICE, RING = range(4)
LOAD, COST = range(2)  # The columns of `Trips.usage`.


class Totals:
    deadheading: float
    overload: float  # An excess of cost counts too.
    overloaded: int  # Trips.


@kernel_state
class Trips(NamedTuple):
    tasks: Tasks
    totals: Totals
    links: Ints
    usage: Floats  # At each ring's own node.
    load_a_cost: float  # What a unit of excess cost counts as.
    changed: IndexedSet
    old_links: Ints
    old_usage: Floats
    codes: Ints  # Each node's next service, as it was last committed.
    best: BestSeen  # Of the codes.


def linked(tasks: Tasks, services: Sequence[Ints]) -> Trips:
    """Return the trips as rings of linked tasks, in their order, and then a few empty ones to spare."""
    services = _within_the_fleet(tasks, services)
    rings = min(len(services) + (0 if tasks.is_one_trip else SPARE_TRIPS + tasks.depots), tasks.vehicles)
    size = tasks.size + rings
    totals = record(Totals)
    spare_homes = 2 * (tasks.size + np.arange(rings - len(services)) % tasks.depots)
    homes = np.append(best_homes(tasks, services), spare_homes)
    links = ints((size, 4))
    usage = np.zeros((size, 2))
    empty_trips = [ints(0) for _ in range(rings - len(services))]
    for ring, trip in enumerate([*services, *empty_trips], tasks.size):
        cycle = np.append(trip, homes[ring - tasks.size])
        nodes = np.append(trip // 2, ring)
        links[nodes] = np.column_stack((np.roll(nodes, -1), np.roll(nodes, 1), cycle, ints(len(nodes), ring)))
        legs = links_between(tasks, cycle, np.roll(cycle, -1)).sum()
        usage[ring] = tasks.demands[nodes[:-1]].sum(), legs + tasks.costs[nodes[:-1]].sum()
        totals.deadheading += legs
    codes = links[links[:, NEXT], SERVICE]
    load_a_cost = float((tasks.demands.mean() or 1) / (tasks.costs.mean() or 1))
    overloads = np.maximum(0, usage - (tasks.capacity, tasks.max_cost)) @ (1, load_a_cost)
    totals.overload = overloads.sum()
    totals.overloaded = int(np.count_nonzero(overloads))
    best = new_best_seen(size)
    best.values[:] = codes
    changed = new_set(size)
    return Trips(tasks, totals, links, usage, load_a_cost, changed, links.copy(), usage.copy(), codes, best)


def _within_the_fleet(tasks: Tasks, trips: Sequence[Ints]) -> Sequence[Ints]:
    """Cut too many trips into fewer, which then are overloaded."""
    return trips if len(trips) <= tasks.vehicles else np.array_split(np.concatenate(trips), tasks.vehicles)


def unlinked(codes: Ints, task_count: int) -> list[Ints]:
    """Return the services of each trip that is not empty."""
    following = codes.tolist()
    trips = []
    for service in following[task_count:]:
        trip = []
        while service < 2 * task_count:
            trip.append(service)
            service = following[service // 2]
        trips.append(np.array(trip, np.int32))
    return [trip for trip in trips if len(trip)]


@inline
def detour(trips: Trips, service: int, previous: int, following: int) -> float:
    """Return the deadheading that a service adds between two nodes."""
    tasks = trips.tasks
    before = trips.links[previous, SERVICE]
    after = trips.links[following, SERVICE]
    return link(tasks, before, service) + link(tasks, service, after) - link(tasks, before, after)


@inline
def take_out(trips: Trips, task: int) -> None:
    links = trips.links
    previous, following = links[task, PREVIOUS], links[task, NEXT]
    saved = detour(trips, links[task, SERVICE], previous, following)
    trips.totals.deadheading -= saved
    use(trips, links[task, RING], -trips.tasks.demands[task], -saved - trips.tasks.costs[task])
    _join(trips, previous, following)
    include(trips.changed, task)
    links[task, RING] = NONE


@inline
def put_in(trips: Trips, service: int, previous: int) -> None:
    links, task = trips.links, service >> 1
    following = links[previous, NEXT]
    added = detour(trips, service, previous, following)
    trips.totals.deadheading += added
    links[task, SERVICE], links[task, RING] = service, links[previous, RING]
    use(trips, links[task, RING], trips.tasks.demands[task], added + trips.tasks.costs[task])
    _join(trips, previous, task)
    _join(trips, task, following)


@inline
def turn(trips: Trips, service: int) -> None:
    """Give a task this direction. The caller accounts for the deadheading."""
    trips.links[service >> 1, SERVICE] = service
    include(trips.changed, service >> 1)
    include(trips.changed, trips.links[service >> 1, PREVIOUS])


@inline
def move_home(trips: Trips, ring: int, home: int) -> None:
    """Let a trip start and end with this service of a depot."""
    links, tasks = trips.links, trips.tasks
    if links[ring, NEXT] != ring:
        first, last = links[links[ring, NEXT], SERVICE], links[links[ring, PREVIOUS], SERVICE]
        added = link(tasks, home, first) + link(tasks, last, home)
        added -= link(tasks, links[ring, SERVICE], first) + link(tasks, last, links[ring, SERVICE])
        trips.totals.deadheading += added
        use(trips, ring, 0.0, added)
    links[ring, SERVICE] = home
    include(trips.changed, ring)


@inline
def _join(trips: Trips, node: int, following: int) -> None:
    trips.links[node, NEXT], trips.links[following, PREVIOUS] = following, node
    include(trips.changed, node)
    include(trips.changed, following)


@inline
def overload_with(trips: Trips, ring: int, demand: float, cost: float) -> float:
    excess = max(0.0, trips.usage[ring, COST] + cost - trips.tasks.max_cost)
    return float(
        max(0.0, trips.usage[ring, LOAD] + demand - trips.tasks.capacity) + trips.load_a_cost * excess
    )


@inline
def use(trips: Trips, ring: int, demand: float, cost: float) -> None:
    before, after = overload_with(trips, ring, 0.0, 0.0), overload_with(trips, ring, demand, cost)
    trips.usage[ring, LOAD] += demand
    trips.usage[ring, COST] += cost
    trips.totals.overload += after - before
    trips.totals.overloaded += (after > 0) - (before > 0)
    include(trips.changed, ring)


@inline
def commit(trips: Trips) -> None:
    for node in trips.changed.members[: trips.changed.size[0]]:
        trips.codes[node] = trips.links[trips.links[node, NEXT], SERVICE]
        note_move(trips.best, node)
    _copy_changes(trips, trips.links, trips.old_links, trips.usage, trips.old_usage)


@inline
def roll_back(trips: Trips, deadheading: float, overload: float, overloaded: int) -> None:
    trips.totals.deadheading = deadheading
    trips.totals.overload = overload
    trips.totals.overloaded = overloaded
    _copy_changes(trips, trips.old_links, trips.links, trips.old_usage, trips.usage)


@inline
def keep_as_best(trips: Trips) -> None:
    save(trips.best, trips.codes, trips.best.cost[0] - 1)  # This cost only counts the saves.


@inline
def _copy_changes(trips: Trips, links: Ints, to_links: Ints, usage: Floats, to_usage: Floats) -> None:
    for node in trips.changed.members[: trips.changed.size[0]]:
        for column in range(4):
            to_links[node, column] = links[node, column]
        to_usage[node, LOAD], to_usage[node, COST] = usage[node, LOAD], usage[node, COST]
        trips.changed.place[node] = 0
    trips.changed.size[0] = 0
