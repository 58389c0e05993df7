"""DSATUR (Brélaz, New methods to color the vertices of a graph), on a heap and in linear memory."""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state
from kempe.kernels.heap import Heap, heap_of, remove, set_key
from kempe.search.work import NANOSECOND, Work
from ..goal import Goal

SATURATION = 1 << 32


@kernel_state
class DsaturState(NamedTuple):
    graph: Adjacency
    colors: Ints
    priority: Longs  # SATURATION for each colour among the neighbours, and 1 for each uncoloured neighbour.
    waiting: Heap  # A key may be too high: it is lowered only when it comes to the top.
    seen: Bytes  # [first arc + colour]: whether a neighbour has that colour, for colours below the degree.


def new_state(graph: Adjacency) -> DsaturState:
    seen = np.zeros(len(graph.heads), np.uint8)
    return DsaturState(graph, ints(graph.size, NONE), graph.degrees, heap_of(graph.degrees), seen)


def dsatur(goal: Goal) -> Work:
    graph = goal.cores.graph
    state = new_state(graph)
    step_effort = (200 + 20 * graph.mean_degree) * NANOSECOND
    while True:
        effort = goal.budget.spend(functools.partial(color_vertices, state), step_effort)
        if not state.waiting.size[0]:
            goal.offer(state.colors)
            return
        yield effort


@kernel
def color_vertices(state: DsaturState, steps: int) -> int:
    graph, waiting = state.graph, state.waiting
    steps = min(steps, waiting.size[0])
    for _ in range(steps):
        while waiting.keys[1] != state.priority[waiting.items[1]]:
            set_key(waiting, waiting.items[1], state.priority[waiting.items[1]])
        vertex = waiting.items[1]
        remove(waiting, vertex)
        arc = graph.starts[vertex]
        while arc < graph.ends[vertex] and state.seen[arc]:
            arc += 1
        color = arc - graph.starts[vertex]
        for neighbour in neighbours(graph, vertex):
            if state.colors[neighbour] == NONE:
                state.priority[neighbour] -= 1
                if _sees_first_time(state, neighbour, color):
                    state.priority[neighbour] += SATURATION
                    set_key(waiting, neighbour, state.priority[neighbour])
        state.colors[vertex] = color
    return steps


@inline
def _sees_first_time(state: DsaturState, vertex: int, color: int) -> bool:
    arc = state.graph.starts[vertex] + color
    if arc < state.graph.ends[vertex]:
        seen, state.seen[arc] = state.seen[arc], True
    else:
        seen = False
        for neighbour in neighbours(state.graph, vertex):
            seen |= state.colors[neighbour] == color
    return not seen
