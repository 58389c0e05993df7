"""Where the edges of an edge list start, and in which columns: titles, headers and extra columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from kempe.errors import InputError, warn
from kempe.formats.tables import SPACES, Row, Table, is_number
from kempe.graph.columns import chosen_ends, column_key, ends_in_header, named_ends
from kempe.kernels.arrays import HUGE

ARROW = re.compile(r"<?-+>?|pp|pd")  # The last two are Cytoscape's usual kinds of interaction.
MAX_LINES_ABOVE = 20
MAX_UNNAMED_COLUMNS = 4  # Source, target, weight and time. A wider table may be a damaged matrix.


class Layout(NamedTuple):
    first_line: int
    ends: tuple[int, ...]
    widths: tuple[int, int]  # The fewest and the most fields that a row may have.
    numbered: bool  # The labels are numbers, so a row that starts with # or % is a comment.
    names: tuple[str, ...]  # What the header calls the two columns.
    may_be_header: bool  # The first row is read as an edge, although nothing shows that it is one.


def find_layout(table: Table, header: bool | None, columns: Sequence[object] | None) -> Layout:
    rows = table.sample
    numbered = _is_numbered(rows)
    names = None if header is False else _header_row(rows, columns, numbered=numbered, required=bool(header))
    if (
        names is None
        and header is None
        and (comment := table.last_comment_above())
        and named_ends(comment.fields)
    ):
        names = comment if len(comment.fields) == len(rows[0].fields) else None
    rows = [row for row in rows if names is None or row.line > names.line]
    rows = [row for row in rows if not (numbered and is_commented(row))]
    if names is None:
        rows = _below_title(table, rows)
    first = rows[0] if rows else Row(HUGE, ["", ""])
    if (
        names
        and len(rows) > 1
        and {len(row.fields) for row in rows} == {len(names.fields) + 1}
        and first.fields[0] == "1"
    ):
        names = Row(names.line, ["", *names.fields])  # R gives its row numbers no name.
    try:
        if columns is not None:
            ends = chosen_ends(columns, names.fields if names else ())
        else:
            ends = ends_in_header(names.fields) if names else _first_filled_columns(rows)
    except InputError as error:
        raise table.text.fault(str(error), (names or first).line) from None
    if columns is None and names is None:
        ends = _checked_notation(table, rows, ends)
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
    return Layout(
        first.line,
        ends,
        widths,
        numbered,
        tuple(names.fields[end] for end in ends if end < len(names.fields)) if names else (),
        unsure
        and (
            (first.fields == ["0", "1"] and not _is_numbered(rows[1:]))
            or not any(map(is_number, first.fields))
        ),
    )


def _checked_notation(table: Table, rows: list[Row], ends: tuple[int, ...]) -> tuple[int, ...]:
    """Step over an arrow between the ends, and refuse what looks like lists of neighbours."""
    if rows and all(len(row.fields) > 2 and ARROW.fullmatch(row.fields[1]) for row in rows):
        return 0, 2
    labels = {field for row in rows for field in row.fields[: ends[1] + 1]}
    further = [field for row in rows for field in row.fields[ends[1] + 1 :]]
    if len({len(row.fields) for row in rows}) > 1 and further and set(further) <= labels:
        advice = "pass --format adjacency-list, or --columns 1,2 if only the first two are vertices"
        raise table.text.fault(f"its rows differ in length; {advice}")
    for line, fields in rows:
        if fields[0].startswith("(") and ")" not in fields[0]:
            raise table.text.fault("a label in brackets holds the delimiter; put it in quotes", line)
    return ends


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
    has_corner = len(wide) > 1 and not wide[0].fields[0] and all(row.fields[0] for row in wide[1:])
    if wide and (required or has_corner or _differs_in_kind(wide)):
        return wide[0]
    return None


def _looks_like_data(row: Row, ends: tuple[int, ...], above: list[Row], below: list[Row]) -> bool:
    """Vertices too can be called "source" or "node1". Then others like them stand in the other rows."""

    def stem(field: str) -> str:
        return re.sub(r"(\d+|(?<=.)[A-Z]|(?<=_).)$", "", field)

    below = [other for other in below if other.fields != row.fields]
    stems = {stem(row.fields[end]) for end in ends}
    alike = any(stem(field) in stems for other in below for field in other.fields[: max(ends) + 1])
    met_again = any(
        field and field in later.fields for other in above for field in other.fields[:2] for later in below
    )
    return (
        alike
        or met_again
        or (len(above) > 1 and all(len(other.fields) == len(row.fields) for other in above))
    )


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
