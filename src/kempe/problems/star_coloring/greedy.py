"""The first answer: each vertex in turn takes the lowest colour that it can."""

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.graph.cores import Cores
from kempe.kernels import NONE, Ints, kernel, longs
from kempe.machine import memory_limit
from .partial import BYTES_A_CELL, Partial, new_partial, paint, weight_in_the_way

FIRST_COLORS, GROWTH = 12, 1.5
CELLS_AT_ONCE = 20_000_000  # Ctrl-C is seen between them.


def most_colors_in_memory(graph: Adjacency) -> int:
    return memory_limit() // 4 // (BYTES_A_CELL * max(1, graph.size))


def first_orders(graph: Adjacency, cores: Cores) -> list[Ints]:
    """Return the orders worth trying: the input's own, which may show a structure, and the smallest-last.

    Hubs come last in both. There each takes a colour of its own, which then stands in no path's way.
    """
    is_hub = graph.degrees**2 > graph.arc_count  # So there are few.
    orders = [np.arange(graph.size, dtype=np.int32), cores.original_name]
    return [order[np.argsort(is_hub[order], kind="stable")] for order in orders]


def greedy_colors(graph: Adjacency, order: Ints) -> Ints:
    """Return a star colouring. Once its table fills the memory, a vertex that needs more gets its own."""
    most = max(1, most_colors_in_memory(graph))
    partial = new_partial(graph, min(FIRST_COLORS, most), longs(graph.size) + 1)
    done = 0
    while done < len(order):
        k = partial.seen.shape[1]
        done, is_stuck = _color_in_order(partial, order, done, k == most)
        if is_stuck:
            wider = ((0, 0), (0, min(most, int(GROWTH * k) + 1) - k))
            seen, tallies = (np.pad(table, wider) for table in (partial.seen, partial.tallies))
            partial = partial._replace(seen=seen, tallies=tallies)
    colors = partial.colors
    left = colors == NONE
    colors[left] = most + np.arange(np.count_nonzero(left))
    return colors


@kernel
def _color_in_order(partial: Partial, order: Ints, done: int, may_skip: bool) -> tuple[int, bool]:
    """Go on for a while. Return how many vertices are done, and whether the next needs a further colour."""
    graph = partial.graph
    k = partial.seen.shape[1]
    cells = 0
    while done < len(order) and cells < CELLS_AT_ONCE:
        vertex = order[done]
        color = 0
        while color < k and weight_in_the_way(partial, vertex, color, 0):
            color += 1
        if color < k:
            paint(partial, vertex, color)
        elif not may_skip:
            return done, True
        cells += (1 + graph.ends[vertex] - graph.starts[vertex]) * (1 + color)
        done += 1
    return done, False
