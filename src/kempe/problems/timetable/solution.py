"""A timetable in the session's own numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.inputs.sessions.slots import Slots, numbered_slots
from kempe.kernels import Ints, Longs, ints
from .instance import Session


class Timetable(NamedTuple):
    """Each exam's slot, and its sittings: one for each room that it has, in the order of the exams."""

    slots: Ints
    exams: Ints = ints(0)  # [sitting]
    rooms: Ints = ints(0)  # [sitting]
    seated: Ints = ints(0)  # [sitting]: its students.


def slots_of(session: Session, timetable: Timetable) -> Slots:
    return session.slots or numbered_slots(int(timetable.slots.max(initial=-1)) + 1, session.seats)


def loads_of(session: Session, timetable: Timetable) -> Longs:
    """Return the students in each slot."""
    slot_count = len(slots_of(session, timetable).names)
    return np.bincount(timetable.slots[session.enrolments.taken], minlength=slot_count)


def head_counts(sizes: Sequence[int], rooms_of: Sequence[Sequence[int]], seats: Longs) -> list[list[int]]:
    """Share out the students of one slot's exams among their rooms, by a maximum flow.

    If the seats are too few, some exam's counts add up to less than its size.
    """
    import scipy.sparse.csgraph

    first_room = 1 + len(sizes)  # The source is node 0, and the exams follow it.
    sink = first_room + len(seats)
    arcs = [(0, exam, size) for exam, size in enumerate(sizes, 1)]
    arcs += [(exam, first_room + room, sum(sizes)) for exam, own in enumerate(rooms_of, 1) for room in own]
    arcs += [(first_room + room, sink, count) for room, count in enumerate(seats.tolist())]
    tails, heads, capacities = np.array(arcs, np.int32).T
    network = scipy.sparse.csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1))
    flow = scipy.sparse.csgraph.maximum_flow(network, 0, sink).flow.toarray()
    return [[int(flow[exam, first_room + room]) for room in own] for exam, own in enumerate(rooms_of, 1)]
