"""Side tables: each row has a label or a few, and then a value or a list."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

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

    def is_header(first: Row, _: list[Row]) -> bool:
        starts_value = first.fields[0] and re.match(r"\W*\d", first.fields[-1])
        return len(first.fields) > 1 and not is_label(first.fields[0]) and not starts_value

    source: Sheet | FrameTable | None
    if isinstance(candidate.solution, Sheet):
        source = sheet_with(candidate.solution, wanted)
    elif (source := frame_table(candidate.solution, candidate.name)) is not None:
        source, wanted = _with_labels(source, wanted), [(*wanted[0], "index"), *wanted[1:]]
    else:
        return None
    columns = [Column(names) for names in wanted]
    schema = Schema(wanted[-1][0], columns, is_header=is_header, is_label=is_label)
    # Colours and slots are never added up, so a rule's row that starts with "All" is no total.
    schema = schema._replace(
        is_data=lambda row: is_label(row.fields[0]) or (candidate.is_rule and is_wide(row))
    )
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


def listed_entries(
    candidate: Candidate, wanted: Wanted, labels: Any, expected: str
) -> Iterator[tuple[int, list[Any], str, bool]]:
    """Yield each entry's label by its index, its cells, where it is, and whether that is in a table."""
    given = candidate.solution
    if records := read_records(candidate, wanted, labels.has_cell, fewest=1, open_ended=True):
        table, (first, *others) = records
        rows = zip(labels.find_column(table, first), *map(table.listed, others), strict=True)
        for row, (index, *cells) in enumerate(rows):
            yield index, cells, table.where(row), True
    elif isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
        for label, cell in given.items():
            yield (
                labels.find_loosely(label, candidate.name),
                [cell],
                f"{candidate.name}, {labels.noun} {label!r}",
                False,
            )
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
