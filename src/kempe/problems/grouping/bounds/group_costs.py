"""What one group costs, as an exact multiple of a common fraction."""

import collections
import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

from ..goal import GroupGoal

MOST_REMEMBERED = 1_000_000


def members_of(bits: int) -> list[int]:
    return [member for member in range(bits.bit_length()) if bits >> member & 1]


class GroupCosts:
    """A round costs `base` and what its groups cost, over `denominator`. A group is its parties, in bits."""

    def __init__(self, goal: GroupGoal) -> None:
        gathering = self._gathering = goal.gathering
        wishes = gathering.wishes
        self._party_of: list[int] = goal.layout.party_of.tolist()
        self._liked = gathering.liked_by_each()
        strengths = list(map(Fraction, wishes.strengths))
        # Each column's deviations in whole numbers, and what the square of their sum is multiplied by.
        self._columns = [_in_whole_numbers(column.values) for column in gathering.numbers]
        fractions = [*strengths, *(factor for _, factor in self._columns)]
        self.denominator = math.lcm(*{fraction.denominator for fraction in fractions})
        self.base = int(sum(strength for strength in strengths if strength > 0) * self.denominator)
        self._pair_costs = collections.defaultdict[tuple[int, int], int](int)
        for one, other, strength in zip(
            wishes.people.tolist(), wishes.others.tolist(), strengths, strict=True
        ):
            self._pair_costs[min(one, other), max(one, other)] -= int(strength * self.denominator)
        self._apart = set(gathering.apart)
        self._totals = [collections.Counter(column.codes) for column in gathering.categories]
        self._known: dict[int, int | None] = {}

    def of(self, parties: int) -> int | None:
        """Return None if the group breaks a rule."""
        if parties not in self._known:
            if len(self._known) > MOST_REMEMBERED:
                self._known.clear()
            self._known[parties] = self._of_people(self._people_in(parties))
        return self._known[parties]

    def pairs_in(self, groups: Sequence[int]) -> int:
        """Return a bit for each pair of people from different parties who share one of the groups."""
        party_of = self._party_of
        pairs = (pair for parties in groups for pair in itertools.combinations(self._people_in(parties), 2))
        return sum(
            1 << one * len(party_of) + other for one, other in pairs if party_of[one] != party_of[other]
        )

    def _people_in(self, parties: int) -> list[int]:
        return [person for person, party in enumerate(self._party_of) if parties >> party & 1]

    def _of_people(self, people: list[int]) -> int | None:
        needs = self._gathering.min_likes
        pairs = list(itertools.combinations(people, 2))
        if not self._apart.isdisjoint(pairs):
            return None
        if any(
            len(self._liked[person].intersection(people)) < needs[person] for person in needs.keys() & people
        ):
            return None
        cost = sum(self._pair_costs.get(pair, 0) for pair in pairs)
        for deviations, factor in self._columns:
            square = sum(deviations[person] for person in people) ** 2
            cost += square * factor.numerator * (self.denominator // factor.denominator)
        return cost + self._misses(people) * self.denominator

    def _misses(self, people: list[int]) -> int:
        misses = 0
        for column, totals in zip(self._gathering.categories, self._totals, strict=True):
            counts = collections.Counter(column.codes[person] for person in people)
            for kind in range(len(column.kinds)):
                low, remainder = divmod(len(people) * totals[kind], len(self._party_of))
                misses += max(0, low - counts[kind], counts[kind] - low - bool(remainder))
        return misses


def _in_whole_numbers(values: Sequence[Fraction | None]) -> tuple[list[int], Fraction]:
    known = [value for value in values if value is not None]
    mean = Fraction(sum(known), max(1, len(known)))
    deviations = [Fraction(0) if value is None else value - mean for value in values]
    scale = math.lcm(*(deviation.denominator for deviation in deviations))
    whole = [int(deviation * scale) for deviation in deviations]
    return whole, Fraction(len(known), sum(deviation**2 for deviation in whole) or 1)
