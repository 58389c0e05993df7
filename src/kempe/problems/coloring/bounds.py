"""Proofs that a graph needs so many colours."""

import functools
import math

from kempe.graph.adjacency import Adjacency, complement, neighbours
from kempe.graph.cores import Cores
from kempe.kernels.arrays import NONE, Ints, ints
from kempe.kernels.jit import kernel
from kempe.problems.cliques.exact import heavier_cliques, leading_clique
from kempe.problems.coloring.goal import Goal
from kempe.search.work import SLICE, Work

MAX_COMPLEMENTED = 2500


def settle_easy_cases(goal: Goal) -> None:
    """Take the clique that peeling leaves, and either colour the graph with two colours or rule that out."""
    graph = goal.cores.graph
    clique = leading_clique(goal.cores)
    goal.has_clique(clique)
    if clique == 2:
        sides = ints(graph.size, NONE)
        if _split_in_two(graph, sides, ints(graph.size)):
            goal.offer(sides)
        else:
            goal.needs_colors(3)


def clique_bound(goal: Goal) -> Work:
    """The vertices of a clique all need different colours."""
    yield from heavier_cliques(
        goal.cores, lambda: goal.colors_needed, lambda clique: goal.has_clique(len(clique))
    )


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


@kernel
def _split_in_two(graph: Adjacency, sides: Ints, queue: Ints) -> bool:
    """Colour by breadth-first search. Return False on meeting an odd cycle."""
    done = queued = 0
    for root in range(len(sides)):
        if sides[root] == NONE:
            sides[root], queue[queued] = 0, root
            queued += 1
        while done < queued:
            vertex = queue[done]
            done += 1
            for neighbour in neighbours(graph, vertex):
                if sides[neighbour] == sides[vertex]:
                    return False
                if sides[neighbour] == NONE:
                    sides[neighbour], queue[queued] = 1 - sides[vertex], neighbour
                    queued += 1
    return True
