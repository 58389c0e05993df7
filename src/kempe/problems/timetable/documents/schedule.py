"""A timetable as its documents tell it: when and where each exam is, and who sits there."""

import datetime
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.enrolments.by_exam import SharedStudents
from kempe.inputs.sessions.times import clock_text
from kempe.inputs.side_data.candidates import load_candidate
from kempe.kernels import NONE, Longs
from kempe.labels import natural_key
from kempe.search.result import Result
from ..check.candidates import parse_timetable
from ..instance import Session
from ..solution import slots_of


class Place(NamedTuple):
    room: int
    name: Hashable
    students: int
    seats: int


class Entry(NamedTuple):
    """An exam in its slot. A text is empty, and a number None, if the session does not tell it."""

    exam: Hashable
    title: str
    students: int
    minutes: float | None
    slot: int
    slot_name: Hashable
    date: datetime.date | str
    start: str
    end: str
    places: list[Place]

    @property
    def rooms(self) -> str:
        """Its rooms, with the students in each if there are several."""
        if len(self.places) == 1:
            return room_text(self.places[0].name)
        return ", ".join(f"{room_text(place.name)} ({place.students})" for place in self.places)


class Schedule:
    def __init__(self, session: Session, result: Result[Any]) -> None:
        self.session = session
        self.timetable = parse_timetable(session, load_candidate(result))
        self.slots = slots_of(session, self.timetable)
        self.knows_students = not isinstance(session.enrolments, SharedStudents)
        sizes = session.enrolments.sizes.tolist()
        places = self._places()
        self.entries = [self._entry(exam, size, places[exam]) for exam, size in enumerate(sizes)]

    def in_order_of_time(self) -> list[Entry]:
        return sorted(self.entries, key=lambda entry: (entry.slot, natural_key(entry.exam)))

    def diaries(self) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        """Yield each student in the order of their names, with each exam in time, and its room or NONE.

        The students of a split exam fill its rooms in that order too.
        """
        enrolments = self.session.enrolments
        by_name = sorted(
            range(len(enrolments.people)), key=lambda student: natural_key(enrolments.people[student])
        )
        ranks = np.argsort(by_name, kind="stable")[enrolments.students]
        rooms = np.full(len(ranks), NONE)
        if self.session.rooms is not None:
            rooms[np.lexsort((ranks, enrolments.taken))] = self._room_of_each_seat()
        order = np.lexsort((self.timetable.slots[enrolments.taken], ranks))
        sittings = list(zip(enrolments.taken[order].tolist(), rooms[order].tolist(), strict=True))
        start = 0
        for student, count in zip(by_name, enrolments.workloads[by_name].tolist(), strict=True):
            yield student, sittings[start : start + count]
            start += count

    def _room_of_each_seat(self) -> Longs:
        places = [place for entry in self.entries for place in entry.places]
        return np.repeat([place.room for place in places], [place.students for place in places])

    def _places(self) -> list[list[Place]]:
        timetable, rooms = self.timetable, self.session.rooms
        places: list[list[Place]] = [[] for _ in self.session.exams]
        for exam, room, students in np.column_stack(
            (timetable.exams, timetable.rooms, timetable.seated)
        ).tolist():
            assert rooms is not None
            seats = int(rooms.seats[timetable.slots[exam], room])
            places[exam].append(Place(room, rooms.names[room], students, seats))
        return places

    def _entry(self, exam: int, size: int, places: list[Place]) -> Entry:
        session = self.session
        slot = int(self.timetable.slots[exam])
        when = self.slots.calendar[slot] if self.slots.calendar else None
        minutes = session.minutes[exam] if session.minutes else None
        has_clock = when is not None and when.start is not None and when.time == clock_text(when.start)
        return Entry(
            exam=session.exams[exam],
            title=session.titles[exam] if session.titles else "",
            students=size,
            minutes=minutes,
            slot=slot,
            slot_name=self.slots.names[slot],
            date=when.day.shown if when else "",
            start=when.time if when else "",
            end=clock_text(when.minute + minutes) if when and has_clock and minutes else "",
            places=places,
        )


def room_text(name: Hashable) -> str:
    return f"room {name}" if isinstance(name, int) else str(name)
