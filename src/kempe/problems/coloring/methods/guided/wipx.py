"""The Well-Informed Partition Crossover (Porumbel's thesis, Algorithm 5.2), and Evo-Div's mutation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.methods import EvoDiv
from kempe.search.work import Rng
from ...goal import Subproblem

# Classes are ranked by conflicts, then size, then degrees; by size; or by size if free of conflicts.
INFORMED, BY_SIZE, INDEPENDENT = range(3)


@kernel_state
class Classes(NamedTuple):
    """The parents' classes, without the vertices that the child has taken. Each array is [parent, colour]."""

    conflicts: Longs
    sizes: Longs
    degrees: Longs


class ColoringBreeder:
    def __init__(self, subproblem: Subproblem, rng: Rng, params: EvoDiv) -> None:
        self._level, self._rng = subproblem, rng
        if params.independent_sets:
            self._ranking = INDEPENDENT
        elif params.crossover == "basic":
            self._ranking = BY_SIZE
        else:
            self._ranking = INFORMED

    def crossover(self, parents: Sequence[Ints]) -> Ints:
        graph, k = self._level.graph, self._level.k
        child = ints(graph.size, NONE)
        classes = Classes(*longs((3, len(parents), k)))
        _inherit(graph, np.array(parents), classes, self._ranking, child)
        child[child == NONE] = k - 1  # Only one class is spoilt; the tabu search sorts it out.
        return self._level.permitted(child)

    def mutate(self, solution: Ints, strength: int) -> Ints:
        erased = solution.copy()
        erased[self._rng.permutation(len(erased))[:strength]] = NONE
        return self._level.completed(erased)


def parent_count(subproblem: Subproblem) -> int:
    """Return how many parents a child should have.

    Small classes need their blend kept; large ones gain from a wider choice (section 5.3.1).
    """
    class_size = subproblem.graph.size / subproblem.k
    if class_size < 5:
        return 2
    if class_size > 15:
        return 4
    return 3


@kernel
def _inherit(graph: Adjacency, parents: Ints, classes: Classes, ranking: int, child: Ints) -> None:
    for parent in range(len(parents)):
        for vertex in range(len(child)):
            _count(graph, parents[parent], vertex, classes, parent, child, 1)
    for color in range(classes.sizes.shape[1]):
        donor, donated = _best_class(classes, ranking)
        if donor == NONE:
            return
        for vertex in range(len(child)):
            if parents[donor, vertex] == donated and child[vertex] == NONE:
                for parent in range(len(parents)):
                    _count(graph, parents[parent], vertex, classes, parent, child, -1)
                child[vertex] = color


@inline
def _count(
    graph: Adjacency, colors: Ints, vertex: int, classes: Classes, parent: int, child: Ints, sign: int
) -> None:
    """Add a vertex to its class's totals, or take it out. A conflict is counted at both its ends."""
    color = colors[vertex]
    classes.sizes[parent, color] += sign
    classes.degrees[parent, color] += sign * (graph.ends[vertex] - graph.starts[vertex])
    if sign > 0 or classes.conflicts[parent, color]:
        for neighbour in neighbours(graph, vertex):
            if colors[neighbour] == color and child[neighbour] == NONE:
                classes.conflicts[parent, color] += 1 if sign > 0 else -2


@inline
def _best_class(classes: Classes, ranking: int) -> tuple[int, int]:
    chosen, best_score = (NONE, NONE), (0, 0, 0)
    for parent in range(len(classes.sizes)):
        for color in range(classes.sizes.shape[1]):
            conflicts, size = classes.conflicts[parent, color], classes.sizes[parent, color]
            score = (
                (-conflicts, size, classes.degrees[parent, color]) if ranking == INFORMED else (0, size, 0)
            )
            if (
                size
                and not (ranking == INDEPENDENT and conflicts)
                and (chosen[0] == NONE or score > best_score)
            ):
                chosen, best_score = (parent, color), score
    return chosen
