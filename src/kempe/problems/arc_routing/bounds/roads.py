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
from ..driving.graph import Edges, distances_from, street_edges
from ..network import Arc, Network

RADIUS_BITS = 51
REACH = 4  # Radii. No distance between tasks is longer, so a longer street may count as this long.


class Roads:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.tasks = network.tasks
        self.ends = np.array([task.arc(False) for task in self.tasks], np.int32).reshape(-1, 2)
        edges = street_edges(network.arcs)
        radius = self._radius(edges)
        self.shift = shift_to_fill(RADIUS_BITS - (network.turns is not None), radius)
        # With one home, any two tasks are linked by way of it. Otherwise the way may be of any length.
        has_one_home = network.end is None and len(network.depots) == 1
        self.is_exact = self.shift >= 0 and (has_one_home or edges.lengths.max(initial=0) <= REACH * radius)
        units = np.floor(np.ldexp(np.minimum(edges.lengths, REACH * radius), self.shift)).tolist()
        pairs = list(zip(edges.tails.tolist(), edges.heads.tolist(), strict=True))
        self.arcs: dict[Arc, int] = {
            arc: int(cost) for arc, cost in zip(pairs, units, strict=True) if arc[0] != arc[1]
        }
        self.cheapest: dict[Arc, int] = dict(zip(pairs, edges.arcs.tolist(), strict=True))  # Its number.
        u_turn = min(network.turns.u, radius) if network.turns else 0
        self._forced_turns = math.floor(math.ldexp(u_turn, self.shift)) * self._dead_ends()

    def _radius(self, edges: Edges) -> float:
        """Return how far a task's end may be from the nearest depot, there or back, whatever the turns."""
        size = len(self.network.labels)
        firsts, lasts = zip(*self.network.homes, strict=True)
        out = distances_from(edges.rows(size), firsts).min(axis=0)
        home = distances_from(edges.reversed().rows(size), lasts).min(axis=0)
        return float(np.maximum(out, home)[self.ends].max(initial=0))

    def _dead_ends(self) -> int:
        """Return how many tasks lead to a node that has no other street, and where no trip starts or ends."""
        street_counts = np.bincount(self.network.arcs.tails, minlength=len(self.network.labels))
        street_counts[np.ravel(self.network.homes)] = 0
        return int(np.count_nonzero(street_counts[self.ends] == 1))

    def as_cost(self, units: int) -> Fraction:
        """Return the cost of so much driving, with that of the U-turns at dead ends, which no trips avoid."""
        return (units + self._forced_turns) / Fraction(2) ** self.shift

    def rounding(self, streets: int) -> float:
        """Return the most that so many streets have lost."""
        return math.ldexp(streets + bool(self._forced_turns) * len(self.tasks), -self.shift)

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
        """The costs of `two_way`, with free ways that make every trip a round from the first depot."""
        return self.two_way | {(min(way), max(way)): 0 for way in self.free_ways}

    @property
    def free_ways(self) -> list[Arc]:
        """The ways from the first depot to the others, and back to it from wherever trips end."""
        depot = self.network.depot
        ways = [way for first, last in self.network.homes for way in ((depot, first), (last, depot))]
        return [way for way in ways if way[0] != way[1]]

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
