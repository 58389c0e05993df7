"""DLS-MC (Pullan and Hoos, Dynamic Local Search for the Maximum Clique Problem), 64 vertices at a time.

A byte for each vertex counts the members it conflicts with. Comparing those bytes with 0 and 1 gives the
vertices that can be added and swapped in, as bit rows.
"""

import functools
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Bytes, Longs, aligned, inline, kernel, kernel_state, longs, record, vector
from kempe.kernels.best_seen import BestSeen
from kempe.kernels.bits import flip_bit, full_row, has_bit, nth_member, popcount, trailing_zeros
from kempe.kernels.random import new_stream, random_below
from kempe.kernels.vector import LANES
from kempe.methods import DlsMc
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena
from .rivals import count_rivals

MAX_PENALTY = 10  # A vertex with more is not swapped in.
PENALISED_SHARE = 0.75  # An adapting delay aims at this share, which the paper found in its best settings.
PHASE_STEPS = 100  # For each vertex. An adapting search spends every other phase without penalties.


class Progress:
    step: int
    weight: int
    size: int
    last_added: int
    overlap: int  # The members that are also in `recorded`.
    swapping: int  # Whether this round has reached its first plateau.
    rounds: int  # Since penalties last fell.
    delay: int
    adapts: int
    penalties_on: int


@kernel_state
class DlsState(NamedTuple):
    conflicts: Longs  # Bit rows.
    weights: Longs
    progress: Progress
    members: Longs
    recorded: Longs  # The clique at the start of this round's first plateau.
    misses: Bytes  # Modulo 256, so with a larger clique each selection is checked.
    penalties: Bytes
    everyone: Longs
    available: Longs  # Not found in this round to have a wrapped count.
    used: Longs  # In the clique at some time in this round. They may be added, but not swapped in.
    candidates: Longs
    best: BestSeen
    stream: Longs


def dls_mc(arena: Arena, params: DlsMc, rng: Rng) -> Work:
    """Add vertices while that is possible, then swap; then penalise the clique and perturb it.

    The paper bars a vertex that has a high penalty, or was selected in this round. Here that holds for swaps
    only, and also for the members that a round starts with: this is the reading that reproduces its Table 1.

    Departures: a perturbation counts as a step, and an unset delay adapts. Weights only decide which
    clique is kept.
    """
    state = new_state(arena, params, rng)
    yield from arena.search(functools.partial(take_steps, state), step_effort(arena), state.best)


def step_effort(arena: Arena) -> float:
    return (50 + arena.size / 16) * NANOSECOND


def new_state(arena: Arena, params: DlsMc, rng: Rng) -> DlsState:
    progress = record(Progress)
    everyone = full_row(arena.size)
    progress.delay = params.penalty_delay or 2
    progress.adapts = params.penalty_delay is None
    progress.penalties_on = (params.penalty_delay or 1) > 1
    return DlsState(
        conflicts=arena.conflict_rows,
        weights=arena.weights,
        progress=progress,
        members=longs(len(everyone)),
        recorded=longs(len(everyone)),
        misses=aligned((len(everyone) * LANES,), np.uint8),
        penalties=aligned((len(everyone) * LANES,), np.uint8),
        everyone=everyone,
        available=everyone.copy(),
        used=longs(len(everyone)),
        candidates=longs(len(everyone)),
        best=arena.new_best(),
        stream=new_stream(rng),
    )


@kernel
def take_steps(state: DlsState, steps: int) -> int:
    progress = state.progress
    for _ in range(steps):
        progress.step += 1
        vertex = _select(state, 0)
        if vertex == NONE:
            if not progress.swapping:
                progress.swapping, progress.overlap = True, progress.size
                for block in range(len(state.members)):
                    state.recorded[block] = state.members[block]
            if progress.weight > -state.best.cost[0]:
                _keep(state)
            vertex = _select(state, 1) if progress.overlap else NONE
        new_round = vertex == NONE
        _force_in(state, _end_round(state) if new_round else vertex)
        for block in range(len(state.members) if new_round else 0):
            penalised = vector.below(vector.splat(MAX_PENALTY), vector.load(state.penalties, block * LANES))
            state.used[block] = state.members[block] | penalised * progress.penalties_on
            state.available[block] = state.everyone[block]
    if progress.weight > -state.best.cost[0]:
        _keep(state)
    return steps


@inline
def _select(state: DlsState, misses: int) -> int:
    """Return a random one of the least penalised vertices that miss so many members, or NONE."""
    while True:
        vertex, rivals = _draw(state, misses), 0
        if vertex == NONE or state.progress.size < 256:
            return vertex
        for block in range(len(state.members)):
            rivals += popcount(state.conflicts[vertex, block] & state.members[block])
        if rivals == misses:
            return vertex
        flip_bit(state.available, vertex)


@inline
def _draw(state: DlsState, misses: int) -> int:
    blocks, count = len(state.candidates), 0
    for block in range(blocks):
        fitting = vector.equal(vector.load(state.misses, block * LANES), vector.splat(misses))
        taken = state.used[block] if misses else state.members[block]
        state.candidates[block] = fitting & state.available[block] & ~taken
        count += popcount(state.candidates[block])
    if not count:
        return NONE
    if count > 1 and state.progress.penalties_on:
        count = _keep_least_penalised(state)
    return nth_member(state.candidates, blocks, random_below(state.stream, count))


@inline
def _keep_least_penalised(state: DlsState) -> int:
    least, count = vector.splat(255), 0
    for block in range(len(state.candidates)):
        penalties = vector.load(state.penalties, block * LANES)
        least = vector.minimum(least, vector.select(state.candidates[block], penalties, least))
    least = vector.splat(vector.lowest(least))
    for block in range(len(state.candidates)):
        state.candidates[block] &= vector.equal(vector.load(state.penalties, block * LANES), least)
        count += popcount(state.candidates[block])
    return count


@inline
def _force_in(state: DlsState, vertex: int) -> None:
    """Add the vertex, and remove the members that it conflicts with."""
    state.used[vertex >> 6] |= 1 << (vertex & 63)
    if has_bit(state.members, vertex):
        return
    for block in range(len(state.members)):
        rivals = state.conflicts[vertex, block] & state.members[block]
        while rivals:
            _count_member(state, block * LANES + trailing_zeros(rivals), -1)
            rivals &= rivals - 1
    _count_member(state, vertex, 1)
    state.progress.last_added = vertex


@inline
def _count_member(state: DlsState, vertex: int, change: int) -> None:
    flip_bit(state.members, vertex)
    state.progress.size += change
    state.progress.overlap += change * has_bit(state.recorded, vertex)
    state.progress.weight += change * state.weights[vertex]
    count_rivals(state.misses, state.conflicts, vertex, change)


@inline
def _end_round(state: DlsState) -> int:
    """Update the penalties, and return the vertex that the next round starts with."""
    progress, size = state.progress, len(state.weights)
    progress.swapping = False
    if progress.adapts:
        progress.penalties_on = progress.step // (PHASE_STEPS * size) & 1
    if not progress.penalties_on:
        return random_below(state.stream, size)
    _update_penalties(state)
    for block in range(len(state.members)):
        state.members[block] = 0
        vector.store(state.misses, block * LANES, vector.splat(0))
    progress.size = progress.weight = 0
    return progress.last_added


@inline
def _update_penalties(state: DlsState) -> None:
    progress, penalised = state.progress, 0
    progress.rounds += 1
    fading = progress.rounds >= progress.delay
    for block in range(len(state.members)):
        ones = vector.select(state.members[block], vector.splat(1), vector.splat(0))
        penalties = vector.add_saturated(vector.load(state.penalties, block * LANES), ones)
        positive = vector.below(vector.splat(0), penalties)
        penalised += popcount(positive)
        vector.store(state.penalties, block * LANES, vector.add(penalties, vector.spread(positive * fading)))
    if fading:
        progress.rounds = 0
        if progress.adapts:
            too_few = penalised < PENALISED_SHARE * len(state.weights)
            progress.delay = min(max(2, progress.delay + (1 if too_few else -1)), len(state.weights))


@inline
def _keep(state: DlsState) -> None:
    state.best.cost[0] = -state.progress.weight
    for vertex in range(len(state.weights)):
        state.best.values[vertex] = has_bit(state.members, vertex)
