"""Side tables: each row has a label or a few, and then a value or a list."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import bind
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, open_ledger
from kempe.inputs.recognition import is_instance
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.tables.columns import find_columns
from kempe.inputs.tables.frames import FrameTable, frame_table
from kempe.inputs.tables.schema import Column, Schema
from kempe.inputs.tables.sheet import Row, Sheet, is_wide
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.inputs.tables.worksheet import sheet_with

Wanted = Sequence[Sequence[str]]  # For each column, the names that it may have, best first.
NEGATION = re.compile(
    r"(?i)(?<![a-z])(no[tn]?|never|dis|un|ex[cl]|ban|forbid|avoid|can.?t|cannot|before|after)"
)


def read_records(
    candidate: Candidate,
    wanted: Wanted,
    is_label: Callable[[str], bool],
    *,
    fewest: int | None = None,
    open_ended: bool = False,
) -> tuple[Table, list[int]] | None:
    """Return a table and the indices of the wanted columns, or None if this is no table.

    A row may end after the `fewest` of them. If open-ended, the last may run on to the row's end.
    """

    def is_header(first: Row, below: list[Row]) -> bool:
        if len(first.fields) < 2 or is_label(first.fields[0]) or _ends_in_number(first):
            return False
        return candidate.gone is None or _stands_out(first, below, wanted)

    def is_data(row: Row) -> bool:
        if is_label(row.fields[0]):
            return True
        # Colours and slots are never added up, so a rule for "All", or a gone item called so, is no total.
        may_be_unknown = candidate.is_rule or (
            candidate.gone is not None and not find_columns(row.fields, wanted)
        )
        return may_be_unknown and is_wide(row)

    source: Sheet | FrameTable | None
    if isinstance(candidate.solution, Sheet):
        source = sheet_with(candidate.solution, wanted)
    elif (source := frame_table(candidate.solution, candidate.name)) is not None:
        source, wanted = _with_labels(source, wanted), [(*wanted[0], "index"), *wanted[1:]]
    else:
        return None
    columns = [Column(names) for names in wanted]
    schema = Schema(wanted[-1][0], columns, is_header=is_header, is_data=is_data, is_label=is_label)
    binding = bind(source, schema, Hints())
    table, indices = binding.table, [index for index in binding.indices if index is not None]
    width = len(table.header) or len(wanted)
    if open_ended and indices[-1] == width - 1:
        indices += range(width, table.width)
        width = max(width, table.width)
    if isinstance(table, TextTable):
        table.check_rows(f"the columns {schema.needed}", 1 + max(indices[: fewest or len(wanted)]), width)
    elif not table.header and table.width != width:
        raise InputError(f"{table.origin} needs the columns {schema.needed}")
    table.use(indices[: len(wanted) - 1], indices)
    open_ledger().side_tables[table.origin] = table.describe(indices[: len(wanted)])
    if candidate.is_rule and table.header:
        _question_name(table, indices[len(wanted) - 1], wanted[-1])
    return table, indices


def _ends_in_number(row: Row) -> bool:
    return bool(row.fields[0] and re.match(r"\W*\d", row.fields[-1]))


def _stands_out(first: Row, below: list[Row], wanted: Wanted) -> bool:
    """Return whether a first row that has no known label is a header, and not an item that is gone."""
    body = list(filter(is_wide, below))
    if any(row.fields[-1] == first.fields[-1] for row in body):
        return False
    has_name = any(find_columns(first.fields, [names]) for names in wanted)
    return has_name or not first.fields[0] or (bool(body) and all(map(_ends_in_number, body)))


class Entry(NamedTuple):
    """What a row of a table, or a key of a mapping, says of a label."""

    label: int
    cells: list[Any]
    where: str
    in_table: bool


def listed_entries(candidate: Candidate, wanted: Wanted, labels: Any, expected: str) -> Iterator[Entry]:
    """Yield the entries of a table or a mapping. `labels` is the index that finds their labels."""
    given = candidate.solution
    if records := read_records(candidate, wanted, labels.has_cell, fewest=1, open_ended=True):
        table, (first, *others) = records
        rows = zip(labels.find_column(table, first, candidate.gone), *map(table.listed, others), strict=True)
        for row, (index, *cells) in enumerate(rows):
            yield Entry(index, cells, table.where(row), True)
    elif isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
        keys = ((label, candidate.name) for label, _ in given.items())
        indices = labels.find_each(keys, labels.find_loosely, candidate.gone)
        for index, (label, cell) in zip(indices, given.items(), strict=True):
            yield Entry(index, [cell], f"{candidate.name}, {labels.noun} {label!r}", False)
    else:
        raise InputError(f"{candidate.name} must map {expected}, not be {given!r:.60}")


def _with_labels(frame: FrameTable, wanted: Wanted) -> FrameTable:
    """Return the frame with its index as a column, if the labels are there."""
    if not find_columns(frame.names, wanted):
        frame = frame.with_index()
    if not find_columns(frame.names, wanted[:1]) and (frame.width < len(wanted) or frame.has_text_index):
        frame = frame.with_index(unnamed_too=True)
    return frame


def _question_name(table: Table, column: int, usual: Sequence[str]) -> None:
    """Warn of a rule under an unknown name, which may say the opposite, as "not on" does."""
    name = str(table.name_of(column))
    is_usual = any(word in column_key(name) for word in (*usual, "possible", "available", "permitted"))
    if not name.isdigit() and not open_ledger().ignores("*") and (NEGATION.search(name) or not is_usual):
        doubt = f"the column {name!r} is read as what each row's label may have"
        warn(located(table.origin, f"{doubt}. If so, call it {usual[0]}; if not, list what it may have"))
