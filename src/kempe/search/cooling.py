"""Simulated annealing without tuning: ever longer cycles, the last of which fills the rest of the run."""

import functools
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
LEAST_STAGES = 40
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
    """One way from hot to cold. It ends after its steps, or if they are a guess, by a share of its own."""

    def __init__(
        self, annealer: Annealer, budget: StepBudget, steps: int, share: Callable[[], float] | None = None
    ) -> None:
        self.steps, self.taken = steps, 0
        self.share = share or (lambda: self.taken / steps)
        self._annealer, self._budget = annealer, budget

    @property
    def temperature(self) -> float:
        hot, cold, share = self._annealer.hot, self._annealer.cold, self.share()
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
        while self.share() < 1:
            yield from self.walk(self.temperature, steps)


def growing_cycles(annealer: Annealer, budget: StepBudget) -> Iterator[Cycle]:
    for number in itertools.count():
        yield Cycle(annealer, budget, FIRST_SWEEPS * GROWTH**number * annealer.sweep)


def cycles(annealer: Annealer, budget: StepBudget, spent_share: Callable[[], float]) -> Iterator[Cycle]:
    began, taken = spent_share(), 0
    for cycle in growing_cycles(annealer, budget):
        yield cycle
        taken += cycle.taken
        if began + LAST_CYCLE_AFTER * (1 - began) <= (spent := spent_share()) < 1:
            steps = math.ceil(taken * (1 - spent) / (spent - began))
            yield Cycle(annealer, budget, steps, functools.partial(_share_of_the_rest, spent, spent_share))


def _share_of_the_rest(start: float, spent_share: Callable[[], float]) -> float:
    return (spent_share() - start) / (1 - start)


def anneal(annealer: Annealer, budget: StepBudget, spent_share: Callable[[], float]) -> Sliced[None]:
    for cycle in cycles(annealer, budget, spent_share):
        yield from cycle.cool()
