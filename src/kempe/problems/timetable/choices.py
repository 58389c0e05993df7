"""The slots that each exam can take, once its length, the rooms and the rules have had their say."""

import graphlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.joining import joined_labels
from kempe.inputs.sessions.rules import Pair
from kempe.inputs.sessions.slots import MAX_SEATS
from kempe.kernels import NONE, Longs, longs
from .instance import Session

Choices = NDArray[np.bool_]  # [exam or group, slot]


class Earliest(NamedTuple):
    slots: Longs  # [group]: past the last slot if none is late enough.
    causes: Longs  # [group]: the rule that keeps it from an earlier slot, or NONE.


def is_restricted(session: Session) -> bool:
    return bool(session.lists or session.rooms or session.minutes or any(session.rules))


def own_choices(session: Session) -> Choices:
    """Return the slots that each exam could take if it were the only one."""
    sizes = session.enrolments.sizes[:, None]
    slots = session.possible_slots
    choices: Choices = session.open_slots() & (sizes <= [seats or MAX_SEATS for seats in slots.seats])
    if session.rooms is not None:
        totals = np.sort(session.rooms.seats[: len(slots.names)], axis=1)[:, ::-1].cumsum(axis=1)
        fewest = session.fewest_rooms()
        for count in np.unique(fewest).tolist():
            choices[fewest == count] &= np.maximum(sizes[fewest == count], 1) <= totals[:, count - 1]
    return choices


def restricted_lists(session: Session) -> dict[int, set[int]]:
    """Return the own choices of each exam that cannot take every slot."""
    if not is_restricted(session):
        return {}
    rows = enumerate(own_choices(session))
    return {exam: set(np.flatnonzero(row).tolist()) for exam, row in rows if not row.all()}


def common_choices(choices: Choices, groups: Longs) -> Choices:
    """Return, in the row of each group's label, the slots that all its exams can take."""
    common = choices.copy()
    for exam in np.flatnonzero(groups != np.arange(len(groups))):
        common[groups[exam]] &= choices[exam]
    return common


def earliest_slots(choices: Choices, before: Sequence[Pair]) -> Earliest:
    """Return each group's first slot that leaves room for those before it. A circle is a `CycleError`."""
    rules_into: dict[int, list[int]] = {}
    for rule, (_, later) in enumerate(before):
        rules_into.setdefault(later, []).append(rule)
    sorter = graphlib.TopologicalSorter(
        {later: [before[rule][0] for rule in own] for later, own in rules_into.items()}
    )
    earliest = Earliest(longs(len(choices)), np.full(len(choices), NONE))
    for group in sorter.static_order():
        first = _first_choice(choices[group], 0)
        for rule in rules_into.get(group, ()):
            if (after := earliest.slots[before[rule][0]] + 1) > first:
                first = _first_choice(choices[group], after)
                earliest.causes[group] = rule
        earliest.slots[group] = first
    return earliest


def narrowed_choices(session: Session) -> Choices:
    """Return each exam's own choices, without those that the rules together and before exclude."""
    groups = joined_labels(len(session.exams), session.rules.together)
    choices = common_choices(own_choices(session), groups)
    before = [(int(groups[earlier]), int(groups[later])) for earlier, later in session.rules.before]
    slots = np.arange(choices.shape[1])
    choices &= slots >= earliest_slots(choices, before).slots[:, None]
    from_the_end = earliest_slots(choices[:, ::-1], [(later, earlier) for earlier, later in before])
    choices &= slots[::-1] >= from_the_end.slots[:, None]
    return choices[groups]


def _first_choice(row: NDArray[np.bool_], start: int) -> int:
    return int(start + np.argmax(np.append(row[start:], True)))
