"""Recursive Largest First (Leighton, A graph coloring algorithm for large scheduling problems)."""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.heap import Heap, new_heap, remove, set_key
from kempe.search.work import NANOSECOND, Work
from ..goal import Goal

SHUT_OUT = 1 << 32


@kernel_state
class RlfState(NamedTuple):
    graph: Adjacency
    colors: Ints
    degrees: Longs  # Among the uncoloured vertices.
    candidates: Heap  # For the class: SHUT_OUT for each neighbour that cannot join it, less the degree.
    classes: Longs  # How many have been opened.
    uncolored: Longs


def new_state(graph: Adjacency) -> RlfState:
    uncolored = np.array([graph.size], np.int64)
    return RlfState(graph, ints(graph.size, NONE), graph.degrees, new_heap(graph.size), longs(1), uncolored)


def rlf(goal: Goal) -> Work:
    graph = goal.cores.graph
    state = new_state(graph)
    step_effort = (200 + 3 * graph.mean_degree**2) * NANOSECOND
    while True:
        effort = goal.budget.spend(functools.partial(color_vertices, state), step_effort)
        if not state.uncolored[0]:
            goal.offer(state.colors)
            return
        yield effort


@kernel
def color_vertices(state: RlfState, steps: int) -> int:
    candidates = state.candidates
    steps = min(steps, state.uncolored[0])
    for _ in range(steps):
        vertex = candidates.items[1] if candidates.size[0] else _open_class(state)
        remove(candidates, vertex)
        state.colors[vertex] = state.classes[0] - 1
        for neighbour in neighbours(state.graph, vertex):
            state.degrees[neighbour] -= 1
            if candidates.place[neighbour]:
                _shut_out(state, neighbour)
    state.uncolored[0] -= steps
    return steps


@inline
def _open_class(state: RlfState) -> int:
    """Make every uncoloured vertex a candidate, and return the one of the highest degree."""
    state.classes[0] += 1
    first = NONE
    for vertex in range(len(state.colors)):
        if state.colors[vertex] == NONE:
            set_key(state.candidates, vertex, -state.degrees[vertex])
            if first == NONE or state.degrees[vertex] > state.degrees[first]:
                first = vertex
    return first


@inline
def _shut_out(state: RlfState, vertex: int) -> None:
    candidates = state.candidates
    remove(candidates, vertex)
    for neighbour in neighbours(state.graph, vertex):
        if candidates.place[neighbour]:
            set_key(candidates, neighbour, candidates.keys[candidates.place[neighbour]] + SHUT_OUT)
