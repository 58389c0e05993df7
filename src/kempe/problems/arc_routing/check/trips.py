"""The value of a set of trips, the rules that they break, and what an answer falsely says of them."""

import collections
import itertools
import math
import reprlib
from collections.abc import Iterator

from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.problems.verdict import Verdict, is_same_number
from kempe.search.arithmetic import plain_total, total
from kempe.search.result import Trip
from ..candidates import Trips, parse_details
from ..network import Network
from .driving import Driving
from .walks import WalkReader


def evaluate_trips(network: Network, trips: Trips) -> Verdict:
    costs = Driving(network).costs_of(trips)
    all_costs = list(itertools.chain(*costs))
    network.check_distance(max(all_costs, default=0))
    if math.inf in all_costs:
        return Verdict(None, "there is no way from one of its streets to the next")
    whole = network.has_whole_costs
    faults = _faults(network, trips, [total(own, whole=whole) for own in costs])
    return Verdict(total(all_costs, whole=whole), next(faults, None))


def first_false_detail(network: Network, trips: Trips, candidate: Candidate) -> str | None:
    if not candidate.details.get("trips"):
        return None
    return next(_false_details(network, trips, candidate), None)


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
    if (count := sum(map(bool, trips))) > (network.vehicles or math.inf):
        yield f"it makes {count:,} trips, which is more than the limit of {network.vehicles:,}"


def _false_details(network: Network, trips: Trips, candidate: Candidate) -> Iterator[str]:
    """Yield what is wrong with the load, the cost and the walk that the answer gives for each trip."""
    details = [said for said in parse_details(network, candidate) if said != Trip(0, 0, [])]
    numbers = [number for number, trip in enumerate(trips, 1) if trip]
    trips = [trip for trip in trips if trip]
    if len(details) != len(trips):
        yield f"it describes {len(details)} trips, but makes {len(trips)}"
    whole = network.has_whole_costs
    driving = Driving(network)
    reader = WalkReader(driving)
    for number, trip, said, own in zip(numbers, trips, details, driving.costs_of(trips), strict=True):
        load = plain_total([network.tasks[service // 2].demand for service in trip])
        cost = total(own, whole=whole)
        for name, claimed, counted in (("load", said.load, load), ("cost", said.cost, cost)):
            if not is_same_number(claimed, counted):
                yield f"trip {number} claims the {name} {reprlib.repr(claimed)}, but has {counted}"
        try:
            steps = reader.steps(said.walk, list(map(driving.arc_of, trip)))  # type: ignore[arg-type]
        except MismatchError as fault:
            yield f"the walk of trip {number} {fault}"
            continue
        parts = [part for step in steps for part in (step.turn_cost, driving.costs[step.arc])]
        if not is_same_number(walked := total(parts, whole=whole), cost):
            yield f"the walk of trip {number} costs {walked}, not {cost}"
