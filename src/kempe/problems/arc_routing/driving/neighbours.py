"""The tasks that lie nearest to each task."""

import math

import numpy as np

from kempe.graph.dijkstra import Rows, Search, abandon, new_search, reach, scan, settle
from kempe.kernels import NONE, Floats, Ints, ints, kernel
from .graph import RoadGraph, joined, street_edges

NEIGHBOURS = 40
CANDIDATES = 56  # That are reached first, and then ranked.
TASKS_AT_ONCE = 2000  # Ctrl-C is seen between them.


def nearest_tasks(graph: RoadGraph, node_count: int) -> Ints:
    """Return for each task itself and then the nearest others, whatever the one-way signs and turns.

    A task that has too few within reach is repeated.
    """
    along = graph.served_arcs[::2]
    count = len(along)
    ends = np.column_stack((graph.arcs.tails[along], graph.arcs.heads[along]))
    edges = street_edges(graph.arcs)
    streets = joined([edges, edges.reversed()]).rows(node_count)
    order = np.argsort(ends.ravel(), kind="stable")
    starts = np.searchsorted(ends.ravel()[order], np.arange(node_count + 1)).astype(np.int64)
    tasks_at = Rows(starts, (order // 2).astype(np.int32), np.zeros(0))
    found = np.arange(count, dtype=np.int32)[:, None].repeat(min(count, CANDIDATES), axis=1)
    apart = np.full(found.shape, math.inf)
    search = new_search(node_count)
    listed_for = ints(count, NONE)
    for first in range(0, count, TASKS_AT_ONCE):
        last = min(count, first + TASKS_AT_ONCE)
        _list_candidates(streets, tasks_at, search, ends, listed_for, found, apart, first, last)
    apart += graph.task_costs[found] / 9  # Of those that touch it, short ones come first.
    apart[:, :1] = -1
    ranks = np.argsort(apart, axis=1, kind="stable")[:, :NEIGHBOURS]
    return np.ascontiguousarray(np.take_along_axis(found, ranks, axis=1))


@kernel
def _list_candidates(
    streets: Rows,
    tasks_at: Rows,
    search: Search,
    ends: Ints,
    listed_for: Ints,
    found: Ints,
    apart: Floats,
    first: int,
    last: int,
) -> None:
    for task in range(first, last):
        listed_for[task] = task
        listed = 1
        settled = 0
        for node in ends[task]:
            reach(search, node, NONE, 0.0)
        while listed < found.shape[1] and search.frontier.size[0]:
            node = settle(search, settled)
            settled += 1
            for other in tasks_at.columns[tasks_at.starts[node] : tasks_at.starts[node + 1]]:
                if listed_for[other] != task and listed < found.shape[1]:
                    listed_for[other] = task
                    found[task, listed] = other
                    apart[task, listed] = search.distances[node]
                    listed += 1
            if listed < found.shape[1]:
                scan(streets, search, node)
        abandon(search, settled)
