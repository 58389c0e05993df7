"""An arc routing instance in the user's labels, read and checked."""

import dataclasses
import math
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import located, open_ledger, report
from kempe.inputs.streets.choice import read_choice
from kempe.inputs.streets.ground import Ground
from kempe.inputs.streets.reader import read_streets
from kempe.inputs.streets.table import StreetTable
from kempe.search.parameters import one_of, real_number, whole_number
from kempe.wording import counted, option
from .network import Network, Street
from .parameters import RouteParameters
from .reading.depots import NodeFinder, named_depots
from .reading.gaps import Pieces, gaps_that_matter
from .reading.streets import streets_of, without_signs
from .reading.turn_rules import read_turn_costs, turn_rules
from .screening import stranded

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
    two_way = one_of("two_way", parameters.two_way, (True, False))
    choice = read_choice(parameters.serve)
    given = read_streets(source, hints, parameters.cost, parameters.demand, choice, two_way)
    depots = named_depots(parameters, given.depot)
    capacity = _capacity(given, parameters)
    streets = streets_of(given, choice.rows(given.table))
    if two_way:
        streets = without_signs(streets, given.columns)
    if choice.columns and not any(street.required for street in streets):
        raise InputError(located(given.table.file, f"{option('serve')} leaves no street to serve"))
    if MAX_CAPACITY < capacity < math.fsum(street.demand for street in streets):
        raise InputError(f"a capacity of {capacity:g} is more than the limit of {MAX_CAPACITY:g}")
    ground = Ground(given.atlas)
    nodes = NodeFinder(ground, streets, given.table.file)
    depot, *other_depots = dict.fromkeys(nodes.find(each, "the depot") for each in depots)
    end = None if parameters.end is None else nodes.find(parameters.end, "the end")
    network = Network(
        labels=given.table.edges.labels,
        streets=streets,
        depot=depot,
        capacity=capacity,
        vehicles=vehicles,
        max_cost=None if max_cost == math.inf else max_cost,
        end=None if end == depot and not other_depots else end,
        atlas=ground.atlas,
        other_depots=tuple(other_depots) or None,
        turns=turn_rules(turn_costs, parameters.banned_turns, streets, ground),
        notes=tuple(nodes.notes),
    )
    network = _without_stranded(network) if skips else network
    _report(network, is_map=ground.atlas.is_map)
    return network


def _capacity(given: StreetTable, parameters: RouteParameters) -> float:
    capacity = given.capacity if parameters.capacity is None else parameters.capacity
    capacity = math.inf if capacity is None else real_number(option("capacity"), capacity, 0)
    needs_demands = capacity < math.inf or parameters.demand is not None
    if needs_demands and given.columns.demand and not given.has("demand"):
        advice = f"name the column or attribute with {option('demand', ...)}"
        if given.drawn is not None:
            advice += f", or pass {option('demand', 'length')} for its metres"
        cause = f"no street has a {parameters.demand or 'demand'!r}"
        raise InputError(located(given.table.file, f"{cause}; {advice}"))
    return capacity


def _report(network: Network, *, is_map: bool) -> None:
    counts = f"{counted(len(network.streets), 'street')}, {len(network.tasks):,} of them required"
    if is_map:
        pieces = Pieces(network)
        counts += f", in {counted(len(pieces), 'piece')}"
        open_ledger().remarks += [f"gap: {gap}" for gap in pieces.gaps()]
    report(counts)


def _without_stranded(network: Network) -> Network:
    if not (skipped := stranded(network)):
        return network
    streets = [each._replace(required=False) if each in skipped else each for each in network.streets]
    return dataclasses.replace(network, streets=streets, skipped=list(skipped))


def warn_of_skipped(network: Network) -> None:
    if skipped := network.skipped:
        listed = [_title(network, street) for street in skipped[:MOST_LISTED]]
        separator = "; " if any("," in title for title in listed) else ", "
        rest = "; the result lists them all as skipped" if len(skipped) > MOST_LISTED else ""
        left_out = f"left out {counted(len(skipped), 'street')} that cannot be reached or left"
        warn(f"{left_out}: {separator.join(listed)}{rest}{gaps_that_matter(network)}")


def _title(network: Network, street: Street) -> str:
    return network.name(street).removeprefix("the street from ")
