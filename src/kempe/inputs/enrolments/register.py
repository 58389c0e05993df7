"""Enrolments once they are read: each student and exam as a number."""

import reprlib
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.graph.edges import indexed_edges
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable
from kempe.inputs.tables.spelling import respelled
from kempe.kernels import Ints


class Enrolments(NamedTuple):
    exams: Sequence[Hashable]
    students: Ints  # Ascending from 0, without gaps.
    taken: Ints  # The exam of each of those, ascending for each student.
    people: Sequence[Hashable]  # The students' labels, or the numbers of their rows.

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.bincount(self.taken, minlength=len(self.exams))

    @property
    def workloads(self) -> NDArray[np.int64]:
        """How many exams each student takes."""
        return np.bincount(self.students)


def without_repeats(
    exams: Sequence[Hashable],
    students: NDArray[Any],
    taken: NDArray[Any],
    people: Sequence[Hashable] | None = None,
) -> Enrolments:
    width = max(1, len(exams))
    students, taken = np.divmod(np.unique(students.astype(np.int64) * width + taken), width)
    present, numbers = np.unique(students, return_inverse=True)
    labels = (present + 1).tolist() if people is None else [people[student] for student in present.tolist()]
    return Enrolments(exams, numbers.astype(np.int32), taken.astype(np.int32), labels)


def registered(
    entries: Iterable[tuple[Any, Iterable[Any]]],
    spelling: str | None,
    origin: str = "",
    exams: Iterable[Any] = (),
) -> Enrolments:
    """Each entry has a student and some exams. Those in `exams` come first, and need no student."""
    student_numbers: dict[Hashable, int] = {}
    exam_numbers: dict[Hashable, int] = {}
    for exam in exams:
        _number(exam, exam_numbers, "an exam")
    students, taken = [], []
    for student, own in entries:
        number = _number(student, student_numbers, "a student")
        for exam in own:
            if not is_blank(exam):
                students.append(number)
                taken.append(_number(exam, exam_numbers, "an exam"))
    people, papers = (
        respelled(indexed_edges(tuple(numbers), used, used), spelling, origin)
        for numbers, used in ((student_numbers, students), (exam_numbers, taken))
    )
    return without_repeats(papers.labels, people.tails, papers.tails, people.labels)


def _number(label: Any, numbers: dict[Hashable, int], noun: str) -> int:
    if type(label) is not str:
        if not is_hashable(label) or is_blank(label):
            raise InputError(f"{reprlib.repr(label)} cannot be the name of {noun}")
        label = as_label(label)
    return numbers.setdefault(label, len(numbers))
