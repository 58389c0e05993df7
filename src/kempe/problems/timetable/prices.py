"""All that a timetable pays for, as tables of whole units."""

import math
from typing import Any, NamedTuple

import numpy as np

from kempe.exact.units import Units
from kempe.inputs.sessions.costs import Costs
from kempe.inputs.sessions.slots import Slots
from kempe.inputs.sessions.times import DAY
from kempe.kernels import Longs, longs
from .instance import Session


class Prices(NamedTuple):
    pairs: Longs  # [slot, slot]: for each student with an exam in both. The diagonal is 0.
    slots: Longs  # [is the exam large, slot]
    rooms: Longs
    mixing: int  # For each further length in a room.
    triple: int  # For three exams of a student in 24 hours.

    @property
    def are_of_pairs_only(self) -> bool:
        return not (self.slots.any() or self.rooms.any() or self.mixing or self.triple)

    def positive(self) -> Longs:
        """Return every price that is not 0."""
        every = np.concatenate([np.ravel(prices) for prices in self])
        return every[every > 0]

    def coarsened(self, bits: int) -> "Prices":
        """Return the prices with fewer bits. They are rounded up, so that none vanishes."""
        coarse: list[Any] = [-(-prices >> bits) for prices in self]
        return Prices(*coarse)


def priced(session: Session, slots: Slots, sittings: int) -> tuple[Prices, Units]:
    costs = session.costs or Costs()
    k = len(slots.names)
    room_penalties = session.rooms.penalties if session.rooms else []
    single = [
        costs.back_to_back,
        costs.same_day,
        costs.three_in_24_hours,
        costs.mixed_lengths,
        costs.large_late,
    ]
    lists = [single, session.penalties, slots.penalties or [0] * k, room_penalties]
    amounts = [amount for own in lists for amount in own]
    terms = _most_terms(session, sittings)
    units = Units(amounts, max(amounts) * max(1, terms), terms)
    in_units, by_gap, by_slot, by_room = np.split(units.costs, np.cumsum([len(own) for own in lists[:-1]]))
    back_to_back, same_day, triple, mixing, large_late = in_units.tolist()
    positions = np.array(slots.positions, np.int64)
    pairs = np.array([0, *by_gap, 0], np.int64)[np.minimum(_gaps(positions), len(by_gap) + 1)]
    if slots.calendar is None:
        pairs += back_to_back * (_gaps(positions) == 1)
    else:
        turns = _gaps(np.arange(k))
        on_one_day = _gaps(np.array([when.day.number for when in slots.calendar])) == 0
        pairs += on_one_day * (back_to_back * (turns == 1) + same_day * (turns > 1))
    is_late = np.arange(k) >= k - (costs.late_slots or 0)
    own = np.stack((by_slot, by_slot + large_late * is_late))
    return Prices(pairs, own, by_room.copy(), mixing, triple), units


def large_exams(session: Session) -> Longs:
    """Return 1 for each exam that pays for being late, and 0 for the others."""
    ranks = longs(len(session.exams))
    ranks[np.argsort(-session.enrolments.sizes, kind="stable")] = np.arange(len(ranks))
    count = session.costs.large_exams if session.costs else 0
    return (ranks < (count or 0)).astype(np.int64)


def length_kinds(session: Session, prices: Prices) -> Longs:
    """Return a number from 0 for each exam's length, or 0 for all if mixing them is free."""
    if not prices.mixing or session.minutes is None:
        return longs(len(session.exams))
    kinds = {minutes: kind for kind, minutes in enumerate(dict.fromkeys(session.minutes))}
    return np.array([kinds[minutes] for minutes in session.minutes], np.int64)


def last_within_a_day(slots: Slots) -> Longs:
    """Return, for each slot, the last one that starts less than 24 hours after it."""
    starts = np.array([when.minute for when in slots.calendar or ()], np.int64)
    return np.searchsorted(starts, starts + DAY) - 1


def _most_terms(session: Session, sittings: int) -> int:
    """Return the most prices that any timetable adds up."""
    students = np.bincount(session.enrolments.workloads).tolist()
    pairs, triples = (
        sum(count * math.comb(exams, size) for exams, count in enumerate(students)) for size in (2, 3)
    )
    if session.costs is None:
        has_own_prices = session.rooms or session.possible_slots.penalties
        return pairs + (len(session.exams) + sittings if has_own_prices else 0)
    return 2 * (pairs + len(session.exams) + sittings) + (triples if session.costs.three_in_24_hours else 0)


def _gaps(times: Longs) -> Longs:
    return abs(times[:, None] - times)
