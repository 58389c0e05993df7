"""From a file or an object to a table of people, or a matrix."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.binding.binder import enter_table, open_table
from kempe.inputs.binding.header import is_unlike
from kempe.inputs.binding.margins import names_total
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key
from kempe.inputs.matrices.numbers import Grid, grid_of_file, grid_of_frame
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.recognition import is_instance, is_library_graph, is_sparse
from kempe.inputs.tables.columns import paired_names
from kempe.inputs.tables.frames import FrameTable, holds_columns, table_of_columns, table_of_records
from kempe.inputs.tables.schema import Content, Schema
from kempe.inputs.tables.sheet import SPACES, Row, Sheet, is_wide
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import either, listing, option
from .wishes import sign_of

PERSON = (
    r"(?:person|people|guest|student|pupil|child(?:ren)?|player|member|participant|attendee|employee|invitee)"
)
NAME = re.compile(rf"{PERSON}s?(?:name)?|(?:full)?names?|who|nom|nombre|nome|naam|navn|namn")
ID = re.compile(rf"{PERSON}?(?:id|no|nr|number)|e?mail")
BY_NAMES = ("likes", "dislikes", "together", "apart")
MARKS = {"x": 1.0, "yes": 1.0}  # In a matrix.
MOST_TITLES = 5  # Above a single column.
MOST_WORDS = 6  # In a name.
NAME_PARTS = (re.compile("(?:first|given|fore)names?"), re.compile("(?:last|family|sur)name"))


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
    return (
        grid_of_file(sheet, MARKS, may_be_sparse=True)
        if format == "matrix" or widest >= len(sheet.sample) // 2
        else None
    )


def as_table(source: Any, hints: Hints) -> Any:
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


def opened_table(given: Sheet | FrameTable, hints: Hints, expected: Sequence[str]) -> Table:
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
    headers = [row for row in given.sample[:MOST_TITLES] if NAME.fullmatch(column_key(row.fields[0]))]
    if headers and hints.header is not False and not any(map(is_wide, given.sample)):
        return _below(given, headers[0], schema)
    table = open_table(given, schema._replace(is_data=_may_be_a_person), hints)
    assert isinstance(table, TextTable)
    if table.width > 1 and not table.names and hints.header is None and not hints.columns:
        doubt = f"is the first row, {table.first_row(range(table.width))}, a header?"
        advice = f"Call the column of people name, or pass {either('header', True, False)}"
        raise table.fault(f"{doubt} {advice}. If the names hold commas, pass {option('delimiter', '|')}")
    table.check_rows("a person", 1, len(table.names) or table.width)
    return table


def _below(sheet: Sheet, header: Row, schema: Schema) -> Table:
    """Return a single column, whose header may have titles above it."""
    table = TextTable.from_line(sheet, header.line + 1, header.fields)
    table.strays = [row for row in sheet.sample if row.line < header.line]
    enter_table(table, schema)
    return table


def _may_be_a_person(row: Row) -> bool:
    """A last row with only a name is a late guest, and no note."""
    name = row.fields[0]
    is_prose = ": " in name or len(name.split()) > MOST_WORDS
    return bool(name) and not is_prose and not names_total(name) and not _names_people(column_key(name))


def _names_people(key: str) -> bool:
    return any(pattern.fullmatch(key) for pattern in (NAME, ID, *NAME_PARTS))


def _is_header(naming: Callable[[Sequence[object]], object], first: Row, below: list[Row]) -> bool:
    return bool(naming(first.fields)) or (
        is_wide(first) and (bool(paired_names(first.fields)) or is_unlike(first, below))
    )


def _advice(table: Table, column: int, content: Content) -> str:
    name = table.name_of(column)
    if content is Content.LABELS:
        return f"If it names people, pass it to {listing(map(option, BY_NAMES), 'or')}"
    if re.search("rsvp|attend|coming|declin|numberof|count|plusone", column_key(name)):
        return "Each row is one person who comes, so add or delete rows"
    party = f", or {option('together', name)} for parties" if content is Content.CATEGORIES else ""
    return f"To even it out, pass {option('balance', name)}{party}"
