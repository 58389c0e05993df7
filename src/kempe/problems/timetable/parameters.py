"""The parameters of an exam timetable."""

from pathlib import Path
from typing import Any

from kempe.inputs.kinds import ENROLMENTS
from kempe.problems.parameters import Flag, Parameters, parameter
from kempe.shapes.assignments import RoomAssignment


class TimetableParameters(Parameters, problem="timetable", function="timetable"):
    """Give each exam a slot and rooms, with each student's exams spread out."""

    shape = RoomAssignment(("exam", "slot"), is_in_order=True)
    reads = ENROLMENTS
    verifies_k = False

    slots: Any = parameter(
        None,
        Flag(
            "--slots",
            str,
            "N|FILE",
            "The number of slots, or their table; by default the fewest.",
            may_be_file=True,
        ),
    )
    seats: int | None = parameter(None, Flag("--seats", int, "N", "The most students in a slot."))
    penalties: Any = parameter(
        None, Flag("--penalties", str, "A,B,...", "The cost of exams 1, 2, ... slots apart; 16,8,4,2,1.")
    )
    fixed: Any = parameter(
        None, Flag("--fixed", Path, "FILE", "The slots of some exams, as a table or JSON.")
    )
    allowed: Any = parameter(None, Flag("--allowed", Path, "FILE", "The slots that some exams may take."))
    rooms: Any = parameter(None, Flag("--rooms", Path, "FILE", "A table of room and seats."))
    exams: Any = parameter(None, Flag("--exams", Path, "FILE", "A table of exam, minutes and title."))
    rules: Any = parameter(
        None, Flag("--rules", Path, "FILE", "A table of exam, rule and other, such as: law, before, art.")
    )
    costs: Any = parameter(
        None,
        Flag(
            "--costs",
            list[str],
            "NAME=NUMBER|FILE",
            "In place of --penalties: back_to_back, same_day, three_in_24_hours, spread, mixed_lengths,"
            " large_late, large_exams or late_slots. May be repeated.",
            may_be_file=True,
        ),
    )
