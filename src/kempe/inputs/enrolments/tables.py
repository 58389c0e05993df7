"""Enrolments in named columns: a row for each student and exam, or for each student."""

import re
from collections.abc import Sequence
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.account import tell_columns
from kempe.inputs.hints import Hints
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.cells import ERROR_VALUES, is_blank, is_hashable
from kempe.inputs.tables.columns import chosen_ends, numbered_series
from kempe.inputs.tables.table import Table, TextTable
from kempe.wording import option
from .grids import holds_grid, is_marked, read_grid
from .names import exam_columns, student_columns
from .register import Enrolments, registered

SEPARATORS = ";|,\n"  # The one in most of a column's cells separates its lists.
CODES = re.compile(r"(?:\S*\d\S*\s+)*\S*\d\S*")


def read_table(table: Table, hints: Hints) -> Enrolments:
    if hints.format == "matrix" or (hints.format != "groups" and hints.columns is None and _is_grid(table)):
        return read_grid(table, hints.spelling)
    own, places = _chosen_columns(table, hints.columns) if hints.columns else _columns(table)
    tell_columns(table.names, [*own, *places])
    students = _students(table, own)
    if isinstance(table, TextTable):
        places = _running_on(table, places, students)
    columns = [_exams(table, place) for place in places]
    if len(places) == 1:
        rows = _with_lists_split(columns[0], students)
    else:
        rows = [[exam for cell in row for exam in _listed(cell)] for row in zip(*columns, strict=True)]
    return registered(zip(students, rows, strict=True), hints.spelling, table.origin)


def _is_grid(table: Table) -> bool:
    """Marks beside a column of exams say something else, such as who resits."""
    named = exam_columns(table.names)
    is_listed = any(not is_marked(table, place) for place in named) and (
        named != [0] or bool(student_columns(table.names))
    )
    return not is_listed and holds_grid(table)


def _chosen_columns(table: Table, chosen: Sequence[object]) -> tuple[list[int], list[int]]:
    student, exam = chosen_ends(chosen, table.names)
    if max(student, exam) >= table.width:
        raise table.fault(f"the table has no column {max(student, exam) + 1}")
    return [student], [exam]


def _columns(table: Table) -> tuple[list[int], list[int]]:
    """Return the columns of the student, which a row of several exams may go without, and of the exams."""
    own, places = student_columns(table.names), exam_columns(table.names) or numbered_series(table.names)
    others = [place for place in range(len(table.names)) if place not in own + places]
    if len(table.names) == 2:
        own = own or ([others.pop(0)] if others else [])
        places = places or others
    if not places or (not own and len(places) == 1 and others):
        listed = ", ".join(str(name)[:30] for name in table.names[:10])
        advice = f"Name them with {option('columns', ...)}"
        raise table.fault(f"which of the columns {listed} are the student and the exam? {advice}")
    return own, places


def _students(table: Table, places: Sequence[int]) -> Sequence[Any]:
    """An empty cell stands for the one above it, as where cells are merged."""
    if not places:
        return range(len(table))
    rows = list(zip(*map(table.listed, places), strict=True))
    gaps = [row for row, parts in enumerate(rows) if all(map(is_blank, parts))]
    if gaps and not gaps[0]:
        raise InputError(f"{table.where(0, places[0])}: the student is missing")
    for row in gaps:
        rows[row] = rows[row - 1]
    if gaps:
        warn(f"{table.where(gaps[0], places[0])}: a row without a student is read as of the student above")
    students = [parts[0] if len(parts) == 1 else " ".join(map(str, parts)) for parts in rows]
    _refuse_errors(table, places[0], students)
    return students


def _running_on(table: TextTable, places: list[int], students: Sequence[Any]) -> list[int]:
    """A student's only row may run on past the header. Any other long row has a name that holds a comma."""
    width = len(table.names) or table.width
    if max(places) == width - 1 and (len(places) > 1 or len(set(students)) == len(students)):
        return [*places, *range(width, table.width)]
    table.check_rows(f"{width} fields", 0, width)
    return places


def _exams(table: Table, place: int) -> list[Any]:
    """A gap makes floats of a frame's whole numbers."""
    cells = table.listed(place)
    _refuse_errors(table, place, cells)
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]


def _refuse_errors(table: Table, place: int, cells: Sequence[Any]) -> None:
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and cell in ERROR_VALUES:
            raise InputError(f"{table.where(row, place)}: {cell} is a spreadsheet's error value")


def _listed(cell: Any) -> list[Any]:
    return list(in_stable_order(cell)) if is_collection(cell) else [cell]


def _with_lists_split(cells: list[Any], students: Sequence[Any]) -> list[list[Any]]:
    """A name may hold a comma, so text is a list if no student has a second row, or its parts are exams."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    one_row_each = all(map(is_hashable, students)) and len(set(students)) == len(students)
    separator: str | None = max(SEPARATORS, key=lambda sign: sum(sign in text for text in texts))
    if all(CODES.fullmatch(text) for text in texts if text) and not any(
        map(set(SEPARATORS).intersection, texts)
    ):
        separator = None
    parts = {text: _parts(text, separator) for text in texts}
    lists = {text: exams for text, exams in parts.items() if one_row_each or texts.issuperset(exams)}
    return [lists.get(cell, [cell]) if isinstance(cell, str) else _listed(cell) for cell in cells]


def _parts(text: str, separator: str | None) -> list[str]:
    if text.startswith("[") and text.endswith("]"):  # As pandas writes a list.
        return ["".join(item) for item in re.findall(r"""'([^']*)'|"([^"]*)"|([^\s,]+)""", text[1:-1])]
    return [part.strip() for line in text.splitlines() for part in line.split(separator)]
