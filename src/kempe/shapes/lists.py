"""Answers that list labels: a subset, or an order."""

import dataclasses
import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from kempe.search.result import Move, Result
from kempe.search.shape import Answer, Shape, a_tenth_of


@dataclasses.dataclass(frozen=True)
class Subset(Shape):
    vertex_count: int | None = None  # Of the graph.

    def distance(self, one: Any, other: Any) -> int:
        """Return how many vertices are in just one of the two."""
        return len(set(one) ^ set(other))

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        """A set does not tell which vertices are new, so each one that enters is a change."""
        before, after = set(earlier.solution), set(now.solution)
        yield from (Move(vertex, True, False) for vertex in earlier.solution if vertex not in after)
        yield from (Move(vertex, False, True) for vertex in now.solution if vertex not in before)

    def usual_distance(self, solution: Any) -> int:
        """Two small sets cannot differ in a tenth of a large graph's vertices."""
        return max(1, min(a_tenth_of(self.vertex_count or len(solution)), len(solution)))


@dataclasses.dataclass(frozen=True)
class Order(Shape):
    is_directed: bool = False
    is_path: bool = False

    def distance(self, one: Any, other: Any) -> int:
        """Return how many legs of one the other lacks. Unless directed, a leg is the same both ways."""
        kind = tuple if self.is_directed else frozenset
        return len(set(map(kind, self._legs(one))) - set(map(kind, self._legs(other))))

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        """A successor is the next city that both have. The last of a path has None."""
        common = set(earlier.solution) & set(now.solution)
        before, after = ([city for city in each.solution if city in common] for each in (earlier, now))
        successors_before, successors_after = dict(self._legs(before)), dict(self._legs(after))
        for city in after:
            if successors_before.get(city) != successors_after.get(city):
                yield Move(city, successors_before.get(city), successors_after.get(city))

    def differing(self, one: Result[Any], other: Result[Any]) -> Iterator[Hashable]:
        """Yield the city at the start of each leg that the other lacks."""
        kind = tuple if self.is_directed else frozenset
        theirs = set(map(kind, self._legs(other.solution)))
        return (leg[0] for leg in self._legs(one.solution) if kind(leg) not in theirs)

    def _legs(self, order: Sequence[Hashable]) -> Iterator[tuple[Hashable, Hashable]]:
        return itertools.pairwise(order if self.is_path else [*order, *order[:1]])
