"""The check of a set of trips, in plain Python and SciPy: it shares nothing with the kernels."""

import collections
import itertools
import math
import reprlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.formats.answers import Claim, MismatchError
from kempe.formats.records import read_records
from kempe.formats.spreadsheet import unescaped
from kempe.formats.tables import Table
from kempe.formats.vertex_data import VertexIndex
from kempe.graph.columns import HEAD_NAMES, TAIL_NAMES, find_columns
from kempe.problems.arc_routing.network import Network, directions, read_network
from kempe.problems.verdict import Terms, Verdict

Trips = Sequence[Sequence[int]]  # Of services: twice a task's number, and 1 more if it is served backwards.
SOURCES_AT_ONCE = 64


def judge_route(_problem: str, source: Any, claim: Claim, terms: Terms) -> Verdict:
    network = read_network(source, terms)
    trips = claimed_trips(network, claim)
    return judge_trips(network, trips, _shortest_distances(network, legs(network, trips)))


def judge_trips(network: Network, trips: Trips, leg_costs: Sequence[float]) -> Verdict:
    tasks = network.tasks
    served = collections.Counter(service // 2 for trip in trips for service in trip)
    cost = math.fsum([*leg_costs, *(tasks[task].cost for task in served.elements())])
    if cost == math.inf:
        return Verdict(None, "there is no way from one of its streets to the next")
    most_load = network.most_load()
    faults = itertools.chain(
        (
            f"{network.name(task)} is served {served[number]} times"
            for number, task in enumerate(tasks)
            if served[number] != 1
        ),
        (
            f"{network.name(tasks[s // 2])} is one-way"
            for trip in trips
            for s in trip
            if s % 2 and tasks[s // 2].one_way
        ),
        (
            f"trip {number} carries {load:g}, which is more than the capacity of {network.capacity:g}"
            for number, trip in enumerate(trips, 1)
            if (load := math.fsum(tasks[s // 2].demand for s in trip)) > most_load
        ),
    )
    return Verdict(int(cost) if network.has_whole_costs else cost, next(faults, None))


def legs(network: Network, trips: Trips) -> list[tuple[int, int]]:
    """Return where each stretch of deadheading starts and ends, trip after trip."""
    tasks, stops = network.tasks, list[int]()
    for trip in trips:
        ends = (tasks[service // 2][:2][:: -1 if service % 2 else 1] for service in trip)
        stops += [network.depot, *itertools.chain(*ends), network.depot]
    return list(zip(stops[::2], stops[1::2], strict=True))


def _shortest_distances(network: Network, pairs: list[tuple[int, int]]) -> list[float]:
    from scipy.sparse.csgraph import dijkstra

    starts, ends = np.array(pairs, int).reshape(-1, 2).T
    matrix = network.matrix()
    distances = np.zeros(len(pairs))
    sources = np.unique(starts[starts != ends])
    for first in range(0, len(sources), SOURCES_AT_ONCE):
        batch = sources[first : first + SOURCES_AT_ONCE]
        chosen = np.isin(starts, batch)
        distances[chosen] = dijkstra(matrix, indices=batch)[
            np.searchsorted(batch, starts[chosen]), ends[chosen]
        ]
    return list(distances)


def claimed_trips(network: Network, claim: Claim) -> Trips:
    """A street without a key is the first between its nodes that is still unserved, one-way ones first."""
    tasks = network.tasks
    between = collections.defaultdict[tuple[int, int], list[int]](list)
    for number, task in sorted(enumerate(tasks), key=lambda item: not item[1].one_way):
        for backwards, arc in enumerate(directions(task)):
            between[arc].append(2 * number + backwards)
    trips = collections.defaultdict[Any, list[int]](list)
    served = set[int]()
    for trip, tail, head, key in _rows(claim, VertexIndex(network.labels)):
        fitting = [service for service in between[tail, head] if key in (None, str(tasks[service // 2].key))]
        if not fitting:
            way = f"from {network.labels[tail]!r} to {network.labels[head]!r}"
            raise MismatchError(f"{claim.name}: no required street runs {way}")
        trips[trip].append(next((service for service in fitting if service // 2 not in served), fitting[0]))
        served.add(trips[trip][-1] // 2)
    return list(trips.values())


def _rows(claim: Claim, nodes: VertexIndex) -> Iterator[tuple[Any, int, int, str | None]]:
    given = claim.solution
    if isinstance(given, Table):
        has_keys = any(find_columns(row.fields, [["trip"], ["key"]]) for row in given.sample[:20])
        roles = (("trip", "route"), TAIL_NAMES, HEAD_NAMES, *[("key",)] * has_keys)
        for line, (trip, tail, head, *more) in read_records(given, roles, str.isdigit, open_ended=has_keys):
            where = f"{claim.name}, line {line}"
            yield (
                trip,
                nodes.find_cell(tail, where),
                nodes.find_cell(head, where),
                unescaped(more[0]) if more else None,
            )
        return
    for number, trip in enumerate(given if isinstance(given, list | tuple) else [given]):
        for street in trip if isinstance(trip, list | tuple) else [trip]:
            if not isinstance(street, list | tuple) or len(street) not in (2, 3):
                raise InputError(
                    f"{claim.name} must list trips of streets [from, to], not {reprlib.repr(street)}"
                )
            key = str(street[2]) if street[2:] else None
            yield number, nodes.find(street[0], claim.name), nodes.find(street[1], claim.name), key
