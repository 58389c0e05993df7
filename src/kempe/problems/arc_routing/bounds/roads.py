"""The network as the bounds see it.

Costs are rounded down to whole units, of a size at which floats hold all distances between tasks exactly.
Rounding keeps the order of numbers, so no distance that the search adds up in floats is any shorter.
"""

import functools
import math
from fractions import Fraction
from typing import Any

import numpy as np

from kempe.kernels import Floats
from kempe.search.arithmetic import ROUNDING, shift_to_fill
from ..network import Arc, Network

RADIUS_BITS = 51
REACH = 4  # Radii. No distance between tasks is longer, so a longer street may count as this long.


class Roads:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.tasks = network.tasks
        self.ends = np.array([task.arc(False) for task in self.tasks], np.int32).reshape(-1, 2)
        matrix = network.matrix()
        out, home = network.depot_distances(matrix)
        radius = float(np.maximum(out, home)[self.ends].max(initial=0))
        self.shift = shift_to_fill(RADIUS_BITS, radius)
        arcs = matrix.tocoo()
        # Where trips end elsewhere, the way from one task to the next may be of any length.
        self.is_exact = self.shift >= 0 and (
            network.end is None or arcs.data.max(initial=0) <= REACH * radius
        )
        units = np.floor(np.ldexp(np.minimum(arcs.data, REACH * radius), self.shift))
        pairs = zip(arcs.row.tolist(), arcs.col.tolist(), strict=True)
        self.arcs: dict[Arc, int] = {
            arc: int(cost) for arc, cost in zip(pairs, units.tolist(), strict=True) if arc[0] != arc[1]
        }

    def as_cost(self, units: int) -> Fraction:
        return units / Fraction(2) ** self.shift

    def rounding(self, streets: int) -> float:
        """Return the most that so many streets have lost."""
        return math.ldexp(streets, -self.shift)

    @functools.cached_property
    def two_way(self) -> dict[Arc, int]:
        """Each pair of neighbours, the lower first, at its cheaper direction's cost."""
        costs: dict[Arc, int] = {}
        for (tail, head), cost in self.arcs.items():
            pair = (tail, head) if tail < head else (head, tail)
            costs[pair] = min(cost, costs.get(pair, cost))
        return costs

    @functools.cached_property
    def round_trips(self) -> dict[Arc, int]:
        """The costs of `two_way`, with a free way from the end to the depot."""
        first, last = sorted((self.network.depot, self.network.last_node))
        return self.two_way | ({(first, last): 0} if first != last else {})

    @functools.cached_property
    def from_depot(self) -> Floats:
        """The distances along `round_trips`."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        ends = np.array(list(self.round_trips), np.int32).reshape(-1, 2).T
        costs = np.array(list(self.round_trips.values()), float)
        matrix = csr_array((costs, ends), shape=(len(self.network.labels),) * 2)
        distances: Floats = dijkstra(matrix, directed=False, indices=[self.network.depot])[0]
        return distances

    @functools.cached_property
    def demands(self) -> Floats:
        return np.array([task.demand for task in self.tasks], float)

    @functools.cached_property
    def capacity(self) -> float:
        """The capacity of a vehicle, with an allowance for the rounding of sums of loads."""
        return self.network.most_load() * float(1 + 2 * (len(self.tasks) + 2) * ROUNDING) or math.inf


def idle_crossings(roads: Roads, demand: Any, serving: Any) -> Any:
    """Return how often a cut must be crossed without serving, if tasks with this demand touch its far side.

    Each trip that serves there crosses it twice, and `serving` of those crossings are along tasks.
    """
    return np.maximum(2 * np.maximum(1, np.ceil(demand / roads.capacity)) - serving, serving % 2)
