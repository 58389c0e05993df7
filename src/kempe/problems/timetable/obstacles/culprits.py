"""A few exams that have no timetable even by themselves, and the rules and rooms that are to blame."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from kempe.inputs.enrolments.register import without_repeats
from kempe.inputs.sessions.rules import collected
from kempe.kernels import Longs
from kempe.search.work import Sliced, StepBudget, finish, within
from kempe.wording import counted, listing
from ..bounds.complete import complete_search
from ..goal import TimetableGoal
from ..instance import Session
from .colorings import explanation_by_clashes
from .naming import named, named_rooms, named_rules

SUSPECTS = (2, 3, 4, 6, 8, 12, 16, 24)
FIRST_EFFORT, TRIAL_EFFORT, SET_UP_EFFORT = 0.005, 0.1, 0.002
MOST_CULPRITS = 40  # Among more, none is singled out.


def refute_by_culprits(goal: TimetableGoal, suspects: Callable[[int], Longs]) -> Sliced[None]:
    """Search ever longer among so many of the most suspect exams, until some have no timetable."""
    for doublings in itertools.count():
        for count in SUSPECTS:
            exams = suspects(count)
            if (yield from _is_refuted(goal, _part(goal.session, exams), FIRST_EFFORT * 2**doublings)):
                goal.culprits = exams
                goal.refute()
                return


def explanation(goal: TimetableGoal) -> str:
    """Return why there is no timetable, once that is proven."""
    if by_clashes := explanation_by_clashes(goal):
        return by_clashes
    slots = counted(goal.k, "slot")
    if len(goal.culprits) > MOST_CULPRITS:
        return f"it is proven that no timetable in {slots} keeps to all that is asked"
    session = _least_impossible(goal)
    exams = named(session, range(len(session.exams)))
    return f"the exams {exams} have no timetable in {slots}, given {listing(_causes(session))}"


def _least_impossible(goal: TimetableGoal) -> Session:
    """Leave out of the culprits' session each exam and rule, and the rooms, if it stays impossible."""

    def simpler(session: Session, otherwise: Session) -> Session:
        return session if finish(_is_refuted(goal, session, TRIAL_EFFORT)) else otherwise

    session = _part(goal.session, goal.culprits)
    for exam in reversed(range(len(session.exams))):
        session = simpler(_part(session, np.delete(np.arange(len(session.exams)), exam)), session)
    for rule in session.rules.listed():
        others = collected(other for other in session.rules.listed() if other != rule)
        session = simpler(session._replace(rules=others), session)
    if session.rooms is not None and not session.rules.alone:
        session = simpler(session._replace(rooms=None), session)
    return session


def _causes(session: Session) -> list[str]:
    sizes = session.enrolments.sizes
    slots = session.possible_slots
    causes = []
    if session.enrolments.workloads.max(initial=0) > 1:
        causes.append("the students that they share")
    if session.lists:
        causes.append("the slots that they may take")
    if not session._replace(lists={}).open_slots().all():
        causes.append("their lengths")
    if any(seats is not None and seats < sizes.sum() for seats in slots.seats):
        causes.append("the slots' seats")
    if any(session.rules):
        causes.append(named_rules(session, session.rules.listed()))
    if session.rooms is not None:
        least = 0 if session.fewest_rooms().max() > 1 else sizes.min()
        large_enough = np.flatnonzero(session.rooms.seats.max(axis=0) >= least)
        counts = listing(f"{size:,}" for size in sizes.tolist())
        causes.append(f"their {counts} students in {named_rooms(session.rooms, large_enough)}")
    return causes


def _is_refuted(goal: TimetableGoal, session: Session, effort: float) -> Sliced[bool]:
    """Return whether so much effort proves that a session has no timetable."""
    trial = TimetableGoal(session.without_prices(), goal.run.inner())
    yield SET_UP_EFFORT
    yield from within(complete_search(trial, StepBudget(None)), effort)
    return trial.incumbent.bound == math.inf


def _part(session: Session, exams: Longs) -> Session:
    """Return the session with only these exams, which are in ascending order."""
    enrolments = session.enrolments
    places = {exam: place for place, exam in enumerate(exams.tolist())}
    is_kept = np.isin(enrolments.taken, exams)
    taken = np.searchsorted(exams, enrolments.taken[is_kept])
    rules = [
        (places[exam], name, None if other is None else places[other])
        for exam, name, other in session.rules.listed()
        if exam in places and (other is None or other in places)
    ]
    return session._replace(
        enrolments=without_repeats(
            [session.exams[exam] for exam in places], enrolments.students[is_kept], taken
        ),
        lists={places[exam]: slots for exam, slots in session.lists.items() if exam in places},
        minutes=session.minutes and [session.minutes[exam] for exam in places],
        rules=collected(rules),
        titles=None,
    )
