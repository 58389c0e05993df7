"""Annealing on partial colourings, where an uncoloured vertex costs its degree (after Morgenstern)."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.kernels import Ints, Longs, aligned, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import Goal, Subproblem

MEAN_WEIGHT = 100
DEGREE_POWER = 1.1
HOT, COLD = 0.25 * MEAN_WEIGHT, 0.14 * MEAN_WEIGHT
LOOSENESS = 6  # The thermostat keeps so many more vertices uncoloured than the fewest so far.
THERMOSTAT_RATIO = 1.002  # For each slice.
IMPATIENCE = 7  # The allowance grows by 1 in 2^7 trials that leave as many vertices uncoloured.
FIELD_BITS = 16  # A trial takes three such fields from one random number.
QUANTILE_BITS = 12
# Of the exponential distribution: looking one up is quicker than a logarithm.
QUANTILES = -np.log((np.arange(1 << QUANTILE_BITS) + 0.5) / (1 << QUANTILE_BITS))


class Progress:
    uncolored: int
    idle_trials: int


@kernel_state
class Impasse(NamedTuple):
    """Loads only steer the search, so one that overflows cannot make a colouring illegal."""

    adjacent: Longs  # Bit rows.
    weights: NDArray[np.int16]
    pressures: NDArray[np.int16]  # [vertex, other]: the vertex's weight if they are neighbours.
    loads: NDArray[np.int16]  # [colour, vertex]: the weight of its neighbours in that class.
    classes: Longs  # Bit rows.
    colors: Ints
    waiting: Ints  # The uncoloured vertices come first.
    allowances: NDArray[np.int16]  # The quantiles of the rise in weight that the temperature accepts.
    progress: Progress
    best: BestSeen
    stream: Longs


def impasse_annealing(goal: Goal, rng: Rng) -> Work:
    """Give a random uncoloured vertex a random colour, if the neighbours that it evicts are not much heavier.

    The temperature stays just above that at which the colouring freezes.
    """
    for subproblem in goal.subproblems():
        state = new_state(subproblem, rng)
        take = functools.partial(take_steps, state)
        step_effort = (150 + 0.1 * subproblem.graph.size) * NANOSECOND
        temperature = HOT
        while subproblem.open:
            state.allowances[:] = temperature * QUANTILES
            effort = goal.budget.spend(take, step_effort)
            subproblem.report(state.best)
            is_loose = state.progress.uncolored > state.best.cost[0] + LOOSENESS
            temperature *= 1 / THERMOSTAT_RATIO if is_loose else THERMOSTAT_RATIO
            if temperature < COLD:
                temperature = HOT
            yield effort


def new_state(subproblem: Subproblem, rng: Rng) -> Impasse:
    """Return a state in which no vertex has a colour."""
    graph, rows = subproblem.graph, subproblem.bit_rows
    width = rows.shape[1] * WORD
    weights = np.ceil(MEAN_WEIGHT * (graph.degrees / graph.mean_degree) ** DEGREE_POWER).astype(np.int16)
    pressures = aligned((graph.size, width), np.int16)
    pressures[:] = np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little") * weights[:, None]
    state = Impasse(
        adjacent=rows,
        weights=weights,
        pressures=pressures,
        loads=aligned((subproblem.k, width), np.int16),
        classes=longs((subproblem.k, rows.shape[1])),
        colors=ints(graph.size, subproblem.k),
        waiting=np.arange(graph.size, dtype=np.int32),
        allowances=np.zeros(len(QUANTILES), np.int16),
        progress=record(Progress),
        best=new_best_seen(graph.size),
        stream=new_stream(rng),
    )
    state.progress.uncolored = graph.size
    start_from(state.best, state.colors, graph.size)
    return state


@kernel
def take_steps(state: Impasse, steps: int) -> int:
    """Take up to `steps` steps, each of which colours a vertex, and return how many."""
    progress = state.progress
    for taken in range(steps):
        before = progress.uncolored
        if not before:
            return taken
        place, color = _accepted_trial(state)
        _color(state, place, color)
        if progress.uncolored != before:
            progress.idle_trials = 0
        if progress.uncolored < state.best.cost[0]:
            save(state.best, state.colors, progress.uncolored)
    return steps


@inline
def _accepted_trial(state: Impasse) -> tuple[int, int]:
    """Return a place among the waiting vertices, and a colour for that vertex."""
    mask = (1 << FIELD_BITS) - 1
    uncolored = state.progress.uncolored
    trials = state.progress.idle_trials
    while True:
        trials += 1
        drawn = random_below(state.stream, 1 << (2 * FIELD_BITS + QUANTILE_BITS))
        place = np.uint32((drawn & mask) * uncolored >> FIELD_BITS)
        color = np.uint32((drawn >> FIELD_BITS & mask) * len(state.loads) >> FIELD_BITS)
        vertex = np.uint32(state.waiting[place])
        allowance = state.allowances[np.uint32(drawn >> 2 * FIELD_BITS)] + (trials >> IMPATIENCE)
        if state.loads[color, vertex] - state.weights[vertex] <= allowance:
            state.progress.idle_trials = trials
            return int(place), int(color)


@inline
def _color(state: Impasse, place: int, color: int) -> None:
    """Colour a waiting vertex, and evict its neighbours from that class."""
    progress = state.progress
    vertex = state.waiting[place]
    progress.uncolored -= 1
    state.waiting[place] = state.waiting[progress.uncolored]
    for word in range(state.adjacent.shape[1]):
        rivals = state.adjacent[vertex, word] & state.classes[color, word]
        while rivals:
            rival = word * WORD + trailing_zeros(rivals)
            rivals &= rivals - 1
            state.waiting[progress.uncolored] = rival
            progress.uncolored += 1
            state.colors[rival] = len(state.loads)
            _toggle(state, rival, color, -1)
    state.colors[vertex] = color
    _toggle(state, vertex, color, 1)


@inline
def _toggle(state: Impasse, vertex: int, color: int, sign: int) -> None:
    """Put a vertex into a class, or with a sign of -1 take it out."""
    flip_bit(state.classes[color], vertex)
    for other in range(state.loads.shape[1]):
        state.loads[color, other] += sign * state.pressures[vertex, other]
    note_move(state.best, vertex)
