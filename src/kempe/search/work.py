"""Work in slices.

A method is a generator. It runs a kernel for a few milliseconds, then yields the *effort* that took: the
seconds that a simple cost model predicts. Effort, unlike time, is the same in every run, so scheduling by it
keeps a run repeatable. A method may also yield a list of generators, which workers then finish side by side.
"""

import threading
from collections.abc import Callable, Generator, Iterable
from typing import TypeAlias, TypeVar

import numpy as np

from kempe.kernels import HUGE

Rng: TypeAlias = np.random.Generator
Outcome = TypeVar("Outcome")
Sliced: TypeAlias = Generator[float, None, Outcome]
Work: TypeAlias = Generator["float | list[Work]", None, None]

NANOSECOND = 1e-9
SLICE = 3e-3
CALL_EFFORT = 2e-5


def steps_per_slice(step_effort: float) -> int:
    return max(1, int(SLICE / step_effort))


def finish(computing: Sliced[Outcome]) -> Outcome:
    """Run a generator to its end, outside the runner."""
    while True:
        try:
            next(computing)
        except StopIteration as end:
            outcome: Outcome = end.value
            return outcome


def within(work: Sliced[None], effort: float) -> Sliced[None]:
    """Run a generator until it ends, or has taken so much effort."""
    for spent in work:
        yield spent
        effort -= spent
        if effort < 0:
            return


def in_turns(works: Iterable[Sliced[None]]) -> Sliced[None]:
    """Run the generators in turns, giving each the same effort, until all have ended."""
    spent = dict.fromkeys(works, 0.0)
    while spent:
        work = min(spent, key=spent.__getitem__)
        if (effort := next(work, None)) is None:
            del spent[work]
        else:
            spent[work] += effort
            yield effort


class StepBudget:
    """Counts the steps of all workers, and keeps them within the limit."""

    def __init__(self, limit: int | None) -> None:
        self.taken = 0
        self._limit = self._unreserved = HUGE if limit is None else limit
        self._lock = threading.Lock()

    @property
    def exhausted(self) -> bool:
        return self.taken >= self._limit

    def count(self, steps: int, *, last: bool = False) -> None:
        """Add steps that were taken elsewhere."""
        self.taken += steps
        if last:
            self._limit = min(self._limit, self.taken)

    def spend(self, take_steps: Callable[[int], int], step_effort: float, most: int = HUGE) -> float:
        """Call `take_steps(allowed)` for one slice, and return the effort. It returns how many it took."""
        with self._lock:
            allowed = min(steps_per_slice(step_effort), most, self._unreserved)
            self._unreserved -= allowed
        taken = take_steps(allowed)
        with self._lock:
            self._unreserved += allowed - taken
            self.taken += taken
        return CALL_EFFORT + taken * step_effort

    def pass_a_step(self) -> float:
        """Count one step, so that a budget ends even a search that finds nothing to do. Return the effort."""
        return self.spend(lambda allowed: allowed, CALL_EFFORT, 1)

    def spend_all(self, take_steps: Callable[[int], int], step_effort: float, steps: int) -> Sliced[None]:
        """Take so many steps in slices, or fewer if `take_steps` stops short."""

        def counted(allowed: int) -> int:
            nonlocal steps
            taken = take_steps(allowed)
            steps = steps - taken if taken == allowed else 0
            return taken

        while steps:
            yield self.spend(counted, step_effort, steps)


class Task:
    """A method's generator, which several workers may advance."""

    def __init__(self, work: Work) -> None:
        self.finished = False
        self._main = work
        self._unattended = [work]
        self._jobs_left = 0
        self._changed = threading.Condition()

    def advance(self) -> float:
        """Run one slice of whichever generator is free, and return the effort."""
        with self._changed:
            ready = self._changed.wait_for(lambda: self._unattended or self.finished, SLICE)
            if not ready or self.finished:
                return SLICE
            work = self._unattended.pop()
        outcome = next(work, None)
        with self._changed:
            if isinstance(outcome, list):
                self._jobs_left = len(outcome)
                self._unattended += reversed(outcome)
                self._changed.notify_all()
            elif outcome is not None:
                self._unattended.append(work)
                return outcome
            elif work is self._main:
                self.finished = True
            else:
                self._jobs_left -= 1
                if not self._jobs_left:
                    self._unattended.append(self._main)
        return CALL_EFFORT
