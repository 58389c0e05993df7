"""The doubt that a column which nothing reads was meant for a role."""

import re
from collections.abc import Iterable, Sequence

from kempe.errors import warn
from kempe.inputs.doubts.labels import SAMPLE
from kempe.inputs.tables.cells import is_blank, is_number, yes_or_no
from kempe.inputs.tables.columns import Role, column_key
from kempe.inputs.tables.marks import ONE_WAY_COLUMN
from kempe.inputs.tables.table import Table, located
from kempe.wording import listing, option

# Numbers that name or place a row, and are no amounts.
NO_AMOUNT = re.compile(
    r"|[gf]?id|(osm|object|edge|street|link|way)id|index|row|n[or]|number|key|unnamed\d+|[xy][12]?|year|zip|name|notes?|comments?|remarks?"
)
NAMED_AS_ID = re.compile(r"(?i:.*[\W_](id|no|nr|code|lat|lon|x|y))|.*[a-z]I[dD]")
MARK_COLUMN = re.compile(r".*(oneway|direction|einbahn).*|dir")
ONE_WAY_NAME = re.compile("oneway|einbahn")
WHEN = re.compile(r"(?i)day|date|week|month|time|hour|minute|start|end|duration|length|slot|period")


def question_unread(
    table: Table, ends: Sequence[int], roles: Sequence[Role], places: Sequence[int | None]
) -> None:
    """Warn of columns that could fill a role: one that is empty, or any if the user has chosen none."""
    any_chosen = any(role.chosen for role in roles)
    vacant = [role for role, place in zip(roles, places, strict=True) if place is None or not any_chosen]
    keywords = [role.keyword for role in vacant if role.keyword]
    mark_roles = [role.names[0] for role in vacant if not (role.keyword or role.required or role.is_extra)]
    passed_over = {column_key(name) for role in roles if role.chosen for name in role.names}
    marks, amounts = [], []
    for place, name in enumerate(map(str, table.names)):
        key = column_key(name)
        if place in (*ends, *places) or key in passed_over or _is_no_amount(name):
            continue
        cells = _filled(table.listed(place)[:SAMPLE])
        cells = [cell for cell in cells if cell not in table.MISSING]
        if cells and ((mark_roles and MARK_COLUMN.fullmatch(key)) or None not in map(yes_or_no, cells)):
            marks += [name] if mark_roles or keywords else []
        elif keywords and 2 * sum(map(is_number, cells)) > len(cells):
            amounts.append(name)
    if unread := amounts + marks:
        is_direction = mark_roles and MARK_COLUMN.fullmatch(column_key(unread[0]))
        uses = [] if is_direction else [f"pass {option(keyword, unread[0])}" for keyword in keywords]
        uses += [f"call it {role}" for role in mark_roles if marks]
        own_ends = option("columns", [str(table.names[end]) or end + 1 for end in ends])
        which = f"the column{'s' * (len(unread) > 1)} {listing(map(repr, unread))}"
        advice = f"To use one, {listing(uses, 'or')}; to go without, pass {own_ends}"
        warn(located(table.origin, f"nothing reads {which}. {advice}"))


def question_directions(table: Table, roles: Sequence[Role], places: Sequence[int | None]) -> None:
    """Naming the ends ends the other doubts, but a wrong way down a street is too grave to pass over."""
    if any(role.names is ONE_WAY_COLUMN and place is None for role, place in zip(roles, places, strict=True)):
        for name in (name for name in table.names if ONE_WAY_NAME.search(column_key(name))):
            warn(located(table.origin, f"nothing reads the column {name!r}. Call it oneway, or remove it"))


def question_seats(table: Table, unread: Iterable[int]) -> None:
    for place in unread:
        name, cells = str(table.names[place]), _filled(table.listed(place))
        if cells and all(map(is_number, cells)) and not (_is_no_amount(name) or WHEN.search(name)):
            advice = "If it limits the students, call it seats"
            warn(located(table.origin, f"nothing reads the column {name!r}. {advice}"))


def _is_no_amount(name: str) -> bool:
    return bool(NO_AMOUNT.fullmatch(column_key(name)) or NAMED_AS_ID.fullmatch(name))


def _filled(cells: Iterable[object]) -> list[str]:
    return [str(cell) for cell in cells if not is_blank(cell)]
