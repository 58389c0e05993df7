"""The best answer and the best bound that the workers share."""

import collections
import math
import threading
from typing import Any, NamedTuple

from kempe.search.clock import Clock
from kempe.search.result import Improvement
from kempe.search.work import StepBudget

MINIMISE, MAXIMISE = 1, -1
MAX_UNANNOUNCED = 256


class Answer(NamedTuple):
    value: float
    solution: Any  # In the problem's own numbering. Never changed once offered.
    history: tuple[Improvement, ...]


class Incumbent:
    def __init__(self, sense: int, clock: Clock, budget: StepBudget, *, announce: bool) -> None:
        self.best = Answer(sense * math.inf, None, ())
        self.bound: float | None = None
        self.unannounced: collections.deque[Answer] = collections.deque(maxlen=MAX_UNANNOUNCED * announce)
        self._sense, self._clock, self._budget = sense, clock, budget
        self._feats = threading.local()
        self._lock = threading.Lock()

    @classmethod
    def private(cls, sense: int = MINIMISE) -> "Incumbent":
        """Return one for a problem that a method solves on its way."""
        return cls(sense, Clock(), StepBudget(None), announce=False)

    @property
    def optimal(self) -> bool:
        return self.bound == self.best.value

    def reaches(self, value: float) -> bool:
        """Whether the best answer is at least as good as `value`."""
        return self._sense * self.best.value <= self._sense * value

    def offer(self, value: float, solution: Any) -> None:
        with self._lock:
            if not self.reaches(value):
                improvement = Improvement(self._clock.seconds, self._budget.taken, value)
                self.best = Answer(value, solution, (*self.best.history, improvement))
                self.unannounced.append(self.best)
                self._feats.shortfall = 0

    def prove(self, bound: float) -> None:
        """Record that no answer is better than `bound`."""
        with self._lock:
            if self.bound is None or self._sense * bound > self._sense * self.bound:
                self.bound = bound

    def note_shortfall(self, faults: int) -> None:
        """Record that this thread's method came within so many faults of an improvement."""
        self._feats.shortfall = min(faults, getattr(self._feats, "shortfall", math.inf))

    def claim_shortfall(self) -> float:
        """Return how near this thread came to an improvement since it last asked: 0 if it made one."""
        shortfall: float = self._feats.__dict__.pop("shortfall", math.inf)
        return shortfall
