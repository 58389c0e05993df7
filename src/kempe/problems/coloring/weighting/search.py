"""The two weighting methods. Weights are kept from one level to the next: they mark the hard parts."""

import functools
from collections.abc import Callable

import numpy as np

from kempe.graph.twins import twin_arcs
from kempe.kernels.arrays import Ints, ints, longs
from kempe.kernels.best_seen import new_best_seen, start_from
from kempe.kernels.indexed_set import IndexedSet, new_set, set_of
from kempe.kernels.random import new_stream
from kempe.problems.coloring.goal import Goal, Level
from kempe.problems.coloring.weighting.edge_form import list_conflicts, repair_edges
from kempe.problems.coloring.weighting.state import WeightingState
from kempe.problems.coloring.weighting.vertex_form import color_vertices
from kempe.search.work import NANOSECOND, Work


def vertex_weighting(goal: Goal, rng: np.random.Generator) -> Work:
    weights = ints(goal.cores.graph.size, 1)
    for level in goal.levels():
        colors = level.opening_without_conflicts()
        state = new_state(level, colors, set_of(colors == level.k), weights, rng)
        yield from _walk(level, state, functools.partial(color_vertices, state), passes=1.5)


def edge_weighting(goal: Goal, rng: np.random.Generator) -> Work:
    twins = twin_arcs(goal.cores.graph)
    weights = ints(len(twins), 1)
    for level in goal.levels():
        state = new_state(level, level.opening(), new_set(len(twins)), weights, rng)
        list_conflicts(state)
        yield from _walk(level, state, functools.partial(repair_edges, state, twins), passes=3)


def new_state(
    level: Level, colors: Ints, faults: IndexedSet, weights: Ints, rng: np.random.Generator
) -> WeightingState:
    price = longs(level.k + 1)
    best = new_best_seen(len(colors))
    return WeightingState(level.graph, level.barred, colors, faults, weights, price, best, new_stream(rng))


def _walk(level: Level, state: WeightingState, take_steps: Callable[[int], int], passes: float) -> Work:
    """A step makes about `passes` passes over one vertex's neighbours."""
    step_effort = passes * (25 + 0.7 * level.graph.busy_degree + 0.3 * level.k) * NANOSECOND
    start_from(state.best, state.colors, state.faults.size[0])
    while level.open:
        effort = level.goal.budget.spend(take_steps, step_effort)
        level.report(state.best)
        yield effort
