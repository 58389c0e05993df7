"""Where the edges of an edge list start, and in which columns: titles, headers and extra columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from kempe.errors import InputError, warn
from kempe.formats.edge_columns import chosen_ends, ends_in_header, named_ends
from kempe.formats.tables import SPACES, Row, Table, column_key, is_number
from kempe.kernels.arrays import HUGE

MAX_LINES_ABOVE = 20
MAX_UNNAMED_COLUMNS = 4  # Source, target, weight and time. A wider table may be a damaged matrix.


class Layout(NamedTuple):
    first_line: int
    ends: tuple[int, ...]
    widths: tuple[int, int]  # The fewest and the most fields that a row may have.
    numbered: bool  # The labels are numbers, so a row that starts with # or % is a comment.
    may_be_header: bool  # The first row is read as an edge, although nothing shows that it is one.


def find_layout(table: Table, header: bool | None, columns: Sequence[object] | None) -> Layout:
    rows = table.sample
    numbered = _is_numbered(rows)
    names = None if header is False else _header_row(rows, columns, numbered=numbered, required=bool(header))
    rows = [row for row in rows if names is None or row.line > names.line]
    rows = [row for row in rows if not (numbered and is_commented(row))]
    if names is None:
        rows = _below_title(table, rows)
    first = rows[0] if rows else Row(HUGE, ["", ""])
    try:
        if columns is not None:
            ends = chosen_ends(columns, names.fields if names else ())
        else:
            ends = ends_in_header(names.fields) if names else _first_filled_columns(rows)
    except InputError as error:
        raise table.text.fault(str(error), (names or first).line) from None
    if columns is not None:
        widths = (0, HUGE)
    elif names is not None:
        widths = (0, len(names.fields))
    elif len(first.fields) - ends[0] > MAX_UNNAMED_COLUMNS:
        cause = f"{len(first.fields)} columns make neither an edge list nor a square matrix; see --columns"
        raise table.text.fault(cause, first.line)
    else:
        widths = (len(first.fields) if table.delimiter == SPACES else 0, max(len(first.fields), 2))
    unsure = names is None and header is None and table.delimiter != SPACES and len(rows) > 1
    return Layout(first.line, ends, widths, numbered, unsure and not any(map(is_number, first.fields)))


def is_commented(row: Row) -> bool:
    return row.fields[0].startswith(("#", "%"))


def _is_numbered(rows: list[Row]) -> bool:
    """Whether the rows start with two numbers, apart from a few at the top."""
    rows = [row for row in rows if not is_commented(row)]
    numeric = [all(map(is_number, [field for field in row.fields if field][:2])) for row in rows]
    return True in numeric[:MAX_LINES_ABOVE] and all(numeric[numeric.index(True) :])


def _header_row(
    rows: list[Row], columns: Sequence[object] | None, *, numbered: bool, required: bool
) -> Row | None:
    wide = [row for row in rows if sum(map(bool, row.fields)) > 1]
    wanted = {column_key(column) for column in columns or () if not str(column).isdigit()}
    for index, row in enumerate(wide[:MAX_LINES_ABOVE]):
        if wanted and wanted <= set(map(column_key, row.fields)):
            return row
        if (ends := named_ends(row.fields)) and not _looks_like_data(
            row, ends, wide[:index], wide[index + 1 :]
        ):
            return row
    wide = [row for row in wide if not (numbered and is_commented(row))]
    if wide and (required or _differs_in_kind(wide)):
        return wide[0]
    return None


def _looks_like_data(row: Row, ends: tuple[int, ...], above: list[Row], below: list[Row]) -> bool:
    """Vertices too can be called "source" or "node1". Then others like them stand in the other rows."""

    def stem(field: str) -> str:
        return re.sub(r"(\d+|(?<=.)[A-Z]|(?<=_).)$", "", field)

    stems = {stem(row.fields[end]) for end in ends}
    alike = any(stem(field) in stems for other in below for field in other.fields[: max(ends) + 1])
    return alike or (len(above) > 1 and all(len(other.fields) == len(row.fields) for other in above))


def _differs_in_kind(rows: list[Row]) -> bool:
    """Whether the first row has no number, although some column below it has nothing else."""
    first, *body = (row.fields for row in rows)
    numeric_columns = [
        column
        for column in range(len(first))
        if all(is_number("".join(fields[column : column + 1])) for fields in body)
    ]
    recurs = any(field and field in fields for field in first for fields in body)
    return bool(body and numeric_columns) and not any(map(is_number, first)) and not recurs


def _below_title(table: Table, rows: list[Row]) -> list[Row]:
    for index, row in enumerate(rows[:MAX_LINES_ABOVE]):
        if sum(map(bool, row.fields)) > 1 or is_number(row.fields[-1]):
            if index:
                warn(f"{table.text.name}, line {rows[0].line}: skipped as a title, as it is not an edge")
            return rows[index:]
    return rows


def _first_filled_columns(rows: list[Row]) -> tuple[int, int]:
    margin = min(
        (next(index for index, field in enumerate(row.fields) if field) for row in rows if any(row.fields)),
        default=0,
    )
    return margin, margin + 1
