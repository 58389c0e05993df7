"""What simple counting shows: too few slots, or too few seats."""

import collections
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.errors import ImpossibleError, InputError
from kempe.inputs.sessions.rooms import Rooms
from kempe.inputs.sessions.slots import MAX_SEATS, Slots
from kempe.wording import counted, figure
from ..choices import is_restricted, own_choices
from ..instance import Session
from .naming import named, named_rooms
from .rules import check_rules


def check_plain_obstacles(session: Session) -> None:
    """Raise if simple counting shows that there is no timetable."""
    slots = session.possible_slots
    seats = np.array([room or MAX_SEATS for room in slots.seats])
    sizes = session.enrolments.sizes
    _check_each_exam(session, seats)
    _check_fixed(session, slots)
    check_rules(session)
    workloads = session.enrolments.workloads
    if workloads.max(initial=0) > len(seats):
        students, taken = session.enrolments.students, session.enrolments.taken
        own = named(session, taken[students == workloads.argmax()])
        fault = f"a student takes the {workloads.max():,} exams {own}, so they share students pairwise"
        raise _beyond(session, f"{fault} and outnumber the {counted(len(seats), 'slot')}")
    if session.rooms is not None:
        seats = np.minimum(seats, session.rooms.seats.sum(axis=1))
    if sizes.sum() > seats.sum():
        fault = f"the exams need {sizes.sum():,} seats in all"
        raise _beyond(session, f"{fault}, and the {counted(len(seats), 'slot')} have {seats.sum():,}")
    _check_large_exams(session, seats)
    _check_long_exams(session, seats)
    if session.rooms is not None and (lack := next(_lack_of_rooms(session, session.rooms), None)):
        raise _beyond(session, lack)


def _beyond(session: Session, fault: str) -> InputError:
    """Return the error for too few slots: those that were given, or else the most that can be used."""
    return ImpossibleError(fault) if session.slots else InputError(f"{fault}; more slots are past the limit")


def _check_each_exam(session: Session, seats: Any) -> None:
    has_slot = (
        own_choices(session).any(axis=1)
        if is_restricted(session)
        else session.enrolments.sizes <= seats.max()
    )
    if not has_slot.all():
        exam = int(has_slot.argmin())
        raise ImpossibleError(f"the exam {session.exams[exam]!r} {_why_no_slot(session, exam, seats)}")


def _why_no_slot(session: Session, exam: int, seats: Any) -> str:
    allowed = sorted(session.lists.get(exam, range(len(seats))))
    is_open = session.open_slots()[exam]
    size = session.enrolments.sizes[exam]
    if not allowed:
        return "is allowed no slot"
    if not is_open.any():
        longest = max(np.array(session.possible_slots.minutes)[allowed].tolist())
        which = "no slot that it may take" if exam in session.lists else "no slot"
        assert session.minutes is not None
        return f"lasts {figure(session.minutes[exam])} minutes, and {which} has more than {figure(longest)}"
    which = "no slot" if is_open.all() else "no slot that it may take"
    if size > seats[is_open].max() or session.rooms is None:
        return f"has {size:,} students, and {which} has more than {counted(seats[is_open].max(), 'seat')}"
    free = session.rooms.seats[is_open & (seats >= size)]
    most = free.sum(axis=1).max() if session.rooms.may_split else free.max()
    where = "all its rooms" if session.rooms.may_split else "one room"
    if size <= most and most:
        return f"has {size:,} students, and {which} has both the seats and the rooms for it"
    return f"has {size:,} students, and {which} has more than {counted(most, 'seat')} in {where}"


def _check_fixed(session: Session, slots: Slots) -> None:
    """Raise if the exams that are fixed to one slot clash, or lack seats."""
    students, taken = session.enrolments.students, session.enrolments.taken
    fixed = collections.defaultdict(list)
    for exam, allowed in sorted(session.lists.items()):
        if len(allowed) == 1:
            fixed[min(allowed)].append(exam)
    for slot, exams in fixed.items():
        sitting = np.isin(taken, exams)
        place = f"fixed to slot {slots.names[slot]!r}"
        double_booked = np.flatnonzero(np.bincount(students[sitting]) > 1)
        if len(double_booked):
            student = double_booked[0]
            one, other = taken[sitting & (students == student)][:2]
            shared = counted(len(np.intersect1d(students[taken == one], students[taken == other])), "student")
            raise ImpossibleError(f"the exams {named(session, (one, other))} are {place}, and share {shared}")
        if (room := slots.seats[slot]) and sitting.sum() > room:
            fault = f"the exams {named(session, exams)} are {place}"
            raise ImpossibleError(
                f"{fault}, and have {sitting.sum():,} students for its {counted(room, 'seat')}"
            )


def _check_large_exams(session: Session, seats: Any) -> None:
    """Raise if there are more exams of at least some size than the slots can seat."""
    sizes = session.enrolments.sizes
    for size in np.unique(sizes[sizes > 0])[::-1].tolist():
        large = np.flatnonzero(sizes >= size)
        room = int((seats // size).sum())
        if len(large) > room:
            fault = f"the {len(large):,} exams {named(session, large)} have {size:,} students or more"
            raise _beyond(session, f"{fault}, and the slots have seats for only {room:,} such exams")


def _check_long_exams(session: Session, seats: Any) -> None:
    """Raise if the exams of at least some length need more seats than the slots of that length have."""
    if not session.minutes or not session.possible_slots.minutes:
        return
    minutes, granted = np.array(session.minutes, float), np.array(session.possible_slots.minutes, float)
    for length in sorted(set(filter(None, session.minutes)), reverse=True):
        long = np.flatnonzero(minutes >= length)
        needed, room = session.enrolments.sizes[long].sum(), seats[~(granted < length)].sum()
        if needed > room:
            fault = f"the exams {named(session, long)} last {figure(length)} minutes or more"
            raise ImpossibleError(f"{fault} and need {needed:,} seats, and slots so long have {room:,}")


def _lack_of_rooms(session: Session, rooms: Rooms) -> Iterator[str]:
    """Yield what is wrong with the exams of at least each size that are not split, the largest first."""
    sizes = session.enrolments.sizes
    is_whole = session.fewest_rooms() == 1
    is_alone = np.isin(np.arange(len(sizes)), session.rules.alone)
    seats, times_free = np.unique(rooms.seats[rooms.seats > 0], return_counts=True)
    for size in np.unique(np.maximum(sizes[is_whole], 1))[::-1].tolist():
        large = np.flatnonzero(is_whole & (sizes >= size))
        lone = large[is_alone[large]]
        is_big = seats >= size
        places, turns = times_free @ (seats // size), times_free[is_big].sum()
        needed, room = sizes[large].sum(), times_free[is_big] @ seats[is_big]
        if len(large) <= places and needed <= room and len(lone) <= turns:
            continue
        big = named_rooms(rooms, np.flatnonzero(rooms.seats.max(axis=0) >= size))
        if len(large) > places or needed > room:
            limit = f"only {places:,} such exams" if len(large) > places else f"{room:,} of their {needed:,}"
            fault = f"the {len(large):,} exams {named(session, large)} have {size:,} students or more"
            yield f"{fault}, so they need {big}, where all slots together can seat {limit}"
        else:
            fault = f"the {len(lone):,} exams {named(session, lone)} must each be alone in {big}"
            yield f"{fault}, where the slots allow only {turns:,} such exams"
