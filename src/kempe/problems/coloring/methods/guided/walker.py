"""Tabu search on one subproblem, as the guided strategies see it."""

import functools
from collections.abc import Sequence

import numpy as np

from kempe.distances.partitions import new_overlaps, partition_distances
from kempe.graph.greedy import count_conflicts
from kempe.guided.compiled import CompiledWalker
from kempe.guided.walker import Point
from kempe.kernels import Ints, ints
from kempe.methods import TabuCol
from kempe.search.work import Rng
from ...goal import Subproblem
from ..tabu.conflict_moves import fill_conflicts
from ..tabu.preferred_moves import by_degree, indifferent
from ..tabu.search import Moves, TabuSearch
from .sphere_walk import walk_in_sphere


class ColoringWalker(CompiledWalker):
    def __init__(
        self, subproblem: Subproblem, rng: Rng, tabu: TabuCol | None = None, *, use_degrees: bool = False
    ) -> None:
        size = subproblem.graph.size
        super().__init__(size)
        self._overlaps = new_overlaps(size, subproblem.k)
        preference = by_degree(subproblem.graph) if use_degrees else indifferent(size)
        take_steps = functools.partial(walk_in_sphere, self.sphere, self._overlaps, preference)
        moves = Moves(fill_conflicts, take_steps, 1.5 if use_degrees else 1.2)
        self._search = TabuSearch(subproblem, rng, tabu or TabuCol(), moves)

    def cost(self, solution: Ints) -> float:
        return count_conflicts(self._search.subproblem.graph, solution)

    def distances(self, solution: Ints, others: Sequence[Ints], radius: float) -> Sequence[float]:
        distances = ints(len(others))
        stacked = np.array(others, np.int32).reshape(len(others), len(solution))
        partition_distances(solution, stacked, int(min(radius, len(solution))), self._overlaps, distances)
        found: list[float] = distances.tolist()
        return found

    def start(self, solution: Ints) -> None:
        self._search.start(solution)

    def position(self) -> Point[Ints]:
        return Point(self._search.table.colors, int(self._search.tally.cost))

    def advance(self) -> float:
        return self._search.advance()
