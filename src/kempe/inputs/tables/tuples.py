"""Edges as (u, v, value, ...), (u, v, attributes) or named tuples, as a table."""

import reprlib
from collections.abc import Mapping, Sequence, Set
from typing import Any

from kempe.errors import InputError
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.columns import OTHER_COLUMNS, Role, column_key, in_order, named_ends, places_of
from kempe.inputs.tables.table import Table


def table_of_edges(edges: Sequence[Any], roles: Sequence[Role], noun: str, expected: str) -> Table:
    """Return the two ends, and then a column for each role. Without roles, a third item is left out."""
    widest = 2 + max(1, in_order(roles))
    fields = getattr(edges[0], "_fields", ()) if edges else ()
    if (places := _places_among(fields, roles)) and len(set(map(type, edges))) == 1:
        return Table([[None if place is None else edge[place] for edge in edges] for place in places])
    tails, heads, rests = [], [], []
    for number, edge in enumerate(edges, 1):
        row = edge if type(edge) is tuple else _as_row(edge)
        if len(row) == 4 and isinstance(row[3], Mapping):
            row = row[0], row[1], row[3]  # A multigraph's key stood between.
        if not 2 <= len(row) <= widest:
            raise InputError(f"{noun} {number} is not {expected}: {reprlib.repr(row or edge)}")
        tails.append(row[0])
        heads.append(row[1])
        if roles:
            rests.append(row[2] if len(row) == 3 and isinstance(row[2], Mapping) else row[2:])
    # Each column comes from one attribute: the best of the names that any edge has.
    present = list(dict.fromkeys(name for rest in rests if not isinstance(rest, tuple) for name in rest))
    names = [None if place is None else present[place] for place in places_of(roles, present)]
    columns = ([_item(rest, place, name) for rest in rests] for place, name in enumerate(names))
    return Table([tails, heads, *columns], ["from", "to", *names] if present else ())


def _places_among(fields: Sequence[str], roles: Sequence[Role]) -> list[int | None] | None:
    """Return the places of the ends and the roles, if a named tuple's fields show another order."""
    named = places_of(roles, fields)
    unclaimed = [
        place for place, field in enumerate(fields) if not OTHER_COLUMNS.fullmatch(column_key(field))
    ]
    has_index = bool(fields) and fields[0] == "Index" and len(unclaimed) > 1  # From pandas' `itertuples`.
    ends = ("start" not in fields and named_ends(fields)) or (unclaimed[:2] if has_index else (0, 1))
    is_swapped = bool(named) and named[0] is not None and 2 in named[1 : in_order(roles)]
    has_extras = any(place is not None for place in named[in_order(roles) :])
    if not (has_index or is_swapped or has_extras) and set(ends) == {0, 1}:
        return None
    free = set(range(has_index, len(fields))).difference(ends, named)
    by_place = (
        place if place in free and not role.is_extra else None
        for place, role in enumerate(roles, has_index + 2)
    )
    return [*ends, *(usual if place is None else place for place, usual in zip(named, by_place, strict=True))]


def _as_row(edge: Any) -> tuple[Any, ...]:
    if not is_collection(edge) or isinstance(edge, Mapping) or (isinstance(edge, Set) and len(edge) != 2):
        return ()
    return tuple(in_stable_order(edge))


def _item(rest: Any, place: int, name: object) -> Any:
    if isinstance(rest, tuple):
        return rest[place] if place < len(rest) else None
    return rest.get(name)
