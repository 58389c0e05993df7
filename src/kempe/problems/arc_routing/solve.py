"""`route`."""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np

from kempe.kernels import Ints
from kempe.methods import Auto, Dgls, Ils
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.arithmetic import EXACT_IN_FLOATS
from kempe.search.result import Result
from kempe.search.run import Run, Search, Start
from kempe.search.settings import Options
from kempe.search.work import finish
from .bounds.postman import may_be_exact, postman
from .bounds.rings import bound_by_rings
from .bounds.roads import Roads
from .candidates import Trips, parse_trips, without_empty_trips
from .check.trips import evaluate_trips, first_false_detail
from .documents.changes import trip_changes
from .documents.maps import chart
from .documents.page import page_of
from .documents.sheets import sheets_of
from .driving.walks import Walks
from .goal import CheapestTrips, LeastCost
from .instance import read_network, warn_of_skipped
from .methods.greedy import nearest_first
from .network import Network
from .parameters import RouteParameters
from .portfolio import METHODS, arms, check_method
from .presentation import Served, by_trip, describe, label_streets, label_trips
from .screening import screen
from .tasks import tasks_of
from .variations.earlier import read_earlier
from .variations.searches import TripVariations

ROUNDING = 1e-14  # Of a fractional cost.


def route(
    streets: Any,
    *,
    depot: Any = None,
    capacity: float | None = None,
    cost: str | None = None,
    demand: str | None = None,
    vehicles: int | None = None,
    max_cost: float | None = None,
    end: Any = None,
    skip_unreachable: bool = False,
    depots: Sequence[Any] | None = None,
    turn_costs: Mapping[str, float] | None = None,
    banned_turns: Any = None,
    two_way: bool = False,
    serve: Mapping[str, Any] | None = None,
    **options: Unpack[Options],
) -> Result[Served]:
    """Plan the cheapest trips from a depot that serve every street with a demand, each within a capacity.

    Args:
        streets: A graph, a data frame, tuples (from, to, cost, demand, one-way), or the path of a GraphML
            or Valencia file, a CSV file, a workbook or a map. If no street has a demand or is marked as
            required, all must be served.
        depot: The node where each trip starts, and by default ends. A Valencia file names one. On a
            map it may be a position (lon, lat).
        capacity: The most demand that one trip may serve. By default a Valencia file's, or no limit.
        cost: The attribute or column with the costs, if it is not "cost", "length", "distance" or "weight".
        demand: The one with the demands, if it is not "demand" or "load".
        vehicles: The most trips.
        max_cost: The most that one trip may cost.
        end: The node where each trip ends.
        skip_unreachable: Leave out the streets that cannot be reached or left, and list them as `skipped`.
            It is an error if none remains.
        depots: Several depots, in place of `depot`. Each trip returns to the one that it left.
        turn_costs: What a turn costs, for "u", "left" and "right". Infinity bans the kind.
        banned_turns: Triples (from, via, to), or a table with those columns.
        two_way: Ignore one-way signs, as walkers may.
        serve: Serve only the streets with these values, such as {"highway": ["primary"]}.
        options: As for `color`.

    Returns:
        The cost of all driving as `value`; as `solution`, for each trip the streets that it serves, as
        (from, to); and as `trips`, each one's load, cost and whole walk.

    Raises:
        InputError: The network or an option cannot be used.
        ImpossibleError: A street cannot be reached, left or served within the limits, or it is proven that
            the vehicles are too few.
        NotFoundError: No trips within the limits were found in time.

    Examples:
        >>> result = route([("yard", "a", 5, 0), ("a", "b", 2, 1)], depot="yard")
        >>> result.value, result.trips[0].walk
        (14, ['yard', 'a', 'b', 'a', 'yard'])
    """
    parameters = RouteParameters(
        depot=depot,
        end=end,
        cost=cost,
        demand=demand,
        skip_unreachable=skip_unreachable,
        capacity=capacity,
        vehicles=vehicles,
        max_cost=max_cost,
        depots=depots,
        turn_costs=turn_costs,
        banned_turns=banned_turns,
        two_way=two_way,
        serve=serve,
    )
    return solve(ROUTE, streets, parameters, options)


def _prepare(network: Network, run: Run, start: Start | None) -> Search:
    settings = run.settings
    roads = Roads(network)
    least = LeastCost(network, run.incumbent)
    bound_by_rings(least, roads)
    is_postman = isinstance(settings.method, Auto) and bool(roads.tasks) and may_be_exact(roads)
    if is_postman and (drives := finish(postman(least, roads))) is not None:  # It needs no distances.
        _offer_round(least, drives)
    decode = functools.partial(_tidied, network)
    if run.incumbent.optimal:
        return Search([], decode, start=_rounded_to(run.incumbent.best.value, network, start))
    goal = CheapestTrips(network, tasks_of(network), run.incumbent, run.budget, run.spent_share)
    if start is not None:
        goal.offer([np.array(trip, np.int32) for trip in start.solution])
    goal.offer(nearest_first(goal.tasks, network.graph.lone_costs))
    searches = arms(goal, roads, settings, postman_is_done=is_postman)
    return Search(searches, decode, start=start, finish=functools.partial(_offer_shortened, goal))


def _offer_round(goal: LeastCost, drives: Ints) -> None:
    """Offer one trip that makes these drives, if it keeps the rules."""
    walks = Walks(goal.network)
    trip = walks.reordered(drives)
    cost = walks.shortest(trip.tolist()).cost
    if cost <= goal.network.most_cost(0.5) and cost < (EXACT_IN_FLOATS if goal.whole else math.inf):
        goal.incumbent.offer(cost, [trip])


def _offer_shortened(goal: CheapestTrips) -> None:
    """Offer what is saved by reordering the best trips, so that their labels find no more to save."""
    if goal.incumbent.best.history:
        goal.offer(list(map(Walks(goal.network).shortened, goal.best)))


def _tidied(network: Network, trips: list[Ints]) -> Trips:
    walks = Walks(network)
    return [walks.tidied(trip).tolist() for trip in trips]


def _rounded_to(least: float, network: Network, start: Start | None) -> Start | None:
    """Give the start the least cost, if only the order of adding sets the two apart."""
    if (
        start is not None
        and not network.has_whole_costs
        and math.isclose(start.value, least, rel_tol=ROUNDING)
    ):
        return start._replace(value=least)
    return start


def _screen(network: Network) -> None:
    if network.tasks:  # Otherwise it is an error that streets were skipped.
        warn_of_skipped(network)
    screen(network)


ROUTE = Solver(
    parameters=RouteParameters,
    unit="cost",
    methods=METHODS,
    reference_methods=(Ils, Dgls),
    read=read_network,
    screen=_screen,
    parse=parse_trips,
    evaluate=evaluate_trips,
    verify_details=first_false_detail,
    label=label_trips,
    rename=without_empty_trips,
    admit=check_method,
    prepare=_prepare,
    variations=TripVariations,
    read_earlier=read_earlier,
    label_plainly=label_streets,
    describe=describe,
    outline=by_trip,
    changes=trip_changes,
    chart=chart,
    sheets=sheets_of,
    page=page_of,
)
