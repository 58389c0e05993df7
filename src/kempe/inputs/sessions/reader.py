"""The one way in for a session: enrolments, an ITC 2007 file or a workbook, and the tables beside them."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.enrolments.reader import read_enrolments
from kempe.inputs.enrolments.register import Enrolments
from kempe.inputs.files.source import ITC_SESSION, Source, read_source
from kempe.inputs.files.text import filled_text
from kempe.inputs.files.workbook import is_workbook
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import ENROLMENTS
from kempe.inputs.ledger import report
from kempe.inputs.recognition import is_path
from kempe.wording import option
from .costs import Costs, read_costs
from .exams import ExamDetails, read_exams
from .itc import read_itc
from .rooms import Rooms, read_rooms
from .rules import Rule, read_rules
from .slots import MAX_SLOTS, Slots, numbered_slots, read_slots
from .workbook import session_sheets

TABLES = ("slots", "rooms", "exams", "rules", "costs")


class SessionData(NamedTuple):
    enrolments: Enrolments
    slots: Slots | None
    rooms: Rooms | None
    exams: ExamDetails
    rules: list[Rule]
    costs: Costs | None


def read_session_data(source: Any, given: Mapping[str, Any], seats: int | None, hints: Hints) -> SessionData:
    """Read a session. `given` has those of the `TABLES` that a workbook is not to supply."""
    hints = checked_hints(hints, ENROLMENTS)
    if not is_path(source):
        if hints.format == "itc":
            raise InputError(f"{option('format', 'itc')} is for a file")
        return _with_tables(source, given, seats, hints)
    file = read_source(source, readable=[ITC_SESSION])
    if is_workbook(file) and hints.format != "itc":
        sheets = session_sheets(file, hints, [name for name in TABLES if name not in given])
        if sheets is not None:
            hints.reject("a workbook", "delimiter", "encoding")
            return _with_tables(sheets.enrolments, {**given, **sheets.tables}, seats, hints)
    elif hints.format == "itc" or _is_itc(file):
        return _itc_session(file, given, seats, hints)
    return _with_tables(file, given, seats, hints)


def _is_itc(file: Source) -> bool:
    start = file.content[:100].replace(b"\0", b"")  # In UTF-16 too.
    return re.match(ITC_SESSION, start) is not None


def _with_tables(source: Any, tables: Mapping[str, Any], seats: int | None, hints: Hints) -> SessionData:
    enrolments = read_enrolments(source, hints)
    details = read_exams(tables["exams"], enrolments.exams) if "exams" in tables else ExamDetails()
    rooms, rules, costs = (tables.get(name) for name in ("rooms", "rules", "costs"))
    by_calendar = any(part is not None for part in (rooms, details.minutes, rules, costs))
    slots = read_slots(tables["slots"], seats, by_calendar=by_calendar) if "slots" in tables else None
    return SessionData(
        enrolments=enrolments,
        slots=slots,
        rooms=None
        if rooms is None
        else read_rooms(rooms, slots or numbered_slots(MAX_SLOTS, seats), hints.spelling),
        exams=details,
        rules=[] if rules is None else read_rules(rules, enrolments.exams),
        costs=None if costs is None else read_costs(costs),
    )


def _itc_session(file: Source, given: Mapping[str, Any], seats: int | None, hints: Hints) -> SessionData:
    """Read an ITC 2007 file. Rules that are given join its own, and costs replace its own."""
    for name in ("slots", "rooms", "exams"):
        if name in given:
            raise file.fault(f"a session of ITC 2007 has its own {name}, so {option(name)} does not apply")
    hints.reject("a session of ITC 2007", "header", "columns", "delimiter", "sheet", "spelling")
    if hints.format not in (None, "itc"):
        raise file.fault(f"it is a session of ITC 2007, and not {hints.format}")
    report("ITC 2007")
    session = read_itc(filled_text(file, hints.encoding))
    further_rules = read_rules(given["rules"], session.enrolments.exams) if "rules" in given else []
    costs = given.get("costs", session.costs)
    return SessionData(
        enrolments=session.enrolments,
        slots=session.slots._replace(seats=[seats] * len(session.slots.names)),
        rooms=session.rooms,
        exams=ExamDetails(minutes=session.minutes),
        rules=session.rules + further_rules,
        costs=costs if costs is None or isinstance(costs, Costs) else read_costs(costs),
    )
