"""Costs as whole numbers for the kernels. They are rounded down, so that a bound on them holds."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from kempe.kernels import Longs
from kempe.search.arithmetic import are_whole, least_value, shift_to_fill
from kempe.search.incumbent import Incumbent

BITS = 52  # That any answer's cost fits in.


class Units:
    def __init__(self, costs: Sequence[float], most: float, terms: int) -> None:
        """Scale the costs to whole units.

        No cost and no answer is above `most`, and no answer adds up more costs than `terms`.
        """
        self.are_whole = are_whole(costs)
        self.are_exact = self.are_whole and most < 2**BITS
        self._shift = 0 if self.are_exact else shift_to_fill(BITS, most)
        self._slack = 0 if self.are_whole else math.ldexp(terms + 2, -self._shift)
        self.costs: Longs = np.array(costs, np.int64) if self.are_exact else self._scaled(costs)

    def _scaled(self, costs: Sequence[float]) -> Longs:
        if self.are_whole:
            return np.array([int(cost) >> -self._shift for cost in costs], np.int64)
        return np.array(np.floor(np.ldexp(np.array(costs, float), self._shift)), np.int64)

    @property
    def size(self) -> float:
        """The cost of one unit."""
        return math.ldexp(1, -self._shift)

    def value(self, units: int) -> float:
        """Return the least that an answer of so many units can cost."""
        return least_value(int(units) / Fraction(2) ** self._shift, whole=self.are_whole)

    def prove(self, incumbent: Incumbent, units: int) -> None:
        incumbent.prove(self.value(units), self._slack)
