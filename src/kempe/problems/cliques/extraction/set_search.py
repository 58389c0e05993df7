"""A search for large independent sets that another method can run in bursts."""

import functools
from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import Ints
from kempe.kernels.best_seen import BestSeen
from kempe.methods import DlsMc, Sbts
from kempe.search.work import Rng, Sliced, StepBudget
from ..methods import dls_mc, sbts
from ..methods.arena import Arena

MAX_DLS_SIZE, MIN_DLS_DENSITY = 5000, 0.05


class SetSearch:
    """One of the clique engine's searches, run for so many steps at a time."""

    def __init__(self, graph: Adjacency, budget: StepBudget, rng: Rng, *, dense: bool) -> None:
        weights = np.ones(graph.size, np.int64)
        arena = Arena(graph, weights, lambda _: None, budget, whole_size=0)
        self._budget = budget
        self._take_steps: Callable[[int], int]
        self._best: BestSeen
        if dense:
            by_penalties = dls_mc.new_state(arena, DlsMc(penalty_delay=1), rng)
            self._take_steps = functools.partial(dls_mc.take_steps, by_penalties)
            self._best = by_penalties.best
        else:
            by_swaps = sbts.new_state(arena, Sbts(restart_steps=max(Sbts.restart_steps, graph.size)), rng)
            self._take_steps = functools.partial(sbts.take_steps, by_swaps)
            self._best = by_swaps.best
        self._step_effort = (dls_mc if dense else sbts).step_effort(arena)

    def largest(self, steps: int) -> Sliced[Ints]:
        """Take so many further steps, and return the largest set that they met."""
        self._best.cost[0] = 0
        yield from self._budget.spend_all(self._take_steps, self._step_effort, steps)
        return np.flatnonzero(self._best.values).astype(np.int32)


def search_for(graph: Adjacency, budget: StepBudget, rng: Rng) -> SetSearch:
    dense = graph.size <= MAX_DLS_SIZE and graph.mean_degree >= MIN_DLS_DENSITY * graph.size
    return SetSearch(graph, budget, rng, dense=dense)
