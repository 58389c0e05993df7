"""A session as the kernels see it."""

from collections.abc import Mapping, Set
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.inputs.enrolments.register import Enrolments
from kempe.inputs.side_data.slots import MAX_SEATS, Slots
from kempe.kernels import Bytes, Ints, Longs, kernel_state


@kernel_state
class Clashes(NamedTuple):
    graph: Adjacency  # It joins the exams that share students.
    shared: Ints  # [arc]: how many.
    sizes: Longs

    @property
    def tails(self) -> Ints:
        return np.repeat(np.arange(self.graph.size, dtype=np.int32), self.graph.degrees)


@kernel_state
class Rules(NamedTuple):
    seats: Longs  # [slot]
    barred: Bytes  # [exam, slot]; without rows if no exam is restricted.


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


def rules_of(slots: Slots, lists: Mapping[int, Set[int]], size: int) -> Rules:
    barred = np.zeros((size if lists else 0, len(slots.names)), np.uint8)
    for exam, allowed in lists.items():
        barred[exam] = 1
        barred[exam, [slot for slot in allowed if slot < len(slots.names)]] = 0
    return Rules(np.array([seats or MAX_SEATS for seats in slots.seats], np.int64), barred)


def keeps_rules(clashes: Clashes, rules: Rules, timetable: Ints) -> bool:
    """Return whether a timetable gives each exam an allowed slot, with enough seats."""
    if timetable.max(initial=-1) >= len(rules.seats):
        return False
    if len(rules.barred) and rules.barred[np.arange(len(timetable)), timetable].any():
        return False
    loads = np.bincount(timetable, clashes.sizes, len(rules.seats))
    return bool((loads <= rules.seats).all())
