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


class ShortestTour:
    """Its best tour may break rules, for which its length has penalties. Then it is no answer yet."""

    def __init__(self, visits: Visits, incumbent: Incumbent, budget: StepBudget) -> None:
        self.space, self.incumbent, self.budget = space_of(visits), incumbent, budget
        self.whole = visits.is_whole
        self.best, self.length = ints(0), math.inf
        self._visits, self._lock = visits, threading.Lock()
        ends = ((GAP - 1, visits.start), (visits.end, GAP - 1)) if visits.is_path else ()
        self.required = np.array([leg for leg in ends if None not in leg], np.int32).reshape(-1, 2) + 1
        self.reward = -float(lengths(self.space, *self.required.T).min(initial=0))

    def offer(self, order: Ints) -> float:
        legs = legs_of(self.space, order)[: len(order) * (len(order) > 1)]
        lost = len(self.required) - int(np.count_nonzero(legs < 0))
        length = plain_total([*np.maximum(legs, 0).tolist(), lost * self.reward])
        with self._lock:
            if length < self.length:
                self.best, self.length = order.copy(), length
        if not lost and length < self.space.forbidden:
            self.incumbent.offer(length, order.copy())
        return length

    def needs_length(self, length: Fraction, slack: float) -> None:
        if 2 * length > self.space.forbidden:
            self.incumbent.prove(math.inf)
        else:
            self.incumbent.prove(least_value(length, whole=self.whole), 0 if self.whole else slack)

    def has_halved(self, length: float) -> bool:
        """Whether the best tour is now of another scale, as when it has shed a forbidden leg."""
        return 2 * self.length < length

    def with_ends(self, order: Ints) -> Ints:
        """Move the start and the end, if there are any, to their sides of the gap."""
        if not len(self.required):
            return order
        joint = np.array(list(dict.fromkeys(self.required[::-1].ravel().tolist())), np.int32)
        rest = np.roll(order, -order.argmin())
        return np.append(joint, rest[~np.isin(rest, joint)])

    def as_tour(self, cities: Ints) -> Ints:
        return np.append(np.int32(GAP), cities + 1) if self.space.is_path else cities

    def as_cities(self, order: Ints) -> Ints:
        """Return the caller's cities, from the first to the last."""
        start, end = self._visits.start, self._visits.end
        if not self.space.is_path:
            return rotated(order, start or 0)
        cities = rotated(order, GAP)[1:] - 1
        return cities if start in (None, cities[0]) and end in (None, cities[-1]) else cities[::-1]


def rotated(order: Ints, first: int) -> Ints:
    return np.roll(order, -np.flatnonzero(order == first).sum())
