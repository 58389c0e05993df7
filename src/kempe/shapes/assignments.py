"""Answers that give each item a value: a colour, a slot, or several channels."""

import dataclasses
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from kempe.errors import InputError
from kempe.labels import as_tuples, natural_key
from kempe.search.result import Move, Result
from kempe.search.shape import Answer, Shape, array_of
from kempe.search.showing.tables import AnswerTable
from kempe.shapes.renaming import misplaced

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

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        for item, value in now.solution.items():
            if item in earlier.solution and self._differs(earlier.solution[item], value):
                yield Move(item, as_tuples(earlier.solution[item]), as_tuples(value))

    def _differs(self, before: Any, after: Any) -> bool:
        return bool(before != after)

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

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        """Where both answers give an item rooms, a move is from and to a tuple of its value and its rooms."""
        rooms_before = earlier.details.get("rooms") or {}
        rooms_now = now.details.get("rooms") or {}
        for item, after in now.solution.items():
            if item not in earlier.solution:
                continue
            before = earlier.solution[item]
            if not (rooms_before.get(item) and rooms_now.get(item)):
                if before != after:
                    yield Move(item, before, after)
            elif before != after or set(rooms_before[item]) != set(rooms_now[item]):
                yield Move(item, (before, *rooms_before[item]), (after, *rooms_now[item]))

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


@dataclasses.dataclass(frozen=True)
class GroupAssignment(Assignment):
    """Each person has a group, or a list with one for each round."""

    header: tuple[str, ...] = ("person", "group")

    def table(self, result: Result[Any]) -> AnswerTable:
        rounds = _rounds(result.solution)
        if rounds is None:
            return super().table(result)
        header = ["person", *(f"round {number}" for number in range(1, len(rounds) + 1))]
        return AnswerTable(header, ((person, *groups) for person, groups in result.solution.items()))

    def array(self, solution: Any) -> "NDArray[Any]":
        import numpy as np

        rounds = _rounds(solution)
        return (
            super().array(solution)
            if rounds is None
            else np.column_stack([array_of(each.values()) for each in rounds])
        )

    def classes(self, result: Result[Any]) -> dict[Any, list[Hashable]]:
        """With rounds, a class goes by its round's number and its group."""
        rounds = _rounds(result.solution)
        members: dict[Any, list[Hashable]] = {}
        for number, groups in enumerate(rounds or [result.solution], 1):
            for person, group in sorted(groups.items(), key=lambda item: natural_key(item[1])):
                members.setdefault(group if rounds is None else (number, group), []).append(person)
        return members

    def distance(self, one: Any, other: Any) -> int:
        """Numbers only tell the groups apart, but names mean something."""
        return sum(
            Assignment(is_partition=_are_numbers(own)).distance(own, theirs)
            for own, theirs in _round_by_round(one, other)
        )

    def differing(self, one: Result[Any], other: Result[Any]) -> Iterator[Hashable]:
        for own, theirs in _round_by_round(one.solution, other.solution):
            if _are_numbers(own):
                yield from misplaced(own, theirs)
            else:
                yield from (person for person in own if own[person] != theirs[person])

    def _differs(self, before: Any, after: Any) -> bool:
        """A round that is new has None."""
        if not isinstance(after, list):
            return bool(before != after)
        return any(then not in (None, now) for then, now in zip(before, after, strict=True))

    def _restored(self, value: Any) -> Any:
        return list(map(as_tuples, value)) if isinstance(value, list) else value


def _are_numbers(groups: Mapping[Hashable, Any]) -> bool:
    return all(type(group) is int for group in groups.values())


def _round_by_round(one: Any, other: Any) -> Iterator[tuple[Any, Any]]:
    return zip(_rounds(one) or [one], _rounds(other) or [other], strict=True)


def _rounds(solution: Mapping[Hashable, Any]) -> list[dict[Hashable, Any]] | None:
    """Return each round's assignment, or None if the people do not have lists."""
    if not isinstance(next(iter(solution.values()), None), list):
        return None
    return [dict(zip(solution, groups, strict=True)) for groups in zip(*solution.values(), strict=True)]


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
