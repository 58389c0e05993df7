"""Colouring in which some vertices may take only certain colours.

The *palette* holds every colour that a list names, and enough others for the vertices without a list. The
search numbers colours by their place in it.
"""

import functools
import itertools
import math
from collections.abc import Iterable, Mapping, Set

import numpy as np

from kempe.graph.adjacency import Adjacency, inverse
from kempe.graph.cores import Cores
from kempe.graph.greedy import completed, count_conflicts
from kempe.graph.limits import require_memory
from kempe.kernels import HUGE, Bytes, Ints, ints
from kempe.search.incumbent import Incumbent
from kempe.search.work import Rng, StepBudget
from ..goal import FewestConflicts, Goal, Subproblem

FIRST_ATTEMPT_STEPS = 20_000


class Palette:
    def __init__(
        self, cores: Cores, lists: Mapping[int, Set[int]], k: int | None, also: Iterable[int]
    ) -> None:
        named = set(also).union(*lists.values())
        all_colors = itertools.count() if k is None else range(k)
        others = (color for color in all_colors if color not in named)
        spare = cores.degeneracy + 1 if len(lists) < cores.graph.size else 0
        self.colors = np.array(sorted([*named, *itertools.islice(others, spare)]), np.int32)
        size = cores.graph.size
        width = len(self.colors)
        require_memory(24 * size * width, f"a table of {size:,} vertices and {width:,} colours")
        self.barred: Bytes = np.zeros((size, width), np.uint8)
        place = inverse(cores.original_name)
        self.barred[place[list(lists)]] = 1
        rows = np.repeat(place[list(lists)], [len(colors) for colors in lists.values()])
        self.barred[rows, self.places(list(itertools.chain(*lists.values())))] = 0

    def places(self, colors: Ints | list[int]) -> Ints:
        return np.searchsorted(self.colors, colors).astype(np.int32)


class ListLevel(Subproblem):
    """The search within a part of the palette, for a limited number of steps. Nothing is peeled."""

    def __init__(
        self, goal: Goal, barred: Bytes, part: Ints, aim: int, steps: int = HUGE, *, afresh: bool = False
    ) -> None:
        super().__init__(goal, len(part))
        self.barred = np.ascontiguousarray(barred[:, part])
        self._part = part
        self._place = ints(barred.shape[1], self.k)
        self._place[part] = np.arange(self.k)
        self._afresh = afresh
        self._aim = aim
        self._last_step = goal.budget.taken + steps

    @property
    def open(self) -> bool:
        return self.goal.k == self._aim and self.goal.budget.taken < self._last_step

    @functools.cached_property
    def graph(self) -> Adjacency:
        return self.goal.cores.graph

    def fitted(self, colors: Ints | None = None) -> Ints:
        if colors is not None:
            return self.completed(colors)
        answer: Ints | None = self.goal.incumbent.best.solution
        if answer is None or self._afresh:
            return ints(self.graph.size, self.k)
        return self._place[answer]

    def offer(self, colors: Ints) -> None:
        self.goal.offer(self._part[self.completed(colors)])


class FewestListColors(Goal):
    """The goal of fewest colours, under lists of allowed colours.

    It first looks for any answer, with the whole palette. Then it tries in turn the answer's colours less
    one, and the most widely allowed ones.
    """

    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget, barred: Bytes) -> None:
        super().__init__(cores, incumbent, budget)
        self.barred = barred
        self._attempts = itertools.count()

    @property
    def k(self) -> int:
        return int(min(self.incumbent.best.value - 1, self.barred.shape[1]))

    def offer(self, colors: Ints) -> None:
        whole = completed(self.cores.graph, colors, self.barred.shape[1], self.barred)
        if not count_conflicts(self.cores.graph, whole):
            self.incumbent.offer(len(np.unique(whole)), whole)

    def wants(self, cost: int) -> bool:
        return cost == 0

    def needs_colors(self, count: int) -> None:
        super().needs_colors(count)
        self.incumbent.prove(math.inf if count > self.barred.shape[1] else count)

    def new_level(self) -> Subproblem | None:
        best = self.incumbent.best
        value, answer = best.value, best.solution
        whole = np.arange(self.barred.shape[1], dtype=np.int32)
        if answer is None:
            return ListLevel(self, self.barred, whole, len(whole))
        aim = int(value) - 1
        attempt = next(self._attempts)
        steps = FIRST_ATTEMPT_STEPS * (1 + attempt // (2 * aim + 2))
        droppable = self._droppable(answer)
        popular = self._popular(aim, np.random.default_rng(attempt))
        if len(popular) and (attempt % 2 == 0 or not droppable):
            return ListLevel(self, self.barred, popular, aim, steps, afresh=True)
        if droppable:
            part = np.setdiff1d(answer, droppable[attempt // 2 % len(droppable)])
            return ListLevel(self, self.barred, part, aim, steps)
        return None

    def _droppable(self, answer: Ints) -> list[int]:
        """Return the answer's colours that no vertex depends on, the smallest class first."""
        used, sizes = np.unique(answer, return_counts=True)
        choices = 1 - self.barred[:, used]
        needed = choices[choices.sum(axis=1) == 1].any(axis=0)
        return list(used[~needed][np.argsort(sizes[~needed], kind="stable")])

    def _popular(self, count: int, rng: Rng) -> Ints:
        """Return so many colours, the most widely allowed first, with one from each list; or none."""
        allowed_to = len(self.barred) - self.barred.sum(axis=0, dtype=np.int64)
        order = np.argsort(-allowed_to * rng.uniform(1, 1.5, len(allowed_to)), kind="stable")
        first_choices = np.unique(self.barred[:, order].argmin(axis=1))
        if len(first_choices) > count:
            return ints(0)
        others = np.setdiff1d(np.arange(len(order)), first_choices)[: count - len(first_choices)]
        return np.array(order[np.union1d(first_choices, others)], np.int32)


class FewestListConflicts(FewestConflicts):
    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget, barred: Bytes) -> None:
        super().__init__(cores, incumbent, budget, barred.shape[1])
        self.barred = barred

    def offer(self, colors: Ints) -> None:
        whole = completed(self.cores.graph, colors, self.k, self.barred)
        self.incumbent.offer(count_conflicts(self.cores.graph, whole), whole)

    def new_level(self) -> Subproblem:
        return ListLevel(self, self.barred, np.arange(self.k, dtype=np.int32), self.k)
