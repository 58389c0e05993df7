"""What must leave the earlier trips, and a first repair of them."""

import math
from collections.abc import Sequence

import numpy as np

from kempe.kernels import NONE, Floats, Ints
from kempe.search.work import Rng
from ..methods.decoder import directed
from ..network import Network
from ..tasks import Tasks, best_homes, links_between
from .numbering import trip_of_each_task

ALLOWANCE = 2  # Of the tolerance that the check has for fractions, so that no rounding raises the bound.


def fewest_changes(network: Network, earlier: Sequence[Ints]) -> int:
    """Return a bound on the changes. Trips must shed what does not fit, and those beyond the fleet all."""
    demands = np.array([task.demand for task in network.tasks], float)
    costs = network.graph.task_costs
    staying = [
        min(
            len(_lightest(demands[trip // 2], network.most_load(ALLOWANCE))),
            len(_lightest(costs[trip // 2], network.most_cost(ALLOWANCE))),
        )
        for trip in earlier
    ]
    return sum(map(len, earlier)) - sum(sorted(staying, reverse=True)[: network.vehicles])


def _lightest(amounts: Floats, limit: float) -> Ints:
    """Return the places of the most amounts that fit within a limit, in their order."""
    order = np.argsort(amounts, kind="stable")
    return np.sort(order[np.cumsum(amounts[order]) <= limit]).astype(np.int32)


def repaired(tasks: Tasks, earlier: Sequence[Ints], greedy: Sequence[Ints], rng: Rng) -> list[Ints]:
    """Return trips for all tasks within the fleet. They may be overloaded if no vehicle is spare.

    What is new or does not fit is served as in the greedy answer, whose trips only get shorter by that.
    """
    # Of trips that are about as long, any may be the one to give up.
    kept = sorted(earlier, key=lambda trip: -len(trip) - 2 * rng.random())[: tasks.vehicles]
    trimmed = [own for trip in kept if len(own := _trimmed(tasks, trip))]
    are_left = trip_of_each_task(trimmed, tasks.size) == NONE
    added = [directed(tasks, own // 2) for trip in greedy if len(own := trip[are_left[trip // 2]])]
    if len(trimmed) + len(added) <= tasks.vehicles:
        return trimmed + added
    are_left = trip_of_each_task(kept, tasks.size) == NONE
    added = [own for trip in greedy if len(own := trip[are_left[trip // 2]])]
    return _with_the_rest(tasks, [*kept, *added][: tasks.vehicles])


def _trimmed(tasks: Tasks, trip: Ints) -> Ints:
    """Return the trip without the largest demands and the longest detours, as far as it needs that to fit."""
    trip = trip[_lightest(tasks.demands[trip // 2], tasks.capacity)]
    while tasks.max_cost < math.inf and len(trip) and cost_of(tasks, trip) > tasks.max_cost:
        cycle = _from_home_and_back(tasks, trip)
        legs = links_between(tasks, cycle[:-1], cycle[1:])
        savings = legs[:-1] + legs[1:] + tasks.costs[trip // 2] - links_between(tasks, cycle[:-2], cycle[2:])
        trip = np.delete(trip, savings.argmax())
    return trip


def cost_of(tasks: Tasks, trip: Ints) -> float:
    cycle = _from_home_and_back(tasks, trip)
    return math.fsum([*links_between(tasks, cycle[:-1], cycle[1:]), *tasks.costs[trip // 2]])


def _from_home_and_back(tasks: Tasks, trip: Ints) -> Ints:
    home = best_homes(tasks, [trip])
    return np.concatenate((home, trip, home))


def _with_the_rest(tasks: Tasks, trips: list[Ints]) -> list[Ints]:
    """Put each task that is in none of the trips after its nearest neighbour that is."""
    numbers = trip_of_each_task(trips, tasks.size)
    for task in np.flatnonzero(numbers == NONE):
        neighbours = tasks.neighbours[task]
        near = next(iter(neighbours[numbers[neighbours] != NONE]), trips[-1][-1] // 2)
        number = numbers[task] = numbers[near]
        place = 1 + np.flatnonzero(trips[number] // 2 == near)[0]
        trips[number] = np.insert(trips[number], place, 2 * task)
    return trips
