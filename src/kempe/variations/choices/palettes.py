"""Colours as levels, and the names under which two partitions agree most."""

import collections
import math
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from kempe.kernels import NONE, Ints, ints
from .model import GONE, Encoding, Objective, Pairs, free_costs, model_of

MOST_CELLS = 4_000_000  # Of a table whose colours have no ceiling.


def renamed_like(classes: Ints, earlier: Ints, names: Any) -> Ints:
    """Give the classes those of the names under which most items keep their earlier one.

    An earlier name is negative for an item without one. Classes that keep none take the first that are left.
    """
    from scipy.optimize import linear_sum_assignment

    own, numbers = np.unique(classes, return_inverse=True)
    names = np.asarray(names)
    is_known = np.isin(earlier, names)
    columns = np.argsort(names, kind="stable")[np.searchsorted(np.sort(names), earlier[is_known])]
    overlaps = np.zeros((len(own), len(names)))
    np.add.at(overlaps, (numbers[is_known], columns), 1)
    _, chosen = linear_sum_assignment(np.arange(len(names)) / (1 + len(names)) ** 2 - overlaps)
    renamed: Ints = names[chosen][numbers].astype(np.int32)
    return renamed


class Palettes:
    """The models of a colouring whose value is the number of colours, under any names."""

    def __init__(
        self, rules: Pairs, earlier: Ints | None = None, lists: Mapping[int, Set[int]] | None = None
    ) -> None:
        """`earlier` has NONE for a new vertex."""
        self._rules = rules
        self._size = len(rules.starts) - 1
        self._earlier = ints(self._size, NONE) if earlier is None else earlier
        self._lists = lists or {}
        self._class_sizes = collections.Counter(self._earlier[self._earlier != NONE].tolist())
        self._listed = set[int]().union(*self._lists.values())

    def fewest_colors(self, changes: int) -> int:
        """Return a bound on the colours after so many changes: they may empty the smallest classes."""
        emptied = np.searchsorted(np.cumsum(sorted(self._class_sizes.values())), changes, "right")
        return len(self._class_sizes) - int(emptied)

    def aligned(self, colors: Ints) -> Ints:
        if self._lists:
            return colors
        return renamed_like(
            colors, self._earlier, self._names(max(len(np.unique(colors)), len(self._class_sizes)), None)
        )

    def encoding(self, ceiling: float, start: Ints | None, *, is_for_proof: bool) -> Encoding:
        named = len(self._listed | self._class_sizes.keys())
        degree = int(np.diff(self._rules.starts).max(initial=0))
        # With so many further colours, a vertex never needs another's.
        enough = named + min(degree + 1 if ceiling == math.inf else int(ceiling), self._size)
        # Without lists, any colouring within the ceiling can be renamed to that many colours at no change.
        can_be_renamed = not self._lists and named <= ceiling < math.inf
        count = (
            min(int(ceiling), enough)
            if can_be_renamed or (ceiling < math.inf and not is_for_proof)
            else enough
        )
        is_cut = ceiling == math.inf and count * self._size > MOST_CELLS
        if is_cut:
            count = max(named + 2, MOST_CELLS // self._size)
        is_within = start is not None and len(np.unique(start)) <= count and not is_for_proof
        names = np.sort(self._names(count, start if is_within else None))
        level_of = dict(zip(names.tolist(), range(count), strict=True))

        def encode(colors: Ints) -> Ints:
            return np.array(
                [level_of.get(color, GONE if color >= 0 else NONE) for color in colors.tolist()], np.int32
            )

        own_costs = free_costs(self._size, count)
        for vertex, allowed in self._lists.items():
            own_costs[vertex, ~np.isin(names, list(allowed))] = math.inf
        return Encoding(
            model=model_of(own_costs, rules=self._rules, earlier_levels=encode(self._earlier)),
            encode=encode,
            decode=lambda choice: names[choice.levels].astype(np.int32),
            objective=Objective.LEVELS_USED,
            has_all=not is_cut,
            has_nearest=not is_cut,
            alike=~np.isin(names, [*self._listed, *self._class_sizes]),
        )

    def _names(self, count: int, start: Ints | None) -> list[int]:
        """Return so many colours: the start's, the fixed ones, those of the largest earlier classes, any."""
        fixed = (min(colors) for colors in self._lists.values() if len(colors) == 1)
        earlier = (color for color, _ in self._class_sizes.most_common())
        wanted = [
            *([] if start is None else np.unique(start).tolist()),
            *fixed,
            *earlier,
            *sorted(self._listed),
        ]
        return list(dict.fromkeys([*wanted, *range(count)]))[:count]
