"""Cells that list several labels, such as "Mon; Tue"."""

import re
from typing import Any

from kempe.inputs.recognition import is_collection
from kempe.inputs.side_data.candidates import MismatchError
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable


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


def _parts(text: str) -> list[Any]:
    if span := re.fullmatch(r"(\d{1,4})[-\u2013](\d{1,4})", text):
        return list(range(int(span[1]), int(span[2]) + 1)) or [text]
    separator = next((sign for sign in ";|,\n" if sign in text), None)
    if separator is None and not text.replace(" ", "").isdecimal():
        return [text]
    return [part.strip(" []'\"") for part in text.split(separator)]
