"""A timetable's value, counted student by student, and the parts that make it up."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.inputs.sessions.times import DAY
from kempe.kernels import Ints, Longs, longs
from ..instance import Session
from ..solution import Timetable, slots_of


class Part(NamedTuple):
    name: str
    noun: str  # What it counts.
    prices: Sequence[float]
    counts: Longs  # How often each price is paid.

    @property
    def times_paid(self) -> int:
        return int(self.counts.sum())

    @property
    def cost(self) -> Fraction:
        terms = zip(self.prices, self.counts.tolist(), strict=True)
        return sum((Fraction(price) * count for price, count in terms), Fraction(0))


class Hardships(NamedTuple):
    """For each student, the pairs or triples of exams that are too close."""

    back_to_back: Longs
    same_day: Longs  # And not back to back.
    three_in_24_hours: Longs


def value_of(session: Session, timetable: Timetable) -> float:
    return summed(parts_of(session, timetable))


def summed(parts: Sequence[Part]) -> float:
    """Fractions are rounded once."""
    total = sum(part.cost for part in parts)
    is_whole = all(isinstance(price, int) for part in parts for price in part.prices)
    return int(total) if is_whole else float(total)


def parts_of(session: Session, timetable: Timetable) -> list[Part]:
    """Return those parts of the value that have a price."""
    slots = slots_of(session, timetable)
    gaps = longs(len(session.penalties) + 1)
    for _, own in close_pairs(session, timetable, slots.positions, len(session.penalties)):
        gaps += np.bincount(own, minlength=len(gaps))
    parts = [Part("spread", "pair", session.penalties, gaps[1:]), *_by_calendar(session, timetable)]
    if slots.penalties:
        exams = np.bincount(timetable.slots, minlength=len(slots.names))
        parts.append(
            Part("slot penalties", "exam", slots.penalties, exams * np.not_equal(slots.penalties, 0))
        )
    if session.rooms:
        penalties = session.rooms.penalties
        exams = np.bincount(timetable.rooms, minlength=len(penalties))
        parts.append(Part("room penalties", "exam", penalties, exams * np.not_equal(penalties, 0)))
    return [part for part in parts if any(part.prices)]


def _by_calendar(session: Session, timetable: Timetable) -> list[Part]:
    if (costs := session.costs) is None:
        return []
    hardships = hardships_of(session, timetable)
    entries = (
        ("back to back", "pair", costs.back_to_back, hardships.back_to_back.sum()),
        ("same day", "pair", costs.same_day, hardships.same_day.sum()),
        ("three in 24 hours", "triple", costs.three_in_24_hours, hardships.three_in_24_hours.sum()),
        ("mixed lengths", "further length", costs.mixed_lengths, _further_lengths(session, timetable)),
        ("large exams late", "exam", costs.large_late, _large_and_late(session, timetable)),
    )
    return [Part(name, noun, [price], np.array([count])) for name, noun, price, count in entries]


def hardships_of(session: Session, timetable: Timetable) -> Hardships:
    """Without a calendar, slots are back to back if their positions are, and nothing else is known."""
    slots = slots_of(session, timetable)
    students = len(session.enrolments.workloads)
    if slots.calendar is None:
        return Hardships(_pairs_at(session, timetable, slots.positions, 1), longs(students), longs(students))
    days = np.array([when.day.number for when in slots.calendar])
    turns = np.arange(len(days))
    back_to_back = _pairs_at(session, timetable, turns + days, 1)  # A night adds to the gap.
    same_day = _pairs_at(session, timetable, days, 0) - back_to_back - _pairs_at(session, timetable, turns, 0)
    triples = longs(students)
    if slots.calendar[0].start is not None:
        starts = [when.minute for when in slots.calendar]
        for exams_between, (owners, _) in enumerate(close_pairs(session, timetable, starts, DAY - 1)):
            triples += exams_between * np.bincount(owners, minlength=students)
    return Hardships(back_to_back, same_day, triples)


def cost_of_each_student(session: Session, timetable: Timetable) -> NDArray[np.float64]:
    costs = np.zeros(len(session.enrolments.workloads))
    prices = np.array([0, *session.penalties], float)
    positions = slots_of(session, timetable).positions
    for students, gaps in close_pairs(session, timetable, positions, len(session.penalties)):
        costs += np.bincount(students, prices[gaps], len(costs))
    if session.costs is not None:
        for name, counts in hardships_of(session, timetable)._asdict().items():
            costs += float(getattr(session.costs, name)) * counts
    return costs


def close_pairs(
    session: Session, timetable: Timetable, scale: Any, widest: int
) -> Iterator[tuple[Ints, NDArray[Any]]]:
    """Yield the student and the gap of each pair of exams that are at most so far apart on a scale of slots.

    The first batch has the pairs with none of the student's exams between them, the next those with one.
    """
    students = session.enrolments.students
    times = np.array(scale, np.int64)[timetable.slots[session.enrolments.taken]]
    times = times[np.lexsort((times, students))]
    for offset in range(1, len(times)):
        gaps = times[offset:] - times[:-offset]
        close = (students[offset:] == students[:-offset]) & (gaps <= widest)
        if not close.any():
            return
        yield students[offset:][close], gaps[close]


def _pairs_at(session: Session, timetable: Timetable, scale: Any, gap: int) -> Longs:
    """Return how many pairs of each student's exams are exactly so far apart."""
    counts = longs(len(session.enrolments.workloads))
    for students, gaps in close_pairs(session, timetable, scale, gap):
        counts += np.bincount(students[gaps == gap], minlength=len(counts))
    return counts


def _further_lengths(session: Session, timetable: Timetable) -> int:
    """Count the lengths in each room and slot, beyond the first. No length at all counts as one."""
    minutes = session.minutes or [None] * len(session.exams)
    places = list(zip(timetable.slots[timetable.exams].tolist(), timetable.rooms.tolist(), strict=True))
    lengths = [minutes[exam] for exam in timetable.exams.tolist()]
    return len(set(zip(places, lengths, strict=True))) - len(set(places))


def _large_and_late(session: Session, timetable: Timetable) -> int:
    """Of exams that are equally large, those count that come first in the input."""
    assert session.costs is not None
    largest = np.argsort(-session.enrolments.sizes, kind="stable")[: session.costs.large_exams]
    slots_left = len(slots_of(session, timetable).names) - timetable.slots[largest]
    return int(np.count_nonzero(slots_left <= (session.costs.late_slots or 0)))
