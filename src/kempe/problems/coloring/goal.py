"""What the colouring methods work towards.

Each method looks for a colouring with k colours: a *level*. `color` lowers k whenever one is found;
`k_color` has one level, and keeps the colouring with the fewest conflicts.
"""

import functools
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from kempe.graph.adjacency import bit_rows
from kempe.graph.cores import Cores
from kempe.kernels.arrays import Ints, Longs
from kempe.kernels.best_seen import BestSeen
from kempe.problems.coloring.greedy import (
    by_class_size,
    color_count,
    completed,
    count_conflicts,
    padded,
    uncolor_conflicts,
)
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget


class Goal(ABC):
    """Colourings are arrays over the vertices of `cores.graph`, or over a prefix of them."""

    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget) -> None:
        self.cores, self.incumbent, self.budget = cores, incumbent, budget
        self.colors_needed = 0
        self._level: Level | None = None
        self._lock = threading.Lock()

    @property
    @abstractmethod
    def k(self) -> int:
        """The number of colours that the methods should try now."""

    @abstractmethod
    def offer(self, colors: Ints) -> None:
        """Consider a colouring of a core. The peeled vertices are added to it."""

    @abstractmethod
    def wants(self, cost: int) -> bool:
        """Whether a colouring with this many conflicts or uncoloured vertices may improve the answer."""

    def needs_colors(self, count: int) -> None:
        """Record the proof that no colouring without conflicts has fewer colours."""
        self.colors_needed = max(self.colors_needed, count)

    def has_clique(self, size: int) -> None:
        self.needs_colors(size)

    def levels(self) -> Iterator["Level"]:
        """Yield the level to work on, each time the last one is done."""
        while not self.incumbent.optimal:
            with self._lock:
                if self._level is None or not self._level.open:
                    self._level = Level(self)
                level = self._level
            yield level


class Level:
    """The search for k colours, on the k-core: a vertex with fewer neighbours always finds a colour."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.k = goal, goal.k
        self.graph = goal.cores.prefix(goal.cores.core_size(self.k))

    @property
    def open(self) -> bool:
        return self.goal.k == self.k

    @functools.cached_property
    def bit_rows(self) -> Longs:
        return bit_rows(self.graph)

    def random_colors(self, rng: np.random.Generator) -> Ints:
        return rng.integers(self.k, size=self.graph.size, dtype=np.int32)

    def opening(self, colors: Ints | None = None) -> Ints:
        """Fit a colouring, by default the best answer, to this level: its smallest classes are dissolved."""
        known = self.goal.incumbent.best.solution if colors is None else colors
        return completed(self.graph, by_class_size(known[: self.graph.size]), self.k)

    def opening_without_conflicts(self) -> Ints:
        """Fit the best answer to this level, leaving some vertices uncoloured: they get colour k."""
        colors = padded(
            by_class_size(self.goal.incumbent.best.solution[: self.graph.size]), self.graph.size, self.k
        )
        uncolor_conflicts(self.graph, colors, self.k)
        return colors

    def report(self, best: BestSeen) -> None:
        """Offer a walk's best colouring if that can be of use."""
        if best.cost[0] and self.open:
            self.goal.incumbent.note_shortfall(best.cost[0])
        if best.cost[0] < best.reported_cost[0] and self.goal.wants(best.cost[0]):
            best.reported_cost[0] = best.cost[0]
            self.goal.offer(completed(self.graph, best.values, self.k))


class FewestColors(Goal):
    @property
    def k(self) -> int:
        return max(1, int(self.incumbent.best.value) - 1)

    def offer(self, colors: Ints) -> None:
        enough = max(color_count(colors), self.cores.degeneracy + 1)
        whole = by_class_size(completed(self.cores.graph, colors, enough))
        self.incumbent.offer(color_count(whole), whole)

    def wants(self, cost: int) -> bool:
        return cost == 0

    def needs_colors(self, count: int) -> None:
        super().needs_colors(count)
        self.incumbent.prove(count)


class FewestConflicts(Goal):
    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget, k: int) -> None:
        super().__init__(cores, incumbent, budget)
        self._k = k
        incumbent.prove(cores.graph.arc_count // 2 if k == 1 else 0)

    @property
    def k(self) -> int:
        return self._k

    def offer(self, colors: Ints) -> None:
        whole = completed(self.cores.graph, by_class_size(colors), self.k)
        self.incumbent.offer(count_conflicts(self.cores.graph, whole), whole)

    def wants(self, cost: int) -> bool:
        return not self.incumbent.reaches(cost)

    def needs_colors(self, count: int) -> None:
        super().needs_colors(count)
        # A new colour for one end of each conflict would leave none.
        self.incumbent.prove(count - self.k)

    def has_clique(self, size: int) -> None:
        super().has_clique(size)
        # The clique has the fewest conflicts when its classes are as even as can be (Turán).
        smaller, larger_classes = divmod(size, self.k)
        self.incumbent.prove(self.k * smaller * (smaller - 1) // 2 + larger_classes * smaller)
