"""Colourings near an earlier one, and alternatives."""

import functools
import math
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import NONE, Ints, longs
from kempe.search.arithmetic import have_whole_sums
from kempe.variations.choices.model import GONE, Encoding, Pairs, adjacent_pairs, free_costs, model_of, pairs
from kempe.variations.choices.palettes import Palettes, renamed_like
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier, ValueRole
from kempe.wording import option
from .check import unevenness
from .instance import Instance


def variations_of(instance: Instance, earlier: Earlier | None) -> ChoiceVariations:
    if instance.weights is not None:
        raise InputError(
            f"{option('near')} and {option('alternatives')} cannot balance by {option('weight')}"
        )
    before = {} if earlier is None else earlier.solution
    colors = np.array([before.get(vertex, NONE) for vertex in instance.graph.vertices], np.int32)
    if instance.k is None:
        return FewestColors(instance, colors, earlier.details["size"] if earlier else 0)
    return FewestConflicts(instance, colors)


def _different_colors(instance: Instance) -> Pairs:
    return adjacent_pairs(adjacency_of(instance.graph))


def _evened(encoding: Encoding) -> Encoding:
    """Return the model in which the classes' sizes differ by at most one."""
    model = encoding.model
    least = longs((model.level_count, 1)) + model.size // max(1, model.level_count)
    fields = {name: getattr(model, name) for name in ("rules", "costs", "costs_are_faults", "earlier_levels")}
    evened = model_of(model.own_costs, least=least, most=least + 1, **fields)
    return encoding._replace(model=evened)


class FewestColors(ChoiceVariations):
    role = ValueRole.SIZE

    def __init__(self, instance: Instance, earlier: Ints, earlier_size: int) -> None:
        self.earlier_size = earlier_size
        self._is_balanced = instance.balanced
        self._palettes = Palettes(_different_colors(instance), earlier, instance.lists)

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        if self._is_balanced and ceiling == math.inf:
            ceiling = max(1, self.earlier_size)
        encoding = self._palettes.encoding(ceiling, start, is_for_proof=is_for_proof)
        if not self._is_balanced:
            return encoding
        # It lacks the colourings with fewer colours.
        return _evened(encoding)._replace(has_all=False, has_nearest=False)

    def admits(self, solution: Any) -> bool:
        return not (self._is_balanced and unevenness(solution, None))

    def best_value(self, changes: int) -> float:
        return self._palettes.fewest_colors(changes)

    def aligned(self, solution: Any) -> Any:
        return self._palettes.aligned(solution)


class FewestConflicts(ChoiceVariations):
    role = ValueRole.FAULTS

    def __init__(self, instance: Instance, earlier: Ints) -> None:
        assert instance.k is not None
        self._instance = instance
        self._earlier = np.where(earlier < instance.k, earlier, GONE).astype(np.int32)
        self._listed = set[int]().union(*instance.lists.values(), self._earlier[self._earlier >= 0].tolist())
        # Further colours than one for each vertex could never be used.
        self._names = np.array(
            sorted(self._listed.union(range(min(instance.k, len(self._listed) + len(earlier)))))
        )

    @functools.cached_property
    def _conflicts(self) -> Pairs:
        costs = self._instance.costs
        if costs is None:
            return _different_colors(self._instance)
        return pairs(len(self._earlier), costs.tails, costs.heads, weights=np.array(costs.amounts, float))

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        instance, names, conflicts = self._instance, self._names, self._conflicts
        own_costs = free_costs(len(self._earlier), len(names))
        for vertex, allowed in instance.lists.items():
            own_costs[vertex, ~np.isin(names, list(allowed))] = math.inf

        def encode(colors: Ints) -> Ints:
            return np.where(colors < 0, colors, np.searchsorted(names, colors)).astype(np.int32)

        fields = {"rules": conflicts} if ceiling == 0 else {"costs": conflicts, "costs_are_faults": True}
        encoding = Encoding(
            model=model_of(own_costs, earlier_levels=encode(self._earlier), **fields),
            encode=encode,
            decode=lambda choice: names[choice.levels].astype(np.int32),
            is_whole=have_whole_sums(conflicts.weights),
            alike=~np.isin(names, list(self._listed)),
        )
        return _evened(encoding) if instance.balanced else encoding

    def admits(self, solution: Any) -> bool:
        return not (self._instance.balanced and unevenness(solution, self._instance.k))

    def aligned(self, solution: Any) -> Any:
        return solution if self._instance.lists else renamed_like(solution, self._earlier, self._names)
