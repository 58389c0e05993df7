"""The complete search, for about a dozen parties: dynamic programming over sets of them, in exact numbers.

Within a round, each group's cost depends on its own members alone. Several rounds are then chosen from a list
of all partitions.
"""

import itertools
import math
from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kempe.kernels import HUGE, ints
from kempe.search.work import Sliced, StepBudget
from ..goal import GroupGoal
from .counting import least_repeats
from .group_costs import GroupCosts, members_of

MOST_PARTIES, MOST_GROUPS = 30, 200
MOST_KNOWN, MOST_PARTITIONS = 2_000_000, 50_000
NODE_EFFORT = 8e-6

Nodes = Iterator[None]


class Partition(NamedTuple):
    cost: int
    sets: tuple[int, ...]  # Each group's parties, in bits.


def complete_search(goal: GroupGoal, budget: StepBudget) -> Sliced[None]:
    """Offer the best plan and prove it, or refute that there is one. It gives up on a large gathering."""
    if goal.layout.size <= MOST_PARTIES and goal.layout.k <= MOST_GROUPS:
        search = _Search(goal)
        nodes = itertools.takewhile(lambda _: len(search.known) < MOST_KNOWN, search.run())
        yield from budget.spend_all(
            lambda most: sum(1 for _ in itertools.islice(nodes, most)), NODE_EFFORT, HUGE
        )


class _Search:
    def __init__(self, goal: GroupGoal) -> None:
        layout = goal.layout
        self._goal = goal
        self._costs = GroupCosts(goal)
        self._sizes = layout.sizes.tolist()
        self._least, self._most = layout.least.tolist(), layout.most.tolist()
        barred = layout.barred if len(layout.barred) else np.zeros((layout.size, layout.k))
        self._welcome = [
            sum(1 << party for party in np.flatnonzero(column == 0).tolist()) for column in barred.T
        ]
        kinds = list(zip(self._least, self._most, self._welcome, strict=True))
        self._is_like_the_rest = [len(set(kinds[group:])) == 1 for group in range(layout.k)]
        self.known: dict[tuple[int, int], Partition | None] = {}
        self._to_beat: float = math.inf

    def run(self) -> Nodes:
        goal, costs, layout = self._goal, self._costs, self._goal.layout
        everybody = (1 << layout.size) - 1
        best = yield from self._cheapest(0, everybody)
        if best is None:
            goal.refute()
            return
        self._offer([best] * layout.rounds)
        goal.prove(
            Fraction(layout.rounds * (costs.base + best.cost), costs.denominator) + least_repeats(layout)
        )
        if layout.rounds == 1:
            return
        partitions = []
        for partition in self._partitions(0, everybody):
            yield
            partitions.append(partition)
            if len(partitions) > MOST_PARTITIONS:
                return
        partitions.sort()
        pairs = [costs.pairs_in(partition.sets) for partition in partitions]
        yield from self._choose_rounds(partitions, pairs, [], 0, 0)
        goal.prove(Fraction(layout.rounds * costs.base + int(self._to_beat), costs.denominator))

    def _cheapest(self, group: int, left: int) -> Generator[None, None, Partition | None]:
        """Return the cheapest way to put the parties that are left in this group and the later ones."""
        if group == len(self._least):
            return Partition(0, ())
        if (group, left) not in self.known:
            best = None
            for chosen in self._choices(group, left):
                yield
                cost = self._costs.of(chosen)
                rest = None if cost is None else (yield from self._cheapest(group + 1, left - chosen))
                if cost is not None and rest is not None and (best is None or cost + rest.cost < best.cost):
                    best = Partition(cost + rest.cost, (chosen, *rest.sets))
            self.known[group, left] = best
        return self.known[group, left]

    def _partitions(self, group: int, left: int) -> Iterator[Partition]:
        if group == len(self._least):
            yield Partition(0, ())
        elif self.known[group, left] is not None:
            for chosen in self._choices(group, left):
                if (cost := self._costs.of(chosen)) is not None:
                    for rest in self._partitions(group + 1, left - chosen):
                        yield Partition(cost + rest.cost, (chosen, *rest.sets))

    def _choices(self, group: int, left: int) -> Iterator[int]:
        """Yield the sets that fit the group, and leave a fitting number of people to the later groups."""
        people = sum(self._sizes[party] for party in members_of(left))
        low = max(self._least[group], people - sum(self._most[group + 1 :]))
        high = min(self._most[group], people - sum(self._least[group + 1 :]))
        parties = members_of(left & self._welcome[group])
        if self._is_like_the_rest[group] and parties:  # Then the first party may as well be here.
            first, size = parties[0], self._sizes[parties[0]]
            return (
                chosen | 1 << first for chosen in self._sets_between(parties[1:], low - size, high - size)
            )
        return self._sets_between(parties, low, high)

    def _sets_between(self, parties: list[int], low: int, high: int) -> Iterator[int]:
        """Yield the sets of these parties with so many people."""
        if low <= 0 <= high:
            yield 0
        available = sum(self._sizes[party] for party in parties) if high > 0 else 0
        for place, party in enumerate(parties):
            if available < max(low, 1):
                return
            size = self._sizes[party]
            available -= size
            for rest in self._sets_between(parties[place + 1 :], low - size, high - size):
                yield rest | 1 << party

    def _choose_rounds(
        self, partitions: list[Partition], pairs: list[int], chosen: list[int], spent: int, met: int
    ) -> Nodes:
        """Try every further round, in the list's order. `met` has a bit for each pair of people who have."""
        rounds_left = self._goal.layout.rounds - len(chosen)
        if not rounds_left:
            self._to_beat = spent
            self._offer([partitions[place] for place in chosen])
            return
        for place in range(chosen[-1] if chosen else 0, len(partitions)):
            yield
            cost = partitions[place].cost
            repeats = (met & pairs[place]).bit_count() * self._costs.denominator
            if spent + rounds_left * cost >= self._to_beat:
                return
            if spent + repeats + rounds_left * cost < self._to_beat:
                yield from self._choose_rounds(
                    partitions, pairs, [*chosen, place], spent + cost + repeats, met | pairs[place]
                )

    def _offer(self, partitions: Sequence[Partition]) -> None:
        plan = ints((len(partitions), len(self._sizes)))
        for groups, partition in zip(plan, partitions, strict=True):
            for group, chosen in enumerate(partition.sets):
                groups[members_of(chosen)] = group
        self._goal.offer(plan.ravel())
