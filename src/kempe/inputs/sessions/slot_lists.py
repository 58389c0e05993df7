"""What a side file or an answer says of each exam's slots."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.records import listed_entries
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable
from .calendar import slots_at
from .schemas import EXAM_COLUMN, SLOT_COLUMN
from .slots import Slots


class LabelIndex(VertexIndex):
    """Finds the labels that a cell lists."""

    def find_all(self, cell: Any, where: str) -> list[int]:
        """A name may hold a comma or be a tuple, so a cell is only taken apart if it names nothing."""
        if is_blank(cell):
            return []
        try:
            return self._named_by(cell, where)
        except MismatchError:
            parts = _parts(cell) if isinstance(cell, str) else cell
            if not is_collection(parts) or (isinstance(cell, str) and parts == [cell]):
                raise
        return [found for part in parts for found in self.find_all(part, where)]

    def _named_by(self, cell: Any, where: str) -> list[int]:
        if isinstance(cell, str):
            return [self.find_cell(cell, where)]
        return [self.find(as_label(cell) if is_hashable(cell) else cell, where)]


class SlotIndex(LabelIndex):
    """Finds slots by their names, or else by their dates and times."""

    def __init__(self, slots: Slots) -> None:
        super().__init__(slots.names, "slot")
        self._calendar = slots.calendar

    def _named_by(self, cell: Any, where: str) -> list[int]:
        try:
            return super()._named_by(cell, where)
        except MismatchError:
            if self._calendar is None or is_collection(cell) or not (found := slots_at(cell, self._calendar)):
                raise
        return found


def slot_lists(candidate: Candidate, exams: Sequence[Hashable], slots: Slots) -> dict[int, set[int]]:
    """Return the slots that are listed for each exam. A bare slot is a list of one."""
    index = SlotIndex(slots)
    lists: dict[int, set[int]] = {}
    entries = listed_entries(
        candidate, (EXAM_COLUMN, SLOT_COLUMN), VertexIndex(exams, "exam"), "exams to slots"
    )
    for exam, cells, where, _ in entries:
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


def _parts(text: str) -> list[Any]:
    if span := re.fullmatch(r"(\d{1,4})[-\u2013](\d{1,4})", text):
        return list(range(int(span[1]), int(span[2]) + 1)) or [text]
    separator = next((sign for sign in ";|,\n" if sign in text), None)
    if separator is None and not text.replace(" ", "").isdecimal():
        return [text]
    return [part.strip(" []'\"") for part in text.split(separator)]
