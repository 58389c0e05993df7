"""Tabu search on one slot at a time, for both LHS's repair and the survey's methods."""

from typing import NamedTuple

import numpy as np

from kempe.kernels import HUGE, NONE, Ints, aligned, counters, inline, kernel_state, record, vector
from kempe.kernels.counters import LANES
from kempe.kernels.random import random_below
from .table import CLOSED, Table, draw_offer, fault, lift, list_offers, place

EPOCH = 1 << 30  # Steps. Then the clock starts again, to stay within a counter.


class Record:
    lowest: int  # The least cost so far.
    stale: int  # Steps since then.


@kernel_state
class TabuState(NamedTuple):
    until: Ints  # [vertex, colour]: the step from which the vertex may take the colour again.
    best: Record


def new_tabu_state(table: Table) -> TabuState:
    best = record(Record)
    best.lowest = table.tally.cost
    return TabuState(aligned(table.loads.shape, np.int32), best)


@inline
def best_move(table: Table, tabu: TabuState) -> tuple[int, int, int]:
    """Return a best allowed move of a faulty slot as (slot, colour, change in cost), or NONE."""
    chosen, lowest, ties = NONE, HUGE, 0
    for slot in table.faulty.members[: table.faulty.size[0]]:
        price = _list_allowed_offers(table, tabu, slot)
        change = price - fault(table, slot)
        if price < CLOSED and change <= lowest:
            ties = 1 if change < lowest else ties + 1
            if not random_below(table.stream, ties):
                chosen, lowest = slot, change
    if chosen == NONE:
        return NONE, NONE, HUGE
    return chosen, draw_offer(table, _list_allowed_offers(table, tabu, chosen)), lowest


@inline
def _list_allowed_offers(table: Table, tabu: TabuState, slot: int) -> int:
    """Fill `offers` with the prices of the colours that are not tabu, and return the least.

    A tabu colour stays on offer if it leads to a new best cost.
    """
    list_offers(table, slot)
    row = table.band.owners[slot] * len(table.offers)
    least = counters.splat(CLOSED)
    aspiring = counters.splat(max(-1, tabu.best.lowest - table.tally.cost + fault(table, slot) - 1))
    for start in range(0, len(table.offers), LANES):
        prices = vector.load(table.offers, start)
        free = counters.at_most(vector.load(tabu.until, row + start), counters.splat(table.tally.step))
        prices = counters.select(free | counters.at_most(prices, aspiring), prices, counters.splat(CLOSED))
        vector.store(table.offers, start, prices)
        least = counters.minimum(least, prices)
    return int(counters.lowest(least))


@inline
def make_move(table: Table, tabu: TabuState, slot: int, color: int, tenure: int) -> None:
    """Move a slot to a colour, and make its old one tabu. If the slot is NONE, only time passes."""
    if slot != NONE:
        tabu.until[table.band.owners[slot], table.colors[slot]] = (
            table.tally.step + 1 + min(tenure, EPOCH // 2)
        )
        lift(table, slot)
        place(table, slot, color)
    end_step(table, tabu)


@inline
def end_step(table: Table, tabu: TabuState) -> None:
    tally = table.tally
    tally.step += 1
    tabu.best.stale = 0 if tally.cost < tabu.best.lowest else tabu.best.stale + 1
    tabu.best.lowest = min(tabu.best.lowest, tally.cost)
    if tally.step == EPOCH:
        tally.step = 0
        for vertex in range(len(tabu.until)):
            for color in range(tally.k):
                tabu.until[vertex, color] = 0
