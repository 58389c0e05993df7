"""Rules that contradict each other, the shared students or the exams' slots."""

import graphlib
import itertools
from collections.abc import Sequence

import numpy as np

from kempe.errors import ImpossibleError
from kempe.graph.joining import joined_labels, shortest_link
from kempe.inputs.sessions.rules import Pair, Rule
from kempe.kernels import NONE, Longs
from kempe.wording import counted
from ..choices import Choices, common_choices, earliest_slots, own_choices
from ..instance import Session
from .naming import named, named_rules


def check_rules(session: Session) -> None:
    if not any(session.rules):
        return
    groups = joined_labels(len(session.exams), session.rules.together)
    _check_shared_students(session, groups)
    for one, other in session.rules.apart:
        if groups[one] == groups[other]:
            rules = [(one, "apart", other), *_together_between(session, one, other)]
            raise ImpossibleError(f"{named_rules(session, rules)} contradict each other")
    choices = common_choices(own_choices(session), groups)
    if not (has_slot := choices.any(axis=1)).all():
        members = named(session, np.flatnonzero(groups == has_slot.argmin()))
        raise ImpossibleError(f"the exams {members} must be together, and there is no slot that all can take")
    _check_order(session, groups, choices)


def _check_shared_students(session: Session, groups: Longs) -> None:
    students, taken = session.enrolments.students, session.enrolments.taken
    order = np.lexsort((groups[taken], students))
    repeats = np.flatnonzero((np.diff(students[order]) == 0) & (np.diff(groups[taken][order]) == 0))
    if len(repeats):
        one, other = taken[order[repeats[0] : repeats[0] + 2]].tolist()
        shared = np.intersect1d(students[taken == one], students[taken == other])
        who = f"{counted(len(shared), 'student')}, such as {session.enrolments.people[shared[0]]!r}"
        rules = named_rules(session, _together_between(session, one, other))
        raise ImpossibleError(f"the exams {named(session, (one, other))} share {who}, against {rules}")


def _check_order(session: Session, groups: Longs, choices: Choices) -> None:
    before = session.rules.before
    between_groups = [(int(groups[earlier]), int(groups[later])) for earlier, later in before]
    try:
        earliest = earliest_slots(choices, between_groups)
    except graphlib.CycleError as circle:
        steps = [before[between_groups.index(step)] for step in itertools.pairwise(circle.args[1])]
        first = steps.index(min(steps))
        steps = steps[first:] + steps[:first]
        rules = _linked(session, steps) + _together_between(session, steps[-1][1], steps[0][0])
        raise ImpossibleError(
            f"{named_rules(session, rules)} {'goes' if len(rules) == 1 else 'go'} round in a circle"
        ) from None
    slot_count = choices.shape[1]
    if (earliest.slots == slot_count).any():
        steps = []
        group = int(np.argmax(earliest.slots == slot_count))
        while (rule := earliest.causes[group]) != NONE:
            steps.insert(0, before[rule])
            group = between_groups[rule][0]
        is_too_long = len(steps) >= slot_count
        room = f"only {counted(slot_count, 'slot')}" if is_too_long else "the slots that those exams can take"
        raise ImpossibleError(f"{named_rules(session, _linked(session, steps))} cannot hold in {room}")


def _linked(session: Session, steps: Sequence[Pair]) -> list[Rule]:
    """Return the rules of a chain of exams before others, with those that hold its links together."""
    rules: list[Rule] = []
    last = steps[0][0]
    for earlier, later in steps:
        rules += [*_together_between(session, last, earlier), (earlier, "before", later)]
        last = later
    return rules


def _together_between(session: Session, start: int, end: int) -> list[Rule]:
    """Return the fewest rules that hold two exams of one group together."""
    return [(one, "together", other) for one, other in shortest_link(session.rules.together, start, end)]
