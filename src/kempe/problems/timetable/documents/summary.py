"""What an exam office wants to know of a timetable, beside its penalty."""

import textwrap
from typing import Any

import numpy as np

from kempe.inputs.side_data.candidates import load_candidate
from kempe.outputs.changes import Change, changes_in_words
from kempe.outputs.outlines import Outline
from kempe.search.result import Result, classes_of
from kempe.wording import counted, figure
from ..check.candidates import parse_timetable
from ..check.value import hardships_of, parts_of, summed
from ..instance import Session
from ..solution import Timetable, loads_of, slots_of
from .schedule import room_text

MOST_LISTED, WIDTH = 100, 100
NO_BREAK = "\0"


def describe(session: Session, result: Result[Any]) -> list[str]:
    timetable = parse_timetable(session, load_candidate(result))
    names = slots_of(session, timetable).names
    students = len(session.enrolments.workloads)
    hurried = np.count_nonzero(hardships_of(session, timetable).back_to_back)
    lines = [
        *_parts(session, timetable),
        f"back to back: {hurried:,} of {counted(students, 'student')};"
        f" penalty per student: {result.value / max(1, students):,.3f}",
    ]
    if session.slots is None and result.fewest_changes is not None and result.bound is None:
        lines.append(counted(len(names), "slot"))  # The earlier timetable may have had more than it needed.
    elif session.slots is None:
        proven = "that were found" if result.bound is None else "possible"
        lines.append(f"{counted(len(names), 'slot')}, the fewest {proven}")
    if session.rooms is not None:
        split = int(np.count_nonzero(np.bincount(timetable.exams) > 1))
        used = f"{len(set(timetable.rooms.tolist())):,} of {counted(len(session.rooms.names), 'room')} in use"
        lines.append(f"{used}; {counted(split, 'exam')} split over several")
    loads = loads_of(session, timetable).tolist()
    if len(names) > MOST_LISTED:
        return [*lines, f"students in a slot: from {min(loads):,} to {max(loads):,}"]
    entries = (f"{name}: {load:,}".replace(" ", NO_BREAK) for name, load in zip(names, loads, strict=True))
    text = "students in each slot:  " + "  ".join(entries)
    wrapped = textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return lines + [line.replace(NO_BREAK, " ") for line in wrapped]


def _parts(session: Session, timetable: Timetable) -> list[str]:
    """Return a line for each part of the penalty, unless it is only the usual one."""
    parts = parts_of(session, timetable)
    if session.costs is None and [part.name for part in parts] in ([], ["spread"]):
        return []
    return [
        f"  {part.name}: {figure(summed([part]))} for {counted(part.times_paid, part.noun)}" for part in parts
    ]


def by_slot(result: Result[Any]) -> Outline:
    for slot, exams in classes_of(result).items():
        yield _slot_text(slot), exams if result.rooms is None else [_in_rooms(result, exam) for exam in exams]


def slot_changes(_: Session, result: Result[Any]) -> list[Change]:
    return changes_in_words(result, _place_text)


def _place_text(place: Any) -> str:
    """Return the words for a slot, or for a tuple of a slot and its rooms."""
    if not isinstance(place, tuple):
        return _slot_text(place)
    slot, *rooms = place
    return f"{_slot_text(slot)} in {' + '.join(map(room_text, rooms))}"


def _slot_text(slot: Any) -> str:
    return f"slot {slot}" if isinstance(slot, int) else str(slot)


def _in_rooms(result: Result[Any], exam: Any) -> str:
    assert result.rooms is not None
    assert result.seated is not None
    rooms = [room_text(room) for room in result.rooms[exam]]
    if len(rooms) > 1:
        rooms = [f"{count} in {room}" for room, count in zip(rooms, result.seated[exam], strict=True)]
    return f"{exam} ({' + '.join(rooms)})"
