"""Simulated annealing on the shortfall: over a table of all colours, or where that is too large, without."""

from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.random import new_stream, random_below
from kempe.search.annealing.cooling import EXPONENTIAL, anneal, tolerance
from kempe.search.work import NANOSECOND, Rng, Work
from ..band import Band, next_open
from ..methods.levels import step_effort
from ..methods.table import (
    MAX_LOAD,
    Table,
    adopt,
    draw_offer,
    fault,
    fits,
    lift,
    list_offers,
    new_table,
    place,
)
from .goal import LeastShortfall

HOT = 0.3  # Of the mean separation.
COLD = 0.12  # Of the separations' greatest common divisor.


@kernel_state
class Walk(NamedTuple):
    band: Band
    k: int
    movable: Ints
    cost: Longs
    best: BestSeen
    exponential: Floats
    stream: Longs


class ShortfallAnnealer:
    def __init__(self, goal: LeastShortfall, rng: Rng) -> None:
        self._incumbent = goal.incumbent
        band = goal.band
        answer = goal.incumbent.best
        colors = answer.solution
        best = new_best_seen(len(colors))._replace(values=longs(len(colors)))
        start_from(best, colors, int(answer.value))
        movable = np.flatnonzero(~goal.is_pinned).astype(np.int32)
        self._walk = Walk(band, goal.k, movable, np.array([answer.value]), best, EXPONENTIAL, new_stream(rng))
        self._colors = colors.copy()
        self._table: Table | None = None
        self.hot = HOT * band.separations.mean()
        self.cold = COLD * np.gcd.reduce(band.separations)
        if fits(band, goal.k):
            self._table = new_table(band, goal.k, band.separations.max(), ints(len(band.separations), 1), rng)
            adopt(self._table, colors)
            self.sweep = len(movable)
            self.step_effort = step_effort(self._table) / 2
        else:
            near = band.graph.mean_degree * band.demands.mean()
            self.sweep = 10 * len(movable)
            self.step_effort = (30 + 4 * near) * NANOSECOND

    def take_steps(self, temperature: float, steps: int) -> int:
        if self._table is None:
            return _try_colors(self._walk, self._colors, temperature, steps)
        return _draw_colors(self._walk, self._table, temperature, steps)

    def report(self) -> None:
        if not self._incumbent.reaches(cost := int(self._walk.best.cost[0])):
            self._incumbent.offer(cost, self._walk.best.values.astype(np.int64))


def annealing(goal: LeastShortfall, rng: Rng) -> Work:
    if len(goal.band.separations) and not goal.is_pinned.all():
        yield from anneal(ShortfallAnnealer(goal, rng), goal.run.budget, goal.run.planned_share)


@kernel
def _draw_colors(walk: Walk, table: Table, temperature: float, steps: int) -> int:
    """In each step, give a random slot any of the colours whose cost is tolerated."""
    for _ in range(steps):
        slot = walk.movable[random_below(walk.stream, len(walk.movable))]
        tolerated = min(
            MAX_LOAD, fault(table, slot) + int(tolerance(walk.exponential, walk.stream, temperature))
        )
        color = draw_offer(table, tolerated) if list_offers(table, slot) <= tolerated else NONE
        if color != NONE and not _is_taken(walk.band, table.colors, slot, color):
            lift(table, slot)
            place(table, slot, color)
            _note(walk, table.colors, slot, table.tally.cost)
    return steps


@kernel
def _try_colors(walk: Walk, colors: Longs, temperature: float, steps: int) -> int:
    for _ in range(steps):
        slot = walk.movable[random_below(walk.stream, len(walk.movable))]
        color = next_open(walk.band, walk.band.owners[slot], _likely_color(walk, colors, slot))
        if color < walk.k and not _is_taken(walk.band, colors, slot, color):
            rise = _shortfall(walk.band, colors, slot, color) - _shortfall(
                walk.band, colors, slot, colors[slot]
            )
            if rise <= tolerance(walk.exponential, walk.stream, temperature):
                colors[slot] = color
                _note(walk, colors, slot, walk.cost[0] + rise)
    return steps


@inline
def _likely_color(walk: Walk, colors: Longs, slot: int) -> int:
    """Return a random colour that is likely to be cheap for the slot.

    The cheapest colours lie at the band's ends, or exactly a separation from another.
    """
    band, vertex = walk.band, walk.band.owners[slot]
    degree = band.graph.ends[vertex] - band.graph.starts[vertex]
    if not degree or not random_below(walk.stream, 4):
        return random_below(walk.stream, walk.k)
    arc = band.graph.starts[vertex] + random_below(walk.stream, degree)
    first, end = band.first_slot[band.graph.heads[arc]], band.first_slot[band.graph.heads[arc] + 1]
    offset = band.separations[arc] * (2 * random_below(walk.stream, 2) - 1)
    return int(max(0, min(walk.k - 1, colors[first + random_below(walk.stream, end - first)] + offset)))


@inline
def _shortfall(band: Band, colors: Longs, slot: int, color: int) -> int:
    vertex, total = band.owners[slot], 0
    for arc in range(band.graph.starts[vertex], band.graph.ends[vertex]):
        for other in range(
            band.first_slot[band.graph.heads[arc]], band.first_slot[band.graph.heads[arc] + 1]
        ):
            total += max(0, band.separations[arc] - abs(colors[other] - color)) * (other != slot)
    return total


@inline
def _is_taken(band: Band, colors: Ints | Longs, slot: int, color: int) -> bool:
    vertex, taken = band.owners[slot], False
    for other in range(band.first_slot[vertex], band.first_slot[vertex + 1]):
        taken |= colors[other] == color
    return taken


@inline
def _note(walk: Walk, colors: Any, slot: int, cost: int) -> None:
    walk.cost[0] = cost
    note_move(walk.best, slot)
    if cost < walk.best.cost[0]:
        save(walk.best, colors, cost)
