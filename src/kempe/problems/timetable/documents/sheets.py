"""The workbook: the answer, and then the timetable by date, by room and by student."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from kempe.inputs.sessions.seating import DATES_SHEET, ROOMS_SHEET, STUDENTS_SHEET
from kempe.inputs.tables.worksheet import ANSWER_SHEET
from kempe.kernels import NONE
from kempe.outputs.changes import Marks
from kempe.outputs.workbook import Sheets, number_cell
from kempe.search.result import Result
from kempe.search.showing.tables import AnswerTable
from ..check.value import cost_of_each_student, hardships_of, parts_of, summed
from ..instance import Session
from .schedule import Entry, Schedule

WORST_OFF = 100  # Students to list.
WHEN = ("date", "start", "end", "slot", "exam", "title")


def sheets_of(session: Session, result: Result[Any]) -> Sheets:
    schedule = Schedule(session, result)
    sheets = {
        ANSWER_SHEET: AnswerTable(("exam", "slot"), result.solution.items()),
        DATES_SHEET: _by_date(schedule),
    }
    if session.rooms is not None:
        sheets[ROOMS_SHEET] = _by_room(schedule)
    if schedule.knows_students:
        sheets[STUDENTS_SHEET] = _by_student(schedule)
    if result.moves:
        marks = Marks.of_changes(result)
        sheets = {name: marks.on_column(table, "exam") for name, table in sheets.items()}
    if schedule.knows_students:
        sheets["Worst off"] = _worst_off(schedule)
    sheets["Penalty"] = _penalty(schedule)
    return sheets


def _when(entry: Entry) -> tuple[object, ...]:
    return entry.date, entry.start, entry.end, entry.slot_name, entry.exam, entry.title


def _by_date(schedule: Schedule) -> AnswerTable:
    rows = (
        (
            *_when(entry),
            number_cell(entry.minutes),
            entry.students if schedule.knows_students else "",
            entry.rooms,
        )
        for entry in schedule.in_order_of_time()
    )
    return _without_empty_columns((*WHEN, "minutes", "students", "rooms"), rows)


def _by_room(schedule: Schedule) -> AnswerTable:
    sittings = [(place, entry) for entry in schedule.in_order_of_time() for place in entry.places]
    sittings.sort(key=lambda sitting: sitting[0].room)
    rows = ((place.name, *_when(entry), place.students, place.seats) for place, entry in sittings)
    return _without_empty_columns(("room", *WHEN, "students", "seats"), rows)


def _by_student(schedule: Schedule) -> AnswerTable:
    session = schedule.session
    rooms = {NONE: "", **dict(enumerate(session.rooms.names if session.rooms else ()))}
    rows = (
        (session.enrolments.people[student], *_when(schedule.entries[exam]), rooms[room])
        for student, sittings in schedule.diaries()
        for exam, room in sittings
    )
    return _without_empty_columns(("student", *WHEN, "room"), rows)


def _worst_off(schedule: Schedule) -> AnswerTable:
    """Return the students who pay most, or who have most exams close together where that is free."""
    session, calendar = schedule.session, schedule.slots.calendar
    costs = cost_of_each_student(session, schedule.timetable)
    hardships = hardships_of(session, schedule.timetable)
    columns = {"back to back": hardships.back_to_back}
    if calendar is not None:
        columns["same day"] = hardships.same_day
    if calendar is not None and calendar[0].start is not None:
        columns["three in 24 hours"] = hardships.three_in_24_hours
    troubles = np.sum(list(columns.values()), axis=0)
    ranked = np.lexsort((-troubles, -costs))[:WORST_OFF]
    diaries = dict(schedule.diaries())
    rows = [
        (
            session.enrolments.people[student],
            number_cell(costs[student]),
            *(int(counts[student]) for counts in columns.values()),
            "; ".join(_in_its_slot(schedule.entries[exam]) for exam, _ in diaries[student]),
        )
        for student in ranked.tolist()
        if costs[student] or troubles[student]
    ]
    return AnswerTable(("student", "penalty", *columns, "exams"), rows)


def _in_its_slot(entry: Entry) -> str:
    return f"{entry.exam} ({entry.slot_name})"


def _penalty(schedule: Schedule) -> AnswerTable:
    parts = parts_of(schedule.session, schedule.timetable)
    rows = [(part.name, part.times_paid, f"{part.noun}s", number_cell(summed([part]))) for part in parts]
    return AnswerTable(
        ("part", "count", "of", "penalty"), [*rows, ("total", "", "", number_cell(summed(parts)))]
    )


def _without_empty_columns(header: Sequence[str], rows: Iterable[Sequence[object]]) -> AnswerTable:
    table = list(rows)
    kept = [place for place in range(len(header)) if not table or any(row[place] != "" for row in table)]
    return AnswerTable([header[place] for place in kept], ([row[place] for place in kept] for row in table))
