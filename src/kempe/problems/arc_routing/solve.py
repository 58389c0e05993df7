"""`route`."""

import math
from typing import Any, Unpack

import numpy as np

from kempe.inputs.side_data.claims import load_claim
from kempe.kernels import Ints
from kempe.methods import Auto
from kempe.problems.solver import Solver
from kempe.search.result import Result
from kempe.search.run import Run, Start
from kempe.search.settings import Options, Settings
from kempe.search.work import finish
from .bounds.postman import may_be_exact, postman
from .bounds.rings import bound_by_rings
from .bounds.roads import Roads
from .check import judge_route, judge_trips, shortest_legs
from .claims import claimed_trips
from .goal import CheapestTrips, LeastCost
from .instance import read_network, warn_of_skipped
from .maps import chart
from .methods.decoder import decode
from .methods.greedy import nearest_first
from .network import Network
from .paths import Paths
from .portfolio import METHODS, arms, check_method
from .presentation import Presenter, Served, by_trip, describe
from .screening import screen
from .tasks import tasks_of
from .terms import RouteTerms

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
    **options: Unpack[Options],
) -> Result[Served]:
    """Plan the cheapest trips from a depot that serve every street with a demand, each within a capacity.

    Args:
        streets: A graph, a data frame, tuples (from, to, cost, demand, one-way), or the path of a GraphML
            or Valencia file, a CSV file or a workbook. If no street has a demand or is marked as required,
            all must be served.
        depot: The node where each trip starts, and by default ends. A Valencia file names one.
        capacity: The most demand that one trip may serve. By default a Valencia file's, or no limit.
        cost: The attribute or column with the costs, if it is not "cost", "length", "distance" or "weight".
        demand: The one with the demands, if it is not "demand" or "load".
        vehicles: The most trips.
        max_cost: The most that one trip may cost.
        end: The node where each trip ends.
        skip_unreachable: Leave out the streets that cannot be reached or left, and list them as `skipped`.
            It is an error if none remains.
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
    terms = RouteTerms(
        depot=depot,
        end=end,
        cost=cost,
        demand=demand,
        skip_unreachable=skip_unreachable,
        capacity=capacity,
        vehicles=vehicles,
        max_cost=max_cost,
    )
    return ROUTE.solve(streets, terms, options)


def _search(network: Network, settings: Settings) -> Result[Served]:
    check_method(network, settings.method)
    initial = None if settings.initial is None else _initial_trips(network, settings.initial)
    run = Run[Served]("route", settings)
    paths, roads, least = Paths(network.matrix()), Roads(network), LeastCost(network, run.incumbent)
    bound_by_rings(least, roads)
    if is_postman := isinstance(settings.method, Auto) and bool(roads.tasks) and may_be_exact(roads):
        finish(postman(least, roads, offers=True))  # This is quicker than the matrix that a search needs.
    if run.incumbent.optimal:
        start = None if initial is None else _as_start(network, initial, run.incumbent.best.value)
        return run.search([], Presenter(network, paths), start=start)
    goal = CheapestTrips(network, tasks_of(network, paths), run.incumbent, run.budget, run.spent_share)
    if initial is not None:
        goal.offer(initial)
    goal.offer(decode(goal.tasks, nearest_first(goal.tasks)))
    searches = arms(goal, roads, settings, postman_is_done=is_postman)
    return run.search(searches, Presenter(network, paths))


def _initial_trips(network: Network, initial: Any) -> list[Ints]:
    claim = load_claim(initial)
    trips = claimed_trips(network, claim)
    legs_matter = network.max_cost is not None or network.end is not None
    claim.check_as_start(
        judge_trips(network, trips, shortest_legs(network, trips) if legs_matter else []).reason
    )
    return [np.array(trip, np.int32) for trip in trips]


def _as_start(network: Network, trips: list[Ints], least: float) -> Start:
    """Return the trips with their cost, which is `least` if only the order of adding sets them apart."""
    services = [trip.tolist() for trip in trips]
    cost = judge_trips(network, services, shortest_legs(network, services)).value
    if cost is None:
        return Start(math.inf, trips)
    is_rounded = not network.has_whole_costs and math.isclose(cost, least, rel_tol=ROUNDING)
    return Start(least if is_rounded else cost, trips)


def _screen(network: Network) -> None:
    if network.tasks:  # Otherwise it is an error that streets were skipped.
        warn_of_skipped(network)
    screen(network)


ROUTE = Solver(
    terms=RouteTerms,
    unit="cost",
    methods=METHODS,
    read=read_network,
    search=_search,
    judge=judge_route,
    screen=_screen,
    describe=describe,
    chart=chart,
    outline=by_trip,
)
