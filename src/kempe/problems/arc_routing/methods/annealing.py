"""`auto`'s search: string removals under annealing, in ever longer cycles."""

import math

import numpy as np

from kempe.kernels import HUGE, Ints
from kempe.search.annealing.cooling import DESCENT_AFTER
from kempe.search.work import NANOSECOND, Rng, Sliced, Work
from ..goal import CheapestTrips
from ..tasks import Tasks, links_between
from .decoder import directed
from .string_removal import ruin_and_recreate
from .trial import Ruin, new_ruin
from .trips import Trips, linked, unlinked

FIRST_STEPS, GROWTH = 30, 2.5  # Of a cycle, for each task.
HOT, COLD = 1.0, 0.1  # In mean costs of a task, or of the way to the next if that is more.
FEASIBLE_SHARE, PRICE_GAIN = 0.3, 0.05
LAST_STRETCH = 0.99  # Of a cycle. The run may end after any slice of it.
STEP_EFFORT = 4000 * NANOSECOND
REPORT_EFFORT = 10_000 * NANOSECOND  # For each task: the search between two reports.


def anneal(goal: CheapestTrips, rng: Rng) -> Work:
    steps = float(FIRST_STEPS * goal.tasks.size)
    while True:
        yield from _cycle(goal, goal.best, steps, rng)
        steps = min(steps * GROWTH, HUGE)


def _cycle(goal: CheapestTrips, start: list[Ints], steps: float, rng: Rng) -> Sliced[None]:
    """Cool over so many steps, or over what is left of the run if that is less."""
    tasks = goal.tasks
    state = new_ruin(linked(goal.tasks, start), rng)
    annealing = state.annealing
    unit = usual_cost(state.trips, start)
    annealing.lowest = state.trips.totals.deadheading if goal.incumbent.best.history else math.inf
    annealing.price = 4 * unit / (tasks.demands.mean() or 1)
    spent_before = goal.spent_share()
    taken = 0
    progress = 0.0
    unreported = 0.0

    def take_steps(allowed: int) -> int:
        nonlocal taken
        annealing.feasible_steps = 0
        taken += ruin_and_recreate(state, allowed)
        excess = FEASIBLE_SHARE - annealing.feasible_steps / max(1, allowed)
        annealing.price = min(max(annealing.price * (1 + PRICE_GAIN * excess / FEASIBLE_SHARE), 1e-20), 1e20)
        return allowed

    while progress < 1:
        if progress < DESCENT_AFTER:
            annealing.temperature = unit * HOT * (COLD / HOT) ** progress
        else:
            annealing.temperature = 0.0
        effort = goal.budget.spend(take_steps, STEP_EFFORT, math.ceil(steps / 100))
        unreported += effort
        progress = max(taken / steps, (goal.spent_share() - spent_before) / max(1e-9, 1 - spent_before))
        if unreported > REPORT_EFFORT * tasks.size or progress > LAST_STRETCH:
            unreported = 0.0
            _report(goal, state)
        yield effort


def usual_cost(trips: Trips, services: list[Ints]) -> float:
    """Return the unit of temperatures and prices."""
    tasks = trips.tasks
    return max(tasks.costs.mean(), _mean_link(tasks, services)) or trips.totals.deadheading / tasks.size or 1


def _mean_link(tasks: Tasks, trips: list[Ints]) -> float:
    links = np.concatenate([links_between(tasks, trip[:-1], trip[1:]) for trip in trips])
    return float(links[links < tasks.no_way].sum()) / tasks.size


def _report(goal: CheapestTrips, state: Ruin) -> None:
    best = state.trips.best
    if best.cost[0] < best.reported_cost[0]:
        best.reported_cost[0] = best.cost[0]
        goal.offer([directed(goal.tasks, trip // 2) for trip in unlinked(best.values, goal.tasks.size)])
