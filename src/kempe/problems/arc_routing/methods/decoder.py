"""Cuts an order of the tasks into the cheapest trips and directs each task, by dynamic programming."""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, inline, ints, kernel, kernel_state
from ..tasks import Tasks, depot_service, link


@kernel_state
class Splits(NamedTuple):
    """The tables for cutting one order of the tasks into trips.

    Costs here are deadheading alone.
    """

    tasks: Tasks
    order: Ints
    before: Floats  # The least cost of the first i tasks, in trips of their own...
    after: Floats  # ...and of all the others.
    trip_start: Ints  # Where the last trip of the first i tasks starts.
    trip_costs: Floats  # Scratch: of one trip from a given start up to each end.


def new_splits(tasks: Tasks, order: Ints) -> Splits:
    size = len(order) + 1
    return Splits(tasks, order.astype(np.int32), np.zeros(size), np.zeros(size), ints(size), np.zeros(size))


def decode(tasks: Tasks, order: Ints) -> list[Ints]:
    """Return the services of each trip."""
    splits = new_splits(tasks, order)
    trips = []
    end = len(order)
    split(splits)
    while end:
        trips.append(directed(tasks, splits.order[splits.trip_start[end] : end]))
        end = splits.trip_start[end]
    return trips[::-1]


def directed(tasks: Tasks, trip: Ints) -> Ints:
    """Return the services that drive these tasks most cheaply in this order, from any depot."""
    services = 2 * trip
    _direct_trip(tasks, services, ints((len(trip), 2)))
    return services


@kernel
def _direct_trip(tasks: Tasks, services: Ints, turns: Ints) -> None:
    best_home = NONE
    lowest = math.inf
    for depot in range(tasks.depots + (tasks.depots > 1)):  # Of several, the best is done again last.
        home = depot_service(tasks, depot) if depot < tasks.depots else best_home
        cost = direct(tasks, services, len(services), home, home, turns)
        if cost < lowest:
            best_home, lowest = home, cost


@inline
def direct(tasks: Tasks, services: Ints, count: int, before: int, after: int, turns: Ints) -> float:
    """Turn the first services for the least deadheading between two others, and return that."""
    last = services[0] & -2
    along = link(tasks, before, last)
    against = link(tasks, before, last + 1)
    for index in range(1, count):
        service = services[index] & -2
        for turn in range(2):
            after_along = along + link(tasks, last, service + turn)
            turns[index, turn] = against + link(tasks, last + 1, service + turn) < after_along
        along, against = _extended(tasks, along, against, last, service)
        last = service
    along += link(tasks, last, after)
    against += link(tasks, last + 1, after)
    turn = int(against < along)
    for index in range(count - 1, -1, -1):
        services[index] = (services[index] & -2) + turn
        turn = turns[index, turn]
    return float(min(along, against))


@inline
def _extended(tasks: Tasks, along: float, against: float, last: int, service: int) -> tuple[float, float]:
    """From the costs up to one task in each direction, return those up to the next."""
    return (
        min(along + link(tasks, last, service), against + link(tasks, last + 1, service)),
        min(along + link(tasks, last, service + 1), against + link(tasks, last + 1, service + 1)),
    )


@inline
def cost_trips(splits: Splits, first: int) -> int:
    """Fill `trip_costs` for the trips that start at this index, and return the end of the longest."""
    longest = first
    if first == 0 or not splits.tasks.is_one_trip:
        for depot in range(splits.tasks.depots):
            longest = max(
                longest, _cost_trips_from(splits, first, depot_service(splits.tasks, depot), longest)
            )
    return longest


@inline
def _cost_trips_from(splits: Splits, first: int, home: int, filled: int) -> int:
    """Do so for one depot, where other depots have filled the costs up to an end."""
    tasks, order = splits.tasks, splits.order
    last = 2 * order[first]
    load, serving = tasks.demands[order[first]], tasks.costs[order[first]]
    end = first + 1
    along = link(tasks, home, last)
    against = link(tasks, home, last + 1)
    while True:
        cost = min(along + link(tasks, last, home), against + link(tasks, last + 1, home))
        if cost + serving > tasks.max_cost and end > first + 1:
            return end - 1  # More tasks never make a trip cheaper.
        splits.trip_costs[end] = cost if end > filled else min(cost, splits.trip_costs[end])
        if end == len(order) or load + tasks.demands[order[end]] > tasks.capacity:
            return end
        along, against = _extended(tasks, along, against, last, 2 * order[end])
        last = 2 * order[end]
        load += tasks.demands[order[end]]
        serving += tasks.costs[order[end]]
        end += 1


@kernel
def split(splits: Splits) -> None:
    split_before(splits, 0)
    split_after(splits, len(splits.order))


@inline
def split_before(splits: Splits, changed: int) -> None:
    """Bring `before` up to date, if the order is as it was below this index."""
    for end in range(changed + 1, len(splits.before)):
        splits.before[end] = math.inf
    for first in range(earliest_start(splits, changed), len(splits.order)):
        for end in range(first + 1, cost_trips(splits, first) + 1):
            if splits.before[first] + splits.trip_costs[end] < splits.before[end]:
                splits.before[end] = splits.before[first] + splits.trip_costs[end]
                splits.trip_start[end] = first


@inline
def split_after(splits: Splits, unchanged: int) -> None:
    """Bring `after` up to date, if the order is as it was from this index on."""
    for first in range(unchanged - 1, -1, -1):
        splits.after[first] = math.inf
        for end in range(first + 1, cost_trips(splits, first) + 1):
            splits.after[first] = min(splits.after[first], splits.trip_costs[end] + splits.after[end])


@inline
def earliest_start(splits: Splits, index: int) -> int:
    """Return an index that no trip through this one starts before."""
    load = 0.0
    while index and load + splits.tasks.demands[splits.order[index - 1]] <= splits.tasks.capacity:
        index -= 1
        load += splits.tasks.demands[splits.order[index]]
    return index
