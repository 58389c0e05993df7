"""Simulated annealing without tuning: ever longer cycles, the last of which fills the rest of the run."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from kempe.kernels import Floats, Longs, inline
from kempe.kernels.random import random_below
from kempe.search.arithmetic import elementwise
from kempe.search.work import Sliced, StepBudget, steps_per_slice

FIRST_SWEEPS, GROWTH = 30, 4
LAST_CYCLE_AFTER = 0.03  # Of the run. The cycle that is under way then may take thrice as much again.
LEAST_STAGES = 70
DESCENT_AFTER = 0.97  # Of a cycle.
QUANTILES = 4096
EXPONENTIAL: Floats = -elementwise(math.log, (np.arange(QUANTILES) + 0.5) / QUANTILES)


class Annealer(Protocol):
    hot: float
    cold: float
    step_effort: float
    sweep: int  # The steps in which everything gets a chance to move.

    def take_steps(self, temperature: float, steps: int) -> int: ...

    def report(self) -> None:
        """Offer the best that it has seen."""


@inline
def tolerance(exponential: Floats, stream: Longs, temperature: float) -> float:
    """Draw the largest rise in cost that Metropolis's rule accepts. A table is quicker than a logarithm."""
    return float(temperature * exponential[random_below(stream, QUANTILES)])


class Cycle:
    """One way from hot to cold. It ends after its steps, or with the run if that is sooner."""

    def __init__(
        self, annealer: Annealer, budget: StepBudget, steps: int, spent_share: Callable[[], float]
    ) -> None:
        self.steps = steps
        self.taken = 0
        self.is_last = False  # Then its steps are only a guess.
        self._annealer, self._budget, self._spent_share = annealer, budget, spent_share
        self._began = spent_share()

    @property
    def share(self) -> float:
        """Return how much of the cycle is over, from 0 to 1."""
        by_steps = self.taken / self.steps
        if self._began >= 1:
            return by_steps
        of_the_rest = (self._spent_share() - self._began) / (1 - self._began)
        return of_the_rest if self.is_last else max(by_steps, of_the_rest)

    @property
    def temperature(self) -> float:
        hot, cold, share = self._annealer.hot, self._annealer.cold, self.share
        return float(hot * (cold / hot) ** share) if share < DESCENT_AFTER else 0.0

    def walk(self, temperature: float, steps: int) -> Sliced[None]:
        def take_steps(allowed: int) -> int:
            taken = self._annealer.take_steps(temperature, allowed)
            self._annealer.report()
            return taken

        self.taken += steps
        yield from self._budget.spend_all(take_steps, self._annealer.step_effort, steps)

    def cool(self) -> Sliced[None]:
        steps = min(1 + self.steps // LEAST_STAGES, steps_per_slice(self._annealer.step_effort))
        while self.share < 1:
            yield from self.walk(self.temperature, steps)


def cycles(annealer: Annealer, budget: StepBudget, spent_share: Callable[[], float]) -> Iterator[Cycle]:
    """Yield ever longer cycles, and then one that is fitted to the rest of the run."""
    began = spent_share()
    taken = 0
    for number in itertools.count():
        cycle = Cycle(annealer, budget, FIRST_SWEEPS * GROWTH**number * annealer.sweep, spent_share)
        if taken:
            spent = spent_share()
            if began + LAST_CYCLE_AFTER * (1 - began) <= spent < 1:
                cycle.steps = math.ceil(taken * (1 - spent) / (spent - began))
                cycle.is_last = True
        yield cycle
        taken += cycle.taken


def anneal(annealer: Annealer, budget: StepBudget, spent_share: Callable[[], float]) -> Sliced[None]:
    for cycle in cycles(annealer, budget, spent_share):
        yield from cycle.cool()
