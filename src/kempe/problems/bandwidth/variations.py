"""Frequency plans near an earlier one, and alternatives. Each channel that is demanded is a variable."""

import functools
import math
from typing import Any

import numpy as np

from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Ints, Longs, ints
from kempe.variations.choices.model import (
    GONE,
    Choice,
    Encoding,
    Objective,
    Pairs,
    free_costs,
    model_of,
    pairs,
)
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier, ValueRole
from .check import Plan
from .instance import Network

MOST_CELLS = 4_000_000  # Of a table whose channels have no ceiling.
BYTES_A_PAIR = 120
WIDEST = 2**30  # Of a window. No table has so many channels.


class PlanVariations(ChoiceVariations):
    def __init__(self, network: Network, earlier: Earlier | None) -> None:
        self._network = network
        self._firsts = np.append(0, np.cumsum(network.demands))
        before = {} if earlier is None else earlier.solution
        self._earlier = {
            vertex: before[label] for vertex, label in enumerate(network.labels) if label in before
        }
        self._constraints = functools.cache(self._constraints_of)
        self.role = ValueRole.SIZE if network.k is None else ValueRole.FAULTS
        self.earlier_size = self.size_of(self._earlier) if network.k is None else 0

    def size_of(self, solution: Any) -> int:
        return int(max((max(channels, default=0) for channels in solution.values()), default=0))

    def best_value(self, changes: int) -> float | None:
        if self.role is not ValueRole.SIZE:
            return None
        tops = sorted((max(channels, default=0) for channels in self._earlier.values()), reverse=True)
        return tops[changes] if changes < len(tops) else None

    @functools.cached_property
    def _separations(self) -> tuple[Longs, Longs, Longs]:
        """Each pair of variables that must be apart, and by how much."""
        network, demands = self._network, self._network.demands
        counts = demands[network.tails] * demands[network.heads]
        require_memory(BYTES_A_PAIR * int(counts.sum()), f"a list of {counts.sum():,} pairs of channels")
        edges = np.repeat(np.arange(len(counts)), counts)
        ranks = np.arange(len(edges)) - np.repeat(np.cumsum(counts) - counts, counts)
        ones, others = np.divmod(ranks, demands[network.heads[edges]])
        ones += self._firsts[network.tails[edges]]
        others += self._firsts[network.heads[edges]]
        is_once = (network.tails[edges] != network.heads[edges]) | (ones < others)
        return ones[is_once], others[is_once], np.minimum(network.separations[edges[is_once]], WIDEST)

    def _constraints_of(self, *, are_rules: bool, are_sorted: bool) -> dict[str, Any]:
        """Return the model's fields for the separations. Sorting a vertex's channels rules out repeats."""
        size = int(self._firsts[-1])
        ones, others, gaps = self._separations
        vertex_of = np.repeat(np.arange(len(self._network.labels)), self._network.demands)
        is_own = vertex_of[ones] == vertex_of[others]
        is_free = np.arange(size) - self._firsts[vertex_of] >= self._fixed_counts[vertex_of]
        highs = np.where(is_own & is_free[ones] & are_sorted, WIDEST, gaps - 1 if are_rules else 0)
        if are_rules:
            return {"rules": pairs(size, ones, others, 1 - gaps, highs)}
        costs: Pairs = pairs(size, ones, others, 1 - gaps, gaps - 1)
        rules = pairs(size, ones[is_own], others[is_own], 0, highs[is_own])
        return {"rules": rules, "costs": costs, "costs_are_faults": True}

    @functools.cached_property
    def _fixed_counts(self) -> Longs:
        fixed = self._network.fixed
        return np.array([len(fixed.get(vertex, ())) for vertex in range(len(self._network.labels))], np.int64)

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        network = self._network
        size = int(self._firsts[-1])
        is_cut = False
        count = network.k or ceiling
        if count == math.inf:
            enough = self._enough_channels()
            count = min(enough, max(MOST_CELLS // max(1, size), 2 * int(self.earlier_size)))
            is_cut = count < enough
        own_costs = free_costs(size, int(count))
        channels = np.arange(1, int(count) + 1)
        for vertex, allowed in network.allowed.items():
            own_costs[self._firsts[vertex] : self._firsts[vertex + 1], ~np.isin(channels, allowed)] = math.inf
        for vertex, fixed in network.fixed.items():
            for variable, channel in enumerate(sorted(fixed), self._firsts[vertex]):
                own_costs[variable, channels != channel] = math.inf
        hints, earlier_levels = self._earlier_levels(int(count))
        constraints = self._constraints(are_rules=network.k is None or ceiling == 0, are_sorted=is_for_proof)
        return Encoding(
            model=model_of(
                own_costs, item_sizes=network.demands, earlier_levels=earlier_levels, **constraints
            ),
            encode=self._levels,
            decode=self._plan,
            objective=Objective.HIGHEST_LEVEL if network.k is None else Objective.COSTS,
            is_whole=True,
            has_all=not is_cut,
            has_nearest=not is_cut,
            hints=hints,
        )

    def _enough_channels(self) -> int:
        """Return a number of channels within which any vertices can move above all that stay."""
        network = self._network
        named = max(self.earlier_size, self.size_of(network.fixed), self.size_of(network.allowed))
        return int(named) + int(self._firsts[-1]) * int(network.separations.max(initial=1))

    def _in_order(self, vertex: int, channels: Any) -> list[int]:
        """Return a vertex's channels in the order of its variables, where the fixed ones come first."""
        fixed = sorted(self._network.fixed.get(vertex, ()))
        return [*fixed, *sorted(set(channels).difference(fixed))]

    def _levels(self, plan: Plan) -> Ints:
        return np.array(
            [channel - 1 for vertex in sorted(plan) for channel in self._in_order(vertex, plan[vertex])],
            np.int32,
        )

    def _plan(self, choice: Choice) -> Plan:
        channels = (choice.levels + 1).tolist()
        spans = enumerate(zip(self._firsts[:-1], self._firsts[1:], strict=True))
        return {vertex: sorted(channels[first:last]) for vertex, (first, last) in spans}

    def _earlier_levels(self, count: int) -> tuple[Ints, Ints]:
        """Return the levels to begin at, and the earlier ones. A vertex with another demand must change."""
        hints = ints(int(self._firsts[-1]), NONE)
        earlier = hints.copy()
        for vertex, channels in self._earlier.items():
            first, last = self._firsts[vertex : vertex + 2]
            in_order = self._in_order(vertex, channels)
            levels = [channel - 1 if 0 < channel <= count else GONE for channel in in_order][: last - first]
            hints[first : first + len(levels)] = levels
            can_stay = sorted(in_order) == sorted(channels) and len(channels) == last - first
            earlier[first:last] = levels if can_stay else GONE
        return hints, earlier
