"""Whether a column that nothing reads could change the answer. Its content decides, before its name."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from kempe.inputs.ledger import Part, column_key
from kempe.inputs.tables.cells import SAMPLE, is_blank, is_number, parse_number, yes_or_no
from kempe.inputs.tables.columns import UNIT
from kempe.inputs.tables.schema import Content, Schema
from kempe.inputs.tables.table import Table
from kempe.wording import quoted

# Names of columns that identify or describe a row.
DESCRIPTIVE = re.compile(
    r"[gf]?id|(osm|object|edge|street|link|way)id|index|row|n[or]|num(ber)?|key|unnamed\d+|[xy][12]?|year"
    r"|zip|.*(name|title|mail|phone|address|postcode)|label|notes?|comments?|remarks?|description"
    r"|.*(edit|updat|creat|modifi)ed.*"
)
NAMED_AS_ID = re.compile(r"(?i:.*[\W_](id|no|nr|code|ref|lat|lon|x|y))|.*[a-z]I[dD]")
STATE = re.compile(
    r"(?i)\b(closed|withdr[ae]w|cancel|inactive|exempt|dropped|unavailable|do not|skip|one.?way)"
)
TIME = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(\D.*)?|(?i:\d{1,3}:\d\d(:\d\d)?( ?[ap]m)?)( ?\W ?\d.*)?")
TELEPHONE = re.compile(r"[+(]?\d[\d ()/-]{8,}\d")
QUANTITY = re.compile(r"[\d.,]+ ?(%|[a-z]{1,7})")
SIGNS = set("\u2713\u2714\u2717\u2718\u2611\u2610\u00d7*+")
FEW = 12  # More categories than this, each belonging to a label, describe it: a town, a teacher.

IsLabel = Callable[[str], bool]


def left_over_columns(table: Table, schema: Schema, is_label: IsLabel) -> Iterator[Part]:
    """Yield the ledger's part for each column that is not used and not empty."""
    keys = list(map(column_key, table.header))
    for sign, harmless in schema.known_formats.items():
        if any(re.fullmatch(sign, key) for key in keys):
            schema = schema._replace(harmless=f"{schema.harmless}|{harmless}")
    for column in sorted(set(range(table.width)) - table.used):
        name = table.name_of(column)
        rows = _telling_rows(table, column)
        cells = _texts(table, column, rows)
        if isinstance(name, int) and not any(cells):
            continue
        labels = [_texts(table, each, rows) for each in table.labelling]
        content = _content(cells, labels, is_label, is_named=isinstance(name, str))
        if any(name == table.name_of(each) for each in table.labelling):
            content = Content.LABELS  # A second table stands beside the first.
        part = Part(f"column {name!r}", names=(name, column + 1))
        if _could_matter(schema, name, cells, content):
            distinct = list(dict.fromkeys(filter(None, cells)))
            values = ", ".join(quoted(value[:30]) for value in distinct[:3]) + ", ..." * (len(distinct) > 3)
            part = part._replace(
                values=values, advice=schema.advice(table, column, content) if schema.advice else ""
            )
        yield part


def _could_matter(schema: Schema, name: str | int, cells: list[str], content: Content) -> bool:
    distinct = set(cells) - {""}
    name = name if isinstance(name, str) else ""
    key = column_key(UNIT.sub("", name))
    if not distinct or (key and re.fullmatch(schema.harmless, key)):
        return False
    if content in (Content.LABELS, Content.UNNAMED):
        return content not in schema.settled
    is_significant = bool(key and re.fullmatch(schema.significant, key))
    if len(cells) > 1 and len(set(cells)) == 1:
        return is_significant and (content is Content.NUMBERS or yes_or_no(cells[0]) is True)
    if is_significant or (schema.settled is not Content.ANYTHING and any(map(STATE.search, distinct))):
        return True
    if DESCRIPTIVE.fullmatch(key) or NAMED_AS_ID.fullmatch(name):
        return False
    if schema.harmless_if_positive and re.fullmatch(schema.harmless_if_positive, key):
        least = min(parse_number(cell[:100], "") if is_number(cell[:100]) else -1 for cell in distinct)
        if least > 0 or (least == 0 and not name and not distinct <= {"0", "1"}):
            return False
    return bool(content & ~schema.settled)


def _content(cells: list[str], labels: list[list[str]], is_label: IsLabel, *, is_named: bool) -> Content:
    """Return what a column holds, given the labels in the same rows."""
    distinct = set(cells) - {""}

    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in distinct) > len(distinct)

    if not distinct or cells in labels or _are_identifiers(cells):
        return Content.NOTHING
    if mostly(lambda cell: is_number(cell) or (QUANTITY.fullmatch(cell) and not is_label(cell))):
        return Content.NUMBERS if is_named or all(cells) else Content.UNNAMED
    if mostly(TIME.fullmatch):
        return Content.TIMES
    parts = {part.strip() for cell in distinct for part in re.split("[;,|]", cell)} | distinct
    if 4 * sum(map(is_label, parts)) >= len(distinct) or any(_are_alike(distinct, each) for each in labels):
        return Content.LABELS if is_named else Content.UNNAMED
    if mostly(lambda cell: cell in SIGNS or yes_or_no(cell) is not None):
        return Content.MARKS
    if not is_named and len(distinct) == sum(map(bool, cells)):
        return Content.UNNAMED
    return Content.CATEGORIES if _are_categories(cells, labels) else Content.NOTHING


def _are_identifiers(cells: list[str]) -> bool:
    """Return whether the cells count the rows, or are long numbers of one length, as a student's are."""
    if all(TELEPHONE.fullmatch(cell) and not TIME.fullmatch(cell) for cell in cells if cell):
        return True
    if len(cells) < 2 or not all(cell.isascii() and cell.isdigit() and len(cell) < 30 for cell in cells):
        return False
    numbers = list(map(int, cells[:SAMPLE]))
    counts_rows = (
        numbers[0] <= 1 and numbers[:100] == list(range(numbers[0], numbers[0] + len(numbers)))[:100]
    )
    is_long = (
        len(set(map(len, cells))) == 1 and len(cells[0]) > 5 and not all(cell[-1] == "0" for cell in cells)
    )
    return (counts_rows and (len(cells) > 3 or numbers[0] == 0)) or is_long


def _are_alike(distinct: set[str], labels: list[str]) -> bool:
    """Return whether the cells are codes of the labels' own form, as MA101 and PH202 are."""
    forms = [
        {re.sub(r"\d", "9", re.sub(r"[^\W\d]", "A", cell)) for cell in each} for each in (distinct, labels)
    ]
    return len(forms[0]) == 1 and forms[0] == forms[1] and re.search("A{2}.*9{2}", min(forms[0])) is not None


def _are_categories(cells: list[str], labels: list[list[str]]) -> bool:
    """Return whether a few values repeat, or are single words for a state. Other text describes a label."""
    distinct = set(cells) - {""}
    are_words = len(distinct) <= 4 and all(cell.replace("-", "").isalpha() for cell in distinct)
    if are_words and ("" in cells or all(cell.islower() for cell in distinct)):
        return True
    described = []
    for column in labels:
        pairs = {(label, cell) for label, cell in zip(column, cells, strict=True) if cell}
        if len(pairs) == len(dict(pairs)):
            described.append(len(pairs))
    if described:
        return len(distinct) <= min(FEW, 0.75 * min(described))
    return len(distinct) <= 0.75 * sum(map(bool, cells))


def _telling_rows(table: Table, column: int) -> Sequence[int]:
    """Return all rows of a small table. Of a large one, the first, and those with other values."""
    if len(table) <= 5 * SAMPLE:
        return range(len(table))
    if (numbers := table.in_bulk(column)) is not None:
        return [*range(SAMPLE), int(np.argmin(numbers)), int(np.argmax(numbers))]
    row_of_value = dict(zip(map(str, table.listed(column)), itertools.count()))
    return sorted({*range(SAMPLE), *itertools.islice(row_of_value.values(), SAMPLE)})


def _texts(table: Table, column: int, rows: Sequence[int]) -> list[str]:
    def text(cell: Any) -> str:
        shown = "" if is_blank(cell) else str(cell).strip()
        return "" if shown in table.MISSING else shown

    cells = table.cells(column)
    return [text(cells[row]) for row in rows]
