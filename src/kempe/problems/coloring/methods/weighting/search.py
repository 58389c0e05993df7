"""The two weighting methods. Weights are kept from one level to the next: they mark the hard parts."""

import functools
from collections.abc import Callable

from kempe.graph.adjacency import twin_arcs
from kempe.kernels import ints
from kempe.kernels.best_seen import start_from
from kempe.kernels.indexed_set import new_set, set_of
from kempe.search.work import NANOSECOND, Rng, Work
from ...goal import Goal, Level
from .edge_form import repair_edges
from .lists import Arcs, list_conflicts
from .matrix import first_weights, is_dense, new_loads
from .state import WeightingState, new_state
from .vertex_form import Spells


def vertex_weighting(goal: Goal, rng: Rng) -> Work:
    weights = ints(goal.cores.graph.size, 1)
    for level in goal.levels():
        colors = level.opening_without_conflicts()
        state = new_state(level.k, level.barred, colors, set_of(colors == level.k), weights, rng)
        take_steps = Spells(state, level.graph, level.graph.mean_degree, rng).take_steps
        yield from _walk(level, state, take_steps, 1.5 * _pass_effort(level))


def edge_weighting(goal: Goal, rng: Rng) -> Work:
    if is_dense(goal.cores.graph):
        return _on_a_matrix(goal, rng)
    return _on_lists(goal, rng)


def _on_a_matrix(goal: Goal, rng: Rng) -> Work:
    weights = first_weights(goal.cores.graph)
    for level in goal.levels():
        size = level.graph.size
        state = new_state(level.k, level.barred, level.opening(), new_set(size * size), ints(0), rng)
        table = new_loads(state, weights, level.bit_rows)
        step_effort = (100 + 0.2 * size + 2.5 * level.k) * NANOSECOND
        yield from _walk(level, state, functools.partial(repair_edges, state, table), step_effort)


def _on_lists(goal: Goal, rng: Rng) -> Work:
    twins = twin_arcs(goal.cores.graph)
    weights = ints(len(twins), 1)
    for level in goal.levels():
        state = new_state(level.k, level.barred, level.opening(), new_set(len(twins)), weights, rng)
        arcs = Arcs(level.graph, twins)
        list_conflicts(state, arcs)
        yield from _walk(level, state, functools.partial(repair_edges, state, arcs), 3 * _pass_effort(level))


def _pass_effort(level: Level) -> float:
    """Return the effort of one pass over a vertex's neighbours."""
    return (25 + 0.7 * level.graph.busy_degree + 0.3 * level.k) * NANOSECOND


def _walk(level: Level, state: WeightingState, take_steps: Callable[[int], int], step_effort: float) -> Work:
    start_from(state.best, state.colors, state.faults.size[0])
    while level.open:
        effort = level.goal.budget.spend(take_steps, step_effort)
        level.report(state.best)
        yield effort
