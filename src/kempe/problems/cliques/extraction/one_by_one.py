"""Colourings in which each colour in turn takes a large independent set of the uncoloured vertices."""

import functools
from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.kernels import HUGE, NONE, Ints, Longs, ints
from kempe.search.work import Rng, Sliced, StepBudget
from ..methods import annealing
from ..methods.arena import Arena
from .set_search import SetSearch

SBTS_STEPS = 10  # For each vertex, to find one set.
MEAN_WEIGHT = 1000
HOT, COLD = 0.2 * MEAN_WEIGHT, 0.09 * MEAN_WEIGHT
DEGREE_BIAS = 0.25  # See `degree_weights`.


def one_by_one(graph: Adjacency, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    """Give each colour in turn the largest set that SBTS finds among the uncoloured vertices."""

    def largest_set(rest: Adjacency) -> Sliced[Ints]:
        return SetSearch(rest, budget, rng, dense=False).largest(SBTS_STEPS * rest.size)

    return _extract(graph, 0, largest_set)


def by_annealing(graph: Adjacency, residual: int, sweeps: int, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    """Give each colour in turn a heavy set, until at most `residual` vertices are left, as NONE."""
    return _extract(graph, residual, lambda rest: _annealed_set(rest, sweeps, budget, rng))


def degree_weights(graph: Adjacency, bias: float) -> Longs:
    """Return weights that are equal at a bias of 0, and in proportion to the degrees at 1.

    Of two sets of one size, that with the higher degrees leaves fewer edges, and so larger sets to come.
    """
    relative_degrees = (graph.degrees + 1) / (graph.mean_degree + 1)
    return np.ceil(MEAN_WEIGHT * (1 - bias + bias * relative_degrees)).astype(np.int64)


def _extract(graph: Adjacency, residual: int, find_set: Callable[[Adjacency], Sliced[Ints]]) -> Sliced[Ints]:
    colors = ints(graph.size, NONE)
    color = 0
    while len(left := np.flatnonzero(colors == NONE).astype(np.int32)) > residual:
        members = yield from find_set(induced(graph, left))
        colors[left[members]] = color
        color += 1
    return colors


def _annealed_set(graph: Adjacency, sweeps: int, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    arena = Arena(graph, degree_weights(graph, DEGREE_BIAS), lambda _: None, budget, whole_size=0)
    state = annealing.new_state(arena, rng)
    annealing.start_cycle(state, sweeps, HOT, COLD)
    take_steps = functools.partial(annealing.take_steps, state)
    yield from budget.spend_all(take_steps, annealing.step_effort(arena), HUGE)
    return np.flatnonzero(state.best.values).astype(np.int32)
