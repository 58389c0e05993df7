"""Proofs that a graph needs so many colours."""

import functools
import math
from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency, complement
from kempe.graph.components import search_breadth_first
from kempe.graph.cores import Cores
from kempe.graph.greedy import count_conflicts
from kempe.problems.cliques.engine import heavier_cliques, leading_clique
from kempe.search.work import SLICE, Work
from ..goal import Goal

MAX_COMPLEMENTED = 2500


def settle_easy_cases(goal: Goal) -> None:
    """Take the clique that peeling leaves, and either colour the graph with two colours or rule that out."""
    graph = goal.cores.graph
    goal.has_clique(np.arange(leading_clique(goal.cores), dtype=np.int32))
    if len(goal.clique) == 2:
        _, depths = search_breadth_first(graph)
        sides = depths % 2
        if count_conflicts(graph, sides):
            goal.needs_colors(3)
        else:
            goal.offer(sides)


def clique_bound(goal: Goal) -> Work:
    """Raise the bound by ever larger cliques.

    The vertices of a clique all need different colours.
    """
    yield from heavier_cliques(goal.cores, lambda: len(goal.clique), goal.has_clique)


def class_size_bound(goal: Goal) -> Work:
    """Raise the bound by limiting the size of a colour class.

    If no independent set has more than s of a core's n vertices, it needs n / s colours.
    """
    size = goal.cores.core_size(min(goal.k, goal.cores.degeneracy))
    if 0 < size <= MAX_COMPLEMENTED:
        yield from class_size_limits(
            goal.cores.prefix(size),
            lambda: (size - 1) // goal.colors_needed,
            lambda limit: goal.needs_colors(math.ceil(size / limit)),
        )


def class_size_limits(graph: Adjacency, useful: Callable[[], int], proven: Callable[[int], None]) -> Work:
    """Pass on limits to an independent set's size that are at most `useful()`.

    A generous limit is quick to prove, so it is lowered in stages until an independent set refutes it.
    """
    opposite = Cores(complement(graph))
    yield SLICE
    set_sizes = [leading_clique(opposite)]
    while useful() >= set_sizes[-1]:
        limit = max(set_sizes[-1], useful() * 7 // 8)
        for effort in heavier_cliques(
            opposite, functools.partial(int, limit), lambda found: set_sizes.append(len(found))
        ):
            if set_sizes[-1] > useful():
                return
            yield effort
        proven(max(limit, set_sizes[-1]))
        yield SLICE / 10
