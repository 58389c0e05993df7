"""The groups as the caller gives them, and what a table says of each person's groups."""

import itertools
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from kempe.inputs.ledger import column_key
from kempe.inputs.recognition import has_columns, in_stable_order, is_collection, is_path
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.further_sheets import Repeated
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.side_data.named_columns import NamedColumns, side_table
from kempe.inputs.side_data.records import Entry, listed_entries, read_records
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.schema import Column, Schema
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Sheet
from kempe.search.parameters import whole_number
from kempe.wording import option
from .names import PersonIndex

MAX_GROUPS, MAX_SEATS = 100_000, 10**9
PERSON_COLUMN = ("person", "name", "guest", "student", "pupil", "child", "player", "member", "id", "vertex")
GROUP_COLUMN = ("group", "groups", "table", "team", "class", "room", "fixed", "allowed")
GROUPS_SHEET, NAMES_SHEET = "By group", "By name"  # In a workbook that Kempe writes.
COUNTS = ("count", "howmany", "quantity", "tables", "groups")
GROUPS = Schema(
    "groups",
    (
        Column((*GROUP_COLUMN[:6], "name", "tablename", "index", *COUNTS)),
        Column(
            ("seats", "max", "capacity", "size", "places", "most", "maximum", "maxseats", "seatseach"),
            required=False,
        ),
        Column(("min", "least", "minimum", "minseats"), required=False, by_name_only=True),
    ),
)


class GivenGroups(NamedTuple):
    names: Sequence[Hashable]
    most: Sequence[int] | None = None  # None if they have no seats of their own.
    least: Sequence[int] | None = None


def read_groups(given: Any) -> GivenGroups:
    """Read a number of groups, their names, a mapping to their seats, or a table."""
    if isinstance(given, str) and not Path(given[:200]).is_file():
        if re.fullmatch(r"-?\d{1,18}", given):
            given = int(given)
        elif "," in given:
            given = [name.strip() for name in given.split(",")]
    if not is_collection(given) and not is_path(given) and not isinstance(given, Sheet):
        return GivenGroups(range(1, 1 + whole_number(option("groups"), given, 1, MAX_GROUPS)))
    if is_collection(given) and not hasattr(given, "items") and not has_columns(given):
        given = [row if is_collection(row) else (row,) for row in in_stable_order(given)]
    columns = side_table(given, GROUPS)
    if not 0 < len(columns) <= MAX_GROUPS:
        raise columns.table.fault(f"there must be from 1 to {MAX_GROUPS:,} groups, not {len(columns):,}")
    names = columns.labels("group")
    if (
        column_key(columns.heading("group")) in COUNTS
        and "seats" in columns
        and all(type(name) is int for name in names)
    ):
        return _so_many_of_each(columns)
    rows: dict[Hashable, int] = {}
    for row, name in enumerate(names):
        if isinstance(name, tuple):
            raise columns.fault(row, "group", f"a group cannot be called {name!r:.40}")
        if rows.setdefault(name, row) < row:
            raise columns.fault(row, "group", f"the group {name!r} is listed twice")
    if "seats" not in columns and "min" not in columns:
        return GivenGroups(names)
    return GivenGroups(names, *_seats(columns))


def _so_many_of_each(columns: NamedColumns) -> GivenGroups:
    """Read a table that says how many groups there are of each size."""
    rows = enumerate(columns.values("group"))
    counts = [
        whole_number(f"{columns.where(row, 'group')}: the count", count, 0, MAX_GROUPS) for row, count in rows
    ]
    total = whole_number(f"{columns.table.origin}: the number of groups", sum(counts), 1, MAX_GROUPS)
    most, least = (np.repeat(seats, counts).tolist() for seats in _seats(columns))
    return GivenGroups(range(1, total + 1), most, least)


def _seats(columns: NamedColumns) -> tuple[list[int], list[int]]:
    most, least = [], []
    for row, (seats, fewest) in enumerate(zip(columns.values("seats"), columns.values("min"), strict=True)):
        if seats is None and "seats" in columns:
            raise columns.fault(row, "seats", "the seats are missing")
        seats = MAX_SEATS if seats is None else seats
        most.append(whole_number(f"{columns.where(row, 'seats')}: the seats", seats, 1, MAX_SEATS))
        least.append(whole_number(f"{columns.where(row, 'min')}: the fewest", fewest or 0, 0, most[-1]))
    return most, least


def _groups_shown(cells: Mapping[str, str]) -> list[str]:
    """Return the groups of a row, each after its round's number."""
    groups = {
        name.removeprefix("round"): cell for name, cell in cells.items() if re.fullmatch(r"round\d+", name)
    }
    groups = groups or {cells.get("round", "1"): cells.get("group", "")}
    return [f"{number}: {group}" for number, group in groups.items() if group]


GROUPS_SHOWN = Repeated("person", "group", _groups_shown, (GROUPS_SHEET, NAMES_SHEET))


def group_entries(candidate: Candidate, index: PersonIndex) -> Iterator[Entry]:
    return listed_entries(candidate, (PERSON_COLUMN, GROUP_COLUMN), index, "people to groups")


def round_entries(candidate: Candidate, index: PersonIndex, rounds: int) -> Iterator[Entry]:
    """Yield the rows of a table with the columns round 1, round 2, and so on."""
    wanted = [PERSON_COLUMN, *([f"round{number}"] for number in range(1, rounds + 1))]
    records = read_records(candidate, wanted, index.has_cell, fewest=None if candidate.gone is None else 1)
    assert records is not None
    table, (first, *others) = records
    rows = zip(index.find_column(table, first, candidate.gone), *map(table.listed, others), strict=True)
    for row, (person, *cells) in enumerate(rows):
        yield Entry(person, cells, table.where(row), True)


def rounds_named(candidate: Candidate) -> int:
    """Return how many of the columns round 1, round 2, and so on a table has."""
    given = candidate.solution
    names: Sequence[object] = ()
    if isinstance(given, Sheet):
        names = [field for row in given.sample[:MAX_LINES_ABOVE] for field in row.fields]
    elif (frame := frame_table(given)) is not None:
        names = frame.names
    keys = set(map(column_key, names))
    return next(count for count in itertools.count() if f"round{count + 1}" not in keys)


def listed_groups(
    candidate: Candidate, index: PersonIndex, names: Sequence[Hashable]
) -> dict[int, list[int]]:
    """Return the groups that a mapping or a table lists for each person, in their order."""
    groups = LabelIndex(names, "group")
    lists: dict[int, list[int]] = {}
    for person, cells, where, _ in group_entries(candidate, index):
        found = [group for cell in cells for group in groups.find_all(cell, where)]
        if found or any(map(is_collection, cells)):
            lists.setdefault(person, []).extend(found)
    return lists


def groups_by_round(
    candidate: Candidate, index: PersonIndex, names: Sequence[Hashable], rounds: int
) -> dict[int, list[int]]:
    """Read an answer: a list for each person, or a table with the columns round 1, round 2, and so on."""
    if not isinstance(candidate.solution, Sheet) and frame_table(candidate.solution) is None:
        return listed_groups(candidate, index, names)
    groups = LabelIndex(names, "group")
    lists: dict[int, list[int]] = {}
    for person, cells, where, _ in round_entries(candidate, index, rounds):
        lists.setdefault(person, []).extend(group for cell in cells for group in groups.find_all(cell, where))
    return lists
