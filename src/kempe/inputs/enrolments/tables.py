"""Enrolments in named columns: a row for each student and exam, or for each student."""

import re
from collections.abc import Sequence
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import free_names
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import located, report
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.cells import is_blank, is_hashable
from kempe.inputs.tables.columns import chosen_pair, numbered_series, which_two
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import option
from .by_exam import read_shared_students
from .grids import holds_grid, is_marked, read_grid
from .names import exam_columns, student_columns
from .register import Enrolments, registered

SEPARATORS = ";|,\n"  # The one in most of a column's cells separates its lists.
CODES = re.compile(r"(?:\S*\d\S*\s+)*\S*\d\S*")


def read_table(table: Table, hints: Hints) -> Enrolments:
    if hints.format == "matrix" or (hints.format != "groups" and hints.columns is None and _is_grid(table)):
        return read_grid(table, hints.spelling)
    if not hints.columns and hints.format != "groups" and (shared := read_shared_students(table, hints)):
        return shared
    own, columns = _chosen_columns(table, hints.columns) if hints.columns else _columns(table)
    report(table.describe([*own, *columns]))
    students = _students(table, own)
    if isinstance(table, TextTable):
        columns = _running_on(table, columns, students)
    table.use([*own, *columns])
    if not hints.columns and len(columns) == 1:
        _question_order(table, own, columns[0])
    exams = [_exams(table, column) for column in columns]
    if len(columns) == 1:
        rows = _with_lists_split(exams[0], students)
    else:
        rows = [[exam for cell in row for exam in _listed(cell)] for row in zip(*exams, strict=True)]
    table.skip_rows([row for row, own in enumerate(rows) if all(map(is_blank, own))], "no exam")
    return registered(zip(students, rows, strict=True), hints.spelling, table.origin)


def _is_grid(table: Table) -> bool:
    """Return whether it is a grid. Marks beside a column of exams say something else, such as who resits."""
    named = exam_columns(table.names)
    is_listed = any(not is_marked(table, column) for column in named) and (
        named != [0] or bool(student_columns(table.names))
    )
    return not is_listed and holds_grid(table)


def _chosen_columns(table: Table, chosen: Sequence[object]) -> tuple[list[int], list[int]]:
    student, exam = chosen_pair(chosen, table.names)
    if max(student, exam) >= table.width:
        raise table.fault(f"the table has no column {max(student, exam) + 1}")
    return [student], [exam]


def _columns(table: Table) -> tuple[list[int], list[int]]:
    """Return the columns of the student, which a row of several exams may go without, and of the exams."""
    names = free_names(table) if table.header else table.names
    own, columns = student_columns(names), exam_columns(names) or numbered_series(names)
    others = [
        column
        for column in range(len(names))
        if column not in own + columns and names[column] == table.names[column]
    ]
    if len(own + columns + others) == 2:
        own = own or ([others.pop(0)] if others else [])
        columns = columns or others
    if not columns or (not own and len(columns) == 1 and others):
        raise table.fault(str(which_two(table, "which of the columns {} are the student and the exam")))
    return own, columns


def _question_order(table: Table, own: Sequence[int], exam: int) -> None:
    """Warn if two columns of unknown names are taken in order, though the first looks like the exams."""
    if not own or student_columns(table.names) or exam_columns(table.names):
        return
    students, exams = (len(set(map(str, table.listed(column)))) for column in (own[0], exam))
    if students < exams < len(table):
        names = [table.name_of(own[0]), table.name_of(exam)]
        advice = f"Pass {option('columns', names)} if so, or else {option('columns', names[::-1])}"
        warn(located(table.origin, f"is {names[0]!r} the student, though it has fewer values? {advice}"))


def _students(table: Table, columns: Sequence[int]) -> Sequence[Any]:
    """Return each row's student. An empty cell stands for the one above it, as where cells are merged."""
    if not columns:
        return range(1, len(table) + 1)
    rows = list(zip(*map(table.listed, columns), strict=True))
    gaps = [row for row, parts in enumerate(rows) if all(map(is_blank, parts))]
    if gaps and not gaps[0]:
        raise InputError(f"{table.where(0, columns[0])}: the student is missing")
    for row in gaps:
        rows[row] = rows[row - 1]
    if gaps:
        warn(f"{table.where(gaps[0], columns[0])}: a row without a student is read as of the student above")
    students = [parts[0] if len(parts) == 1 else " ".join(map(str, parts)) for parts in rows]
    table.refuse_errors(columns[0])
    return students


def _running_on(table: TextTable, columns: list[int], students: Sequence[Any]) -> list[int]:
    """Return the columns of exams, with those past the header if a student's only row runs on."""
    width = len(table.names) or table.width
    if max(columns) == width - 1 and (len(columns) > 1 or len(set(students)) == len(students)):
        return [*columns, *range(width, table.width)]
    table.check_rows(f"{width} fields", 0, width)
    return columns


def _exams(table: Table, column: int) -> list[Any]:
    """Return a column's exams. A gap makes floats of a frame's whole numbers, which is undone."""
    table.refuse_errors(column)
    cells = table.listed(column)
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]


def _listed(cell: Any) -> list[Any]:
    return list(in_stable_order(cell)) if is_collection(cell) else [cell]


def _with_lists_split(cells: list[Any], students: Sequence[Any]) -> list[list[Any]]:
    """Split the cells that list exams: if no student has a second row, or if their parts are exams."""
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
