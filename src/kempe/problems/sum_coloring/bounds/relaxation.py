"""The linear relaxation over all independent sets, by iterative scaling: a bound, and dives to colourings.

Give each vertex a price, and let no set of t vertices be dearer than limit[t]. If q[s] classes have at least
s vertices, the total price is at most the sum of q[s] (limit[s] - limit[s - 1]). The colours add up to the
sum of q[s] (q[s] + 1) / 2, so they cannot be far below the total price.
"""

import copy
import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kempe.exact.scaling import MOMENTUM, NEGLIGIBLE, surplus, use_set
from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.search.arithmetic import ROUNDING, geometric
from kempe.search.work import CALL_EFFORT, NANOSECOND, Rng, Sliced
from ..goal import LeastSum

STAGES, STAGE_ROUNDS, COLD = 250, 6, 0.03
LIMIT_PACE = 0.1
DIVE_TEMPERATURES = (0.2, 2.5)
DIVE_ROUNDS = 20  # After each set.
DIVE_SETS = 10  # For each vertex: those nearest to their limits.
NOISE = 0.1


@kernel_state
class Relaxation(NamedTuple):
    sets: Adjacency
    colors: Ints  # Of the sets that a dive has taken, or NONE.
    taken: Floats  # How many of those have each size.
    prices: Floats
    drift: Floats
    limits: Floats  # [size]
    dearest: Floats  # [size]
    counts: Floats  # [size]: the uses of the sets that are left.
    uses: Floats  # Of each set: the nearer its price is to the limit, the more.
    coverage: Floats  # Of each vertex, by those uses. It should be 1.
    promising: Longs  # The sets that a dive chooses from.


def relax(goal: LeastSum, sets: Adjacency) -> Sliced[Relaxation]:
    """Start from what the best answer's classes cost, lower the temperature, and prove bounds on the way."""
    best = goal.best  # Read once: another worker may replace it.
    size = goal.graph.size
    sizes = int(sets.degrees.max()) + 1
    class_sizes = np.bincount(best)
    limits = np.array([np.minimum(class_sizes, members).sum() + members / 2 for members in range(sizes)])
    state = Relaxation(
        sets=sets,
        colors=ints(size, NONE),
        taken=np.zeros(sizes),
        prices=(limits[class_sizes] / class_sizes)[best],
        drift=np.zeros(size),
        limits=limits,
        dearest=np.zeros(sizes),
        counts=np.zeros(sizes),
        uses=np.zeros(sets.size),
        coverage=np.zeros(size),
        promising=longs(0),
    )
    every_set = np.arange(sets.size)
    for temperature in geometric(limits[1] / 16, COLD, STAGES):
        prices = state.prices.copy()
        _scale(state, every_set, temperature, 1)
        goal.incumbent.prove(_bound(prices, np.maximum(state.limits, state.dearest)))
        yield CALL_EFFORT + 3 * len(sets.heads) * NANOSECOND
        in_use = np.flatnonzero(state.uses)
        _scale(state, in_use, temperature, STAGE_ROUNDS)
        yield _effort(state, in_use, STAGE_ROUNDS)
    losses = state.limits[sets.degrees] - np.add.reduceat(state.prices[sets.heads], sets.starts)
    ranked = np.argsort(np.where(sets.degrees > 1, losses, -math.inf), kind="stable")
    return state._replace(promising=ranked[: DIVE_SETS * size])


def dive(relaxed: Relaxation, residual: int, rng: Rng) -> Sliced[Ints]:
    """Take the most used set and let the prices settle, until only `residual` vertices are left as NONE."""
    state = copy.deepcopy(relaxed, {id(relaxed.sets): relaxed.sets})  # The sets are shared.
    left = state.promising
    temperature = rng.uniform(*DIVE_TEMPERATURES)
    color = 0
    while np.count_nonzero(state.colors == NONE) > residual:
        rounds = DIVE_ROUNDS if color else 5 * DIVE_ROUNDS
        _scale(state, left, temperature, rounds)
        chosen = left[np.argmax(state.uses[left] * (1 + NOISE * rng.random(len(left))))]
        yield _effort(state, left, DIVE_ROUNDS)
        kept = _take(state, chosen, color, left)
        left = left[:kept]
        color += 1
    return state.colors


def _effort(state: Relaxation, left: Longs, rounds: int) -> float:
    return CALL_EFFORT + rounds * 25 * (len(left) + len(state.colors)) * NANOSECOND


def _bound(prices: Floats, limits: Floats) -> int:
    """Return the bound that the prices and limits prove.

    All is exact but the sums of prices. A set's is off by a share of them for each member it adds.
    """
    total = Fraction(math.fsum(prices.tolist()))
    error = 2 * (len(limits) + 1) * ROUNDING * Fraction(math.fsum(np.abs(prices).tolist()))
    for lower, higher in itertools.pairwise(map(Fraction, limits.tolist())):
        count = max(0, math.floor(higher - lower))  # For so many, the sum falls furthest below the prices.
        total -= count * (higher - lower - Fraction(count + 1, 2))
    return math.ceil(total - error)


@kernel
def _scale(state: Relaxation, left: Longs, temperature: float, rounds: int) -> None:
    pace = temperature / (len(state.limits) - 1)
    for _ in range(rounds):
        _use_sets(state, left, temperature)
        uncolored, covered = 0, 0.0
        for vertex, coverage in enumerate(state.coverage):
            if state.colors[vertex] == NONE:
                state.drift[vertex] = MOMENTUM * state.drift[vertex] - pace * surplus(coverage)
                state.prices[vertex] += state.drift[vertex]
                uncolored, covered = uncolored + 1, covered + coverage
        _move_limits(state, uncolored / covered, temperature)


@inline
def _use_sets(state: Relaxation, left: Longs, temperature: float) -> None:
    for vertex in range(len(state.coverage)):
        state.coverage[vertex] = NEGLIGIBLE
    for size in range(1, len(state.limits)):
        state.dearest[size], state.counts[size] = -math.inf, 0
    for index in left:
        members, price = neighbours(state.sets, index), 0.0
        for vertex in members:
            price += state.prices[vertex]
        state.dearest[len(members)] = max(state.dearest[len(members)], price)
        exponent = (price - state.limits[len(members)]) / temperature
        state.uses[index] = use_set(members, exponent, state.coverage)
        state.counts[len(members)] += state.uses[index]


@inline
def _move_limits(state: Relaxation, scale: float, temperature: float) -> None:
    """Move each limit towards what one more class of that size would add to the sum."""
    at_least = added = 0.0
    for size in range(1, len(state.limits)):
        at_least += state.taken[size] + scale * state.counts[size]
    for size in range(1, len(state.limits)):
        added += at_least + 0.5
        at_least -= state.taken[size] + scale * state.counts[size]
        state.limits[size] += LIMIT_PACE * max(-temperature, min(added - state.limits[size], temperature))


@kernel
def _take(state: Relaxation, chosen: int, color: int, left: Longs) -> int:
    """Move the sets that do not meet the chosen one to the front, and return how many they are."""
    for vertex in neighbours(state.sets, chosen):
        state.colors[vertex] = color
    state.taken[len(neighbours(state.sets, chosen))] += 1
    kept = 0
    for index in left:
        apart = True
        for vertex in neighbours(state.sets, index):
            apart &= state.colors[vertex] == NONE
        left[kept] = index
        kept += apart
    return kept
