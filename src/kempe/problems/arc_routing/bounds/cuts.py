"""The linear programme of Belenguer and Benavent: the least deadheading that crosses every cut often enough.

All streets are taken as two-way. The bound is recounted in whole numbers from the prices of the cuts.
"""

import operator
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from kempe.exact.linear import LinearProgramme
from kempe.kernels import Floats, Ints, ints, longs
from kempe.search.work import NANOSECOND, SLICE, Sliced, Work
from ..goal import LeastCost
from .growth import LEAST_VIOLATION
from .roads import Roads, idle_crossings
from .separation import Found, Separation

FRUITLESS_ROUNDS = 8
IDLE_ROUNDS = 12  # A cut without a price is dropped after so many.
FIRST_BLUR, BLUR_KEPT = 0.3, 0.9  # Passages that every street is lent, so that short cuts are found first.


def bound_by_cuts(goal: LeastCost, roads: Roads) -> Work:
    if any(roads.round_trips.values()):
        yield from _Programme(goal, roads).run()


class _Programme:
    """HiGHS maximises within upper limits, so its variables are the passages negated."""

    def __init__(self, goal: LeastCost, roads: Roads) -> None:
        self._goal = goal
        self._roads = roads
        self._pairs = np.array(list(roads.round_trips), np.int32)
        self._costs = np.array(list(roads.round_trips.values()), np.int64)
        self._unit = float(np.median(self._costs[self._costs > 0]))
        self._programme = LinearProgramme(self._costs / self._unit, -np.inf, 0)
        self._cuts: list[Ints] = []
        self._needs = longs(0)
        self._idle = longs(0)

    def run(self) -> Work:
        separation = Separation(self._roads, self._pairs)
        passages = np.zeros(len(self._costs))
        blurred = passages
        blur = FIRST_BLUR
        fruitless = 0
        sets = separation.first_sets()
        while fruitless < FRUITLESS_ROUNDS:
            if not (yield from self._add_cuts(sets, blurred)):
                fruitless += 1
                blur /= 4
            elif solved := (yield from self._programme.solve()):
                negated_passages, prices = solved
                passages = -negated_passages
                fruitless = 0
                blur *= BLUR_KEPT
                self._prove(prices)
                self._drop_idle_cuts(prices)
            else:
                return
            blurred = passages + blur
            sets = separation.sets_against(blurred)

    def _add_cuts(self, sets: Iterator[Found], passages: Floats) -> Sliced[bool]:
        """Add the violated cuts around these sets to the programme, and return whether there were any."""
        found: dict[bytes, tuple[Ints, int]] = {}
        unreported = 0.0
        for inside, effort in sets:
            cut, needed = self._cut_around(inside ^ inside[self._roads.network.depot])
            if needed > passages[cut].sum() + LEAST_VIOLATION:
                found[cut.tobytes()] = cut, needed
            unreported += effort + (20_000 + 8 * len(passages)) * NANOSECOND
            if unreported > SLICE:
                yield unreported
                unreported = 0.0
        if found:
            cuts, needs = zip(*found.values(), strict=True)
            starts = np.cumsum([0, *map(len, cuts[:-1])])
            self._programme.add_rows(starts, np.concatenate(cuts), -np.array(needs, float))
            self._cuts += cuts
            self._needs = np.append(self._needs, needs)
            self._idle = np.append(self._idle, longs(len(cuts)))
        return bool(found)

    def _cut_around(self, beyond: NDArray[np.bool_]) -> tuple[Ints, int]:
        """Return the streets that leave a set of nodes without the depot, and the passages that they need."""
        tails, heads = beyond[self._roads.ends].T
        if not (touching := tails | heads).any():
            return ints(0), 0
        needed = idle_crossings(
            self._roads, self._roads.demands[touching].sum(), np.count_nonzero(tails ^ heads)
        )
        return np.flatnonzero(np.not_equal(*beyond[self._pairs].T)).astype(np.int32), int(needed)

    def _prove(self, prices: Floats) -> None:
        """Record the exact bound that the prices of the cuts give.

        No street may be charged more than it costs, so each cut's price falls by its worst excess.
        """
        priced = np.flatnonzero(prices > 0)
        if not len(priced):
            return
        cuts = [self._cuts[row] for row in priced]
        streets = np.concatenate(cuts)
        lengths = np.array(list(map(len, cuts)))
        starts = np.cumsum(lengths) - lengths
        units = np.minimum(prices[priced] * self._unit, np.minimum.reduceat(self._costs[streets], starts))
        charged = np.zeros(len(self._costs), object)
        np.add.at(charged, streets, np.repeat(units.astype(np.int64).astype(object), lengths))
        excess = np.maximum.reduceat(np.maximum(0, charged - self._costs)[streets], starts)
        safe = np.maximum(0, units.astype(np.int64) - excess)
        bound = sum(map(operator.mul, safe.tolist(), self._needs[priced].tolist()))
        self._goal.needs_deadheading(self._roads.as_cost(bound), self._roads.rounding(len(streets)))

    def _drop_idle_cuts(self, prices: Floats) -> None:
        self._idle = np.where(prices > 0, 0, self._idle + 1)
        is_kept = self._idle < IDLE_ROUNDS
        if not is_kept.all():
            self._programme.drop_rows(np.flatnonzero(~is_kept))
            self._cuts = [self._cuts[row] for row in np.flatnonzero(is_kept)]
            self._needs, self._idle = self._needs[is_kept], self._idle[is_kept]
