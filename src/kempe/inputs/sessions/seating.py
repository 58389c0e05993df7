"""What an answer says of each exam's rooms."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.binding.header import named_header
from kempe.inputs.hints import Hints
from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.further_sheets import Repeated
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.side_data.named_columns import NamedColumns, side_table
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.columns import find_columns
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.worksheet import Worksheet, enter_other_sheets
from kempe.search.parameters import whole_number
from .schemas import EXAM_COLUMN, ROOM_COLUMN, SEATING
from .slots import MAX_SEATS

DATES_SHEET, ROOMS_SHEET, STUDENTS_SHEET = (
    "Timetable",
    "Rooms",
    "Students",
)  # In a workbook that Kempe writes.


class Sitting(NamedTuple):
    """An exam in one room."""

    exam: int
    room: int
    students: int | None  # None if the answer does not say.


def read_sittings(
    candidate: Candidate, exams: Sequence[Hashable], rooms: Sequence[Hashable]
) -> list[Sitting]:
    """Return an answer's rooms: those of a result, or of a table with the columns exam and room."""
    room_index = LabelIndex(rooms, "room")
    sittings = []
    for exam, cell, counts, where in room_entries(candidate, exams):
        own = room_index.find_all(cell, where)
        if len(counts) != len(own):
            counts = [None] * len(own)
        for room, count in zip(own, counts, strict=True):
            students = None if count is None else whole_number(f"{where}: the students", count, 0, MAX_SEATS)
            sittings.append(Sitting(exam, room, students))
    return sittings


def room_entries(
    candidate: Candidate, exams: Sequence[Hashable]
) -> list[tuple[int, Any, Sequence[Any], str]]:
    """Return each exam with a cell of its rooms, the students in them, and where that stands."""
    if candidate.details.get("rooms") is not None:
        entries = list(_entries_of_result(candidate))
    elif (source := _table_with_rooms(candidate)) is not None:
        entries = list(_entries_of_table(side_table(source, SEATING)))
    else:
        return []
    index = VertexIndex(exams, "exam")

    def find(label: Any, where: str) -> int:
        return index.find_cell(label, where) if isinstance(label, str) else index.find(label, where)

    found = index.find_each(((label, where) for label, _, _, where in entries), find, candidate.gone)
    return [(exam, *entry[1:]) for exam, entry in zip(found, entries, strict=True)]


def _rooms_shown(cells: Mapping[str, str]) -> list[str]:
    """Return the rooms of a row. A cell may list several, as in "Hall (90), Room 3 (25)"."""
    text = re.sub(r" \(\d+\)(?=,|$)", "", cells.get("rooms") or cells.get("room", ""))
    return [re.sub(r"(?i)^room (?=\d+$)", "", name.strip()) for name in re.split("[,;]", text)]


SLOTS_SHOWN = Repeated(
    "exam",
    "slot",
    lambda cells: [cells.get("slot", "")],
    (DATES_SHEET, ROOMS_SHEET),
    long_copy=STUDENTS_SHEET,
)
ROOMS_SHOWN = Repeated("exam", "room", _rooms_shown, (DATES_SHEET,), ROOMS_SHEET, STUDENTS_SHEET)


def _table_with_rooms(candidate: Candidate) -> Sheet | Table | None:
    given = candidate.solution
    if not isinstance(given, Sheet):
        frame = frame_table(given, candidate.name)
        return frame if frame is not None and find_columns(frame.names, [EXAM_COLUMN, ROOM_COLUMN]) else None
    fitting = [sheet for sheet in given.book or [given] if named_header(sheet, SEATING, Hints())]
    titled = [sheet for sheet in fitting if sheet.name == ROOMS_SHEET]
    if not fitting:
        return None
    chosen = (titled or fitting)[0]
    if isinstance(given, Worksheet):
        others = [sheet for sheet in given.book if sheet is not chosen]
        enter_other_sheets(given.file, "rooms", others, may_matter=False)
    return chosen.alone()


def _entries_of_result(candidate: Candidate) -> Iterator[tuple[Any, Any, Sequence[Any], str]]:
    rooms = candidate.details["rooms"]
    seated = candidate.details.get("seated") or {}
    if not isinstance(rooms, Mapping) or not isinstance(seated, Mapping):
        raise InputError(f"{candidate.name}: its rooms must map each exam to a list")
    for exam, own in rooms.items():
        counts = seated.get(exam, ())
        if not is_collection(counts):
            raise MismatchError(f"{candidate.name}: seated must list the students in each room of {exam!r}")
        yield exam, own, list(counts), f"{candidate.name}, exam {exam!r}"


def _entries_of_table(columns: NamedColumns) -> Iterator[tuple[Any, Any, Sequence[Any], str]]:
    rows = zip(columns.cells("exam"), columns.cells("room"), columns.values("students"), strict=True)
    for row, (exam, cell, count) in enumerate(rows):
        yield exam, cell, [count], columns.where(row, "room")
