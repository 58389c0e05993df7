"""What it costs to drive between services, straight from the streets' fields."""

import collections
import heapq
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..candidates import Trips
from ..network import Arc, Network
from ..turns import STRAIGHT_ON, TURNING_BACK

NEAR = 60  # Vertices. A leg that ends beyond so many is left to SciPy.
SOURCES_AT_ONCE = 64


class Driving:
    """The network as a graph. Its vertices are the nodes, and with turn rules both ends of each arc."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.ends: dict[int, Arc] = {}  # Of each open arc.
        self.costs: dict[int, float] = {}
        for number, street in enumerate(network.streets):
            self.ends[2 * number] = street.tail, street.head
            self.costs[2 * number] = street.cost
            if not street.one_way and street.tail != street.head:
                self.ends[2 * number + 1] = street.head, street.tail
                self.costs[2 * number + 1] = street.back_cost
        self._task_streets = [number for number, street in enumerate(network.streets) if street.required]
        self._node_count = len(network.labels)
        self._banned = set(network.turns.banned) if network.turns else set()
        headings = network.turns.headings if network.turns else None
        self._headings = None if headings is None else headings.ravel().tolist()

    def arc_of(self, service: int) -> int:
        """Return the arc of a service. One against a one-way street, which is a fault, counts as along it."""
        along = 2 * self._task_streets[service // 2]
        return along + service % 2 if along + 1 in self.ends else along

    def turn_cost(self, arriving: int, leaving: int) -> float:
        rules = self.network.turns
        if rules is None:
            return 0.0
        origin, via = self.ends[arriving]
        destination = self.ends[leaving][1]
        if (origin, via, destination) in self._banned:
            return math.inf
        angle = math.nan
        if self._headings is not None:
            angle = (self._headings[leaving] - self._headings[arriving ^ 1]) % 360 - 180
        if origin == destination != via and not abs(angle) < TURNING_BACK:
            return rules.u
        if abs(angle) > STRAIGHT_ON:
            return rules.left if angle > 0 else rules.right
        return 0.0

    def costs_of(self, trips: Trips) -> list[list[float]]:
        """Return the costs of each trip's legs and services, from the depot that suits it best."""
        arc_ends = 0 if self.network.turns is None else 4 * len(self.network.streets)
        graph = _Graph(self._steps(), self._node_count + arc_ends)
        driven = [[self.arc_of(service) for service in trip] for trip in trips]
        pairs = [pair for arcs in driven for pair in itertools.pairwise(arcs)]
        between = iter(graph.lengths([(self._exit(arc), self._entry(following)) for arc, following in pairs]))
        outward = [graph.spread(self._first_vertices(depot)) for depot in self.network.depots]
        inward = [graph.spread(self._last_vertices(last), backwards=True) for _, last in self.network.homes]
        costs: list[list[float]] = []
        for arcs in driven:
            if not arcs:
                costs.append([])
                continue
            at_homes = [
                (float(out[self._entry(arcs[0])]), float(home[self._exit(arcs[-1])]))
                for out, home in zip(outward, inward, strict=True)
            ]
            legs = itertools.islice(between, len(arcs) - 1)
            costs.append([*min(at_homes, key=sum), *legs, *(self.costs[arc] for arc in arcs)])
        return costs

    def _entry(self, arc: int) -> int:
        return self.ends[arc][0] if self.network.turns is None else self._node_count + 2 * arc

    def _exit(self, arc: int) -> int:
        return self.ends[arc][1] if self.network.turns is None else self._node_count + 2 * arc + 1

    def _first_vertices(self, node: int) -> list[int]:
        return [node, *(self._entry(arc) for arc, (tail, _) in self.ends.items() if tail == node)]

    def _last_vertices(self, node: int) -> list[int]:
        return [node, *(self._exit(arc) for arc, (_, head) in self.ends.items() if head == node)]

    def _steps(self) -> Iterator[tuple[int, int, float]]:
        leaving = collections.defaultdict(list)
        for arc, (tail, _) in self.ends.items():
            leaving[tail].append(arc)
            yield self._entry(arc), self._exit(arc), self.costs[arc]
        if self.network.turns is not None:
            for arc, (_, head) in self.ends.items():
                for following in leaving[head]:
                    yield self._exit(arc), self._entry(following), self.turn_cost(arc, following)


class _Graph:
    def __init__(self, steps: Iterator[tuple[int, int, float]], size: int) -> None:
        from scipy.sparse import csr_array

        self._next = collections.defaultdict[int, dict[int, float]](dict)
        for tail, head, cost in steps:
            if cost < self._next[tail].get(head, math.inf):
                self._next[tail][head] = cost
        tails = np.repeat(list(self._next), list(map(len, self._next.values()))).astype(np.int32)
        heads = np.array([head for row in self._next.values() for head in row], np.int32)
        costs = np.array([cost for row in self._next.values() for cost in row.values()], float)
        self._matrix = csr_array((costs, (tails, heads)), shape=(size, size))

    def spread(self, sources: Sequence[int], *, backwards: bool = False) -> np.ndarray:
        """Return each vertex's distance from the nearest of the sources, or to it."""
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(self._matrix.T if backwards else self._matrix, indices=sources, min_only=True)

    def lengths(self, legs: Sequence[Arc]) -> list[float]:
        """Return the length of each leg. Most are short, so only the others get a wider search."""
        from scipy.sparse.csgraph import dijkstra

        starts, ends = np.array(legs, int).reshape(-1, 2).T
        lengths = np.array([self._if_near(*leg) for leg in legs], float)
        positive = self._matrix.data[self._matrix.data > 0]
        usual = positive.sum() / max(1, len(positive))
        for limit in (15 * usual, 45 * usual, math.inf):
            is_open = np.isinf(lengths)
            sources = np.unique(starts[is_open])
            for first in range(0, len(sources), SOURCES_AT_ONCE):
                batch = sources[first : first + SOURCES_AT_ONCE]
                chosen = is_open & np.isin(starts, batch)
                found = dijkstra(self._matrix, indices=batch, limit=limit)
                lengths[chosen] = found[np.searchsorted(batch, starts[chosen]), ends[chosen]]
        return list(map(float, lengths))

    def _if_near(self, start: int, end: int) -> float:
        """Return the length of a shortest way if its end is one of the nearest vertices, or else infinity."""
        frontier = [(0.0, start)]
        settled = set[int]()
        while frontier and len(settled) < NEAR and len(frontier) < NEAR**2:
            length, vertex = heapq.heappop(frontier)
            if vertex == end:
                return length
            if vertex not in settled:
                settled.add(vertex)
                for head, cost in self._next[vertex].items():
                    heapq.heappush(frontier, (length + cost, head))
        return math.inf
