"""An instance as the kernels see it."""

import math
import weakref
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, inline, kernel, kernel_state
from .driving.distances import Distances, Places, distance, distances_between
from .driving.neighbours import nearest_tasks
from .network import Network


@kernel_state
class Tasks(NamedTuple):
    """Service 2t runs along task t, and 2t + 1 against it. For a one-way task the two are alike.

    Each depot has two alike services after those of the tasks. One comes before a trip, and one after it.
    """

    distances: Distances
    starts: Ints  # Of the services, as columns of the distances.
    ends: Ints  # As rows.
    costs: Floats  # In the cheaper direction. The other has a start of its own, further by the difference.
    demands: Floats
    neighbours: Ints  # For each task, itself and then the nearest others.
    depots: int
    capacity: float
    max_cost: float
    vehicles: int
    is_one_trip: bool  # A second can never pay.

    @property
    def size(self) -> int:
        return len(self.demands)

    @property
    def no_way(self) -> float:
        return self.distances.no_way


@inline
def link(tasks: Tasks, service: int, following: int) -> float:
    """Return the deadheading between two services."""
    return float(distance(tasks.distances, tasks.ends[service], tasks.starts[following]))


@inline
def depot_service(tasks: Tasks, depot: int) -> int:
    return 2 * (len(tasks.demands) + depot)


def links_between(tasks: Tasks, services: Any, following: Any) -> Floats:
    """Return the `link` of each pair. The two arrays are broadcast."""
    services, following = np.broadcast_arrays(services, following)
    found = np.empty(services.shape)
    _look_up(tasks, services.astype(np.int32).ravel(), following.astype(np.int32).ravel(), found.ravel())
    return found


@kernel
def _look_up(tasks: Tasks, services: Ints, following: Ints, found: Floats) -> None:
    for pair in range(len(found)):
        found[pair] = link(tasks, services[pair], following[pair])


def best_homes(tasks: Tasks, trips: Any) -> Ints:
    """Return the service of the depot from which each trip is cheapest."""
    homes = 2 * (tasks.size + np.arange(tasks.depots, dtype=np.int32))
    outward = links_between(tasks, homes[:, None], [trip[0] for trip in trips])
    inward = links_between(tasks, [trip[-1] for trip in trips], homes[:, None])
    best: Ints = homes[(outward + inward).argmin(axis=0)]
    return best


_known_tasks = weakref.WeakKeyDictionary[Network, Tasks]()  # A network is sent to workers without them.


def tasks_of(network: Network) -> Tasks:
    """Return the network's tasks. All searches on it share them, as the distances take long to find."""
    if network not in _known_tasks:
        _known_tasks[network] = _new_tasks(network)
    return _known_tasks[network]


def _new_tasks(network: Network) -> Tasks:
    graph = network.graph
    count = len(network.tasks)
    rows = Places.among(graph, graph.sources, graph.ends)
    columns = Places.among(graph, graph.sinks, graph.starts)
    distances, longest = distances_between(graph, rows, columns)
    network.check_distance(longest)
    capacity = math.inf if network.fits_one_trip else network.most_load(0.5)
    is_unlimited = capacity == math.inf and network.max_cost is None
    # Otherwise, two trips may be cheaper than the one that joins them.
    can_join_trips = network.end is None and network.turns is None and len(network.depots) == 1
    return Tasks(
        distances=distances,
        starts=columns.of_vertex[graph.starts],
        ends=rows.of_vertex[graph.ends],
        costs=graph.task_costs,
        demands=np.array([street.demand for street in network.tasks], float),
        neighbours=nearest_tasks(graph, len(network.labels)),
        depots=len(network.depots),
        capacity=capacity,
        max_cost=network.most_cost(0.5),
        vehicles=min(network.vehicles or count, count),
        is_one_trip=is_unlimited and (can_join_trips or network.vehicles == 1),
    )
