"""The check of a set of trips, in plain Python and SciPy: it shares nothing with the kernels."""

import collections
import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.formats.answers import Claim
from kempe.problems.arc_routing.claims import Trips, claimed_trips
from kempe.problems.arc_routing.network import Network, read_network
from kempe.problems.verdict import Terms, Verdict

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
