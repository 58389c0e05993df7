"""An exam session in the user's labels, read and checked."""

import itertools
import math
import reprlib
from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError, warn
from kempe.graph.limits import require_memory
from kempe.inputs.enrolments.by_exam import SharedStudents
from kempe.inputs.enrolments.register import Enrolments
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import open_ledger, report
from kempe.inputs.recognition import is_collection
from kempe.inputs.sessions.costs import Costs
from kempe.inputs.sessions.reader import TABLES, read_session_data
from kempe.inputs.sessions.rooms import Rooms
from kempe.inputs.sessions.rules import Rules, collected
from kempe.inputs.sessions.slot_lists import single_slots, slot_lists
from kempe.inputs.sessions.slots import MAX_SEATS, MAX_SLOTS, Slots, numbered_slots
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.color_lists import named
from kempe.inputs.side_data.named_columns import checked_cost
from kempe.inputs.tables.cells import parse_number
from kempe.kernels import Longs
from kempe.long_runs.fingerprints import Fields
from kempe.search.parameters import whole_number
from kempe.wording import counted, option
from .parameters import TimetableParameters

CARTERS_PENALTIES = (16, 8, 4, 2, 1)
MAX_EXAMS, MAX_PAIRS = 20_000, 10**8
BYTES_PER_PAIR = 100  # Of exams that share a student.
LARGE_SHARE, LATE_SHARE = 0.1, 0.25  # Of the exams and of the slots, unless the costs say otherwise.


class Session(NamedTuple):
    enrolments: Enrolments
    slots: Slots | None  # None until the fewest are found.
    seats: int | None
    penalties: Sequence[float]  # Of a student's two exams that are 1, 2, ... positions apart.
    lists: dict[int, set[int]]  # The slots that each restricted exam may take.
    rooms: Rooms | None = None
    minutes: Sequence[float | None] | None = None
    rules: Rules = Rules()
    costs: Costs | None = None
    titles: Sequence[str] | None = None
    # Of slots that were searched for: a timetable in them, and whether fewer may do.
    opening: Any = None
    may_need_fewer: bool | None = None

    @property
    def exams(self) -> Sequence[Hashable]:
        return self.enrolments.exams

    @property
    def possible_slots(self) -> Slots:
        """Its slots, or else as many as there may be."""
        return self.slots or numbered_slots(MAX_SLOTS, self.seats)

    @property
    def identity(self) -> Fields:
        """What decides the answers and their values. Titles and the students' names do not."""
        enrolments, slots = self.enrolments, self.slots
        calendar = slots.calendar if slots and self.costs else None
        return Fields(
            enrolments=Fields(exams=enrolments.exams, students=enrolments.students, taken=enrolments.taken),
            slots=slots and Fields(names=slots.names, positions=slots.positions, seats=slots.seats),
            seats=self.seats,
            penalties=self.penalties,
            lists=self.lists,
            rooms=self.rooms,
            minutes=self.minutes,
            rules=self.rules if any(self.rules) else None,
            costs=self.costs,
            slot_minutes=slots.minutes if slots and self.minutes else None,
            slot_penalties=slots and slots.penalties,
            starts=[when.minute for when in calendar] if calendar else None,
        )

    def without_prices(self) -> "Session":
        """Return the session in which every timetable costs nothing."""
        slots = self.slots and self.slots._replace(penalties=None)
        rooms = self.rooms and self.rooms._replace(penalties=[0] * len(self.rooms.names))
        return self._replace(slots=slots, rooms=rooms, penalties=(), costs=None)

    def open_slots(self) -> Any:
        """Return for each exam and slot whether the exam is allowed there, and is not too long for it."""
        slots = self.possible_slots
        is_open = np.ones((len(self.exams), len(slots.names)), np.bool_)
        for exam, allowed in self.lists.items():
            is_open[exam] = False
            is_open[exam, [slot for slot in allowed if slot < len(slots.names)]] = True
        if self.minutes and slots.minutes:
            is_open &= ~(np.array(self.minutes, float)[:, None] > np.array(slots.minutes, float))
        return is_open

    def fewest_rooms(self) -> Longs:
        """Return how many rooms each exam gets: the fewest that hold it in any slot that is open to it."""
        assert self.rooms is not None
        sizes = np.maximum(self.enrolments.sizes, 1)
        is_open = self.open_slots()
        largest_first = -np.sort(-self.rooms.seats[: is_open.shape[1]], axis=1)
        fewest = np.full(len(sizes), len(self.rooms.names) if self.rooms.may_split else 1)
        totals, kinds = np.unique(largest_first.cumsum(axis=1), axis=0, return_inverse=True)
        for kind, seats in enumerate(totals):
            exams = is_open[:, kinds.ravel() == kind].any(axis=1)
            fewest[exams] = np.minimum(fewest[exams], 1 + np.searchsorted(seats, sizes[exams]))
        return fewest


def read_session(source: Any, parameters: TimetableParameters, hints: Hints) -> Session:
    seats = (
        None if parameters.seats is None else whole_number(option("seats"), parameters.seats, 1, MAX_SEATS)
    )
    given = {name: table for name in TABLES if (table := getattr(parameters, name)) is not None}
    penalties = _penalties(CARTERS_PENALTIES if parameters.penalties is None else parameters.penalties)
    if parameters.penalties is not None:
        if "costs" in given:
            raise InputError(f"{option('costs')} takes the place of {option('penalties')}; give only one")
        given["costs"] = None  # So the input's own costs are not read.
    data = read_session_data(source, given, seats, hints)
    session = Session(
        enrolments=_checked(data.enrolments),
        slots=data.slots,
        seats=seats,
        penalties=penalties if data.costs is None else [1] * data.costs.spread,
        lists={},
        rooms=data.rooms,
        minutes=data.exams.minutes,
        rules=collected(data.rules),
        costs=data.costs,
        titles=data.exams.titles,
    )
    _refuse_what_cannot_apply(session)
    _warn_of_what_is_not_used(session, has_penalties=parameters.penalties is not None)
    report(_counts(session))
    with mismatch_as_bad_input():
        lists = _lists(session, parameters.fixed, parameters.allowed)
    return session._replace(lists=lists, costs=_with_usual_counts(session))


def _penalties(given: Any) -> list[float]:
    name = option("penalties")
    if isinstance(given, str):
        given = [parse_number(word, name) for word in given.replace(",", " ").split()]
    if not is_collection(given) or isinstance(given, Mapping | Set):
        raise InputError(f"{name} must list the costs of 1, 2, ... slots apart, not be {reprlib.repr(given)}")
    gaps = enumerate(given, 1)
    return [checked_cost(f"{name}: the cost of {counted(gap, 'slot')} apart", cost) for gap, cost in gaps]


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
    return enrolments


def _counts(session: Session) -> str:
    counts = {
        "student": len(session.enrolments.workloads),
        "exam": len(session.exams),
        "enrolment": len(session.enrolments.taken),
    }
    if session.rooms:
        counts["room"] = len(session.rooms.names)
    if any(session.rules):
        counts["rule"] = len(session.rules.listed())
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def _refuse_what_cannot_apply(session: Session) -> None:
    costs = session.costs or Costs()
    calendar = session.possible_slots.calendar
    has_times = calendar is not None and calendar[0].start is not None
    has_students = not isinstance(session.enrolments, SharedStudents)
    needs = (
        (session.rules.alone, session.rooms, f"the rule alone needs {option('rooms')}"),
        (costs.same_day, calendar, "the cost same_day needs slots with dates"),
        (costs.three_in_24_hours, has_times, "the cost three_in_24_hours needs slots with dates and times"),
        (costs.three_in_24_hours, has_students, "pairs of exams do not tell who has three in 24 hours"),
        (costs.mixed_lengths, session.rooms, f"the cost mixed_lengths needs {option('rooms')}"),
        (
            costs.mixed_lengths,
            session.minutes,
            f"the cost mixed_lengths needs {option('exams')} with minutes",
        ),
        (costs.large_late, session.slots, f"the cost large_late needs {option('slots')}"),
    )
    for is_asked_for, is_possible, cause in needs:
        if is_asked_for and not is_possible:
            raise InputError(cause)


def _warn_of_what_is_not_used(session: Session, *, has_penalties: bool) -> None:
    slots = session.possible_slots
    if (session.rooms or any(slots.seats)) and isinstance(session.enrolments, SharedStudents):
        warn("pairs of exams do not tell their sizes, so for the seats a student counts once in each pair")
    if open_ledger().ignores("*"):
        return
    mixes = session.costs is not None and session.costs.mixed_lengths
    if len(set(session.minutes or ())) > 1 and not slots.minutes and not mixes:
        advice = f"Give the slots a column minutes, or pass {option('ignore', '*')}"
        warn(f"the slots have no lengths, so each is taken to be long enough for any exam. {advice}")
    if (
        slots.has_spare_dates
        and session.costs is None
        and not has_penalties
        and not _are_evenly_spaced(slots)
    ):
        advice = f"To count by the calendar, pass {option('costs')}; else {option('penalties')} or positions"
        warn(f"the penalty does not use the slots' dates, so a night or a weekend is no break. {advice}")


def _are_evenly_spaced(slots: Slots) -> bool:
    gaps = {other.minute - one.minute for one, other in itertools.pairwise(slots.calendar or ())}
    return slots.calendar is not None and len(gaps) < 2


def _with_usual_counts(session: Session) -> Costs | None:
    costs = session.costs
    if costs is not None and costs.large_exams is None:
        costs = costs._replace(large_exams=math.ceil(LARGE_SHARE * len(session.exams)))
    if costs is not None and costs.late_slots is None:
        costs = costs._replace(late_slots=math.ceil(LATE_SHARE * len(session.possible_slots.names)))
    return costs


def _lists(session: Session, fixed: Any, allowed: Any) -> dict[int, set[int]]:
    exams, slots = session.exams, session.possible_slots
    lists = {} if allowed is None else slot_lists(named(allowed, "allowed"), exams, slots)
    for exam, slot in ({} if fixed is None else single_slots(named(fixed, "fixed"), exams, slots)).items():
        if slot not in lists.get(exam, {slot}):
            raise ImpossibleError(
                f"the exam {exams[exam]!r} is fixed to slot {slots.names[slot]!r}, which it is not allowed"
            )
        lists[exam] = {slot}
    return lists
