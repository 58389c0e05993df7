"""The shape of an answer: all that depends on whether it is an assignment, a subset, an order or trips."""

import abc
import importlib
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from kempe.errors import InputError
from kempe.labels import as_tuples
from kempe.search.showing.tables import AnswerTable

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from kempe.search.result import Move, Result

USUAL_SHARE = 10  # By default, one item in so many differs between alternatives.


class Answer(Protocol):
    """A solution in the user's labels, and the further fields of its `Result`."""

    @property
    def solution(self) -> Any: ...

    @property
    def details(self) -> Mapping[str, Any]: ...


class _Stored(NamedTuple):
    solution: Any
    details: Mapping[str, Any]


class Shape(abc.ABC):
    """The defaults are those of a list of labels."""

    def to_json(self, result: "Result[Any]") -> dict[str, Any]:
        """Return the JSON fields that hold the answer."""
        return {"solution": result.solution}

    def from_json(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """Return the fields of a `Result` that hold the answer."""
        return {"solution": list(map(as_tuples, document["solution"]))}

    def table(self, result: "Result[Any]") -> AnswerTable:
        return AnswerTable(("vertex",), ([vertex] for vertex in result.solution))

    def item_in(self, row: Sequence[Any]) -> Hashable:
        """Return the item of a row of the table, as `moves` names it."""
        item: Hashable = row[0]
        return item

    def array(self, solution: Any) -> "NDArray[Any]":
        return array_of(solution)

    def classes(self, result: "Result[Any]") -> dict[Any, list[Hashable]]:
        """Return the members of each class that is used, in the classes' order."""
        raise InputError(f"an answer to {result.problem} has no colour classes")

    @abc.abstractmethod
    def distance(self, one: Any, other: Any) -> int:
        """Return how many items differ between two solutions. Names that mean nothing do not count."""

    @abc.abstractmethod
    def moves(self, earlier: Answer, now: Answer) -> "Iterable[Move]":
        """Return the changes to the items that both have. Here names do count."""

    def differing(self, one: "Result[Any]", other: "Result[Any]") -> Iterable[Hashable]:
        """Return the items to mark in one answer, as the other differs in them."""
        own, theirs = (_Stored(each.solution, {"rooms": each.rooms}) for each in (one, other))
        return (move.item for move in self.moves(theirs, own))

    def usual_distance(self, solution: Any) -> int:
        """Return the default `min_distance`."""
        return a_tenth_of(len(solution))


def a_tenth_of(items: int) -> int:
    return max(1, math.ceil(items / USUAL_SHARE))


def shape_of(problem: str) -> Shape:
    """Return the shape that a problem declares. A stored result knows only its problem's name."""
    shape: Shape = importlib.import_module("kempe.problems.catalogue").problem_named(problem).shape
    return shape


def array_of(items: Iterable[Any]) -> "NDArray[Any]":
    import numpy as np  # The command's help needs the shapes, and should not wait for NumPy.

    items = list(items)
    return np.fromiter(items, np.int64 if all(type(item) is int for item in items) else object)
