"""Annealing over 3-opt moves, with prices on forbidden legs, on changes and on missing distance."""

import functools
import math

from kempe.kernels import Ints, inline, kernel
from kempe.search.annealing.cooling import tolerance
from kempe.search.work import NANOSECOND, Rng, Sliced
from kempe.variations.protocol import Brief
from .exchanges import (
    REVERSES_ONE,
    REVERSES_OTHER,
    SWAPS,
    Legs,
    Pieces,
    changes_after,
    legs_between,
    measured,
    missing_after,
    put_back,
)
from .layout import Layout
from .proposals import draw_pieces
from .state import Walk, new_walk

STEP_EFFORT = 150 * NANOSECOND
REPORT_EFFORT = 50_000 * NANOSECOND  # Between offers, for each city. An offer is slow to check.
LEAST_SWEEPS = 30
STAGES, LAST_STAGES = 100, 10  # In the last ones it only descends, and prices only rise.
RISE, LAST_RISE = 1.12, 3.0  # Of a price, in one stage.
COOLEST, HOTTEST, COLD = 0.07, 0.28, 0.01  # In mean legs: the range of first temperatures, and the last.
WAYS = (SWAPS, SWAPS | REVERSES_ONE, SWAPS | REVERSES_OTHER, REVERSES_ONE | REVERSES_OTHER)
SPARE_CHANGES = 8  # By which a reversal may pass the limit.


def anneal(layout: Layout, tour: Ints, brief: Brief, rng: Rng) -> Sliced[None]:
    """Cool once from this tour, and offer the best that meets the brief."""
    walk = new_walk(layout, tour, brief, rng)
    tally = walk.tally
    hot, cold = _set_prices(walk, rng)
    steps = math.ceil(max(brief.effort / STEP_EFFORT, LEAST_SWEEPS * layout.size) / STAGES)
    offered = (tally.best_changes, tally.best_length)

    def report() -> None:
        nonlocal offered
        if (tally.best_changes, tally.best_length) < offered:
            offered = (tally.best_changes, tally.best_length)
            brief.offer(layout.as_cities(walk.best))

    unreported = 0.0
    for stage in range(STAGES):
        is_last = stage >= STAGES - LAST_STAGES
        temperature = 0.0 if is_last else hot * (cold / hot) ** (stage / STAGES)
        stepping = functools.partial(take_steps, walk, temperature)
        for effort in brief.budget.spend_all(stepping, STEP_EFFORT, steps):
            unreported += effort
            if brief.budget.exhausted or unreported > REPORT_EFFORT * layout.size:
                unreported = 0.0
                report()
            yield effort
        if brief.lowers_changes and tally.best_changes <= layout.least_changes:
            break
        _adapt_prices(walk, *((LAST_RISE, 1.0) if is_last else (RISE, 1 / RISE)))
    report()


def _set_prices(walk: Walk, rng: Rng) -> tuple[float, float]:
    """Set the first prices, and return the first and last temperatures. Searches differ in them by chance."""
    tally = walk.tally
    size = len(walk.near)
    length = tally.length or 1.0
    if walk.lowers_changes:
        tally.change_price = 10 * length  # So lengths only break ties.
        tally.fault_price = 2 * tally.change_price
        hot = tally.change_price * rng.uniform(0.5, 2) / math.log(size)
        return hot, hot / 4
    leg = length / size
    tally.fault_price = 10 * leg
    tally.change_price = leg * 30 ** rng.random()
    tally.distance_price = 0.1 * leg
    # Where few cities can move, the tour may melt and still find its way back.
    movable = min(size, walk.most_changes + walk.new_count + 1)
    hottest = max(HOTTEST, 5 / math.sqrt(movable))
    return leg * COOLEST * (hottest / COOLEST) ** rng.random(), leg * COLD


def _adapt_prices(walk: Walk, rise: float, fall: float) -> None:
    """Raise the price of each limit that the tour passes, and lower the others."""
    tally = walk.tally
    tally.fault_price *= rise**2 if tally.faults else fall
    tally.distance_price *= rise if tally.missing else fall
    if not walk.lowers_changes:
        tally.change_price *= rise if tally.changes > walk.most_changes else fall


@kernel
def take_steps(walk: Walk, temperature: float, steps: int) -> int:
    _note_if_best(walk)
    for _ in range(steps):
        pieces = draw_pieces(walk)
        is_two_opt = not pieces.other
        if is_two_opt and (pieces.one < 2 or walk.space.is_directed):
            continue
        removed = legs_between(walk, pieces, 0)
        before = measured(walk, removed)
        allowance = tolerance(walk.exponential, walk.stream, temperature)
        for index in range(1 if is_two_opt or walk.space.is_directed else len(WAYS)):
            if _try(walk, pieces, REVERSES_ONE if is_two_opt else WAYS[index], removed, before, allowance):
                _note_if_best(walk)
                break
    _save(walk)
    return steps


@inline
def _try(
    walk: Walk, pieces: Pieces, way: int, removed: Legs, before: tuple[float, int], allowance: float
) -> bool:
    """Make the move if its cost is within the allowance. Each count is made only if the move may pass."""
    tally = walk.tally
    added = legs_between(walk, pieces, way)
    length, faults = measured(walk, added)
    longer = length - before[0]
    more_faults = faults - before[1]
    cost = longer + tally.fault_price * more_faults
    excess = max(0, tally.changes - walk.most_changes)
    if cost - tally.distance_price * tally.missing - tally.change_price * excess > allowance:
        return False
    missing = missing_after(walk, removed, added)
    cost += tally.distance_price * (missing - tally.missing)
    if cost - tally.change_price * excess > allowance:
        return False
    changes = 0
    if len(walk.successors):
        if _reverses_too_much(walk, pieces, way):
            return False
        changes = changes_after(walk, pieces, way)
        cost += tally.change_price * (max(0, changes - walk.most_changes) - excess)
    if cost > allowance:
        return False
    if longer > 0 or more_faults or missing or changes > tally.changes:  # Else it stays the best.
        _save(walk)
    put_back(walk, pieces, way, added)
    tally.length += longer
    tally.faults += more_faults
    tally.changes = changes
    tally.missing = missing
    return True


@inline
def _reverses_too_much(walk: Walk, pieces: Pieces, way: int) -> bool:
    """Return whether the move plainly makes too many changes, which would take long to count."""
    size = pieces.one if way & REVERSES_ONE else 0
    size += pieces.other if way & REVERSES_OTHER else 0
    return size > walk.new_count + walk.tally.changes + walk.most_changes + SPARE_CHANGES


@inline
def _note_if_best(walk: Walk) -> None:
    tally = walk.tally
    if tally.faults or tally.missing or (tally.changes > walk.most_changes and not walk.lowers_changes):
        return
    changes = tally.changes if walk.lowers_changes else 0
    if changes < tally.best_changes or (changes == tally.best_changes and tally.length < tally.best_length):
        tally.best_changes = changes
        tally.best_length = tally.length
        tally.is_unsaved = 1


@inline
def _save(walk: Walk) -> None:
    if walk.tally.is_unsaved:
        walk.tally.is_unsaved = 0
        for place, city in enumerate(walk.ring.order):
            walk.best[place] = city
