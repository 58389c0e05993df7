"""The rows of a sheet as a table. Whether text is a number or a label depends on what its column is for."""

import itertools
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from kempe.graph.edges import Edges, indexed_edges
from kempe.inputs.tables.cells import is_number, parse_in_bulk, typed_labels
from kempe.inputs.tables.scanner import Layout, scan_edges
from kempe.inputs.tables.sheet import SPACES, Row, Sheet
from kempe.inputs.tables.table import Table

WORTH_SPLITTING_AT_ONCE = 1 << 16  # Bytes.
WORTH_SCANNING = 200_000  # Rows.


class TextTable(Table):
    """All fields stand in one list, row after row, as a million small lists would be slow to make."""

    def __init__(self, sheet: Sheet, rows: Iterable[Row], names: Sequence[object] = ()) -> None:
        super().__init__((), names, sheet.text.name)
        self.sheet = sheet
        self.source = sheet.text.name
        self.lines: list[int] = []
        self._fields: list[str] = []
        self._widths: list[int] = []
        self.extend(rows)

    @classmethod
    def from_line(cls, sheet: Sheet, first_line: int, names: Sequence[object] = ()) -> Self:
        table = cls(sheet, (), names)
        if not table._split_at_once(first_line):
            table.extend(row for row in sheet.rows() if row.line >= first_line)
        return table

    def extend(self, rows: Iterable[Row]) -> None:
        for line, fields in rows:
            self.lines.append(line)
            self._fields += fields
            self._widths.append(len(fields))
        self._index_rows()

    def remove(self, rows: Sequence[int]) -> None:
        if not rows:
            return
        is_kept = np.ones(len(self), np.bool_)
        is_kept[rows] = False
        self._fields = list(itertools.compress(self._fields, np.repeat(is_kept, self._widths)))
        self.lines = list(itertools.compress(self.lines, is_kept))
        self._widths = list(itertools.compress(self._widths, is_kept))
        self._index_rows()

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return max(len(self.names), self._widest)

    def row(self, row: int) -> Row:
        return Row(self.lines[row], self._fields[self._starts[row] : self._starts[row + 1]])

    def rows(self, most: int | None = None) -> list[Row]:
        return list(map(self.row, range(len(self))[:most]))

    def row_name(self, row: int) -> str:
        return f"{self.sheet.text.unit} {self.lines[row]}"

    def name_of(self, column: int) -> str | int:
        name = super().name_of(column)
        return name if isinstance(name, str) else self.sheet.column_number(column)

    def where(self, row: int, column: int | None = None) -> str:
        return self.sheet.where(self.lines[row], column)

    def rows_beyond(self, fewest: int, most: float) -> list[int]:
        """Return the rows with fewer or more fields than that."""
        widths = np.diff(self._starts)
        return [*np.flatnonzero((widths < fewest) | (widths > most)).tolist()]

    def check_rows(self, expected: str, fewest: int, most: float, filled: Sequence[int] = ()) -> None:
        """Refuse a row that lacks a field, or has too many: in text, a label may hold the delimiter."""
        if self.names and not self.sheet.is_text:
            most = self.width
        gaps = [row for column in filled for row in self.gaps(column)]
        if faulty := self.rows_beyond(fewest, most) + gaps:
            line, fields = self.row(min(faulty))
            surplus = f", but it has {len(fields)} fields" if len(fields) > most else f", not {fields!r:.80}"
            raise self.sheet.text.fault(f"expected {expected}{surplus}", line)

    def cells(self, column: int) -> list[str]:
        if column not in self._cached:
            if column < self._widest and len(self._fields) == self._widest * len(self):
                cells = self._fields[column :: self._widest]
            else:
                rows = zip(self._starts.tolist(), self._widths, strict=False)
                cells = [self._fields[start + column] if column < width else "" for start, width in rows]
            self._cached[column] = cells
        return self._cached[column]

    def gaps(self, column: int) -> list[int]:
        return [] if all(self.cells(column)) else super().gaps(column)

    def in_bulk(self, column: int) -> NDArray[Any] | None:
        cells = self.cells(column)
        return parse_in_bulk(cells, doubtful_marks=self.sheet.doubtful_marks(cells))

    def labels(self, column: int) -> Sequence[Hashable]:
        return typed_labels(self.cells(column))

    def edges(self, tail: int, head: int, vertices: Iterable[Hashable] = ()) -> Edges:
        if len(self) > WORTH_SCANNING and not vertices:
            layout = Layout(self.lines[0], (tail, head), (0, self.width), numbered=False)
            scanned = scan_edges(self.sheet, layout, self.width)
            if scanned and len(scanned[0].tails) == len(self):  # Or rows were taken out of the table.
                return scanned[0]
        ends = [""] * (2 * len(self))
        ends[0::2] = self.cells(tail)
        ends[1::2] = self.cells(head)
        labels = list(dict.fromkeys(itertools.chain(map(str, vertices), ends)))
        numbers = dict(zip(labels, itertools.count()))
        numbered = np.fromiter(map(numbers.__getitem__, ends), np.int32, len(ends))
        return indexed_edges(typed_labels(labels), numbered[0::2], numbered[1::2])

    def is_text(self, column: int) -> bool:
        return all(cells := self.cells(column)) and not all(map(is_number, cells))

    def _number(self, text: str, row: int, column: int) -> float:
        return self.sheet.number(self.cells(column)[row], self.lines[row], column)

    def _index_rows(self) -> None:
        self._starts = np.concatenate(([0], np.cumsum(self._widths, dtype=np.int64)))
        self._widest = max(self._widths, default=0)
        self._cached: dict[int, list[str]] = {}

    def _split_at_once(self, first_line: int) -> bool:
        """Take the rows of a large text in one go, and return False if any of them needs more care."""
        sheet, delimiter = self.sheet, self.sheet.delimiter
        if len(sheet.text.content) < WORTH_SPLITTING_AT_ONCE or first_line > sheet.sample[-1].line:
            return False
        text = sheet.text.content[sheet.offset_of(first_line) :].decode().rstrip("\n")
        if any(sign in text for sign in '"#%{'):
            return False
        if delimiter == SPACES:
            fields = text.split()
            widths = [len(line.split()) for line in text.split("\n")]
        else:
            fields = text.replace("\n", delimiter).split(delimiter)
            if not text.isascii() or " " in text or "\t" in text:
                fields = list(map(str.strip, fields))
            widths = _fields_per_line(text, delimiter)
        if 0 in widths or not all(fields):
            return False
        self.lines = list(range(first_line, first_line + len(widths)))
        self._fields = fields
        self._widths = widths
        self._index_rows()
        return True


def _fields_per_line(text: str, delimiter: str) -> list[int]:
    codes = np.frombuffer(text.encode("utf-32-le"), np.uint32)
    field_ends = codes[(codes == ord(delimiter)) | (codes == ord("\n"))]
    last_fields = np.flatnonzero(field_ends == ord("\n"))
    widths: list[int] = np.diff(last_fields, prepend=-1, append=len(field_ends)).tolist()
    return widths
