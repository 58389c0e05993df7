"""When each slot is, and how long it lasts."""

import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.side_data.named_columns import NamedColumns
from .dates import Day, Fault, days_meant, read_days, without_time
from .times import DAY, HOUR, PARTS_OF_DAY, clock_text, lengths_in, minute_of_day, start_and_end

LONGEST_GUESS = 6 * HOUR  # Of a slot whose end, as typed, is before its start.
NIGHT = range(1 * HOUR, 6 * HOUR)


class When(NamedTuple):
    day: Day
    start: int | None  # The minute of the day.
    time: str  # The start, to show.

    @property
    def minute(self) -> int:
        """The start on one scale for all days."""
        return DAY * self.day.number + (self.start or 0)


Calendar = Sequence[When]


def read_calendar(columns: NamedColumns) -> Calendar | None:
    """Return when each row's slot is, or None if the table has no dates. One column may hold both."""
    name = "date" if "date" in columns else "start"
    dates, times = zip(*map(without_time, _filled_down(columns.cells(name))), strict=True)
    if name == "start" and None in times:
        return None
    days = read_days(dates, columns.heading(name), lambda row, cause: columns.fault(row, name, cause))
    if name == "date" and "start" in columns:
        name = "start"
        times = tuple(map(_time_in, columns.cells("start")))
    return _with_times(days, times, lambda row, cause: columns.fault(row, name, cause))


def calendar_in_names(names: Sequence[Hashable]) -> Calendar | None:
    """Return the calendar that names such as "Mon am" spell, or None if they spell none."""
    dates, times = zip(*map(without_time, names), strict=True)
    if any(str(date).isdigit() for date in dates):
        return None
    try:
        return _with_times(read_days(dates, "", _plain_fault), times, _plain_fault)
    except InputError:
        return None


def slot_lengths(columns: NamedColumns, calendar: Calendar | None) -> list[float | None] | None:
    """Return each row's minutes, from its length or else its end; or None if no row has any."""
    lengths = lengths_in(columns)
    cells = columns.cells("start" if "start" in columns else "date")
    spans = [start_and_end(_time_in(cell)) for cell in cells]
    for row, end in enumerate(columns.cells("end")):
        first, last = spans[row]
        start = minute_of_day(first) if calendar is None else calendar[row].start
        end = last if end is None else end
        if end is None or start is None:
            continue
        length = _until(start, _time_in(end))
        if length is None:
            raise columns.fault(
                row, "end" if "end" in columns else "start", f"{end!r:.40} is no time after the start"
            )
        if lengths[row] not in (None, length):
            raise columns.fault(row, "minutes", f"the slot lasts {length} minutes by its start and its end")
        lengths[row] = length
    return None if set(lengths) == {None} else lengths


def slots_at(cell: Any, calendar: Calendar) -> list[int]:
    """Return the slot that a date and a time name, or all the slots of a date."""
    date, time = without_time(cell)
    days = days_meant(date, [when.day for when in calendar])
    slots = [slot for slot, when in enumerate(calendar) if when.day.number in days]
    if time is None:
        return slots
    if time in ("am", "morning", "pm", "afternoon"):
        is_early = time in ("am", "morning")
        starts = [(slot, start) for slot in slots if (start := calendar[slot].start) is not None]
        return [slot for slot, start in starts if (start < 12 * HOUR) == is_early]
    return [slot for slot in slots if calendar[slot].start == minute_of_day(time)]


def _time_in(cell: Any) -> Any:
    """Return a cell's time or span of times, without any date before it."""
    is_time = minute_of_day(start_and_end(cell)[0]) is not None and not re.match(r"\d+-\d+-", str(cell))
    return cell if is_time else without_time(cell)[1] or cell


def _filled_down(cells: list[Any]) -> list[Any]:
    """An empty date stands for the one above it, as where cells are merged."""
    for row in range(1, len(cells)):
        if cells[row] is None:
            cells[row] = cells[row - 1]
    return cells


def _with_times(days: Sequence[Day], cells: Sequence[Any], fault: Fault) -> Calendar:
    if all(cell is None for cell in cells):
        return [When(day, None, "") for day in days]
    typed = [start_and_end(cell)[0] for cell in cells]
    starts = []
    for row, cell in enumerate(typed):
        if (start := minute_of_day(cell)) is None:
            raise fault(
                row, "the time is missing" if cell is None else f"{cell!r:.40} is no time, such as 9:30"
            )
        starts.append(start)
    if _is_twelve_hour_clock(typed, starts):
        starts = [start + 12 * HOUR if start in NIGHT else start for start in starts]
    shown = [
        str(cell) if str(cell).lower() in PARTS_OF_DAY else clock_text(start)
        for cell, start in zip(typed, starts, strict=True)
    ]
    return list(map(When, days, starts, shown))


def _is_twelve_hour_clock(cells: Sequence[Any], starts: Sequence[int]) -> bool:
    """Return whether 2:00 is meant as the afternoon: no time is past 12:59, and none says am."""
    return max(starts) < 13 * HOUR and not any("m" in str(cell).lower() for cell in cells)


def _until(start: int, cell: Any) -> int | None:
    """Return the minutes up to an end, which may be on a twelve-hour clock."""
    end = minute_of_day(cell)
    if end is None or end > start:
        return None if end is None else end - start
    return next(
        (time - start for time in (end + 12 * HOUR, end + DAY) if 0 < time - start <= LONGEST_GUESS), None
    )


def _plain_fault(_row: int, cause: str) -> InputError:
    return InputError(cause)
