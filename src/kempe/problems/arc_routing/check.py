"""The check of a set of trips, in plain Python and SciPy: it shares nothing with the kernels."""

import collections
import itertools
import math
import reprlib
from collections.abc import Container, Iterator, Sequence
from typing import Any

import numpy as np

from kempe.inputs.side_data.candidates import Candidate
from kempe.problems.verdict import Verdict, is_same_number
from kempe.search.arithmetic import plain_total, total
from .candidates import Trips, parse_details
from .network import Arc, Network, Street

SOURCES_AT_ONCE = 64


def evaluate_trips(network: Network, trips: Trips) -> Verdict:
    leg_costs = shortest_legs(network, trips)
    network.check_distance(max(leg_costs, default=0))
    if math.inf in leg_costs:
        return Verdict(None, "there is no way from one of its streets to the next")
    costs = _costs_of_trips(network, trips, leg_costs)
    whole = network.has_whole_costs
    faults = _faults(network, trips, [total(own, whole=whole) for own in costs])
    return Verdict(total([*itertools.chain(*costs)], whole=whole), next(faults, None))


def first_false_detail(network: Network, trips: Trips, candidate: Candidate) -> str | None:
    if not candidate.details.get("trips"):
        return None
    return next(_false_details(network, trips, shortest_legs(network, trips), candidate), None)


def _costs_of_trips(network: Network, trips: Trips, leg_costs: Sequence[float]) -> list[list[float]]:
    """Return those of each trip's legs, and then of its services."""
    tasks, legs_left = network.tasks, iter(leg_costs)
    return [
        [*itertools.islice(legs_left, len(trip) + 1), *(tasks[each // 2].cost_of(each % 2) for each in trip)]
        for trip in trips
    ]


def _faults(network: Network, trips: Trips, costs: list[float]) -> Iterator[str]:
    tasks, most_load = network.tasks, network.most_load()
    served = collections.Counter(service // 2 for trip in trips for service in trip)
    for number, task in enumerate(tasks):
        if served[number] != 1:
            yield f"{network.name(task)} is served {served[number]} times"
    for service in itertools.chain(*trips):
        if service % 2 and tasks[service // 2].one_way:
            yield f"{network.name(tasks[service // 2])} is one-way"
    for number, trip in enumerate(trips, 1):
        if (load := math.fsum(tasks[service // 2].demand for service in trip)) > most_load:
            yield f"trip {number} carries {load:g}, which is more than the capacity of {network.capacity:g}"
    most_cost = network.most_cost()
    for number, cost in enumerate(costs, 1):
        if cost > most_cost:
            yield f"trip {number} costs {cost:.12g}, which is more than the limit of {network.max_cost:.12g}"
    if len(trips) > (network.vehicles or math.inf):
        yield f"it makes {len(trips):,} trips, which is more than the limit of {network.vehicles:,}"


def _false_details(
    network: Network, trips: Trips, leg_costs: list[float], candidate: Candidate
) -> Iterator[str]:
    """Yield what is wrong with the load, the cost and the walk that the answer gives for each trip."""
    details = parse_details(network, candidate)
    if len(details) != len(trips):
        yield f"it describes {len(details)} trips, but makes {len(trips)}"
    tasks, arcs, whole = network.tasks, _cheapest_arcs(network), network.has_whole_costs
    costs = _costs_of_trips(network, trips, leg_costs)
    for number, (trip, said, own) in enumerate(zip(trips, details, costs, strict=True), 1):
        load = plain_total([tasks[service // 2].demand for service in trip])
        cost, serving = total(own, whole=whole), own[len(trip) + 1 :]
        for name, claimed, counted in (("load", said.load, load), ("cost", said.cost, cost)):
            if not is_same_number(claimed, counted):
                yield f"trip {number} claims the {name} {reprlib.repr(claimed)}, but has {counted}"
        driven = [_driven(tasks, service) for service in trip]
        if fault := _fault_of_walk(network, arcs, said.walk, driven):
            yield f"the walk of trip {number} {fault}"
        passed = collections.Counter[Any](itertools.pairwise(said.walk)) - collections.Counter(driven)
        walked = total([*(arcs[arc] for arc in passed.elements()), *serving], whole=whole)
        if not is_same_number(walked, cost):
            yield f"the walk of trip {number} costs {walked}, not {cost}"


def _fault_of_walk(network: Network, arcs: Container[Arc], walk: list[Any], served: list[Arc]) -> str | None:
    def way(arc: Arc) -> str:
        return f"from {network.labels[arc[0]]!r} to {network.labels[arc[1]]!r}"

    if walk[:1] + walk[-1:] != [network.depot, network.last_node]:
        ends = "and end at the depot" if network.end is None else "at the depot and stop at the end"
        return f"does not start {ends}"
    for arc in itertools.pairwise(walk):
        if arc not in arcs:
            return f"goes {way(arc)}, where no street leads"
    steps = itertools.pairwise(walk)  # Each search goes on where the last one ended.
    return next(
        (f"does not serve the street {way(arc)} in its turn" for arc in served if arc not in steps), None
    )


def _driven(tasks: list[Street], service: int) -> Arc:
    return tasks[service // 2].arc(service % 2)


def legs(network: Network, trips: Trips) -> list[Arc]:
    """Return where each stretch of deadheading starts and ends, trip after trip."""
    tasks, stops = network.tasks, list[int]()
    for trip in trips:
        ends = (_driven(tasks, service) for service in trip)
        stops += [network.depot, *itertools.chain(*ends), network.last_node]
    return list(zip(stops[::2], stops[1::2], strict=True))


def _cheapest_arcs(network: Network) -> dict[Arc, float]:
    """Return what it costs to drive from a node to each next one, straight from the streets' fields."""
    costs = collections.defaultdict(list)
    for street in network.streets:
        costs[street.tail, street.head].append(street.cost)
        if not street.one_way:
            costs[street.head, street.tail].append(street.back_cost)
    return {arc: min(own) for arc, own in costs.items()}


def shortest_legs(network: Network, trips: Trips) -> list[float]:
    """Return the cost of each leg. Most are short, so a search only goes further for those that it missed."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    starts, ends = np.array(legs(network, trips), int).reshape(-1, 2).T
    arcs = _cheapest_arcs(network)
    tails, heads = np.array(list(arcs), np.int32).reshape(-1, 2).T
    matrix = csr_array((np.array(list(arcs.values())), (tails, heads)), shape=(len(network.labels),) * 2)
    distances = np.where(starts == ends, 0, math.inf)
    usual = matrix.data.sum() / max(1, matrix.nnz)
    for limit in (5 * usual, 25 * usual, math.inf):
        is_open = np.isinf(distances)
        sources = np.unique(starts[is_open])
        for first in range(0, len(sources), SOURCES_AT_ONCE):
            batch = sources[first : first + SOURCES_AT_ONCE]
            chosen = is_open & np.isin(starts, batch)
            found = dijkstra(matrix, indices=batch, limit=limit)
            distances[chosen] = found[np.searchsorted(batch, starts[chosen]), ends[chosen]]
    return list(distances)
