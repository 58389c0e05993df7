"""Learning-based Hybrid Search (Jin's thesis, chapter 5)."""

import functools
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.random import random_below
from kempe.methods import Lhs
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import Narrowest
from .levels import search_level, step_effort
from .table import CLOSED, Table, draw_offer, lift, list_offers, new_table, place
from .tabu import TabuState, best_move, make_move, new_tabu_state


class Round:
    failures: int  # The thesis's T.
    colored: int
    dead_end: int
    runs: int  # Of the tabu search, in this repair.
    max_runs: int
    patience: int
    boost: int  # For the slot of a dead end that was not repaired: the highest degree.


@kernel_state
class LhsState(NamedTuple):
    table: Table
    tabu: TabuState
    round: Round
    degrees: Longs  # Of each vertex's slots, in the graph that has a vertex for each slot.
    colored_near: Longs  # For each vertex: the thesis's freedom degree.
    unfilled: Longs
    feedback: Longs  # For each slot.
    best_colors: Ints


def lhs(goal: Narrowest, params: Lhs, rng: Rng) -> Work:
    """Colour the most pressing slot; at a dead end repair by tabu search; if that fails, learn and restart.

    Departures: a tabu move is a return to a colour, as in the TabuCol that the thesis adapts; ties between
    moves are broken by slot first; and a number of colours is never given up.
    """
    for k in goal.levels():
        state = new_state(new_table(goal.band, k, CLOSED, ints(len(goal.band.separations), 1), rng), params)
        effort = 3 * step_effort(state.table) + len(state.feedback) * NANOSECOND
        yield from search_level(goal, state.table, functools.partial(take_steps, state), effort)


def new_state(table: Table, params: Lhs) -> LhsState:
    band = table.band
    round = record(Round)
    others = band.demands[band.graph.heads] - (band.tails == band.graph.heads)
    degrees = np.bincount(band.tails, others, band.graph.size).astype(np.int64)
    round.max_runs = params.repair_runs
    round.patience = params.patience
    round.boost = degrees.max()
    slots = len(band.owners)
    return LhsState(
        table=table,
        tabu=new_tabu_state(table),
        round=round,
        degrees=degrees,
        colored_near=longs(len(degrees)),
        unfilled=band.demands,
        feedback=longs(slots),
        best_colors=ints(slots),
    )


@kernel
def take_steps(state: LhsState, steps: int) -> int:
    for taken in range(steps):
        if state.table.tally.cost:
            _repair(state)
        elif state.round.colored < len(state.feedback):
            _extend(state)
        else:
            return taken
    return steps


@inline
def _extend(state: LhsState) -> None:
    """Colour one more slot (Algorithm 7). At a dead end it takes a random colour, and a repair begins."""
    table = state.table
    band = state.table.band
    slot = _most_pressing(state)
    vertex, widest = band.owners[slot], 0
    state.unfilled[vertex] -= 1
    for arc in range(band.graph.starts[vertex], band.graph.ends[vertex]):
        state.colored_near[band.graph.heads[arc]] += 1
        widest = max(widest, band.separations[arc] if state.unfilled[band.graph.heads[arc]] else 0)
    color, k = 0, table.tally.k
    while color < k and (table.loads[vertex, color] or (color + widest >= k and color < widest)):
        color += 1
    if color == k:
        list_offers(table, slot)
        color = draw_offer(table, CLOSED - 1)
    place(table, slot, color)
    state.round.colored += 1
    state.round.dead_end = slot
    state.round.runs = 0
    state.tabu.best.lowest, state.tabu.best.stale = table.tally.cost, 0
    if table.tally.cost:
        _keep(state)


@inline
def _most_pressing(state: LhsState) -> int:
    """Return a random uncoloured slot with the highest value of the guiding function (equation 5.1)."""
    chosen, highest, ties = NONE, -1, 0
    for slot, vertex in enumerate(state.table.band.owners):
        rank = state.colored_near[vertex] + (
            state.feedback[slot] if state.round.failures else state.degrees[vertex]
        )
        if rank >= highest and state.table.colors[slot] == NONE:
            ties = 1 if rank > highest else ties + 1
            if not random_below(state.table.stream, ties):
                chosen, highest = slot, rank
    return chosen


@inline
def _repair(state: LhsState) -> None:
    """Take one step of the repair by tabu search (Algorithm 8)."""
    table, tabu = state.table, state.tabu
    slot, color, change = best_move(table, tabu)
    make_move(table, tabu, slot, color, table.tally.cost + 1 + random_below(table.stream, 10))
    for faulty in table.faulty.members[: table.faulty.size[0] if change <= 0 else 0]:
        state.feedback[faulty] += 1
    if not tabu.best.stale:
        _keep(state)
    elif tabu.best.stale >= state.round.patience:
        state.round.runs, tabu.best.stale = state.round.runs + 1, 0
        failed = state.round.runs == state.round.max_runs
        for slot, color in enumerate(state.best_colors):
            if color != NONE and (failed or table.colors[slot] != color):
                lift(table, slot)
                if not failed:
                    place(table, slot, color)
        if failed:
            _learn(state)


@inline
def _learn(state: LhsState) -> None:
    band, round = state.table.band, state.round
    state.feedback[round.dead_end] += round.boost
    round.failures, round.colored = round.failures + 1, 0
    for vertex in range(len(state.unfilled)):
        state.colored_near[vertex] = 0
        state.unfilled[vertex] = band.first_slot[vertex + 1] - band.first_slot[vertex]


@inline
def _keep(state: LhsState) -> None:
    for slot, color in enumerate(state.table.colors):
        state.best_colors[slot] = color
