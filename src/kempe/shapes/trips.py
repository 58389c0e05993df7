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

        pairs = list(_trips_of_common_streets(one, other))
        return distances.partition([pair.before for pair in pairs], [pair.after for pair in pairs])

    def moves(self, earlier: Answer, now: Answer) -> Iterator[Move]:
        """Trips are numbered from 1."""
        pairs = _trips_of_common_streets(earlier.solution, now.solution)
        return (pair for pair in pairs if pair.before != pair.after)

    def differing(self, one: Result[Any], other: Result[Any]) -> Iterator[Hashable]:
        pairs = list(_trips_of_common_streets(other.solution, one.solution))
        yield from misplaced(
            {pair.item: pair.after for pair in pairs}, {pair.item: pair.before for pair in pairs}
        )

    def usual_distance(self, solution: Any) -> int:
        return a_tenth_of(sum(map(len, solution)))


def _trips_of_common_streets(one: Any, other: Any) -> Iterator[Move]:
    """Yield each street that both have, as the other names it, with its trip in each.

    A name and its reverse may be two one-way streets, so names that both have are paired first. A two-way
    street beside a one-way street has a key in only one direction.
    """
    before, after = _trip_of_each_street(one), _trip_of_each_street(other)
    turned = {
        (street[1], street[0], *street[2:]): trip for street, trip in before.items() if street not in after
    }
    turned_without_keys = {street[:2]: trip for street, trip in turned.items() if street not in after}
    for street, trip in after.items():
        earlier = before.get(street) or turned.get(street)
        earlier = earlier or (turned.get(street[:2]) if street[2:] else turned_without_keys.get(street))
        if earlier is not None:
            yield Move(street, earlier, trip)


def _trip_of_each_street(trips: Any) -> dict[tuple[Hashable, ...], int]:
    return {tuple(street): number for number, trip in enumerate(trips, 1) for street in trip}
