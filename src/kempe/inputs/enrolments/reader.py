"""The one way in for enrolments, from files and from objects."""

import collections
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import open_table
from kempe.inputs.binding.header import is_unlike
from kempe.inputs.binding.margins import names_total
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.formats.detection import detect_format
from kempe.inputs.formats.toronto import exams_in_rows
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import ENROLMENTS
from kempe.inputs.labelled_graph import Graph
from kempe.inputs.ledger import located, report
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.recognition import (
    in_stable_order,
    is_collection,
    is_instance,
    is_library_graph,
    is_path,
    is_sparse,
)
from kempe.inputs.side_data.candidates import parse_json
from kempe.inputs.tables.cells import is_blank, is_hashable, is_number, typed_labels
from kempe.inputs.tables.columns import numbered_series, paired_names
from kempe.inputs.tables.frames import FrameTable, holds_columns, table_of_columns
from kempe.inputs.tables.opening import as_sheet, opened
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import Row, Sheet
from kempe.inputs.tables.text_table import TextTable
from kempe.wording import either, option
from .by_exam import read_rosters
from .grids import holds_grid, mark, read_matrix
from .names import advice_on, exam_columns, student_columns
from .register import Enrolments, registered
from .tables import read_table

SURE_ROWS = 5  # Among fewer, the shape of the rows says little.
SCHEMA = Schema(
    "enrolments",
    named_keys=lambda names: student_columns(names) + exam_columns(names) if _are_known(names) else None,
    significant=".*(resit|retake|status|room|venue).*",
    advice=advice_on,
)


def read_enrolments(source: Any, hints: Hints) -> Enrolments:
    """Read enrolments from an object, a path, a file's bytes or a sheet."""
    hints = checked_hints(hints, ENROLMENTS)
    content = read_source(source) if is_path(source) else source
    if not isinstance(content, Source | Sheet):
        return _read_object(source, hints)
    if isinstance(content, Source):
        content = opened(content, hints)
    if isinstance(content, Source) and hints.format is None:
        if content.suffix == ".json":
            report("JSON")
            return _read_object(parse_json(content), hints._replace(encoding=None))
        if (format := detect_format(content)) not in (None, "toronto", "adjacency-list", "graph6", "metis"):
            raise content.fault(f"it is a graph in the format {format}, and not a list of enrolments")
        hints = hints._replace(format=format if format == "toronto" else None)
    enrolments = _read_sheet(sheet := as_sheet(content, hints), hints)
    if not enrolments.exams:
        raise sheet.text.fault("it lists no exams")
    return enrolments._replace(exams=typed_labels([str(exam) for exam in enrolments.exams]))


def _read_sheet(sheet: Sheet, hints: Hints) -> Enrolments:
    origin = sheet.text.name
    if hints.format == "toronto":
        hints.reject("the format toronto", "header", "columns")
        return _read_rows(exams_in_rows(sheet, sheet.rows()), hints, origin)
    is_open = hints.format is None and hints.header is None and not hints.columns
    has_names = any(student_columns(row.fields) or exam_columns(row.fields) for row in sheet.sample[:1])
    if is_open and not has_names and (rosters := read_rosters(sheet, hints)):
        return rosters
    # Without a header, a short first row is no title, but a student with one exam.
    schema = SCHEMA._replace(is_data=lambda row: row is sheet.sample[0])
    table = open_table(sheet, schema._replace(is_header=lambda *rows: _is_header(sheet, *rows)), hints)
    assert isinstance(table, TextTable)
    if table.names or hints.columns or hints.format == "matrix" or holds_grid(table):
        return read_table(table, hints)
    table.use(range(table.width))
    rows = exams_in_rows(sheet, table.rows())
    if hints.header is None and len(rows) > 2:
        _question_first_row(rows, origin, hints)
    return _read_rows(rows, hints, origin)


def _is_header(sheet: Sheet, first: Row, body: list[Row]) -> bool:
    """Return whether a row stands above marks, has one known name, or is the only one without a digit."""
    if not body:
        return bool(student_columns(first.fields))
    if holds_grid(TextTable(sheet, [row for row in body if not names_total(row.fields[0])])):
        return any(mark(name) is None for name in first.fields[1:])
    names = set(first.fields) - {""}
    if any(names.intersection(fields) for _, fields in body):
        return False
    is_named = student_columns(first.fields) or exam_columns(first.fields) or numbered_series(first.fields)
    is_wordy = not _has_digit(first) and len(body) > 1 and all(map(_has_digit, body))
    is_above_counts = paired_names(first.fields) and is_unlike(first, body)
    return bool(is_wordy or is_above_counts or (is_named and not _stems(first) & _stems(body[0])))


def _stems(row: Row) -> set[str]:
    return {field.rstrip("0123456789") for field in row.fields if field}


def _has_digit(row: Row) -> bool:
    return any(map(str.isdigit, "".join(row.fields)))


def _question_first_row(rows: Sequence[Sequence[str]], origin: str, hints: Hints) -> None:
    """Ask about a first row that shares nothing with the others, which may be a header in any language."""
    first, *body = rows
    counts = collections.Counter(cell for row in rows for cell in row)
    is_lone = all(counts[cell] == 1 and not is_number(cell) for cell in first)
    linked = sum(any(counts[cell] > 1 for cell in row) for row in body)
    students = [row[0] for row in rows]
    # A student with several rows has one exam in each, so further cells say something else.
    has_details = (
        set(map(len, body)) == {len(first)} and len(first) > 2 and len(set(students)) < len(students)
    )
    has_details = (
        has_details
        and hints.format is None
        and set(students).isdisjoint(cell for row in body for cell in row[1:])
    )
    as_row = (
        f"Read as a row, it has {reprlib.repr(first)}; under a header, the first is {reprlib.repr(body[0])}"
    )
    if has_details and is_lone:
        advice = (
            f"Name the student and the exam with {option('columns', ...)}, or pass {option('header', False)}"
        )
        raise InputError(f"{origin}: is the first row a header? {as_row}. {advice}")
    if has_details:
        advice = f"Pass {option('columns', [1, 2])} for one exam a row, or {option('format', 'groups')}"
        warn(f"{origin}: every cell after a student is read as an exam, such as {first[-1]!r}. {advice}")
    elif is_lone and 3 * linked >= 2 * len(body):
        advice = f"Settle it with {either('header', True, False)}"
        warn(f"{origin}: the first row, {reprlib.repr(first)}, is not read as a header. {advice}")


def _read_object(source: Any, hints: Hints) -> Enrolments:
    if isinstance(source, Graph) or is_library_graph(source):
        raise InputError("a timetable needs each student's exams, which a graph does not tell; see color")
    if is_instance(source, "pandas", "Series"):
        source = source.rename_axis("student").rename("exam").reset_index()
    elif holds_columns(source) and _are_known(list(source)):
        source = table_of_columns(source)
    elif isinstance(source, list | tuple) and hints.header is None and _starts_with_header(source):
        hints = hints._replace(header=True)
    given = unwrapped(source, hints._replace(header=bool(hints.header)))
    if isinstance(given, FrameTable):
        return _read_frame(given, hints)
    if isinstance(given, Mapping):
        return registered(((student, _own(own)) for student, own in given.items()), hints.spelling)
    if is_sparse(given) or hints.format == "matrix" or (hints.format is None and _is_matrix(given)):
        return read_matrix(given if is_sparse(given) else _as_array(given))
    if isinstance(given, np.ndarray):
        given = [tuple(row) if given.ndim == 2 else row for row in np.atleast_1d(given).tolist()]
    if given and hasattr(given[0], "_fields") and exam_columns(given[0]._fields):
        return _read_frame(FrameTable(list(map(list, zip(*given, strict=True))), given[0]._fields), hints)
    for number, row in enumerate(given, 1):
        if not is_collection(row):
            raise InputError(f"enrolment {number} is not a collection of exams: {reprlib.repr(row)}")
    return _read_rows(given, hints)


def _are_known(names: Sequence[object]) -> bool:
    return bool(student_columns(names) and exam_columns(names))


def _starts_with_header(rows: Sequence[Any]) -> bool:
    return bool(rows) and isinstance(rows[0], list | tuple) and _are_known(rows[0])


def _read_frame(table: FrameTable, hints: Hints) -> Enrolments:
    table = table.with_index(unnamed_too=table.has_text_index and table.width == 1)
    if hints.format == "toronto" or (table.is_unnamed and not hints.columns and not holds_grid(table)):
        rows = zip(*map(table.listed, range(table.width)), strict=True)
        return _read_rows([tuple(cell for cell in row if not is_blank(cell)) for row in rows], hints)
    return read_table(open_table(table, SCHEMA, hints), hints)


def _own(exams: Any) -> Sequence[Any]:
    if isinstance(exams, Mapping):
        return [exam for exam, cell in exams.items() if mark(cell) is not False]
    return list(in_stable_order(exams)) if is_collection(exams) else [exams]


def _as_array(rows: Any) -> Any:
    try:
        return np.asarray(rows)
    except ValueError:
        raise InputError("the rows of a grid must all have the same length") from None


def _is_matrix(rows: Any) -> bool:
    """Return whether the rows are marks of 0 and 1. A list would not name the same exam twice."""
    if isinstance(rows, np.ndarray):
        return rows.ndim == 2 and rows.dtype.kind in "biuf" and bool(np.isin(rows, (0, 1)).all())
    return bool(rows) and all(
        isinstance(row, list | tuple)
        and len(row) == len(rows[0]) > 2
        and all(isinstance(cell, int | float) and cell in (0, 1) for cell in row)
        for row in rows
    )


def _read_rows(rows: Sequence[Any], hints: Hints, origin: str = "") -> Enrolments:
    """Read rows without names. Each has one student's exams, with or without the student first."""
    if hints.format == "groups" or (hints.format != "toronto" and _start_with_students(rows, origin)):
        report("as a student and then exams in each row")
        listed = filter(None, map(list, rows))
        entries = ((student, [exam for cell in cells for exam in _own(cell)]) for student, *cells in listed)
        return registered(entries, hints.spelling, origin)
    report("as one student's exams in each row")
    return registered(enumerate(map(_own, rows), 1), hints.spelling, origin)


def _start_with_students(rows: Sequence[Any], origin: str) -> bool:
    """Return whether each row starts with a student. In Python, a tuple of two does, and a list does not."""
    if not rows or not all(isinstance(row, list | tuple) and row for row in rows):
        return False
    if all(len(row) == 2 and is_collection(row[1]) for row in rows):
        return True
    if not all(is_hashable(cell) for row in rows for cell in row):
        return False
    firsts, are_pairs = {row[0] for row in rows}, all(len(row) == 2 for row in rows)
    are_apart = firsts.isdisjoint(cell for row in rows for cell in row[1:])
    are_numbers = all(is_number(str(cell)) for row in rows for cell in row)
    if are_pairs and (origin or all(isinstance(row, tuple) for row in rows)):
        answer, is_sure = are_apart or are_numbers, are_apart or not are_numbers
    elif origin:
        answer, is_sure = are_apart, not are_apart or len(firsts) >= SURE_ROWS
    else:
        answer, is_sure = False, not are_apart or len(rows) < SURE_ROWS
    if not is_sure:
        reading = "a student" if answer else "an exam"
        advice = (
            f"Pass {either('format', 'groups')} for a student, or {either('format', 'toronto')} for an exam"
        )
        warn(located(origin, f"each row's first entry is read as {reading}. {advice}"))
    return answer
