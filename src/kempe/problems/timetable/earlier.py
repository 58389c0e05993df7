"""An earlier timetable, for `near`."""

from collections.abc import Hashable, Mapping
from typing import Any

from kempe.errors import InputError
from kempe.inputs.sessions.seating import ROOMS_SHOWN, SLOTS_SHOWN, room_entries
from kempe.inputs.sessions.slot_lists import SlotIndex, slot_entries
from kempe.inputs.sessions.slots import MAX_SLOTS, numbered_slots
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.further_sheets import question_further_sheets
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.problems.earlier import earlier_assignment, under_todays_names
from kempe.variations.protocol import Earlier
from .instance import Session


def read_earlier_timetable(session: Session, candidate: Candidate) -> Earlier:
    candidate = candidate._replace(gone={})
    slots = _slots(session, candidate)
    question_further_sheets(candidate, SLOTS_SHOWN)
    details: dict[str, Any] = {}
    if session.slots is None:
        numbers = [slot for slot in slots.values() if type(slot) is int and slot < MAX_SLOTS]
        details["slot_count"] = max(numbers, default=-1) + 1
    if rooms := _rooms(session, candidate, slots):
        details["rooms"] = rooms
    return earlier_assignment(candidate, session.exams, slots, "exam", **details)


def with_earlier_slots(session: Session, earlier: Earlier) -> Session:
    """Return a session whose slots were searched for, with as many as the earlier timetable has."""
    assert session.slots is not None
    count = earlier.details["slot_count"]
    if count <= len(session.slots.names):
        return session
    return session._replace(slots=numbered_slots(count, session.seats), may_need_fewer=True)


def _slots(session: Session, candidate: Candidate) -> dict[int, Hashable]:
    index = SlotIndex(session.possible_slots)
    cells: dict[int, list[Any]] = {}
    for entry in slot_entries(candidate, session.exams):
        cells.setdefault(entry.label, []).extend(cell for cell in entry.cells if index.parts(cell))
    named = under_todays_names(candidate, index, cells, named_by="slots")
    for exam, slots in named.items():
        if (count := len(set(slots))) > 1:
            label = candidate.with_gone(session.exams)[exam]
            raise InputError(f"{candidate.name} gives the exam {label!r} {count} slots, not one")
    return {exam: slots[0] for exam, slots in named.items() if slots}


def _rooms(
    session: Session, candidate: Candidate, slots: Mapping[int, Hashable]
) -> dict[Hashable, list[Any]]:
    """Return the rooms of today's exams that have a slot."""
    if session.rooms is None:
        return {}
    question_further_sheets(candidate, ROOMS_SHOWN)
    index = LabelIndex(session.rooms.names, "room")
    cells: dict[int, list[Any]] = {}
    # A row that was deleted from the slots may be left among the rooms, and then counts for nothing.
    for exam, cell, _, _ in room_entries(candidate._replace(gone={}), session.exams):
        if exam in slots and exam < len(session.exams):
            cells.setdefault(exam, []).extend(index.parts(cell))
    named = under_todays_names(candidate, index, cells)
    return {session.exams[exam]: list(dict.fromkeys(rooms)) for exam, rooms in named.items() if rooms}
