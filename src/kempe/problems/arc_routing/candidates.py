"""The trips of an answer that a user hands in, matched to the network's streets."""

import collections
import reprlib
from collections.abc import Iterator, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.records import read_records
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.tables.cells import is_blank, unescaped
from kempe.inputs.tables.columns import HEAD_NAMES, TAIL_NAMES, find_columns
from kempe.inputs.tables.frames import frame_table
from kempe.inputs.tables.sheet import Sheet
from kempe.search.result import Trip
from .network import Network

Trips = Sequence[Sequence[int]]  # Of services: twice a task's number, and 1 more if it is served backwards.


def parse_trips(network: Network, candidate: Candidate) -> Trips:
    """Return the services of each trip.

    A street without a key is the first between its nodes that is still unserved, one-way ones first.
    """
    tasks = network.tasks
    between = collections.defaultdict[tuple[int, int], list[int]](list)
    for number, task in sorted(enumerate(tasks), key=lambda item: not item[1].one_way):
        for backwards, arc in enumerate(task.directions):
            between[arc].append(2 * number + backwards)
    trips = collections.defaultdict[Any, list[int]](list)
    served = set[int]()
    for trip, tail, head, key in _rows(candidate, VertexIndex(network.labels, "node")):
        fitting = [service for service in between[tail, head] if key in (None, str(tasks[service // 2].key))]
        if not fitting:
            way = f"from {network.labels[tail]!r} to {network.labels[head]!r}"
            raise MismatchError(f"{candidate.name}: no required street runs {way}")
        trips[trip].append(next((service for service in fitting if service // 2 not in served), fitting[0]))
        served.add(trips[trip][-1] // 2)
    return list(trips.values())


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


def _rows(candidate: Candidate, nodes: VertexIndex) -> Iterator[tuple[Any, int, int, str | None]]:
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
        ends = (nodes.find_column(table, column) for column in (tail, head))
        yield from zip(table.listed(trip_column), *ends, keys, strict=True)
        return
    for number, trip in enumerate(given if isinstance(given, list | tuple) else [given]):
        for street in trip if isinstance(trip, list | tuple) else [trip]:
            if not isinstance(street, list | tuple) or len(street) not in (2, 3):
                raise InputError(
                    f"{candidate.name} must list trips of streets [from, to], not {reprlib.repr(street)}"
                )
            key = str(street[2]) if street[2:] else None
            yield number, nodes.find(street[0], candidate.name), nodes.find(street[1], candidate.name), key


def _key(cell: Any) -> str | None:
    """A column with gaps may hold its whole numbers as floats."""
    if is_blank(cell):
        return None
    return f"{cell:.0f}" if isinstance(cell, float) else unescaped(str(cell))
