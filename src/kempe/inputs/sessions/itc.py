"""The `.exam` files of ITC 2007's examination track (McCollum, McMullan, Burke, Parkes and Qu)."""

import datetime
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.enrolments.register import Enrolments, registered
from kempe.inputs.files.source import Source
from kempe.inputs.ledger import column_key
from kempe.inputs.tables.sheet import Row
from .calendar import When
from .costs import Costs, Entry, costs_of
from .dates import Day
from .rooms import MAX_ROOM_SEATS, MAX_ROOMS, Rooms
from .rules import NAMES, Rule
from .slots import MAX_SLOTS, Slots
from .times import clock_text, minute_of_day

HEADING = re.compile(r"\[\s*(\w+)\s*(?::\s*(\d{1,9})\s*)?\]")
SECTIONS = (
    "Exams",
    "Periods",
    "Rooms",
    "PeriodHardConstraints",
    "RoomHardConstraints",
    "InstitutionalWeightings",
)


class ItcSession(NamedTuple):
    enrolments: Enrolments
    minutes: list[int]
    slots: Slots
    rooms: Rooms
    rules: list[Rule]
    costs: Costs


def read_itc(text: Source) -> ItcSession:
    """Read a session, whose exams, slots and rooms are numbered from 0."""
    sections = _sections(text)
    exams = sections["Exams"]
    takers = ((student, [exam]) for exam, row in enumerate(exams) for student in row.fields[1:])
    slots = _slots(text, sections["Periods"])
    rule_rows = sections["PeriodHardConstraints"] + sections["RoomHardConstraints"]
    return ItcSession(
        enrolments=registered(takers, "exact", text.name, range(len(exams))),
        minutes=[_whole(text, row, 0) for row in exams],
        slots=slots,
        rooms=_rooms(text, sections["Rooms"], len(slots.names)),
        rules=[rule for row in rule_rows if (rule := _rule(text, row, len(exams)))],
        costs=costs_of(_weights(text, sections["InstitutionalWeightings"])),
    )


def _sections(text: Source) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {}
    declared: dict[str, int] = {}
    rows = None
    for line, content in enumerate(text.content.decode().split("\n"), 1):
        fields = re.findall(r"[^,\s]+", content)
        if heading := HEADING.fullmatch(content.strip()):
            if heading[1] not in SECTIONS or heading[1] in sections:
                raise text.fault(f"the section {heading[1]:.40} is repeated, or is not one of ITC 2007", line)
            rows = sections[heading[1]] = []
            if heading[2]:
                declared[heading[1]] = int(heading[2])
        elif fields:
            if rows is None:
                raise text.fault("a session of ITC 2007 starts with [Exams:N]", line)
            rows.append(Row(line, fields))
    for name in SECTIONS:
        if name not in sections:
            raise text.fault(f"it has no section [{name}], as a session of ITC 2007 must; is it cut short?")
        if declared.get(name, len(sections[name])) != len(sections[name]):
            counts = f"declares {declared[name]:,} rows, but has {len(sections[name]):,}"
            raise text.fault(f"[{name}] of this session of ITC 2007 {counts}")
    return sections


def _whole(text: Source, row: Row, place: int, low: int = 0, high: int = MAX_ROOM_SEATS) -> int:
    field = row.fields[place]
    if not re.fullmatch(r"[0-9]{1,18}", field) or not low <= int(field) <= high:
        raise text.fault(f"{field!r:.40} is not a whole number from {low} to {high:,}", row.line)
    return int(field)


def _check_rows(text: Source, rows: list[Row], noun: str, most: int, fields: tuple[str, ...]) -> None:
    if not 0 < len(rows) <= most:
        raise text.fault(f"there must be from 1 to {most:,} {noun}s, not {len(rows):,}")
    for row in rows:
        if len(row.fields) != len(fields):
            raise text.fault(f"a {noun} needs its {', '.join(fields)}", row.line)


def _slots(text: Source, rows: list[Row]) -> Slots:
    _check_rows(text, rows, "period", MAX_SLOTS, ("date", "time", "minutes", "penalty"))
    calendar = [_when(text, row) for row in rows]
    for row, (one, other) in zip(rows[1:], itertools.pairwise(calendar), strict=True):
        if other.minute < one.minute:
            raise text.fault("this period is earlier than the one above it", row.line)
    penalties = [_whole(text, row, 3) for row in rows]
    return Slots(
        names=range(len(rows)),
        positions=range(len(rows)),
        seats=[None] * len(rows),
        calendar=calendar,
        minutes=[_whole(text, row, 2) for row in rows],
        penalties=penalties if any(penalties) else None,
    )


def _when(text: Source, row: Row) -> When:
    try:
        date = datetime.datetime.strptime(row.fields[0], "%d:%m:%Y").date()
    except ValueError:
        raise text.fault(f"{row.fields[0]!r:.40} is no date, such as 15:04:2005", row.line) from None
    if (start := minute_of_day(row.fields[1])) is None:
        raise text.fault(f"{row.fields[1]!r:.40} is no time, such as 09:30:00", row.line)
    return When(Day(date.toordinal(), date), start, clock_text(start))


def _rooms(text: Source, rows: list[Row], slot_count: int) -> Rooms:
    _check_rows(text, rows, "room", MAX_ROOMS, ("seats", "penalty"))
    seats = np.tile([_whole(text, row, 0, low=1) for row in rows], (slot_count, 1))
    return Rooms(range(len(rows)), seats, [_whole(text, row, 1) for row in rows], may_split=False)


def _rule(text: Source, row: Row, exam_count: int) -> Rule | None:
    """Return a row's rule, or None if it only ties an exam to itself, as some published ones do."""
    name = NAMES.get(column_key("".join(row.fields[1:2])))
    if name is None or len(row.fields) != (2 if name == "alone" else 3):
        raise _no_rule(text, row)
    exam = _whole(text, row, 0, high=exam_count - 1)
    other = None if name == "alone" else _whole(text, row, 2, high=exam_count - 1)
    return None if exam == other else (exam, name, other)


def _no_rule(text: Source, row: Row) -> InputError:
    return text.fault(f"{', '.join(row.fields)!r:.60} is no rule, such as '3, AFTER, 1'", row.line)


def _weights(text: Source, rows: list[Row]) -> Iterator[Entry]:
    for line, (name, *numbers) in rows:
        yield name, numbers[0] if len(numbers) == 1 else numbers, text.where(line)
    if all(column_key(row.fields[0]) != "twoinarow" for row in rows):
        raise text.fault("[InstitutionalWeightings] lacks TWOINAROW; is it cut short?")
