"""Counts how often a student has three exams within 24 hours."""

from typing import NamedTuple

import numpy as np

from kempe.inputs.enrolments.register import Enrolments
from kempe.kernels import Ints, Longs, inline, ints, kernel_state, longs


@kernel_state
class Triples(NamedTuple):
    """Students with the same exams share a *diary*. One with fewer than three exams has none."""

    price: int
    window_ends: Longs  # [slot]: the last slot that starts within 24 hours after it.
    diary_starts: Longs
    entries: Ints  # The exams of one diary after another.
    students: Longs  # [diary]
    holder_starts: Longs  # [exam]
    holders: Ints  # The diaries with one exam after another.
    involved: Longs  # [exam]: the triples that it is part of.
    near: Ints  # Those of a diary's exams that lie close to the one whose turn it is.


def triples_of(enrolments: Enrolments, window_ends: Longs, price: int) -> Triples:
    students: dict[bytes, int] = {}
    for own in np.split(enrolments.taken, enrolments.workloads.cumsum()) if price else ():
        if len(own) > 2:
            students[own.tobytes()] = students.get(own.tobytes(), 0) + 1
    entries = np.frombuffer(b"".join(students), np.int32).copy()
    lengths = np.array([len(diary) // entries.itemsize for diary in students], np.int64)
    size = len(enrolments.exams)
    diaries = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    return Triples(
        price=int(price),
        window_ends=window_ends,
        diary_starts=np.append(longs(1), lengths.cumsum()),
        entries=entries,
        students=np.array(list(students.values()), np.int64),
        holder_starts=np.append(longs(1), np.bincount(entries, minlength=size).cumsum()),
        holders=diaries[np.argsort(entries, kind="stable")],
        involved=longs(size),
        near=ints(int(lengths.max(initial=0))),
    )


@inline
def count_triples(triples: Triples, slots: Ints, exam: int, change: int) -> int:
    """Return the triples that an exam is part of, and add `change` times each to its exams' `involved`."""
    slot, total = slots[exam], 0
    for diary in triples.holders[triples.holder_starts[exam] : triples.holder_starts[exam + 1]]:
        count = 0
        for other in triples.entries[triples.diary_starts[diary] : triples.diary_starts[diary + 1]]:
            triples.near[count] = other
            count += (other != exam) & _are_within_a_day(triples, slot, slots[other], slot)
        for place in range(1, count):
            for other in triples.near[:place]:
                if _are_within_a_day(triples, slot, slots[other], slots[triples.near[place]]):
                    total += triples.students[diary]
                    triples.involved[other] += change * triples.students[diary]
                    triples.involved[triples.near[place]] += change * triples.students[diary]
    triples.involved[exam] += change * total
    return total


@inline
def _are_within_a_day(triples: Triples, first: int, second: int, third: int) -> bool:
    return bool(max(first, second, third) <= triples.window_ends[min(first, second, third)])
