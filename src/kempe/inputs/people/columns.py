"""What the columns of a table of people say: parties, other people, and what is to be evened out."""

import collections
import contextlib
import datetime
import decimal
import difflib
import math
import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.ledger import column_key, located, open_ledger
from kempe.inputs.tables.cells import is_blank, is_number, parse_number
from kempe.inputs.tables.spelling import loose_keys
from kempe.inputs.tables.table import Table
from kempe.search.parameters import is_real
from kempe.wording import listing
from .names import NOBODY, PersonIndex
from .roster import Roster

PARTY = re.compile(r".*(party|household|family|couple|group|team|booking|company|class).*")
MAX_NUMBER = 1e100
MOST_COMPARED = 30  # Labels, with the names.
MOSTLY = 0.8
DAYS_IN_400_YEARS = 146_097


class Numbers(NamedTuple):
    """A column whose mean is to be the same in every group."""

    name: str
    values: Sequence[Fraction | None]


class Categories(NamedTuple):
    """A column of which every group is to have its fair shares."""

    name: str
    kinds: Sequence[Hashable]
    codes: Sequence[int]  # Each person's kind, or -1.


def column_called(roster: Roster, name: object) -> int | None:
    """Return the column of the people's table that has this name, and tell the ledger that it is read."""
    table = roster.table
    keys = [column_key(each) for each in table.header] if table else []
    if table is None or not column_key(name) or column_key(name) not in keys:
        return None
    column = keys.index(column_key(name))
    table.used.add(column)
    table.refuse_errors(column)
    return column


def no_such_column(roster: Roster, name: object, keyword: str, others: str = "") -> InputError:
    names = [str(each) for each in roster.table.header if each != ""] if roster.table else []
    nearest = difflib.get_close_matches(str(name), names, 1)
    known = f"is it {nearest[0]!r}?" if nearest else f"the columns are {listing(map(repr, names))}"
    return InputError(f"{keyword}: there is no column{others} {str(name)!r}{f'; {known}' if names else ''}")


def where_in(table: Table, row: int, column: int) -> str:
    return located(table.where(row, column), "").removesuffix(": ") or f"row {row}"


def sets_in_column(
    table: Table, column: int, index: PersonIndex, keyword: str
) -> tuple[list[list[int]], bool]:
    """Return the sets of people that a column makes, and whether it does so by labels.

    Otherwise each set is a person and those whom their cell lists.
    """
    cells = table.listed(column)
    if _holds_labels(table, column, index, keyword):
        parties = collections.defaultdict(list)
        for person, key in enumerate(loose_keys(cells)):
            if not is_blank(cells[person]) and key not in NOBODY:
                parties[key].append(person)
        return list(parties.values()), True
    rows = enumerate(cells)
    return [[person, *index.find_all(cell, where_in(table, person, column))] for person, cell in rows], False


def _holds_labels(table: Table, column: int, index: PersonIndex, keyword: str) -> bool:
    """Return whether a column gives labels. Those repeat, and seldom name people. A heading may settle it."""
    cells = table.listed(column)
    filled = [cell for cell in cells if index.parts(cell)]
    is_called_party = PARTY.fullmatch(column_key(table.name_of(column))) is not None
    names_itself = any(index.matches(cell) == [person] for person, cell in enumerate(cells))
    if (is_called_party or names_itself) and all(is_number(str(cell)) for cell in filled):
        return True
    if 2 * sum(any(map(index.matches, index.parts(cell))) for cell in filled) >= len(filled):
        return False
    if is_called_party or len(set(map(str, filled))) == len(filled):
        return is_called_party
    labels = [label for label in dict.fromkeys(map(str, filled)) if len(label) > 1][:MOST_COMPARED]
    like_names = [label for label in labels if index.nearest(label) or (keyword == "apart" and " " in label)]
    if like_names and keyword == "together" and not open_ledger().ignores("*"):
        doubt = f"{like_names[0]!r:.40} is read as a party's label, and not as a person"
        warn(located(table.origin, f"{doubt}. If that is right, call the column party"))
    return keyword == "together" or not like_names


def balanced_column(table: Table, column: int) -> Numbers | Categories:
    """Read a column as numbers if most cells are, unless all are the same one, which is only a mark."""
    name = str(table.name_of(column))
    values = [_quantity(value) for value in table.values(column)]
    filled = [value for value in values if value is not None]
    if 2 * sum(map(is_real, filled)) > len(filled) and len(set(map(str, filled))) > 1:
        return Numbers(
            name, [_exact(value, where_in(table, row, column)) for row, value in enumerate(values)]
        )
    cells = table.listed(column)
    kinds: dict[str, tuple[int, str]] = {}
    codes = [
        -1 if is_blank(cell) else kinds.setdefault(key, (len(kinds), str(cell)))[0]
        for cell, key in zip(cells, loose_keys(cells), strict=True)
    ]
    if len(kinds) > max(2, MOSTLY * len(filled)) and not open_ledger().ignores("*"):
        doubt = f"the column {name!r} is read as categories, such as {filled[0]!r:.40}, and hardly any repeat"
        warn(located(table.origin, f"{doubt}. To even out its mean, give plain numbers"))
    return Categories(name, [shown for _, shown in kinds.values()], codes)


def _quantity(value: Any) -> Any:
    """Return a percentage as its number, and a date as its year with a fraction."""
    if isinstance(value, str) and value.endswith("%") and is_number(value[:-1].strip()):
        return parse_number(value[:-1].strip(), "")
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        with contextlib.suppress(ValueError):
            value = datetime.date.fromisoformat(value)
    return (
        1 + Fraction(400 * value.toordinal(), DAYS_IN_400_YEARS)
        if isinstance(value, datetime.date)
        else value
    )


def _exact(value: Any, where: str) -> Fraction | None:
    """Return a number as the decimal that it shows."""
    if value is None:
        return None
    if not is_real(value) or not math.isfinite(value) or abs(value) > MAX_NUMBER:
        raise InputError(f"{where}: {value!r:.40} is not a number, as the rest of its column is")
    return value if isinstance(value, Fraction) else Fraction(decimal.Decimal(str(value)))
