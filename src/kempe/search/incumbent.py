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
MOST_SLACK = 1e-12  # Of a fractional value. The manual promises this.


class Answer(NamedTuple):
    value: float
    solution: Any  # In the problem's own numbering. Never changed once offered.
    history: tuple[Improvement, ...]


class Incumbent:
    def __init__(self, sense: int, clock: Clock, budget: StepBudget, *, announce: bool) -> None:
        self.best = Answer(sense * math.inf, None, ())
        self.unannounced: collections.deque[Answer] = collections.deque(maxlen=MAX_UNANNOUNCED * announce)
        self._sense, self._clock, self._budget = sense, clock, budget
        # Bounds, times the sense, so that higher is better.
        self._proven = self._with_slack = self._inherited = -math.inf
        self._last_progress = 0.0
        self._feats = threading.local()
        self._lock = threading.Lock()

    @classmethod
    def private(cls, sense: int = MINIMISE) -> "Incumbent":
        """Return one for a problem that a method solves on its way."""
        return cls(sense, Clock(), StepBudget(None), announce=False)

    @property
    def bound(self) -> float | None:
        """Return the best bound. It is the value itself if nothing but rounding keeps them apart."""
        value = self.best.value
        signed, proven, inherited = self._sense * value, self._proven, self._inherited
        if proven == signed or (proven < signed <= self._with_slack and _are_close(proven, signed)):
            return value
        if isinstance(inherited, float) and proven < signed < inherited and _are_close(inherited, signed):
            return value
        # Proving a fractional bound again may move its last digits, which is no progress.
        repeated = isinstance(proven, float) and _are_close(proven, inherited, 2 * MOST_SLACK)
        best = inherited if proven <= signed >= inherited and (inherited > proven or repeated) else proven
        return None if best == -math.inf else self._sense * best + 0  # No minus sign on 0.0.

    @property
    def refuted(self) -> bool:
        """Whether the best answer is better than what was proven possible."""
        return self._proven > self._sense * self.best.value

    @property
    def refutes_inherited(self) -> bool:
        return self.refutes(self._sense * self._inherited)

    @property
    def optimal(self) -> bool:
        return self.bound == self.best.value

    @property
    def idle_seconds(self) -> float:
        """The time since the answer or the bound last improved."""
        return self._clock.seconds - self._last_progress

    def reaches(self, value: float) -> bool:
        """Whether the best answer is at least as good as `value`."""
        return self._sense * self.best.value <= self._sense * value

    def refutes(self, bound: float) -> bool:
        """Whether the best answer passes another run's bound by more than fractions are rounded."""
        value = self.best.value
        rounded = isinstance(bound, float) and _are_close(bound, value)
        return self.reaches(bound) and bound != value and not rounded

    def offer(self, value: float, solution: Any) -> None:
        with self._lock:
            if not self.reaches(value):
                improvement = Improvement(self._clock.seconds, self._budget.taken, value)
                self.best = Answer(value, solution, (*self.best.history, improvement))
                self.unannounced.append(self.best)
                self._feats.shortfall, self._last_progress = 0, improvement.seconds

    def prove(self, bound: float, slack: float = 0) -> None:
        """Record that no answer is better than `bound`. Rounding it safely may have cost `slack`."""
        with self._lock:
            self._note_bound(bound)
            self._proven = max(self._proven, self._sense * bound)
            self._with_slack = max(self._with_slack, self._sense * bound + slack)

    def inherit(self, bound: float | None) -> None:
        """Take another run's bound on trust, for as long as no answer passes it."""
        if bound is not None:
            self._note_bound(bound)
            self._inherited = max(self._inherited, self._sense * bound)

    def _note_bound(self, bound: float) -> None:
        if self._sense * bound > max(self._proven, self._inherited):
            self.note_progress()

    def note_progress(self) -> None:
        self._last_progress = self._clock.seconds

    def note_shortfall(self, faults: int) -> None:
        """Record that this thread's method came within so many faults of an improvement."""
        self._feats.shortfall = min(faults, getattr(self._feats, "shortfall", math.inf))

    def claim_shortfall(self) -> float:
        """Return how near this thread came to an improvement since it last asked: 0 if it made one."""
        shortfall: float = self._feats.__dict__.pop("shortfall", math.inf)
        return shortfall


def _are_close(one: float, other: float, share: float = MOST_SLACK) -> bool:
    return math.isclose(one, other, rel_tol=share)
