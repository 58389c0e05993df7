"""The columns of a session's tables, by which a workbook's sheets are also told apart."""

from kempe.inputs.side_data.vertices import VERTEX_COLUMN
from kempe.inputs.tables.schema import Column, Schema
from kempe.wording import option

KINDS = ("exam", "course", "module", "subject", "paper", "unit")
EXAM_NAMES = (*(kind + ending for kind in KINDS for ending in ("", "id", "code")), "code")
EXAM_COLUMN = (*EXAM_NAMES, *VERTEX_COLUMN)
TITLES = ("title", *(kind + ending for kind in KINDS for ending in ("title", "name")), "name")
OTHERS = (
    "other",
    "others",
    "second",
    "with",
    *(f"other{name}" for name in EXAM_NAMES),
    *(f"{kind}{ending}" for kind in KINDS for ending in "2b"),
)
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
        _named(
            "slots",
            "slot",
            "available",
            "availability",
            "free",
            "freein",
            "open",
            "period",
            "periods",
            "availableslots",
        ),
        _named(
            "unavailable",
            "notavailable",
            "closed",
            "notfree",
            "busy",
            "unavailableslots",
            "closedslots",
            "closedon",
        ),
        *CALENDAR_COLUMNS[:2],
    ),
    harmless="building|campus|site|floor",
    significant=".*(slot|period|availab|book|free|busy|closed|date|day).*",
    advice=lambda *_: "If it says when a room is free or not, call it slots or closed",
)
EXAMS = Schema(
    "exams",
    (
        Column((*EXAM_COLUMN, "index")),
        Column(MINUTES, required=False),
        _named(*TITLES),
    ),
    harmless="students|enrolled|candidates|headcount|department|faculty|school",
    significant=".*(slot|period|fixed|allowed|date|day|time|room|venue).*",
    advice=lambda *_: f"For the slots of some exams, pass {option('fixed')} or {option('allowed')}",
)
RULES = Schema(
    "rules",
    (
        Column((*EXAM_NAMES, "first", *(f"{kind}{ending}" for kind in KINDS for ending in "1a"))),
        Column(("rule", "constraint", "relation", "type")),
        Column(OTHERS, required=False),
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
