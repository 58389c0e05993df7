"""The rows of a side table: one that says something of vertices or edges."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.inputs.tables.columns import Role, column_key, find_columns, places_of
from kempe.inputs.tables.frames import FrameTable, frame_table
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Row, Sheet, without_total
from kempe.inputs.tables.table import Table, TextTable

Roles = Sequence[Sequence[str]]  # For each column, the names that it may have, best first.


def read_records(
    given: Any,
    origin: str,
    roles: Roles,
    is_vertex: Callable[[str], bool],
    *,
    may_be_empty: bool = False,
    open_ended: bool = False,
) -> Table | None:
    """Return a column for each role, or None if this is no table.

    The last column may be empty, or if open-ended also run on to the row's end.
    """
    if isinstance(given, Sheet):
        return _from_sheet(sheet_with(given, origin, roles), roles, is_vertex, may_be_empty, open_ended)
    frame = frame_table(given, origin)
    return None if frame is None else _from_frame(frame, roles)


def sheet_with(sheet: Sheet, origin: str, roles: Roles) -> Sheet:
    """Of a workbook's sheets, return the one with these columns, or else the one with their best names."""
    if not sheet.others:
        return sheet
    for names in (roles, [*roles[:-1], roles[-1][:2]]):
        fitting = [
            each
            for each in (sheet, *sheet.others)
            if any(find_columns(row.fields, names) for row in each.sample[:MAX_LINES_ABOVE])
        ]
        if len(fitting) == 1:
            return fitting[0]
    for titles in (roles[-1][:2], roles[-1]):
        titled = [
            each for each in (sheet, *sheet.others) if column_key(each.name).removesuffix("s") in titles
        ]
        if len(titled) == 1:
            return titled[0]
    cause = f"which sheet is meant? Call it {roles[-1][0]}, or give it alone the columns {_listing(roles)}"
    raise InputError(f"{origin}: {cause}")


def _from_sheet(
    sheet: Sheet, roles: Roles, is_vertex: Callable[[str], bool], may_be_empty: bool, open_ended: bool
) -> Table:
    named = sheet.find_header(lambda names: find_columns(names, roles))
    header, (*places, last) = named or _unusual_header(sheet, roles, is_vertex)
    table = TextTable.below(sheet, header)
    if table.rows and not is_vertex(table.rows[-1].fields[0]):
        table.rows = without_total(table.rows)
    width = len(table.names or roles)
    runs_on = open_ended and last == width - 1
    least = 1 + max(places if may_be_empty or open_ended else [*places, last])
    table.check_rows(f"the columns {_listing(roles)}", least, math.inf if runs_on else width)
    return table.selection([*places, *range(last, max(table.width, last + 1) if runs_on else last + 1)])


def _from_frame(frame: FrameTable, roles: Roles) -> Table:
    frame = frame if find_columns(frame.names, roles) else frame.with_index()
    if not find_columns(frame.names, roles[:1]) and (frame.width < len(roles) or frame.has_text_index):
        frame = frame.with_index(unnamed_too=True)
    places = find_columns(frame.names, [(*roles[0], "index"), *roles[1:]])
    if places is None and frame.width == len(roles):
        places = tuple(_by_best_names(frame.names, roles))
    if places is None:
        raise InputError(f"{frame.origin} needs the columns {_listing(roles)}")
    return frame.selection(places)


def _unusual_header(
    sheet: Sheet, roles: Roles, is_vertex: Callable[[str], bool]
) -> tuple[Row | None, Sequence[int]]:
    """The columns are taken in order, after any index without a name."""
    first = next((row for row in sheet.sample[:MAX_LINES_ABOVE] if len(row.fields) > 1), None)
    if not first or is_vertex(first.fields[0]) or (first.fields[0] and re.match(r"\W*\d", first.fields[-1])):
        return None, range(len(roles))
    margin = int(not first.fields[0] and len(first.fields) > len(roles))
    if len(first.fields) - margin != len(roles):
        raise sheet.text.fault(f"call the columns to use {_listing(roles)}", first.line)
    return first, [margin + place for place in _by_best_names(first.fields[margin:], roles)]


def _by_best_names(names: Sequence[object], roles: Roles) -> list[int]:
    """A column with a role's best name has that role. The others keep their order."""
    named = places_of([Role(role[:1]) for role in roles], names)
    others = (place for place in range(len(names)) if place not in named)
    return [next(others) if place is None else place for place in named]


def _listing(roles: Roles) -> str:
    return ", ".join(role[0] for role in roles)
