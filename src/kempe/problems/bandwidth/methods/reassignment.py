"""Tabu search with the exact reassignment of one vertex (Chiarandini, Dumitrescu and Stützle, section 4)."""

import functools

import numpy as np

from kempe.kernels import Longs, inline, kernel
from kempe.kernels.random import random_below
from kempe.methods import SlotTabu, TsR
from kempe.search.work import Rng, Work
from ..goal import Narrowest
from .levels import search_level, step_effort
from .sequential import SqueakyWheel
from .table import CLOSED, Table, add_window, lift, new_table, place
from .tabu import TabuState, best_move, end_step, make_move, new_tabu_state
from .uniform_draw import Choices, draw_apart, new_choices

NEVER, FAULTY, STARRED = range(3)  # Which vertices are reassigned.


def tabu_search(goal: Narrowest, params: SlotTabu | TsR, rng: Rng) -> Work:
    """Count broken edge separations, and keep each vertex's own. If no move improves, reassign a vertex.

    Departures: ties are broken by slot first and then by colour; the tenure counts faulty slots; the starred
    variant's random reassignment follows the move that it would otherwise always replace; and a search that
    fails restarts from a new greedy plan.
    """
    band = goal.band
    weights = np.where(band.tails == band.graph.heads, CLOSED, 1).astype(np.int32)
    if isinstance(params, SlotTabu):
        reassigning = NEVER
    elif params.starred:
        reassigning = STARRED
    else:
        reassigning = FAULTY
    wheel = SqueakyWheel(goal, rng)
    colors = goal.start(goal.k)
    for k in goal.levels():
        table = new_table(band, k, 1, weights, rng)
        choices = new_choices(k, int(band.demands.max()))
        start(table, choices, colors)
        take = functools.partial(take_steps, table, new_tabu_state(table), choices, params.delta, reassigning)
        effort = (12 if reassigning else 4) * step_effort(table)
        yield from search_level(goal, table, take, effort, params.restart_steps * len(colors))
        if goal.k < k:
            colors = goal.start(k)
        else:
            colors = yield from wheel.best_of(1)


@kernel
def start(table: Table, choices: Choices, colors: Longs) -> None:
    """Place every slot in the table, at its given colour if possible.

    A vertex with a colour that is too high draws all of them afresh, from any that are open.
    """
    band = table.band
    for vertex in range(len(table.loads)):
        first, end = band.first_slot[vertex], band.first_slot[vertex + 1]
        fitting, count = True, 0
        for slot in range(first, end):
            fitting &= colors[slot] < table.tally.k
        for color in range(0 if fitting else table.tally.k):
            choices.colors[count] = color
            count += table.loads[vertex, color] < CLOSED
        if not fitting:
            draw_apart(choices, count, end - first, band.own_separations[vertex], table.stream)
        for slot in range(first, end):
            place(table, slot, colors[slot] if fitting else choices.colors[slot - first])


@kernel
def take_steps(
    table: Table, tabu: TabuState, choices: Choices, delta: float, reassigning: int, steps: int
) -> int:
    for taken in range(steps):
        if not table.tally.cost:
            return taken
        slot, color, change = best_move(table, tabu)
        if reassigning != NEVER and change >= 0 and _reassign_faulty(table, choices):
            end_step(table, tabu)
            continue
        make_move(
            table, tabu, slot, color, random_below(table.stream, 11) + int(2 * delta * table.faulty.size[0])
        )
        if reassigning == STARRED and change >= 0:
            _reassign(table, choices, random_below(table.stream, len(table.loads)))
    return steps


@inline
def _reassign_faulty(table: Table, choices: Choices) -> bool:
    count = table.faulty.size[0]
    first = random_below(table.stream, count)
    for offset in range(count):
        if _reassign(table, choices, table.band.owners[table.faulty.members[(first + offset) % count]]):
            return True
    return False


@inline
def _reassign(table: Table, choices: Choices, vertex: int) -> bool:
    """Give the vertex a random set of colours that breaks no separation, if there is one."""
    band, count = table.band, 0
    slots = range(band.first_slot[vertex], band.first_slot[vertex + 1])
    separation = band.own_separations[vertex]
    for color in range(len(table.offers)):
        table.offers[color] = table.loads[vertex, color]
    for slot in slots:
        add_window(table, table.offers, 0, table.colors[slot], separation, -table.own_peaks[vertex])
    for color in range(table.tally.k):
        choices.colors[count] = color
        count += table.offers[color] == 0
    if not draw_apart(choices, count, len(slots), separation, table.stream):
        return False
    for slot in slots:
        lift(table, slot)
    for slot in slots:
        place(table, slot, choices.colors[slot - band.first_slot[vertex]])
    return True
