"""Simulated annealing on independent sets. It suits large sparse graphs, and weights."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.best_seen import BestSeen, note_move, save, start_from
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena

HOT, COLD = 0.4, 0.12  # Temperatures, in typical weights.
FIRST_SWEEPS, LONGEST_CYCLE = 20, 10**9
STEP_VERTICES = 32
CHANCES = 1 << 30
MEMBER = 1 << 62  # Added to the loss of a member, which puts it out of reach.


class Progress:
    weight: int
    next_vertex: int
    sweeps_left: int
    temperature: float
    cooling: float  # The factor for each sweep.


@kernel_state
class AnnealingState(NamedTuple):
    graph: Adjacency
    weights: Longs
    progress: Progress
    inside: Ints
    loss: Longs  # The weight of a vertex's neighbours in the set, less its own.
    best: BestSeen
    stream: Longs


def annealing(arena: Arena, rng: Rng) -> Work:
    """Anneal in ever longer cycles.

    Each cycle's best set is offered even if it is worse than the answer: parts of it may be better.
    """
    state = new_state(arena, rng)
    weights = np.maximum(arena.weights, 1.0)
    hot = HOT * np.average(weights, weights=weights)
    # Unequal weights differ by less than a whole vertex, so they need a colder end.
    cold = COLD * weights.mean() / (8 if arena.weighted else 1)
    for cycle in itertools.count():
        sweeps = int(min(FIRST_SWEEPS * 1.5 ** min(cycle, 50), max(LONGEST_CYCLE / arena.size, 10_000)))
        start_cycle(state, sweeps, hot, cold)
        yield from arena.search(functools.partial(take_steps, state), step_effort(arena), state.best)


def step_effort(arena: Arena) -> float:
    return STEP_VERTICES * (12 if arena.mean_conflicts < 20 else 4) * NANOSECOND


def start_cycle(state: AnnealingState, sweeps: int, hot: float, cold: float) -> None:
    """Prepare to cool from the present set, and forget the best one."""
    state.progress.sweeps_left = sweeps
    state.progress.temperature = hot
    state.progress.cooling = (cold / hot) ** (1 / sweeps)
    start_from(state.best, state.inside, 0)


def new_state(arena: Arena, rng: Rng) -> AnnealingState:
    return AnnealingState(
        graph=arena.conflicts,
        weights=arena.weights,
        progress=record(Progress),
        inside=ints(arena.size),
        loss=-arena.weights,
        best=arena.new_best(),
        stream=new_stream(rng),
    )


@kernel
def take_steps(state: AnnealingState, steps: int) -> int:
    """In each step, try to add each of the next few vertices, at the cost of its neighbours in the set."""
    progress, taken = state.progress, 0
    while taken < steps and progress.sweeps_left:
        first = progress.next_vertex
        last = min(len(state.inside), first + STEP_VERTICES * (steps - taken))
        tolerance = int(min(20 * progress.temperature, MEMBER / 4))
        for vertex in range(first, last):
            if state.loss[vertex] <= tolerance and _accepts(state, state.loss[vertex]):
                _force_in(state, vertex)
        taken += (last - first + STEP_VERTICES - 1) // STEP_VERTICES
        progress.next_vertex = last % len(state.inside)
        if not progress.next_vertex:
            progress.sweeps_left -= 1
            progress.temperature *= progress.cooling
            if progress.weight > -state.best.cost[0]:
                save(state.best, state.inside, -progress.weight)
    return taken


@inline
def _accepts(state: AnnealingState, loss: int) -> bool:
    """Return whether to make a move that loses so much, by the heat-bath rule.

    In a fixed order of vertices, always taking an even swap would cycle.
    """
    chance = random_below(state.stream, CHANCES)
    if loss <= 0:
        return loss < 0 or chance < CHANCES // 2
    excess = loss / state.progress.temperature
    # The polynomial is below the exponential, and settles nearly every case without it.
    return chance * (1 + excess * excess * excess / 2) < CHANCES and chance * (1 + math.exp(excess)) < CHANCES


@inline
def _force_in(state: AnnealingState, vertex: int) -> None:
    for neighbour in neighbours(state.graph, vertex):
        if state.inside[neighbour]:
            _move(state, neighbour, -1)
    _move(state, vertex, 1)


@inline
def _move(state: AnnealingState, vertex: int, change: int) -> None:
    weight = change * state.weights[vertex]
    state.inside[vertex] += change
    state.loss[vertex] += change * MEMBER
    state.progress.weight += weight
    note_move(state.best, vertex)
    for neighbour in neighbours(state.graph, vertex):
        state.loss[neighbour] += weight
