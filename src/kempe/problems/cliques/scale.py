"""Weights as the kernels hold them, and values as the caller sees them."""

import math
import numbers
from collections.abc import Sequence

import numpy as np

from kempe.kernels.arrays import Bytes, Longs

TOTAL_BITS = 61
PRECISION = 1e-9


class Scale:
    """Kernels add whole units, so that their sums are exact and their proofs hold.

    A weight that is no whole number of units is rounded up, by less than 2^-60 of the total.
    """

    def __init__(self, size: int, weights: Sequence[float] | None) -> None:
        self._whole = weights is None or (
            all(isinstance(weight, numbers.Integral) for weight in weights)
            and sum(map(int, weights)) < 2**TOTAL_BITS
        )
        self._weights = (
            np.ones(size, np.int64)
            if weights is None
            else np.array(weights, np.int64 if self._whole else float)
        )
        self._shift = 0 if self._whole else TOTAL_BITS - math.frexp(math.fsum(self._weights))[1]
        self.units: Longs = (
            self._weights if self._whole else np.ceil(np.ldexp(self._weights, self._shift)).astype(np.int64)
        )

        self.total_units = int(self.units.sum())
        self._rounded = 0 if self._whole else np.count_nonzero(np.ldexp(self._weights, self._shift) % 1)

    def resolves(self, value: float) -> bool:
        """Whether rounding is too small to hide a better answer. A cover may be tiny beside the total."""
        return not value or math.ldexp(int(self._rounded), -self._shift) <= PRECISION * value

    def value(self, chosen: Bytes) -> float:
        weights = self._weights[chosen.view(np.bool_)]
        return int(weights.sum()) if self._whole else math.fsum(weights.tolist())

    def at_most(self, units: int) -> float:
        """Return a value that no set of so many units exceeds."""
        return units if self._whole else math.nextafter(math.ldexp(units, -self._shift), math.inf)

    def at_least(self, units: int) -> float:
        """Return a value that no set of so many units falls below."""
        if self._whole:
            return units
        return max(0.0, math.nextafter(math.ldexp(units - int(self._rounded), -self._shift), 0))
