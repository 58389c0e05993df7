"""`tour`."""

import importlib
import itertools
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.errors import InputError
from kempe.inputs.side_data.claims import load_claim
from kempe.kernels import Ints
from kempe.methods import Auto, Dynasearch, Eax, LinKernighan
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.verdict import confirm
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings
from .check import claimed_order, judge_order, judge_tour
from .goal import ShortestTour, rotated
from .instance import Visits, read_instance, screen, unmarked
from .maps import chart
from .terms import TourTerms

FEW = 4  # Cities, whose orders are all tried.


def tour(
    cities: Any,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    closed: bool = True,
    **options: Unpack[Options],
) -> Result[list[Hashable]]:
    """Find as short a round trip or path as possible through all the cities.

    Args:
        cities: Coordinates in two or three dimensions, as rows or as a mapping from labels; a matrix of
            distances from its rows to its columns; legs (from, to, distance); or the path of a TSPLIB file
            or a table. An infinite or empty distance forbids its leg. With `format="lat-lon"`, or with
            columns so named, coordinates are degrees, and lengths are kilometres along great circles.
        start: The first city. By default a round trip starts at the first one given, and a path anywhere.
        end: The last city. Unless it is the start, this makes the tour a path.
        closed: If false, the tour is a path, which ends wherever is best.
        options: As for `color`.

    Returns:
        The length as `value`, and the cities in order as `solution`.

    Raises:
        InputError: The cities or an option cannot be used.
        ImpossibleError: It is proven that every order takes a forbidden leg.
        NotFoundError: No order without a forbidden leg was found in time.

    Examples:
        >>> result = tour({"a": (0, 0), "b": (3, 4), "c": (3, 0), "d": (0, 4)})
        >>> result.value, result.optimal
        (14, True)
        >>> tour({"a": (0, 0), "b": (3, 4), "c": (3, 0), "d": (0, 4)}, start="a", end="d").solution
        ['a', 'c', 'b', 'd']
    """
    return TOUR.solve(cities, TourTerms(start=start, end=end, closed=closed), options)


def _search(visits: Visits, settings: Settings) -> Result[list[Hashable]]:
    # These parts of SciPy are slow to import: neither other commands nor this run's clock should pay.
    from .methods.near import first_tour, near_cities
    from .portfolio import arms

    if visits.has_coordinates:
        importlib.import_module("scipy.spatial")
    if isinstance(settings.method, Dynasearch) and visits.cities.is_asymmetric:
        raise InputError("dynasearch reverses parts of the tour, so it needs symmetric distances")
    initial = None if settings.initial is None else _initial_order(visits, settings.initial)

    def checked(order: Ints, value: float) -> list[Hashable]:
        cities = goal.as_cities(order)
        confirm(judge_order(visits, cities), value)
        return [visits.labels[city] for city in cities.tolist()]

    run = Run[list[Hashable]]("tour", settings)
    goal = ShortestTour(visits, run.incumbent, run.budget)
    if initial is not None:
        goal.offer(goal.as_tour(initial))
    if goal.space.size <= FEW:
        for order in itertools.permutations(range(goal.space.size)):
            goal.offer(np.array(order, np.int32))
        run.incumbent.prove(run.incumbent.best.value)
        return run.search([], checked)
    near = near_cities(goal.space)
    goal.offer(goal.with_ends(first_tour(goal.space, near)))
    return run.search(arms(goal, near, run), checked)


def _initial_order(visits: Visits, answer: Any) -> Ints:
    claim = load_claim(answer)
    order = claimed_order(visits.cities, claim)
    order = order if visits.is_path else rotated(order, visits.start or 0)
    claim.check_as_start(judge_order(visits, order).reason)
    return order


TOUR = Solver(
    terms=TourTerms,
    unit="length",
    methods=(Auto, LinKernighan, Eax, Dynasearch),
    read=read_instance,
    search=_search,
    judge=judge_tour,
    screen=screen,
    outline=lambda result: as_one_line(result, "in order"),
    chart=chart,
    unmarked=unmarked,
)
