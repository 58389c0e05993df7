"""The heaviest clique: in the dense core if there is one, or else in one neighbourhood after another."""

import functools
import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, complement, induced
from kempe.graph.cores import Cores
from kempe.graph.greedy import completed
from kempe.kernels import Bytes, Ints, Longs, ints, longs
from kempe.search.incumbent import Incumbent
from kempe.search.work import SLICE, Rng, StepBudget, Work
from .bounds.exact import leading_clique
from .goal import LocalSearch, SetGoal
from .methods.arena import Arena
from .part import Part
from .scale import Scale

# A core is searched whole if its matrix has so many entries for each arc, and so many more.
MAX_COMPLEMENT_RATIO = 4
ALWAYS_AFFORDABLE = 4_000_000


class CliqueGoal(SetGoal):
    def __init__(self, graph: Adjacency, scale: Scale, incumbent: Incumbent, budget: StepBudget) -> None:
        super().__init__(scale, incumbent, budget)
        self.cores = Cores(graph)
        self._weights = scale.units[self.cores.original_name]

    def prepare(self, initial: Bytes | None) -> Work:
        if initial is not None:
            self.offer(initial)
        self.offer_members(np.arange(leading_clique(self.cores), dtype=np.int32))
        return self._shrink()

    def _search_in_units(self, method: LocalSearch, rng: Rng) -> Work:
        if self.arena is not None:
            yield from method(self.arena, rng)
        graph = self.cores.graph
        earlier = self.cores.earlier_degrees
        while size := self._hopeful_size():
            vertex = rng.integers(size)
            near = np.append(graph.heads[graph.starts[vertex] :][: earlier[vertex]], np.int32(vertex))
            slices = method(self._arena_on(induced(graph, near), near), rng)
            yield from itertools.islice(slices, 1 + len(near) // 50)
        self.limit(self.best_units)

    def _split(self) -> list[Part]:
        size = self._hopeful_size()
        self.limit(max(int(self._weights[:size].sum()), self.best_units))
        return [_Core(self, self.cores.prefix(size), self._weights[:size])] if size else []

    def _as_cliques(self) -> tuple[Cores, Ints]:
        return self.cores, self.cores.original_name

    def _shrink(self) -> Work:
        colors = completed(self.cores.graph, ints(0), self.cores.degeneracy + 1)
        heaviest = longs(self.cores.degeneracy + 1)
        np.maximum.at(heaviest, colors, self._weights)
        self.limit(int(heaviest.sum()))  # A clique has one vertex of each colour at most.
        core = self.cores.prefix(self._hopeful_size())
        if 0 < core.size**2 <= ALWAYS_AFFORDABLE + MAX_COMPLEMENT_RATIO * core.arc_count:
            self.arena = self._arena_on(core, np.arange(core.size, dtype=np.int32))
            self.arena.start[:] = self.best_set[self.cores.original_name[: core.size]]
        yield SLICE

    def _hopeful_size(self) -> int:
        """Return the size of the core that holds every heavier clique."""
        return self.cores.core_size(self.best_units // max(1, self._weights.max(initial=0)))

    def _arena_on(self, graph: Adjacency, vertices: Ints) -> Arena:
        offer = functools.partial(self._offer_among, vertices)
        return Arena(graph, self._weights[vertices], offer, self.budget, graph.size, inverted=True)

    def _offer_among(self, vertices: Ints, inside: Ints) -> None:
        self.offer_members(vertices[inside > 0])

    def offer_members(self, members: NDArray[Any]) -> None:
        if self._weights[members].sum() > self.best_units:
            self._offer_vertices(self.cores.original_name[members])


class _Core(Part):
    """The core that holds every heavier clique."""

    def __init__(self, goal: CliqueGoal, graph: Adjacency, weights: Longs) -> None:
        super().__init__(weights, int(weights.sum()), graph.size - 1 - graph.mean_degree)
        self._goal = goal
        self._graph = graph

    @functools.cached_property
    def conflicts(self) -> Adjacency:
        return complement(self._graph)

    @property
    def agreements(self) -> tuple[Cores, Ints]:
        return self._goal.cores, np.arange(self.size, dtype=np.int32)

    @property
    def enough(self) -> int:
        return self._goal.best_units + self._goal.tolerance

    def offer(self, members: NDArray[Any]) -> None:
        self._goal.offer_members(members)

    def limit(self, bound: int) -> None:
        self.bound = min(self.bound, bound)
        self._goal.limit(max(bound, self._goal.best_units))
