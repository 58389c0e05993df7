"""The main input: names, a table with a row for each person, a table of pairs, or a signed matrix."""

import re
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.edges import indexed_edges
from kempe.inputs.binding.binder import free_names, open_table
from kempe.inputs.binding.header import is_unlike
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, report
from kempe.inputs.matrices.numbers import Grid, grid_of_file, grid_of_frame
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.recognition import is_instance, is_library_graph, is_sparse
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable, is_number, typed_labels
from kempe.inputs.tables.columns import chosen_pair, named_ends, paired_names
from kempe.inputs.tables.frames import FrameTable, holds_columns, table_of_columns, table_of_records
from kempe.inputs.tables.schema import Content, Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet, is_wide
from kempe.inputs.tables.spelling import respelled
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import either, option
from .names import PersonIndex
from .wishes import LIKE, Wish, checked, sign_of, strength_of, wishes_in_matrix

PERSON = r"(?:person|people|guest|student|pupil|child(?:ren)?|player|member|participant|attendee|employee)"
NAME = re.compile(rf"{PERSON}s?(?:name)?|(?:full)?names?|who|nom|nombre|nome|naam|navn|namn")
ID = re.compile(rf"{PERSON}?(?:id|no|nr|number)|e?mail")
NAME_PARTS = (re.compile("(?:first|given|fore)names?"), re.compile("(?:last|family|sur)name"))
MAX_PEOPLE = 200_000


class Roster(NamedTuple):
    people: Sequence[Hashable]
    finder: PersonIndex
    table: Table | None = None  # With a row for each person.
    wishes: Sequence[Wish] = ()


def read_roster(source: Any, hints: Hints, expected: Sequence[str]) -> Roster:
    """Read a sheet or an object. The `expected` names, which options give, help to find a table's header."""
    given = source if isinstance(source, Sheet) else _as_table(source, hints)
    if (grid := as_grid(given, hints.format)) is not None:
        if isinstance(given, Sheet):
            grid.enter(given)
        wishes = wishes_in_matrix(grid.numbers, range(len(grid.labels)), LIKE)
        return Roster(_distinct(grid.labels, hints, None), PersonIndex(grid.labels), wishes=wishes)
    if hints.format == "matrix":
        raise InputError("the people are not a square matrix of numbers")
    table = _opened(given, hints, expected)
    if not len(table):
        raise table.fault("no people are listed")
    return _of_pairs(table, ends, hints) if (ends := _ends(table, hints)) else _of_people(table, hints)


def as_grid(given: Any, format: str | None = None) -> Grid | None:
    """Return a sheet, a frame or an array as a matrix, if it can be nothing else or is said to be one."""
    if isinstance(given, np.ndarray):
        return Grid(range(len(given)), given.astype(float), framed=False)
    if format == "edges" or not isinstance(given, Sheet | FrameTable):
        return None
    grid = grid_of_frame(given) if isinstance(given, FrameTable) else _grid_of_sheet(given, format)
    is_bare = grid is not None and isinstance(grid.labels, range) and len(grid.labels) > 3
    return grid if grid is not None and (grid.framed or is_bare or format == "matrix") else None


def as_square_array(given: Any) -> Any:
    """Return a square matrix of numbers as an array, or None for anything else."""
    rows = given.toarray() if is_sparse(given) else given
    is_list = isinstance(rows, list) and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
    array = np.array(rows, object if is_list else None) if is_list or isinstance(rows, np.ndarray) else None
    if array is None or array.ndim != 2 or array.shape[0] != array.shape[1]:
        return None
    return array if all(isinstance(cell, int | float) for cell in array[:50].ravel().tolist()) else None


def _grid_of_sheet(sheet: Sheet, format: str | None) -> Grid | None:
    widest = max(len(row.fields) for row in sheet.sample)
    return grid_of_file(sheet) if format == "matrix" or widest >= len(sheet.sample) // 2 else None


def _as_table(source: Any, hints: Hints) -> Any:
    if is_library_graph(source):
        raise InputError(
            f"a graph does not say what its edges mean; pass its vertices, and it as {option('likes')}"
        )
    if is_instance(source, "pandas", "Series") or is_instance(source, "pandas", "Index"):
        source = source.tolist()
    if (matrix := as_square_array(source)) is not None and hints.format != "edges":
        return matrix
    if isinstance(source, Mapping):
        if holds_columns(source) and any(
            NAME.fullmatch(key) or sign_of(key) for key in map(column_key, source)
        ):
            return table_of_columns(source)
        if not all(isinstance(own, Mapping) for own in source.values()):
            raise InputError("a mapping must lead from each person to a mapping of their columns")
        return table_of_records([{"person": name, **own} for name, own in source.items()])
    given = unwrapped(source, hints._replace(header=bool(hints.header)))
    if isinstance(given, FrameTable):
        return given
    rows = given.tolist() if isinstance(given, np.ndarray) else list(given)
    if rows and all(
        isinstance(row, list | tuple) and len(row) == 3 and not isinstance(row[2], str) for row in rows
    ):
        return FrameTable([list(cells) for cells in zip(*rows, strict=True)], ["person", "other", "like"])
    return FrameTable([rows], ["person"])


def _opened(given: Sheet | FrameTable, hints: Hints, expected: Sequence[str]) -> Table:
    known = set(map(column_key, expected))

    def naming(names: Sequence[object]) -> list[int] | None:
        keys = list(map(column_key, names))
        return [
            at for at, key in enumerate(keys) if key in known or sign_of(key) or _names_people(key)
        ] or None

    schema = Schema("people", named_keys=naming, advice=_advice, is_header=partial(_is_header, naming))
    if isinstance(given, FrameTable):
        has_names = any(map(_names_people, map(column_key, given.names)))
        return open_table(given.with_index(unnamed_too=given.has_text_index and not has_names), schema, hints)
    if given.delimiter == SPACES and not any(map(sign_of, given.sample[0].fields)):
        given = Sheet(given.text, ",")  # In one column, a space is part of a name.
    first = given.sample[0]
    table = open_table(given, schema._replace(is_data=lambda row: row is first), hints)
    assert isinstance(table, TextTable)
    if table.width > 1 and not table.names and hints.header is None and not hints.columns:
        doubt = f"is the first row, {table.first_row(range(table.width))}, a header?"
        raise table.fault(f"{doubt} Call the column of people name, or pass {either('header', True, False)}")
    table.check_rows("a person", 1, len(table.names) or table.width)
    return table


def _names_people(key: str) -> bool:
    return any(pattern.fullmatch(key) for pattern in (NAME, ID, *NAME_PARTS))


def _is_header(naming: Callable[[Sequence[object]], object], first: Row, below: list[Row]) -> bool:
    return bool(naming(first.fields)) or (
        is_wide(first) and (bool(paired_names(first.fields)) or is_unlike(first, below))
    )


def _advice(table: Table, column: int, content: Content) -> str:
    name = table.name_of(column)
    if content is Content.LABELS:
        return f"If it names people, pass {option('likes', name)}, or dislikes, together or apart"
    party = f", or {option('together', name)} for parties" if content is Content.CATEGORIES else ""
    return f"To even it out, pass {option('balance', name)}{party}"


def _ends(table: Table, hints: Hints) -> Sequence[int] | None:
    """Return the two columns of people, if each row is a pair."""
    names = free_names(table)
    if hints.columns:
        return chosen_pair(hints.columns, table.names)
    ends = paired_names(names) or named_ends(names)
    strengths = [at for at, name in enumerate(names) if sign_of(name) and _holds_numbers(table, at)]
    others = [at for at, name in enumerate(names) if name != "" and at not in strengths]
    if ends and list(ends) == others[:2] and (strengths or len(others) == 2 or table.width == 3):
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
    """The label is the first name or id that tells all apart; the others are further names."""
    keys = list(map(column_key, free_names(table)))
    parts = [at for pattern in NAME_PARTS for at, key in enumerate(keys) if pattern.fullmatch(key)]
    namings = [[at] for at, key in enumerate(keys) if NAME.fullmatch(key) or ID.fullmatch(key)]
    if len(parts) == 1 and "name" in keys:
        parts = sorted([*parts, keys.index("name")])
        namings.remove([keys.index("name")])
    namings = sorted([*namings, parts] if parts else namings) or [[0]]
    spelled = [_labels(table, columns) for columns in namings]
    telling = [at for at, labels in enumerate(spelled) if len(set(labels) - {None}) == len(labels)]
    chosen = telling[0] if telling else 0
    table.use(namings[chosen], [at for columns in namings for at in columns])
    people = _distinct(spelled[chosen], hints, table, namings[chosen][0])
    other_names = [["" if name is None else name for name in labels] for labels in spelled]
    return Roster(people, PersonIndex(people, other_names), table)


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
