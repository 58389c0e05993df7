"""Finds people by what others call them."""

import collections
import difflib
import re
import reprlib
from collections.abc import Hashable, Sequence
from typing import Any

from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.side_data.candidates import MismatchError
from kempe.inputs.side_data.vertices import Find, VertexIndex
from kempe.inputs.tables.cells import is_blank, is_hashable, unescaped
from kempe.inputs.tables.spelling import loose_keys
from kempe.labels import as_tuples
from kempe.wording import listing

SEPARATORS = (r"[;|\n]", r",(?![^(]*\))", r" and | & |/|\+")  # Best first.
NOBODY = ("-", "none", "nobody", "no one", "n/a", "?", "tbc")


class PersonIndex(VertexIndex):
    """A person goes by their label, or by another name such as an id, in any case."""

    def __init__(self, labels: Sequence[Hashable], other_names: Sequence[Sequence[Any]] = ()) -> None:
        super().__init__(labels, "person")
        self._by_spelling = {str(label): person for person, label in enumerate(labels)}
        self._by_key: dict[str, set[int]] = collections.defaultdict(set)
        for names in (labels, *other_names):
            for person, key in enumerate(loose_keys(names)):
                self._by_key[key].add(person)

    def matches(self, cell: Any) -> list[int]:
        """Return all whom a cell may mean."""
        label = as_tuples(cell)
        if is_blank(label) or not is_hashable(label):
            return []
        if label in self._by_label:
            return [self._by_label[label]]
        for text in (unescaped(str(label)), str(label)):
            if text in self._by_spelling:
                return [self._by_spelling[text]]
        return sorted(self._by_key.get(loose_keys([label])[0], ()))

    def find(self, label: Any, where: str) -> int:
        people = self.matches(label)
        if len(people) > 1:
            names = listing((repr(self._labels[person]) for person in people), "or")
            raise MismatchError(f"{where}: which {label!r} is meant, {names}?")
        if not people:
            nearest = [repr(self._labels[person]) for person in self.nearest(label)]
            advice = f"; is it {listing(nearest, 'or')}?" if nearest else ""
            raise MismatchError(f"{where}: {reprlib.repr(label)} is not in the list of people{advice}")
        return people[0]

    def find_loosely(self, cell: Any, where: str) -> int:
        return self.find(cell, where)

    def _find_if_known(self, cell: Any, where: str, find: Find) -> int | None:
        """The advice in the error would take long for many strangers."""
        is_stranger = isinstance(cell, str) and cell and not self.matches(cell)
        return None if is_stranger else super()._find_if_known(cell, where, find)

    def has_cell(self, cell: str) -> bool:
        return bool(self.matches(cell))

    def parts(self, cell: Any) -> list[Any]:
        """Return the names in a cell. A name may hold a comma, so only a cell that is none is taken apart."""
        if self.matches(cell):
            return [cell]
        if is_collection(cell):
            return [part for each in in_stable_order(cell) for part in self.parts(each)]
        if not isinstance(cell, str):
            return [] if is_blank(cell) else [cell]
        text = cell.strip()
        if text.startswith("[") and text.endswith("]"):  # As pandas writes a list.
            return [part.strip(" '\"") for part in text[1:-1].split(",") if part.strip()]
        for separator in SEPARATORS if text.lower() not in NOBODY else ():
            if len(pieces := re.split(separator, text)) > 1:
                return [part for piece in pieces for part in self.parts(piece.strip())]
        return [text] if text and text.lower() not in NOBODY else []

    def find_all(self, cell: Any, where: str) -> list[int]:
        return [self.find(part, where) for part in self.parts(cell)]

    def nearest(self, label: Any) -> list[int]:
        """Return those whose names hold a label as one of their words, or else are spelled most like it."""
        key = loose_keys([label])[0][:100]
        longer = [known for known in self._by_key if key in known.split()]
        return [
            min(self._by_key[known])
            for known in longer[:3] or difflib.get_close_matches(key, self._by_key, 1)
        ]
