"""What a side file or an answer says of each exam's slots."""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.label_lists import LabelIndex
from kempe.inputs.side_data.records import Entry, listed_entries
from kempe.inputs.side_data.vertices import VertexIndex
from .calendar import slots_at
from .schemas import EXAM_COLUMN, SLOT_COLUMN
from .slots import Slots


class SlotIndex(LabelIndex):
    """Finds slots by their names, or else by their dates and times."""

    def __init__(self, slots: Slots) -> None:
        super().__init__(slots.names, "slot")
        self._calendar = slots.calendar

    def _named_by(self, cell: Any, where: str) -> list[int]:
        try:
            return super()._named_by(cell, where)
        except MismatchError:
            if is_collection(cell) or not (found := self._on_date(cell) or self._in_span(cell)):
                raise
        return found

    def _on_date(self, cell: Any) -> list[int]:
        return [] if self._calendar is None else slots_at(cell, self._calendar)

    def _in_span(self, cell: Any) -> list[int]:
        """Return the slots of a cell such as "Mon pm - Wed"."""
        ends = (
            re.split(r" to | [-\u2013] |(?<=\w)[-\u2013](?=[^\W\d])", cell) if isinstance(cell, str) else []
        )
        found = [[self.find_cell(end, "")] if self.has_cell(end) else self._on_date(end) for end in ends[:3]]
        return list(range(found[0][0], found[1][-1] + 1)) if len(found) == 2 and all(found) else []


def slot_entries(candidate: Candidate, exams: Sequence[Hashable]) -> Iterator[Entry]:
    return listed_entries(candidate, (EXAM_COLUMN, SLOT_COLUMN), VertexIndex(exams, "exam"), "exams to slots")


def slot_lists(candidate: Candidate, exams: Sequence[Hashable], slots: Slots) -> dict[int, set[int]]:
    """Return the slots that are listed for each exam. A bare slot is a list of one."""
    index = SlotIndex(slots)
    lists: dict[int, set[int]] = {}
    for exam, cells, where, _ in slot_entries(candidate, exams):
        found = [slot for cell in cells for slot in index.find_all(cell, where)]
        if found or any(map(is_collection, cells)):
            lists.setdefault(exam, set()).update(found)
    return lists


def single_slots(candidate: Candidate, exams: Sequence[Hashable], slots: Slots) -> dict[int, int]:
    lists = slot_lists(candidate, exams, slots)
    for exam, listed in lists.items():
        if len(listed) != 1:
            raise MismatchError(
                f"{candidate.name} gives the exam {exams[exam]!r} {len(listed)} slots, not one"
            )
    return {exam: min(listed) for exam, listed in lists.items()}
