"""Why there is no timetable, in words that name only the exams involved."""

import collections
import itertools
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from kempe.errors import ImpossibleError, InputError
from kempe.graph.adjacency import induced
from kempe.inputs.side_data.slots import MAX_SEATS, MAX_SLOTS, Slots, numbered_slots
from kempe.kernels import Ints
from kempe.problems.coloring.engine import clique_bound, encode, raise_bound
from kempe.search.run import Run
from kempe.search.work import StepBudget
from kempe.wording import counted, listing
from .goal import TimetableGoal
from .instance import Session

MOST_NAMED = 100
TRIAL_EFFORT = 0.02
MOST_TRIALS = 150


def check_plain_obstacles(session: Session) -> None:
    """Raise if simple counting shows that there is no timetable."""
    slots = session.slots or numbered_slots(MAX_SLOTS, session.seats)
    seats = np.array([room or MAX_SEATS for room in slots.seats])
    sizes = session.enrolments.sizes
    _check_each_exam(session, seats)
    _check_fixed(session, slots)
    workloads = session.enrolments.workloads
    if workloads.max(initial=0) > len(seats):
        students, taken = session.enrolments.students, session.enrolments.taken
        own = _named(session, taken[students == workloads.argmax()])
        fault = f"a student takes the {workloads.max():,} exams {own}, so they share students pairwise"
        raise _beyond(session, f"{fault} and outnumber the {counted(len(seats), 'slot')}")
    if sizes.sum() > seats.sum():
        fault = f"the exams need {sizes.sum():,} seats in all"
        raise _beyond(session, f"{fault}, and the {counted(len(seats), 'slot')} have {seats.sum():,}")
    _check_large_exams(session, seats)


def _beyond(session: Session, fault: str) -> InputError:
    """Return the error for too few slots: those that were given, or else the most that can be used."""
    return ImpossibleError(fault) if session.slots else InputError(f"{fault}; more slots are past the limit")


def _check_each_exam(session: Session, seats: Any) -> None:
    for exam, size in enumerate(session.enrolments.sizes.tolist()):
        allowed = session.lists.get(exam)
        name = f"the exam {session.exams[exam]!r}"
        if allowed is not None and not allowed:
            raise ImpossibleError(f"{name} is allowed no slot")
        most = seats.max() if allowed is None else seats[list(allowed)].max()
        if size > most:
            which = "no slot" if allowed is None else "no slot that it may take"
            raise ImpossibleError(
                f"{name} has {size:,} students, and {which} has more than {counted(most, 'seat')}"
            )


def _check_fixed(session: Session, slots: Slots) -> None:
    """Raise if the exams that are fixed to one slot clash, or lack seats."""
    students, taken = session.enrolments.students, session.enrolments.taken
    fixed = collections.defaultdict(list)
    for exam, allowed in sorted(session.lists.items()):
        if len(allowed) == 1:
            fixed[min(allowed)].append(exam)
    for slot, exams in fixed.items():
        sitting = np.isin(taken, exams)
        place = f"fixed to slot {slots.names[slot]!r}"
        double_booked = np.flatnonzero(np.bincount(students[sitting]) > 1)
        if len(double_booked):
            student = double_booked[0]
            one, other = taken[sitting & (students == student)][:2]
            shared = counted(len(np.intersect1d(students[taken == one], students[taken == other])), "student")
            raise ImpossibleError(
                f"the exams {_named(session, (one, other))} are {place}, and share {shared}"
            )
        if (room := slots.seats[slot]) and sitting.sum() > room:
            fault = f"the exams {_named(session, exams)} are {place}"
            raise ImpossibleError(
                f"{fault}, and have {sitting.sum():,} students for its {counted(room, 'seat')}"
            )


def _check_large_exams(session: Session, seats: Any) -> None:
    """Raise if there are more exams of at least some size than the slots can seat."""
    sizes = session.enrolments.sizes
    for size in np.unique(sizes[sizes > 0])[::-1].tolist():
        large = np.flatnonzero(sizes >= size)
        room = int((seats // size).sum())
        if len(large) > room:
            fault = f"the {len(large):,} exams {_named(session, large)} have {size:,} students or more"
            raise _beyond(session, f"{fault}, and the slots have seats for only {room:,} such exams")


def explanation(goal: TimetableGoal) -> str:
    """Return why there is no timetable, once that is proven.

    It looks briefly for a few exams that have none by themselves.
    """
    session = goal.session
    slots = counted(goal.k, "slot")
    exams = _few_without_slots(goal, {})
    is_restricted = exams is None and bool(session.lists)
    if is_restricted:
        exams = _few_without_slots(goal, session.lists)
    if exams is None:
        rules = {"the seats": goal.rules.seats.min() < MAX_SEATS, "the allowed slots": is_restricted}
        kept = [f" and keeps to {rule}" for rule, applies in rules.items() if applies]
        return f"it is proven that no timetable in {slots} avoids all clashes{''.join(kept)}"
    named = f"the {len(exams):,} exams {_named(session, exams)}"
    if induced(goal.clashes.graph, exams).arc_count == len(exams) * (len(exams) - 1):
        allowed = set().union(*(session.lists.get(exam, range(goal.k)) for exam in exams.tolist()))
        if len(exams) > goal.k:
            return f"{named} share students pairwise, and outnumber the {slots}"
        if len(exams) > len(allowed):
            return f"{named} share students pairwise, and may take only {counted(len(allowed), 'slot')}"
    room = "the slots that they may take" if is_restricted else slots
    return f"{named} share students so that they cannot be kept apart in {room}"


def _few_without_slots(goal: TimetableGoal, lists: Mapping[int, Set[int]]) -> Ints | None:
    """Return a few exams that cannot be coloured, or None if a brief search proves no such thing.

    It leaves out ever smaller runs of exams, for as long as the rest still cannot be coloured.
    """
    exams = _refuted(goal, np.arange(goal.clashes.graph.size, dtype=np.int32), lists, 50 * TRIAL_EFFORT)
    if exams is None:
        return None
    trials = 0
    for halvings in range(1, len(exams).bit_length() + 1):
        for part in np.array_split(exams, min(len(exams), 2**halvings)):
            trials += 1
            is_smallest_possible = not lists and len(exams) == goal.k + 1
            if trials > MOST_TRIALS or is_smallest_possible:
                return exams
            fewer = _refuted(goal, np.setdiff1d(exams, part), lists, TRIAL_EFFORT)
            if fewer is not None:
                exams = fewer
    return exams


def _refuted(goal: TimetableGoal, exams: Ints, lists: Mapping[int, Set[int]], effort: float) -> Ints | None:
    """Return those of the exams that are proven to have no colouring, if so much effort shows any."""
    inner: Run = goal.run.inner()
    own = {place: lists[exam] for place, exam in enumerate(exams.tolist()) if exam in lists}
    coloring, _ = encode(inner, induced(goal.clashes.graph, exams), goal.k, own, None)
    for work in (clique_bound(coloring), raise_bound(coloring, StepBudget(None))):
        spent = itertools.accumulate(step for step in work if not isinstance(step, list))
        while not (inner.incumbent.bound or inner.incumbent.optimal) and next(spent, effort) < effort:
            pass
    if len(coloring.clique) > goal.k:
        return np.sort(exams[coloring.cores.original_name[coloring.clique[: goal.k + 1]]])
    return exams if inner.incumbent.bound else None


def _named(session: Session, exams: Iterable[int]) -> str:
    names: Sequence[str] = [repr(session.exams[exam]) for exam in exams]
    return listing(names if len(names) <= MOST_NAMED else [*names[:MOST_NAMED], "more"])
