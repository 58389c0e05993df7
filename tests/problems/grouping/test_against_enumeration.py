"""Groups against plain enumeration of every plan, by the manual's definition of the value."""

import collections
import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kempe

pytestmark = pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
STRENGTHS = st.sampled_from([1, 1, 2, 5, 0.5, 0.1, 10**17])


class Case(NamedTuple):
    people: list
    limits: list  # Each group's least and most.
    terms: dict

    def cost_of_round(self, group_of):
        terms, people = self.terms, self.people
        members = [
            [row for row in people if group_of[row["name"]] == group] for group in range(len(self.limits))
        ]
        liked = collections.defaultdict(set)
        for one, other, _ in terms["likes"]:
            liked[one].add(other)
        holds = (
            all(least <= len(own) <= most for own, (least, most) in zip(members, self.limits, strict=True))
            and all(group_of[one] == group_of[other] for one, other in terms["together"])
            and all(group_of[one] != group_of[other] for one, other in terms["apart"])
            and all(group_of[person] in own for person, own in terms["allowed"].items())
            and all(
                sum(group_of[other] == group_of[person] for other in others)
                >= min(terms["min_likes"], len(others))
                for person, others in liked.items()
            )
        )
        if not holds:
            return None
        cost = sum(
            Fraction(strength) for one, other, strength in terms["likes"] if group_of[one] != group_of[other]
        )
        cost += sum(
            Fraction(strength)
            for one, other, strength in terms["dislikes"]
            if group_of[one] == group_of[other]
        )
        skills = {row["name"]: Fraction(str(row["skill"])) for row in people if row["skill"] is not None}
        if "skill" in terms["balance"] and len(set(skills.values())) > 1:
            mean = sum(skills.values()) / len(skills)
            variance = sum((skill - mean) ** 2 for skill in skills.values()) / len(skills)
            cost += (
                sum(sum(skills.get(row["name"], mean) - mean for row in own) ** 2 for own in members)
                / variance
            )
        for kind, own in itertools.product("xyz" if "kind" in terms["balance"] else "", members):
            share = Fraction(len(own) * sum(row["kind"] == kind for row in people), len(people))
            count = sum(row["kind"] == kind for row in own)
            cost += max(0, count - math.ceil(share), math.floor(share) - count)
        return cost

    def repeats(self, rounds):
        party = {row["name"]: {row["name"]} for row in self.people}
        for one, other in self.terms["together"]:
            party |= dict.fromkeys(party[one] | party[other], party[one] | party[other])
        pairs = (pair for pair in itertools.combinations(party, 2) if pair[1] not in party[pair[0]])
        return sum(max(0, sum(each[one] == each[other] for each in rounds) - 1) for one, other in pairs)

    def least_cost(self):
        names = [row["name"] for row in self.people]
        plans = (
            dict(zip(names, row, strict=True))
            for row in itertools.product(range(len(self.limits)), repeat=len(names))
        )
        by_partition = {}
        for plan in plans:
            if (cost := self.cost_of_round(plan)) is not None:
                by_partition[tuple(plan[one] == plan[other] for one in names for other in names)] = cost, plan
        choices = itertools.combinations_with_replacement(by_partition.values(), self.terms["rounds"] or 1)
        totals = (sum(cost for cost, _ in own) + self.repeats([plan for _, plan in own]) for own in choices)
        return min(totals, default=None)

    def cost_of(self, result):
        lists = {name: own if self.terms["rounds"] else [own] for name, own in result.solution.items()}
        rounds = [
            {name: own[turn] for name, own in lists.items()} for turn in range(self.terms["rounds"] or 1)
        ]
        return sum(map(self.cost_of_round, rounds)) + self.repeats(rounds)


@st.composite
def cases(draw):
    rounds = draw(st.sampled_from([None, None, None, 1, 2, 3]))
    names = "abcdef"[: draw(st.integers(2, 5 if rounds else 6))]
    skills, kinds = st.sampled_from([1, 2, 7, 0.1, None]), st.sampled_from(["x", "y", "z", None])
    people = [{"name": name, "skill": draw(skills), "kind": draw(kinds)} for name in names]
    k = draw(st.integers(1, 3))
    even = [(len(names) // k, math.ceil(len(names) / k))] * k
    limits = draw(
        st.just(even) | st.lists(st.tuples(st.integers(0, 2), st.integers(2, 4)), min_size=k, max_size=k)
    )
    pairs = st.sampled_from(list(itertools.permutations(names, 2)))
    wishes = st.lists(st.builds(lambda pair, strength: (*pair, strength), pairs, STRENGTHS), max_size=7)
    likes = draw(wishes)
    terms = {
        "groups": [
            {"group": group, "min": least, "seats": most} for group, (least, most) in enumerate(limits)
        ],
        "likes": likes,
        "dislikes": draw(wishes),
        "together": draw(st.lists(pairs, max_size=2)),
        "apart": draw(st.lists(pairs, max_size=2)),
        "allowed": draw(
            st.dictionaries(st.sampled_from(names), st.sets(st.integers(0, k - 1), min_size=1), max_size=2)
        ),
        "min_likes": draw(st.sampled_from([0, 0, 1, 2])) if likes else 0,
        "balance": draw(st.lists(st.sampled_from(["skill", "kind"]), unique=True)),
        "rounds": rounds,
    }
    return Case(people, limits, terms)


def assert_agrees(case, result, best):
    assert best is not None
    assert result.value == pytest.approx(case.cost_of(result), rel=1e-14)
    assert result.bound <= best * (1 + Fraction(1, 10**12))
    assert kempe.verify(case.people, result, **case.terms)


@given(cases(), st.sampled_from(["auto", "exact"]))
def test_a_small_gathering_is_proven_or_refuted(case, method):
    best = case.least_cost()
    if best is None:
        with pytest.raises(kempe.ImpossibleError):
            kempe.group(case.people, **case.terms, method=method, time_limit=100)
    else:
        result = kempe.group(case.people, **case.terms, method=method, time_limit=100)
        assert_agrees(case, result, best)
        assert result.optimal


@given(cases(), st.sampled_from([0, 30, 3000]), st.integers(0, 99))
def test_annealing_keeps_every_rule_and_counts_right(case, steps, seed):
    best = case.least_cost()
    try:
        result = kempe.group(case.people, **case.terms, method="annealing", max_steps=steps, seed=seed)
    except kempe.ImpossibleError:
        assert best is None
    except kempe.NotFoundError:
        assert best is None or steps < 3000
    else:
        assert_agrees(case, result, best)
