"""Independent set extraction, for large dense graphs (after Wu and Hao's EXTRACOL)."""

from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.graph.cores import Cores
from kempe.graph.greedy import color_count
from kempe.kernels import NONE, Ints, ints
from kempe.methods import Head
from kempe.problems.cliques.engine import by_packings, patiences
from kempe.search.incumbent import Incumbent
from kempe.search.work import Rng, Sliced, StepBudget, Task, Work
from ..goal import FewestColors, Goal
from .head import head

RESIDUAL = 600  # Vertices. HEAD colours so many almost as well as can be done.
RESIDUAL_EFFORT = 0.3  # Seconds for them, for each root of the extraction's patience.
HOPELESS = 1.15  # Times the best answer's colours. More patience does not make up for so much.


class _Rest(FewestColors):
    """The vertices that a partial colouring leaves as NONE."""

    def __init__(
        self, graph: Adjacency, partial: Ints, offer: Callable[[Ints], None], budget: StepBudget
    ) -> None:
        super().__init__(Cores(graph), Incumbent.private(), budget)
        self._partial, self._offer_whole = partial, offer
        self._vertices = np.flatnonzero(partial == NONE)[self.cores.original_name]
        self.offer(ints(0))
        self.needs_colors(min(1, graph.size))

    def offer(self, colors: Ints) -> None:
        super().offer(colors)
        joined = self._partial.copy()
        joined[self._vertices] = self.incumbent.best.solution + color_count(self._partial)
        self._offer_whole(joined)


def extraction(goal: Goal, rng: Rng) -> Work:
    """Extract large independent sets, and colour the rest; then again with more patience.

    A search on the whole graph never finds its largest sets.
    """
    graph = goal.cores.graph
    for patience in patiences():
        partial = yield from by_packings(graph, RESIDUAL, 100 * patience, patience, goal.budget, rng)
        rest = induced(graph, np.flatnonzero(partial == NONE).astype(np.int32))
        used = yield from color_the_rest(rest, partial, goal.offer, goal.budget, patience, rng)
        if used > HOPELESS * goal.incumbent.best.value:
            return


def color_the_rest(
    rest: Adjacency, partial: Ints, offer: Callable[[Ints], None], budget: StepBudget, patience: int, rng: Rng
) -> Sliced[float]:
    """Run HEAD on the uncoloured vertices, offer whole colourings, and return the fewest colours."""
    goal = _Rest(rest, partial, offer, budget)
    search = Task(head(goal, Head(cycle=5), rng))
    effort_left = RESIDUAL_EFFORT * patience**0.5
    while effort_left > 0 and not search.finished:
        effort = search.advance()
        effort_left -= effort
        yield effort
    return color_count(partial) + goal.incumbent.best.value
