"""Proofs that a star colouring needs so many colours."""

import itertools
import math

import numpy as np

from kempe.exact.order_encoding import CLAUSE_EFFORT
from kempe.graph.adjacency import Adjacency, edge_ends
from kempe.graph.cores import Cores
from kempe.kernels import Ints
from kempe.problems.cliques.engine import heavier_cliques
from kempe.problems.coloring.engine import Formula
from kempe.search.work import NANOSECOND, Sliced, StepBudget, Work
from .goal import FewestStarColors

MOST_CLAUSES = 1_500_000
FIRST_VERTICES, GROWTH = 16, 1.5  # Of the formula.


def counting_bound(cores: Cores) -> int:
    """Return a bound from the edges in each core.

    Two classes hold a forest, so k colours on n vertices allow (k - 1) n - k (k - 1) / 2 edges.
    """
    graph = cores.graph
    edges = np.cumsum(cores.earlier_degrees)
    sizes = np.arange(1, graph.size + 1)
    k = min(1, graph.size)
    while np.any((edges > (k - 1) * sizes - math.comb(k, 2)) & (sizes > k)):
        k = max(k + 1, int((edges // sizes).max()))
    tails, heads = edge_ends(graph)
    has_more_than_stars = np.any(np.minimum(graph.degrees[tails], graph.degrees[heads]) > 1)
    return max(k, 3 if has_more_than_stars else 0)


def clique_bound(goal: FewestStarColors) -> Work:
    yield from heavier_cliques(goal.cores, lambda: len(goal.clique), goal.has_clique)


def raise_bound(goal: FewestStarColors) -> Work:
    """Refute one number of colours after another by SAT, on ever more vertices around the clique."""
    while (k := goal.colors_needed) <= goal.k:
        for effort in _decide(goal, k):
            yield effort
            if goal.colors_needed > k:
                break
        if goal.colors_needed == k:
            return


def _decide(goal: FewestStarColors, k: int) -> Sliced[None]:
    """Offer a star colouring with k colours, or prove that there is none, unless the formula is too large."""
    graph = goal.graph
    formula = StarFormula(graph, k, goal.clique)
    order = _outwards_from(graph, goal.clique)
    yield 30 * graph.arc_count * NANOSECOND
    included = 0
    with formula.solver:
        while included < graph.size:
            for vertex in order[included : int(GROWTH * included) + FIRST_VERTICES].tolist():
                before = formula.clauses
                formula.include(vertex)
                included += 1
                yield (formula.clauses - before) * CLAUSE_EFFORT
                if formula.clauses > MOST_CLAUSES:
                    return
            satisfiable = None
            while satisfiable is None:
                satisfiable = yield from formula.solve_a_while(StepBudget(None))
            if not satisfiable:
                goal.needs_colors(k + 1)
                return
        goal.offer(formula.colors())


def _outwards_from(graph: Adjacency, clique: Ints) -> Ints:
    """Return the clique, then the rest of its component breadth first, then the other vertices."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    tails, heads = edge_ends(graph)
    matrix = csr_array((np.ones(len(tails)), (tails, heads)), shape=(graph.size, graph.size))
    reached = breadth_first_order(matrix, clique[0], directed=False, return_predecessors=False)
    listed = np.concatenate((clique, reached, np.arange(graph.size)))
    return listed[np.sort(np.unique(listed, return_index=True)[1])].astype(np.int32)


class StarFormula(Formula):
    """Each edge points at the centre of its star: two neighbours of a vertex may only be alike if both do."""

    def __init__(self, graph: Adjacency, k: int, clique: Ints) -> None:
        super().__init__(graph, k, np.zeros((0, k), np.uint8), clique, k)
        self._around: dict[int, list[int]] = {}  # The included neighbours of each included vertex.
        self._alike: dict[tuple[int, int], int] = {}
        self._points_up: dict[tuple[int, int], int] = {}

    def include(self, vertex: int) -> None:
        super().include(vertex)
        near = self._graph.heads[self._graph.starts[vertex] : self._graph.ends[vertex]]
        own = near[self.first_variable[near] > 0].tolist()
        paths = ((vertex, centre, other) for centre in own for other in self._around[centre])
        through = ((one, vertex, other) for one, other in itertools.combinations(own, 2))
        for one, centre, other in itertools.chain(paths, through):
            if self.clauses > MOST_CLAUSES:
                return
            alike = self._are_alike(one, other)
            self.add([[-alike, self._points(one, centre)], [-alike, self._points(other, centre)]])
        self._around[vertex] = own
        for other in own:
            self._around[other].append(vertex)

    def _are_alike(self, one: int, other: int) -> int:
        pair = min(one, other), max(one, other)
        if pair not in self._alike:
            alike = self._alike[pair] = self.new_variables(1)
            first, second = self.first_variable[[one, other]].tolist()
            self.add([[-first - color, -second - color, alike] for color in range(self.k)])
        return self._alike[pair]

    def _points(self, tail: int, head: int) -> int:
        edge = min(tail, head), max(tail, head)
        if edge not in self._points_up:
            self._points_up[edge] = self.new_variables(1)
        return self._points_up[edge] if tail < head else -self._points_up[edge]
