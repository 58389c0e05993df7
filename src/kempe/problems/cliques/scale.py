"""Weights as the kernels hold them, and values as the caller sees them.

Kernels add whole units, so that their sums are exact and their proofs hold. A weight that is no whole number
of units is rounded, by less than 2^-60 of the total, in the direction that keeps a bound true.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, edge_ends
from kempe.kernels import Bytes, Ints, Longs
from kempe.search.arithmetic import are_whole, float_above, least_value, shift_to_fill

TOTAL_BITS = 61
TOLERANCE = Fraction(1, 2**41)  # Under half of what the manual allows a fractional "optimal".


class Decided(NamedTuple):
    free: Ints  # The vertices that are not.
    inside: NDArray[np.bool_]  # Of all vertices: whether it is decided that the answer has it.


class Scale:
    """Converts between weights and units, for an answer that is the heaviest set.

    If some vertices are decided, the units are for the others.
    """

    def __init__(self, size: int, weights: Sequence[float] | None, decided: Decided | None = None) -> None:
        self.whole = weights is None or are_whole(weights)
        self._weights: NDArray[Any] = np.ones(size, np.int64)
        if weights is not None and self.whole:
            exact = list(map(int, weights))
            self._weights = np.array(exact, np.int64 if sum(exact) < 2**TOTAL_BITS else object)
        elif weights is not None:
            self._weights = np.array(weights, float)
        self._decided = decided
        self._offset = Fraction(0)
        free_weights = self._weights
        if decided is not None:
            free_weights = self._weights[decided.free]
            self._offset = sum(map(Fraction, self._weights[decided.inside].tolist()), Fraction(0))
        self.units, self._unit = self._in_units(free_weights)
        self.total_units = int(self.units.sum())

    def answer(self, chosen: Bytes) -> Bytes:
        if self._decided is None:
            return chosen
        whole = self._decided.inside.astype(np.uint8)
        whole[self._decided.free] = chosen
        return whole

    def value(self, answer: Bytes) -> float:
        return self._total(self._weights[answer.view(np.bool_)])

    def bound(self, units: int) -> float:
        """Return the best value that a set of so many units may have."""
        most = self._offset + units * self._unit
        return math.floor(most) if self.whole else float_above(most)

    def units_to_beat(self, value: float) -> int:
        """Return as many units as a set must exceed to have a better value."""
        return math.floor((Fraction(value) - self._offset) / self._unit)

    def tolerance(self, value: float) -> int:
        """Return the units by which a bound may miss a fractional value, and still prove it."""
        if self.whole:
            return 0
        return min(math.floor(Fraction(value) * TOLERANCE / self._unit), self.total_units)

    def _total(self, weights: NDArray[Any]) -> float:
        return int(weights.sum()) if self.whole else math.fsum(weights.tolist())

    def _in_units(self, weights: NDArray[Any]) -> tuple[Longs, Fraction]:
        return _rounded(weights, up=True)


class CoverScale(Scale):
    """The scale for an answer that is what the heaviest set leaves out.

    The graph is that of the free vertices.
    """

    def __init__(
        self, graph: Adjacency, size: int, weights: Sequence[float] | None, decided: Decided | None
    ) -> None:
        self._graph = graph
        super().__init__(size, weights, decided)

    def answer(self, chosen: Bytes) -> Bytes:
        return super().answer(1 - chosen)

    def bound(self, units: int) -> float:
        return least_value(self._offset + (self.total_units - units) * self._unit, whole=self.whole)

    def units_to_beat(self, value: float) -> int:
        return self.total_units - math.ceil((Fraction(value) - self._offset) / self._unit)

    def _in_units(self, weights: NDArray[Any]) -> tuple[Longs, Fraction]:
        """Return the weights in units, rounded down, and the unit.

        A vertex too heavy for any good cover must not set the size of the unit.
        """
        if weights.dtype != np.int64 and weights.any():
            tails, heads = edge_ends(self._graph)
            roughly = weights.astype(float)
            cover = np.unique(np.where(roughly[tails] < roughly[heads], tails, heads))
            too_heavy = max(2 * self._total(weights[cover]), weights[roughly > 0].min())
            weights = np.minimum(weights, np.array(too_heavy, weights.dtype))
        return _rounded(weights, up=False)


def _rounded(weights: NDArray[Any], *, up: bool) -> tuple[Longs, Fraction]:
    """Return the weights in units, and the unit."""
    if weights.dtype == np.int64:
        return weights, Fraction(1)
    if weights.dtype == object:
        divisor = math.gcd(*weights) or 1
        unit = divisor << max(0, (int(weights.sum()) // divisor).bit_length() - TOTAL_BITS)
        return (-(-weights // unit) if up else weights // unit).astype(np.int64), Fraction(unit)
    shift = shift_to_fill(TOTAL_BITS, math.fsum(weights.tolist()))
    scaled = np.ldexp(weights, shift)  # The tiniest may become 0.
    units = np.maximum(np.ceil(scaled), weights > 0) if up else np.floor(scaled)
    return units.astype(np.int64), Fraction(2) ** -shift
