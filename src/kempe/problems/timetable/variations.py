"""Timetables near an earlier one, and alternatives.

An exam is a variable, a slot is a level, and a choice of rooms is a way. A slot's resources are its own
seats, and for each room: its seats; its privacy, all of which an exam that is alone takes; and one for each
length of exam. A length in use costs the price of mixing, and a room in use gets that back once.
"""

import collections
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.kernels import NONE, Ints, Longs, ints
from kempe.variations.choices.model import (
    GONE,
    Choice,
    Encoding,
    Pairs,
    Tariffs,
    Use,
    free_costs,
    listed_ways,
    model_of,
    no_tariffs,
    pairs,
)
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier
from .check.value import value_of
from .instance import Session
from .layout import layout_of
from .prices import large_exams, length_kinds, priced
from .solution import Timetable, head_counts

MOST_SPLITS = 60  # Choices of several rooms for one exam.
SLOT_SEATS = 0  # A resource.
SEATS, PRIVACY, LENGTHS = range(3)  # The kinds of a room's resources.

Rooms = tuple[int, ...]


class TimetableVariations(ChoiceVariations):
    def __init__(self, session: Session, earlier: Earlier | None) -> None:
        self._session = session
        self._earlier = earlier
        self._encoding: Encoding | None = None

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        self._encoding = self._encoding or _Encoder(self._session, self._earlier, start).encoding()
        return self._encoding


class _Encoder:
    def __init__(self, session: Session, earlier: Earlier | None, known: Timetable | None) -> None:
        assert session.slots is not None
        self._session = session
        self._slots = session.slots
        self._layout = layout = layout_of(session)
        self._sizes = session.enrolments.sizes.tolist()
        self._prices, self._units = priced(session, session.slots, int(layout.room_counts.sum()))
        self._lengths = length_kinds(session, self._prices).tolist()
        self._seats = layout.room_seats.max(axis=0, initial=0).tolist()
        self._earlier_slots, self._earlier_rooms = self._read(earlier)
        self._has_all_splits = True
        # The loads of a split exam are those that fit in the earlier timetable, or else in a known one.
        usual = self._earlier_slots, self._earlier_rooms
        if earlier is None and known is not None:
            usual = known.slots, _rooms_of(known)
        self._usual_counts = self._head_counts(*usual)
        self._room_choices = [self._choices_of(exam) for exam in range(layout.size)]
        self._way_starts = np.cumsum([0, *map(len, self._room_choices)]).tolist()

    def _read(self, earlier: Earlier | None) -> tuple[Ints, dict[int, Rooms]]:
        session = self._session
        slots = ints(len(session.exams), NONE)
        rooms: dict[int, Rooms] = {}
        if earlier is None:
            return slots, rooms
        slot_numbers = {name: slot for slot, name in enumerate(self._slots.names)}
        room_numbers = {name: room for room, name in enumerate(session.rooms.names if session.rooms else ())}
        for exam, label in enumerate(session.exams):
            if label in earlier.solution:
                slots[exam] = slot_numbers.get(earlier.solution[label], GONE)
                if session.rooms and (names := (earlier.details.get("rooms") or {}).get(label)):
                    rooms[exam] = tuple(sorted(room_numbers.get(name, GONE) for name in names))
        return slots, rooms

    def _head_counts(self, slots: Ints, rooms_of: dict[int, Rooms]) -> dict[int, dict[int, int]]:
        """Return the students in each room of the split exams. Any without a seat are in the last room."""
        by_slot = collections.defaultdict(list)
        for exam, rooms in rooms_of.items():
            if slots[exam] >= 0 and min(rooms) >= 0:
                by_slot[slots[exam]].append(exam)
        counts = {}
        for slot, exams in by_slot.items():
            if split := [exam for exam in exams if len(rooms_of[exam]) > 1]:
                free = self._layout.room_seats[slot].copy()
                for exam in set(exams).difference(split):
                    free[rooms_of[exam][0]] -= self._sizes[exam]
                shares = head_counts(
                    [self._sizes[exam] for exam in split], [rooms_of[exam] for exam in split], free.clip(0)
                )
                for exam, own in zip(split, shares, strict=True):
                    own[-1] += self._sizes[exam] - sum(own)
                    counts[exam] = dict(zip(rooms_of[exam], own, strict=True))
        return counts

    def _choices_of(self, exam: int) -> list[Rooms]:
        """Return the sets of rooms that can hold an exam."""
        count, size = int(self._layout.room_counts[exam]), max(1, self._sizes[exam])
        if count <= 1:
            return [(room,) for room, seats in enumerate(self._seats) if seats >= size] if count else [()]
        largest_first = sorted(range(len(self._seats)), key=lambda room: -self._seats[room])
        choices = [
            tuple(sorted(rooms))
            for rooms in itertools.islice(self._splits(largest_first, count, size), MOST_SPLITS + 1)
        ]
        self._has_all_splits &= len(choices) <= MOST_SPLITS
        usual = tuple(self._usual_counts.get(exam, ()))
        if len(usual) == count and usual not in choices and sum(self._seats[room] for room in usual) >= size:
            choices.append(usual)
        return choices

    def _splits(self, rooms: list[int], count: int, size: int) -> Iterator[Rooms]:
        """Yield the sets of so many of these rooms, which are sorted, that have enough seats."""
        if not count:
            yield ()
            return
        for place in range(len(rooms) - count + 1):
            if sum(self._seats[room] for room in rooms[place : place + count]) < size:
                return
            for rest in self._splits(rooms[place + 1 :], count - 1, size - self._seats[rooms[place]]):
                yield rooms[place], *rest

    def _resource(self, kind: int, room: int) -> int:
        return 1 + kind * len(self._seats) + room

    def _uses(self, exam: int, rooms: Rooms) -> list[Use]:
        size = self._sizes[exam]
        uses = [(SLOT_SEATS, size, size)] if any(self._slots.seats) else []
        usual = self._usual_counts.get(exam, {})
        spare = sum(self._seats[room] for room in rooms) - size
        left = size
        for room in sorted(rooms, key=lambda room: -self._seats[room]):
            load = usual[room] if tuple(usual) == rooms else min(left, self._seats[room])
            left -= load
            uses.append((self._resource(SEATS, room), load, max(0, self._seats[room] - spare)))
            privacy = self._layout.size if self._layout.is_alone[exam] else 1
            uses.append((self._resource(PRIVACY, room), privacy, privacy))
            if self._prices.mixing:
                uses.append((self._resource(LENGTHS + self._lengths[exam], room), 1, 1))
        return uses

    def _rules(self) -> Pairs:
        clashes, rules, k = self._layout.clashes, self._session.rules, self._layout.k
        rows = [(*pair, 0, 0) for pair in rules.apart] + [(*pair, 0, k) for pair in rules.before]
        rows += [(*pair, *window) for pair in rules.together for window in ((1, k), (-k, -1))]
        sharing = np.column_stack((clashes.tails, clashes.graph.heads, ints((len(clashes.tails), 2))))
        every = np.vstack((sharing[sharing[:, 0] < sharing[:, 1]], np.array(rows, np.int32).reshape(-1, 4)))
        return pairs(self._layout.size, *every.T)

    def _resources(self) -> tuple[Longs, Tariffs]:
        """Return the most load on each slot's resources, and what the loads cost."""
        layout, mixing = self._layout, self._units.size * self._prices.mixing
        exams = np.where(layout.room_seats > 0, layout.size, 0)
        kinds = 1 + max(self._lengths, default=0) if mixing else 0
        most = np.column_stack((layout.limits.seats, layout.room_seats, *[exams] * (1 + kinds)))
        if not layout.has_rooms and not any(self._slots.seats):
            most = most[:, :0].copy()
        tariffs = no_tariffs(*most.shape)
        tariffs.fees[self._resource(PRIVACY, 0) :] = -mixing
        tariffs.fees[self._resource(LENGTHS, 0) :] = mixing
        return most, tariffs

    def encoding(self) -> Encoding:
        layout, prices, clashes = self._layout, self._prices, self._layout.clashes
        unit = self._units.size
        own_costs = free_costs(layout.size, layout.k) + unit * prices.slots[large_exams(self._session)]
        if len(layout.limits.barred):
            own_costs[layout.limits.barred > 0] = math.inf
        room_costs = (unit * prices.rooms).tolist()
        ways = [
            [(sum(room_costs[room] for room in rooms), self._uses(exam, rooms)) for rooms in choices]
            for exam, choices in enumerate(self._room_choices)
        ]
        most, tariffs = self._resources()
        is_once = clashes.tails < clashes.graph.heads
        reach = int(np.abs(np.subtract(*np.nonzero(prices.pairs))).max(initial=0))
        model = model_of(
            own_costs,
            rules=self._rules(),
            costs=pairs(
                layout.size,
                clashes.tails[is_once],
                clashes.graph.heads[is_once],
                -reach,
                reach,
                clashes.shared[is_once],
            ),
            prices=unit * prices.pairs,
            ways=listed_ways(ways),
            most=most,
            tariffs=tariffs,
            earlier_levels=self._earlier_slots,
            earlier_ways=np.array(
                [self._way_of(exam, self._earlier_rooms.get(exam)) for exam in range(layout.size)], np.int32
            ),
        )
        return Encoding(
            model=model,
            encode=self._choice,
            decode=self._timetable,
            is_whole=unit == 1,
            has_all=self._has_all_splits,
            has_nearest=self._has_all_splits,
            recount=self._recount if prices.triple else None,
        )

    def _way_of(self, exam: int, rooms: Rooms | None) -> int:
        if rooms is None:
            return NONE
        choices = self._room_choices[exam]
        return int(self._way_starts[exam] + choices.index(rooms)) if rooms in choices else GONE

    def _choice(self, timetable: Timetable) -> Choice:
        rooms_of = _rooms_of(timetable)
        ways = [self._way_of(exam, rooms_of.get(exam, ())) for exam in range(self._layout.size)]
        return Choice(timetable.slots.astype(np.int32), np.array(ways, np.int32))

    def _timetable(self, choice: Choice) -> Timetable:
        if not self._layout.has_rooms:
            return Timetable(choice.levels)
        ways = enumerate(choice.ways.tolist())
        rooms_of = {exam: self._room_choices[exam][way - self._way_starts[exam]] for exam, way in ways}
        counts = self._head_counts(choice.levels, rooms_of)
        sittings = [
            (exam, room, counts[exam][room] if exam in counts else self._sizes[exam])
            for exam, rooms in rooms_of.items()
            for room in rooms
        ]
        return Timetable(choice.levels, *np.array(sittings, np.int32).reshape(-1, 3).T.copy())

    def _recount(self, timetable: Timetable) -> tuple[float, int]:
        return value_of(self._session, timetable), 0


def _rooms_of(timetable: Timetable) -> dict[int, Rooms]:
    rooms = collections.defaultdict(list)
    for exam, room in zip(timetable.exams.tolist(), timetable.rooms.tolist(), strict=True):
        rooms[exam].append(room)
    return {exam: tuple(sorted(own)) for exam, own in rooms.items()}
