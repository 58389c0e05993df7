"""The page: a grid of days and times, and a search for a student or an exam."""

import collections
import datetime
from pathlib import Path
from typing import Any, NamedTuple

from kempe.labels import natural_key
from kempe.outputs.changes import Marks
from kempe.outputs.pages import Page
from kempe.search.result import Result
from kempe.wording import counted, figure, printable
from ..instance import Session
from .schedule import Entry, Schedule, room_text

TEMPLATE = Path(__file__).parent / "timetable.html"
MOST_TIMES = 5  # With more different starts, a column holds each day's first slot, its second, and so on.


class Cell(NamedTuple):
    heading: str  # Empty if the column's heading says it.
    entries: list[tuple[int, Entry]]  # With each exam's number.


class Grid(NamedTuple):
    corner: str
    columns: list[str]
    rows: list[tuple[str, list[Cell | None]]]  # None where there is no slot.


def page_of(session: Session, result: Result[Any], marks: Marks) -> Page:
    schedule = Schedule(session, result)
    facts = [counted(len(session.exams), "exam"), counted(len(schedule.slots.names), "slot")]
    if schedule.knows_students:
        facts.insert(1, counted(len(session.enrolments.people), "student"))
    if calendar := schedule.slots.calendar:
        facts.insert(0, " to ".join(dict.fromkeys(_day_text(calendar[end].day.shown) for end in (0, -1))))
    if session.rooms:
        facts.append(counted(len(session.rooms.names), "room"))
    context = {
        "title": "Exam timetable",
        "facts": facts,
        "grid": _grid(schedule),
        "knows_students": schedule.knows_students,
        "index": _search_index(schedule, marks),
        "marks": marks,
    }
    return Page(TEMPLATE, context)


def _grid(schedule: Schedule) -> Grid:
    slots = schedule.slots
    in_slot = collections.defaultdict(list)
    for exam, entry in sorted(enumerate(schedule.entries), key=lambda item: natural_key(item[1].exam)):
        in_slot[entry.slot].append((exam, entry))
    if slots.calendar is None:
        return Grid(
            "Slot",
            ["Exams"],
            [(str(name), [Cell("", in_slot[slot])]) for slot, name in enumerate(slots.names)],
        )
    calendar = slots.calendar
    days = collections.defaultdict(list)
    for slot, when in enumerate(calendar):
        days[when.day.number].append(slot)
    times = {when.start: when.time for when in sorted(calendar, key=lambda when: when.start or 0)}
    is_by_time = None not in times and len(times) <= MOST_TIMES
    is_by_time &= len({when.minute for when in calendar}) == len(calendar)
    width = len(times) if is_by_time else max(map(len, days.values()))
    rows = []
    for own in days.values():
        cells: list[Cell | None] = [None] * width
        for turn, slot in enumerate(own):
            if is_by_time:
                cells[list(times).index(calendar[slot].start)] = Cell("", in_slot[slot])
            else:
                cells[turn] = Cell(calendar[slot].time or str(slots.names[slot]), in_slot[slot])
        rows.append((_day_text(calendar[own[0]].day.shown), cells))
    return Grid(
        "Day", list(times.values()) if is_by_time else [f"Sitting {turn + 1}" for turn in range(width)], rows
    )


def _search_index(schedule: Schedule, marks: Marks) -> dict[str, Any]:
    """Return what the page's script looks things up in. A student's sitting is an exam and a room."""
    session = schedule.session
    exams = [
        {
            "name": printable(entry.exam),
            "signs": marks.signs(entry.exam),
            "title": printable(entry.title),
            "day": printable(_day_text(entry.date)),
            "time": "\N{EN DASH}".join(filter(None, (entry.start, entry.end))),
            "slot": "" if entry.start else printable(entry.slot_name),
            "turn": entry.slot,
            "students": figure(entry.students) if schedule.knows_students else "",
            "rooms": printable(entry.rooms),
        }
        for entry in schedule.entries
    ]
    diaries = schedule.diaries() if schedule.knows_students else ()
    return {
        "exams": exams,
        "rooms": [printable(room_text(name)) for name in (session.rooms.names if session.rooms else ())],
        "students": [(printable(session.enrolments.people[student]), own) for student, own in diaries],
    }


def _day_text(day: datetime.date | str) -> str:
    return day if isinstance(day, str) else f"{day:%a} {day.day} {day:%b %Y}"
