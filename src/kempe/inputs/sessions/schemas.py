"""The columns of a session's tables, by which a workbook's sheets are also told apart."""

from kempe.inputs.side_data.vertices import VERTEX_COLUMN
from kempe.inputs.tables.schema import Column, Schema

EXAM_NAMES = ("exam", "examid", "examcode", "course", "module", "subject", "paper", "code")
EXAM_COLUMN = (*EXAM_NAMES, *VERTEX_COLUMN, "coursecode", "modulecode", "papercode", "subjectcode")
SLOT_COLUMN = ("slot", "slots", "period", "timeslot", "session", "sitting", "allowed", "fixed", "time")
ROOM_COLUMN = ("room", "rooms", "roomid", "roomcode", "roomname", "hall", "venue", "location")
SEATS_COLUMN = ("seats", "capacity", "places", "desks", "max_students")


def _named(*names: str) -> Column:
    return Column(names, required=False, by_name_only=True)


MINUTES = ("minutes", "mins", "duration", "length", "durationminutes", "lengthminutes", "hours")
PENALTY = _named("penalty", "cost")

SLOT_COLUMNS = (
    Column((*SLOT_COLUMN[:6], "slotname", "slotid", "name", "label", "id"), required=False),
    Column(SEATS_COLUMN, required=False),
    Column(("position", "pos", "order"), required=False),
)
CALENDAR_COLUMNS = (
    _named("date", "examdate", "day", "weekday"),
    _named("start", "starttime", "starts", "time", "begin", "from"),
    _named("end", "endtime", "ends", "finish", "until", "to"),
    _named(*MINUTES),
    _named("penalty"),
)

ROOMS = Schema(
    "rooms",
    (
        Column((*ROOM_COLUMN, "name", "id", "index")),
        Column((*SEATS_COLUMN, "examseats", "examcapacity", "size")),
        PENALTY,
        _named("slots", "slot", "available", "availability", "free", "freein", "open", "period", "periods"),
        _named("unavailable", "notavailable", "closed", "notfree", "busy"),
        *CALENDAR_COLUMNS[:2],
    ),
    harmless="building|campus|site|floor",
)
EXAMS = Schema(
    "exams",
    (
        Column((*EXAM_COLUMN, "index")),
        Column(MINUTES, required=False),
        _named("title", "examtitle", "examname", "name"),
    ),
    harmless="students|enrolled|candidates|headcount|department|faculty|school",
)
RULES = Schema(
    "rules",
    (
        Column((*EXAM_NAMES, "exam1", "exama", "first")),
        Column(("rule", "constraint", "relation", "type")),
        Column(("other", "otherexam", "others", "exam2", "examb", "second", "with"), required=False),
    ),
    harmless="reasons?|why",
)
COSTS = Schema(
    "costs", (Column(("cost", "costs", "name", "term")), Column(("weight", "value", "number", "penalty")))
)
SEATING = Schema(
    "seating",
    (Column(EXAM_COLUMN), Column(ROOM_COLUMN), _named("students", "seated"), _named(*SLOT_COLUMN[:6])),
    harmless="date|start|end|title|minutes|seats",
)
