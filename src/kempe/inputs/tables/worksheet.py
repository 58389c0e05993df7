"""A workbook's sheets, as the rows of fields that a person sees in them."""

import datetime
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.inputs.files.source import Source
from kempe.inputs.files.workbook import Workbook
from kempe.inputs.hints import Hints
from kempe.inputs.kinds import STREETS
from kempe.inputs.ledger import Part, column_key, open_ledger
from kempe.inputs.tables.columns import find_columns
from kempe.inputs.tables.sheet import COMMENT, MAX_LINES_ABOVE, SAMPLE_ROWS, Row, Sheet, is_wide
from kempe.wording import listing, option

ANSWER_SHEET = "Answer"  # The first in a workbook that Kempe writes.


class Stored(str):
    """A cell that is stored as a number, so that its point is sure to be the decimal mark."""


class Worksheet(Sheet):
    is_text = False
    delimiter = "\t"
    _doubtful_mark = ","

    def __init__(
        self,
        file: Source,
        name: str,
        cells: list[list[Any]],
        *,
        keep_gaps: bool = False,
        keep_after: int | None = None,
    ) -> None:
        self.name = name
        self.file = file.name
        self.text = Source(f"{file.name}, sheet {name!r}", b"", "row", file.format_named)
        rows = [Row(line, list(map(_field, row))) for line, row in enumerate(cells, 1)]
        wide = [row.fields for row in rows if is_wide(row)]
        # A column that is empty, or only holds a title, is no part of the table.
        columns = enumerate(zip(*wide, strict=True))
        self._columns = [index for index, column in columns if keep_gaps or any(column)]
        if keep_after is not None and self._columns[keep_after:]:
            self._columns[keep_after:] = range(self._columns[keep_after], self._columns[-1] + 1)
        rows = [row for row in map(self._without_gaps, rows) if row.fields]
        self.comments = {row.line: row.fields[0] for row in rows if wide and _is_comment(row)}
        self._rows = [row for row in rows if row.line not in self.comments]
        self.sample = self._rows[:SAMPLE_ROWS]

    @property
    def description(self) -> str:
        return f"workbook, sheet {self.name!r}"

    @property
    def shown(self) -> str:
        """Its first cells, unless it holds nothing but prose."""
        return _shown([row.fields for row in self.sample])

    def where(self, line: int, column: int | None = None) -> str:
        if column is None or column >= len(self._columns):
            return super().where(line)
        return f"{self.text.name}, cell {_letters(self._columns[column])}{line}"

    def column_number(self, column: int) -> int:
        return 1 + (self._columns[column] if column < len(self._columns) else column)

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def has_empty_field(self, line: int) -> bool:
        return True

    def number(self, field: str, line: int, column: int | None = None) -> float:
        return float(field) if isinstance(field, Stored) else super().number(field, line, column)

    def _without_gaps(self, row: Row) -> Row:
        fields = [row.fields[column] for column in self._columns]
        while fields and not fields[-1]:
            fields.pop()
        return Row(row.line, fields or list(filter(None, row.fields)))


def chosen_worksheet(file: Source, hints: Hints) -> Worksheet:
    """Return the sheet that the hints name, or else the first that shows anything."""
    book = Workbook(file)
    by_number = any(str(column).isdigit() for column in hints.columns or ())
    keep_after = 2 if hints.kind is STREETS else None  # Without a header, a gap may be the demands.
    names = book.visible if hints.sheet is None else [sheet_named(book, hints.sheet)]
    for name in names:
        sheet = Worksheet(file, name, book.cells(name), keep_gaps=by_number, keep_after=keep_after)
        if sheet.sample:
            others = dict.fromkeys([other for other in book.names if other not in names], "")
            others |= {other: _shown(book.cells(other)) for other in names[names.index(name) + 1 :]}
            advice = f"The sheet {name!r} is read; choose one with {option('sheet', ...)}"
            _enter_sheets(
                file.name, "input", {other: others[other] for other in others if other != name}, advice
            )
            return sheet
    raise file.fault("it is empty" if hints.sheet is None else f"the sheet {names[0]!r} is empty")


def every_worksheet(file: Source) -> Worksheet:
    """Return the first sheet that shows anything, with all those that do as its `book`."""
    book = Workbook(file)
    sheets = [sheet for name in book.visible if (sheet := Worksheet(file, name, book.cells(name))).sample]
    if not sheets:
        raise file.fault("it is empty")
    sheets[0].book = sheets
    return sheets[0]


def sheet_with(first: Sheet, wanted: Sequence[Sequence[str]], titles: Sequence[str] = ()) -> Sheet:
    """Of a workbook's sheets, return the one with these columns, or else the one with such a title.

    The titles are by default the names of the last column.
    """
    if not isinstance(first, Worksheet) or not first.book:
        return first

    def has_columns(sheet: Sheet, names: Sequence[Sequence[str]]) -> bool:
        return any(find_columns(row.fields, names) for row in sheet.sample[:MAX_LINES_ABOVE])

    if first.name == ANSWER_SHEET and has_columns(first, wanted):  # The further sheets only present it.
        enter_other_sheets(first.file, first.name, first.book[1:], may_matter=False)
        return first
    best = wanted[-1][:2]
    choices = (
        first.book,
        *(
            [sheet for sheet in first.book if has_columns(sheet, names)]
            for names in (wanted, [*wanted[:-1], best])
        ),
        *(
            [sheet for sheet in first.book if column_key(sheet.name).removesuffix("s") in names]
            for names in (titles or best, wanted[-1])
        ),
    )
    chosen = next((sheets[0] for sheets in choices if len(sheets) == 1), None)
    if chosen is None:
        columns = ", ".join(names[0] for names in wanted)
        advice = f"Call it {(titles or best)[0]}, or give it alone the columns {columns}"
        raise InputError(f"{first.file}: which sheet is meant? {advice}")
    enter_other_sheets(first.file, chosen.name, [sheet for sheet in first.book if sheet is not chosen])
    return chosen


def enter_other_sheets(
    file: str,
    purpose: str,
    sheets: Sequence[Sheet],
    hidden: Sequence[str] = (),
    *,
    may_matter: bool = True,
    advice: str = "",
) -> None:
    """Enter in the ledger the sheets of a workbook that one purpose does not read."""
    others = dict.fromkeys(hidden, "")
    for sheet in sheets:
        others[sheet.name] = sheet.shown if may_matter and isinstance(sheet, Worksheet) else ""
    _enter_sheets(file, purpose, others, advice)


def _enter_sheets(file: str, purpose: str, others: Mapping[str, str], advice: str = "") -> None:
    """Enter a workbook's other sheets in the ledger, each with what it shows if that could matter."""
    parts = [
        Part(f"sheet {name!r}", names=(name,), values=shown, advice=advice) for name, shown in others.items()
    ]
    open_ledger().enter(os.path.realpath(file), purpose, file, lambda: parts)


def _shown(rows: Sequence[Sequence[Any]]) -> str:
    """Return a sheet's first cells, unless it holds nothing but lines of prose."""
    filled = [cells for row in rows[:SAMPLE_ROWS] if (cells := list(filter(None, map(_field, row))))]
    sentences = sum(len(cells) == 1 and len(cells[0].split()) > 3 for cells in filled)
    if not filled or (2 * sentences >= len(filled) and max(map(len, filled)) == 1):
        return ""
    return ", ".join(repr(cell[:30]) for cell in max(filled[:5], key=len)[:4])


def sheet_named(book: Workbook, choice: str | int) -> str:
    by_number = {str(number): name for number, name in enumerate(book.visible, 1)}
    by_name = {name.strip().casefold(): name for name in book.names if isinstance(choice, str)}
    if (name := (by_number | by_name).get(str(choice).strip().casefold())) is None:
        known = listing(map(repr, book.names[:20])) if book.names else "charts"
        raise book.source.fault(f"it has no sheet {choice!r}, only {known}")
    return name


def _field(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e21 else Stored(cell)
    if isinstance(cell, datetime.timedelta) and cell.days > 0:
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _is_comment(row: Row) -> bool:
    return len(row.fields) == 1 and COMMENT.match(row.fields[0]) is not None


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
