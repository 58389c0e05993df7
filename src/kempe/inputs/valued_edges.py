"""Tables of edges that carry values, such as separations or lengths."""

import functools
import reprlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.graph.edges import Edges
from kempe.inputs.account import tell_columns
from kempe.inputs.doubts.labels import vetted
from kempe.inputs.doubts.unread import question_directions, question_unread
from kempe.inputs.hints import Hints
from kempe.inputs.tables.cells import is_blank, is_number
from kempe.inputs.tables.columns import (
    Role,
    chosen_ends,
    ends_in_header,
    find_columns,
    in_order,
    named_ends,
    paired_names,
    places_of,
)
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.sheet import Row, Sheet
from kempe.inputs.tables.table import Table, TextTable, located
from kempe.wording import listing, option


class ValuedEdges(NamedTuple):
    edges: Edges
    values: list[list[Any]]  # For each role, what each edge has there: unchecked, and None if nothing.
    file: str = ""
    locate: Callable[[int, int], str] | None = None  # Names an edge's value for a role, in the file.
    noun: str = "edge"
    has_attributes: bool = False

    def where(self, edge: int, role: int = 0) -> str:
        """Name an edge in an error."""
        if self.locate:
            return self.locate(edge, role)
        labels, tails, heads, *_ = self.edges
        return f"the {self.noun} {reprlib.repr((labels[tails[edge]], labels[heads[edge]]))}"


class Places(NamedTuple):
    ends: Sequence[int]
    values: Sequence[int | None]
    in_order: bool = False


def valued_edges_in_sheet(sheet: Sheet, roles: Sequence[Role], hints: Hints) -> ValuedEdges:
    header, named = _header(sheet, roles, hints)
    table, places = TextTable.below(sheet, header), named or _in_order(roles)
    width = len(table.names) or 2 + in_order(roles)
    table.check_rows(f"the columns {needed_columns(roles)}", max(places.ends) + 1, width, places.ends)
    sheet.warn_if_cut_short()
    valued = _valued(table, places, roles, hints)
    return valued._replace(locate=lambda edge, role: table.where(edge, places.values[role]))


def valued_edges_in_frame(table: FrameTable, roles: Sequence[Role], hints: Hints) -> ValuedEdges:
    table = table.with_index()
    if table.is_unnamed and not hints.columns:
        places = _in_order(roles) if table.width <= 2 + in_order(roles) else None
    else:
        places = _named_places(roles, hints.columns, table.names)
    if places is None:
        raise InputError(f"the table needs the columns {needed_columns(roles)}{_naming_advice(roles)}")
    table.check_filled(places.ends, hints.kind.point)
    return _valued(table, places, roles, hints)


def needed_columns(roles: Sequence[Role]) -> str:
    return ", ".join(["from", "to", *(role.wanted[0] for role in roles if role.required)])


def names_valued_edges(names: Sequence[object], roles: Sequence[Role]) -> bool:
    return None not in places_of(roles, names)[: in_order(roles)] and bool(
        named_ends(names) or paired_names(names)
    )


def _valued(table: Table, places: Places, roles: Sequence[Role], hints: Hints) -> ValuedEdges:
    edges = vetted(table.edges(places.ends[0], places.ends[1]), table.origin, hints)
    used = dict.fromkeys((*places.ends, *places.values))
    tell_columns(table.names, [at for at in used if at is not None and at < table.width])
    for role in roles:
        if role.keyword and role.chosen and places.in_order:
            warn(
                located(
                    table.origin, f"the columns are taken in order, so {option(role.keyword)} does not apply"
                )
            )
    if hints.columns is None and not places.in_order:
        question_unread(table, places.ends, roles, places.values)
    elif not places.in_order:
        question_directions(table, roles, places.values)
    return ValuedEdges(edges, role_values(table, roles, places.values), table.origin, noun=hints.kind.link)


def role_values(table: Table, roles: Sequence[Role], places: Iterable[int | None]) -> list[list[Any]]:
    return [
        [None if is_blank(cell) else cell for cell in table.listed(place)]
        if role.is_verbatim and place is not None
        else table.values(place)
        for role, place in zip(roles, places, strict=True)
    ]


def _in_order(roles: Sequence[Role]) -> Places:
    places = [None if role.is_extra else place for place, role in enumerate(roles, 2)]
    return Places((0, 1), places, in_order=True)


def _header(sheet: Sheet, roles: Sequence[Role], hints: Hints) -> tuple[Row | None, Places | None]:
    """Without the usual names, the two ends come first and then the roles in order."""
    named = functools.partial(_named_places, roles, hints.columns)
    if hints.header is not False and (found := sheet.find_header(named)):
        return found
    first = next(sheet.below_title(), None)
    if not first or hints.columns or not (hints.header or is_number("".join(first.fields[2:3]))):
        cause = f"it needs a header with the columns {needed_columns(roles)}{_naming_advice(roles)}"
        raise sheet.text.fault(cause, first and first.line)
    return first if hints.header else None, None


def _naming_advice(roles: Sequence[Role]) -> str:
    keywords = [
        option(role.keyword, ...) for role in roles if role.keyword and role.required and not role.chosen
    ]
    return f"; name another with {listing(keywords)}" if keywords else ""


def _named_places(
    roles: Sequence[Role], chosen: Sequence[object] | None, names: Sequence[object]
) -> Places | None:
    places = places_of(roles, names)
    if any(place is None and role.required for place, role in zip(places, roles, strict=True)):
        return None
    claimed = places[: in_order(roles)]
    others = ["" if index in (claimed if chosen else places) else name for index, name in enumerate(names)]
    ends = chosen_ends(chosen, names) if chosen else find_columns(others, (["from"], ["to"]))
    ends = ends or ends_in_header(others)
    if set(ends) & set(claimed):
        raise InputError(f"expected the columns {needed_columns(roles)}")
    return Places(ends, places)
