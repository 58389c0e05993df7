"""An arc routing instance in the user's labels, read and checked."""

import math
import reprlib
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.streets.reader import read_streets
from kempe.search.parameters import one_of, real_number, whole_number
from kempe.wording import counted, option
from .network import Network
from .parameters import RouteParameters
from .screening import stranded
from .streets import streets_of
from .turn_rules import read_turn_costs, turn_rules

MAX_CAPACITY = 4e15  # If it matters. Whole loads of two trips then add up exactly.
MOST_LISTED = 5


def read_network(source: Any, parameters: RouteParameters, hints: Hints) -> Network:
    vehicles = (
        None if parameters.vehicles is None else whole_number(option("vehicles"), parameters.vehicles, 1)
    )
    max_cost = (
        math.inf if parameters.max_cost is None else real_number(option("max_cost"), parameters.max_cost, 0)
    )
    skips = one_of("skip_unreachable", parameters.skip_unreachable, (True, False))
    turn_costs = read_turn_costs(parameters.turn_costs)
    given = read_streets(source, hints, parameters.cost, parameters.demand)
    labels = given.table.edges.labels
    named_depots = _named_depots(parameters, given.depot)
    where = f"{given.table.file}: " if given.table.file else ""
    capacity = given.capacity if parameters.capacity is None else parameters.capacity
    capacity = math.inf if capacity is None else real_number(option("capacity"), capacity, 0)
    if (
        not given.has("demand")
        and given.columns.demand
        and (capacity < math.inf or parameters.demand is not None)
    ):
        advice = f"name the column or attribute with {option('demand', ...)}"
        raise InputError(f"{where}no street has a {parameters.demand or 'demand'!r}; {advice}")
    with mismatch_as_bad_input():
        nodes = VertexIndex(labels, "node")
        found = (nodes.find_loosely(depot, f"{where}the depot") for depot in named_depots)
        depot, *other_depots = dict.fromkeys(found)
        end = None if parameters.end is None else nodes.find_loosely(parameters.end, f"{where}the end")
    streets = streets_of(given)
    if MAX_CAPACITY < capacity < math.fsum(street.demand for street in streets):
        raise InputError(f"a capacity of {capacity:g} is more than the limit of {MAX_CAPACITY:g}")
    atlas = given.atlas
    network = Network(
        labels=labels,
        streets=streets,
        depot=depot,
        capacity=capacity,
        vehicles=vehicles,
        max_cost=None if max_cost == math.inf else max_cost,
        end=None if end == depot and not other_depots else end,
        atlas=atlas,
        other_depots=tuple(other_depots) or None,
        turns=turn_rules(turn_costs, parameters.banned_turns, streets, atlas),
    )
    network = _without_stranded(network) if skips else network
    report(f"{counted(len(streets), 'street')}, {len(network.tasks):,} of them required")
    return network


def _named_depots(parameters: RouteParameters, in_file: Any) -> list[Any]:
    depots = parameters.depots
    if depots is None:
        depot = in_file if parameters.depot is None else parameters.depot
        if depot is None:
            raise InputError(f"name the depot, with {option('depot', ...)}")
        return [depot]
    if parameters.depot is not None:
        raise InputError("pass either depot or depots, not both")
    if not is_collection(depots) or not (listed := list(in_stable_order(depots))):
        raise InputError(f"depots must list at least one depot, not be {reprlib.repr(depots)}")
    return listed


def _without_stranded(network: Network) -> Network:
    if not (skipped := stranded(network)):
        return network
    streets = [each._replace(required=False) if each in skipped else each for each in network.streets]
    return network._replace(streets=streets, skipped=list(skipped))


def warn_of_skipped(network: Network) -> None:
    if skipped := network.skipped:
        ends = [tuple(network.labels[node] for node in street.arc(False)) for street in skipped[:MOST_LISTED]]
        listed = ", ".join(f"{tail!r} to {head!r}" for tail, head in ends)
        rest = "; the result lists them all as skipped" if len(skipped) > MOST_LISTED else ""
        warn(f"left out {counted(len(skipped), 'street')} that cannot be reached or left: {listed}{rest}")
