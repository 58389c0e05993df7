"""RCTS's finer evaluation (Porumbel's thesis, section 2.3): of equally good moves, prefer some.

Each vertex has an *ease*. A colouring's ease is that of both ends of all its conflicts. Each best move draws
a number between 0 and the ease that it leads to, less the lowest that the run has had, and the highest wins.
"""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import NONE, Floats, Longs, inline, kernel, kernel_state, longs, record
from kempe.kernels.random import random_fraction
from .best_moves import draw_best, draw_next
from .choice import highest_gain, or_aspiring_move
from .conflict_moves import make_move
from .shortlist import AT, drop, vertex_and_color
from .state import TabuState
from .table import Table, entry, weight_in_class

MOST_RIVALS = 24  # Those with lower numbers seldom win.
GAIN_REVIEW = 64  # Steps.
SAMPLE_UPHILL = 2  # Such moves are not listed, and dear to find.


class Ease:
    now: float
    lowest: float
    step: int  # When `now` was true.


@kernel_state
class Preference(NamedTuple):
    ease: Floats  # Of each vertex.
    spread: float  # The highest ease of a vertex, less the lowest.
    of_run: Ease
    moves_made: Longs  # By each vertex.


def preferring(ease: Floats) -> Preference:
    of_run = record(Ease)
    of_run.step = NONE
    return Preference(ease, float(np.ptp(ease)), of_run, longs(len(ease)))


def by_degree(graph: Adjacency) -> Preference:
    return preferring(1 / np.maximum(graph.degrees, 1))


def indifferent(size: int) -> Preference:
    return preferring(np.zeros(size))


@kernel
def reduce_conflicts_by(preference: Preference, table: Table, state: TabuState, steps: int) -> int:
    for taken in range(steps):
        if state.tally.cost == 0:
            return taken
        vertex, color, change, tabu_index = choose_by(preference, table, state)
        if not make_move(table, state, vertex, color, change, tabu_index):
            return taken
        if vertex != NONE:
            preference.moves_made[vertex] += 1
    return steps


@inline
def choose_by(preference: Preference, table: Table, state: TabuState) -> tuple[int, int, int, int]:
    """Return the next move, with ties broken by the preference. The caller must then make it."""
    move, rivals, change = draw_best(table, state, SAMPLE_UPHILL if preference.spread else 1)
    is_evaluated, of_run, eased = preference.spread and move != NONE, preference.of_run, 0.0
    if is_evaluated:
        if of_run.step != state.tally.step:
            _recount(preference, table, state)
        move, eased = _winner(preference, table, state, rivals, change)
    vertex, color, change, tabu_index = or_aspiring_move(table, state, move, change)
    if is_evaluated:
        of_run.now += (
            eased if tabu_index == NONE else _change_in_ease(preference, table, vertex, color, change)
        )
        of_run.lowest, of_run.step = min(of_run.lowest, of_run.now), state.tally.step + 1
    return vertex, color, change, tabu_index


@inline
def _winner(
    preference: Preference, table: Table, state: TabuState, rivals: int, change: int
) -> tuple[int, float]:
    """Return it with its change in ease. The numbers are drawn from the highest down, until none can win."""
    shortlist = state.shortlist
    moves = shortlist.moves[AT] if change == shortlist.ceiling[0] else state.ties
    excess = preference.of_run.now - preference.of_run.lowest
    gain = state.tally.highest_gain if state.tally.step % GAIN_REVIEW else highest_gain(state)
    leeway = (gain + 2 * abs(change)) * preference.spread
    most = excess + 2 * change * preference.ease[0] + leeway
    winner, winners_ease, best, number, place = NONE, 0.0, -math.inf, 1.0, 0
    for _ in range(MOST_RIVALS):
        vertex, color = vertex_and_color(shortlist, moves[place])
        if change != shortlist.ceiling[0] or entry(table, vertex, color) < table.limits[vertex]:
            eased = _change_in_ease(preference, table, vertex, color, change)
            if number * (excess + eased) > best:
                winner, winners_ease, best = moves[place], eased, number * (excess + eased)
            place += 1
        else:
            drop(shortlist, AT, place)
        # The next number is this one times a root, which Bernoulli's inequality mostly spares.
        fraction, hope = random_fraction(state.stream), number * most
        if not rivals or hope <= best or (hope > 0 and rivals * (hope - best) <= hope * (1 - fraction)):
            break
        number *= fraction ** (1 / rivals)
        if number * most <= best:
            break
        draw_next(moves, place, place + rivals, state.stream)
        rivals -= 1
    return winner, winners_ease


@inline
def _change_in_ease(preference: Preference, table: Table, vertex: int, color: int, change: int) -> float:
    joined = weight_in_class(table, vertex, color, preference.ease)
    left = weight_in_class(table, vertex, table.colors[vertex], preference.ease)
    return float(change * preference.ease[vertex] + joined - left)


@inline
def _recount(preference: Preference, table: Table, state: TabuState) -> None:
    """Recount the colouring's ease, after the search has been started afresh."""
    total = 0.0
    for vertex in range(len(table.colors)):
        total += state.shortlist.gains[vertex] * preference.ease[vertex]
    preference.of_run.now = preference.of_run.lowest = total
