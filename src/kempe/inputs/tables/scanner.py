"""Plain edge lists at compiled speed, whatever their labels. At anything unusual it gives up."""

import re
from typing import NamedTuple

import numpy as np

from kempe.graph.edges import Edges, indexed_edges
from kempe.inputs.files.workbook import ERROR_VALUES
from kempe.inputs.tables.cells import typed_labels
from kempe.inputs.tables.sheet import SPACES, Row, Sheet, split_rows
from kempe.kernels import NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.instruction import prefetch
from kempe.kernels.random import scramble

NEWLINE, SPACE, TAB = b"\n \t"
QUOTE, HASH, PERCENT, BRACE, ZERO, NINE, POINT = b'"#%{09.'
ERROR_IN_A_COMMENT = re.compile(
    b"\n(?:" + "|".join(re.escape(each) for each in ERROR_VALUES if each[0] == "#").encode() + b")"
)
SHORT_LABEL = 7  # Up to this many bytes fit in a key, which then needs no comparing of text.
BATCH = 1 << 12  # Labels are looked up in batches, so that the processor overlaps the cache misses.


class Layout(NamedTuple):
    first_line: int
    ends: tuple[int, ...]
    widths: tuple[int, int]  # The fewest and the most fields that a row may have.
    numbered: bool  # The labels are numbers, so a row that starts with # or % is a comment.


@kernel_state
class Scanner(NamedTuple):
    codes: Bytes
    delimiter: int
    ends: tuple[int, ...]
    widths: tuple[int, int]
    numbered: bool
    spans: Longs  # [label in the batch]: its start, its stop and its key.
    # [other column]: its first cell's key; and the offsets of that, of another, and of one not above 0.
    others: Longs


@kernel_state
class Names(NamedTuple):
    slots: Longs  # A hash table. Each slot has a key, and one more than its vertex; or zeros.
    spans: Longs  # [vertex]: the start and the stop of its label.


def scan_edges(sheet: Sheet, layout: Layout, width: int) -> tuple[Edges, list[Row]] | None:
    """Return all the edges of a sheet, and the few rows that tell most of its other columns."""
    content = sheet.text.content
    if not sheet.delimiter.isascii() or layout.first_line > sheet.sample[-1].line:
        return None
    position = sheet.offset_of(layout.first_line)
    if layout.numbered and content.find(b"#", position) >= 0 and ERROR_IN_A_COMMENT.search(content):
        return None
    codes, others = np.frombuffer(content, np.uint8), np.full((width, 4), NONE, np.int64)
    scanner = Scanner(
        codes, ord(sheet.delimiter), layout.ends, layout.widths, layout.numbered, longs((BATCH, 3)), others
    )
    names = Names(longs((4 * BATCH, 2)), longs((2 * BATCH, 2)))
    known = 0
    ends, count = ints(2 * content.count(b"\n") + 2), 0
    while position < len(content):
        position, found = _scan(scanner, position)
        if position == NONE:
            return None
        if known + found > len(names.spans):
            names = _enlarged(names)
        known = _look_up(scanner, names, known, ends[count : count + found])
        count += found
    labels = [
        content[start:stop].decode() for start, stop in zip(*names.spans[:known].T.tolist(), strict=True)
    ]
    if labels != list(map(str.strip, labels)) or not ERROR_VALUES.isdisjoint(labels):
        return None
    if sheet.delimiter == SPACES and len(" ".join(labels).split()) != known:
        return None
    rows = {
        row.line: row
        for row in (_row_at(sheet, at) for at in np.unique(others[:, 1:]).tolist() if at != NONE)
    }
    return indexed_edges(typed_labels(labels), ends[0:count:2], ends[1:count:2]), list(rows.values())


def _row_at(sheet: Sheet, offset: int) -> Row:
    content = sheet.text.content
    start = content.rfind(b"\n", 0, offset) + 1
    stop = content.find(b"\n", offset)
    line = content[start : stop if stop >= 0 else None].decode()
    return Row(sheet.text.line_at(start), next(split_rows([line], sheet.delimiter, {})).fields)


def _enlarged(names: Names) -> Names:
    larger = Names(
        longs((2 * len(names.slots), 2)), np.concatenate((names.spans, np.empty_like(names.spans)))
    )
    _rehash(names.slots, larger.slots)
    return larger


@kernel
def _scan(scanner: Scanner, position: int) -> tuple[int, int]:
    """Fill a batch. Return the next position, or NONE to give up, and the number of labels."""
    codes, found = scanner.codes, 0
    while position < len(codes) and found < BATCH:
        if scanner.numbered and (codes[position] == HASH or codes[position] == PERCENT):
            position = _end_of_line(codes, position) + 1
            continue
        position, width, labels = _scan_row(scanner, position, found)
        if position == NONE or (
            width and (labels != 2 or not scanner.widths[0] <= width <= scanner.widths[1])
        ):
            return NONE, 0
        found += labels
    return position, found


@inline
def _scan_row(scanner: Scanner, position: int, found: int) -> tuple[int, int, int]:
    """Return the start of the next row, the number of fields up to the last filled one, and of labels."""
    codes, column, width, labels = scanner.codes, 0, 0, 0
    while True:
        start, stop, position = _field(codes, position, scanner.delimiter)
        if position == NONE:
            return NONE, 0, 0
        if start < stop:
            marked = codes[start] == HASH or codes[start] == PERCENT
            if scanner.delimiter == SPACE and column > 1 and (marked or codes[start] == BRACE):
                return _end_of_line(codes, position) + 1, width, labels
            if marked and column == 0:
                return NONE, 0, 0
            width = column + 1
            if column == scanner.ends[0] or column == scanner.ends[1]:
                span = scanner.spans[found + (column == scanner.ends[1])]
                span[0] = start
                span[1] = stop
                span[2] = _key(codes, start, stop)
                labels += 1
            elif column >= len(scanner.others):
                return NONE, 0, 0
            else:
                _note_other(scanner, column, start, stop)
        if position >= len(codes) or codes[position] == NEWLINE:
            return position + 1, width, labels
        position, column = position + 1, column + 1


@inline
def _note_other(scanner: Scanner, column: int, start: int, stop: int) -> None:
    """Note the first cell of a column that differs from those above, and the first that is not positive."""
    codes, others = scanner.codes, scanner.others
    if others[column, 1] == NONE:
        others[column, 0] = _key(codes, start, stop)
        others[column, 1] = start
    elif others[column, 2] == NONE and others[column, 0] != _key(codes, start, stop):
        others[column, 2] = start
    if others[column, 3] == NONE:
        while start < stop - 1 and (codes[start] == ZERO or codes[start] == POINT):
            start += 1
        if not ZERO < codes[start] <= NINE:
            others[column, 3] = start


@inline
def _field(codes: Bytes, position: int, delimiter: int) -> tuple[int, int, int]:
    """Return a field's start and stop, and the position of what ends it: NONE if its quotes are not plain."""
    other_delimiter = TAB if delimiter == SPACE else delimiter
    while position < len(codes) and (
        codes[position] == SPACE or (delimiter == SPACE and codes[position] == TAB)
    ):
        position += 1
    start, quotes = position, 0
    while position < len(codes) and codes[position] != NEWLINE:
        if (codes[position] == delimiter or codes[position] == other_delimiter) and quotes != 1:
            break
        quotes += codes[position] == QUOTE
        position += 1
    if not quotes:
        return start, position, position
    plain = quotes == 2 and codes[start] == QUOTE and codes[position - 1] == QUOTE
    return start + 1, position - 1, (position if plain else NONE)


@inline
def _end_of_line(codes: Bytes, position: int) -> int:
    while position < len(codes) and codes[position] != NEWLINE:
        position += 1
    return position


@inline
def _key(codes: Bytes, start: int, stop: int) -> int:
    """Return a short label's own bytes, or a negative hash of a long one."""
    key = 0
    for position in range(start, stop):
        key = (scramble(key) >> 8 if key >> 8 * (SHORT_LABEL - 1) else key) << 8 | int(codes[position])
    return key if stop - start <= SHORT_LABEL else key | -(2**63)


@kernel
def _look_up(scanner: Scanner, names: Names, known: int, vertices: Ints) -> int:
    """Number the batch's labels as they first appear, and return how many are known."""
    last_slot = len(names.slots) - 1
    _warm_cache(scanner, names, len(vertices))
    for index in range(len(vertices)):
        start, stop, key = scanner.spans[index, 0], scanner.spans[index, 1], scanner.spans[index, 2]
        slot = scramble(key) & last_slot
        while names.slots[slot, 1] and not (
            names.slots[slot, 0] == key
            and (key > 0 or _same_text(scanner.codes, names.spans[names.slots[slot, 1] - 1], start, stop))
        ):
            slot = (slot + 1) & last_slot
        if not names.slots[slot, 1]:
            names.spans[known, 0], names.spans[known, 1] = start, stop
            known += 1
            names.slots[slot, 0], names.slots[slot, 1] = key, known
        vertices[index] = names.slots[slot, 1] - 1
    return known


@inline
def _warm_cache(scanner: Scanner, names: Names, count: int) -> None:
    """A lookup reads a slot, and for a long label a span and then text. Fetch each for the whole batch."""
    for depth in range(3):
        for index in range(count):
            slot = scramble(scanner.spans[index, 2]) & (len(names.slots) - 1)
            if depth == 0:
                prefetch(names.slots, 2 * slot)
            elif scanner.spans[index, 2] < 0:
                vertex = max(0, names.slots[slot, 1] - 1)
                if depth == 1:
                    prefetch(names.spans, 2 * vertex)
                else:
                    prefetch(scanner.codes, names.spans[vertex, 0])


@inline
def _same_text(codes: Bytes, span: Longs, start: int, stop: int) -> bool:
    same = span[1] - span[0] == stop - start
    for offset in range(stop - start if same else 0):
        same &= codes[span[0] + offset] == codes[start + offset]
    return bool(same)


@kernel
def _rehash(slots: Longs, larger: Longs) -> None:
    for index in range(len(slots)):
        if slots[index, 1]:
            slot = scramble(slots[index, 0]) & (len(larger) - 1)
            while larger[slot, 1]:
                slot = (slot + 1) & (len(larger) - 1)
            larger[slot, 0], larger[slot, 1] = slots[index, 0], slots[index, 1]
