"""A start in which each vertex has a colour that it may take, and the classes have the sizes they must."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, kernel, kernel_state, longs


@kernel_state
class Conflicts(NamedTuple):
    graph: Adjacency
    weights: Longs  # [arc]
    barred: Bytes  # [vertex, colour]; without rows if no vertex is restricted.
    k: int
    is_equitable: bool  # Whether the classes' sizes must differ by at most one.


def fitted(conflicts: Conflicts, start: Ints) -> Ints | None:
    """Keep the colours that fit, and give the other vertices their cheapest. None if the lists forbid it."""
    colors = start.copy()
    room = np.full(conflicts.k, HUGE)
    if conflicts.is_equitable:
        listed = np.flatnonzero(conflicts.barred.any(axis=1))
        quota, larger = divmod(len(colors), conflicts.k)
        matched = _matched(conflicts.barred[listed], colors[listed], conflicts.k, quota, larger)
        if matched is None:
            return None
        colors[listed] = matched
        taken, wished = (np.bincount(part + 1, minlength=conflicts.k + 1)[1:] for part in (matched, colors))
        room[:] = quota - taken
        room[np.lexsort((-wished, room >= 0))[:larger]] += 1
        free = np.setdiff1d(np.flatnonzero(colors != NONE), listed)
        free = free[np.lexsort((-conflicts.graph.degrees[free], colors[free]))]
        ranks = np.arange(len(free)) - np.searchsorted(colors[free], colors[free])
        colors[free[ranks >= room[colors[free]]]] = NONE
        room += taken - np.bincount(colors + 1, minlength=conflicts.k + 1)[1:]
    _complete(conflicts, colors, room, longs(conflicts.k))
    return colors


def _matched(barred: Bytes, wished: Ints, k: int, quota: int, larger: int) -> Ints | None:
    """Colour the restricted vertices so that no class passes the quota, but for so many that have 1 more."""
    sizes = np.bincount(wished + 1, minlength=k + 1)
    if not sizes[0] and sizes.max() <= quota + 1 and np.count_nonzero(sizes > quota) <= larger:
        return wished
    import scipy.sparse.csgraph

    count = len(wished)
    vertices = np.arange(count)
    colors = count + np.arange(k)
    source, extra, sink = range(count + k, count + k + 3)
    choosers, choices = np.nonzero(barred == 0)
    layers = (
        (source, vertices, 1),
        (choosers, colors[choices], 1),
        (colors, sink, quota),
        (colors, extra, 1),
        ([extra], sink, larger),
    )
    tails, heads, capacities = np.hstack([np.broadcast_arrays(*layer) for layer in layers]).astype(np.int32)
    network = scipy.sparse.csr_array((capacities, (tails, heads)), (sink + 1, sink + 1))
    flow = scipy.sparse.csgraph.maximum_flow(network, source, sink)
    matched: Ints = flow.flow[:count, count : count + k].toarray().argmax(axis=1).astype(np.int32)
    return matched if flow.flow_value == count else None


@kernel
def _complete(conflicts: Conflicts, colors: Ints, room: Longs, costs: Longs) -> None:
    graph = conflicts.graph
    for vertex in range(len(colors)):
        if colors[vertex] == NONE:
            for color in range(conflicts.k):
                is_barred = len(conflicts.barred) > 0 and conflicts.barred[vertex, color] > 0
                costs[color] = HUGE if is_barred or not room[color] else 0
            for arc in range(graph.starts[vertex], graph.ends[vertex]):
                if colors[graph.heads[arc]] != NONE:
                    costs[colors[graph.heads[arc]]] += conflicts.weights[arc]
            cheapest = 0
            for color in range(conflicts.k):
                cheapest = color if costs[color] < costs[cheapest] else cheapest
            colors[vertex] = cheapest
            room[cheapest] -= 1
