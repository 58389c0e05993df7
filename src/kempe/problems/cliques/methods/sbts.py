"""Swap-Based Tabu Search (Jin's thesis, chapter 7)."""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.best_seen import BestSeen, note_move, save
from kempe.kernels.indexed_set import IndexedSet, draw, exclude, include, new_set, set_of
from kempe.kernels.random import new_stream, random_below
from kempe.methods import Sbts
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena

SWAP_TENURE, PERTURBATION_TENURE = 10, 7
WINDOW = 4096  # On a larger graph, only so many vertices compete for a move.


class Progress:
    step: int
    weight: int
    size: int
    swaps: int  # Since the last restart.
    restart_steps: int


@kernel_state
class SbtsState(NamedTuple):
    graph: Adjacency
    weights: Longs
    progress: Progress
    inside: Ints
    blockers: Ints  # The thesis's mapping degree: a vertex's neighbours in the set.
    mate: Ints  # The exclusive or of those neighbours: the neighbour itself, if there is one.
    expanding: Ints  # For a member, the vertices that it alone blocks.
    free: IndexedSet  # The outside vertices with no blocker...
    swappable: IndexedSet  # ...and with one.
    tabu_until: Longs
    best: BestSeen
    stream: Longs


def sbts(arena: Arena, params: Sbts, rng: Rng) -> Work:
    """Add a free vertex, or else swap one for one, or else one for several.

    Departures: only swaps count towards a restart, so that a large set can be built; weights only decide
    which set is kept; and the constants of the tenure cannot be set.
    """
    state = new_state(arena, params, rng)
    yield from arena.search(functools.partial(take_steps, state), step_effort(arena), state.best)


def step_effort(arena: Arena) -> float:
    return (100 + 4 * arena.mean_conflicts + min(arena.size, WINDOW) / 8) * NANOSECOND


def new_state(arena: Arena, params: Sbts, rng: Rng) -> SbtsState:
    size = arena.size
    progress = record(Progress)
    progress.restart_steps = params.restart_steps
    return SbtsState(
        graph=arena.conflicts,
        weights=arena.weights,
        progress=progress,
        inside=ints(size),
        blockers=ints(size),
        mate=ints(size),
        expanding=ints(size),
        free=set_of(np.ones(size, np.bool_)),
        swappable=new_set(size),
        tabu_until=longs(size),
        best=arena.new_best(),
        stream=new_stream(rng),
    )


@kernel
def take_steps(state: SbtsState, steps: int) -> int:
    progress = state.progress
    for _ in range(steps):
        progress.step += 1
        if state.free.size[0]:
            _join(state, draw(state.free, state.stream))
        elif progress.swaps >= progress.restart_steps:
            _restart(state)
        else:
            _swap(state)
        if progress.weight > -state.best.cost[0]:
            save(state.best, state.inside, -progress.weight)
    return steps


@inline
def _swap(state: SbtsState) -> None:
    state.progress.swaps += 1
    swappable = state.swappable.size[0]
    crowded = 2 * swappable > len(state.inside) - state.progress.size
    vertex, tenure = _best_swap(state, crowded), swappable
    if vertex == NONE:
        vertex = _perturbation(state, crowded)
        tenure = PERTURBATION_TENURE
    elif not crowded:
        tenure = SWAP_TENURE + random_below(state.stream, swappable)
    if vertex != NONE:
        for neighbour in neighbours(state.graph, vertex):
            if not state.blockers[vertex]:
                break
            rival = state.mate[vertex] if state.blockers[vertex] == 1 else neighbour
            if state.inside[rival]:
                _leave(state, rival)
                state.tabu_until[rival] = state.progress.step + tenure
        _join(state, vertex)


@inline
def _best_swap(state: SbtsState, crowded: bool) -> int:
    """Return the vertex whose mate blocks the most others alone; on a tie, the one of highest degree."""
    count, chosen, best_rank, ties = state.swappable.size[0], NONE, 0, 0
    first = random_below(state.stream, count - WINDOW) if count > WINDOW else 0
    for index in range(first, first + min(count, WINDOW)):
        vertex = state.swappable.members[index]
        expanding = state.expanding[state.mate[vertex]]
        rank = (int(expanding) << 32) + state.graph.ends[vertex] - state.graph.starts[vertex]
        if rank >= best_rank and state.tabu_until[vertex] < state.progress.step and expanding > crowded:
            ties = 1 if rank > best_rank else ties + 1
            if ties == 1 or not random_below(state.stream, ties):
                chosen, best_rank = vertex, rank
    return chosen


@inline
def _perturbation(state: SbtsState, crowded: bool) -> int:
    """Choose a vertex with two blockers or more (section 7.2.8), mostly for its many outside neighbours."""
    size = len(state.inside)
    weak = not crowded and random_below(state.stream, 2) == 1
    if not crowded and not weak:
        for _ in range(size if size < WINDOW else WINDOW):
            vertex = random_below(state.stream, size)
            if state.blockers[vertex] > 2:
                return vertex
    chosen, best_rank, ties = NONE, 0, 0
    first = random_below(state.stream, size - WINDOW) if size > WINDOW else 0
    for vertex in range(first, first + min(size, WINDOW)):
        blockers = state.blockers[vertex]
        if (blockers == 2 if weak else blockers > 2) and state.tabu_until[vertex] < state.progress.step:
            rank = state.graph.ends[vertex] - state.graph.starts[vertex] - blockers
            if rank >= best_rank:
                ties = 1 if rank > best_rank else ties + 1
                if not random_below(state.stream, ties):
                    chosen, best_rank = vertex, rank
    return chosen


@inline
def _restart(state: SbtsState) -> None:
    state.progress.swaps = 0
    for vertex in range(len(state.inside)):
        state.tabu_until[vertex] = 0
        if state.inside[vertex]:
            _leave(state, vertex)


@inline
def _join(state: SbtsState, vertex: int) -> None:
    _mark(state, vertex, 1)
    exclude(state.free, vertex)
    for neighbour in neighbours(state.graph, vertex):
        before = state.blockers[neighbour]
        if before == 0:
            exclude(state.free, neighbour)
            include(state.swappable, neighbour)
            state.expanding[vertex] += 1
        elif before == 1:
            exclude(state.swappable, neighbour)
            state.expanding[state.mate[neighbour]] -= 1
        state.blockers[neighbour] = before + 1
        state.mate[neighbour] ^= vertex


@inline
def _leave(state: SbtsState, vertex: int) -> None:
    _mark(state, vertex, -1)
    include(state.free, vertex)
    state.expanding[vertex] = 0
    for neighbour in neighbours(state.graph, vertex):
        after = state.blockers[neighbour] = state.blockers[neighbour] - 1
        state.mate[neighbour] ^= vertex
        if after == 0:
            exclude(state.swappable, neighbour)
            include(state.free, neighbour)
        elif after == 1:
            include(state.swappable, neighbour)
            state.expanding[state.mate[neighbour]] += 1


@inline
def _mark(state: SbtsState, vertex: int, change: int) -> None:
    state.inside[vertex] += change
    state.progress.size += change
    state.progress.weight += change * state.weights[vertex]
    note_move(state.best, vertex)
