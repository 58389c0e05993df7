"""A timetable's slots, and what a side file or an answer says of each exam's slots."""

import re
import reprlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.doubts.unread import question_seats
from kempe.inputs.recognition import in_stable_order, is_collection, is_instance, is_path
from kempe.inputs.side_data.claims import Claim, MismatchError, load_claim
from kempe.inputs.side_data.vertices import VERTEX_COLUMN, VertexIndex
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable
from kempe.inputs.tables.columns import Role, places_of
from kempe.inputs.tables.frames import (
    FrameTable,
    frame_table,
    holds_columns,
    table_of_columns,
    table_of_records,
)
from kempe.inputs.tables.records import read_records, sheet_with
from kempe.inputs.tables.sheet import SPACES, Sheet, without_total
from kempe.inputs.tables.table import Table, TextTable, located
from kempe.search.parameters import whole_number
from kempe.wording import option

MAX_SLOTS, MAX_SEATS = 2000, 2**40
EXAM_COLUMN = ("exam", "examid", "examcode", "course", "module", "subject", "paper", "code", *VERTEX_COLUMN)
SLOT_COLUMN = ("slot", "slots", "period", "timeslot", "session", "sitting", "allowed", "fixed", "time")
SLOT_ROLES = (
    Role((*SLOT_COLUMN[:6], "slotname", "slotid", "name", "label", "id")),
    Role(("seats", "capacity", "places", "desks", "max_students")),
    Role(("position", "pos", "order")),
)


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
    claim = load_claim(given)
    table = _slot_table(claim.solution, claim.name if is_path(given) else "slots")
    if not 0 < len(table) <= MAX_SLOTS:
        raise table.fault(f"there must be from 1 to {MAX_SLOTS:,} slots, not {len(table):,}")
    name, capacity, position = places_of(SLOT_ROLES, table.names)
    others = [place for place in range(table.width) if place not in (capacity, position)]
    if capacity is None and seats is None and table.names:
        question_seats(table, [place for place in others if place != (name or 0)])
    names = _names(table, name, others)
    positions = range(len(names)) if position is None else _positions(table, position)
    room = [
        seats if own is None else whole_number(f"the seats of slot {slot!r}", own, 1, MAX_SEATS)
        for slot, own in zip(names, table.values(capacity), strict=True)
    ]
    order = sorted(range(len(names)), key=positions.__getitem__)
    return Slots(*([column[slot] for slot in order] for column in (names, positions, room)))  # type: ignore[arg-type]


def _slot_table(given: Any, origin: str) -> Table:
    if isinstance(given, Sheet):
        return _in_sheet(sheet_with(given, origin, [SLOT_COLUMN]) if given.others else given)
    if (frame := frame_table(given, origin)) is not None:
        return frame.with_index(unnamed_too=frame.has_text_index)
    if holds_columns(given) and places_of(SLOT_ROLES, list(given))[0] is not None:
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


def _in_sheet(sheet: Sheet) -> TextTable:
    def are_known(names: Sequence[str]) -> bool:
        return any(place is not None for place in places_of(SLOT_ROLES, names))

    if sheet.is_text and sheet.delimiter == SPACES and not sheet.find_header(lambda names: "seats" in names):
        sheet = Sheet(sheet.text, ",")  # In one column, a space is part of a name.
    found = sheet.find_header(are_known)
    header = found[0] if found else next((row for row in sheet.sample[:1] if are_known(row.fields)), None)
    table = TextTable.below(sheet, header)
    table.rows = without_total(table.rows)
    if header is None and table.width > 1:
        raise sheet.text.fault("it needs a header with the column slot, and perhaps seats and position")
    table.check_rows("a slot", 1, len(table.names) or 1)
    return table


def _names(table: Table, place: int | None, others: Sequence[int]) -> Sequence[Hashable]:
    """If no one column tells the slots apart, they all do so together, as a day and a time do."""
    if not others:
        return range(len(table))
    places = [place] if place is not None else others
    if len(set(map(str, table.listed(places[0])))) < len(table):
        places = list(others)
    for row, cell in enumerate(table.listed(places[0])):
        if is_blank(cell) or not is_hashable(cell):
            raise InputError(f"{table.where(row)}: {reprlib.repr(cell)} cannot be the name of a slot")
    parts = zip(*map(table.listed, places), strict=True)
    names = (
        table.labels(places[0]) if len(places) == 1 else [" ".join(map(str, row)).strip() for row in parts]
    )
    texts = list(map(str, names))
    for row, text in enumerate(texts):
        if texts.index(text) < row:
            raise table.fault(f"the slot {names[row]!r} is listed twice")
    return names


def _positions(table: Table, place: int) -> list[int]:
    positions = [
        whole_number(located(table.where(row, place), "a position"), number, -(2**40), 2**40)
        for row, number in enumerate(table.numbers(place))
    ]
    for row, position in enumerate(positions):
        if positions.index(position) < row:
            raise InputError(f"{table.where(row, place)}: two slots have the position {position}")
    return positions


def slot_lists(claim: Claim, exams: Sequence[Hashable], slots: Sequence[Hashable]) -> dict[int, set[int]]:
    """Return the slots that are listed for each exam. A bare slot is a list of one."""
    index, lists = VertexIndex(slots, "slot"), dict[int, set[int]]()
    for exam, cells, where in _entries(claim, exams):
        found = [slot for cell in cells for slot in _slots_in(cell, index, where)]
        if found or any(map(is_collection, cells)):
            lists.setdefault(exam, set()).update(found)
    return lists


def single_slots(claim: Claim, exams: Sequence[Hashable], slots: Sequence[Hashable]) -> dict[int, int]:
    lists = slot_lists(claim, exams, slots)
    for exam, listed in lists.items():
        if len(listed) != 1:
            raise MismatchError(f"{claim.name} gives the exam {exams[exam]!r} {len(listed)} slots, not one")
    return {exam: min(listed) for exam, listed in lists.items()}


def _entries(claim: Claim, exams: Sequence[Hashable]) -> Iterator[tuple[int, list[Any], str]]:
    index, given = VertexIndex(exams, "exam"), claim.solution
    table = read_records(given, claim.name, (EXAM_COLUMN, SLOT_COLUMN), index.has_cell, open_ended=True)
    if table is not None:
        rows = zip(index.find_column(table, 0), *map(table.listed, range(1, table.width)), strict=True)
        for row, (exam, *cells) in enumerate(rows):
            yield exam, cells, table.where(row)
    elif isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
        for label, slots in given.items():
            yield index.find_loosely(label, claim.name), [slots], f"{claim.name}, exam {label!r}"
    else:
        raise InputError(f"{claim.name} must map exams to slots, not be {reprlib.repr(given)}")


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
