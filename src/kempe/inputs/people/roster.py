"""The main input: names, a table with a row for each person, a table of pairs, or a signed matrix."""

import re
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.graph.edges import indexed_edges
from kempe.inputs.binding.binder import free_names
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, open_ledger, report
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable, is_number, typed_labels
from kempe.inputs.tables.columns import chosen_pair, named_ends, paired_names
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.spelling import respelled
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import option
from .names import PersonIndex
from .opening import ID, NAME, NAME_PARTS, as_grid, as_table, opened_table
from .wishes import LIKE, Wish, checked, sign_of, strength_of, wishes_in_matrix

NO_PERSON = re.compile(r"(?i)[\W_]+|#.*|.*:|.*\b(side|family|friends)|average|mean|median|(sub)?total|count")
MAX_PEOPLE = 200_000


class Roster(NamedTuple):
    people: Sequence[Hashable]
    finder: PersonIndex
    table: Table | None = None  # With a row for each person.
    wishes: Sequence[Wish] = ()
    names: Sequence[Any] | None = None  # If the labels are ids, because of namesakes.


def read_roster(source: Any, hints: Hints, expected: Sequence[str]) -> Roster:
    """Read a sheet or an object. The `expected` names, which options give, help to find a table's header."""
    given = source if isinstance(source, Sheet) else as_table(source, hints)
    if (grid := as_grid(given, hints.format)) is not None:
        if isinstance(given, Sheet):
            grid.enter(given)
        wishes = wishes_in_matrix(grid.entries, range(len(grid.labels)), LIKE)
        return Roster(_distinct(grid.labels, hints, None), PersonIndex(grid.labels), wishes=wishes)
    if hints.format == "matrix":
        raise InputError("the people are not a square matrix of numbers")
    table = opened_table(given, hints, expected)
    if not len(table):
        raise table.fault("no people are listed")
    return _of_pairs(table, ends, hints) if (ends := _ends(table, hints)) else _of_people(table, hints)


def _ends(table: Table, hints: Hints) -> Sequence[int] | None:
    """Return the two columns of people, if each row is a pair."""
    names = free_names(table)
    if hints.columns:
        return chosen_pair(hints.columns, table.names)
    ends = paired_names(names) or named_ends(names)
    strengths = [at for at, name in enumerate(names) if sign_of(name) and _holds_numbers(table, at)]
    others = [at for at, name in enumerate(names) if name != "" and at not in strengths]
    if ends and sorted(ends) == others[:2] and (strengths or len(others) == 2 or table.width == 3):
        return ends
    keys = [column_key(names[at]) for at in others]
    is_by_person = any(map(ID.fullmatch, keys)) and any(map(NAME.fullmatch, keys))
    return others[:2] if strengths and len(others) == 2 and not is_by_person else None


def _holds_numbers(table: Table, column: int) -> bool:
    cells = [cell for cell in table.listed(column)[:1000] if not is_blank(cell)]
    return 2 * sum(is_number(str(cell)) for cell in cells) > len(cells)


def _of_pairs(table: Table, ends: Sequence[int], hints: Hints) -> Roster:
    """A row with only one person lists somebody who has no wishes."""
    signs = {
        at: sign for at, name in enumerate(free_names(table)) if (sign := sign_of(name)) and at not in ends
    }
    if not signs:
        advice = (
            f"Call a column of strengths like or dislike, or pass the table as {option('apart')} or the like"
        )
        raise table.fault(f"it lists pairs, but not whether they like each other. {advice}")
    table.use(ends, signs)
    report(table.describe([*ends, *signs]))
    for column in ends:
        table.refuse_errors(column)
    firsts, seconds = (table.listed(column) for column in ends)
    if gaps := table.gaps(ends[0]):
        raise InputError(located(table.where(gaps[0], ends[0]), "the person is missing"))
    names = [name for pair in zip(firsts, seconds, strict=True) for name in pair if not is_blank(name)]
    listed = list(dict.fromkeys(map(as_label, names)))
    people = typed_labels(list(map(str, listed))) if isinstance(table, TextTable) else listed
    edges = respelled(
        indexed_edges(people, range(len(people)), range(len(people))), hints.spelling, table.origin
    )
    _question_labels(edges.labels, table.origin)
    number_of = dict(zip(listed, edges.tails.tolist(), strict=True))
    wishes = []
    for column, sign in signs.items():
        for row, (one, other, cell) in enumerate(zip(firsts, seconds, table.values(column), strict=True)):
            where = table.where(row, column)
            if is_blank(other) and cell:
                raise InputError(located(table.where(row, ends[1]), "the other person is missing"))
            if not is_blank(other) and (cell is not None or len(signs) == 1):
                wishes.append(
                    checked(Wish(number_of[one], number_of[other], sign * strength_of(cell, where)), where)
                )
    return Roster(edges.labels, PersonIndex(edges.labels), wishes=wishes)


def _of_people(table: Table, hints: Hints) -> Roster:
    """The label is the first name that tells all apart, or else such an id. The others are further names."""
    keys = list(map(column_key, free_names(table)))
    parts = [at for pattern in NAME_PARTS for at, key in enumerate(keys) if pattern.fullmatch(key)]
    namings = [[at] for at, key in enumerate(keys) if NAME.fullmatch(key) or ID.fullmatch(key)]
    if len(parts) == 1 and "name" in keys:
        parts = sorted([*parts, keys.index("name")])
        namings.remove([keys.index("name")])
    namings = sorted([*namings, parts] if parts else namings) or [[0]]
    namings.sort(key=lambda columns: bool(keys) and ID.fullmatch(keys[columns[0]]) is not None)
    spelled = [_labels(table, columns) for columns in namings]
    telling = [at for at, labels in enumerate(spelled) if len(set(labels) - {None}) == len(labels)]
    chosen = telling[0] if telling else 0
    table.use(namings[chosen], [at for columns in namings for at in columns])
    people = _distinct(spelled[chosen], hints, table, namings[chosen][0])
    other_names = [["" if name is None else name for name in labels] for labels in spelled]
    _question_labels(people, table.origin)
    names = other_names[0] if chosen and not ID.fullmatch(keys[namings[0][0]]) else None
    return Roster(people, PersonIndex(people, other_names), table, names=names)


def _question_labels(people: Sequence[Hashable], origin: str) -> None:
    doubtful = [label for label in people if isinstance(label, str) and NO_PERSON.fullmatch(label)]
    if origin and doubtful and not open_ledger().ignores("*"):
        advice = f"Delete the row, or pass {option('ignore', '*')}"
        warn(located(origin, f"{doubtful[0]!r:.60} is read as a person. {advice}"))


def _labels(table: Table, columns: Sequence[int]) -> list[Any]:
    """Return each row's name, or None."""
    for column in columns:
        table.refuse_errors(column)
    if len(columns) > 1:
        rows = zip(*map(table.listed, columns), strict=True)
        return [" ".join(str(cell) for cell in row if not is_blank(cell)) or None for row in rows]
    cells = table.listed(columns[0])
    for row, cell in enumerate(cells):
        if not is_hashable(cell):
            raise InputError(
                located(table.where(row), f"{reprlib.repr(cell)} cannot be the name of a person")
            )
    if any(map(is_blank, cells)):
        return [None if is_blank(cell) else cell for cell in cells]
    return list(table.labels(columns[0]))


def _distinct(
    labels: Sequence[Any], hints: Hints, table: Table | None, column: int = 0
) -> Sequence[Hashable]:
    def fault(row: int, cause: str) -> InputError:
        return InputError(located(table.where(row, column) if table else "", cause))

    if len(labels) > MAX_PEOPLE:
        raise InputError(f"{len(labels):,} people are more than the limit of {MAX_PEOPLE:,}")
    if None in labels:
        raise fault(labels.index(None), "the name is missing")
    rows = range(len(labels))
    keys: Sequence[Hashable] = labels
    if len(set(labels)) == len(labels):
        origin = table.origin if table else ""
        keys = respelled(indexed_edges(labels, rows, rows), hints.spelling, origin).tails.tolist()
    firsts: dict[Hashable, int] = {}
    for row, key in enumerate(keys):
        if firsts.setdefault(key, row) < row:
            advice = "If they are two people, tell them apart by an initial or by a column id"
            raise fault(row, f"{labels[row]!r} is listed twice. {advice}")
    return labels
