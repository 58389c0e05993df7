"""What an exam office wants to know of a timetable, beside its penalty."""

import textwrap
from typing import Any

from kempe.inputs.side_data.candidates import Candidate
from kempe.outputs.outlines import Outline
from kempe.search.result import Result, classes_of
from kempe.wording import counted
from .check import close_pairs, loads_of, parse_timetable, slots_of
from .instance import Session

MOST_LISTED, WIDTH = 100, 100
NO_BREAK = "\0"


def describe(session: Session, result: Result[Any]) -> list[str]:
    timetable = parse_timetable(session, Candidate(result.solution))
    names, students = slots_of(session, timetable).names, len(session.enrolments.workloads)
    hurried = {student for batch, _ in close_pairs(session, timetable, 1) for student in batch.tolist()}
    loads = loads_of(session, timetable).tolist()
    lines = [
        f"back to back: {len(hurried):,} of {counted(students, 'student')};"
        f" penalty per student: {result.value / max(1, students):,.3f}"
    ]
    if session.slots is None:
        proven = "that were found" if result.bound is None else "possible"
        lines.append(f"{counted(len(names), 'slot')}, the fewest {proven}")
    if len(names) > MOST_LISTED:
        return [*lines, f"students in a slot: from {min(loads):,} to {max(loads):,}"]
    entries = (f"{name}: {load:,}".replace(" ", NO_BREAK) for name, load in zip(names, loads, strict=True))
    text = "students in each slot:  " + "  ".join(entries)
    wrapped = textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return lines + [line.replace(NO_BREAK, " ") for line in wrapped]


def by_slot(result: Result[Any]) -> Outline:
    for slot, exams in classes_of(result).items():
        yield f"slot {slot}" if isinstance(slot, int) else str(slot), exams
