"""Which row of a sheet, if any, is its header."""

import re

from kempe.errors import InputError
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.columns import column_indices
from kempe.inputs.tables.schema import Indices, Names, Schema
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Row, Sheet, is_wide


def find_header(sheet: Sheet, schema: Schema, hints: Hints) -> Row | None:
    """Return the row that has the schema's names, or else a first row that is unlike those below it."""
    if hints.header is False:
        return None
    header = named_header(sheet, schema, hints) or _unlike_the_rest(sheet, schema, hints)
    header = header or _in_comment(sheet, schema)
    if header is None:
        return None
    body = [row.fields for row in sheet.sample if row.line > header.line and is_wide(row)]
    has_row_numbers = len(body) > 1 and set(map(len, body)) == {len(header.fields) + 1}
    if has_row_numbers and schema.named_keys and [body[0][0], body[1][0]] == ["1", "2"]:
        return Row(header.line, ["", *header.fields])  # R gives those no name.
    return header


def named_header(sheet: Sheet, schema: Schema, hints: Hints) -> Row | None:
    """Return the first row near the top that names the schema's columns."""
    rows = [row for row in sheet.sample if is_wide(row)]
    chosen = {column_key(column) for column in hints.columns or () if not str(column).isdigit()}
    for index, row in enumerate(rows[:MAX_LINES_ABOVE]):
        if chosen and chosen <= set(map(column_key, row.fields)):
            return row
        try:
            columns = recognised_columns(schema, row.fields)
        except InputError as error:
            raise sheet.text.fault(str(error), row.line) from None
        if columns and not (schema.labels_resemble_names and _is_like_the_rest(rows, index, columns)):
            return row
    return None


def recognised_columns(schema: Schema, names: Names) -> Indices | None:
    """Return the columns by which these names are known to be the schema's."""
    indices = column_indices(schema.columns, names)
    needed = [index for index, column in zip(indices, schema.columns, strict=True) if column.required]
    if needed:
        return None if None in needed else [index for index in needed if index is not None]
    if schema.named_keys:
        return schema.named_keys(names)
    return [index for index in indices if index is not None]


def is_commented(row: Row) -> bool:
    return row.fields[0].startswith(("#", "%"))


def is_numbered(rows: list[Row]) -> bool:
    """Return whether the rows start with two numbers, apart from a few at the top."""
    rows = [row for row in rows if not is_commented(row)]
    numeric = [all(map(is_number, [field for field in row.fields if field][:2])) for row in rows]
    return True in numeric[:MAX_LINES_ABOVE] and all(numeric[numeric.index(True) :])


def _is_like_the_rest(rows: list[Row], index: int, columns: Indices) -> bool:
    """Return whether a row's "source" or "node1" is a label, as others like it stand in the other rows."""

    def stem(field: str) -> str:
        return re.sub(r"(\d+|(?<=.)[A-Z]|(?<=_).)$", "", field)

    row, above, below = rows[index], rows[:index], rows[index + 1 :]
    others = (other.fields[: max(columns) + 1] for other in below if other.fields != row.fields)
    later = {field for fields in others for field in fields}
    earlier = {field for other in above for field in other.fields[:2] if field}
    follows_data = len(above) > 1 and above[-1].line == row.line - 1
    follows_data &= all(len(other.fields) == len(row.fields) for other in above)
    is_alike = not {stem(row.fields[column]) for column in columns}.isdisjoint(map(stem, later))
    return follows_data or bool(earlier & later) or is_alike


def _unlike_the_rest(sheet: Sheet, schema: Schema, hints: Hints) -> Row | None:
    # Pandas heads a series with an empty cell and its name.
    rows = [row for row in sheet.sample if is_wide(row) or (len(row.fields) == 2 and not schema.named_keys)]
    rows = rows or sheet.sample
    if is_numbered(sheet.sample):
        rows = [row for row in rows if not is_commented(row)]
    if not rows:
        return None
    first, *body = rows
    if hints.header:
        return first
    if schema.is_header:
        return (
            first if schema.is_header(first, [row for row in sheet.sample if row.line > first.line]) else None
        )
    return first if is_unlike(first, body) else None


def is_unlike(first: Row, below: list[Row]) -> bool:
    """Return whether a row has an empty corner above the rows' labels, or text above a column of numbers."""
    body = [row.fields for row in below if is_wide(row) and not is_commented(row)]
    names = set(first.fields) - {""}
    if not body or not is_wide(first):
        return False
    if not first.fields[0] and all(fields[0] for fields in body):
        return True
    if any(map(names.intersection, body)) or any(map(is_number, names)):
        return False
    columns = range(len(first.fields))
    return any(all(is_number("".join(fields[at : at + 1])) for fields in body) for at in columns)


def _in_comment(sheet: Sheet, schema: Schema) -> Row | None:
    comment = sheet.last_comment_above()
    fits = comment and len(comment.fields) == len(sheet.sample[0].fields)
    return comment if comment and fits and recognised_columns(schema, comment.fields) else None
