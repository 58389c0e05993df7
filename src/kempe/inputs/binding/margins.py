"""The rows that people put around a table: titles, comments, notes, totals and the header once more."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

from kempe.inputs.ledger import Part
from kempe.inputs.tables.cells import is_number, parse_number
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Row, Sheet, is_wide
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import counted, quoted

TOTAL = re.compile(
    r"(?i)(grand |sub)?totals?( \w+)?|sum|all|summe|gesamt(ergebnis)?"
    r"|totale|totaal|suma|somme|razem|итого|合計|合计|总计"
)
IsLabel = Callable[[str], bool]


def names_total(field: str) -> bool:
    return TOTAL.fullmatch(field.removesuffix(":")) is not None


def is_prose(field: str) -> bool:
    return ": " in field or len(field.split()) > 3


def first_line_of_data(sheet: Sheet, is_data: Callable[[Row], bool] | None) -> int:
    """Return the line below any title, in a sheet without a header."""
    top = sheet.sample[:MAX_LINES_ABOVE]
    if any(map(is_wide, top)):
        for row in top:
            if is_wide(row) or is_number(row.fields[-1]) or (is_data and is_data(row)):
                return row.line
    return 1


def remove_margins(table: TextTable, is_data: Callable[[Row], bool] | None) -> list[Row]:
    """Take totals and repeated headers out of a table, as skipped. Take out and return any other footer."""
    if table.names and table.names[0] in table.cells(0):
        rows = [row for row, cell in enumerate(table.cells(0)) if cell == table.names[0]]
        repeats = [row for row in rows if table.row(row).fields == table.names]
        repeats = [row for row in repeats if not (is_data and is_data(table.row(row)))]
        table.skip_rows(repeats, "the header again")
        table.remove(repeats)
    footers: list[Row] = []
    while len(table) > 1 and len(footers) < MAX_LINES_ABOVE:
        last = table.row(len(table) - 1)
        if is_data and is_data(last):
            break
        if _is_total(table, last):
            table.skip_rows([len(table) - 1], "a total")
        elif _is_bare_total(last) or _is_note(table, last):
            footers.insert(0, last)
        else:
            break
        table.remove([len(table) - 1])
    return footers


def stray_rows(sheet: Sheet, rows: Iterable[Row], first_line: int, is_label: IsLabel) -> Iterable[Part]:
    """Yield the ledger's parts for a sheet's comments, and for rows above or below its table."""
    if sheet.comments:
        lines = _line(sheet, min(sheet.comments))
        more = f" and {len(sheet.comments) - 1:,} more" if len(sheet.comments) > 1 else ""
        yield Part(lines + more, counted(len(sheet.comments), "comment").removeprefix("1 "))
    for row in rows:
        cells = [field for field in row.fields if field]
        is_title = row.line < first_line and len(cells) == 1
        could_matter = not is_title and _could_matter(cells, is_label)
        yield Part(
            _line(sheet, row.line),
            skipped_as="a title" if is_title else "",
            values=", ".join(quoted(cell[:60]) for cell in cells[:4]) if could_matter else "",
        )


def adds_up(claimed: str, above: Sequence[str]) -> bool:
    """Return whether a cell is the sum of the numbers above it."""
    numbers = [cell for cell in above if len(cell) < 100 and is_number(cell)]
    if len(numbers) < 2 or len(claimed) >= 100 or not is_number(claimed):
        return False
    # Whether 1,200 is a fraction is not yet known, so try both readings.
    for read in (lambda cell: cell, lambda cell: re.sub(r"[,.](?=\d{3}\b)", "", cell)):
        total = math.fsum(parse_number(read(cell), "") for cell in numbers if is_number(read(cell)))
        if is_number(read(claimed)) and math.isclose(total, parse_number(read(claimed), ""), rel_tol=1e-3):
            return True
    return False


def _is_total(table: TextTable, last: Row) -> bool:
    """Return whether the last row sums or counts those above. It has the word, or a gap among its labels."""
    is_named = names_total(next(filter(None, last.fields))) and last.fields[0] not in table.cells(0)[:-1]
    has_gap = any(not field and all(table.cells(at)[:-1]) for at, field in enumerate(last.fields[:2]))
    for column, field in enumerate(last.fields if is_named or has_gap else ()):
        above = table.cells(column)[:-1]
        if adds_up(field, above):
            return True
        counts = {len(above), len(set(above)), len(set(table.cells(0))) - 1, sum(map(bool, above))}
        if is_named and any(above) and not any(map(is_number, above)) and field in map(str, counts):
            return True
    return False


def _is_bare_total(row: Row) -> bool:
    return len(row.fields) > 2 and names_total(row.fields[0]) and not row.fields[1]


def _is_note(table: TextTable, last: Row) -> bool:
    """Return whether a last row is one cell of prose, below a table of several columns."""
    if is_wide(last) or not is_wide(table.row(0)):
        return False
    text = last.fields[-1]
    narrow = set(table.rows_beyond(2, math.inf))
    last_wide = next(row for row in reversed(range(len(table))) if row not in narrow)
    stands_apart = last.line - table.lines[last_wide] > len(table) - 1 - last_wide
    if ": " in text or (stands_apart and " " in text):
        return True
    return is_prose(text) and bool(table.names) and min(narrow, default=len(table)) > last_wide


def _could_matter(cells: Sequence[str], is_label: IsLabel) -> bool:
    """Return whether a stray row has a label, or a number that is no year."""
    if any(is_number(cell) and not re.fullmatch(r"(19|20)\d\d", cell) for cell in cells):
        return True
    for cell in cells:
        words = re.findall(r"[\w'-]+", cell[:1000])
        phrases = (" ".join(words[start : start + size]) for start in range(len(words)) for size in (1, 2, 3))
        if any(is_label(text) for text in (cell, *phrases) if text != "a" and not text.isdigit()):
            return True
    return False


def _line(sheet: Sheet, line: int) -> str:
    return f"{sheet.text.unit} {line}"
