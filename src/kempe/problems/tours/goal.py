"""What the tour methods work towards."""

import math
import threading
from fractions import Fraction

import numpy as np

from kempe.kernels import Ints, ints
from kempe.search.arithmetic import least_value, plain_total
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget
from .instance import Visits
from .space import GAP, legs_of, lengths, space_of

FEW = 4  # Cities, whose orders are all tried.


class ShortestTour:
    """The goal of a shortest tour.

    Its best tour may break rules, for which its length has penalties. Such a tour is no answer yet.
    """

    def __init__(self, visits: Visits, incumbent: Incumbent, budget: StepBudget) -> None:
        self.space = space_of(visits)
        self.incumbent = incumbent
        self.budget = budget
        self.whole = visits.is_whole
        self.best = ints(0)
        self.length = math.inf
        self._visits = visits
        self._lock = threading.Lock()
        self.required = _required_legs(visits)
        self.reward = -float(lengths(self.space, *self.required.T).min(initial=0))

    def offer(self, order: Ints) -> float:
        """Return a tour's length with its penalties, and offer it to the incumbent if it has none."""
        legs = legs_of(self.space, order)
        if len(order) <= 1:
            legs = legs[:0]
        # The required legs are those of negative length.
        lost = len(self.required) - int(np.count_nonzero(legs < 0))
        length = plain_total([*np.maximum(legs, 0).tolist(), lost * self.reward])
        with self._lock:
            if length < self.length:
                self.best = order.copy()
                self.length = length
        if not lost and length < self.space.forbidden:
            self.incumbent.offer(length, order.copy())
        return length

    def needs_length(self, length: Fraction, slack: float) -> None:
        """Record a lower bound on the length. Rounding may have cost it `slack`."""
        if 2 * length > self.space.forbidden:
            self.incumbent.prove(math.inf)
        else:
            self.incumbent.prove(least_value(length, whole=self.whole), 0 if self.whole else slack)

    def has_halved(self, length: float) -> bool:
        """Return whether the best tour is under half this length, as when it has lost a forbidden leg."""
        return 2 * self.length < length

    def with_ends(self, order: Ints) -> Ints:
        """Move the start and the end, if there are any, to their sides of the gap."""
        if not len(self.required):
            return order
        end_gap_start = dict.fromkeys(self.required[::-1].ravel().tolist())
        joint = np.array(list(end_gap_start), np.int32)
        rest = np.roll(order, -order.argmin())
        return np.append(joint, rest[~np.isin(rest, joint)])

    def as_tour(self, cities: Ints) -> Ints:
        """Return the caller's cities as a round trip, which for a path passes through the gap."""
        return np.append(np.int32(GAP), cities + 1) if self.space.is_path else cities

    def as_cities(self, order: Ints) -> Ints:
        """Return the caller's cities, from the first to the last."""
        start, end = self._visits.start, self._visits.end
        if not self.space.is_path:
            return rotated(order, start or 0)
        cities = rotated(order, GAP)[1:] - 1
        runs_forwards = start in (None, cities[0]) and end in (None, cities[-1])
        return cities if runs_forwards else cities[::-1]


def _required_legs(visits: Visits) -> Ints:
    """Return a row for each leg that joins a path's given start or end to the gap."""
    legs = []
    # The gap is city 0, so the caller's cities are numbered one higher.
    if visits.is_path and visits.start is not None:
        legs.append((GAP, visits.start + 1))
    if visits.is_path and visits.end is not None:
        legs.append((visits.end + 1, GAP))
    return np.array(legs, np.int32).reshape(-1, 2)


def rotated(order: Ints, first: int) -> Ints:
    """Return the same round trip, beginning at this city if it has it."""
    return np.roll(order, -np.flatnonzero(order == first).sum())
