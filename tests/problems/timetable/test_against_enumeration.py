"""Whole sessions against plain enumeration of every slot and every choice of rooms."""

import datetime
import functools
import itertools
from fractions import Fraction
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kempe

pytestmark = pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
STARTS = [datetime.datetime(2027, 5, day, hour) for day in (20, 21, 24) for hour in (9, 13, 17)]
HOLDS = {"together": int.__eq__, "apart": int.__ne__, "before": int.__lt__, "after": int.__gt__}
PRICES = st.sampled_from([0, 0, 1, 3, 7, 0.5, 0.1, 10**12])


class Case(NamedTuple):
    students: list
    minutes: dict
    slots: list
    rooms: list
    rules: list
    costs: dict
    allowed: dict

    @property
    def terms(self):
        return {
            "slots": self.slots,
            "exams": self.minutes,
            "rooms": self.rooms or None,
            "rules": self.rules,
            "costs": self.costs,
            "allowed": self.allowed,
        }

    def size(self, exam):
        return sum(exam in own for own in self.students)

    def is_open(self, exam, slot):
        return slot in self.allowed.get(exam, [slot]) and self.minutes[exam] <= self.slots[slot]["minutes"]

    def free_rooms(self, slot):
        return [room["room"] for room in self.rooms if slot in room["slots"]]

    def seats(self, rooms):
        return sum(self.rooms[room]["seats"] for room in rooms)

    def fewest_rooms(self, exam):
        return min(
            (
                count
                for slot in range(len(self.slots))
                for count in range(1, len(self.rooms) + 1)
                for rooms in itertools.combinations(self.free_rooms(slot), count)
                if self.is_open(exam, slot) and self.seats(rooms) >= self.size(exam)
            ),
            default=1,
        )

    def cost_of_rooms(self, rooms_of):
        """The exams of one slot fit if every set of them has enough seats in all its rooms (Hall)."""
        for count in range(1, len(rooms_of) + 1):
            for exams in itertools.combinations(rooms_of, count):
                if sum(map(self.size, exams)) > self.seats(
                    {room for exam in exams for room in rooms_of[exam]}
                ):
                    return None
        cost = 0
        for room in self.rooms:
            present = [exam for exam in rooms_of if room["room"] in rooms_of[exam]]
            if len(present) > 1 and any((exam, "alone") in self.rules for exam in present):
                return None
            further_lengths = max(0, len({self.minutes[exam] for exam in present}) - 1)
            cost += Fraction(room["penalty"]) * len(present)
            cost += Fraction(self.costs.get("mixed_lengths", 0)) * further_lengths
        return cost

    def cost_of_slots(self, slot_of):
        costs = {name: Fraction(price) for name, price in self.costs.items()}
        if not all(self.is_open(exam, slot) for exam, slot in slot_of.items()):
            return None
        if not all(
            HOLDS[rule[1]](slot_of[rule[0]], slot_of[rule[2]]) for rule in self.rules if len(rule) > 2
        ):
            return None
        total = sum(Fraction(self.slots[slot]["penalty"]) for slot in slot_of.values())
        for own in self.students:
            diary = sorted(slot_of[exam] for exam in own)
            for early, late in itertools.combinations(diary, 2):
                if early == late:
                    return None
                total += late - early <= costs["spread"]
                if self.slots[early]["date"].day == self.slots[late]["date"].day:
                    total += costs["back_to_back" if late - early == 1 else "same_day"]
            for early, _, late in itertools.combinations(diary, 3):
                if self.slots[late]["date"] - self.slots[early]["date"] < datetime.timedelta(1):
                    total += costs["three_in_24_hours"]
        first_seen = list(dict.fromkeys(exam for own in self.students for exam in own))
        largest = sorted(first_seen, key=lambda exam: -self.size(exam))[: self.costs["large_exams"]]
        late_from = len(self.slots) - self.costs["late_slots"]
        return total + costs["large_late"] * sum(slot_of[exam] >= late_from for exam in largest)

    def least_cost(self):
        @functools.cache
        def cheapest_rooms(slot, exams):
            choices = (
                itertools.combinations(self.free_rooms(slot), self.fewest_rooms(exam)) for exam in exams
            )
            ways = (dict(zip(exams, rooms, strict=True)) for rooms in itertools.product(*choices))
            return min((cost for cost in map(self.cost_of_rooms, ways) if cost is not None), default=None)

        totals = []
        for row in itertools.product(range(len(self.slots)), repeat=len(self.minutes)):
            slot_of = dict(zip(self.minutes, row, strict=True))
            parts = [self.cost_of_slots(slot_of)]
            for slot in set(row) if self.rooms and parts != [None] else ():
                parts.append(cheapest_rooms(slot, tuple(exam for exam in slot_of if slot_of[exam] == slot)))
            if None not in parts:
                totals.append(sum(parts))
        return min(totals, default=None)

    def cost_of(self, result):
        total = self.cost_of_slots(result.solution)
        for slot in set(result.solution.values()) if self.rooms else ():
            rooms_of = {exam: result.rooms[exam] for exam in self.minutes if result.solution[exam] == slot}
            for exam, rooms in rooms_of.items():
                assert set(rooms) <= set(self.free_rooms(slot))
                assert len(set(rooms)) == len(rooms) == self.fewest_rooms(exam)
                assert sum(result.seated[exam]) == self.size(exam)
            total += self.cost_of_rooms(rooms_of)
        return total


@st.composite
def cases(draw):
    students = draw(
        st.lists(
            st.lists(st.sampled_from("abcde"), min_size=1, max_size=3, unique=True), min_size=1, max_size=7
        )
    )
    exams = sorted(set().union(*students))
    starts = sorted(draw(st.sets(st.sampled_from(STARTS), min_size=1, max_size=5) | st.just(set(STARTS[:5]))))
    slots = [
        {
            "slot": slot,
            "date": start,
            "minutes": draw(st.sampled_from([120, 120, 60])),
            "penalty": draw(PRICES),
        }
        for slot, start in enumerate(starts)
    ]
    everywhere = st.just(list(range(len(slots))))
    some_slots = st.lists(st.integers(0, len(slots) - 1), min_size=1, unique=True)
    rooms = [
        {
            "room": room,
            "seats": draw(st.integers(1, 4)),
            "penalty": draw(PRICES),
            "slots": draw(everywhere | some_slots),
        }
        for room in range(draw(st.sampled_from([3, 2, 1, 0])))
    ]
    possible = [(one, name, other) for one, other in itertools.permutations(exams, 2) for name in HOLDS]
    possible += [(exam, "alone") for exam in exams if rooms] * 4
    names = [
        "back_to_back",
        "same_day",
        "three_in_24_hours",
        "large_late",
        *(["mixed_lengths"] if rooms else []),
    ]
    costs = {name: draw(PRICES) for name in names}
    costs |= {name: draw(st.integers(0, 3)) for name in ("spread", "large_exams", "late_slots")}
    return Case(
        students=students,
        minutes={exam: draw(st.sampled_from([60, 60, 30, 120])) for exam in exams},
        slots=slots,
        rooms=rooms,
        rules=draw(st.lists(st.sampled_from(possible), max_size=2)) if possible else [],
        costs=costs,
        allowed=draw(st.dictionaries(st.sampled_from(exams), some_slots, max_size=1)),
    )


def assert_agrees(case, result, best):
    assert best is not None
    assert result.value == pytest.approx(case.cost_of(result), rel=1e-14)
    assert result.bound <= best * (1 + Fraction(1, 10**12))
    assert kempe.verify(case.students, result, **case.terms)


@given(cases(), st.sampled_from(["auto", "exact"]))
def test_a_small_session_is_solved_or_refuted(case, method):
    best = case.least_cost()
    if best is None:
        with pytest.raises(kempe.ImpossibleError, match=r"'[a-e]'|need [0-9]+ seats"):
            kempe.timetable(case.students, **case.terms, method=method, time_limit=100)
        return
    result = kempe.timetable(case.students, **case.terms, method=method, time_limit=100, patience=2)
    assert_agrees(case, result, best)
    assert result.value == pytest.approx(best, rel=1e-12, abs=1e-2)
    assert result.optimal or isinstance(result.value, float)


@given(cases(), st.sampled_from([0, 30, 3000]), st.integers(0, 99))
def test_annealing_keeps_every_rule_and_counts_right(case, steps, seed):
    best = case.least_cost()
    try:
        result = kempe.timetable(case.students, **case.terms, method="annealing", max_steps=steps, seed=seed)
    except kempe.ImpossibleError:
        assert best is None
    except kempe.NotFoundError:
        assert best is None or steps < 3000
    else:
        assert_agrees(case, result, best)


@given(cases())
def test_the_fewest_slots_respect_rooms_and_rules(case):
    rooms = [room | {"slots": range(5)} for room in case.rooms]
    free = dict.fromkeys(case.costs, 0)

    def has_timetable(count):
        slots = [{"date": STARTS[0], "minutes": 120, "penalty": 0}] * count
        return case._replace(slots=slots, rooms=rooms, costs=free, allowed={}).least_cost() is not None

    fewest = next((count for count in range(1, 6) if has_timetable(count)), None)
    terms = {
        "rooms": [room | {"slots": None} for room in rooms] or None,
        "rules": case.rules,
        "penalties": [],
    }
    if fewest is None:
        with pytest.raises(kempe.ImpossibleError):
            kempe.timetable(case.students, **terms, time_limit=100)
    else:
        result = kempe.timetable(case.students, **terms, time_limit=100, patience=2)
        assert max(result.solution.values()) + 1 == fewest
