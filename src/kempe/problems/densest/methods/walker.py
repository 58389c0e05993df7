"""The swap search as the guided strategies see it."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.guided.compiled import CompiledWalker
from kempe.guided.walker import Point
from kempe.kernels import HUGE, Ints, ints, longs, record
from kempe.kernels.random import new_stream
from kempe.search.incumbent import Incumbent
from kempe.search.work import NANOSECOND, Rng, StepBudget
from .swaps import Progress, SwapState, count_links, swap_in_sphere


class SwapWalker(CompiledWalker):
    """A tabu search that swaps one of k vertices for another in each step.

    A solution has 1 for each of its k members. Whatever beats the incumbent is offered to it.
    """

    def __init__(self, graph: Adjacency, k: int, incumbent: Incumbent, budget: StepBudget, rng: Rng) -> None:
        size = graph.size
        super().__init__(size)
        self._incumbent = incumbent
        self._budget = budget
        self._pairs = math.comb(k, 2)
        self._step_effort = (100 + size / 2 + 2 * k + 1.5 * graph.mean_degree) * NANOSECOND
        self.state = SwapState(
            graph=graph,
            progress=record(Progress),
            inside=ints(size),
            members=ints(k),
            links=ints(size),
            barred_until=longs(size),
            lowest_costs=longs(3),
            leavers=ints(k),
            joiners=ints(size),
            stream=new_stream(rng),
        )

    def cost(self, solution: Ints) -> float:
        return self._pairs - edges_inside(self.state.graph, solution)

    def distances(self, solution: Ints, others: Sequence[Ints], radius: float) -> Sequence[float]:
        return [float(np.count_nonzero(solution != other)) for other in others]

    def start(self, solution: Ints) -> None:
        state = self.state
        state.inside[:] = solution
        state.members[:] = np.flatnonzero(solution)
        state.links[:] = 0
        state.barred_until[:] = 0
        state.lowest_costs[:] = HUGE
        count_links(state.graph, state.members, state.links)
        state.progress.step = state.progress.plateau_steps = 0
        state.progress.cost = self._pairs - int(state.links[state.members].sum()) // 2

    def position(self) -> Point[Ints]:
        return Point(self.state.inside, int(self.state.progress.cost))

    def advance(self) -> float:
        swap = functools.partial(swap_in_sphere, self.sphere, self.state)
        effort = self._budget.spend(swap, self._step_effort)
        edges = self._pairs - int(self.sphere.best.cost[0])
        if not self._incumbent.reaches(edges):
            self._incumbent.offer(edges, self.sphere.best.values.copy())
        return effort


def edges_inside(graph: Adjacency, solution: Ints) -> int:
    members = np.flatnonzero(solution).astype(np.int32)
    links = ints(graph.size)
    count_links(graph, members, links)
    return int(links[members].sum()) // 2
