"""Answers that share out streets among trips."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from kempe.labels import as_tuples
from kempe.search.result import Move, Result, Trip
from kempe.search.shape import Answer, Shape, a_tenth_of
from kempe.search.showing.tables import AnswerTable
from kempe.shapes.renaming import misplaced


class Trips(Shape):
    """Each trip lists the streets that it serves: (from, to), and a key if others run beside it."""

    def to_json(self, result: Result[Any]) -> dict[str, Any]:
        fields = {"solution": result.solution, "trips": [trip._asdict() for trip in result.trips]}
        if result.skipped:
            fields["skipped"] = result.skipped
        return fields

    def from_json(self, document: Mapping[str, Any]) -> dict[str, Any]:
        trips = (
            Trip(trip["load"], trip["cost"], list(map(as_tuples, trip["walk"])))
            for trip in document.get("trips", ())
        )
        return {
            "solution": [list(map(as_tuples, trip)) for trip in document["solution"]],
            "trips": tuple(trips),
            "skipped": as_tuples(list(document.get("skipped", ()))),
        }

    def table(self, result: Result[Any]) -> AnswerTable:
        streets = [(number, *street) for number, trip in enumerate(result.solution, 1) for street in trip]
        header = ("trip", "from", "to", "key")[: max(map(len, streets), default=3)]
        return AnswerTable(header, ((*street, "")[: len(header)] for street in streets))

    def item_in(self, row: Sequence[Any]) -> Hashable:
        return (*row[1:3], *(key for key in row[3:] if key != ""))

    def distance(self, one: Any, other: Any) -> int:
        """Return the fewest streets that must go to another trip."""
        from kempe import distances

        trips, other_trips = _trip_of_each_street(one), _trip_of_each_street(other)
        common = [street for street in trips if street in other_trips]
        return distances.partition([trips[each] for each in common], [other_trips[each] for each in common])

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        """Trips are numbered from 1."""
        before = _trip_of_each_street(earlier.solution)
        for number, trip in enumerate(now.solution):
            for street in trip:
                if before.get(_either_way(street), number) != number:
                    yield Move(tuple(street), before[_either_way(street)] + 1, number + 1)

    def differing(self, one: Result[Any], other: Result[Any]) -> Iterator[Hashable]:
        streets = set(misplaced(_trip_of_each_street(one.solution), _trip_of_each_street(other.solution)))
        return (street for trip in one.solution for street in trip if _either_way(street) in streets)

    def usual_distance(self, solution: Any) -> int:
        return a_tenth_of(sum(map(len, solution)))


def _either_way(street: Any) -> Hashable:
    return frozenset(street[:2]), *street[2:]


def _trip_of_each_street(trips: Any) -> dict[Hashable, int]:
    return {_either_way(street): number for number, trip in enumerate(trips) for street in trip}
