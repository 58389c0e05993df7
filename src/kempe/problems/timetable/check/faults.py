"""The rules that a timetable breaks."""

import collections
import itertools
import operator
from collections.abc import Iterator

import numpy as np

from kempe.inputs.sessions.rooms import Rooms
from kempe.inputs.sessions.rules import spelled
from kempe.problems.verdict import Verdict
from kempe.wording import counted, figure, listing
from ..instance import Session
from ..solution import Timetable, loads_of, slots_of
from .value import close_pairs, value_of

HOLDS = {"together": operator.eq, "apart": operator.ne, "before": operator.lt}


def evaluate_timetable(session: Session, timetable: Timetable) -> Verdict:
    return Verdict(value_of(session, timetable), next(_faults(session, timetable), None))


def verify_timetable(session: Session, timetable: Timetable, _k: int | None) -> Verdict:
    """Return a verdict whose reason has a line for each broken rule."""
    return Verdict(value_of(session, timetable), "\n".join(_faults(session, timetable)) or None)


def _faults(session: Session, timetable: Timetable) -> Iterator[str]:
    yield from _clashes(session, timetable)
    yield from _in_wrong_slots(session, timetable)
    yield from _broken_rules(session, timetable)
    if session.rooms is not None:
        yield from _wrongly_seated(session, session.rooms, timetable)
        yield from _misused_rooms(session, session.rooms, timetable)


def _clashes(session: Session, timetable: Timetable) -> Iterator[str]:
    enrolments = session.enrolments
    names = slots_of(session, timetable).names
    double_booked, _ = next(close_pairs(session, timetable, range(len(names)), 0), ([], []))
    involved = np.column_stack((enrolments.students, enrolments.taken))[
        np.isin(enrolments.students, double_booked)
    ]
    at_once = collections.defaultdict(list)
    for student, exam in involved.tolist():
        at_once[timetable.slots[exam], student].append(exam)
    sharing = collections.defaultdict(list)
    for (slot, student), exams in at_once.items():
        for pair in itertools.combinations(exams, 2):
            sharing[slot, *pair].append(repr(enrolments.people[student]))
    for (slot, one, other), students in sorted(sharing.items()):
        both = f"the exams {session.exams[one]!r} and {session.exams[other]!r}"
        shared = f"{counted(len(students), 'student')} and slot {names[slot]!r}"
        yield f"{both} share {shared}: {listing(students)}"


def _in_wrong_slots(session: Session, timetable: Timetable) -> Iterator[str]:
    slots = slots_of(session, timetable)
    for exam, slot in enumerate(timetable.slots.tolist()):
        if slot not in session.lists.get(exam, [slot]):
            yield f"the exam {session.exams[exam]!r} may not take slot {slots.names[slot]!r}"
        needed = session.minutes[exam] if session.minutes else None
        granted = slots.minutes[slot] if slots.minutes else None
        if needed is not None and granted is not None and needed > granted:
            length = f"the exam {session.exams[exam]!r} lasts {figure(needed)} minutes"
            yield f"{length}, and its slot {slots.names[slot]!r} only {figure(granted)}"
    for name, load, seats in zip(
        slots.names, loads_of(session, timetable).tolist(), slots.seats, strict=True
    ):
        if seats is not None and load > seats:
            yield f"slot {name!r} has {counted(load, 'student')} and {counted(seats, 'seat')}"


def _broken_rules(session: Session, timetable: Timetable) -> Iterator[str]:
    names = slots_of(session, timetable).names
    for rule in session.rules.listed():
        exam, name, other = rule
        if other is not None and not HOLDS[name](timetable.slots[exam], timetable.slots[other]):
            slots = dict.fromkeys(repr(names[slot]) for slot in timetable.slots[[exam, other]])
            where = (
                f"both are in slot {listing(slots)}" if len(slots) == 1 else f"they are in {listing(slots)}"
            )
            yield f"the rule {spelled(rule, session.exams)} is broken: {where}"


def _wrongly_seated(session: Session, rooms: Rooms, timetable: Timetable) -> Iterator[str]:
    sizes = session.enrolments.sizes.tolist()
    room_counts = np.bincount(timetable.exams, minlength=len(sizes)).tolist()
    seated = np.bincount(timetable.exams, timetable.seated, len(sizes)).astype(int).tolist()
    fewest = session.fewest_rooms().tolist()
    for exam, label in enumerate(session.exams):
        if not room_counts[exam]:
            yield f"the exam {label!r} has no room"
        elif seated[exam] != sizes[exam]:
            yield f"the exam {label!r} has {counted(sizes[exam], 'student')}, but {seated[exam]:,} are seated"
        if room_counts[exam] > fewest[exam]:
            cause = f"{fewest[exam]} can hold it" if rooms.may_split else "no exam may be split"
            yield f"the exam {label!r} is split over {room_counts[exam]} rooms, though {cause}"


def _misused_rooms(session: Session, rooms: Rooms, timetable: Timetable) -> Iterator[str]:
    slot_names = slots_of(session, timetable).names
    alone = set(session.rules.alone)
    present: dict[tuple[int, int], dict[int, int]] = collections.defaultdict(dict)
    for exam, room, students in np.column_stack(
        (timetable.exams, timetable.rooms, timetable.seated)
    ).tolist():
        present[int(timetable.slots[exam]), room][exam] = students
    for (slot, room), students_of in sorted(present.items()):
        place = f"the room {rooms.names[room]!r} in slot {slot_names[slot]!r}"
        exams = listing(repr(session.exams[exam]) for exam in students_of)
        load, seats = sum(students_of.values()), int(rooms.seats[slot, room])
        if not seats:
            yield f"{place} is not free, but has {exams}"
        elif load > seats:
            yield f"{place} has {counted(seats, 'seat')} for the {load:,} students of {exams}"
        if len(students_of) > 1:
            for exam in sorted(alone.intersection(students_of)):
                rule = spelled((exam, "alone", None), session.exams)
                yield f"the rule {rule} is broken: {place} has {exams}"
