"""The heaviest independent set: reductions first, and then search and proof on what they leave."""

import functools
from typing import Any

from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, complement, induced
from kempe.graph.components import components
from kempe.graph.cores import Cores
from kempe.kernels import Bytes, Ints, Longs, ints
from kempe.search.incumbent import Incumbent
from kempe.search.work import SLICE, Rng, StepBudget, Work
from .goal import LocalSearch, SetGoal
from .methods.arena import Arena
from .methods.set_tools import best_of_both, clique_cover, greedy_set
from .part import Part
from .reductions.rounds import WORTH_A_ROUND, reduced_once, unreduced
from .scale import Scale

# The proof needs a component's complement. A sparse component of more vertices is beyond it anyway.
MAX_SPARSE_PROOF, DENSE = 1500, 0.3
SMALL_SHARE = 0.01


class IndependentGoal(SetGoal):
    def __init__(self, graph: Adjacency, scale: Scale, incumbent: Incumbent, budget: StepBudget) -> None:
        super().__init__(scale, incumbent, budget)
        self.problem = unreduced(graph, scale.units)
        self._graph = graph
        self._parts_bound = 0

    def prepare(self, initial: Bytes | None) -> Work:
        if initial is not None:
            self.offer(initial)
        self._settle(initial)
        return self._shrink(initial)

    def _search_in_units(self, method: LocalSearch, rng: Rng) -> Work:
        assert self.arena is not None
        if self.arena.size:
            yield from method(self.arena, rng)

    def _split(self) -> list[Part]:
        """Return the connected components, each with the bound of a clique cover."""
        graph, weights = self.problem.graph, self.problem.weights
        cover = clique_cover(graph, weights)
        degrees = graph.degrees
        self._parts_bound = self.problem.gained + int(cover.sum())
        if not graph.size:
            return []
        return [
            _Component(self, vertices, int(cover[vertices].sum()), degrees[vertices])
            for vertices in components(graph)
        ]

    def limit_part(self, part: Part, bound: int) -> None:
        with self._lock:
            self._parts_bound -= max(0, part.bound - bound)
            part.bound = min(part.bound, bound)
            self.limit(self._parts_bound)

    def _as_cliques(self) -> tuple[Cores, Ints] | None:
        """Return the complement of the whole graph, unless it is too large.

        The reductions go by the units, and may have dropped the set that is best by the weights.
        """
        if _is_beyond_search(self._graph.degrees):
            return None
        cores = Cores(complement(self._graph))
        return cores, cores.original_name

    def _shrink(self, initial: Bytes | None) -> Work:
        problem = self.problem
        try:
            while problem.graph.size:
                size = problem.graph.size
                problem = reduced_once(problem)
                yield SLICE
                if size - problem.graph.size <= WORTH_A_ROUND * size:
                    break
        finally:  # The runner may cut the reductions short.
            if problem is not self.problem:
                self.problem = problem
                self._settle(initial)

    def _settle(self, initial: Bytes | None) -> None:
        """Make the problem as it now stands the arena, with a greedy answer and a bound."""
        problem = self.problem
        graph, weights = problem.graph, problem.weights
        self.arena = Arena(graph, weights, self.offer_reduced, self.budget, problem.whole_size)
        preferred = None if initial is None else initial[problem.names]
        self.offer_reduced(greedy_set(graph, weights, preferred))
        self.limit(problem.gained + int(clique_cover(graph, weights).sum()))

    def offer_reduced(self, inside: Ints) -> None:
        assert self.arena is not None
        problem = self.problem
        with self._lock:
            self.arena.start = best_of_both(problem.graph, problem.weights, self.arena.start, inside)
            if problem.gained + problem.weights @ self.arena.start > self.best_units:
                self.offer(problem.lift(self.arena.start))


class _Component(Part):
    def __init__(self, goal: IndependentGoal, vertices: Ints, bound: int, degrees: Longs) -> None:
        super().__init__(goal.problem.weights[vertices], bound, float(degrees.mean()))
        self._goal = goal
        self._vertices = vertices
        self.is_searchable = not _is_beyond_search(degrees)

    @functools.cached_property
    def conflicts(self) -> Adjacency:
        return induced(self._goal.problem.graph, self._vertices)

    @functools.cached_property
    def agreements(self) -> tuple[Cores, Ints]:
        cores = Cores(complement(self.conflicts))
        return cores, cores.original_name

    @property
    def enough(self) -> int:
        return self._best_units() + self._goal.tolerance * self.size // self._goal.problem.graph.size

    def offer(self, members: NDArray[Any]) -> None:
        whole_size = self._goal.problem.graph.size
        if self.size < SMALL_SHARE * whole_size and self.weights[members].sum() <= self._best_units():
            return  # Its better pieces would not be worth a pass over the whole graph.
        inside = ints(whole_size)
        inside[self._vertices[members]] = 1
        self._goal.offer_reduced(inside)

    def limit(self, bound: int) -> None:
        self._goal.limit_part(self, bound)

    def _best_units(self) -> int:
        assert self._goal.arena is not None
        return int(self.weights @ self._goal.arena.start[self._vertices])


def _is_beyond_search(degrees: Longs) -> bool:
    return len(degrees) > MAX_SPARSE_PROOF and bool(degrees.mean() < DENSE * len(degrees))
