"""Shares the workers' time between methods, giving more to those that make progress."""

import logging
import math
import threading
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from kempe.search.incumbent import Incumbent
from kempe.search.work import SLICE, Outcome, Rng, Sliced, Task, Work

LONGEST_TURN = 0.05  # A long turn keeps a method's tables in the processor's cache.
WEIGHT_OF_TIME = 0.5  # How fast credit fades while nothing improves.
LEAST_PROMISE, LEAST_CREDIT = 0.1, 0.25  # What a method far from success keeps of its prior and its credit.
WAITING = 1e-9  # The promise of a method that waits: it only runs if all others have ended.

log = logging.getLogger("kempe.search")


class Arm(NamedTuple):
    """A method in a portfolio."""

    name: str
    start: Callable[[Rng], Work]
    prior: float = 1.0  # Its share of the time, relative to the others', before any has made progress.
    team: int = 1  # How many workers share one run of it.
    single: bool = False  # Only the first worker runs it: a copy would repeat the same work.
    takes_steps: bool = True  # If not, a budget of steps cannot end it.
    assured: float = 0.0  # A share of a worker's time that it gets whatever the others achieve.
    head_start: float = 0.0  # The effort that it gets before all others, which may settle a small instance.
    after_stall: float = 0.0  # Until it has made an improvement, it waits for so much effort without one.


def proof(
    name: str,
    start: Callable[[Rng], Work],
    *,
    prior: float = 1.0,
    assured: float = 0.0,
    head_start: float = 0.0,
) -> Arm:
    """Return the arm of work on a bound: one worker does it, and it takes no steps from the budget."""
    return Arm(name, start, prior, single=True, takes_steps=False, assured=assured, head_start=head_start)


class Portfolio:
    """Schedules the methods on the workers, in turns.

    A method earns its share by improving the answer, late improvements most, and by nearly doing so.
    """

    def __init__(self, arms: Sequence[Arm], incumbent: Incumbent, seed: int, *, timed: bool) -> None:
        self._timed = timed
        self._arms, self._incumbent, self._seed = arms, incumbent, seed
        self._credit = [0.0] * len(arms)
        self._shortfalls = [math.inf] * len(arms)  # Each method's nearest miss since the last improvement.
        self._stall = 0.0  # The effort of all workers since the last improvement.
        self._tasks: dict[tuple[int, int], Task] = {}
        self.opened = threading.Event()  # Until the head starts are over, the first worker is alone.

    def schedule(self, worker: int) -> Sliced[None]:
        """Return one worker's slices: each `next` runs one. It ends when all its methods have."""
        tasks = {}
        for index, arm in enumerate(self._arms):
            if worker == 0 or not arm.single:
                tasks[index] = self._task(index, team=worker // arm.team)
        if worker == 0:
            return self._start_and_take_turns(tasks)
        return self._take_turns(tasks)

    def _task(self, index: int, team: int) -> Task:
        """Return a team's run of a method. The first worker to ask starts it."""
        if (index, team) not in self._tasks:
            rng = np.random.default_rng([self._seed, index, team])
            self._tasks[index, team] = Task(self._arms[index].start(rng))
        return self._tasks[index, team]

    def _start_and_take_turns(self, tasks: dict[int, Task]) -> Sliced[None]:
        """Run the head starts, let the other workers begin, and then take turns as they do."""
        for index, task in tasks.items():
            left = self._arms[index].head_start
            while left > 0 and not task.finished:
                effort = task.advance()
                left -= effort
                yield effort
        self._incumbent.claim_shortfall()  # The first answers earn nobody any credit.
        self.opened.set()
        yield from self._take_turns(tasks)

    def _take_turns(self, tasks: dict[int, Task]) -> Sliced[None]:
        """Give each turn to the method that is furthest behind its share of the effort."""
        spent = SLICE
        owed = dict.fromkeys(tasks, 0.0)
        while any(self._timed or self._arms[index].takes_steps for index in owed):
            index = max(owed, key=lambda index: (not self._waits(index), owed[index]))
            task = tasks[index]
            turn = 0.0
            while turn < min(spent / 20, LONGEST_TURN) and not task.finished:
                effort = task.advance()
                turn += effort
                self._record_progress(index, spent + turn)
                yield effort
            spent += turn
            self._stall += turn
            for other, share in self._shares(owed, spent).items():
                received = 1 if other == index else 0  # Its share of this turn.
                owed[other] += turn * (share - received)
            if task.finished:
                del owed[index]

    def _record_progress(self, index: int, spent: float) -> None:
        """Credit a method if its last slice improved the answer, or else note how near it came."""
        shortfall = self._incumbent.claim_shortfall()
        if shortfall:
            self._shortfalls[index] = min(self._shortfalls[index], shortfall)
        else:
            self._credit[index] += spent
            self._stall = 0.0
            self._shortfalls = [math.inf] * len(self._arms)
            log.debug("%s reached %s", self._arms[index].name, self._incumbent.best.history[-1])

    def _shares(self, indices: Collection[int], spent: float) -> dict[int, float]:
        """Return each method's share of the time: its assured part, and the rest by credit and promise."""
        nearest = min(self._shortfalls)
        nearness = {index: self._nearness(index, nearest) for index in indices}
        promises = {index: self._promise(index, nearness[index]) for index in indices}
        credits = {index: self._credit[index] * max(LEAST_CREDIT, nearness[index]) for index in indices}
        drift = WEIGHT_OF_TIME * spent / sum(promises.values())
        scores = {index: credits[index] + drift * promises[index] for index in indices}
        open_share = (1 - sum(self._arms[index].assured for index in indices)) / sum(scores.values())
        return {index: self._arms[index].assured + score * open_share for index, score in scores.items()}

    def _waits(self, index: int) -> bool:
        """Return whether the method is still waiting for the others to stall."""
        return self._stall < self._arms[index].after_stall and not self._credit[index]

    def _nearness(self, index: int, nearest: float) -> float:
        """Return 1, or less if other methods came nearer to an improvement."""
        shortfall = self._shortfalls[index]
        return 1.0 if shortfall == math.inf else min(1.0, nearest / shortfall) ** 2

    def _promise(self, index: int, nearness: float) -> float:
        if self._waits(index):
            return WAITING
        return self._arms[index].prior * max(LEAST_PROMISE, nearness)


def waning(work: Work, patience: float = 0.3) -> Work:
    """Overstate the work's effort more and more, so that it gets ever less time.

    This suits work that pays early or never. After `patience` it gets half as much.
    """
    spent = 0.0
    for effort in work:
        if not isinstance(effort, list):
            spent += effort
            effort *= 1 + spent / patience
        yield effort


def overstated(work: Sliced[Outcome], factor: float) -> Sliced[Outcome]:
    """Multiply the work's effort by a factor, so that it gets that much less time."""
    while True:
        try:
            effort = next(work)
        except StopIteration as end:
            outcome: Outcome = end.value
            return outcome
        yield effort * factor


def nested(arms: Sequence[Arm], incumbent: Incumbent, rng: Rng) -> Sliced[None]:
    """Run another problem's portfolio as one method, until that problem is solved."""
    for effort in Portfolio(arms, incumbent, int(rng.integers(2**32)), timed=True).schedule(0):
        if incumbent.optimal:
            return
        yield effort
