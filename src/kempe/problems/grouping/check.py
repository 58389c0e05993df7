"""The check of a plan, in plain NumPy and exact fractions: it shares nothing with the searches.

A plan is an array with each person's group in each round.
"""

import collections
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from kempe.graph.joining import joined_labels
from kempe.inputs.people.columns import Categories, Numbers
from kempe.inputs.people.groups import groups_by_round, listed_groups
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.kernels import Ints, Longs
from kempe.problems.verdict import Verdict
from kempe.search.arithmetic import exact_sum
from kempe.wording import counted
from .instance import Gathering


class Part(NamedTuple):
    name: str
    cost: Fraction | int


def parse_plan(gathering: Gathering, candidate: Candidate) -> Ints:
    names = gathering.groups.names
    if gathering.rounds is None:
        lists = listed_groups(candidate, gathering.finder, names)
    else:
        lists = groups_by_round(candidate, gathering.finder, names, gathering.rounds)
    for person, label in enumerate(gathering.people):
        if (count := len(lists.get(person, ()))) != gathering.round_count:
            fault = f"{counted(count, 'group')}, not {gathering.round_count}" if count else "no group"
            raise MismatchError(f"{candidate.name} gives {label!r} {fault}")
    return np.array([lists[person] for person in range(len(lists))], np.int32).T.copy()


def evaluate_plan(gathering: Gathering, plan: Ints) -> Verdict:
    return Verdict(value_of(gathering, plan), next(_faults(gathering, plan), None))


def verify_plan(gathering: Gathering, plan: Ints, _k: int | None) -> Verdict:
    """Return a verdict whose reason has a line for each broken rule."""
    return Verdict(value_of(gathering, plan), "\n".join(_faults(gathering, plan)) or None)


def value_of(gathering: Gathering, plan: Ints) -> float:
    return as_number(sum(part.cost for part in parts_of(gathering, plan)))


def as_number(cost: Fraction | int) -> float:
    """Fractions are rounded once."""
    return cost if isinstance(cost, int) else float(cost)


def parts_of(gathering: Gathering, plan: Ints) -> list[Part]:
    strengths = np.array(gathering.wishes.strengths, object)
    is_whole = all(isinstance(strength, int) for strength in gathering.wishes.strengths)
    _, unmet = np.nonzero(unmet_wishes(gathering, plan))
    parts = []
    for name, is_of_kind in (("likes split", strengths > 0), ("dislikes together", strengths < 0)):
        if is_of_kind.any():
            costs = abs(strengths[unmet[is_of_kind[unmet]]]).tolist()
            parts.append(Part(name, sum(costs) if is_whole else _exact_total(costs)))
    parts += [Part(f"imbalance of {column.name}", _of_numbers(column, plan)) for column in gathering.numbers]
    parts += [
        Part(f"imbalance of {column.name}", _of_categories(column, plan)) for column in gathering.categories
    ]
    if gathering.round_count > 1:
        parts.append(Part("repeats", int((meetings(gathering, plan)[2] - 1).sum())))
    return parts


def unmet_wishes(gathering: Gathering, plan: Ints) -> Any:
    """Return for each round and wish whether it is not met."""
    wishes = gathering.wishes
    is_like = np.array([strength > 0 for strength in wishes.strengths], np.bool_)
    return (plan[:, wishes.people] == plan[:, wishes.others]) != is_like


def meetings(gathering: Gathering, plan: Ints) -> tuple[Longs, Longs, Longs]:
    """Return both people of each pair that meets, and how often; but not those who must be together."""
    count = len(gathering.people)
    parties = joined_labels(count, gathering.together)
    codes = [np.zeros(0, np.int64)]
    for groups in plan:
        order = np.argsort(groups, kind="stable")
        for offset in range(1, np.bincount(groups).max()):
            one, other = order[:-offset], order[offset:]
            codes.append(
                (one * count + other)[(groups[one] == groups[other]) & (parties[one] != parties[other])]
            )
    pairs, times = np.unique(np.concatenate(codes), return_counts=True)
    return pairs // count, pairs % count, times


def _exact_total(costs: Sequence[float]) -> Fraction:
    return sum(cost for cost in costs if isinstance(cost, int)) + exact_sum(
        [cost for cost in costs if isinstance(cost, float)]
    )


def _of_numbers(column: Numbers, plan: Ints) -> Fraction:
    """Return the sum over the groups of the squared sums of their members' standard scores."""
    known = {person: value for person, value in enumerate(column.values) if value is not None}
    scale = math.lcm(*{value.denominator for value in known.values()})
    whole = {person: value.numerator * (scale // value.denominator) for person, value in known.items()}
    total = sum(whole.values())
    deviations = {person: len(whole) * value - total for person, value in whole.items()}
    squares = 0
    for groups in plan.tolist():
        sums = collections.defaultdict[int, int](int)
        for person, deviation in deviations.items():
            sums[groups[person]] += deviation
        squares += sum(own**2 for own in sums.values())
    return Fraction(len(whole) * squares, sum(deviation**2 for deviation in deviations.values()) or 1)


def _of_categories(column: Categories, plan: Ints) -> int:
    """Return by how many people the groups miss their fair shares, rounded either way."""
    codes = np.array(column.codes) + 1  # 0 is for those without a category.
    totals = np.bincount(codes)[1:]
    misses = 0
    for groups in plan:
        counts = np.zeros((groups.max() + 1, len(totals) + 1), np.int64)
        np.add.at(counts, (groups, codes), 1)
        shares = counts.sum(axis=1, keepdims=True) * totals  # Times the number of people.
        low, high = shares // len(codes), -(-shares // len(codes))
        misses += int(abs(counts[:, 1:] - counts[:, 1:].clip(low, high)).sum())
    return misses


def _faults(gathering: Gathering, plan: Ints) -> Iterator[str]:
    liked = gathering.liked_by_each() if gathering.min_likes else {}
    for number, groups in enumerate(plan.tolist(), 1):
        prefix = f"in round {number}, " if gathering.rounds else ""
        yield from (prefix + fault for fault in _faults_of_round(gathering, groups, liked))


def _faults_of_round(gathering: Gathering, groups: list[int], liked: dict[int, set[int]]) -> Iterator[str]:
    people = gathering.people
    names, least, most = gathering.groups.names, gathering.groups.least, gathering.groups.most
    sizes = collections.Counter(groups)
    for group, name in enumerate(names):
        if not least[group] <= sizes[group] <= most[group]:
            limit = f"at most {most[group]:,}" if sizes[group] > most[group] else f"at least {least[group]:,}"
            yield f"group {name!r} has {counted(sizes[group], 'person')}, and must have {limit}"
    for one, other in gathering.together:
        if groups[one] != groups[other]:
            yield f"{people[one]!r} and {people[other]!r} must be together, and are not"
    for one, other in gathering.apart:
        if groups[one] == groups[other]:
            both = f"{people[one]!r} and {people[other]!r}"
            yield f"{both} must be apart, and share group {names[groups[one]]!r}"
    for person, allowed in gathering.lists.items():
        if groups[person] not in allowed:
            yield f"{people[person]!r} may not be in group {names[groups[person]]!r}"
    for person, needed in gathering.min_likes.items():
        if (met := sum(groups[other] == groups[person] for other in liked[person])) < needed:
            yield f"{people[person]!r} is with {met} of those they like, and needs {needed}"
