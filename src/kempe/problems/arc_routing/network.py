"""A network of streets, and the rules for the trips through it."""

import dataclasses
import functools
import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.streets.atlas import Atlas
from kempe.long_runs.fingerprints import Fields
from kempe.search.arithmetic import EXACT_IN_FLOATS
from .driving.graph import Arcs, RoadGraph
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


@dataclasses.dataclass(frozen=True, eq=False)
class Network:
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
            "other_depots": self.other_depots,
            "turns": self.turns and self.turns.identity,
        }

    @functools.cached_property
    def tasks(self) -> list[Street]:
        return [street for street in self.streets if street.required]

    @property
    def depots(self) -> tuple[int, ...]:
        return self.depot, *(self.other_depots or ())

    @property
    def homes(self) -> list[tuple[int, int]]:
        """The first and the last node of a trip, for each depot."""
        return [(depot, depot if self.end is None else self.end) for depot in self.depots]

    @functools.cached_property
    def has_whole_costs(self) -> bool:
        costs = np.append(self.arcs.costs, self.turns.costs if self.turns else ())
        return bool((np.floor(costs) == costs).all())

    @functools.cached_property
    def _has_whole_demands(self) -> bool:
        return all(street.demand.is_integer() for street in self.streets)

    @property
    def fits_one_trip(self) -> bool:
        return math.fsum(street.demand for street in self.tasks) <= self.most_load(0.5)

    def most_load(self, share: float = 1) -> float:
        """Return the capacity, with this share of the tolerance if demands are fractional."""
        return self.capacity * (1 if self._has_whole_demands else 1 + share * TOLERANCE)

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

    @functools.cached_property
    def arcs(self) -> Arcs:
        streets = self.streets
        ends = np.array([street.arc(False) for street in streets], np.int32).reshape(-1, 2)
        costs = np.array([(street.cost, street.back_cost) for street in streets], float).reshape(-1, 2)
        is_one_way = np.array([street.one_way for street in streets], bool)
        costs[is_one_way | (ends[:, 0] == ends[:, 1]), 1] = math.inf
        return Arcs(ends.ravel(), ends[:, ::-1].ravel(), costs.ravel())

    @functools.cached_property
    def graph(self) -> RoadGraph:
        """The graph for shortest ways. A task with one direction has that arc for both of its services."""
        along = 2 * np.flatnonzero([street.required for street in self.streets])
        against = np.where(self.arcs.costs[along + 1] < math.inf, along + 1, along)
        served_arcs = np.column_stack((along, against)).ravel().astype(np.int32)
        return RoadGraph(len(self.labels), self.arcs, served_arcs, self.homes, self.turns)

    @functools.cached_property
    def known_legs(self) -> dict[tuple[int, int], list[int] | None]:
        """The arcs between pairs of services, as far as they have been needed."""
        return {}
