"""An instance as the kernels see it."""

import math
from typing import NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Floats, Ints, inline, ints, kernel_state
from kempe.search.arithmetic import least_in_rows
from .network import Network
from .paths import Paths

NEIGHBOURS = 40
MAX_ENDS = 20_000
ROWS_AT_ONCE = 256
DEPOT = 0  # Its place in the matrix. That column is for the end of a trip, which may be elsewhere.


@kernel_state
class Tasks(NamedTuple):
    """Service 2t runs along task t, and 2t + 1 against it. For a one-way task the two are alike."""

    distances: Floats  # From the ends of services to their starts.
    starts: Ints  # Of the services, as places in the matrix.
    ends: Ints
    costs: Floats  # In the cheaper direction. The other has a start of its own, further by the difference.
    demands: Floats
    neighbours: Ints  # For each task, itself and then the nearest others.
    capacity: float
    max_cost: float
    vehicles: int
    is_one_trip: bool  # A second can never pay.
    no_way: float  # The distance where there is none: more than any trips cost.

    @property
    def size(self) -> int:
        return len(self.demands)


@inline
def link(tasks: Tasks, service: int, following: int) -> float:
    """Return the deadheading between two services."""
    return float(tasks.distances[tasks.ends[service], tasks.starts[following]])


def tasks_of(network: Network, paths: Paths) -> Tasks:
    streets = network.tasks
    nodes, pairs = _places(network)
    one_way = np.array([street.one_way for street in streets], bool)[:, None]
    starts = np.where(one_way, pairs[:, :1], pairs).ravel()
    ends = np.where(one_way, pairs[:, 1:], pairs[:, ::-1]).ravel()
    costs = np.array([(street.cost, street.back_cost) for street in streets], float).reshape(-1, 2)
    extras = (costs - costs.min(axis=1, keepdims=True)).ravel()
    costlier = np.flatnonzero(extras)
    targets = np.concatenate(([network.last_node], nodes[1:], nodes[starts[costlier]]), dtype=np.int32)
    require_memory(10 * len(nodes) * len(targets), f"the distances between {len(nodes):,} ends of streets")
    distances = paths.between(nodes, targets)
    distances[DEPOT, DEPOT] = 0  # An empty trip is not driven.
    distances[:, len(nodes) :] += extras[costlier]
    starts[costlier] = np.arange(len(nodes), len(targets))
    no_way = _close_gaps(network, distances, len(streets))
    capacity = math.inf if network.fits_one_trip else network.most_load(0.5)
    is_unlimited = capacity == math.inf and network.max_cost is None
    return Tasks(
        distances=distances,
        starts=starts,
        ends=ends,
        costs=costs.min(axis=1),
        demands=np.array([street.demand for street in streets], float),
        neighbours=_nearest(distances, pairs),
        capacity=capacity,
        max_cost=network.most_cost(0.5),
        vehicles=min(network.vehicles or len(streets), len(streets)),
        is_one_trip=is_unlimited and (network.end is None or network.vehicles == 1),
        no_way=no_way,
    )


def _places(network: Network) -> tuple[Ints, Ints]:
    """Return the node of each place, and each task's two places."""
    places = {network.depot if network.end is None else NONE: DEPOT}
    pairs = [[places.setdefault(node, len(places)) for node in task.arc(False)] for task in network.tasks]
    if len(places) > MAX_ENDS:
        raise InputError(
            f"the required streets have {len(places):,} ends, which is more than the limit of {MAX_ENDS:,}"
        )
    return np.array([network.depot, *list(places)[1:]], np.int32), np.array(pairs, np.int32).reshape(-1, 2)


def _close_gaps(network: Network, distances: Floats, task_count: int) -> float:
    """Replace infinite distances by one that is more than any trips cost, and return that.

    Only if trips end elsewhere can one task be out of another's reach.
    """
    if (longest := distances.max()) < math.inf:
        network.check_distance(longest)
        return math.inf
    gaps = np.isinf(distances)
    longest = distances.max(where=~gaps, initial=0)
    network.check_distance(longest)
    no_way = 4 * (task_count + 1) * float(longest or 1)
    distances[gaps] = no_way
    return no_way


def _nearest(distances: Floats, pairs: Ints) -> Ints:
    nearest = ints((len(pairs), min(len(pairs), NEIGHBOURS)))
    for first in range(0, len(pairs), ROWS_AT_ONCE):
        rows = np.arange(first, min(first + ROWS_AT_ONCE, len(pairs)))
        to_places = np.minimum(distances[pairs[rows, 0]], distances[pairs[rows, 1]])
        to_ends = to_places[:, pairs[:, 0]], to_places[:, pairs[:, 1]]
        apart = np.minimum(*to_ends) + np.maximum(*to_ends) / 8  # Of those that touch it, short ones first.
        apart[rows - first, rows] = -1
        nearest[rows] = least_in_rows(apart, nearest.shape[1])
    return nearest
