"""The check of a timetable, student by student in plain NumPy: it shares nothing with the kernels."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.slots import Slots, numbered_slots, single_slots
from kempe.kernels import Ints, Longs
from kempe.problems.verdict import Verdict
from kempe.wording import counted
from .instance import Session


def parse_timetable(session: Session, candidate: Candidate) -> Ints:
    slots = single_slots(candidate, session.exams, session.slot_names)
    for exam, label in enumerate(session.exams):
        if exam not in slots:
            raise MismatchError(f"{candidate.name} gives the exam {label!r} no slot")
    return np.array([slots[exam] for exam in range(len(slots))], np.int32)


def slots_of(session: Session, timetable: Ints) -> Slots:
    return session.slots or numbered_slots(int(timetable.max(initial=-1)) + 1, session.seats)


def evaluate_timetable(session: Session, timetable: Ints) -> Verdict:
    counts = np.zeros(len(session.penalties) + 1, np.int64)
    for _, gaps in close_pairs(session, timetable, len(session.penalties)):
        counts += np.bincount(gaps, minlength=len(counts))
    fault = _first_clash(session, timetable) if counts[0] else _first_misfit(session, timetable)
    return Verdict(total_penalty(session.penalties, counts[1:]), fault)


def total_penalty(penalties: Sequence[float], counts: Longs) -> float:
    """Fractions are rounded once."""
    total = sum(Fraction(penalty) * int(count) for penalty, count in zip(penalties, counts, strict=True))
    return int(total) if all(isinstance(penalty, int) for penalty in penalties) else float(total)


def close_pairs(session: Session, timetable: Ints, widest: int) -> Iterator[tuple[Ints, NDArray[Any]]]:
    """Yield, in batches, the student and the gap of each pair of exams that are at most so far apart."""
    _, students, taken = session.enrolments
    times = np.array(slots_of(session, timetable).positions, np.int64)[timetable[taken]]
    times = times[np.lexsort((times, students))]
    for offset in range(1, len(times)):
        gaps = times[offset:] - times[:-offset]
        close = (students[offset:] == students[:-offset]) & (gaps <= widest)
        if not close.any():
            return
        yield students[offset:][close], gaps[close]


def loads_of(session: Session, timetable: Ints) -> Longs:
    return np.bincount(timetable[session.enrolments.taken], minlength=len(slots_of(session, timetable).names))


def _first_clash(session: Session, timetable: Ints) -> str:
    exams, students, taken = session.enrolments
    own = taken[students == next(close_pairs(session, timetable, 0))[0][0]]
    slot = int(np.bincount(timetable[own]).argmax())
    one, other = own[timetable[own] == slot][:2]
    shared = counted(len(np.intersect1d(students[taken == one], students[taken == other])), "student")
    return (
        f"the exams {exams[one]!r} and {exams[other]!r} share {shared} and slot {session.slot_names[slot]!r}"
    )


def _first_misfit(session: Session, timetable: Ints) -> str | None:
    names, _, seats = slots_of(session, timetable)
    for exam, allowed in session.lists.items():
        if timetable[exam] not in allowed:
            return f"the exam {session.exams[exam]!r} may not take slot {names[timetable[exam]]!r}"
    for name, load, room in zip(names, loads_of(session, timetable).tolist(), seats, strict=True):
        if room is not None and load > room:
            return f"slot {name!r} has {counted(load, 'student')} and {counted(room, 'seat')}"
    return None
