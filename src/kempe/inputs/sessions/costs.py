"""What a timetable costs by the calendar."""

import difflib
import os
import reprlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.ledger import column_key, located
from kempe.inputs.side_data.assignments import assignments
from kempe.inputs.side_data.named_columns import checked_cost, side_table
from kempe.inputs.tables.cells import parse_number
from kempe.search.parameters import whole_number
from kempe.wording import listing, option
from .schemas import COSTS
from .slots import MAX_SLOTS
from .workbook import sheet_for


class Costs(NamedTuple):
    back_to_back: float = 0
    same_day: float = 0  # And not back to back.
    three_in_24_hours: float = 0
    spread: int = 0  # Two exams of a student cost 1 if they are at most so many slots apart.
    mixed_lengths: float = 0
    large_late: float = 0
    large_exams: int | None = None  # How many of the largest count; by default a tenth.
    late_slots: int | None = None  # How many of the last count; by default a quarter.


COUNTS = {"spread": MAX_SLOTS, "large_exams": 10**9, "late_slots": 10**9}  # With their limits.
FRONT_LOAD = ("large_exams", "late_slots", "large_late")  # The three numbers of ITC 2007's FRONTLOAD.
NAMES = {column_key(name): name for name in Costs._fields} | {
    "twoinarow": "back_to_back",
    "twoinaday": "same_day",
    "periodspread": "spread",
    "nonmixeddurations": "mixed_lengths",
    "mixeddurations": "mixed_lengths",
}

Entry = tuple[Any, Any, str]  # A name, its number, and where they stand.


def read_costs(given: Any) -> Costs:
    """Read a mapping, a table, or texts such as "same_day=5"."""
    return costs_of(_entries(given))


def costs_of(entries: Iterator[Entry]) -> Costs:
    numbers: dict[str, Any] = {}
    places: dict[str, str] = {}
    for typed, number, where in _with_front_load_split(entries):
        name = _known(typed, where)
        what = located(where, name)
        if isinstance(number, str):
            number = parse_number(number.strip(), what)
        number = whole_number(what, number, 0, COUNTS[name]) if name in COUNTS else checked_cost(what, number)
        if numbers.setdefault(name, number) != number:
            raise InputError(f"{what} is given two different values")
        places[name] = what
    for name in ("large_exams", "late_slots"):
        if name in numbers and "large_late" not in numbers:
            raise InputError(f"{places[name]} has no effect without large_late")
    numbers.setdefault("back_to_back", numbers.get("same_day", 0))  # It is at least on the same day.
    return Costs(**numbers)


def _entries(given: Any) -> Iterator[Entry]:
    texts = [given] if isinstance(given, str) else given
    if isinstance(given, Mapping) and "cost" not in given:
        yield from ((name, number, option("costs")) for name, number in given.items())
    elif isinstance(texts, list | tuple) and all(isinstance(text, str) for text in texts):
        for text in texts:
            yield from _rows(text) if os.path.isfile(text) else _assignments(text)  # noqa: PTH113
    else:
        yield from _rows(given)


def _rows(given: Any) -> Iterator[Entry]:
    columns = side_table(given, COSTS, sheet_for)
    for row, (name, number) in enumerate(zip(columns.cells("cost"), columns.values("weight"), strict=True)):
        yield name, number, columns.table.where(row)


def _assignments(text: str) -> Iterator[Entry]:
    for name, number in assignments(text, "costs", "NAME=NUMBER or a file"):
        yield name, number, option("costs")


def _with_front_load_split(entries: Iterator[Entry]) -> Iterator[Entry]:
    for name, number, where in entries:
        if column_key(name) != "frontload":
            yield name, number, where
            continue
        parts = number.split(",") if isinstance(number, str) else number
        if not isinstance(parts, list | tuple) or len(parts) != len(FRONT_LOAD):
            raise InputError(f"{where}: {name} needs three numbers: {listing(FRONT_LOAD)}")
        yield from ((own, part, where) for own, part in zip(FRONT_LOAD, parts, strict=True))


def _known(typed: Any, where: str) -> str:
    if (name := NAMES.get(column_key(typed))) is None:
        nearest = difflib.get_close_matches(str(typed), Costs._fields, 1)
        advice = f"is it {nearest[0]}?" if nearest else f"choose {listing(Costs._fields, 'or')}"
        raise InputError(f"{where}: there is no cost {reprlib.repr(typed)}; {advice}")
    return name
