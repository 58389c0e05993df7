"""What the colouring methods work towards.

Each method looks for a colouring with k colours: a *subproblem*. `color` lowers k whenever one is found;
`k_color` has one subproblem, and keeps the colouring with the fewest conflicts.
"""

import functools
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

from kempe.graph.adjacency import Adjacency, bit_rows
from kempe.graph.components import search_breadth_first
from kempe.graph.cores import Cores
from kempe.graph.greedy import (
    NOTHING_BARRED,
    by_class_size,
    by_class_size_within,
    color_count,
    completed,
    count_conflicts,
    padded,
    uncolor_conflicts,
)
from kempe.kernels import NONE, Ints, Longs, ints
from kempe.kernels.best_seen import BestSeen
from kempe.search.incumbent import Incumbent
from kempe.search.pool import Pool
from kempe.search.work import Rng, StepBudget

Shared = TypeVar("Shared")


class Goal(ABC):
    """The objective that the methods share, with its best answer and bounds.

    Colourings are arrays over the vertices of `cores.graph`, or over a prefix of them.
    """

    barred = NOTHING_BARRED

    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget) -> None:
        self.cores, self.incumbent, self.budget = cores, incumbent, budget
        self.colors_needed = 0
        self.clique = ints(0)
        self.pool = Pool()  # Unless it is replaced, nothing is inherited or handed on.
        self.spent_share: Callable[[], float] = lambda: 0.0  # Of the run's time or steps.
        self._level: Subproblem | None = None
        self._lock = threading.Lock()

    @property
    @abstractmethod
    def k(self) -> int:
        """Return the number of colours that the methods should try now."""

    @abstractmethod
    def offer(self, colors: Ints) -> None:
        """Consider a colouring of a core. The peeled vertices are added to it."""

    @abstractmethod
    def wants(self, cost: int) -> bool:
        """Return whether so many conflicts or uncoloured vertices may improve the answer."""

    def needs_colors(self, count: int) -> None:
        """Record the proof that no colouring without conflicts has fewer colours."""
        self.colors_needed = max(self.colors_needed, count)

    def has_clique(self, clique: Ints) -> None:
        """Record a clique, whose vertices all need different colours."""
        self.clique = max(self.clique, clique, key=len)
        self.needs_colors(len(clique))

    def new_level(self) -> "Subproblem | None":
        """Return the next subproblem, or None if local search has nothing more to try."""
        return Subproblem(self, self.k)

    def subproblems(self) -> Iterator["Subproblem"]:
        """Yield the subproblem to work on, each time the last one is done."""
        while not self.incumbent.optimal:
            with self._lock:
                if self._level is None or not self._level.open:
                    self._level = self.new_level()
                subproblem = self._level
            if subproblem is None:
                return
            yield subproblem


class Subproblem:
    """The k-colouring subproblem, on the k-core: a vertex with fewer neighbours always finds a colour."""

    barred = NOTHING_BARRED

    def __init__(self, goal: Goal, k: int) -> None:
        self.goal, self.k = goal, k
        self._shared: dict[str, Any] = {}
        self._lock = threading.Lock()

    def shared(self, method: str, make: Callable[[], Shared]) -> Shared:
        """Return what the workers of a method share on this subproblem. The first to ask makes it."""
        with self._lock:
            if method not in self._shared:
                self._shared[method] = make()
        made: Shared = self._shared[method]
        return made

    @property
    def open(self) -> bool:
        """Return whether this subproblem is still worth searching."""
        return self.goal.k == self.k

    @functools.cached_property
    def graph(self) -> Adjacency:
        return self.goal.cores.prefix(self.goal.cores.core_size(self.k))

    @functools.cached_property
    def bit_rows(self) -> Longs:
        return bit_rows(self.graph)

    @functools.cached_property
    def _components(self) -> Ints:
        return search_breadth_first(self.graph)[0]

    def fitted(self, colors: Ints | None = None) -> Ints:
        """Fit a colouring, by default the best answer, to this subproblem. Colour k stands for "uncoloured".

        Each component loses its own smallest classes, so one that needs no more than k colours loses none.
        """
        given = self.goal.incumbent.best.solution if colors is None else colors
        known = given[: self.graph.size]
        ranked = by_class_size_within(self._components[: len(known)], known)
        return padded(ranked, self.graph.size, self.k)

    def completed(self, partial: Ints) -> Ints:
        """Return the colouring with its uncoloured vertices coloured greedily."""
        return completed(self.graph, partial, self.k, self.barred)

    def permitted(self, colors: Ints) -> Ints:
        """Recolour any vertex whose colour is barred."""
        return self.completed(colors) if len(self.barred) else colors

    def random_colors(self, rng: Rng) -> Ints:
        return self.permitted(rng.integers(self.k, size=self.graph.size, dtype=np.int32))

    def opening(self, colors: Ints | None = None) -> Ints:
        """Return a full colouring to start from, by default made from the best answer."""
        return self.completed(self.fitted(colors))

    def opening_without_conflicts(self) -> Ints:
        """Return a partial colouring to start from: the best answer, less its conflicts."""
        colors = self.fitted()
        uncolor_conflicts(self.graph, colors, self.k)
        return colors

    def offer(self, colors: Ints) -> None:
        self.goal.offer(self.completed(colors))

    def report(self, best: BestSeen) -> None:
        """Offer a walk's best colouring if that can be of use."""
        if best.cost[0] and self.open:
            self.goal.incumbent.note_shortfall(best.cost[0])
        if best.cost[0] < best.reported_cost[0] and self.goal.wants(best.cost[0]):
            best.reported_cost[0] = best.cost[0]
            self.offer(best.values)


class Probe(Subproblem):
    """A subproblem below the next one. A colouring hidden in the graph may be easier to find there."""

    @property
    def open(self) -> bool:
        return self.goal.k >= self.k

    def report(self, best: BestSeen) -> None:
        """Offer a walk's best partial colouring.

        The uncoloured vertices get further colours, of which a near miss needs few.
        """
        if best.cost[0] < best.reported_cost[0]:
            best.reported_cost[0] = best.cost[0]
            self.goal.offer(np.where(best.values < self.k, best.values, NONE))


class FewestColors(Goal):
    """The goal of `color`: no conflicts, and as few colours as possible."""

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
    """The goal of `k_color`: k colours, and as few conflicts as possible."""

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

    def has_clique(self, clique: Ints) -> None:
        super().has_clique(clique)
        # The clique has the fewest conflicts when its classes are as even as can be (Turán).
        smaller, larger_classes = divmod(len(clique), self.k)
        self.incumbent.prove(self.k * smaller * (smaller - 1) // 2 + larger_classes * smaller)
