"""Proofs that a graph needs so many colours."""

import functools
import math

import numpy as np

from kempe.graph.adjacency import complement
from kempe.graph.components import search_breadth_first
from kempe.graph.cores import Cores
from kempe.problems.cliques.exact import heavier_cliques, leading_clique
from kempe.problems.coloring.goal import Goal
from kempe.problems.coloring.greedy import count_conflicts
from kempe.search.work import SLICE, Work

MAX_COMPLEMENTED = 2500


def settle_easy_cases(goal: Goal) -> None:
    """Take the clique that peeling leaves, and either colour the graph with two colours or rule that out."""
    graph = goal.cores.graph
    goal.has_clique(np.arange(leading_clique(goal.cores), dtype=np.int32))
    if len(goal.clique) == 2:
        sides = search_breadth_first(graph)[1] % 2
        if count_conflicts(graph, sides):
            goal.needs_colors(3)
        else:
            goal.offer(sides)


def clique_bound(goal: Goal) -> Work:
    """The vertices of a clique all need different colours."""
    yield from heavier_cliques(goal.cores, lambda: len(goal.clique), goal.has_clique)


def class_size_bound(goal: Goal) -> Work:
    """If no independent set has more than s of a core's n vertices, it needs n / s colours.

    A generous s is quick to prove, so s is lowered in stages until an independent set refutes it.
    """
    size = goal.cores.core_size(min(goal.k, goal.cores.degeneracy))
    if not 0 < size <= MAX_COMPLEMENTED:
        return
    opposite = Cores(complement(goal.cores.prefix(size)))
    yield SLICE
    set_sizes = [leading_clique(opposite)]
    while (useful := (size - 1) // goal.colors_needed) >= set_sizes[-1]:
        limit = max(set_sizes[-1], useful * 7 // 8)
        for effort in heavier_cliques(
            opposite, functools.partial(int, limit), lambda found: set_sizes.append(len(found))
        ):
            if set_sizes[-1] > useful:
                return
            yield effort
        goal.needs_colors(math.ceil(size / max(limit, set_sizes[-1])))
        yield SLICE / 10
