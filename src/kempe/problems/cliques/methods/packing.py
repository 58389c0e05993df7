"""Colourings built from largest independent sets, which the clique engine finds."""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from kempe.graph.adjacency import Adjacency, from_pairs, induced
from kempe.kernels import NONE, Ints, ints
from kempe.kernels.best_seen import BestSeen
from kempe.methods import DlsMc, Sbts
from kempe.search.work import Rng, Sliced, StepBudget
from . import dls_mc, sbts
from .arena import Arena

SBTS_STEPS = 10  # For each vertex, to find one set.
FIRST_PATIENCE, MAX_PATIENCE = 2, 2000
MAX_POOL = 5000
BURST = 100  # Steps. A pool takes one set from each burst at most.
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

    def find(self, size: int, steps: int) -> Sliced[Ints | None]:
        """Return the largest set of these steps, if it has at least `size` vertices."""
        self._best.cost[0] = 1 - size
        yield from self._budget.spend_all(self._take_steps, self._step_effort, steps)
        return np.flatnonzero(self._best.values).astype(np.int32) if self._best.cost[0] <= -size else None


def one_by_one(graph: Adjacency, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    """Give each colour in turn the largest set that SBTS finds among the uncoloured vertices."""
    colors = ints(graph.size, NONE)
    color = 0
    while len(left := np.flatnonzero(colors == NONE).astype(np.int32)):
        search = SetSearch(induced(graph, left), budget, rng, dense=False)
        members = yield from search.find(1, SBTS_STEPS * len(left))
        colors[left[members]] = color
        color += 1
    return colors


def patiences() -> Iterator[int]:
    """Yield, for one extraction after another, the steps a vertex without a new set that close a pool."""
    patience = FIRST_PATIENCE
    while True:
        yield patience
        patience = min(3 * patience, MAX_PATIENCE)


def by_packings(
    graph: Adjacency,
    residual: int,
    pool_size: int,
    patience: int,
    budget: StepBudget,
    rng: Rng,
) -> Sliced[Ints]:
    """Colour many disjoint largest sets at a time, until at most `residual` vertices are left, as NONE."""
    colors = ints(graph.size, NONE)
    color = 0
    while len(left := np.flatnonzero(colors == NONE).astype(np.int32)) > residual:
        pool = yield from _largest_sets(induced(graph, left), pool_size, patience, budget, rng)
        overlaps = _overlap_graph(pool, len(left))
        packing = yield from search_for(overlaps, budget, rng).find(1, 100 * len(pool))
        for members in pool[packing]:
            if np.count_nonzero(colors == NONE) > residual:
                colors[left[members]] = color
                color += 1
    return colors


def search_for(graph: Adjacency, budget: StepBudget, rng: Rng) -> SetSearch:
    dense = graph.size <= MAX_DLS_SIZE and graph.mean_degree >= MIN_DLS_DENSITY * graph.size
    return SetSearch(graph, budget, rng, dense=dense)


def _largest_sets(
    graph: Adjacency, pool_size: int, patience: int, budget: StepBudget, rng: Rng
) -> Sliced[Ints]:
    """Collect sets of the largest size seen, one a row, until `patience` steps a vertex bring no new one."""
    search = search_for(graph, budget, rng)
    pool = dict[bytes, Ints]()
    size = 1
    stale = 0
    burst = max(BURST, graph.size // 4)
    pool_size = min(pool_size, MAX_POOL)
    while (stale < patience * graph.size and len(pool) < pool_size) or not pool:
        members = yield from search.find(size, burst)
        stale += burst
        if members is not None and members.tobytes() not in pool:
            if len(members) > size:
                pool = {}
                size = len(members)
            pool[members.tobytes()] = members
            stale = 0
    return np.array(list(pool.values()))


def _overlap_graph(pool: Ints, size: int) -> Adjacency:
    holds = np.zeros((len(pool), size), np.float32)
    np.put_along_axis(holds, pool, 1, axis=1)
    tails, heads = np.nonzero(np.triu(holds @ holds.T, 1))
    return from_pairs(len(pool), tails.astype(np.int32), heads.astype(np.int32))
