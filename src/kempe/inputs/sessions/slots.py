"""A timetable's slots."""

import itertools
import re
import reprlib
from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import bind
from kempe.inputs.binding.header import recognised_columns
from kempe.inputs.binding.leftovers import TIME
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, open_ledger
from kempe.inputs.recognition import is_collection, is_path
from kempe.inputs.side_data.named_columns import NamedColumns, table_source
from kempe.inputs.tables.cells import is_blank, is_hashable
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.schema import Content, Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.search.parameters import whole_number
from kempe.wording import option
from .calendar import Calendar, calendar_in_names, read_calendar, slot_lengths
from .dates import SwappableDatesError
from .schemas import CALENDAR_COLUMNS, SLOT_COLUMNS
from .workbook import sheet_for

MAX_SLOTS, MAX_SEATS = 2000, 2**40
WHEN = r".*(day|date|week|month|time|hour|minute|start|end|duration|length|slot|period).*"
WHERE = re.compile(r".*(room|hall|venue|location|building).*")
LONGEST_BREAK = 180  # Days. A longer one suggests a wrong year.
MOSTLY = 0.7  # Of the slots. If more have names of their own, a repeated one suggests a slip.
TIMING = ("date", "start", "end", "minutes")


class Slots(NamedTuple):
    names: Sequence[Hashable]  # In the order of time.
    positions: Sequence[int]
    seats: Sequence[int | None]
    calendar: Calendar | None = None
    minutes: Sequence[float | None] | None = None
    penalties: Sequence[float] | None = None
    # Whether the table has dates that neither name the slots nor are overruled by positions.
    has_spare_dates: bool = False


def numbered_slots(count: int, seats: int | None) -> Slots:
    return Slots(range(count), range(count), [seats] * count)


def read_slots(given: Any, seats: int | None, *, by_calendar: bool = False) -> Slots:
    """Read the slots. One that has no seats of its own gets `seats`.

    By the calendar, their dates must make sense, and put them in order. Otherwise the rows do.
    """
    if isinstance(given, str) and not Path(given[:200]).is_file():
        if re.fullmatch(r"-?\d{1,18}", given):
            given = int(given)
        elif "," in given:
            given = [name.strip() for name in given.split(",")]
    if not is_collection(given) and not is_path(given) and not isinstance(given, Sheet):
        return numbered_slots(whole_number(option("slots"), given, 1, MAX_SLOTS), seats)
    columns = _slot_columns(given, _schema(has_seats=seats is not None))
    table, indices = columns.table, columns.indices
    figures = ["seats", "position", "penalty"]
    names, naming = _names(table, indices.get("slot"), _naming_columns(columns, figures, by_calendar))
    calendar, minutes = _timing(columns, is_needed=by_calendar)
    order = _order(columns, calendar if by_calendar else None)
    used = [indices.get(name) for name in (*figures, *(TIMING if by_calendar else ()))]
    table.use(naming, used)
    if is_path(given) or isinstance(given, Sheet):
        open_ledger().side_tables[table.origin] = table.describe([*naming, *used])

    def in_order(values: Sequence[Any] | None) -> Any:
        return None if values is None else [values[row] for row in order]

    slots = Slots(
        names=in_order(names),
        positions=sorted(_positions(columns)),
        seats=in_order(_seats(table, indices.get("seats"), names, seats)),
        calendar=in_order(calendar) or calendar_in_names(in_order(names)),
        minutes=in_order(minutes),
        penalties=in_order(columns.penalties()) if any(columns.penalties()) else None,
        has_spare_dates=_has_spare_dates(columns, naming, by_calendar=by_calendar),
    )
    if by_calendar and calendar is not None:
        _refuse_overlaps(slots, columns, order)
    if (
        by_calendar
        and not open_ledger().ignores("*")
        and (doubt := next(_doubts(slots, columns, order), None))
    ):
        warn(f"{doubt}. If that is right, pass {option('ignore', '*')}")
    return slots if _is_ascending(slots.calendar) else slots._replace(calendar=None)


def _slot_columns(given: Any, schema: Schema) -> NamedColumns:
    source = table_source(given, schema, sheet_for)
    if isinstance(source, Sheet) and _is_one_column(source):
        source = Sheet(source.text, ",")
    columns = NamedColumns(bind(source, schema, Hints()))
    table = columns.table
    if isinstance(table, TextTable):
        if not table.names and table.width > 1:
            raise table.fault("it needs a header with the column slot, and perhaps seats and position")
        table.check_rows("a slot", 1, len(table.names) or 1)
    if not 0 < len(table) <= MAX_SLOTS:
        raise table.fault(f"there must be from 1 to {MAX_SLOTS:,} slots, not {len(table):,}")
    return columns


def _is_one_column(sheet: Sheet) -> bool:
    """Return whether the spaces in a text are parts of names, and do not separate columns."""
    return sheet.delimiter == SPACES and not any("seats" in row.fields for row in sheet.sample)


def _naming_columns(columns: NamedColumns, figures: Sequence[str], by_calendar: bool) -> list[int]:
    """Return the columns that may be part of the slots' names."""
    left_out = {columns.indices.get(name) for name in (*figures, *(["minutes"] if by_calendar else []))}
    others = [column for column in range(columns.table.width) if column not in left_out]
    return [column for column in others if not open_ledger().ignores(columns.table.name_of(column))] or others


def _timing(columns: NamedColumns, *, is_needed: bool) -> tuple[Calendar | None, list[float | None] | None]:
    """Return the rows' calendar and lengths. If nothing needs them, what cannot be read is left aside."""
    try:
        calendar = read_calendar(columns)
        return calendar, slot_lengths(columns, calendar) if is_needed else None
    except InputError as error:
        if is_needed:
            raise
        if _has_dates(columns) and not isinstance(error, SwappableDatesError):
            warn(str(error))
        return None, None


def _has_dates(columns: NamedColumns) -> bool:
    return any(TIME.fullmatch(str(cell)) for cell in columns.cells("date"))


def _has_spare_dates(columns: NamedColumns, naming: Sequence[int], *, by_calendar: bool) -> bool:
    if "date" not in columns or "position" in columns:
        return False
    return by_calendar or (columns.indices["date"] not in naming and _has_dates(columns))


def _order(columns: NamedColumns, calendar: Calendar | None) -> list[int]:
    """Return the rows in the order of time."""
    by_position = sorted(range(len(columns)), key=_positions(columns).__getitem__)
    if calendar is None:
        return by_position
    by_date = sorted(by_position, key=lambda row: calendar[row].minute)
    if "position" in columns and by_date != by_position:
        row = next(row for row, other in zip(by_date, by_position, strict=True) if row != other)
        raise columns.fault(row, "position", "the positions are not in the order of the dates")
    return by_date


def _is_ascending(calendar: Calendar | None) -> bool:
    return all(one.minute <= other.minute for one, other in itertools.pairwise(calendar or ()))


def _refuse_overlaps(slots: Slots, columns: NamedColumns, rows: Sequence[int]) -> None:
    """Refuse a slot that starts before the last has ended, as a student could get exams in both."""
    for slot, (one, other) in enumerate(itertools.pairwise(slots.calendar or ())):
        length = (slots.minutes[slot] if slots.minutes else None) or 1
        if one.start is not None and one.minute + length > other.minute:
            names = f"{slots.names[slot + 1]!r} starts before {slots.names[slot]!r} has ended"
            raise columns.fault(rows[slot + 1], "start", f"the slot {names}, so exams would overlap")


def _doubts(slots: Slots, columns: NamedColumns, rows: Sequence[int]) -> Iterator[str]:
    """Yield what looks like a slip of the pen."""
    if slots.minutes and None in slots.minutes:
        slot = slots.minutes.index(None)
        yield located(
            columns.table.where(rows[slot]), f"the slot {slots.names[slot]!r} has no length, so any exam fits"
        )
    for slot, (one, other) in enumerate(itertools.pairwise(slots.calendar or ())):
        if (days := other.day.number - one.day.number) > LONGEST_BREAK:
            names = f"{slots.names[slot]!r} and {slots.names[slot + 1]!r}"
            yield located(columns.table.origin, f"the slots {names} are {days:,} days apart")
    typed = list(map(str, columns.cells("slot")))
    if "slot" in columns and MOSTLY * len(typed) < len(set(typed)) < len(typed):
        row = _repeated_row(columns.table, [columns.indices["slot"]]) or 0
        doubt = f"{typed[row]!r} is there twice, so other columns join the slots' names"
        yield located(columns.where(row, "slot"), doubt)


def _schema(*, has_seats: bool) -> Schema:
    def is_header(first: Row, below: list[Row]) -> bool:
        has_digits = [any(map(str.isdigit, "".join(row.fields))) for row in (first, *below)]
        is_above_times = (
            len(first.fields) > 1 and len(below) > 0 and not has_digits[0] and all(has_digits[1:])
        )
        return (
            is_above_times
            or bool(recognised_columns(schema._replace(columns=SLOT_COLUMNS), first.fields))
            or column_key(first.fields[0]) in ("date", "day", "time")
        )

    def advice(table: Table, column: int, content: Content) -> str:
        return (
            "If it limits the students, call it seats"
            if content is Content.NUMBERS and len(table.used) == len(table.labelling)
            else ""
        )

    settled = Content.TIMES | Content.NUMBERS if has_seats else Content.TIMES
    schema = Schema(
        "slots",
        (*SLOT_COLUMNS, *CALENDAR_COLUMNS),
        is_header=is_header,
        harmless=WHEN,
        significant="" if has_seats else ".*(size|limit|max|seat|capacit).*",
        settled=settled,
        advice=advice,
    )
    return schema


def _names(table: Table, named: int | None, others: Sequence[int]) -> tuple[Sequence[Hashable], list[int]]:
    """Return the slots' names, and the columns that it takes to tell them apart, as a day and a time do."""
    if not others:
        return range(len(table)), []
    columns = list(others) if named is None or _repeated_row(table, [named]) is not None else [named]
    for row, cell in enumerate(table.listed(columns[0])):
        if is_blank(cell) or not is_hashable(cell):
            raise InputError(f"{table.where(row)}: {reprlib.repr(cell)} cannot be the name of a slot")
    if (repeat := _repeated_row(table, columns)) is not None:
        raise table.fault(f"the slot {_joined(table, columns)[repeat]!r} is listed twice")
    _refuse_rooms(table, others)
    needed = next(size for size in range(1, len(columns) + 1) if _repeated_row(table, columns[:size]) is None)
    if named is None and len(others) == table.width and isinstance(table, TextTable):  # No name is known.
        columns = columns[:needed] + _times(table, columns[needed:])
    return table.labels(columns[0]) if len(columns) == 1 else _joined(table, columns), columns[:needed]


def _joined(table: Table, columns: Sequence[int]) -> list[str]:
    return [" ".join(map(str, row)).strip() for row in zip(*map(table.listed, columns), strict=True)]


def _times(table: Table, columns: Sequence[int]) -> list[int]:
    return [column for column in columns if all(TIME.fullmatch(str(cell)) for cell in table.listed(column))]


def _repeated_row(table: Table, columns: Sequence[int]) -> int | None:
    """Return the first row that agrees with an earlier one in these columns."""
    firsts: dict[str, int] = {}
    rows = enumerate(map(str, zip(*map(table.listed, columns), strict=True)))
    return next((row for row, cells in rows if firsts.setdefault(cells, row) < row), None)


def _refuse_rooms(table: Table, columns: Sequence[int]) -> None:
    """Refuse two slots at one time, in which a student could get two exams at once."""
    times = _times(table, columns)
    text = " ".join(str(table.cells(column)[0]) for column in times)
    has_date_and_time = re.search(r"\d[-/.]\d+[-/.]\d", text) and ":" in text.replace("00:00:00", "")
    roomless = [at for at in columns if not WHERE.fullmatch(column_key(table.name_of(at)))]
    if (row := _repeated_row(table, times if has_date_and_time else roomless)) is not None:
        when = " ".join(
            str(table.cells(column)[row]) for column in (times if has_date_and_time else roomless)
        )
        advice = f"List each time once, and the rooms in a table for {option('rooms')}"
        raise InputError(
            located(table.where(row), f"a second slot is at {when}, so exams would overlap. {advice}")
        )


def _seats(
    table: Table, column: int | None, names: Sequence[Hashable], usual: int | None
) -> list[int | None]:
    seats = [
        usual if own is None else whole_number(f"the seats of slot {slot!r}", own, 1, MAX_SEATS)
        for slot, own in zip(names, table.values(column), strict=True)
    ]
    is_typed_in = type(table) is FrameTable  # There None is meant.
    if None in seats and any(seats) and not is_typed_in and not open_ledger().ignores("*"):
        row = seats.index(None)
        advice = f"Fill them in, or pass {option('seats', ...)} for such slots"
        warn(
            located(table.where(row, column), f"the slot {names[row]!r} has no seats, so no limit. {advice}")
        )
    return seats


def _positions(columns: NamedColumns) -> Sequence[int]:
    if "position" not in columns:
        return range(len(columns))
    table, column = columns.table, columns.indices["position"]
    positions = [
        whole_number(located(table.where(row, column), "a position"), number, -(2**40), 2**40)
        for row, number in enumerate(table.numbers(column))
    ]
    for row, position in enumerate(positions):
        if positions.index(position) < row:
            raise InputError(f"{table.where(row, column)}: two slots have the position {position}")
    return positions
