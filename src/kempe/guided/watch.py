"""The rules of a walk around a centre. They are written once: kernels inline them, and Python calls them."""

import math
from typing import NamedTuple

from kempe.kernels import HUGE, inline, record

WALKING, OUT_OF_STEPS, EXITED, STRAYED, IMPROVED = range(5)
# Park and Miller's generator, which gives the same numbers in Python and in a kernel.
LUCK_FACTOR, LUCK_MODULUS = 48_271, 2**31 - 1


class Rules(NamedTuple):
    """When a walk ends, and what it keeps."""

    radius: float = math.inf  # It has EXITED when it is beyond this...
    exit_cost: float = math.inf  # ...at a cost below this.
    outer_radius: float = math.inf  # It has STRAYED when it is beyond this, at any cost.
    stop_cost: float = -math.inf  # It has IMPROVED at a cost below this.
    max_steps: int = HUGE
    far: float = math.inf  # It also keeps its best solution beyond this distance.
    repel_after: int = HUGE  # From this step on, each return to the centre's plateau adds to the pressure.
    pressure: float = 0.0  # Extra tabu tenure.
    luck: int = 0  # If set, it seeds a draw among equally good solutions. Otherwise the furthest is kept.


class Watch:
    """A walk's rules, and then what it has seen."""

    radius: float
    exit_cost: float
    outer_radius: float
    stop_cost: float
    max_steps: int
    far: float
    repel_after: int
    pressure: float
    luck: int
    ties: int  # Visits at the best cost.
    centre_cost: float
    best_cost: float
    best_distance: float
    far_cost: float
    repulsion: float  # Extra tenure for the moves that lead away from the centre.
    steps: int
    ending: int


def new_watch() -> Watch:
    return record(Watch)


def begin(watch: Watch, rules: Rules, centre_cost: float) -> None:
    """Reset the watch for a new walk. The values are in the order of `Watch`'s fields."""
    watch.base[0] = (*rules, 1, centre_cost, centre_cost, 0, math.inf, 0, 0, WALKING)  # type: ignore[attr-defined]


@inline
def may_end(watch: Watch, cost: float, reach: float) -> bool:
    """Return whether the true distance is needed, given that it is at most `reach`."""
    return (reach > watch.radius and cost < watch.exit_cost) or reach > watch.outer_radius


@inline
def observe(watch: Watch, cost: float, distance: float) -> tuple[bool, bool]:
    """Take note of a step. Return whether its solution is the walk's best, and its best far one."""
    watch.steps += 1
    is_best = cost < watch.best_cost or (cost == watch.best_cost and _wins_tie(watch, distance))
    if is_best:
        watch.ties = 1 if cost < watch.best_cost else watch.ties
        watch.best_cost, watch.best_distance = cost, distance
    is_best_far = distance > watch.far and cost < watch.far_cost
    if is_best_far:
        watch.far_cost = cost
    repelling = watch.steps >= watch.repel_after
    if repelling and cost == watch.best_cost == watch.centre_cost and 2 * distance < watch.radius:
        watch.repulsion += 1 / (distance + 3)
    if distance > watch.outer_radius:
        watch.ending = STRAYED
    elif distance > watch.radius and cost < watch.exit_cost:
        watch.ending = EXITED
    elif cost < watch.stop_cost:
        watch.ending = IMPROVED
    elif watch.steps >= watch.max_steps:
        watch.ending = OUT_OF_STEPS
    return is_best, is_best_far


@inline
def _wins_tie(watch: Watch, distance: float) -> bool:
    if not watch.luck:
        return distance > watch.best_distance
    watch.ties += 1
    watch.luck = watch.luck * LUCK_FACTOR % LUCK_MODULUS
    return watch.luck * watch.ties < LUCK_MODULUS
