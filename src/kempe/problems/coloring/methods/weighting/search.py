"""The two weighting methods. Weights are kept from one subproblem to the next: they mark the hard parts."""

import functools
from collections.abc import Callable

from kempe.graph.adjacency import twin_arcs
from kempe.kernels import ints
from kempe.kernels.best_seen import start_from
from kempe.kernels.indexed_set import new_set, set_of
from kempe.search.work import NANOSECOND, Rng, Work
from ...goal import Goal, Subproblem
from .edge_form import repair_edges
from .lists import Arcs, list_conflicts
from .matrix import first_weights, is_dense, new_loads
from .state import WeightingState, new_state
from .vertex_form import WeightingPhases


def vertex_weighting(goal: Goal, rng: Rng) -> Work:
    weights = ints(goal.cores.graph.size, 1)
    for subproblem in goal.subproblems():
        colors = subproblem.opening_without_conflicts()
        state = new_state(
            subproblem.k, subproblem.barred, colors, set_of(colors == subproblem.k), weights, rng
        )
        take_steps = WeightingPhases(state, subproblem.graph, subproblem.graph.mean_degree, rng).take_steps
        yield from _walk(subproblem, state, take_steps, 1.5 * _pass_effort(subproblem))


def edge_weighting(goal: Goal, rng: Rng) -> Work:
    if is_dense(goal.cores.graph):
        return _on_a_matrix(goal, rng)
    return _on_lists(goal, rng)


def _on_a_matrix(goal: Goal, rng: Rng) -> Work:
    weights = first_weights(goal.cores.graph)
    for subproblem in goal.subproblems():
        size = subproblem.graph.size
        state = new_state(
            subproblem.k, subproblem.barred, subproblem.opening(), new_set(size * size), ints(0), rng
        )
        table = new_loads(state, weights, subproblem.bit_rows)
        step_effort = (100 + 0.2 * size + 2.5 * subproblem.k) * NANOSECOND
        yield from _walk(subproblem, state, functools.partial(repair_edges, state, table), step_effort)


def _on_lists(goal: Goal, rng: Rng) -> Work:
    twins = twin_arcs(goal.cores.graph)
    weights = ints(len(twins), 1)
    for subproblem in goal.subproblems():
        state = new_state(
            subproblem.k, subproblem.barred, subproblem.opening(), new_set(len(twins)), weights, rng
        )
        arcs = Arcs(subproblem.graph, twins)
        list_conflicts(state, arcs)
        yield from _walk(
            subproblem, state, functools.partial(repair_edges, state, arcs), 3 * _pass_effort(subproblem)
        )


def _pass_effort(subproblem: Subproblem) -> float:
    """Return the effort of one pass over a vertex's neighbours."""
    return (25 + 0.7 * subproblem.graph.busy_degree + 0.3 * subproblem.k) * NANOSECOND


def _walk(
    subproblem: Subproblem, state: WeightingState, take_steps: Callable[[int], int], step_effort: float
) -> Work:
    start_from(state.best, state.colors, state.faults.size[0])
    while subproblem.open:
        effort = subproblem.goal.budget.spend(take_steps, step_effort)
        subproblem.report(state.best)
        yield effort
