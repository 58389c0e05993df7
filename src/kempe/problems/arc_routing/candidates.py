"""The trips of an answer that a user hands in, matched to the network's streets."""

import collections
import re
import reprlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError, warn
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.records import read_records
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.cells import is_blank, unescaped
from kempe.inputs.tables.columns import HEAD_NAMES, TAIL_NAMES, find_columns
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.sheet import Sheet
from kempe.search.result import Trip
from .network import Arc, Network

# Of services: twice a task's number, and 1 more if it is served backwards. An empty trip is not driven: it
# only lets the later ones keep their numbers.
Trips = Sequence[Sequence[int]]
HIGHEST_NUMBER = 100_000  # That a trip keeps.
WHOLE_NUMBER = re.compile(r"\d{1,18}(\.0*)?")


class Row(NamedTuple):
    """A street as an answer names it."""

    trip: int  # From 0.
    tail: int
    head: int
    key: str | None


class Services:
    """Finds the services that an answer may mean."""

    def __init__(self, network: Network) -> None:
        self._tasks = network.tasks
        self._between = collections.defaultdict[Arc, list[int]](list)
        for number, task in sorted(enumerate(self._tasks), key=lambda item: not item[1].one_way):
            for backwards, arc in enumerate(task.directions):
                self._between[arc].append(2 * number + backwards)

    def fitting(self, tail: int, head: int, key: str | None) -> list[int]:
        """Return the services between two nodes, of one-way streets first."""
        services = self._between[tail, head]
        return [service for service in services if key in (None, str(self._tasks[service // 2].key))]


def parse_trips(network: Network, candidate: Candidate) -> Trips:
    """Return the services of each trip.

    A street without a key is the first between its nodes that is still unserved, one-way ones first.
    """
    services = Services(network)
    trips = collections.defaultdict[int, list[int]](list)
    served = set[int]()
    for trip, tail, head, key in rows_of(network, candidate):
        if not (fitting := services.fitting(tail, head, key)):
            way = f"from {network.labels[tail]!r} to {network.labels[head]!r}"
            raise MismatchError(f"{candidate.name}: no required street runs {way}")
        trips[trip].append(next((service for service in fitting if service // 2 not in served), fitting[0]))
        served.add(trips[trip][-1] // 2)
    return by_number(trips)


def by_number(trips: dict[int, list[int]]) -> list[list[int]]:
    """Return the trips at their places in a list, with empty ones in the gaps."""
    return [trips.get(number, []) for number in range(1 + max(trips, default=-1))]


def without_empty_trips(_network: Network, trips: Trips) -> Trips:
    return [trip for trip in trips if trip]


def parse_details(network: Network, candidate: Candidate) -> list[Trip]:
    """Return what the answer says of each trip, with the walk in the network's numbers."""
    nodes = VertexIndex(network.labels, "node")
    try:
        said = [trip._asdict() if isinstance(trip, Trip) else trip for trip in candidate.details["trips"]]
        details = [Trip(trip["load"], trip["cost"], list(trip["walk"])) for trip in said]
    except (KeyError, TypeError):
        raise MismatchError(
            f"{candidate.name}: each of its trips must have a load, a cost and a walk"
        ) from None
    return [trip._replace(walk=[nodes.find(node, candidate.name) for node in trip.walk]) for trip in details]


def rows_of(network: Network, candidate: Candidate) -> Iterator[Row]:
    """Yield the streets of a table or of a list of trips."""
    nodes = VertexIndex(network.labels, "node")
    given = candidate.solution
    given = frame if (frame := frame_table(given, candidate.name)) is not None else given
    headers = (
        [row.fields for row in given.sample[:20]]
        if isinstance(given, Sheet)
        else [getattr(frame, "names", ())]
    )
    has_keys = any(find_columns(names, [["trip"], ["key"]]) for names in headers)
    wanted = (("trip", "route"), TAIL_NAMES, HEAD_NAMES, *[("key",)] * has_keys)
    if records := read_records(candidate._replace(solution=given), wanted, str.isdigit, fewest=3):
        table, (trip_column, tail, head, *key_column) = records
        keys = map(_key, table.listed(key_column[0])) if has_keys else [None] * len(table)
        ends = (nodes.find_column(table, column, candidate.gone) for column in (tail, head))
        trips = table.listed(trip_column)
        numbers = _trip_numbers(trips, candidate)
        for trip, *cells in zip(trips, *ends, keys, strict=True):
            if trip in numbers:
                yield Row(numbers[trip], *cells)
        return
    for number, trip in enumerate(given if isinstance(given, list | tuple) else [given]):
        for street in trip if isinstance(trip, list | tuple) else [trip]:
            if not isinstance(street, list | tuple) or len(street) not in (2, 3):
                raise InputError(
                    f"{candidate.name} must list trips of streets [from, to], not {reprlib.repr(street)}"
                )
            key = str(street[2]) if street[2:] else None
            named = ((node, candidate.name) for node in street[:2])
            tail, head = nodes.find_each(named, nodes.find, candidate.gone)
            yield Row(number, tail, head, key)


def _trip_numbers(cells: Sequence[Any], candidate: Candidate) -> dict[Any, int]:
    """Return the place of the trip that each cell names. An earlier answer may leave a street without one."""
    is_earlier = candidate.gone is not None
    names = [name for name in dict.fromkeys(cells) if not (is_earlier and is_blank(name))]
    if all(WHOLE_NUMBER.fullmatch(str(name)) for name in names):
        numbers = {name: int(float(name)) for name in names}
        if all(1 <= number <= HIGHEST_NUMBER for number in numbers.values()):
            return {name: number - 1 for name, number in numbers.items()}
        names.sort(key=numbers.__getitem__)
    if is_earlier:
        warn(f"{candidate.name}: trips are numbered from 1 in their order, so {names[0]!r} is now trip 1")
    return {name: place for place, name in enumerate(names)}


def _key(cell: Any) -> str | None:
    """A column with gaps may hold its whole numbers as floats."""
    if is_blank(cell):
        return None
    return f"{cell:.0f}" if isinstance(cell, float) else unescaped(str(cell))
