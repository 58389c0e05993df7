"""A session's rooms, and the slots in which each is free."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.graph.edges import indexed_edges
from kempe.inputs.binding.margins import names_total
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.named_columns import NamedColumns, side_table
from kempe.inputs.tables.cells import YES, yes_or_no
from kempe.inputs.tables.spelling import respelled
from kempe.kernels import Longs, longs
from kempe.search.parameters import whole_number
from .dates import without_time
from .schemas import ROOMS
from .slot_lists import SlotIndex
from .slots import Slots
from .times import PARTS_OF_DAY, clock_text, minute_of_day, start_and_end
from .workbook import sheet_for

MAX_ROOMS, MAX_ROOM_SEATS = 2000, 10**9
EVERY_SLOT = ("all", "always", "any", "*")


class Rooms(NamedTuple):
    names: Sequence[Hashable]
    seats: Longs  # [slot, room]: 0 where it is not free.
    penalties: Sequence[float]
    may_split: bool = True  # An exam that no room holds.


def read_rooms(given: Any, slots: Slots, spelling: str | None) -> Rooms:
    """Read the rooms. One may have several rows, each for other slots."""
    columns = side_table(given, ROOMS._replace(is_label=_is_name_of(slots)), sheet_for)
    labels = _names(columns, spelling)
    numbers = {name: room for room, name in enumerate(dict.fromkeys(labels))}
    if not 0 < len(numbers) <= MAX_ROOMS:
        raise columns.table.fault(f"there must be from 1 to {MAX_ROOMS:,} rooms, not {len(numbers):,}")
    seats = longs((len(slots.names), len(numbers)))
    penalties: dict[Hashable, float] = {}
    restrictions = zip(*map(columns.cells, ("unavailable", "slots", "date")), strict=True)
    closures = [closed is not None and free is None and date is None for closed, free, date in restrictions]
    only_closures = set()
    rows = zip(labels, _seats(columns), columns.penalties(), _free_slots(columns, slots), strict=True)
    for row, (name, count, penalty, is_free) in enumerate(rows):
        if closures[row] and name in only_closures and count == seats[:, numbers[name]].max():
            seats[~is_free, numbers[name]] = 0  # A further row for a further closure.
            continue
        if closures[row] and name not in penalties:
            only_closures.add(name)
        if seats[is_free, numbers[name]].any():
            raise columns.fault(row, "room", f"the room {name!r} is listed twice for the same slot")
        if penalties.setdefault(name, penalty) != penalty:
            raise columns.fault(row, "penalty", f"the room {name!r} is given two different penalties")
        seats[is_free, numbers[name]] = count
    return Rooms(list(numbers), seats, list(penalties.values()))


def _is_name_of(slots: Slots) -> Callable[[str], bool]:
    return {name for name in slots.names if isinstance(name, str)}.__contains__


def _names(columns: NamedColumns, spelling: str | None) -> list[Hashable]:
    labels = columns.labels("room") if len(columns) else []
    for row, label in enumerate(labels):
        if isinstance(label, str) and names_total(label):
            raise columns.fault(row, "room", f"is {label!r} a total? It is not the sum of the seats above it")
    numbers = {name: room for room, name in enumerate(dict.fromkeys(labels))}
    rows = [numbers[label] for label in labels]
    merged = respelled(indexed_edges(list(numbers), rows, rows), spelling, columns.table.origin)
    return [merged.labels[room] for room in merged.tails.tolist()]


def _seats(columns: NamedColumns) -> list[int]:
    seats = []
    for row, value in enumerate(columns.values("seats")):
        if value is None or value == 0:
            raise columns.fault(row, "seats", f"the room {columns.cells('room')[row]!r} has no seats")
        seats.append(whole_number(f"{columns.where(row, 'seats')}: the seats", value, 1, MAX_ROOM_SEATS))
    return seats


def _free_slots(columns: NamedColumns, slots: Slots) -> Any:
    """Return for each row and slot whether the room is free. An empty cell restricts nothing."""
    is_free = np.ones((len(columns), len(slots.names)), np.bool_)
    index = SlotIndex(slots)
    restrictions = {
        "slots": columns.cells("slots"),
        "date": _moments(columns),
        "unavailable": columns.cells("unavailable"),
    }
    for name, cells in restrictions.items():
        for row, cell in enumerate(cells):
            if cell is not None:
                is_listed = np.zeros(len(slots.names), np.bool_)
                is_listed[_listed(cell, index, columns.where(row, name))] = True
                is_free[row] &= ~is_listed if name == "unavailable" else is_listed
    return is_free


def _moments(columns: NamedColumns) -> list[Any]:
    """Return each row's date, with its start if it has one."""
    moments = columns.cells("date")
    for row, start in enumerate(columns.cells("start")):
        if start is not None:
            minute = minute_of_day(start_and_end(start)[0])
            if moments[row] is None or minute is None:
                raise columns.fault(row, "start", f"{start!r:.40} is no time on a date")
            is_part_of_day = str(start).lower() in PARTS_OF_DAY
            moments[row] = (
                f"{without_time(moments[row])[0]} {start if is_part_of_day else clock_text(minute)}"
            )
    return moments


def _listed(cell: Any, index: SlotIndex, where: str) -> list[int] | slice:
    """Return the slots that a cell lists. A yes or a no stands for all or for none."""
    word = str(cell).lower()
    is_answer = word in EVERY_SLOT or (word.isalpha() and yes_or_no(word) is not None)
    if is_answer and not index.has_cell(str(cell)):
        return slice(None) if word in (*EVERY_SLOT, *YES) else []
    with mismatch_as_bad_input():
        return index.find_all(cell, where)
