"""Simulated annealing without tuning: ever longer cycles, the last of which fills the rest of the run."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from kempe.kernels import Floats, Longs, inline
from kempe.kernels.random import random_below
from kempe.search.arithmetic import elementwise
from kempe.search.work import Sliced, StepBudget

FIRST_SWEEPS, GROWTH = 30, 4
LAST_CYCLE_AFTER = 0.03  # Of the run. The cycle that is under way then may take thrice as much again.
FIRST_STAGES = 30
DESCENT_AFTER = 0.99  # Of a cycle.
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


def anneal(annealer: Annealer, budget: StepBudget, spent_share: Callable[[], float]) -> Sliced[None]:
    for cycle in itertools.count():
        if LAST_CYCLE_AFTER <= (spent := spent_share()) < 1:
            yield from cool(annealer, budget, _until_the_end(spent, spent_share))
        else:
            yield from cool_in_steps(annealer, budget, FIRST_SWEEPS * GROWTH**cycle * annealer.sweep)


def cool(annealer: Annealer, budget: StepBudget, shares: Iterator[float]) -> Sliced[None]:
    """Take one slice at each share of the way from hot to cold."""
    for share in shares:
        yield budget.spend(_stepper(annealer, share), annealer.step_effort)


def cool_in_steps(annealer: Annealer, budget: StepBudget, steps: int) -> Sliced[None]:
    stages = max(FIRST_STAGES, int(steps * annealer.step_effort * 30))
    for stage in range(stages):
        stepper = _stepper(annealer, stage / (stages - 1))
        yield from budget.spend_all(stepper, annealer.step_effort, 1 + steps // stages)


def _until_the_end(start: float, spent_share: Callable[[], float]) -> Iterator[float]:
    while (spent := spent_share()) < 1:
        yield (spent - start) / (1 - start)


def _stepper(annealer: Annealer, share: float) -> Callable[[int], int]:
    temperature = annealer.hot * (annealer.cold / annealer.hot) ** share if share < DESCENT_AFTER else 0.0

    def take_steps(steps: int) -> int:
        taken = annealer.take_steps(temperature, steps)
        annealer.report()
        return taken

    return take_steps
