"""`auto` on bit rows: extraction wins on graphs like random ones, and weighting on those with structure."""

import functools
import itertools
from collections.abc import Iterator

import numpy as np

from kempe.graph.greedy import NOTHING_BARRED
from kempe.graph.packed import induced_lists
from kempe.kernels import NONE, ints
from kempe.kernels.best_seen import start_from
from kempe.kernels.indexed_set import set_of
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.work import NANOSECOND, Rng, StepBudget, Work
from ..methods.extraction import HOPELESS, RESIDUAL, color_the_rest
from ..methods.weighting.state import new_state
from ..methods.weighting.vertex_form import WeightingPhases, as_bit_rows
from .goal import PackedGoal
from .sets import large_set

PATIENCES = (1, 3, 8, 20, 50, 120, 300, 1000)


def packed_arms(goal: PackedGoal) -> list[Arm]:
    patiences = itertools.chain(PATIENCES, itertools.repeat(PATIENCES[-1]))  # The workers share them out.
    return [
        Arm("extraction", functools.partial(_extraction, goal, patiences), assured=0.5),
        Arm("vertex weighting", functools.partial(_weighting, goal)),
        proof("clique", lambda rng: waning(_cliques(goal, rng)), prior=0.3, assured=0.02),
    ]


def _extraction(goal: PackedGoal, patiences: Iterator[int], rng: Rng) -> Work:
    """Give each colour a large set around the uncoloured vertex of the highest degree."""
    rows, by_degree = goal.rows, goal.by_degree
    for patience in patiences:
        colors = ints(len(rows), NONE)
        color = 0
        left = by_degree
        while len(left) > RESIDUAL:
            members = yield from large_set(rows, left[0], left, patience, goal.budget, rng)
            colors[members] = color
            color += 1
            left = by_degree[colors[by_degree] == NONE]
        rest = induced_lists(rows, np.sort(left))
        used = yield from color_the_rest(rest, colors, goal.offer, goal.budget, patience, rng)
        if used > HOPELESS * goal.incumbent.best.value:
            return


def _weighting(goal: PackedGoal, rng: Rng) -> Work:
    """Uncolour the best answer's smallest class, and repair that by vertex weighting; then again."""
    size = len(goal.rows)
    incumbent = goal.incumbent
    graph = as_bit_rows(goal.rows)
    weights = ints(size, 1)
    while not incumbent.optimal:
        best = incumbent.best
        value, answer = best.value, best.solution
        k = int(value) - 1
        state = new_state(k, NOTHING_BARRED, answer.copy(), set_of(answer == k), weights, rng)
        start_from(state.best, state.colors, state.faults.size[0])
        take_steps = WeightingPhases(state, graph, goal.mean_degree, rng).take_steps
        while incumbent.best.value == value:
            effort = goal.budget.spend(take_steps, 2 * goal.mean_degree * NANOSECOND)
            if state.faults.size[0]:
                incumbent.note_shortfall(state.best.cost[0])
            else:
                goal.offer(state.colors)
            yield effort


def _cliques(goal: PackedGoal, rng: Rng) -> Work:
    """Raise the bound by a clique around each vertex, from the highest degree down."""
    everyone = np.arange(len(goal.rows), dtype=np.int32)
    for attempt, first in enumerate(goal.by_degree):
        patience = min(1 + attempt, PATIENCES[-1])
        clique = yield from large_set(
            goal.rows, first, everyone, patience, StepBudget(None), rng, clique=True
        )
        goal.incumbent.prove(len(clique))
