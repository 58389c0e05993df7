"""Tabu search for the sets of a pool that cover the most weight, less what they cost."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, from_pairs, neighbours
from kempe.kernels import Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Sliced, StepBudget

BARRED = 1 << 60  # Taken off the key of a set that is tabu.
TENURE_SPREAD = 8  # After a set is taken. One that is dropped stays out for up to twice as long.
LONGEST_TENURE = 2 * TENURE_SPREAD + 2
INDEX_BITS = 20


class Progress:
    step: int
    profit: int


@kernel_state
class CoverageState(NamedTuple):
    incidence: Adjacency  # Joins each set to its vertices, which are numbered after the sets.
    weights: Longs  # These three are indexed like `incidence`, and used at its vertices.
    covers: Ints  # The number of chosen sets that hold the vertex.
    holder_sum: Ints  # The sum of their indices, which names the set if there is just one.
    progress: Progress
    chosen: Ints
    keys: Longs  # The gain of taking or dropping a set, above its index: so one maximum finds the best.
    tabu_sets: Ints  # The sets of the latest steps, in a ring.
    tabu_until: Longs  # For each of them.
    best: BestSeen
    stream: Longs


def most_profitable(
    pool: Sequence[Ints], weights: Longs, prices: Longs, steps: int, budget: StepBudget, rng: Rng
) -> Sliced[list[Ints]]:
    """Return sets of the pool whose union weighs much more than their prices. They may overlap."""
    state = new_state(pool, weights, prices, rng)
    take = functools.partial(take_steps, state)
    yield from budget.spend_all(take, step_effort(pool, len(weights)), steps)
    return [pool[index] for index in np.flatnonzero(state.best.values).tolist()]


def step_effort(pool: Sequence[Ints], size: int) -> float:
    """Return the effort of a step on a pool of sets from so many vertices."""
    members = sum(map(len, pool))
    updates = members / len(pool) * members / size
    return (60 + len(pool) / 16 + updates) * NANOSECOND


def new_state(pool: Sequence[Ints], weights: Longs, prices: Longs, rng: Rng) -> CoverageState:
    count = len(pool)
    members = np.concatenate(pool)
    owners = np.repeat(np.arange(count, dtype=np.int32), [len(vertices) for vertices in pool])
    gains = np.bincount(owners, weights[members]).astype(np.int64) - prices
    size = count + len(weights)
    return CoverageState(
        incidence=from_pairs(size, owners, members + np.int32(count)),
        weights=np.append(longs(count), weights),
        covers=ints(size),
        holder_sum=ints(size),
        progress=record(Progress),
        chosen=ints(count),
        keys=(gains << INDEX_BITS) + np.arange(count),
        tabu_sets=ints(LONGEST_TENURE),
        tabu_until=longs(LONGEST_TENURE),
        best=new_best_seen(count),
        stream=new_stream(rng),
    )


@kernel
def take_steps(state: CoverageState, steps: int) -> int:
    """In each step, take or drop the set that gains the most, unless all are tabu."""
    progress = state.progress
    for _ in range(steps):
        progress.step += 1
        _release(state)
        highest = -BARRED
        for index in range(len(state.keys)):
            highest = max(highest, state.keys[index])
        if highest > -BARRED // 2:
            _flip(state, highest & ((1 << INDEX_BITS) - 1))
        if -progress.profit < state.best.cost[0]:
            save(state.best, state.chosen, -progress.profit)
    return steps


@inline
def _release(state: CoverageState) -> None:
    for place in range(LONGEST_TENURE):
        if state.tabu_until[place] == state.progress.step:
            state.keys[state.tabu_sets[place]] += BARRED


@inline
def _flip(state: CoverageState, index: int) -> None:
    """Take or drop a set, and make it tabu."""
    change = 1 - 2 * state.chosen[index]
    gain = state.keys[index] >> INDEX_BITS
    for vertex in neighbours(state.incidence, index):
        other_covers = state.covers[vertex] - state.chosen[index]
        shift = (change * state.weights[vertex]) << INDEX_BITS
        if other_covers == 0:
            for holder in neighbours(state.incidence, vertex):
                state.keys[np.uint32(holder)] -= shift
        elif other_covers == 1:
            state.keys[state.holder_sum[vertex] - state.chosen[index] * index] += shift
        state.covers[vertex] += change
        state.holder_sum[vertex] += change * index
    state.keys[index] = (-gain << INDEX_BITS) + index - BARRED
    state.chosen[index] += change
    state.progress.profit += gain
    note_move(state.best, index)
    _schedule_release(state, index)


@inline
def _schedule_release(state: CoverageState, index: int) -> None:
    step = state.progress.step
    spread = TENURE_SPREAD if state.chosen[index] else 2 * TENURE_SPREAD
    state.tabu_sets[step % LONGEST_TENURE] = index
    state.tabu_until[step % LONGEST_TENURE] = step + 2 + random_below(state.stream, spread)
