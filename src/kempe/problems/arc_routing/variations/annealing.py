"""One cycle of string removals under limits on the changes and on the nearness to rivals."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from kempe.kernels import HUGE, NONE, Ints, ints
from kempe.search.annealing.cooling import DESCENT_AFTER
from kempe.search.work import Rng, Sliced
from kempe.variations.protocol import Brief
from ..methods.annealing import COLD, HOT, STEP_EFFORT, usual_cost
from ..methods.limits import COMMITTED, NO_RING, Limits, count_afresh, new_limits
from ..methods.string_removal import ruin_and_recreate
from ..methods.trial import new_ruin
from ..methods.trips import COST, LOAD, RING, Trips, linked, unlinked
from ..tasks import Tasks
from .numbering import best_matching, trip_of_each_task

MILD = 0.2  # The lowest temperature at which a cycle begins, in the unit of `HOT`.
FEWEST_STEPS, SLICES = 50, 200  # Of a slice, and of a cycle. Prices adapt between the slices.
# Far from its start, a cycle needs about so many steps for each task. A short one is stretched towards that.
DISTANT_STEPS, MOST_STRETCH = 100, 10
MET_SHARE = 0.5  # Of the steps, that are to end within a limit.
PRICE_GAIN = 1.25  # Of a price, after a slice whose steps all end beyond the limit.
LOWEST_PRICE, HIGHEST_PRICE = 1e-2, 1e12  # In usual costs of a task.
STEEP = 1e3  # A price, in usual costs of a task, that outweighs any detour.
REPORT_EFFORT = 2e-4  # For each task: the search between two reports.


class Cycle:
    """Cools once from a start, which may break the limits and overload trips."""

    def __init__(self, tasks: Tasks, start: list[Ints], earlier: Ints, brief: Brief, rng: Rng) -> None:
        self._tasks = tasks
        self._brief = brief
        trips = linked(tasks, start)
        self._limits = _limits_of(trips, earlier, brief)
        self._state = new_ruin(trips, rng, self._limits)
        self._unit = usual_cost(trips, start)
        self._overload_unit = self._unit / (tasks.demands.mean() or 1)
        self._hot = MILD * (HOT / MILD) ** rng.random()
        self._taken = 0
        self._take_start_if_valid()
        self._set_first_prices(rng)

    def _take_start_if_valid(self) -> None:
        tally = self._limits.tally
        totals = self._state.trips.totals
        is_far_enough = (self._limits.distances[:, COMMITTED] >= tally.least_distance).all()
        self._state.annealing.lowest = math.inf
        if is_far_enough and not totals.overloaded and tally.changes <= tally.best_changes:
            self._state.annealing.lowest = totals.deadheading * (1 - 1e-10)
            if tally.lowers_changes:
                tally.best_changes = tally.changes

    def _set_first_prices(self, rng: Rng) -> None:
        """To lower the changes, they get a fixed price. The higher that is, the less the costs matter."""
        weight = STEEP ** rng.uniform(0.3, 1) if self._brief.lowers_changes else 4
        self._limits.tally.change_price = weight * self._unit
        self._limits.prices[:] = self._hot * self._unit
        self._state.annealing.price = 4 * weight * self._overload_unit
        if self._brief.lowers_changes and rng.random() < 0.5:
            self._hot = max(self._hot, self._hot * weight / 4)  # Some changes for the worse are then kept.

    def cool(self, report: Callable[[list[Ints]], float]) -> Sliced[None]:
        """Search, and report better trips now and then. `report` returns its effort."""
        annealing = self._state.annealing
        budget = self._brief.budget
        steps = math.ceil(self._brief.effort / STEP_EFFORT)
        if self._brief.rivals:
            steps = max(steps, min(DISTANT_STEPS * self._tasks.size, MOST_STRETCH * steps))
        slice_steps = max(FEWEST_STEPS, steps // SLICES)
        unreported = 0.0
        while self._taken < steps:
            progress = self._taken / steps
            annealing.temperature = self._unit * self._hot * (COLD / self._hot) ** progress
            if progress >= DESCENT_AFTER:
                annealing.temperature = 0.0
            self._focus()
            effort = budget.spend(self._take_steps, STEP_EFFORT, slice_steps)
            unreported += effort
            best = self._state.trips.best
            is_due = unreported > REPORT_EFFORT * self._tasks.size or self._taken >= steps or budget.exhausted
            if is_due and best.cost[0] < best.reported_cost[0]:
                best.reported_cost[0] = best.cost[0]
                unreported = 0.0
                effort += report(unlinked(best.values, self._tasks.size))
            yield effort

    def _focus(self) -> None:
        """Direct the search to the tasks that are overloaded, changed or new, which may be few of many."""
        limits, trips, tasks = self._limits, self._state.trips, self._tasks
        if self._brief.rivals:
            return
        rings = trips.links[: tasks.size, RING]
        are_overloaded = (trips.usage[rings, LOAD] > tasks.capacity) | (
            trips.usage[rings, COST] > tasks.max_cost
        )
        focus = np.flatnonzero(are_overloaded | (limits.own_rings != rings))
        limits.focus[: len(focus)] = focus
        limits.tally.focused = len(focus)

    def _take_steps(self, allowed: int) -> int:
        annealing, limits, tally = self._state.annealing, self._limits, self._limits.tally
        if not allowed:
            return 0
        annealing.feasible_steps = tally.steps_within = 0
        limits.steps_away[:] = 0
        self._taken += ruin_and_recreate(self._state, allowed)
        annealing.price = _adapted(annealing.price, annealing.feasible_steps / allowed, self._overload_unit)
        limits.prices[:] = _adapted(limits.prices, limits.steps_away / allowed, self._unit)
        if not tally.lowers_changes:
            tally.change_price = _adapted(tally.change_price, tally.steps_within / allowed, self._unit)
        return allowed


def _adapted(price: Any, met_share: Any, unit: float) -> Any:
    """Return a price that is higher if its limit was seldom met, and lower if it often was."""
    return np.clip(
        price * PRICE_GAIN ** (1 - met_share / MET_SHARE), LOWEST_PRICE * unit, HIGHEST_PRICE * unit
    )


def _limits_of(trips: Trips, earlier: Ints, brief: Brief) -> Limits:
    size = trips.tasks.size
    rings = trips.links[:size, RING]
    rival_trips = ints((size, len(brief.rivals)))
    for column, rival in enumerate(brief.rivals):
        rival_trips[:, column] = trip_of_each_task(list(filter(None, rival)), size)
    limits = new_limits(_own_rings(trips, earlier), rival_trips, len(trips.links))
    count_afresh(limits, rings)
    tally = limits.tally
    tally.lowers_changes = brief.lowers_changes
    tally.best_changes = int(min(brief.most_changes, HUGE))
    tally.most_changes = 0 if brief.lowers_changes else tally.best_changes
    tally.least_distance = brief.least_distance
    return limits


def _own_rings(trips: Trips, earlier: Ints) -> Ints:
    """Return the ring that stands for each task's earlier trip. Trips that match none get the spare rings."""
    size = trips.tasks.size
    matching = best_matching(earlier, trips.links[:size, RING] - size)
    ring_of = {number: size + place for place, number in matching.items()}
    spare = (ring for ring in range(size, len(trips.links)) if ring - size not in matching)
    numbers, counts = np.unique(earlier, return_counts=True)
    ring_of[NONE] = NONE
    for number in numbers[np.argsort(-counts, kind="stable")].tolist():
        if number not in ring_of:
            ring_of[number] = next(spare, NO_RING)
    return np.array([ring_of[number] for number in earlier.tolist()], np.int32)
