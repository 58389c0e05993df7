"""An instance and its earlier order, as round trips that keep their direction."""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from kempe.kernels import NONE, Floats, Ints
from ..goal import rotated
from ..instance import Visits
from ..space import GAP, lengths, space_of


class Layout:
    """Cities are numbered as in the `Space`. The old ones are those of the earlier order, and the gap."""

    def __init__(self, visits: Visits, earlier: Ints) -> None:
        self.visits = visits
        self.space = space_of(visits)
        self.size = self.space.size
        self.gap = GAP if self.space.is_path else NONE
        self.first = self._beside_gap(visits.start)
        self.last = self._beside_gap(visits.end)
        # The cities, or NONE, whose legs hold a path's given ends in place.
        self.uncut = np.array([NONE if self.first == NONE else GAP, self.last], np.int32)
        self.old = self.as_tour(earlier)
        self.has_earlier = len(earlier) > 0
        self.new = np.setdiff1d(np.arange(self.size, dtype=np.int32), self.old)
        self.successors = np.full(self.size, NONE, np.int32)  # In the earlier order.
        self.successors[self.old] = np.roll(self.old, -1)
        # Two round trips differ in three successors or more. One of those may be the gap's.
        self.smallest_change = 2 if self.space.is_path else 3

    def _beside_gap(self, city: int | None) -> int:
        return city + 1 if self.space.is_path and city is not None else NONE

    @functools.cached_property
    def near(self) -> Ints:
        from ..methods.near import near_cities  # It needs parts of SciPy that are slow to import.

        return near_cities(self.space)

    def as_tour(self, cities: Ints) -> Ints:
        return (np.append(GAP, cities + 1) if self.space.is_path else cities).astype(np.int32)

    def as_cities(self, tour: Ints) -> Ints:
        return rotated(tour, GAP)[1:] - 1 if self.space.is_path else rotated(tour, self.visits.start or 0)

    def lengths(self, starts: Ints, ends: Ints) -> Floats:
        """Return the legs' lengths: infinity for one that is forbidden, or gives a path the wrong end."""
        measured = np.maximum(lengths(self.space, starts, ends), 0)
        measured[measured >= self.space.forbidden] = math.inf
        if self.first != NONE:
            measured[(starts == GAP) & (ends != self.first)] = math.inf
        if self.last != NONE:
            measured[(ends == GAP) & (starts != self.last)] = math.inf
        return measured

    def legs(self, tour: Ints) -> Floats:
        return self.lengths(tour, np.roll(tour, -1))

    def matrix(self, starts: Ints, ends: Ints) -> Floats:
        measured = self.lengths(np.repeat(starts, len(ends)), np.tile(ends, len(starts)))
        return measured.reshape(len(starts), len(ends))

    def changed(self, tour: Ints) -> NDArray[np.int32]:
        """Return the old cities whose next old city is not the one that it was."""
        old = tour[self.successors[tour] != NONE]
        return np.asarray(old[(self.successors[old] != np.roll(old, -1)) & (old != self.gap)])

    @functools.cached_property
    def least_changes(self) -> int:
        """A bound: a forbidden leg takes a change, unless a new city comes between its ends."""
        if len(self.old) < 3:
            return 0
        is_forbidden = np.isinf(self.legs(self.old))
        has_wrong_end = False
        if self.space.is_path:
            is_forbidden = is_forbidden[1:-1]
            ends = ((self.first, self.old[1]), (self.last, self.old[-1]))
            has_wrong_end = any(city in self.old and city != earlier for city, earlier in ends)
        unbridged = int(is_forbidden.sum()) - len(self.new)
        return max(unbridged, self.smallest_change) if unbridged > 0 or has_wrong_end else 0
