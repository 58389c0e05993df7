"""From an answer in the user's labels to a timetable, and back."""

import collections
from collections.abc import Hashable
from typing import Any

import numpy as np

from kempe.inputs.sessions.seating import SLOTS_SHOWN, Sitting, read_sittings
from kempe.inputs.sessions.slot_lists import single_slots
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.further_sheets import question_further_sheets
from kempe.kernels import Ints
from kempe.search.run import Labelled
from ..instance import Session
from ..solution import Timetable, head_counts


def parse_timetable(session: Session, candidate: Candidate) -> Timetable:
    slots = parse_slots(session, candidate)
    if session.rooms is None:
        return Timetable(slots)
    sittings = sorted(
        read_sittings(candidate, session.exams, session.rooms.names), key=lambda each: each.exam
    )
    for (exam, room), count in collections.Counter(sitting[:2] for sitting in sittings).items():
        if count > 1:
            names = f"{session.exams[exam]!r} the room {session.rooms.names[room]!r}"
            raise MismatchError(f"{candidate.name} gives the exam {names} twice")
    columns = np.array(_with_head_counts(session, slots, sittings), np.int64).reshape(-1, 3).T
    return Timetable(slots, *np.minimum(columns, 2**31 - 1).astype(np.int32))


def parse_slots(session: Session, candidate: Candidate) -> Ints:
    slots = single_slots(candidate, session.exams, session.possible_slots)
    for exam, label in enumerate(session.exams):
        if exam not in slots:
            raise MismatchError(f"{candidate.name} gives the exam {label!r} no slot")
    in_order = [slots[exam] for exam in range(len(slots))]
    question_further_sheets(candidate, SLOTS_SHOWN)
    return np.array(in_order, np.int32)


def _with_head_counts(session: Session, slots: Ints, sittings: list[Sitting]) -> list[Sitting]:
    """Fill in the students of the exams that lack them, so that the seats suffice if they can."""
    assert session.rooms is not None
    sizes = session.enrolments.sizes
    uncounted = {sitting.exam for sitting in sittings if sitting.students is None}
    free = session.rooms.seats.copy()
    rooms_by_slot: dict[int, dict[int, list[int]]] = collections.defaultdict(dict)
    for exam, room, students in sittings:
        if exam in uncounted:
            rooms_by_slot[slots[exam]].setdefault(exam, []).append(room)
        else:
            free[slots[exam], room] -= students
    counts: dict[tuple[int, int], int] = {}
    for slot, rooms_of in rooms_by_slot.items():
        shares = head_counts(sizes[list(rooms_of)].tolist(), list(rooms_of.values()), free[slot].clip(0))
        for (exam, rooms), own in zip(rooms_of.items(), shares, strict=True):
            own[-1] += sizes[exam] - sum(own)  # Those without a seat overfill a room, which the check finds.
            counts |= {(exam, room): count for room, count in zip(rooms, own, strict=True)}
    return [Sitting(exam, room, counts.get((exam, room), students)) for exam, room, students in sittings]


def label_timetable(session: Session, timetable: Timetable) -> Labelled:
    """Return each exam's slot, in the order of time, and any rooms."""
    exams = session.exams
    names = session.possible_slots.names
    in_order_of_time = np.argsort(timetable.slots, kind="stable").tolist()
    solution = {exams[exam]: names[timetable.slots[exam]] for exam in in_order_of_time}
    if session.rooms is None:
        return Labelled(solution)
    rooms: dict[Hashable, list[Any]] = {exam: [] for exam in solution}
    seated: dict[Hashable, list[int]] = {exam: [] for exam in solution}
    for sitting in np.lexsort((timetable.rooms, -timetable.seated)).tolist():
        exam = exams[timetable.exams[sitting]]
        rooms[exam].append(session.rooms.names[timetable.rooms[sitting]])
        seated[exam].append(int(timetable.seated[sitting]))
    return Labelled(solution, {"rooms": rooms, "seated": seated})
