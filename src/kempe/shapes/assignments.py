"""Answers that give each item a value: a colour, a slot, or several channels."""

import dataclasses
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from kempe.errors import InputError
from kempe.labels import as_tuples
from kempe.search.result import Result
from kempe.search.shape import Shape, array_of
from kempe.search.showing.tables import AnswerTable

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclasses.dataclass(frozen=True)
class Assignment(Shape):
    """A mapping from each item to its value."""

    header: tuple[str, ...] = ("vertex", "color")
    is_partition: bool = False  # The values only tell the classes apart, as colours do.
    is_in_order: bool = (
        False  # The solution lists the classes in their order, which is not that of their names.
    )

    def to_json(self, result: Result[Any]) -> dict[str, Any]:
        solution = {str(label): value for label, value in result.solution.items()}
        if len(solution) < len(result.solution):
            raise InputError("two vertices have labels that read the same, so JSON cannot tell them apart")
        return {"solution": solution}

    def from_json(self, document: Mapping[str, Any]) -> dict[str, Any]:
        stored = document["solution"]
        items = map(as_tuples, document.get("labels") or stored)
        return {"solution": dict(zip(items, map(self._restored, stored.values()), strict=True))}

    def table(self, result: Result[Any]) -> AnswerTable:
        return AnswerTable(self.header, self._pairs(result.solution))

    def array(self, solution: Any) -> "NDArray[Any]":
        return array_of(solution.values())

    def classes(self, result: Result[Any]) -> dict[Any, list[Hashable]]:
        members: dict[Any, list[Hashable]] = {}
        for item, value in self._pairs(result.solution):
            members.setdefault(value, []).append(item)
        return members if self.is_in_order else dict(sorted(members.items()))

    def distance(self, one: Any, other: Any) -> int:
        from kempe import distances

        return distances.partition(one, other) if self.is_partition else distances.hamming(one, other)

    def _pairs(self, solution: Any) -> Iterable[tuple[Hashable, Any]]:
        pairs: Iterable[tuple[Hashable, Any]] = solution.items()
        return pairs

    def _restored(self, value: Any) -> Any:
        return as_tuples(value)


class ListAssignment(Assignment):
    """Each item has an ascending list of values."""

    def array(self, solution: Any) -> "NDArray[Any]":
        import numpy as np

        width = max(map(len, solution.values()), default=0)
        return np.array([values + [0] * (width - len(values)) for values in solution.values()], np.int64)

    def _pairs(self, solution: Any) -> Iterable[tuple[Hashable, Any]]:
        return ((item, value) for item, values in solution.items() for value in values)

    def _restored(self, value: Any) -> Any:
        return value


class RoomAssignment(Assignment):
    """Each item may also have rooms, with so many people in each."""

    def to_json(self, result: Result[Any]) -> dict[str, Any]:
        fields = super().to_json(result)
        if result.rooms is not None and result.seated is not None:
            fields["rooms"] = {str(item): result.rooms[item] for item in result.solution}
            fields["seated"] = {str(item): result.seated[item] for item in result.solution}
        return fields

    def from_json(self, document: Mapping[str, Any]) -> dict[str, Any]:
        fields = super().from_json(document)
        if "rooms" in document:
            keys = dict(zip(fields["solution"], document["solution"], strict=True))
            fields["rooms"] = {
                item: list(map(as_tuples, document["rooms"][key])) for item, key in keys.items()
            }
            fields["seated"] = {item: document["seated"][key] for item, key in keys.items()}
        return fields

    def table(self, result: Result[Any]) -> AnswerTable:
        """Return a row for each item, or for each item and room."""
        if result.rooms is None or result.seated is None:
            return super().table(result)
        rows = [
            (item, value, room, people)
            for item, value in result.solution.items()
            for room, people in zip(result.rooms[item], result.seated[item], strict=True)
        ]
        return AnswerTable((*self.header, "room", "students"), rows)


class EdgeAssignment(Assignment):
    """The items are edges, which JSON and tables give by their two ends."""

    def to_json(self, result: Result[Any]) -> dict[str, Any]:
        return {"solution": list(self.table(result).rows)}

    def from_json(self, document: Mapping[str, Any]) -> dict[str, Any]:
        rows = document["solution"]
        edges = document.get("labels") or [row[:2] for row in rows]
        return {"solution": dict(zip(map(as_tuples, edges), (row[2] for row in rows), strict=True))}

    def table(self, result: Result[Any]) -> AnswerTable:
        return AnswerTable(self.header, ((*edge[:2], value) for edge, value in result.solution.items()))
