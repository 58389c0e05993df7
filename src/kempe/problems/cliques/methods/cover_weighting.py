"""An edge-weighting search for a vertex cover, in the manner of NuMVC (Cai, Su, Luo and Sattar).

It keeps a set a little heavier than the best independent one, whose outside therefore fails to cover some
edges. A step takes in the vertex that uncovers the least weight, and drops an end of an uncovered edge.
"""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, twin_arcs
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.best_seen import BestSeen, note_move, save
from kempe.kernels.indexed_set import IndexedSet, draw, exclude, include, new_set
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena

SCAN_UP_TO, SAMPLE = 6000, 50  # On a larger graph, the vertex to take in is the best of a sample.
FORGET_AT, REMEMBERED = 0.5, 0.3  # When the mean weight reaches this share of the vertices, weights shrink.
MAX_TOTAL = 2**30
LIGHTEST = 1 << 16


class Progress:
    step: int
    weight: int
    edge_weight: int
    forget_at: int
    just_dropped: int


@kernel_state
class CoverState(NamedTuple):
    graph: Adjacency
    twins: Ints
    weights: Longs
    lightness: Ints  # In proportion to the inverse of a vertex's weight.
    progress: Progress
    inside: Ints  # 1 for the vertices that are not in the cover.
    uncovered: IndexedSet  # The lower arc of each edge with both ends inside.
    arc_weights: Ints
    burden: Ints  # The weight of a vertex's edges to the inside.
    moved_at: Longs  # The step of a vertex's last move, times the vertices, plus the vertex.
    may_drop: Bytes  # Whether a neighbour has moved since the vertex came inside.
    best: BestSeen
    stream: Longs


def cover_weighting(arena: Arena, rng: Rng) -> Work:
    state = new_state(arena, rng)
    choice_cost = arena.size / 5 if arena.size <= SCAN_UP_TO else 600
    step_effort = (100 + 3 * arena.mean_conflicts + choice_cost) * NANOSECOND
    yield from arena.search(functools.partial(take_steps, state), step_effort, state.best)


def new_state(arena: Arena, rng: Rng) -> CoverState:
    graph = arena.conflicts
    size = arena.size
    progress = record(Progress)
    edges = len(graph.heads) // 2
    positive = np.maximum(arena.weights, 1)
    progress.edge_weight = edges
    progress.just_dropped = NONE
    progress.forget_at = max(min(int(FORGET_AT * size * edges), MAX_TOTAL), 2 * edges + 100)
    state = CoverState(
        graph=graph,
        twins=twin_arcs(graph),
        weights=arena.weights,
        lightness=np.clip(LIGHTEST * (np.median(positive) / positive), 1, 2**30).astype(np.int32),
        progress=progress,
        inside=ints(size),
        uncovered=new_set(2 * edges),
        arc_weights=ints(2 * edges, 1),
        burden=ints(size),
        moved_at=np.arange(size, dtype=np.int64),
        may_drop=np.ones(size, np.uint8),
        best=arena.new_best(),
        stream=new_stream(rng),
    )
    _take_in_all(state, np.flatnonzero(arena.start))
    return state


@kernel
def _take_in_all(state: CoverState, vertices: Longs) -> None:
    for vertex in vertices:
        _move(state, vertex, 1)


@kernel
def take_steps(state: CoverState, steps: int) -> int:
    progress = state.progress
    for _ in range(steps):
        progress.step += 1
        if not state.uncovered.size[0] and progress.weight > -state.best.cost[0]:
            save(state.best, state.inside, -progress.weight)
        vertex = _cheapest_to_take_in(state)
        if vertex != NONE:
            _move(state, vertex, 1)
        progress.just_dropped = NONE
        while state.uncovered.size[0]:
            vertex = _end_to_drop(state)
            if progress.weight - state.weights[vertex] <= -state.best.cost[0]:
                break
            _move(state, vertex, -1)
            progress.just_dropped = vertex
        _raise_weights(state)
    return steps


@inline
def _cheapest_to_take_in(state: CoverState) -> int:
    """Return the outside vertex with the least burden for its weight; of those, the longest unmoved."""
    size = len(state.inside)
    tabu = state.progress.just_dropped
    least, oldest = HUGE, HUGE
    if size <= SCAN_UP_TO:
        for vertex in range(size):  # Two plain passes, which the compiler vectorises.
            least = min(least, _price(state, vertex, tabu))
        for vertex in range(size):
            oldest = min(oldest, state.moved_at[vertex] | HUGE * (_price(state, vertex, tabu) != least))
    else:
        for _ in range(2 * SAMPLE):  # About half the vertices are inside.
            vertex = random_below(state.stream, size)
            price = _price(state, vertex, tabu)
            if price < least or (price == least and state.moved_at[vertex] < oldest):
                least, oldest = price, state.moved_at[vertex]
    return NONE if least == HUGE else oldest % size


@inline
def _price(state: CoverState, vertex: int, tabu: int) -> int:
    price = int(state.burden[vertex]) * int(state.lightness[vertex])
    return HUGE if state.inside[vertex] | (vertex == tabu) else price


@inline
def _end_to_drop(state: CoverState) -> int:
    arc = draw(state.uncovered, state.stream)
    one = int(state.graph.heads[arc])
    other = int(state.graph.heads[state.twins[arc]])
    if state.may_drop[one] != state.may_drop[other]:
        return one if state.may_drop[one] else other
    relief = int(state.burden[one]) * state.lightness[one] - int(state.burden[other]) * state.lightness[other]
    return one if relief > 0 or (relief == 0 and state.moved_at[one] < state.moved_at[other]) else other


@inline
def _move(state: CoverState, vertex: int, change: int) -> None:
    graph = state.graph
    state.inside[vertex] += change
    state.progress.weight += change * state.weights[vertex]
    state.moved_at[vertex] = state.progress.step * len(state.inside) + vertex
    state.may_drop[vertex] = False
    note_move(state.best, vertex)
    for arc in range(graph.starts[vertex], graph.ends[vertex]):
        neighbour = graph.heads[arc]
        state.burden[neighbour] += change * state.arc_weights[arc]
        if state.inside[neighbour]:
            state.may_drop[neighbour] = True
            if change > 0:
                include(state.uncovered, min(arc, state.twins[arc]))
            else:
                exclude(state.uncovered, min(arc, state.twins[arc]))


@inline
def _raise_weights(state: CoverState) -> None:
    for index in range(state.uncovered.size[0]):
        arc = state.uncovered.members[index]
        for either in (arc, state.twins[arc]):
            state.arc_weights[either] += 1
            state.burden[state.graph.heads[either]] += 1
    state.progress.edge_weight += state.uncovered.size[0]
    if state.progress.edge_weight >= state.progress.forget_at:
        _forget(state)


@inline
def _forget(state: CoverState) -> None:
    graph, total = state.graph, 0
    for vertex in range(len(state.inside)):
        state.burden[vertex] = 0
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            state.arc_weights[arc] = max(1, int(REMEMBERED * state.arc_weights[arc]))
            state.burden[vertex] += state.inside[graph.heads[arc]] * state.arc_weights[arc]
            total += state.arc_weights[arc]
    state.progress.edge_weight = total // 2
