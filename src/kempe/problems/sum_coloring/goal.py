"""What the sum colouring methods work towards: a low sum, and a high bound."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.graph.components import search_breadth_first
from kempe.graph.cores import Cores
from kempe.graph.greedy import by_class_size, by_class_size_within, color_count
from kempe.kernels import NONE, Ints, Longs
from kempe.search.incumbent import Incumbent
from kempe.search.pool import Pool
from kempe.search.work import Sliced, StepBudget

TRIES_FOR_A_FOUNDER = 3  # A small graph may have few good colourings.


class Individual(NamedTuple):
    colors: Ints  # Its classes are numbered from the largest.
    cost: int


class Objective(ABC):
    graph: Adjacency
    budget: StepBudget
    of_cliques = False

    @abstractmethod
    def offer(self, colors: Ints) -> Individual:
        """Take note of a colouring without conflicts, and return it with its cost."""


def color_sum(colors: Ints) -> int:
    return int(colors.sum(dtype=np.int64)) + len(colors)


def ranked(colors: Ints) -> Individual:
    colors = by_class_size(colors)
    return Individual(colors, color_sum(colors))


class LeastSum(Objective):
    """The goal of the least sum of colours, on the whole graph.

    The bound rests on one table: for each c, how many vertices can fit into the first c colours.
    """

    def __init__(self, cores: Cores, incumbent: Incumbent, budget: StepBudget) -> None:
        self.cores = cores
        self.graph = cores.graph
        self.incumbent = incumbent
        self.budget = budget
        self.components = search_breadth_first(self.graph)[0]
        self.color_counts = np.arange(cores.degeneracy + 2)
        self._fitting = np.minimum(self.color_counts, 1) * self.graph.size
        self.pool = Pool()  # Unless it is replaced, nothing is inherited or handed on.
        self._lock = threading.Lock()

    @property
    def best(self) -> Ints:
        colors: Ints = self.incumbent.best.solution
        return colors

    @property
    def class_size_limit(self) -> int:
        return int(self._fitting[1])

    def offer(self, colors: Ints) -> Individual:
        """Offer a colouring, component by component: each keeps the better of this and the answer's."""
        merged = by_class_size_within(self.components, colors)
        best = self.incumbent.best.solution
        if best is not None and self.components.any():
            changes = np.bincount(self.components, merged - best)  # Of each component's sum.
            merged = np.where(changes[self.components] < 0, merged, best)
        self.incumbent.offer(color_sum(merged), merged)
        return ranked(colors)

    def has_cover(self, cliques: Ints) -> None:
        """Raise the bound by a partition into cliques, given as each vertex's clique.

        A clique has at most one vertex of each colour.
        """
        with_size = np.bincount(np.bincount(cliques), minlength=len(self.color_counts))
        at_least = np.cumsum(with_size[::-1])[::-1]
        self._limit(np.cumsum(at_least) - at_least[0])

    def needs_colors(self, count: int) -> None:
        """Raise the bound by the proof that so many colours are needed.

        With c colours, at least `count` - c vertices are left out.
        """
        self._limit(self.graph.size - np.maximum(count - self.color_counts, 0))

    def limit_class_size(self, size: int) -> None:
        self._limit(self.color_counts * size)

    def _limit(self, fitting: Longs) -> None:
        """Lower the table of how many vertices fit, and prove the bound that follows.

        A vertex adds 1 to the sum for each c from 0 up that its colour is above.
        """
        with self._lock:
            self._fitting = np.minimum(self._fitting, fitting)
            self.incumbent.prove(int((self.graph.size - self._fitting).sum()))


class Remainder(Objective):
    """The least sum of the vertices that a partial colouring leaves as NONE."""

    def __init__(self, whole: Objective, partial: Ints) -> None:
        self._whole, self._partial = whole, partial
        self.vertices = np.flatnonzero(partial == NONE).astype(np.int32)
        self.graph = induced(whole.graph, self.vertices)
        self.budget = whole.budget

    def offer(self, colors: Ints) -> Individual:
        self.joined(colors)
        return ranked(colors)

    def joined(self, colors: Ints) -> Individual:
        return self._whole.offer(self.extended(colors))

    def extended(self, colors: Ints) -> Ints:
        """Return the partial colouring with these further classes, which may leave vertices as NONE."""
        extended = self._partial.copy()
        extended[self.vertices] = np.where(colors == NONE, NONE, colors + color_count(self._partial))
        return extended


def distinct_founders(founder: Callable[[], Sliced[Individual]], count: int) -> Sliced[list[Individual]]:
    """Return an initial population, trying a few times for each member to differ from the others."""
    population: list[Individual] = []
    for _ in range(count):
        for _ in range(TRIES_FOR_A_FOUNDER):
            newcomer = yield from founder()
            if not any(np.array_equal(newcomer.colors, member.colors) for member in population):
                break
        population.append(newcomer)
    return population
