"""Tables as an Excel workbook, in which text stays text."""

import datetime
import decimal
import importlib.util
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from kempe.errors import InputError
from kempe.search.showing.tables import AnswerTable

MAX_ROWS, MAX_TEXT = 2**20, 2**15 - 1
MAX_EXACT = 10**15  # Excel keeps 15 digits.
MAX_WIDTH, DATE_WIDTH = 60, 15
DATE_FORMAT = "ddd d mmm yyyy"
MARKED = {"bold": True, "bg_color": "#fff0b3"}

Sheets = Mapping[str, AnswerTable]  # By their names.


def require_writer(path: Path) -> None:
    if importlib.util.find_spec("xlsxwriter") is None:
        raise InputError(f"{path}: to write a workbook, install the extra: pip install 'kempe[excel]'")


def as_workbook(path: Path, sheets: Sheets) -> bytes:
    """Return a workbook whose first sheet is the answer, and whose further sheets are for people to read.

    Those may hold dates and decimals, have filters, and run on over several sheets if they must.
    """
    import xlsxwriter

    (first_name, answer), *further = sheets.items()
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        rows = [[_label(value) for value in row] for row in answer.rows]
        _add_sheet(path, book, first_name, answer._replace(rows=rows))
        for name, table in further:
            for title, part in _in_parts(name, table):
                sheet = _add_sheet(path, book, title, part)
                sheet.autofilter(0, 0, sheet.dim_rowmax, len(table.header) - 1)
                sheet.set_landscape()
                sheet.fit_to_pages(1, 0)
                sheet.repeat_rows(0)
    return content.getvalue()


def number_cell(number: float | None) -> object:
    """Return a number for a further sheet, where a bare float would be taken for a label."""
    return "" if number is None else decimal.Decimal(f"{number:.15g}")


def rounded_cell(number: float) -> decimal.Decimal:
    """Return a number for a person to read. A fraction has two decimals, or three digits if it is small."""
    if number == round(number):
        return decimal.Decimal(round(number))
    return decimal.Decimal(f"{number:.2f}" if abs(number) >= 0.1 else f"{number:.3g}")


def _in_parts(name: str, table: AnswerTable) -> Iterator[tuple[str, AnswerTable]]:
    rows = [[_cell(value) for value in row] for row in table.rows]
    for number, start in enumerate(range(0, max(1, len(rows)), MAX_ROWS - 1), 1):
        title = name if number == 1 else f"{name} {number}"
        part = slice(start, start + MAX_ROWS - 1)
        yield title, AnswerTable(table.header, rows[part], table.signs[part])


def _add_sheet(path: Path, book: Any, name: str, table: AnswerTable) -> Any:
    rows = [table.header, *table.rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    if len(rows) > MAX_ROWS or max(widths) > MAX_TEXT:
        raise InputError(
            f"{path}: a sheet holds {MAX_ROWS:,} rows, and a cell {MAX_TEXT:,} characters; write CSV"
        )
    sheet = book.add_worksheet(name)
    plain, marked = _formats(book, {}), _formats(book, MARKED)
    sheet.write_row(0, 0, table.header, book.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    for place, width in enumerate(widths):
        sheet.set_column(place, place, min(width + 3, MAX_WIDTH))
    for line, row in enumerate(rows[1:], 1):
        is_marked = bool(table.signs and table.signs[line - 1])
        as_text, as_date, as_number = marked if is_marked else plain
        for place, cell in enumerate(row):
            if isinstance(cell, datetime.date):
                sheet.write_datetime(line, place, cell, as_date)
            elif not isinstance(cell, str):
                sheet.write_number(line, place, cell, as_number)
            elif cell.startswith("<r>"):  # XlsxWriter would pass it on as markup.
                sheet.write_rich_string(line, place, cell[:1], as_text, cell[1:], as_text)
            elif cell:
                sheet.write_string(line, place, cell, as_text)
            elif is_marked:
                sheet.write_blank(line, place, None, as_text)
    return sheet


def _formats(book: Any, look: Mapping[str, object]) -> list[Any]:
    """Return the formats of a text, a date and a number."""
    kinds = [{"num_format": "@"}, {"num_format": DATE_FORMAT, "align": "left"}, {}]
    return [book.add_format({**kind, **look}) for kind in kinds]


def _width(cell: object) -> int:
    return DATE_WIDTH if isinstance(cell, datetime.date) else len(str(cell))


def _cell(value: object) -> object:
    is_date = type(value) is datetime.date and value.year >= 1900  # Excel knows no earlier ones.
    return value if is_date or isinstance(value, decimal.Decimal) else _label(value)


def _label(value: object) -> str | int:
    if type(value) is int and abs(value) < MAX_EXACT:
        return value
    return str(value).encode(errors="backslashreplace").decode()
