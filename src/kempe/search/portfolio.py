"""Shares the workers' time between methods, giving more to those that make progress."""

import logging
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kempe.search.incumbent import Incumbent
from kempe.search.work import SLICE, Task, Work

LONGEST_TURN = 0.05  # A long turn keeps a method's tables in the processor's cache.
WEIGHT_OF_TIME = 0.15  # How fast the shares drift back to the priors while nothing improves.

log = logging.getLogger("kempe.search")


class Arm(NamedTuple):
    """A method in a portfolio."""

    name: str
    start: Callable[[np.random.Generator], Work]
    prior: float = 1.0  # Its share of the time, relative to the others', before any has made progress.
    team: int = 1  # How many workers share one run of it.
    single: bool = False  # Only the first worker runs it: a copy would repeat the same work.


class Portfolio:
    """An improvement earns its method credit equal to the effort spent so far, so late ones count most."""

    def __init__(self, arms: Sequence[Arm], incumbent: Incumbent, seed: int) -> None:
        self._arms, self._incumbent, self._seed = arms, incumbent, seed
        self._credit = [0.0] * len(arms)
        self._total_prior = sum(arm.prior for arm in arms)
        self._tasks: dict[tuple[int, int], Task] = {}

    def schedule(self, worker: int) -> Iterator[None]:
        """Return one worker's slices: each `next` runs one. It ends when all its methods have."""
        tasks = {
            index: self._task(index, worker // arm.team)
            for index, arm in enumerate(self._arms)
            if worker == 0 or not arm.single
        }
        return self._take_turns(tasks)

    def _task(self, index: int, team: int) -> Task:
        if (index, team) not in self._tasks:
            rng = np.random.default_rng([self._seed, index, team])
            self._tasks[index, team] = Task(self._arms[index].start(rng))
        return self._tasks[index, team]

    def _take_turns(self, tasks: dict[int, Task]) -> Iterator[None]:
        spent = SLICE
        next_turn = dict.fromkeys(tasks, 0.0)
        while next_turn:
            index = min(next_turn, key=next_turn.__getitem__)
            task, turn = tasks[index], 0.0
            while turn < min(spent / 20, LONGEST_TURN) and not task.finished:
                turn += task.advance()
                if self._incumbent.claim_improvement():
                    self._credit[index] += spent + turn
                    log.debug("%s reached %s", self._arms[index].name, self._incumbent.best.history[-1])
                yield
            spent += turn
            next_turn[index] += turn / self._share(index, spent)
            if task.finished:
                del next_turn[index]

    def _share(self, index: int, spent: float) -> float:
        drift = WEIGHT_OF_TIME * spent
        earned = self._credit[index] + drift * self._arms[index].prior / self._total_prior
        return earned / (sum(self._credit) + drift)
