"""ULSA (Rosin, Unweighted Stochastic Local Search can be Effective for Random CSP Benchmarks).

A graph that splits into barely more cliques than a largest set has members is a constraint problem: each
clique is a variable, its vertices are the values, and the other edges forbid pairs of values.
"""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import bit_rows, edge_ends, from_pairs
from kempe.kernels import (
    NONE,
    Bytes,
    Ints,
    Longs,
    aligned,
    inline,
    ints,
    kernel,
    kernel_state,
    longs,
    record,
    vector,
)
from kempe.kernels.best_seen import BestSeen
from kempe.kernels.bits import flip_bit, popcount, trailing_zeros
from kempe.kernels.random import new_stream, random_below
from kempe.kernels.vector import LANES
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena
from .clique_partition import clique_partition
from .rivals import count_rivals

FEWEST_VALUES = 6  # For each variable, on average. With fewer, the other searches do better.
TRIAL_STEPS = 200  # For each variable.
PROMISING = 0.85  # The share of the variables that must be free of conflicts at some time in the trial.


class Progress:
    step: int
    last_changed: int
    violated_count: int


@kernel_state
class UlsaState(NamedTuple):
    """Vertices are at *places*, laid out so that those of a variable lie in one block of a bit row."""

    conflicts: Longs  # Bit rows, without the edges inside a variable.
    vertex_at: Ints
    variable_at: Ints
    block_of: Ints  # These four are by variable.
    values_of: Longs  # Its places in its block, as bits.
    place_of: Ints  # Of its present value.
    changed_at: Longs
    progress: Progress
    members: Longs
    rivals: Bytes  # For each place, the number of members that it conflicts with, modulo 256.
    violated: Ints  # Pairs of variables, one a row.
    dropped_at: Longs  # The step at which a variable was last left out of an independent set.
    best: BestSeen
    stream: Longs


def one_from_each_clique(arena: Arena, rng: Rng) -> Work:
    """Search for a set with a vertex of each clique. End soon unless the graph is of that kind."""
    cliques = yield from clique_partition(arena.conflict_rows)
    sizes = np.bincount(cliques)
    if sizes.mean() < FEWEST_VALUES or sizes.max() > LANES:
        return
    state = new_state(arena, cliques, rng)
    advance = functools.partial(take_steps, state)
    step_effort = (60 + arena.size / 30) * NANOSECOND
    for effort in arena.search(advance, step_effort, state.best):
        yield effort
        if state.progress.step > TRIAL_STEPS * len(sizes) and -state.best.cost[0] < PROMISING * len(sizes):
            return


def new_state(arena: Arena, cliques: Ints, rng: Rng) -> UlsaState:
    count = int(cliques.max()) + 1
    places = _layout(cliques)
    place_count = (int(places.max()) // LANES + 1) * LANES
    tails, heads = edge_ends(arena.conflicts)
    between = cliques[tails] != cliques[heads]
    vertex_at = ints(place_count, NONE)
    vertex_at[places] = np.arange(arena.size)
    block_of = ints(count)
    block_of[cliques] = places // LANES
    values_of = longs(count)
    np.bitwise_or.at(values_of, cliques, np.int64(1) << (places % LANES))
    return UlsaState(
        conflicts=bit_rows(from_pairs(place_count, places[tails[between]], places[heads[between]])),
        vertex_at=vertex_at,
        variable_at=cliques[vertex_at],
        block_of=block_of,
        values_of=values_of,
        place_of=ints(count, NONE),
        changed_at=longs(count),
        progress=record(Progress),
        members=longs(place_count // LANES),
        rivals=aligned((place_count,), np.uint8),
        violated=ints(2 * count * count).reshape(-1, 2),
        dropped_at=longs(count),
        best=arena.new_best(),
        stream=new_stream(rng),
    )


def _layout(cliques: Ints) -> Ints:
    """Return a place for each vertex, such that no clique spans two blocks."""
    places = ints(len(cliques))
    start = 0
    for clique, size in enumerate(np.bincount(cliques)):
        if start % LANES + size > LANES:
            start += -start % LANES
        places[cliques == clique] = np.arange(start, start + size)
        start += size
    return places


@kernel
def take_steps(state: UlsaState, steps: int) -> int:
    """Give each variable a value, and then repair constraints, until none is violated."""
    progress = state.progress
    count = len(state.place_of)
    for taken in range(steps):
        if -state.best.cost[0] == count:
            return taken
        variable = progress.step if progress.step < count else _choose_variable(state)
        progress.step += 1
        _change(state, variable)
        if progress.step >= count and progress.violated_count <= 2 * (count + state.best.cost[0]):
            _keep_if_larger(state)
    return steps


@inline
def _choose_variable(state: UlsaState) -> int:
    """Return a variable of a random violated constraint: the older, unless the newer has the better move.

    The newer is only considered if the older has to worsen, and it was not changed in the last step.
    """
    pair = random_below(state.stream, state.progress.violated_count)
    older, newer = state.violated[pair, 0], state.violated[pair, 1]
    if state.changed_at[newer] < state.changed_at[older]:
        older, newer = newer, older
    older_rise = _least_rise(state, older)
    if older_rise <= 0 or newer == state.progress.last_changed:
        return int(older)
    newer_rise = _least_rise(state, newer)
    if newer_rise == older_rise:
        return int(newer if random_below(state.stream, 2) else older)
    return int(newer if newer_rise < older_rise else older)


@inline
def _least_rise(state: UlsaState, variable: int) -> int:
    """Return the least change in the violated constraints that another value of the variable makes."""
    return int(_fewest_rivals(state, variable) - np.int64(state.rivals[state.place_of[variable]]))


@inline
def _other_values(state: UlsaState, variable: int) -> int:
    return int(state.values_of[variable] & ~state.members[state.block_of[variable]])


@inline
def _fewest_rivals(state: UlsaState, variable: int) -> int:
    rivals = vector.load(state.rivals, state.block_of[variable] * LANES)
    return int(vector.lowest(vector.select(_other_values(state, variable), rivals, vector.splat(255))))


@inline
def _change(state: UlsaState, variable: int) -> None:
    """Give the variable a random one of its other values with the fewest rivals, if it has any."""
    block = state.block_of[variable]
    fewest = vector.splat(_fewest_rivals(state, variable))
    candidates = _other_values(state, variable) & vector.equal(
        vector.load(state.rivals, block * LANES), fewest
    )
    state.changed_at[variable] = state.progress.step
    state.progress.last_changed = variable
    if not candidates:
        return
    for _ in range(random_below(state.stream, popcount(candidates))):
        candidates &= candidates - 1
    if state.place_of[variable] != NONE:
        _withdraw(state, variable)
    _assign(state, variable, block * LANES + trailing_zeros(candidates))


@inline
def _withdraw(state: UlsaState, variable: int) -> None:
    flip_bit(state.members, state.place_of[variable])
    count_rivals(state.rivals, state.conflicts, state.place_of[variable], -1)
    kept = 0
    for pair in range(state.progress.violated_count):
        first, second = state.violated[pair, 0], state.violated[pair, 1]
        state.violated[kept, 0] = first
        state.violated[kept, 1] = second
        kept += (first != variable) & (second != variable)
    state.progress.violated_count = kept


@inline
def _assign(state: UlsaState, variable: int, place: int) -> None:
    progress = state.progress
    for block in range(len(state.members)):
        rivals = state.conflicts[place, block] & state.members[block]
        while rivals:
            state.violated[progress.violated_count, 0] = variable
            state.violated[progress.violated_count, 1] = state.variable_at[
                block * LANES + trailing_zeros(rivals)
            ]
            progress.violated_count += 1
            rivals &= rivals - 1
    state.place_of[variable] = place
    flip_bit(state.members, place)
    count_rivals(state.rivals, state.conflicts, place, 1)


@inline
def _keep_if_larger(state: UlsaState) -> None:
    """Drop a variable of each violated constraint, and keep the others' values if they are the best set."""
    step = state.progress.step
    size = len(state.place_of)
    for pair in range(state.progress.violated_count):
        first, second = state.violated[pair, 0], state.violated[pair, 1]
        if state.dropped_at[first] != step and state.dropped_at[second] != step:
            first_is_worse = state.rivals[state.place_of[first]] > state.rivals[state.place_of[second]]
            state.dropped_at[first if first_is_worse else second] = step
            size -= 1
    if size > -state.best.cost[0]:
        state.best.cost[0] = -size
        for vertex in range(len(state.best.values)):
            state.best.values[vertex] = 0
        for variable in range(len(state.place_of)):
            state.best.values[state.vertex_at[state.place_of[variable]]] = state.dropped_at[variable] != step
