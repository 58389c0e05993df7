"""What the tour methods work towards."""

import math

import numpy as np

from kempe.kernels.arrays import Ints
from kempe.problems.tours.space import EXACT, GLOBE, Space, lengths
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

DOUBT = 1e-10  # Of a length: what rounding may add or hide.


class ShortestTour:
    def __init__(self, space: Space, incumbent: Incumbent, budget: StepBudget) -> None:
        self.space, self.incumbent, self.budget = space, incumbent, budget
        self._whole = space.metric not in (EXACT, GLOBE) if space.metric else not np.any(space.numbers % 1)
        self._proven = -math.inf

    @property
    def best(self) -> Ints:
        order: Ints = self.incumbent.best.solution
        return order

    def offer(self, order: Ints) -> float:
        length = math.fsum(lengths(self.space, order, np.roll(order, 1)).tolist()) if len(order) > 1 else 0.0
        self.incumbent.offer(int(length) if length.is_integer() else length, order.copy())
        if self._proven >= length * (1 - DOUBT):
            self.needs_length(self._proven)
        return length

    def needs_length(self, length: float) -> None:
        """A fractional length is taken as the least if the bound is within the doubt."""
        best = self.incumbent.best.value
        self._proven = max(self._proven, length)
        if length >= best * (1 - DOUBT) and not self._whole:
            self.incumbent.prove(best)
        else:
            self.incumbent.prove(math.ceil(length * (1 - DOUBT)) if self._whole else length * (1 - DOUBT))
