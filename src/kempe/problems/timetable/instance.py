"""An exam session in the user's labels, read and checked."""

import reprlib
from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from kempe.errors import ImpossibleError, InputError, warn
from kempe.graph.limits import require_memory
from kempe.inputs.enrolments.by_exam import SharedStudents
from kempe.inputs.enrolments.reader import read_enrolments
from kempe.inputs.enrolments.register import Enrolments
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.color_lists import named
from kempe.inputs.side_data.slots import MAX_SEATS, MAX_SLOTS, Slots, read_slots, single_slots, slot_lists
from kempe.inputs.tables.cells import parse_number
from kempe.kernels import Ints
from kempe.search.parameters import exact_number, real_number, whole_number
from kempe.wording import counted, option
from .parameters import TimetableParameters

CARTERS_PENALTIES = (16, 8, 4, 2, 1)
MAX_EXAMS, MAX_PAIRS, MAX_PENALTY = 20_000, 10**8, 1e18
BYTES_PER_PAIR = 100  # Of exams that share a student.


class Session(NamedTuple):
    enrolments: Enrolments
    slots: Slots | None  # None until the fewest are found.
    seats: int | None
    penalties: Sequence[float]
    lists: dict[int, set[int]]  # The slots that each restricted exam may take.
    # Of slots that were searched for: a timetable in them, and whether fewer may do.
    opening: Ints | None = None
    may_need_fewer: bool | None = None

    @property
    def exams(self) -> Sequence[Hashable]:
        return self.enrolments.exams

    @property
    def slot_names(self) -> Sequence[Hashable]:
        return range(MAX_SLOTS) if self.slots is None else self.slots.names


def read_session(source: Any, parameters: TimetableParameters, hints: Hints) -> Session:
    seats = (
        None if parameters.seats is None else whole_number(option("seats"), parameters.seats, 1, MAX_SEATS)
    )
    slots = None if parameters.slots is None else read_slots(parameters.slots, seats)
    penalties = _penalties(CARTERS_PENALTIES if parameters.penalties is None else parameters.penalties)
    session = Session(_checked(read_enrolments(source, hints)), slots, seats, penalties, {})
    has_seats = seats is not None or (slots is not None and any(slots.seats))
    if has_seats and isinstance(session.enrolments, SharedStudents):
        warn("pairs of exams do not tell their sizes, so for the seats a student counts once in each pair")
    with mismatch_as_bad_input():
        return session._replace(lists=_lists(session, parameters.fixed, parameters.allowed))


def _penalties(given: Any) -> list[float]:
    name = option("penalties")
    if isinstance(given, str):
        given = [parse_number(word, name) for word in given.replace(",", " ").split()]
    if not is_collection(given) or isinstance(given, Mapping | Set):
        raise InputError(f"{name} must list the costs of 1, 2, ... slots apart, not be {reprlib.repr(given)}")
    penalties = list(given)
    for gap, penalty in enumerate(penalties, 1):
        real_number(f"{name}: the cost of {counted(gap, 'slot')} apart", penalty, 0, MAX_PENALTY)
    return [int(penalty) if penalty % 1 == 0 else exact_number(name, penalty) for penalty in penalties]


def _checked(enrolments: Enrolments) -> Enrolments:
    workloads, size = enrolments.workloads, len(enrolments.exams)
    pairs = int(workloads @ (workloads - 1)) // 2
    for count, limit, what in ((size, MAX_EXAMS, "exams"), (pairs, MAX_PAIRS, "pairs of a student's exams")):
        if count > limit:
            raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")
    require_memory(BYTES_PER_PAIR * min(pairs, size**2 // 2), f"a timetable of {size:,} exams")
    if not pairs and len(workloads) > 2 and size > 2:
        advice = f"If that is a misreading, see {option('columns')} and {option('format')}"
        warn(f"no student takes two exams, such as {enrolments.exams[0]!r:.60}. {advice}")
    counts = (len(workloads), "student"), (size, "exam"), (len(enrolments.taken), "enrolment")
    report(", ".join(counted(*count) for count in counts))
    return enrolments


def _lists(session: Session, fixed: Any, allowed: Any) -> dict[int, set[int]]:
    exams, slots = session.exams, session.slot_names
    lists = {} if allowed is None else slot_lists(named(allowed, "allowed"), exams, slots)
    for exam, slot in ({} if fixed is None else single_slots(named(fixed, "fixed"), exams, slots)).items():
        if slot not in lists.get(exam, {slot}):
            raise ImpossibleError(
                f"the exam {exams[exam]!r} is fixed to slot {slots[slot]!r}, which it is not allowed"
            )
        lists[exam] = {slot}
    return lists
