"""The graph whose shortest paths are the deadheading between services."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.graph.dijkstra import Rows
from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Floats, Ints
from ..turns import STRAIGHT_ON, TURNING_BACK, TurnRules, turn_angles

BYTES_A_TURN = 200


class Arcs(NamedTuple):
    """Arc 2s runs along street s, and 2s + 1 against it."""

    tails: Ints
    heads: Ints
    costs: Floats  # Infinite where the direction is closed.

    @property
    def open(self) -> Ints:
        return np.flatnonzero(self.costs < math.inf).astype(np.int32)


class Edges(NamedTuple):
    tails: Ints
    heads: Ints
    lengths: Floats
    arcs: Ints  # The arc that an edge drives along, or NONE.

    @classmethod
    def joining(cls, tails: Any, heads: Any, lengths: Any = 0.0, arcs: Any = NONE) -> "Edges":
        tails, heads, lengths, arcs = np.broadcast_arrays(np.atleast_1d(tails), heads, lengths, arcs)
        return cls(
            tails.astype(np.int32), heads.astype(np.int32), lengths.astype(float), arcs.astype(np.int32)
        )

    def cheapest(self) -> "Edges":
        """Return the cheapest edge from each vertex to each next one, sorted by their ends."""
        order = np.lexsort((self.lengths, self.heads, self.tails))
        is_first = np.diff(self.tails[order], prepend=NONE) | np.diff(self.heads[order], prepend=NONE)
        return Edges(*(column[order[is_first != 0]] for column in self))

    def reversed(self) -> "Edges":
        return self._replace(tails=self.heads, heads=self.tails).cheapest()

    def rows(self, vertex_count: int) -> Rows:
        """Return sorted edges as the kernels take them."""
        starts = np.searchsorted(self.tails, np.arange(vertex_count + 1)).astype(np.int64)
        return Rows(starts, self.heads, self.lengths)


def joined(parts: Sequence[Edges]) -> Edges:
    return Edges(*map(np.concatenate, zip(*parts, strict=True))).cheapest()


def street_edges(arcs: Arcs) -> Edges:
    """Return the cheapest arc from each node to each next one."""
    chosen = arcs.open
    return Edges.joining(arcs.tails[chosen], arcs.heads[chosen], arcs.costs[chosen], chosen).cheapest()


def distances_from(graph: Rows, sources: Any) -> Floats:
    """Return the distance from each source to every vertex."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    size = len(graph.starts) - 1
    matrix = csr_array((graph.lengths, graph.columns, graph.starts.astype(np.int32)), shape=(size, size))
    distances: Floats = dijkstra(matrix, indices=sources)
    return distances


class RoadGraph:
    """A graph in which each service starts at one vertex and ends at another.

    Without rules for turns, the vertices are the nodes. With them, each arc has a vertex at its entry and
    one at its exit, and a turn is an edge from an exit to an entry.

    Each depot counts as a task after the real ones. Its two services end where a trip sets out, and start
    where it finishes. A task costs as much as its cheaper direction, so the other direction starts at a
    vertex of its own, which is further by the difference.
    """

    def __init__(
        self,
        node_count: int,
        arcs: Arcs,
        served_arcs: Ints,
        homes: Sequence[tuple[int, int]],
        turns: TurnRules | None,
    ) -> None:
        """`served_arcs` has the arc of each service, and `homes` the first and last node for each depot."""
        self.arcs = arcs
        self.served_arcs = served_arcs
        self.turns = turns
        if turns is None:
            self.entries, self.exits = arcs.tails, arcs.heads
            self.size = node_count
            parts = [street_edges(arcs)]
        else:
            self.entries, self.exits = np.arange(2 * len(arcs.costs), dtype=np.int32).reshape(2, -1)
            self.size = 2 * len(arcs.costs)
            parts = self._edges_with_turns(turns, node_count)
        self.sources = self._new_vertices(len(homes))
        self.sinks = self._new_vertices(len(homes))
        for (first, last), source, sink in zip(homes, self.sources, self.sinks, strict=True):
            parts.append(Edges.joining(source, self.entries[arcs.tails == first]))
            parts.append(Edges.joining(self.exits[arcs.heads == last], sink))
        self.starts = np.append(self.entries[served_arcs], self.sinks.repeat(2))
        self.ends = np.append(self.exits[served_arcs], self.sources.repeat(2))
        self.task_costs = arcs.costs[served_arcs].reshape(-1, 2).min(axis=1)
        parts.append(self._separate_costlier_starts())
        self.edges = joined(parts)
        self.onward = self.edges.rows(self.size)

    def _new_vertices(self, count: int) -> Ints:
        self.size += count
        return np.arange(self.size - count, self.size, dtype=np.int32)

    def _edges_with_turns(self, turns: TurnRules, node_count: int) -> list[Edges]:
        chosen = self.arcs.open
        along = Edges.joining(self.entries[chosen], self.exits[chosen], self.arcs.costs[chosen], chosen)
        arriving, leaving = _all_turns(self.arcs, node_count)
        costs = _costs_of_turns(self.arcs, turns, arriving, leaving)
        allowed = costs < math.inf
        return [
            along,
            Edges.joining(self.exits[arriving[allowed]], self.entries[leaving[allowed]], costs[allowed]),
        ]

    def _separate_costlier_starts(self) -> Edges:
        extras = self.arcs.costs[self.served_arcs] - self.task_costs.repeat(2)
        costlier = np.flatnonzero(extras)
        edges = Edges.joining(self.starts[costlier], self._new_vertices(len(costlier)), extras[costlier])
        self.starts[costlier] = edges.heads
        return edges

    @functools.cached_property
    def back(self) -> Rows:
        return self.edges.reversed().rows(self.size)

    @functools.cached_property
    def from_depots(self) -> Floats:
        """[depot, vertex]: the distance from where its trips set out."""
        return distances_from(self.onward, self.sources)

    @functools.cached_property
    def to_depots(self) -> Floats:
        """[depot, vertex]: the distance to where its trips finish."""
        return distances_from(self.back, self.sinks)

    def depot_legs(self, firsts: Any, lasts: Any) -> Floats:
        """Return [depot, trip]: the deadheading before a trip's first service and after its last."""
        return self.from_depots[:, self.starts[firsts]] + self.to_depots[:, self.ends[lasts]]

    @functools.cached_property
    def lone_costs(self) -> Floats:
        """The cost of a trip for each service alone, from the depot that suits it best."""
        services = np.arange(len(self.served_arcs))
        costs: Floats = self.depot_legs(services, services).min(axis=0) + self.task_costs.repeat(2)
        return costs

    @functools.cached_property
    def _allowed_turns(self) -> dict[tuple[int, int], float]:
        tails, heads, lengths, _ = self.edges
        arc_count = len(self.entries)
        are_turns = (arc_count <= tails) & (tails < 2 * arc_count) & (heads < arc_count)
        pairs = zip((tails[are_turns] - arc_count).tolist(), heads[are_turns].tolist(), strict=True)
        return dict(zip(pairs, lengths[are_turns].tolist(), strict=True))

    def turn_cost(self, arriving: int, leaving: int) -> float:
        """Return what it costs to turn from one arc into the next: infinity if that is banned."""
        return 0.0 if self.turns is None else self._allowed_turns.get((arriving, leaving), math.inf)


def _all_turns(arcs: Arcs, node_count: int) -> tuple[Ints, Ints]:
    """Return each pair of an arc that arrives at a node and one that leaves it."""
    chosen = arcs.open
    by_tail = chosen[np.argsort(arcs.tails[chosen], kind="stable")]
    first_exits = np.searchsorted(arcs.tails[by_tail], np.arange(node_count + 1))
    choices = np.diff(first_exits)[arcs.heads[chosen]]
    require_memory(BYTES_A_TURN * int(choices.sum()), f"a table of the {choices.sum():,} possible turns")
    arriving = chosen.repeat(choices)
    ranks = np.arange(len(arriving)) - (np.cumsum(choices) - choices).repeat(choices)
    return arriving, by_tail[first_exits[arcs.heads[arriving]] + ranks]


def _costs_of_turns(arcs: Arcs, turns: TurnRules, arriving: Ints, leaving: Ints) -> Floats:
    origins, vias, destinations = arcs.tails[arriving], arcs.heads[arriving], arcs.heads[leaving]
    costs = np.zeros(len(arriving))
    is_u_turn = (origins == destinations) & (origins != vias)
    if turns.headings is not None:
        angles = turn_angles(turns.headings, arriving, leaving)
        costs[angles > STRAIGHT_ON] = turns.left
        costs[angles < -STRAIGHT_ON] = turns.right
        is_u_turn &= ~(np.abs(angles) < TURNING_BACK)
    costs[is_u_turn] = turns.u
    banned = set(turns.banned)
    for turn in np.flatnonzero(np.isin(vias, [via for _, via, _ in banned])).tolist():
        if (origins[turn], vias[turn], destinations[turn]) in banned:
            costs[turn] = math.inf
    return costs
