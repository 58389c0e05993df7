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
    rank: tuple[float, ...] = (math.inf,) * 3


class Incumbent:
    """The best answer and the best bound so far.

    A bound is either proven in this run, or inherited from another and taken on trust.
    """

    def __init__(self, sense: int, clock: Clock, budget: StepBudget, *, announce: bool) -> None:
        self.best = Answer(sense * math.inf, None, ())
        capacity = MAX_UNANNOUNCED if announce else 0
        self.unannounced: collections.deque[Answer] = collections.deque(maxlen=capacity)
        self._sense, self._clock, self._budget = sense, clock, budget
        # Bounds, times the sense, so that higher is better.
        self._proven = -math.inf
        self._with_slack = -math.inf  # What the proof might have given without its safe rounding.
        self._inherited = -math.inf
        self._last_progress = 0.0
        self._thread_progress = threading.local()  # Each thread's `shortfall`, since it last asked for it.
        self._lock = threading.Lock()

    @classmethod
    def private(cls, sense: int = MINIMISE) -> "Incumbent":
        """Return an incumbent for a subproblem that a method solves on its way."""
        return cls(sense, Clock(), StepBudget(None), announce=False)

    @property
    def bound(self) -> float | None:
        """Return the best bound. It is the value itself if nothing but rounding keeps them apart."""
        value = self.best.value
        signed_value = self._sense * value
        proven, inherited = self._proven, self._inherited  # Read once: other threads may raise them.
        if self._closes_gap(signed_value, proven, inherited):
            return value
        signed_bound = _bound_to_report(signed_value, proven, inherited)
        if signed_bound == -math.inf:
            return None
        return self._sense * signed_bound + 0  # No minus sign on 0.0.

    def _closes_gap(self, value: float, proven: float, inherited: float) -> bool:
        """Return whether a bound equals the value, up to rounding. All three are times the sense."""
        if proven == value:
            return True
        # The proof was rounded down to be safe, and falls short by no more than that may have cost.
        short_by_rounding = proven < value <= self._with_slack and _are_close(proven, value)
        if short_by_rounding:
            return True
        # Another run's fractional bound may pass the value in its last digits, which does not refute it.
        over_by_rounding = proven < value < inherited and _are_close(inherited, value)
        return isinstance(inherited, float) and over_by_rounding

    @property
    def refuted(self) -> bool:
        """Return whether the best answer is better than what was proven possible."""
        return self._proven > self._sense * self.best.value

    @property
    def refutes_inherited(self) -> bool:
        return self.refutes(self._sense * self._inherited)

    @property
    def optimal(self) -> bool:
        return self.bound == self.best.value

    @property
    def idle_seconds(self) -> float:
        """Return the time since the answer or the bound last improved."""
        return self._clock.seconds - self._last_progress

    def reaches(self, value: float) -> bool:
        """Return whether the best answer is at least as good as `value`."""
        return self._sense * self.best.value <= self._sense * value

    def refutes(self, bound: float) -> bool:
        """Return whether the best answer passes another run's bound by more than fractions are rounded."""
        value = self.best.value
        rounded = isinstance(bound, float) and _are_close(bound, value)
        return self.reaches(bound) and bound != value and not rounded

    def offer(self, value: float, solution: Any, rank: tuple[float, ...] | None = None) -> None:
        """Keep the solution if it is better than the best so far: by its rank, or else by its value."""
        with self._lock:
            is_no_better = self.reaches(value) if rank is None else rank >= self.best.rank
            if is_no_better:
                return
            improvement = Improvement(self._clock.seconds, self._budget.taken, value)
            history = (*self.best.history, improvement)
            self.best = Answer(value, solution, history, rank or (self._sense * value,))
            self.unannounced.append(self.best)
            self._thread_progress.shortfall = 0
            self._last_progress = improvement.seconds

    def prove(self, bound: float, slack: float = 0) -> None:
        """Record that no answer is better than `bound`. Rounding it safely may have cost `slack`."""
        with self._lock:
            self._note_bound(bound)
            self._proven = max(self._proven, self._sense * bound)
            self._with_slack = max(self._with_slack, self._sense * bound + slack)

    def adopt_proof(self, other: "Incumbent") -> None:
        """Take over what another search has proven for the same instance.

        Its `bound` would not do: that may be rounded to its value, which an answer here could pass.
        """
        with self._lock:
            self._note_bound(self._sense * other._proven)
            self._proven = max(self._proven, other._proven)
            self._with_slack = max(self._with_slack, other._with_slack)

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
        nearest = getattr(self._thread_progress, "shortfall", math.inf)
        self._thread_progress.shortfall = min(faults, nearest)

    def claim_shortfall(self) -> float:
        """Return how near this thread came to an improvement since it last asked: 0 if it made one."""
        shortfall: float = self._thread_progress.__dict__.pop("shortfall", math.inf)
        return shortfall


def _bound_to_report(value: float, proven: float, inherited: float) -> float:
    """Return the proven bound or the inherited one. All three numbers are times the sense."""
    if proven > value:
        return proven  # The answer refutes the proof, which another run's bound must not hide.
    if inherited > value:
        return proven  # The answer refutes the inherited bound, so that is no longer trusted.
    if inherited > proven:
        return inherited
    # Proving a fractional bound again may move its last digits, which is no progress.
    proven_again = isinstance(proven, float) and _are_close(proven, inherited, 2 * MOST_SLACK)
    return inherited if proven_again else proven


def _are_close(one: float, other: float, share: float = MOST_SLACK) -> bool:
    return math.isclose(one, other, rel_tol=share)
