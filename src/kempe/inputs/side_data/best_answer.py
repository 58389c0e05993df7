"""The best answer in a table or a workbook that also holds alternatives or changes."""

import copy
import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from kempe.inputs.ledger import Part, open_ledger
from kempe.inputs.recognition import has_columns
from kempe.inputs.tables.cells import is_blank
from kempe.inputs.tables.frames import FrameTable, frame_table
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Sheet
from kempe.inputs.tables.worksheet import ANSWER_SHEET

RANK_COLUMN = "answer"  # It numbers the answers, from 1 for the best.
BESIDE_THE_ANSWER = re.compile(r"(Changes|Alternatives|Alternative \d+)( \d+)?")  # A long one runs on.


def best_answer(given: Any, name: str, fewest_columns: int = 2) -> Any:
    """Return a sheet or a frame without the other answers. Anything else stays as it is.

    The column "answer" only ranks the rows beside so many other columns: else it may hold the colours.
    """
    if isinstance(given, Sheet) and len(given.book) > 1:
        return _without_other_sheets(given, name)
    if isinstance(given, Sheet):
        return _best_of_sheet(given, name, fewest_columns)
    if has_columns(given) and (frame := frame_table(given, name)) is not None:
        best = _best_of_frame(frame, name, fewest_columns)
        return given if best is None else best
    return given


def _without_other_sheets(first: Sheet, name: str) -> Sheet:
    others = [sheet for sheet in first.book if BESIDE_THE_ANSWER.fullmatch(sheet.name)]
    if first.name != ANSWER_SHEET or not others:
        return first
    _report(name, [Part(f"sheet {sheet.name!r}", "not the answer") for sheet in others])
    first = copy.copy(first)
    first.book = [first, *(sheet for sheet in first.book[1:] if sheet not in others)]
    return first


def _best_of_sheet(sheet: Sheet, name: str, fewest_columns: int) -> Sheet:
    top = sheet.sample[:MAX_LINES_ABOVE]
    header = next((row for row in top if RANK_COLUMN in row.fields[fewest_columns:]), None)
    if header is None:
        return sheet
    column = header.fields.index(RANK_COLUMN, fewest_columns)
    body = [row for row in sheet.rows() if row.line > header.line]
    best = _best_rows(["".join(row.fields[column : column + 1]) for row in body], name)
    if best is None:
        return sheet
    # Each row keeps its line, so that a message can still point to it. The delimiter tells the decimal mark.
    delimiter = sheet.delimiter.strip(" ") or "\t"
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    lines_written = 0
    for line, fields in [*top[: top.index(header) + 1], *(body[row] for row in best)]:
        text.write("\n" * (line - 1 - lines_written))
        writer.writerow([*fields[:column], *fields[column + 1 :]])
        lines_written = line + "".join(fields).count("\n")
    return Sheet(sheet.text._replace(content=text.getvalue().encode()), delimiter)


def _best_of_frame(frame: FrameTable, name: str, fewest_columns: int) -> FrameTable | None:
    if RANK_COLUMN not in frame.names:
        return None
    frame = frame.with_index(unnamed_too=frame.has_text_index)
    column = list(frame.names).index(RANK_COLUMN)
    best = _best_rows(frame.listed(column), name) if column >= fewest_columns else None
    if best is None:
        return None
    kept = [each for each in range(frame.width) if each != column]
    columns = [[cells[row] for row in best] for cells in map(frame.listed, kept)]
    return FrameTable(columns, [frame.names[each] for each in kept], name)


def _best_rows(cells: Sequence[Any], name: str) -> list[int] | None:
    """Return the rows of the best answer, or None if the cells are no ranks. An added row may lack one."""
    ranks = ["1" if is_blank(cell) else str(cell).removesuffix(".0") for cell in cells]
    if "1" not in ranks or not all(re.fullmatch(r"[1-9]\d*", rank) for rank in ranks):
        return None
    best = [row for row, rank in enumerate(ranks) if rank == "1"]
    if len(best) < len(ranks):
        _report(name, [Part(f"the rows whose {RANK_COLUMN} is not 1", "alternatives")])
    return best


def _report(name: str, parts: list[Part]) -> None:
    open_ledger().enter((name, RANK_COLUMN), RANK_COLUMN, name, lambda: parts)
