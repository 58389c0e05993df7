"""The cheapest trips for a few tasks, by dynamic programming over their subsets, which are bit masks."""

import math
import operator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, Longs, inline, kernel, kernel_state, longs
from kempe.kernels.bits import popcount, trailing_zeros
from kempe.machine import memory_limit
from kempe.search.arithmetic import EXACT_IN_FLOATS, ROUNDING
from kempe.search.work import NANOSECOND, SLICE, Sliced, Work
from ..goal import CheapestTrips
from ..network import Network
from ..tasks import Tasks, depot_service, link, links_between

MAX_TASKS = 19  # With one depot. The table then takes 180 MB.


@kernel_state
class Table(NamedTuple):
    """The tables of the dynamic programme.

    Costs here are deadheading alone.
    """

    tasks: Tasks
    loads: Floats  # [subset]
    most_load: float
    most_deadheading: Floats  # [subset]: of one trip.
    paths: Floats  # [depot, subset, last service]. Only set for a subset that fits a trip.
    trips: Floats  # [subset]: as one trip.
    rests: Floats  # [subset]: as the trips after the first. Without a limit on them, these are the plans.
    plans: Floats  # [subset]
    first_trips: Longs  # [subset]: of that plan.


def fits_the_table(tasks: Tasks) -> bool:
    return tasks.size + math.log2(tasks.depots) <= MAX_TASKS


def fits_the_memory(tasks: Tasks) -> bool:
    return 30 * (1 << tasks.size) * tasks.size * tasks.depots <= memory_limit() // 4


def cheapest_plan(goal: CheapestTrips) -> Work:
    """Find the cheapest trips exactly, and record them and their bound.

    If the best plan has too many trips, allow one, then two, and so on.
    """
    tasks = goal.tasks
    count = 1 << tasks.size
    if not fits_the_memory(tasks):
        return
    table = new_table(goal.network, tasks)
    yield from filled(table)
    trips = _trips([table] * tasks.size)
    if len(trips) > tasks.vehicles:
        layers = [table._replace(plans=np.append(0, np.full(count - 1, math.inf)))]
        for _ in range(tasks.vehicles):
            table = table._replace(rests=layers[0].plans, plans=np.zeros(count), first_trips=longs(count))
            layers.insert(0, table)
            yield from filled(table)
        trips = _trips(layers)
    if table.plans[-1] >= tasks.no_way:
        return goal.needs(math.inf)
    if all(math.fsum(tasks.demands[trip // 2].tolist()) <= goal.network.most_load() for trip in trips):
        goal.offer(trips)
    least = Fraction(table.plans[-1])
    error = _error(tasks)
    is_exact = goal.whole and least < EXACT_IN_FLOATS
    return goal.needs_deadheading(least if is_exact else least * (1 - error), float(2 * least * error))


def _error(tasks: Tasks) -> Fraction:
    """Return the share by which any sum here may be rounded."""
    return (2 * tasks.size + 2) * ROUNDING


def new_table(network: Network, tasks: Tasks) -> Table:
    """Return empty tables, whose limits allow for the rounding of sums of fractions."""
    error = float(_error(tasks))
    count = 1 << tasks.size
    most_load = network.most_load() * (1 + error * np.any(tasks.demands % 1))
    most_cost = network.most_cost()
    if not network.has_whole_costs:
        most_cost *= 1 + 2 * error
    plans = np.zeros(count)
    return Table(
        tasks=tasks,
        loads=_sums(tasks.demands),
        most_load=most_load,
        most_deadheading=most_cost - _sums(tasks.costs),
        paths=np.empty((tasks.depots, count, 2 * tasks.size)),
        trips=np.zeros(count),
        rests=plans,
        plans=plans,
        first_trips=longs(count),
    )


def _sums(amounts: Floats) -> Floats:
    """Return the sum of each subset of the amounts."""
    sums = np.zeros(1)
    for amount in amounts:
        sums = np.append(sums, sums + amount)
    return sums


def filled(table: Table) -> Sliced[None]:
    subset = 1
    while subset < len(table.plans):
        subset, work = _fill(table, subset)
        if subset < len(table.plans):
            yield work * NANOSECOND


def _trips(layers: list[Table]) -> list[Ints]:
    """Return the trips of the cheapest plan, by tracing it back through the tables.

    Each trip is the first of what is left, in the next of the tables.
    """
    trips: list[Ints] = []
    left = len(layers[0].plans) - 1
    while left and (table := layers[len(trips)]).plans[left] < math.inf:
        subset = int(table.first_trips[left])
        left ^= subset
        trips.append(trip_for(table, subset))
    return trips


def trip_for(table: Table, subset: int) -> Ints:
    """Return the services of the cheapest trip for these tasks."""
    traced = (_traced(table, depot, subset) for depot in range(table.tasks.depots))
    return min(traced, key=operator.itemgetter(0))[1]


def _traced(table: Table, depot: int, subset: int) -> tuple[float, Ints]:
    """Return the deadheading and the services of the cheapest trip for these tasks from this depot."""
    tasks = table.tasks
    trip = [2 * (tasks.size + depot)]
    costs = []
    while subset:
        services = np.flatnonzero(subset >> np.arange(2 * tasks.size) // 2 & 1)
        options = table.paths[depot, subset, services] + links_between(tasks, services, trip[-1])
        costs.append(options.min())
        trip.append(int(services[options.argmin()]))
        subset ^= 1 << trip[-1] // 2
    return costs[0], np.array(trip[:0:-1], np.int32)


@kernel
def _fill(table: Table, subset: int) -> tuple[int, int]:
    """Go on for a slice. Return the next subset, and the work done."""
    work = 0
    while subset < len(table.plans) and work < SLICE / NANOSECOND:
        fits = table.loads[subset] <= table.most_load
        alone = math.inf
        if fits:
            for depot in range(table.tasks.depots):
                alone = min(alone, _cheapest_trip(table, depot, subset))
        table.trips[subset] = alone if alone <= table.most_deadheading[subset] else math.inf
        lowest, part, table.plans[subset] = subset & -subset, subset, math.inf
        while part & lowest:
            cost = table.trips[part] + table.rests[subset ^ part]
            if cost < table.plans[subset]:
                table.plans[subset], table.first_trips[subset] = cost, part
            part = 0 if part == lowest else (part - lowest - 1) & subset | lowest
        work += (1 << popcount(subset)) + 8 * fits * table.tasks.depots * popcount(subset) ** 2
        subset += 1
    return subset, work


@inline
def _cheapest_trip(table: Table, depot: int, subset: int) -> float:
    tasks, cheapest = table.tasks, math.inf
    home = depot_service(tasks, depot)
    for last in range(2 * len(tasks.demands)):
        if subset >> (last >> 1) & 1:
            before = others = subset ^ 1 << (last >> 1)
            cost = math.inf if before else link(tasks, home, last)
            while others:
                along, others = 2 * trailing_zeros(others), others & others - 1
                for service in (along, along + 1):
                    cost = min(cost, table.paths[depot, before, service] + link(tasks, service, last))
            table.paths[depot, subset, last] = cost
            cheapest = min(cheapest, cost + link(tasks, last, home))
    return cheapest
