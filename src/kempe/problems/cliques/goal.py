"""What the clique and the independent set problems share: the best set, and the bound."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from kempe.kernels.arrays import HUGE, Bytes
from kempe.problems.cliques.arena import Arena
from kempe.problems.cliques.scale import Scale
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget, Work

LocalSearch = Callable[[Arena, np.random.Generator], Work]


class SetGoal(ABC):
    """A set is a byte for each vertex of the whole graph. A cover is what the set leaves out."""

    arena: Arena | None = None  # Where the local searches work, if that is one place.

    def __init__(
        self, scale: Scale, incumbent: Incumbent, budget: StepBudget, *, cover: bool = False
    ) -> None:
        self.scale, self.incumbent, self.budget, self._cover = scale, incumbent, budget, cover
        self.best_units, self._bound_units = -1, HUGE
        self._lock = threading.RLock()

    @abstractmethod
    def prepare(self, initial: Bytes | None) -> Work:
        """Shrink the problem. A first answer is offered before this returns."""

    @abstractmethod
    def search(self, method: LocalSearch, rng: np.random.Generator) -> Work: ...

    @abstractmethod
    def prove(self, budget: StepBudget | None) -> Work:
        """Search exhaustively, with the steps taken from the budget if there is one."""

    def offer(self, chosen: Bytes) -> None:
        with self._lock:
            units = int(self.scale.units @ chosen)
            if units > self.best_units:
                self.best_units = units
                answer = 1 - chosen if self._cover else chosen
                self.incumbent.offer(self.scale.value(answer), answer)
                self.limit(self._bound_units)

    def limit(self, units: int) -> None:
        """Record the proof that no set has more units."""
        with self._lock:
            self._bound_units = min(self._bound_units, units)
            if self._bound_units <= self.best_units and self.scale.resolves(self.incumbent.best.value):
                self.incumbent.prove(self.incumbent.best.value)
            elif self._cover:
                left_out = self.scale.total_units - max(self._bound_units, self.best_units)
                self.incumbent.prove(self.scale.at_least(max(0, left_out)))
            else:
                self.incumbent.prove(self.scale.at_most(min(self._bound_units, self.scale.total_units)))
