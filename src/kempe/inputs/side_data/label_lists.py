"""Cells that list several labels, such as "Mon; Tue"."""

import re
from collections.abc import Hashable, Iterable
from typing import Any

from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import Gone, MismatchError
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable


class LabelIndex(VertexIndex):
    """Finds the labels that a cell lists."""

    @property
    def is_numbered(self) -> bool:
        """Whether the labels are mere numbers."""
        return all(type(label) is int for label in self._labels)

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

    def earlier_names(self, cells: Iterable[Any], where: str, gone: Gone) -> list[Hashable]:
        """Return today's name for each cell, or else the cell's own, which then joins those that are gone."""
        # Each is found by itself: "mon" beside "Mon" is an edit by hand, and no second slot.
        indices = [self.find_each([(cell, where)], self._find_one, gone)[0] for cell in cells]
        names = [*self._labels, *gone]
        return [names[index] for index in indices]

    def parts(self, cell: Any) -> list[Any]:
        """Return one cell for each label that a cell lists. A text with an unknown part stays whole."""
        if is_blank(cell):
            return []
        try:
            found = self.find_all(cell, "")
        except MismatchError:
            return [part for part in cell if not is_blank(part)] if is_collection(cell) else [cell]
        if len(found) == 1 and isinstance(cell, str):
            return [cell]
        return [self._labels[index] for index in found]

    def _find_one(self, cell: Any, where: str) -> int:
        found = self.find_all(cell, where)
        if len(found) != 1:
            raise MismatchError(f"{where}: {cell!r:.60} is not one {self.noun}")
        return found[0]

    def _named_by(self, cell: Any, where: str) -> list[int]:
        if isinstance(cell, str):
            return [self.find_cell(cell, where)]
        return [self.find(as_label(cell) if is_hashable(cell) else cell, where)]


def _parts(text: str) -> list[Any]:
    if span := re.fullmatch(r"(\d{1,4})[-\u2013](\d{1,4})", text):
        return list(range(int(span[1]), int(span[2]) + 1)) or [text]
    separator = next((sign for sign in ";|,\n" if sign in text), None)
    if separator is None and not text.replace(" ", "").isdecimal():
        return [text]
    return [part.strip(" []'\"") for part in text.split(separator)]
