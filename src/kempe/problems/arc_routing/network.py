"""A network of streets, and the rules for the trips through it."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.streets.atlas import Atlas
from kempe.kernels import Floats
from kempe.long_runs.fingerprints import Fields
from kempe.search.arithmetic import EXACT_IN_FLOATS
from .turns import TurnRules

TOLERANCE = 1e-9  # Of the capacity or of the most cost, for the rounding of fractions.
DEFINING = ("tail", "head", "cost", "back_cost", "demand", "required", "one_way", "key")  # Of a street.
Arc = tuple[int, int]


class Street(NamedTuple):
    tail: int
    head: int
    cost: float
    demand: float
    required: bool
    one_way: bool
    key: Hashable  # Tells it from others between the same two nodes.
    back_cost: float  # From its head to its tail. It is the cost if that direction is closed.
    row: int  # In the input.

    @property
    def directions(self) -> list[Arc]:
        return [
            self.arc(backwards) for backwards in range(1 if self.one_way or self.tail == self.head else 2)
        ]

    def arc(self, backwards: int) -> Arc:
        return (self.head, self.tail) if backwards else (self.tail, self.head)

    def cost_of(self, backwards: int) -> float:
        return self.back_cost if backwards else self.cost


class Network(NamedTuple):
    labels: Sequence[Hashable]
    streets: list[Street]
    depot: int
    capacity: float
    vehicles: int | None = None
    max_cost: float | None = None
    end: int | None = None  # Never the depot.
    skipped: list[Street] | None = None  # They were required, but cannot be reached or left.
    atlas: Atlas | None = None
    other_depots: tuple[int, ...] | None = None
    turns: TurnRules | None = None  # None if no turn costs anything or is banned.
    notes: tuple[str, ...] = ()  # For the summary, such as the junction that a position became.

    @property
    def identity(self) -> dict[str, Any]:
        """What a checkpoint's fingerprint covers."""
        streets = Fields({name: [getattr(street, name) for street in self.streets] for name in DEFINING})
        limits = {"vehicles": self.vehicles, "max_cost": self.max_cost, "end": self.end}
        return {
            "labels": self.labels,
            "streets": streets,
            "depot": self.depot,
            "capacity": self.capacity,
            **limits,
        }

    @property
    def tasks(self) -> list[Street]:
        return [street for street in self.streets if street.required]

    @property
    def depots(self) -> tuple[int, ...]:
        return self.depot, *(self.other_depots or ())

    @property
    def last_node(self) -> int:
        return self.depot if self.end is None else self.end

    @property
    def has_whole_costs(self) -> bool:
        return all(street.cost.is_integer() and street.back_cost.is_integer() for street in self.streets)

    @property
    def fits_one_trip(self) -> bool:
        return math.fsum(street.demand for street in self.tasks) <= self.most_load(0.5)

    def most_load(self, share: float = 1) -> float:
        """Return the capacity, with this share of the tolerance if demands are fractional."""
        exact = all(street.demand.is_integer() for street in self.streets)
        return self.capacity * (1 if exact else 1 + share * TOLERANCE)

    def most_cost(self, share: float = 1) -> float:
        if self.max_cost is None:
            return math.inf
        return self.max_cost * (1 if self.has_whole_costs else 1 + share * TOLERANCE)

    def check_distance(self, longest: float) -> None:
        if EXACT_IN_FLOATS <= longest < math.inf and self.has_whole_costs:
            raise InputError(
                f"a way between two streets costs {longest:.3g}; whole costs are exact below 2^53"
            )

    def name(self, street: Street) -> str:
        """Return what a message calls a street."""
        assert self.atlas is not None
        return self.atlas.street_title(street.row, street.tail, street.head)

    def place(self, node: int) -> str:
        """Return what a message calls a node."""
        assert self.atlas is not None
        return self.atlas.node_title(node)

    def cheapest_arcs(self) -> dict[Arc, float]:
        """Return what it costs to drive from a node to each next one."""
        arcs: dict[Arc, float] = {}
        for street in self.streets:
            for backwards, arc in enumerate(street.directions):
                arcs[arc] = min(street.cost_of(backwards), arcs.get(arc, math.inf))
        return arcs

    def matrix(self) -> Any:
        """Return those costs as a SciPy matrix, whose stored zeros count as arcs."""
        import scipy.sparse

        arcs = self.cheapest_arcs()
        ends = np.array(list(arcs), np.int32).reshape(-1, 2).T
        return scipy.sparse.csr_array((np.array(list(arcs.values())), ends), shape=(len(self.labels),) * 2)

    def depot_distances(self, matrix: Any) -> tuple[Floats, Floats]:
        """Return each node's distance from the depot, and to the end, along the network's `matrix`."""
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(matrix, indices=[self.depot])[0], dijkstra(matrix.T, indices=[self.last_node])[0]
