"""What the bandwidth methods work towards: a colour for each slot, all below some k."""

import math
from collections.abc import Iterator

import numpy as np

from kempe.kernels import HUGE, Ints, Longs
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget
from .band import Band


class Narrowest:
    """The goal of a plan whose highest colour is as low as possible."""

    def __init__(
        self, band: Band, unit: int, highest_fixed: int, incumbent: Incumbent, budget: StepBudget
    ) -> None:
        self.band = band
        self.incumbent = incumbent
        self.budget = budget
        self._unit = unit
        self._highest_fixed = highest_fixed
        self.horizon = HUGE  # If any plan exists, there is one with so many colours.
        self.colors_needed = 0
        self.needs_colors(0)

    @property
    def k(self) -> int:
        """The number of colours that the methods should try now."""
        value = self.incumbent.best.value
        return self.horizon if value == math.inf else (int(value) - 1) // self._unit

    def levels(self) -> Iterator[int]:
        """Yield the number of colours to try next, until it is proven that so few do not suffice."""
        while (k := self.k) >= self.colors_needed and not self.incumbent.optimal:
            yield k

    def start(self, k: int) -> Longs:
        """Return the best plan's colours, or if there is none yet, k for each slot."""
        best: Longs | None = self.incumbent.best.solution
        return np.full(len(self.band.owners), k) if best is None else best

    def offer(self, colors: Ints | Longs) -> None:
        count = int(colors.max(initial=-1)) + 1
        self.incumbent.offer(self._value(count), colors.astype(np.int64))

    def needs_colors(self, count: int) -> None:
        """Record the proof that every plan has at least so many colours."""
        self.colors_needed = max(self.colors_needed, count)
        self.incumbent.prove(math.inf if count > self.horizon else self._value(count))

    def _value(self, count: int) -> int:
        """Return the highest colour, in the caller's numbers, of a plan with so many colours."""
        highest_free = (count - 1) * self._unit + 1 if count else 0
        return max(self._highest_fixed, highest_free)
