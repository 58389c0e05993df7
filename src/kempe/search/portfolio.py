"""Shares the workers' time between methods, giving more to those that make progress."""

import logging
import math
import threading
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from kempe.search.incumbent import Incumbent
from kempe.search.work import SLICE, Rng, Sliced, Task, Work

LONGEST_TURN = 0.05  # A long turn keeps a method's tables in the processor's cache.
WEIGHT_OF_TIME = 0.5  # How fast credit fades while nothing improves.
LEAST_PROMISE = 0.1  # A method far from success keeps this much of its prior.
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
    """A method earns its share by improving the answer, late improvements most, and by nearly doing so."""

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
        own = (index for index, arm in enumerate(self._arms) if worker == 0 or not arm.single)
        tasks = {index: self._task(index, worker // self._arms[index].team) for index in own}
        return self._take_turns(tasks) if worker else self._open(tasks)

    def _task(self, index: int, team: int) -> Task:
        if (index, team) not in self._tasks:
            rng = np.random.default_rng([self._seed, index, team])
            self._tasks[index, team] = Task(self._arms[index].start(rng))
        return self._tasks[index, team]

    def _open(self, tasks: dict[int, Task]) -> Sliced[None]:
        for index, task in tasks.items():
            left = self._arms[index].head_start
            while left > 0 and not task.finished:
                left -= (effort := task.advance())
                yield effort
        self._incumbent.claim_shortfall()  # The first answers earn nobody any credit.
        self.opened.set()
        yield from self._take_turns(tasks)

    def _take_turns(self, tasks: dict[int, Task]) -> Sliced[None]:
        spent = SLICE
        owed = dict.fromkeys(tasks, 0.0)
        while any(self._timed or self._arms[index].takes_steps for index in owed):
            index = max(owed, key=lambda index: (not self._waits(index), owed[index]))
            task, turn = tasks[index], 0.0
            while turn < min(spent / 20, LONGEST_TURN) and not task.finished:
                turn += (effort := task.advance())
                self._judge(index, spent + turn)
                yield effort
            spent, self._stall = spent + turn, self._stall + turn
            for other, share in self._shares(owed, spent).items():
                owed[other] += turn * (share - (other == index))
            if task.finished:
                del owed[index]

    def _judge(self, index: int, spent: float) -> None:
        if shortfall := self._incumbent.claim_shortfall():
            self._shortfalls[index] = min(self._shortfalls[index], shortfall)
        else:
            self._credit[index] += spent
            self._stall = 0.0
            self._shortfalls = [math.inf] * len(self._arms)
            log.debug("%s reached %s", self._arms[index].name, self._incumbent.best.history[-1])

    def _shares(self, indices: Collection[int], spent: float) -> dict[int, float]:
        nearest = min(self._shortfalls)
        promises = {index: self._promise(index, nearest) for index in indices}
        drift = WEIGHT_OF_TIME * spent / sum(promises.values())
        claims = {index: self._credit[index] + drift * promises[index] for index in indices}
        open_share = (1 - sum(self._arms[index].assured for index in indices)) / sum(claims.values())
        return {index: self._arms[index].assured + claim * open_share for index, claim in claims.items()}

    def _waits(self, index: int) -> bool:
        return self._stall < self._arms[index].after_stall and not self._credit[index]

    def _promise(self, index: int, nearest: float) -> float:
        if self._waits(index):
            return WAITING
        shortfall = self._shortfalls[index]
        nearness = 1.0 if shortfall == math.inf else min(1.0, nearest / shortfall) ** 2
        return self._arms[index].prior * max(LEAST_PROMISE, nearness)


def waning(work: Work, patience: float = 0.3) -> Work:
    """Claim ever less time for work that mostly pays early or never: half as much after `patience`."""
    spent = 0.0
    for effort in work:
        if not isinstance(effort, list):
            spent += effort
            effort *= 1 + spent / patience
        yield effort


def nested(arms: Sequence[Arm], incumbent: Incumbent, rng: Rng) -> Sliced[None]:
    """Run another problem's portfolio as one method, until that problem is solved."""
    for effort in Portfolio(arms, incumbent, int(rng.integers(2**32)), timed=True).schedule(0):
        if incumbent.optimal:
            return
        yield effort
