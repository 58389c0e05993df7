"""Tabu search among sets of a fixed size, for one without conflicts (after Wu and Hao's AMTS).

Its sets are one larger than its best. Where the optimum is deep in a large random graph, that leads
further than the searches that keep their sets independent.
"""

import functools
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Bytes, Longs, aligned, inline, kernel, kernel_state, longs, record, vector
from kempe.kernels.best_seen import BestSeen
from kempe.kernels.bits import flip_bit, full_row, has_bit, nth_member, popcount, trailing_zeros
from kempe.kernels.random import new_stream, random_below
from kempe.kernels.vector import LANES
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena
from .rivals import count_rivals

MAX_MEMBERS = 250  # A byte counts them.
MOST_TENURE_CONFLICTS = 7  # A tenure grows with the conflicts, up to so many.
OUT_SPREAD, IN_SPREAD = 6, 4  # The random parts of the tenures of a vertex that left, and one that entered.
RING = 16  # Steps. Longer than any tenure.


class Progress:
    step: int
    size: int
    conflicts: int  # Among the members.
    fewest_conflicts: int  # Since the set was built or enlarged.
    improved_at: int


@kernel_state
class FixedSizeState(NamedTuple):
    conflicts: Longs  # Bit rows.
    progress: Progress
    members: Longs
    rivals: Bytes  # For each vertex, the number of members that it conflicts with.
    everyone: Longs
    free: Longs  # Not tabu.
    releases: Longs  # A ring of bit rows: the vertices that become free at each step.
    leaving: Longs  # The candidates of a step.
    entering: Longs
    best: BestSeen
    stream: Longs


def fixed_size_search(arena: Arena, rng: Rng) -> Work:
    """Swap a member with the most conflicts for an outsider with the fewest, and restart on a stall."""
    state = new_state(arena, rng)
    step_effort = (60 + arena.size / 12) * NANOSECOND
    return arena.search(functools.partial(take_steps, state), step_effort, state.best)


def new_state(arena: Arena, rng: Rng) -> FixedSizeState:
    everyone = full_row(arena.size)
    blocks = len(everyone)
    return FixedSizeState(
        conflicts=arena.conflict_rows,
        progress=record(Progress),
        members=longs(blocks),
        rivals=aligned((blocks * LANES,), np.uint8),
        everyone=everyone,
        free=everyone.copy(),
        releases=longs(RING * blocks).reshape(RING, blocks),
        leaving=longs(blocks),
        entering=longs(blocks),
        best=arena.new_best(),
        stream=new_stream(rng),
    )


@kernel
def take_steps(state: FixedSizeState, steps: int) -> int:
    """Take so many steps, or fewer if the set can grow no more."""
    progress = state.progress
    vertex_count = len(state.best.values)
    for taken in range(steps):
        if progress.size > -state.best.cost[0] and not progress.conflicts:
            _keep(state)
        if -state.best.cost[0] >= min(MAX_MEMBERS, vertex_count):
            return taken
        progress.step += 1
        _release(state)
        if progress.size <= -state.best.cost[0]:
            _enlarge(state)
        elif progress.step > progress.improved_at + vertex_count * progress.size:
            _empty(state)
        else:
            _swap(state)
    return steps


@inline
def _release(state: FixedSizeState) -> None:
    now = state.progress.step % RING
    for block in range(len(state.free)):
        state.free[block] |= state.releases[now, block]
        state.releases[now, block] = 0


@inline
def _enlarge(state: FixedSizeState) -> None:
    """Add a free outsider with the fewest rivals, if there is one."""
    count = _list_candidates(state)
    if count:
        _flip(state, _random_member(state, state.entering, count))
    state.progress.fewest_conflicts = state.progress.conflicts
    state.progress.improved_at = state.progress.step


@inline
def _empty(state: FixedSizeState) -> None:
    for block in range(len(state.members)):
        state.members[block] = 0
        vector.store(state.rivals, block * LANES, vector.splat(0))
    state.progress.size = 0
    state.progress.conflicts = 0


@inline
def _swap(state: FixedSizeState) -> None:
    """Swap two candidates, and if possible two that conflict, which saves one conflict more."""
    progress = state.progress
    entering_count = _list_candidates(state)
    leaving = _choose_leaving(state)
    if leaving == NONE or not entering_count:
        return
    freed_count = _count_entering_rivals(state, leaving)
    if freed_count:
        entering_count = freed_count
        for block in range(len(state.entering)):
            state.entering[block] &= state.conflicts[leaving, block]
    entering = _random_member(state, state.entering, entering_count)
    _flip(state, leaving)
    _flip(state, entering)
    tenure = min(progress.conflicts, MOST_TENURE_CONFLICTS)
    _forbid(state, leaving, tenure + random_below(state.stream, OUT_SPREAD))
    _forbid(state, entering, 3 * tenure // 5 + random_below(state.stream, IN_SPREAD))
    if progress.conflicts < progress.fewest_conflicts:
        progress.fewest_conflicts = progress.conflicts
        progress.improved_at = progress.step


@inline
def _list_candidates(state: FixedSizeState) -> int:
    """Mark the free members with the most rivals and the free outsiders with the fewest. Count the latter."""
    top = vector.splat(255)
    fewest_outside = top
    spare_inside = top  # What the most rivals lack of 255.
    for block in range(len(state.members)):
        rivals = vector.load(state.rivals, block * LANES)
        state.leaving[block] = state.free[block] & state.members[block]
        state.entering[block] = state.free[block] & ~state.members[block]
        fewest_outside = vector.minimum(fewest_outside, vector.select(state.entering[block], rivals, top))
        spare = vector.subtract(top, rivals)
        spare_inside = vector.minimum(spare_inside, vector.select(state.leaving[block], spare, top))
    fewest = vector.splat(vector.lowest(fewest_outside))
    most = vector.splat(255 - vector.lowest(spare_inside))
    count = 0
    for block in range(len(state.members)):
        rivals = vector.load(state.rivals, block * LANES)
        state.leaving[block] &= vector.equal(rivals, most)
        state.entering[block] &= vector.equal(rivals, fewest)
        count += popcount(state.entering[block])
    return count


@inline
def _choose_leaving(state: FixedSizeState) -> int:
    """Return a random candidate to leave, one with a rival among those to enter if there is such, or NONE."""
    chosen = NONE
    highest_lot = -1
    for block in range(len(state.leaving)):
        candidates = state.leaving[block]
        while candidates:
            vertex = block * LANES + trailing_zeros(candidates)
            candidates &= candidates - 1
            lot = random_below(state.stream, 1 << 30)
            if _count_entering_rivals(state, vertex):
                lot += 1 << 30
            if lot > highest_lot:
                chosen = vertex
                highest_lot = lot
    return chosen


@inline
def _count_entering_rivals(state: FixedSizeState, vertex: int) -> int:
    count = 0
    for block in range(len(state.entering)):
        count += popcount(state.entering[block] & state.conflicts[vertex, block])
    return count


@inline
def _random_member(state: FixedSizeState, row: Longs, count: int) -> int:
    return nth_member(row, len(row), random_below(state.stream, count))


@inline
def _flip(state: FixedSizeState, vertex: int) -> None:
    change = -1 if has_bit(state.members, vertex) else 1
    flip_bit(state.members, vertex)
    state.progress.size += change
    state.progress.conflicts += change * state.rivals[vertex]
    count_rivals(state.rivals, state.conflicts, vertex, change)


@inline
def _forbid(state: FixedSizeState, vertex: int, tenure: int) -> None:
    flip_bit(state.free, vertex)
    state.releases[(state.progress.step + 1 + tenure) % RING, vertex >> 6] |= 1 << (vertex & 63)


@inline
def _keep(state: FixedSizeState) -> None:
    state.best.cost[0] = -state.progress.size
    for vertex in range(len(state.best.values)):
        state.best.values[vertex] = has_bit(state.members, vertex)
