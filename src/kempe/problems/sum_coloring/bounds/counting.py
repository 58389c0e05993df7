"""Proofs that no colouring has a lower sum."""

import numpy as np

from kempe.graph.adjacency import complement
from kempe.graph.greedy import by_class_size
from kempe.kernels import Ints
from kempe.methods import Hsa
from kempe.problems.cliques.engine import IndependentGoal, Scale, heavier_cliques, leading_clique
from kempe.problems.coloring.engine import MAX_COMPLEMENTED, class_size_limits
from kempe.search.incumbent import MAXIMISE, Incumbent
from kempe.search.work import SLICE, Rng, StepBudget, Work
from ..goal import Individual, LeastSum, Objective
from ..methods.hsa import hsa
from .clique_cover import annealed_covers

DENSE = 0.2  # Above this density, reductions do little for a largest independent set.


class Complement(Objective):
    """The objective of a high bound, on the complement of the graph.

    A colouring of the complement is a decomposition into cliques (Jin's thesis, section 4.3).
    """

    of_cliques = True

    def __init__(self, goal: LeastSum) -> None:
        self._goal = goal
        self.graph = complement(goal.graph)
        self.budget = goal.budget

    def offer(self, colors: Ints) -> Individual:
        self._goal.has_cover(colors)
        sizes = np.bincount(colors)
        return Individual(by_class_size(colors), -int(sizes @ (sizes + 1)) // 2)


def prove_by_counting(goal: LeastSum) -> None:
    """Raise the bound by the clique that peeling leaves, and by the number of edges.

    A connected graph of m edges has a sum of at least sqrt(8m) (Thomassen et al., 1989).
    """
    goal.needs_colors(leading_clique(goal.cores))
    arcs = np.bincount(goal.components, goal.graph.degrees)
    goal.incumbent.prove(int(np.maximum(1, np.ceil(np.sqrt(4 * arcs))).sum()))


def prove_by_clique(goal: LeastSum) -> Work:
    known = leading_clique(goal.cores)
    yield from heavier_cliques(goal.cores, lambda: known, lambda clique: goal.needs_colors(len(clique)))


def prove_by_hsa(goal: LeastSum, params: Hsa, rng: Rng) -> Work:
    """Raise the bound by HSA's decompositions into cliques.

    The complement of a large graph is not built: annealing decomposes the graph itself instead.
    """
    if goal.graph.size > MAX_COMPLEMENTED:
        yield from annealed_covers(goal, rng)
    else:
        yield from hsa(Complement(goal), params, rng)


def prove_by_class_size(goal: LeastSum) -> Work:
    """Raise the bound by limiting the size of a colour class.

    No class is larger than a largest independent set.
    """
    graph = goal.graph
    yield SLICE  # Let the cliques give a first limit.
    if graph.size <= MAX_COMPLEMENTED and graph.mean_degree > DENSE * graph.size:
        yield from class_size_limits(graph, lambda: goal.class_size_limit - 1, goal.limit_class_size)
        return
    sets = IndependentGoal(graph, Scale(graph.size, None), Incumbent.private(MAXIMISE), StepBudget(None))
    for work in (sets.prepare((goal.best == 0).view(np.uint8)), sets.prove(None)):
        yield from work
        goal.limit_class_size(int(sets.incumbent.bound or 0))
