"""Annealing in a population, after Hukushima and Iba, but with selection by rank.

A solution's coarse order freezes early, and one walk is then stuck with it. So several walks cool side by
side, copies of the cheapest replace the most expensive, and at last one gets all the time.
"""

from typing import Protocol

import numpy as np

from kempe.kernels import Ints
from kempe.search.annealing.cooling import Annealer, Cycle, cycles
from kempe.search.run import Run
from kempe.search.work import Rng, Sliced

ROUNDS = 100
REPLACED = 0.08  # A share of the walks, in each round.
WALKS_GROWTH, MAX_WALKS = 0.8, 256
SHRINKS_FROM, SHRINKS_TO = 0.55, 0.95  # Shares of the cycle.


class Jumper(Annealer, Protocol):
    """An annealer that can go to any solution of the kind that the run's incumbent holds."""

    @property
    def plan(self) -> Ints: ...

    @property
    def summed_costs(self) -> float:
        """The sum of the costs after each step since the last jump."""

    def jump_to(self, plan: Ints) -> None: ...


def anneal_together(annealer: Jumper, run: Run, sweeps: int, rng: Rng) -> Sliced[None]:
    """Anneal in ever longer cycles. Steps beyond the sweeps that one walk needs go mostly into more walks."""
    for cycle in cycles(annealer, run.budget, run.planned_share):
        plenty = cycle.steps / (sweeps * annealer.sweep)
        size = min(MAX_WALKS, int(plenty**WALKS_GROWTH))
        if size > 2:
            yield from _cool_together(run, annealer, cycle, size, rng)
        else:
            yield from cycle.cool()


def _cool_together(run: Run, annealer: Jumper, cycle: Cycle, size: int, rng: Rng) -> Sliced[None]:
    """Cool so many walks side by side, until only one is left to finish the cycle.

    The best answer so far joins once it is too cold to be lost at once.
    """
    walks = [annealer.plan] * size
    has_joined = False
    while len(walks) > 1:
        walks = yield from _ranked_after_a_round(annealer, cycle, walks)
        replaced = int(REPLACED * len(walks) + rng.random())
        shrunk = np.clip((cycle.share - SHRINKS_FROM) / (SHRINKS_TO - SHRINKS_FROM), 0, 1)
        survivors = round(size ** (1 - float(shrunk)))
        walks = [*walks[: len(walks) - replaced], *walks[:replaced]][:survivors]
        if shrunk and not has_joined and len(walks) > 1:
            walks[-1] = run.incumbent.best.solution
            has_joined = True
    annealer.jump_to(walks[0])
    yield from cycle.cool()


def _ranked_after_a_round(annealer: Jumper, cycle: Cycle, walks: list[Ints]) -> Sliced[list[Ints]]:
    """Let each walk take its steps, and return their plans, the cheapest first.

    A walk's cost swings widely, so its mean over the round counts.
    """
    temperature = cycle.temperature
    ends = []
    for plan in walks:
        annealer.jump_to(plan)
        yield from cycle.walk(temperature, 1 + cycle.steps // ROUNDS // len(walks))
        ends.append((annealer.summed_costs, annealer.plan))
    return [plan for _, plan in sorted(ends, key=lambda end: end[0])]
