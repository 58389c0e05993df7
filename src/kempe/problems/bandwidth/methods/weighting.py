"""Weighting search: a brief tabu tenure, and weights that grow on the separations that keep breaking."""

import functools

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import twin_arcs
from kempe.kernels import HUGE, Ints, Longs, inline, ints, kernel
from kempe.kernels.indexed_set import draw
from kempe.kernels.random import random_below
from kempe.search.work import Rng, Sliced, Work
from ..band import Band, restricted
from ..goal import Narrowest
from .levels import search_level, step_effort
from .reordering import reordered
from .sequential import SqueakyWheel
from .table import MAX_LOAD, Table, add_window, adopt, fault, heaviest_load, new_table
from .tabu import TabuState, best_move, make_move, new_tabu_state

FIRST_WEIGHT = 5
ROUND_STEPS = 3000
MEMORY = 0.8  # After each round, so much of what the weights have gained is kept.
FIRST_ROUNDS = 10
PATIENCE_GROWTH = 1.05
# The core is the vertices whose separations have gained the most weight.
CORE_SHARE = 0.85  # Of the restarts, which plan the core first.
CORE_SIZES = (8, 30)
MAX_CORE_SLOTS = 300
CORE_WEIGHT = 16 * FIRST_WEIGHT
TENURE, TENURE_SPREAD = 2, 6
# Of the mean separation. A slight breach costs less than a deep one, but all deep ones alike.
CAP_SHARE = 0.36


def weighting(goal: Narrowest, rng: Rng, *, restarts: bool = True) -> Work:
    """Lower the number of colours by weighting search, with ever longer runs between restarts.

    A plan without slack may need another order altogether, which only a fresh start can give it.
    """
    band = goal.band
    wheel = SqueakyWheel(goal, rng)
    rounds = float(FIRST_ROUNDS)
    colors = goal.start(goal.k)
    weights = ints(len(band.separations), FIRST_WEIGHT)
    while not goal.incumbent.optimal:
        yield from _descend(goal, colors, weights, rng, int(rounds) if restarts else HUGE)
        rounds *= PATIENCE_GROWTH
        colors = yield from wheel.best_of(int(rounds))
        core = _heaviest_vertices(band, weights, rng)
        weights[:] = FIRST_WEIGHT
        plan = None
        if rng.random() < CORE_SHARE:
            plan = yield from _plan_alone(goal, core, colors, rng)
        if plan is not None:
            colors = np.full(len(colors), goal.k)
            colors[core[band.owners]] = plan
            weights[core[band.tails] & core[band.graph.heads]] = CORE_WEIGHT


def _heaviest_vertices(band: Band, weights: Ints, rng: Rng) -> NDArray[np.bool_]:
    gained = np.bincount(band.tails, weights - FIRST_WEIGHT, band.graph.size)
    return np.isin(np.arange(len(gained)), np.argsort(-gained, kind="stable")[: rng.integers(*CORE_SIZES)])


def _plan_alone(goal: Narrowest, core: NDArray[np.bool_], colors: Longs, rng: Rng) -> Sliced[Longs | None]:
    """Return colours for the core's slots alone, or None if none are found.

    The tightest part is far easier to fit by itself, and the rest can then settle around it.
    """
    alone = restricted(goal.band, core)
    if not len(alone.separations) or len(alone.owners) > MAX_CORE_SLOTS:
        return None
    return (yield from reordered(alone, colors[core[goal.band.owners]], goal.k, goal.budget, rng))


def _descend(goal: Narrowest, colors: Longs, weights: Ints, rng: Rng, patience: int) -> Sliced[None]:
    """Lower k until so many rounds have failed. It follows any better plan that is found meanwhile."""
    band = goal.band
    twins = twin_arcs(goal.band.graph)
    failures = 0
    cap = max(2, round(CAP_SHARE * band.separations.mean()))
    max_weight = MAX_LOAD // heaviest_load(band)
    for k in goal.levels():
        weights[:] = FIRST_WEIGHT + MEMORY * (weights - FIRST_WEIGHT)
        table = new_table(band, k, cap, weights, rng)
        adopt(table, colors)
        tabu = new_tabu_state(table)
        tabu.best.lowest = -HUGE  # Under changing weights no move aspires.
        take = functools.partial(take_steps, table, tabu, twins, max_weight)
        yield from search_level(goal, table, take, 6 * step_effort(table), ROUND_STEPS + len(colors))
        if goal.k < k:
            colors = goal.start(k)
            failures = 0
        else:
            colors = table.colors.astype(np.int64)
            failures += 1
        if failures == patience:
            return


@kernel
def take_steps(table: Table, tabu: TabuState, twins: Ints, max_weight: int, steps: int) -> int:
    """Make the best move. If it gains nothing, raise the weights that a random faulty slot breaks."""
    band = table.band
    for taken in range(steps):
        if not table.faulty.size[0]:
            return taken
        slot, color, change = best_move(table, tabu)
        make_move(table, tabu, slot, color, TENURE + random_below(table.stream, TENURE_SPREAD))
        if change >= 0 and table.faulty.size[0]:
            slot = draw(table.faulty, table.stream)
            vertex = band.owners[slot]
            for arc in range(band.graph.starts[vertex], band.graph.ends[vertex]):
                if _breaks(table, slot, arc) and table.weights[arc] < max_weight:
                    _raise_weight(table, vertex, arc, twins[arc])
    return steps


@inline
def _breaks(table: Table, slot: int, arc: int) -> bool:
    band = table.band
    neighbour = table.band.graph.heads[arc]
    broken = False
    for other in range(band.first_slot[neighbour], band.first_slot[neighbour + 1]):
        broken |= (abs(table.colors[other] - table.colors[slot]) < band.separations[arc]) & (other != slot)
    return broken


@inline
def _raise_weight(table: Table, vertex: int, arc: int, twin: int) -> None:
    band, before = table.band, _faults(table, vertex)
    table.weights[arc] = table.weights[twin] = table.weights[arc] + 1
    for either in range(1 if arc == twin else 2):
        source, row = (vertex, band.graph.heads[arc]) if either else (band.graph.heads[arc], vertex)
        for slot in range(band.first_slot[source], band.first_slot[source + 1]):
            add_window(table, table.loads, row, table.colors[slot], band.separations[arc], 1)
    if arc == twin:
        table.own_peaks[vertex] += min(band.separations[arc], table.tally.cap)
    table.tally.cost += (_faults(table, vertex) - before) >> (arc == twin)


@inline
def _faults(table: Table, vertex: int) -> int:
    total = 0
    for slot in range(table.band.first_slot[vertex], table.band.first_slot[vertex + 1]):
        total += fault(table, slot)
    return total
