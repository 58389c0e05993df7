"""Annealing over swaps, where single people have many wishes and nothing else counts.

A table holds what each person would cost in each group. A step takes two groups, and makes a swap between
them that is cheap enough. Few of the pairs need a look, as the table bounds what each can gain.
"""

from typing import NamedTuple

import numpy as np

from kempe.kernels import HUGE, Floats, Ints, Longs, aligned, inline, ints, kernel, kernel_state, longs
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.random import new_stream, random_below
from kempe.search.annealing.cooling import EXPONENTIAL, tolerance
from kempe.search.work import NANOSECOND, Rng
from ..goal import GroupGoal

MOST_PEOPLE, LEAST_DENSITY = 5000, 0.05
SWEEPS_PER_PERSON = 20  # That one walk of a population needs.


@kernel_state
class SwapState(NamedTuple):
    costs: Ints  # [person, person]: if they share a group.
    highest: int  # Of those.
    cost_in: Ints  # [group, person]
    groups: Ints
    members: Ints  # [group]: its first `counts[group]` entries.
    counts: Longs
    rises: Ints  # For each member of the second group: what its move alone would add.
    cost: Longs
    summed_costs: Floats
    best: BestSeen
    exponential: Floats
    stream: Longs


def suits(goal: GroupGoal) -> bool:
    """Return whether swaps reach every plan, and the tables are worth their size."""
    layout = goal.layout
    links, size = layout.links, layout.size
    has_only_wishes = layout.rounds == 1 and not len(layout.traits.kinds) and not len(layout.needs.counts)
    has_no_rules = not len(layout.barred) and not links.faults.any() and layout.sizes.max() == 1
    are_even = np.ptp(layout.least) == np.ptp(layout.most) == 0 and layout.most[0] - layout.least[0] <= 1
    are_fixed = layout.most.sum() == size or layout.least.sum() == size
    is_dense = size <= MOST_PEOPLE and len(links.costs) >= LEAST_DENSITY * size**2 and links.costs.any()
    fits = goal.is_exact and 4 * layout.most.max() * int(abs(links.costs).max(initial=0)) < 2**31
    return bool(
        has_only_wishes and has_no_rules and (are_even or are_fixed) and is_dense and fits and layout.k > 1
    )


class SwapAnnealer:
    def __init__(self, goal: GroupGoal, rng: Rng, temperatures: tuple[float, float]) -> None:
        layout = goal.layout
        size, k, graph = layout.size, layout.k, layout.links.graph
        costs = aligned((size, size), np.int32)
        costs[np.repeat(np.arange(size), graph.degrees), graph.heads] = layout.links.costs
        self._goal = goal
        self._state = SwapState(
            costs=costs,
            highest=int(costs.max()),
            cost_in=aligned((k, size), np.int32),
            groups=ints(size),
            members=ints((k, int(layout.most.max()))),
            counts=longs(k),
            rises=ints(int(layout.most.max())),
            cost=longs(1),
            summed_costs=np.zeros(1),
            best=new_best_seen(size),
            exponential=EXPONENTIAL,
            stream=new_stream(rng),
        )
        self.jump_to(goal.incumbent.best.solution)
        start_from(self._state.best, self._state.groups, self._state.cost[0])
        self.hot, self.cold = temperatures
        self.sweep = k * k
        self.step_effort = (40 + 5 * size / k) * NANOSECOND

    @property
    def plan(self) -> Ints:
        return self._state.groups.copy()

    @property
    def summed_costs(self) -> float:
        return float(self._state.summed_costs[0])

    def jump_to(self, plan: Ints) -> None:
        _jump_to(self._state, plan, self._goal.layout.base)

    def take_steps(self, temperature: float, steps: int) -> int:
        return _swap(self._state, temperature, steps)

    def report(self) -> None:
        self._goal.report(self._state.best)


@kernel
def _jump_to(state: SwapState, plan: Ints, base: int) -> None:
    for group in range(len(state.counts)):
        state.counts[group] = 0
        for person in range(len(plan)):
            state.cost_in[group, person] = 0
    for person, group in enumerate(plan):
        state.groups[person] = group
        state.members[group, state.counts[group]] = person
        state.counts[group] += 1
        for other in range(len(plan)):
            state.cost_in[group, other] += state.costs[person, other]
    twice = 0
    for person, group in enumerate(plan):
        twice += state.cost_in[group, person]
    state.cost[0] = base + twice // 2
    state.summed_costs[0] = 0
    state.best.moves_since[0] = len(plan) + 1  # More than its journal holds.


@kernel
def _swap(state: SwapState, temperature: float, steps: int) -> int:
    k = len(state.counts)
    for _ in range(steps):
        first, second = random_below(state.stream, k), random_below(state.stream, k - 1)
        tolerated = int(tolerance(state.exponential, state.stream, temperature))
        _swap_between(state, first, second + (second >= first), tolerated)
        state.summed_costs[0] += state.cost[0]
    return steps


@inline
def _swap_between(state: SwapState, first: int, second: int, tolerated: int) -> None:
    """Make the first swap that adds no more than is tolerated, from a random place on."""
    here, there = state.counts[first], state.counts[second]
    lowest = HUGE
    for place in range(there):
        other = state.members[second, place]
        state.rises[place] = state.cost_in[first, other] - state.cost_in[second, other]
        lowest = min(lowest, state.rises[place])
    own = random_below(state.stream, here)
    for _ in range(here):
        own = own + 1 if own + 1 < here else 0
        person = state.members[first, own]
        left = tolerated - (state.cost_in[second, person] - state.cost_in[first, person])
        if lowest - 2 * state.highest <= left:
            place = random_below(state.stream, there)
            for _ in range(there):
                place = place + 1 if place + 1 < there else 0
                rise = state.rises[place] - 2 * state.costs[person, state.members[second, place]]
                if rise <= left:
                    _exchange(state, first, own, second, place, tolerated - left + rise)
                    return


@inline
def _exchange(state: SwapState, first: int, own: int, second: int, place: int, rise: int) -> None:
    person, other = state.members[first, own], state.members[second, place]
    state.members[first, own], state.members[second, place] = other, person
    state.groups[person], state.groups[other] = second, first
    _add_difference(state.cost_in[first], state.costs[other], state.costs[person])
    _add_difference(state.cost_in[second], state.costs[person], state.costs[other])
    state.cost[0] += rise
    note_move(state.best, person)
    note_move(state.best, other)
    if state.cost[0] < state.best.cost[0]:
        save(state.best, state.groups, state.cost[0])


@inline
def _add_difference(totals: Ints, joining: Ints, leaving: Ints) -> None:
    for person in range(len(totals)):
        totals[person] += joining[person] - leaving[person]
