"""A whole session in one workbook, whose sheets are told apart by their columns."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from kempe.errors import InputError
from kempe.inputs.enrolments.names import COUNT, exam_columns, student_columns
from kempe.inputs.files.source import Source
from kempe.inputs.files.workbook import Workbook
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, open_ledger
from kempe.inputs.side_data.named_columns import titled_sheet
from kempe.inputs.tables.columns import column_indices, find_columns
from kempe.inputs.tables.schema import Column, Schema
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, Sheet
from kempe.inputs.tables.worksheet import Worksheet, enter_other_sheets, sheet_named, sheet_with
from kempe.wording import listing, option
from .schemas import CALENDAR_COLUMNS, COSTS, EXAM_COLUMN, EXAMS, ROOM_COLUMN, ROOMS, RULES, SLOT_COLUMN

ENROLMENTS = "enrolments"


class SessionSheets(NamedTuple):
    enrolments: Worksheet
    tables: dict[str, Worksheet]  # By the keyword that each stands in for.


def session_sheets(file: Source, hints: Hints, wanted: Collection[str]) -> SessionSheets | None:
    """Return a workbook's enrolments and its wanted tables, or None if it has no such further table."""
    book = Workbook(file)
    if len(book.visible) < 2:
        return None
    by_number = any(str(column).isdigit() for column in hints.columns or ())
    chosen = None if hints.sheet is None else sheet_named(book, hints.sheet)
    names = [name for name in book.names if name in book.visible or name == chosen]
    sheets = [Worksheet(file, name, book.cells(name), keep_gaps=by_number) for name in names]
    roles = {sheet: ENROLMENTS if sheet.name == chosen else _role(sheet) for sheet in sheets if sheet.sample}
    if set(roles.values()) <= {None, ENROLMENTS} or (
        chosen and chosen not in (sheet.name for sheet in roles)
    ):
        return None
    enrolments = _enrolments(roles, chosen)
    free = {sheet: role for sheet, role in roles.items() if not open_ledger().ignores(sheet.name)}
    free.pop(enrolments, None)
    tables = {
        role: _only_one([sheet for sheet in free if free[sheet] == role], role)
        for role in wanted
        if role in free.values()
    }
    used = [enrolments, *tables.values()]
    hidden = [name for name in book.names if name not in names]
    others = [sheet for sheet in sheets if sheet not in used]
    advice = f"For the slots of some exams, pass this file as {option('fixed')} or {option('allowed')}"
    has_exam_slots = any(
        find_columns(sheet.sample[0].fields, [EXAM_COLUMN, SLOT_COLUMN]) for sheet in others if sheet.sample
    )
    enter_other_sheets(
        file.name, "input", others, hidden, may_matter=chosen is None, advice=advice if has_exam_slots else ""
    )
    return SessionSheets(enrolments, tables)


def sheet_for(first: Sheet, schema: Schema) -> Sheet:
    """Of the sheets of a side file, return the one that holds this table."""
    fitting = [sheet for sheet in first.book if _role(sheet) == schema.purpose]
    if len(fitting) == 1 and isinstance(first, Worksheet):
        others = [sheet for sheet in first.book if sheet is not fitting[0]]
        enter_other_sheets(first.file, fitting[0].name, others)
        return fitting[0]
    return sheet_with(first, [SLOT_COLUMN]) if schema.purpose == "slots" else titled_sheet(first, schema)


def _enrolments(roles: dict[Worksheet, str | None], chosen: str | None) -> Worksheet:
    """Return the sheet that was chosen, or else the first that can hold the enrolments."""
    if chosen is not None:
        return next(sheet for sheet in roles if sheet.name == chosen)
    named = [sheet for sheet, role in roles.items() if role == ENROLMENTS]
    unknown = [sheet for sheet, role in roles.items() if role is None and sheet.shown]
    return (named or unknown or list(roles))[0]


def _only_one(sheets: list[Worksheet], role: str) -> Worksheet:
    titled = [sheet for sheet in sheets if column_key(sheet.name) == role]
    if len(titled or sheets) > 1:
        names = [sheet.name for sheet in sheets]
        advice = f"Call it {role}, or leave out the others, as with {option('ignore', names[1:])}"
        which = f"which of the sheets {listing(map(repr, names))} holds the {role}?"
        raise InputError(f"{sheets[0].file}: {which} {advice}")
    return (titled or sheets)[0]


def _role(sheet: Sheet) -> str | None:
    """Return the table that a sheet holds: by its header, or else by its name."""
    for row in sheet.sample[:MAX_LINES_ABOVE]:
        if role := _role_of_header(row.fields):
            return role
    title = column_key(sheet.name)
    return title if title in ("slots", "rooms", "rules", "costs") else None


def _role_of_header(names: Sequence[str]) -> str | None:
    def has(*columns: Column) -> bool:
        return None not in column_indices(columns, names)

    exam, minutes, title = EXAMS.columns
    date, start = CALENDAR_COLUMNS[:2]
    without_counts = [name for name in names if not COUNT.fullmatch(column_key(name))]
    students = student_columns([name for name in without_counts if column_key(name) not in ("name", "id")])
    is_about_exams = bool(exam_columns([name for name in names if column_key(name) not in SLOT_COLUMN]))
    if has(*RULES.columns[:2]):
        return "rules"
    if is_about_exams and not students and has(exam) and (has(minutes) or has(title)) and not has(date):
        return "exams"
    if exam_columns(names) and student_columns(names) and (students or is_about_exams):
        return ENROLMENTS
    if is_about_exams or students:
        return None
    if has(Column(ROOM_COLUMN)):
        return "rooms" if has(ROOMS.columns[1]) else None
    if has(Column(SLOT_COLUMN[:6])) or has(date, start):
        return "slots"
    return "costs" if has(Column(COSTS.columns[0].names[:2]), COSTS.columns[1]) else None
