"""Where the labels and the entries of a square table are, in a sheet."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from kempe.inputs.binding.binder import enter_table
from kempe.inputs.binding.margins import adds_up, is_prose, names_total
from kempe.inputs.ledger import Part, open_ledger, report
from kempe.inputs.tables.cells import is_number, typed_labels
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import Row, Sheet, is_wide
from kempe.inputs.tables.spelling import loose_keys, loosely_matched
from kempe.inputs.tables.text_table import TextTable

AreEntries = Callable[[Iterable[str]], bool]


class Square(NamedTuple):
    """A matrix in a sheet, taken apart into its labels, its entries and what surrounds them."""

    column_labels: Sequence[str] | None
    row_labels: Sequence[str] | None
    entries: list[Row]  # Empty cells at the end of a row are left out.
    around: Sequence[Row] = ()  # Titles and notes.
    totals: Sequence[Part] = ()
    margins: Sequence[Row] = ()  # The labels and the other columns, row by row.

    @property
    def is_framed(self) -> bool:
        return bool(self.column_labels and self.row_labels)

    @property
    def is_full(self) -> bool:
        return all(len(row.fields) == len(self.entries) for row in self.entries)

    def typed(self, labels: Sequence[str] | None) -> Sequence[Hashable]:
        return typed_labels(labels) if labels else range(len(self.entries))

    def enter(self, sheet: Sheet) -> None:
        """Enter in the ledger what stands around the matrix."""
        report("as a matrix")
        labels = set(self.column_labels or self.row_labels or ())
        names, *rows = self.margins or (Row(0, []), Row(self.entries[0].line, [""]))
        table = TextTable(sheet, rows, names.fields)
        table.use([0])
        table.skipped += self.totals
        table.strays = self.around
        enter_table(table, Schema("matrix", is_label=labels.__contains__))


def find_square(sheet: Sheet, are_entries: AreEntries) -> Square | None:
    """Return the sheet's matrix, or None if there are not as many rows as columns."""
    rows, around = _split_off_notes(list(sheet.rows()), are_entries)
    if not rows:
        return None
    square = _within_margins(sheet, rows) or _plain_square(rows, are_entries)
    fits = square.entries and max(len(row.fields) for row in square.entries) <= len(square.entries)
    return square._replace(around=sorted(around)) if fits else None


def _split_off_notes(rows: list[Row], are_entries: AreEntries) -> tuple[list[Row], list[Row]]:
    """Return the rows of the table, and the titles above it together with the notes below."""
    around = []
    while len(rows) > 1 and len(rows[0].fields) == 1 and not are_entries(rows[0].fields):
        around.append(rows.pop(0))
    top = set(rows[0].fields) if rows else set()
    while len(rows) > 2 and not is_wide(rows[-1]) and rows[-1].fields[0] not in top:
        is_apart = rows[-1].line > rows[-2].line + 1
        if are_entries(rows[-1].fields) or not (is_apart or is_prose(rows[-1].fields[-1])):
            break
        around.append(rows.pop())
    return rows, around


def _plain_square(rows: list[Row], are_entries: AreEntries) -> Square:
    """Take apart a matrix that has labels above it, on its left, in both places or in neither."""
    top, body = rows[0].fields, rows[1:]
    side = [row.fields[0] for row in body]
    names = top[len(top) - len(body) :]
    has_corner = len(top) == len(body) + 1 and not (is_number(top[0]) and are_entries(top))
    same_labels = body and (has_corner or len(top) == len(body)) and loosely_matched(names, side) is not None
    top_is_shorter = all(len(row.fields) > len(top) for row in body)
    if same_labels and (has_corner or not are_entries(top) or top_is_shorter):
        return Square(names, side, _without_first_column(body))
    if has_corner and not top[0] and is_binary(rows):  # R numbers the rows, and calls the columns V1, V2, ...
        return Square(names, None, _without_first_column(body))
    may_be_numbers = (len(top) > 3 or is_binary(rows)) and len(set(top)) == len(top)
    if len(top) == len(body) and (not are_entries(top) or may_be_numbers):
        return Square(top, None, body)
    if not any(are_entries(row.fields[:1]) for row in rows):
        return Square(None, [top[0], *side], _without_first_column(rows))
    return Square(None, None, rows)


def is_binary(rows: list[Row]) -> bool:
    """Return whether there is nothing but 0 and 1, apart from the first row and column."""
    if len(rows) <= 2 or len(rows[1].fields) <= 2 or not set(rows[1].fields[1:]) <= {"0", "1"}:
        return False
    return {field for row in rows[1:] for field in row.fields[1:]} == {"0", "1"}


def _without_first_column(rows: list[Row]) -> list[Row]:
    return [Row(line, fields[1:]) for line, fields in rows]


def _within_margins(sheet: Sheet, rows: list[Row]) -> Square | None:
    """Find a labelled matrix that has totals or remarks beside it, or its labels on the right."""
    if len(rows) < 4 or len(rows[0].fields) < len(rows) - 2:
        return None
    width = max(len(fields) for _, fields in rows)

    def column(index: int, among: Sequence[Row]) -> list[str]:
        return [fields[index] if index < len(fields) else "" for _, fields in among]

    totals = []
    last = rows[-1]
    if names_total(last.fields[0]) and any(
        adds_up(cell, column(at, rows[1:-1])) for at, cell in enumerate(last.fields)
    ):
        totals.append(Part(f"{sheet.text.unit} {last.line}", "a total"))
        rows = rows[:-1]
    top = rows[0].fields + [""] * (width - len(rows[0].fields))
    for side in (0, width - 1):  # The column of the rows' labels.
        labels = loose_keys(column(side, rows[1:]))
        named = {name: index for index, name in enumerate(loose_keys(top)) if index != side}
        if len(set(labels)) < len(labels) or not named.keys() >= set(labels) or is_number(top[side]):
            continue
        kept = sorted(named[label] for label in labels)
        others = sorted(set(range(width)) - {side, *kept})
        sums = [at for at in others if names_total(top[at]) or _sums_rows(rows[1:], kept, at)]
        remarks = [index for index in others if index not in sums]
        unknown = [index for index in remarks if not open_ledger().ignores(top[index])]
        if not (others or side or totals):
            return None  # It has no margins.
        if any(is_number(cell) for at in unknown for cell in column(at, rows[1:])):
            return None  # A column of numbers without a row of its own may show that the file is cut short.
        totals += [Part(f"column {top[index]!r}", "totals", [top[index]]) for index in sums]
        entries, margins = (_selection(rows, columns) for columns in (kept, [side, *remarks]))
        return Square(entries[0].fields, column(side, rows[1:]), entries[1:], (), totals, margins)
    return None


def _sums_rows(rows: Sequence[Row], columns: Sequence[int], total: int) -> bool:
    return all(adds_up(fields[-1], fields[:-1]) for _, fields in _selection(rows, [*columns, total]))


def _selection(rows: Sequence[Row], columns: Sequence[int]) -> list[Row]:
    return [Row(line, [fields[at] if at < len(fields) else "" for at in columns]) for line, fields in rows]
