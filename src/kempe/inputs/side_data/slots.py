"""A timetable's slots, and what a side file or an answer says of each exam's slots."""

import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import bind
from kempe.inputs.binding.header import recognised_columns
from kempe.inputs.binding.leftovers import TIME
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, open_ledger
from kempe.inputs.recognition import in_stable_order, is_collection, is_path
from kempe.inputs.side_data.candidates import Candidate, MismatchError, load_candidate
from kempe.inputs.side_data.records import listed_entries
from kempe.inputs.side_data.vertices import VERTEX_COLUMN, VertexIndex
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable
from kempe.inputs.tables.columns import column_indices
from kempe.inputs.tables.frames import (
    FrameTable,
    frame_table,
    holds_columns,
    table_of_columns,
    table_of_records,
)
from kempe.inputs.tables.schema import Column, Content, Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.inputs.tables.worksheet import sheet_with
from kempe.search.parameters import whole_number
from kempe.wording import option

MAX_SLOTS, MAX_SEATS = 2000, 2**40
EXAM_COLUMN = ("exam", "examid", "examcode", "course", "module", "subject", "paper", "code", *VERTEX_COLUMN)
SLOT_COLUMN = ("slot", "slots", "period", "timeslot", "session", "sitting", "allowed", "fixed", "time")
SLOT_COLUMNS = (
    Column((*SLOT_COLUMN[:6], "slotname", "slotid", "name", "label", "id"), required=False),
    Column(("seats", "capacity", "places", "desks", "max_students"), required=False),
    Column(("position", "pos", "order"), required=False),
)
WHEN = r".*(day|date|week|month|time|hour|minute|start|end|duration|length|slot|period).*"
WHERE = re.compile(r".*(room|hall|venue|location|building).*")


class Slots(NamedTuple):
    names: Sequence[Hashable]  # In the order of time.
    positions: Sequence[int]
    seats: Sequence[int | None]


def numbered_slots(count: int, seats: int | None) -> Slots:
    return Slots(range(count), range(count), [seats] * count)


def read_slots(given: Any, seats: int | None) -> Slots:
    """A slot that has no seats of its own gets `seats`."""
    if isinstance(given, str) and not Path(given[:200]).is_file():
        if re.fullmatch(r"-?\d{1,18}", given):
            given = int(given)
        elif "," in given:
            given = [name.strip() for name in given.split(",")]
    if not is_collection(given) and not is_path(given):
        return numbered_slots(whole_number(option("slots"), given, 1, MAX_SLOTS), seats)
    candidate = load_candidate(given)
    schema = _schema(has_seats=seats is not None)
    binding = bind(
        _slot_table(candidate.solution, candidate.name if is_path(given) else "slots"), schema, Hints()
    )
    table, (name, capacity, position) = binding.table, binding.indices
    if isinstance(table, TextTable):
        if not table.names and table.width > 1:
            raise table.fault("it needs a header with the column slot, and perhaps seats and position")
        table.check_rows("a slot", 1, len(table.names) or 1)
    if not 0 < len(table) <= MAX_SLOTS:
        raise table.fault(f"there must be from 1 to {MAX_SLOTS:,} slots, not {len(table):,}")
    others = [column for column in range(table.width) if column not in (capacity, position)]
    others = [column for column in others if not open_ledger().ignores(table.name_of(column))] or others
    names, telling = _names(table, name, others)
    table.use(telling, (capacity, position))
    if is_path(given):
        open_ledger().side_tables[table.origin] = table.describe([*telling, capacity, position])
    positions = range(len(names)) if position is None else _positions(table, position)
    room = _seats(table, capacity, names, seats)
    order = sorted(range(len(names)), key=positions.__getitem__)
    return Slots([names[at] for at in order], [positions[at] for at in order], [room[at] for at in order])


def _schema(*, has_seats: bool) -> Schema:
    def is_header(first: Row, below: list[Row]) -> bool:
        has_digits = [any(map(str.isdigit, "".join(row.fields))) for row in (first, *below)]
        is_above_times = (
            len(first.fields) > 1 and len(below) > 0 and not has_digits[0] and all(has_digits[1:])
        )
        return (
            is_above_times
            or bool(recognised_columns(schema, first.fields))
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
        SLOT_COLUMNS,
        is_header=is_header,
        harmless=WHEN,
        significant="" if has_seats else ".*(size|limit|max|seat|capacit).*",
        settled=settled,
        advice=advice,
    )
    return schema


def _slot_table(given: Any, origin: str) -> Sheet | Table:
    if isinstance(given, Sheet):
        sheet = sheet_with(given, [SLOT_COLUMN])
        is_spaced = sheet.delimiter == SPACES and not any("seats" in row.fields for row in sheet.sample)
        return Sheet(sheet.text, ",") if is_spaced else sheet  # In one column, a space is part of a name.
    if (frame := frame_table(given, origin)) is not None:
        return frame.with_index(unnamed_too=frame.has_text_index)
    if holds_columns(given) and column_indices(SLOT_COLUMNS, list(given))[0] is not None:
        return table_of_columns(given, origin)
    if isinstance(given, Mapping):
        given = [
            {"slot": name, **(own if isinstance(own, Mapping) else {"seats": own})}
            for name, own in given.items()
        ]
    rows = list(in_stable_order(given))
    if rows and all(isinstance(row, Mapping) for row in rows):
        return table_of_records(rows, origin)
    return FrameTable([rows], ["slot"], origin)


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
        advice = "List each time once, with the seats of all its rooms"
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


def _positions(table: Table, column: int) -> list[int]:
    positions = [
        whole_number(located(table.where(row, column), "a position"), number, -(2**40), 2**40)
        for row, number in enumerate(table.numbers(column))
    ]
    for row, position in enumerate(positions):
        if positions.index(position) < row:
            raise InputError(f"{table.where(row, column)}: two slots have the position {position}")
    return positions


def slot_lists(
    candidate: Candidate, exams: Sequence[Hashable], slots: Sequence[Hashable]
) -> dict[int, set[int]]:
    """Return the slots that are listed for each exam. A bare slot is a list of one."""
    index, lists = VertexIndex(slots, "slot"), dict[int, set[int]]()
    entries = listed_entries(
        candidate, (EXAM_COLUMN, SLOT_COLUMN), VertexIndex(exams, "exam"), "exams to slots"
    )
    for exam, cells, where, _ in entries:
        found = [slot for cell in cells for slot in _slots_in(cell, index, where)]
        if found or any(map(is_collection, cells)):
            lists.setdefault(exam, set()).update(found)
    return lists


def single_slots(
    candidate: Candidate, exams: Sequence[Hashable], slots: Sequence[Hashable]
) -> dict[int, int]:
    lists = slot_lists(candidate, exams, slots)
    for exam, listed in lists.items():
        if len(listed) != 1:
            raise MismatchError(
                f"{candidate.name} gives the exam {exams[exam]!r} {len(listed)} slots, not one"
            )
    return {exam: min(listed) for exam, listed in lists.items()}


def _slots_in(cell: Any, index: VertexIndex, where: str) -> list[int]:
    """A name may hold a comma or be a tuple, so a cell is only taken apart if it names no slot."""
    if is_blank(cell):
        return []
    try:
        return [index.find_cell(cell, where) if isinstance(cell, str) else index.find(_plain(cell), where)]
    except MismatchError:
        parts = _parts(cell) if isinstance(cell, str) else cell
        if not is_collection(parts) or (isinstance(cell, str) and parts == [cell]):
            raise
    return [slot for part in parts for slot in _slots_in(part, index, where)]


def _plain(cell: Any) -> Any:
    return as_label(cell) if is_hashable(cell) else cell


def _parts(text: str) -> list[Any]:
    if span := re.fullmatch(r"(\d{1,4})[-\u2013](\d{1,4})", text):
        return list(range(int(span[1]), int(span[2]) + 1)) or [text]
    separator = next((sign for sign in ";|,\n" if sign in text), None)
    if separator is None and not text.replace(" ", "").isdecimal():
        return [text]
    return [part.strip(" []'\"") for part in text.split(separator)]
