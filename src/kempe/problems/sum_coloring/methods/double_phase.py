"""HSA's iterated double-phase tabu search (Jin's thesis, section 4.2.4)."""

import functools

from kempe.graph.adjacency import neighbours
from kempe.kernels import HUGE, NONE, Ints, inline, kernel, record
from kempe.kernels.random import random_below
from kempe.methods import Extraction, Hsa
from kempe.search.work import NANOSECOND, Rng, Sliced
from ..goal import Individual, Objective
from .classes import Classes, best_legal_move, classes_of, end_step, move, shift_change

RETURN_EVERY = 100  # Perturbations.
REPAIR_PATIENCE = 10  # Fruitless steps of repair before a class is added.


class Phase:
    patience: int
    perturbations_left: int
    lowest: int  # The least cost of this descent, or the fewest conflicts of this repair.
    stale: int


def double_phase_search(
    objective: Objective, start: Ints, params: Hsa | Extraction, rng: Rng
) -> Sliced[Individual]:
    """Repair the conflicts, lower the cost by legal moves until that stalls, perturb, and begin again.

    Departure: a repair weighs conflicting edges, where the thesis says vertices. The thesis leaves open when
    a repair adds a class.
    """
    state = classes_of(objective.graph, start, rng, of_cliques=objective.of_cliques)
    phase = record(Phase)
    phase.patience = params.patience
    phase.perturbations_left = params.perturbations
    phase.lowest = HUGE
    graph = objective.graph
    step_effort = (100 + graph.size + 3 * graph.mean_degree + 10 * state.tally.k) * NANOSECOND
    while phase.perturbations_left:
        yield objective.budget.spend(functools.partial(take_steps, state, phase), step_effort)
        if state.best.cost[0] < state.best.reported_cost[0]:
            state.best.reported_cost[0] = objective.offer(state.best.values).cost
    return objective.offer(state.best.values)


@kernel
def take_steps(state: Classes, phase: Phase, steps: int) -> int:
    tally = state.tally
    for taken in range(steps):
        if not phase.perturbations_left:
            return taken
        repairing = tally.conflicts > 0
        if repairing and phase.stale < REPAIR_PATIENCE:
            vertex, color = _best_repair(state)
            tenure = int(0.6 * state.conflicting.size[0])
        elif not repairing and phase.stale < phase.patience:
            vertex, color = best_legal_move(state)
            tenure = abs(tally.cost) // 10
        else:
            _escape(state, phase)
            phase.lowest, vertex = HUGE, NONE
        if vertex != NONE:
            move(state, vertex, color, tenure + 1 + random_below(state.stream, 10))
        end_step(state)
        measure = tally.conflicts if tally.conflicts else tally.cost
        if measure < phase.lowest or repairing != (tally.conflicts > 0):
            phase.lowest, phase.stale = measure, 0
        else:
            phase.stale += 1
    return steps


@inline
def _best_repair(state: Classes) -> tuple[int, int]:
    """Weigh each move of a conflicting vertex by equation 4.1, or for cliques by 4.3."""
    tally, chosen, lowest, ties = state.tally, (NONE, NONE), HUGE, 0
    for vertex in state.conflicting.members[: state.conflicting.size[0]]:
        own = state.colors[vertex]
        for color in range(tally.k):
            conflicts = state.rivals[vertex, color] - state.rivals[vertex, own]
            if color == own or (conflicts > 0 >= lowest):
                continue
            change = shift_change(state, own, color, 1)
            rank = conflicts * max(
                1, tally.k + 1 + (change if tally.of_cliques and conflicts >= 0 else -change)
            )
            aspires = tally.conflicts + conflicts == 0 and tally.cost + change < state.best.cost[0]
            if rank <= lowest and (state.tabu_until[vertex, color] <= tally.step or aspires):
                ties = 1 if rank < lowest else ties + 1
                if not random_below(state.stream, ties):
                    chosen, lowest = (vertex, color), rank
    return chosen


@inline
def _escape(state: Classes, phase: Phase) -> None:
    tally = state.tally
    if tally.conflicts and tally.k < len(state.sizes):
        tally.k += 1
        return
    phase.perturbations_left -= 1
    if phase.perturbations_left % RETURN_EVERY and not tally.conflicts and tally.k > 1:
        _swap(state)
    elif state.best.cost[0] < HUGE:
        for vertex, color in enumerate(state.best.values):
            if state.colors[vertex] != color:
                move(state, vertex, color, 0)
    while not state.sizes[tally.k - 1]:
        tally.k -= 1


@inline
def _swap(state: Classes) -> None:
    """Move a random vertex to a random class, and its neighbours there the other way."""
    vertex = random_below(state.stream, len(state.colors))
    own = state.colors[vertex]
    other = random_below(state.stream, state.tally.k - 1)
    other += other >= own
    tenure = abs(state.tally.cost) // 10 + 1 + random_below(state.stream, 10)
    for neighbour in neighbours(state.graph, vertex):
        if state.colors[neighbour] == other:
            move(state, neighbour, own, tenure)
    move(state, vertex, other, tenure)
