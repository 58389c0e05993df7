"""The first answer."""

from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Bytes, Floats, Ints, inline, ints, kernel, kernel_state
from ..tasks import Tasks, best_homes, link
from .decoder import directed


@kernel_state
class Scan(NamedTuple):
    tasks: Tasks
    served: Bytes
    left: Ints  # The tasks that are not served, and some that are...
    left_count: Ints  # ...are so many.
    trip: Ints


def nearest_first(tasks: Tasks, lone_costs: Floats) -> list[Ints]:
    """Return the trips of a vehicle that takes the nearest task, or goes home if that does not fit.

    A trip begins with the service that is cheapest on its own.
    """
    size = tasks.size
    scan = Scan(tasks, np.zeros(size, np.uint8), np.arange(size, dtype=np.int32), ints(1, size), ints(size))
    trips = []
    for first in np.argsort(lone_costs, kind="stable").tolist():
        if not scan.served[first // 2]:
            home = int(best_homes(tasks, [[first]])[0])
            trips.append(directed(tasks, scan.trip[: _extend_trip(scan, home, first)] // 2))
    return trips


@kernel
def _extend_trip(scan: Scan, home: int, service: int) -> int:
    """Fill the trip, beginning with this service. Return its length."""
    tasks = scan.tasks
    load = 0.0
    cost = link(tasks, home, service)
    length = 0
    while True:
        scan.trip[length] = service
        scan.served[service >> 1] = True
        length += 1
        load += tasks.demands[service >> 1]
        cost += tasks.costs[service >> 1]
        following = _nearest(scan, service, home)
        if following == NONE or load + tasks.demands[following >> 1] > tasks.capacity:
            return length
        cost += link(tasks, service, following)
        if cost + tasks.costs[following >> 1] + link(tasks, following, home) > tasks.max_cost:
            return length
        service = following


@inline
def _nearest(scan: Scan, service: int, home: int) -> int:
    """Return the nearest service that is still to be made: of a neighbour, or else of any task."""
    nearest = _nearest_among(scan, service, home, scan.tasks.neighbours[service >> 1])
    if nearest != NONE:
        return nearest
    count = 0
    for task in scan.left[: scan.left_count[0]]:
        scan.left[count] = task
        count += not scan.served[task]
    scan.left_count[0] = count
    return _nearest_among(scan, service, home, scan.left[:count])


@inline
def _nearest_among(scan: Scan, service: int, home: int, candidates: Ints) -> int:
    tasks = scan.tasks
    no_way = tasks.distances.no_way
    nearest = NONE
    lowest = no_way
    for task in candidates:
        if not scan.served[task]:
            for following in range(2 * task, 2 * task + 2):
                apart = link(tasks, service, following)
                if apart < lowest and link(tasks, following, home) < no_way:
                    nearest, lowest = following, apart
    return nearest
