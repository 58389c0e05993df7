"""EXSCOL's extraction: many disjoint independent sets of the largest size at a time."""

from collections.abc import Iterator

import numpy as np

from kempe.graph.adjacency import Adjacency, from_pairs, induced
from kempe.kernels import NONE, Ints, ints
from kempe.search.work import Rng, Sliced, StepBudget
from .set_search import search_for

FIRST_PATIENCE, MAX_PATIENCE = 2, 2000
MAX_POOL = 5000
BURST = 100  # Steps. A pool takes one set from each burst at most.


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
        packing = yield from search_for(overlaps, budget, rng).largest(100 * len(pool))
        for members in pool[packing]:
            if np.count_nonzero(colors == NONE) > residual:
                colors[left[members]] = color
                color += 1
    return colors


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
        members = yield from search.largest(burst)
        stale += burst
        if len(members) >= size and members.tobytes() not in pool:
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
