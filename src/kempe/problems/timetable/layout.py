"""A session as the kernels see it.

There a timetable is one array, a *plan*: each exam's slot, then each sitting's room, then its students.
"""

import itertools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.graph.joining import joined_labels
from kempe.inputs.enrolments.register import Enrolments
from kempe.inputs.sessions.rules import Rules
from kempe.inputs.sessions.slots import MAX_SEATS
from kempe.kernels import Bytes, Ints, Longs, inline, kernel_state, longs
from .choices import is_restricted, narrowed_choices
from .instance import Session
from .solution import Timetable

APART, TOGETHER, BEFORE, AFTER = range(4)


@kernel_state
class Clashes(NamedTuple):
    graph: Adjacency  # It joins the exams that share students.
    shared: Ints  # [arc]: how many.
    sizes: Longs

    @property
    def tails(self) -> Ints:
        return np.repeat(np.arange(self.graph.size, dtype=np.int32), self.graph.degrees)


@kernel_state
class SlotLimits(NamedTuple):
    seats: Longs  # [slot]
    barred: Bytes  # [exam, slot]; without rows if no exam is restricted.


@kernel_state
class Ties(NamedTuple):
    """The rules between two exams, from the side of each."""

    starts: Longs  # [exam], and the end.
    others: Longs  # [tie]
    kinds: Longs  # [tie]

    @property
    def owners(self) -> Longs:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))


class Layout(NamedTuple):
    clashes: Clashes
    limits: SlotLimits
    ties: Ties
    room_seats: Longs  # [slot, room]; without columns if there are no rooms.
    room_counts: Longs  # [exam]
    is_alone: Bytes  # [exam]

    @property
    def size(self) -> int:
        return len(self.room_counts)

    @property
    def k(self) -> int:
        return len(self.limits.seats)

    @property
    def has_rooms(self) -> bool:
        return bool(self.room_seats.shape[1])

    @property
    def is_plain(self) -> bool:
        """Whether only clashes and the slots' own limits stand in the way."""
        return not self.has_rooms and not len(self.ties.others)

    @property
    def capacities(self) -> Longs:
        """The most students in each slot, by its seats and by its rooms."""
        seats = self.limits.seats
        return np.minimum(seats, self.room_seats.sum(axis=1)) if self.has_rooms else seats

    def timetable(self, plan: Ints) -> Timetable:
        exams = np.repeat(np.arange(self.size, dtype=np.int32), self.room_counts)
        rooms, seated = np.split(plan[self.size :], 2)
        return Timetable(plan[: self.size], exams, rooms, seated)

    def admits(self, slots: Ints) -> bool:
        """Return whether slots without a clash are a whole plan, within the slots' limits."""
        limits = self.limits
        if not self.is_plain or slots.max(initial=-1) >= self.k:
            return False
        if len(limits.barred) and limits.barred[np.arange(len(slots)), slots].any():
            return False
        return bool((np.bincount(slots, self.clashes.sizes, self.k) <= limits.seats).all())


@inline
def tie_holds(kind: int, own_slot: int, other_slot: int) -> bool:
    if kind == TOGETHER:
        return own_slot == other_slot
    if kind == BEFORE:
        return own_slot < other_slot
    if kind == AFTER:
        return own_slot > other_slot
    return own_slot != other_slot


def plan_of(timetable: Timetable) -> Ints:
    return np.concatenate((timetable.slots, timetable.rooms, timetable.seated))


def layout_of(session: Session, clashes: Clashes | None = None) -> Layout:
    """Return the layout of a session that has slots. Its clashes may be known already."""
    assert session.slots is not None
    size, k = len(session.exams), len(session.slots.names)
    barred = ~narrowed_choices(session) if is_restricted(session) else np.zeros((0, k), np.bool_)
    seats = np.array([seats or MAX_SEATS for seats in session.slots.seats], np.int64)
    return Layout(
        clashes=clashes or clashes_of(session.enrolments),
        limits=SlotLimits(seats, (barred if barred.any() else barred[:0]).astype(np.uint8)),
        ties=_ties_of(session.rules, size),
        room_seats=longs((k, 0)) if session.rooms is None else session.rooms.seats[:k],
        room_counts=longs(size) if session.rooms is None else session.fewest_rooms(),
        is_alone=np.isin(np.arange(size), session.rules.alone).astype(np.uint8),
    )


def clashes_of(enrolments: Enrolments) -> Clashes:
    import scipy.sparse

    exams = enrolments.exams
    students, taken = enrolments.students, enrolments.taken
    shape = len(enrolments.workloads), len(exams)
    marks = scipy.sparse.csr_array((np.ones(len(taken), np.int32), (students, taken)), shape)
    shared = (marks.T @ marks).tocsr()
    if len(exams):
        shared = shared - scipy.sparse.diags_array(shared.diagonal(), dtype=np.int32)
    shared.sort_indices()
    starts = shared.indptr.astype(np.int64)
    graph = Adjacency(starts[:-1].copy(), starts[1:].copy(), shared.indices.astype(np.int32))
    return Clashes(graph, shared.data.astype(np.int32), enrolments.sizes)


def _ties_of(rules: Rules, size: int) -> Ties:
    """Each exam is tied to all of its group, and not only to those that a rule names."""
    groups = joined_labels(size, rules.together)
    ties = []
    for group in {groups[exam] for exam, _ in rules.together}:
        members = np.flatnonzero(groups == group).tolist()
        ties += [(exam, other, TOGETHER) for exam, other in itertools.permutations(members, 2)]
    for one, other in rules.apart:
        ties += [(one, other, APART), (other, one, APART)]
    for earlier, later in rules.before:
        ties += [(earlier, later, BEFORE), (later, earlier, AFTER)]
    owners, others, kinds = np.array(sorted(ties), np.int64).reshape(-1, 3).T.copy()
    return Ties(np.searchsorted(owners, np.arange(size + 1)), others, kinds)
