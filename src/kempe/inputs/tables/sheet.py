"""Delimited text as people save it: rows of fields, of which it is not yet known which is a header."""

import collections
import copy
import csv
import functools
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from kempe.errors import InputError, warn
from kempe.inputs.files.source import Source
from kempe.inputs.tables.cells import parse_number, shown_thousands_marks

SPACES = " "  # As a delimiter: any run of spaces and tabs.
DELIMITERS = ("\t", ";", ",", "|", SPACES)
DESCRIPTIONS = {",": "CSV", ";": "CSV with semicolons", "\t": "TSV", SPACES: "text split at spaces"}
SAMPLE_ROWS, MAX_LINES_ABOVE = 200, 20
SAMPLE_LETTERS = 200_000  # To find the delimiter in, if the rows are long.
COMMENT = re.compile(r"\s*[#%](?:[\s#%]|$)")  # "#tag" may be a label.
EXCEL_HINT = re.compile(rb'"?sep=(.)"?\n')
SPACED_FIELD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
PLAINLY_SPACED = re.compile(r"\d+ +\d+(?: [^,;|\t]*(?:,\d+)?)?$|[^\s;|]+ [^\s;|]+ (?:\{|\d+,\d+$)")
SPACED_QUOTATION = re.compile(r'(?<!\S)"[^"]*"(?!\S)')
THOUSANDS = re.compile(r"-?[1-9]\d{0,2}([,.])\d{3}")
DECIMAL_POINT = re.compile(rb"(?:\b0|\d{4})\.\d|\d\.(?:\d\d?|\d{4,})\b")


class Row(NamedTuple):
    line: int
    fields: list[str]  # Without surrounding spaces, and without the empty fields at the end.


def is_wide(row: Row) -> bool:
    return sum(map(bool, row.fields)) > 1


class Sheet:
    is_text = True
    name = ""  # In its workbook.
    book: Sequence["Sheet"] = ()  # All the sheets of a workbook from which none was chosen.

    def __init__(self, text: Source, delimiter: str | None = None) -> None:
        if hint := EXCEL_HINT.match(text.content):
            delimiter = delimiter or hint[1].decode()
            text = text._replace(content=text.content[hint.end() - 1 :])
        self.text = text
        self.delimiter = delimiter or self._guess_delimiter()
        self.comments: dict[int, str] = {}  # By line; those that have been passed so far.
        self.sample = list(itertools.islice(self.rows(), SAMPLE_ROWS))

    @property
    def description(self) -> str:
        if self.delimiter == "\t" and b"\t" not in self.text.content:
            return "text"
        return DESCRIPTIONS.get(self.delimiter, f"text split at {self.delimiter!r}")

    def where(self, line: int, column: int | None = None) -> str:
        return self.text.where(line)

    def column_number(self, column: int) -> int:
        """Return the number from 1 under which the user sees a column."""
        return column + 1

    def rows(self) -> Iterator[Row]:
        """Yield the rows that are neither empty nor comments."""
        line = 0
        try:
            for row in split_rows(self._lines(), self.delimiter, self.comments, strict=True):
                line = row.line
                yield row
        except csv.Error as error:
            raise self.text.fault(f"a field is wrongly quoted or too long ({error})", line + 1) from None

    def abridged(self) -> Self:
        """Return the sheet with only its first rows."""
        head = copy.copy(self)
        head.sample = self.sample[:-1]
        head.text = self.text._replace(content=self.text.content[: self.offset_of(self.sample[-1].line)])
        return head

    def alone(self) -> Self:
        """Return the sheet as one that is chosen from its workbook."""
        chosen = copy.copy(self)
        chosen.book = ()
        return chosen

    def offset_of(self, line: int) -> int:
        offset = 0
        for _ in range(line - 1):
            offset = self.text.content.index(b"\n", offset) + 1
        return offset

    def has_empty_field(self, line: int) -> bool:
        """Return whether a short row ends in an empty field, and so was not cut short."""
        return self.delimiter != SPACES and line in self._lines_ending_in_delimiter

    @functools.cached_property
    def _lines_ending_in_delimiter(self) -> set[int]:
        lines = enumerate(self._lines(), 1)
        return {number for number, line in lines if line.rstrip('\n "').endswith(self.delimiter)}

    def number(self, field: str, line: int, column: int | None = None) -> float:
        if number := THOUSANDS.fullmatch(field):
            if number[1] == self._thousands_mark:
                return int(field.replace(number[1], ""))
            if number[1] == self._doubtful_mark:
                doubt = f"is {field} in thousands or a fraction? Drop the mark, or add a fourth decimal"
                raise InputError(f"{self.where(line, column)}: {doubt}")
        return parse_number(field, self.where(line, column))

    def doubtful_marks(self, cells: Sequence[str]) -> str:
        """Return the marks that need not be decimal marks in these cells."""
        if not self._may_group_thousands or not THOUSANDS.search(" ".join(cells)):
            return ""
        return self._doubtful_mark + (self._thousands_mark or "")

    @functools.cached_property
    def _may_group_thousands(self) -> bool:
        return self.delimiter != "," or b'"' in self.text.content

    @functools.cached_property
    def _thousands_mark(self) -> str | None:
        marks = shown_thousands_marks(field for row in self.rows() for field in row.fields)
        return marks[0] if len(marks) == 1 else None

    @functools.cached_property
    def _doubtful_mark(self) -> str:
        """The mark that may set off thousands here: a comma beside commas, or a point beside semicolons."""
        if self.delimiter == ";" and not DECIMAL_POINT.search(self.text.content):
            return "."
        return "," if self.delimiter == "," else ""

    def warn_if_cut_short(self) -> None:
        """Warn if only the last row lacks its last fields."""
        lines = self.text.content.rstrip(b"\n").rsplit(b"\n", 20)[-20:]
        gap = None if self.delimiter == SPACES else self.delimiter.encode()
        *widths, last = (len(line.split(gap)) for line in lines)
        others_alike = len(widths) > 1 and len(set(widths)) == 1
        if others_alike and 1 < last < widths[0] and not lines[-1].startswith((b"#", b"%")):
            warn(f"{self.text.name}: the last row has fewer fields than the others; is it cut short?")

    def last_comment_above(self) -> Row | None:
        """Return the comment just above the first row, as a row: some programs put the header there."""
        line = self.sample[0].line - 1 if self.sample else 0
        text = self.comments.get(line, "").lstrip("#% ")[:10_000]
        return next((Row(line, row.fields) for row in split_rows([text], self.delimiter, {})), None)

    def _lines(self) -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(self.text.content), "utf-8", newline="\n")

    def _guess_delimiter(self) -> str:
        """Choose the delimiter that splits the most lines alike."""
        filled = itertools.islice((line for line in self._lines() if line.strip()), SAMPLE_ROWS)
        lines, letters = [], 0
        for line in filled:
            lines.append(SPACED_QUOTATION.sub('"text"', line))
            letters += len(line)
            if letters > SAMPLE_LETTERS and len(lines) > MAX_LINES_ABOVE:
                break

        def merit(delimiter: str) -> tuple[bool, float]:
            try:
                rows = [fields for _, fields in split_rows(lines, delimiter, {})]
            except csv.Error:
                return False, 0
            split = [fields for fields in rows if len(fields) > 1]
            if delimiter == SPACES:
                # Spaces often fall inside labels, so they win only where the others clearly fail.
                plain = any(PLAINLY_SPACED.match(line) for line in lines[-5:]) and len(split) >= len(rows) - 2
                return plain, 0.9 * len(split)
            alike = max(collections.Counter(map(len, split)).values(), default=0)
            splits_most = 2 * len(split) >= len(rows) > 0
            return False, len(split) + alike / (len(lines) + 1) + 0.3 * len(lines) * splits_most

        return max(DELIMITERS, key=merit)


def split_rows(
    lines: Iterable[str], delimiter: str, comments: dict[int, str], *, strict: bool = False
) -> Iterator[Row]:
    """Yield the filled rows, and put the comments aside. A quoted field may span lines."""
    numbered = enumerate(lines, 1)
    has_started = False
    for number, line in numbered:
        is_like_a_row = has_started and delimiter != SPACES and delimiter in line
        if not is_like_a_row and COMMENT.match(line):
            comments[number] = line
            continue
        if delimiter == SPACES:
            fields = _spaced_fields(line)
        elif '"' in line:
            rest = itertools.chain([line], (later for _, later in numbered))
            trimmed = (_trimmed(each, delimiter) for each in rest)
            reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=strict)
            fields = list(map(str.strip, next(reader)))
        else:
            fields = list(map(str.strip, line.split(delimiter)))
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            has_started = True
            yield Row(number, fields)


def _trimmed(line: str, delimiter: str) -> str:
    """Remove the spaces after a closing quote, which the csv module would refuse."""
    if '" ' not in line and '"\t' not in line:
        return line
    gap = re.escape(delimiter)
    return re.sub(
        rf'("(?:[^"]|"")*+")(?:(?!{gap})[ \t])*(?={gap}|$)|"(?:[^"]|"")*+"', lambda m: m[1] or m[0], line
    )


def _spaced_fields(line: str) -> list[str]:
    """Split at spaces, up to a trailing comment or the attributes that NetworkX writes in braces."""
    fields = (
        [quoted.strip() or bare for quoted, bare in SPACED_FIELD.findall(line)]
        if '"' in line
        else line.split()
    )
    for index in range(2, len(fields)):
        if fields[index].startswith(("#", "%", "{")):
            return fields[:index]
    return fields
