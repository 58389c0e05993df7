"""`tour`."""

import functools
import importlib
import itertools
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.errors import InputError
from kempe.kernels import Ints
from kempe.methods import Auto, Dynasearch, Eax, LinKernighan
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.parameters import Method
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from kempe.shapes.lists import Order
from .check import evaluate_order, parse_order, read_earlier_order
from .documents.changes import successor_changes
from .documents.maps import chart
from .documents.page import page_of
from .goal import FEW, ShortestTour, rotated
from .instance import Visits, read_instance, screen
from .legacy import as_once_stored
from .parameters import TourParameters
from .variations.searches import TourVariations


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
    return solve(TOUR, cities, TourParameters(start=start, end=end, closed=closed), options)


def _admit(visits: Visits, method: Method) -> None:
    if isinstance(method, Dynasearch) and visits.cities.is_asymmetric:
        raise InputError("dynasearch reverses parts of the tour, so it needs symmetric distances")
    # These need parts of SciPy that are slow to import: neither other commands nor the clock should pay.
    importlib.import_module(".portfolio", __package__)
    importlib.import_module(".methods.near", __package__)
    if visits.has_coordinates:
        importlib.import_module("scipy.spatial")


def _prepare(visits: Visits, run: Run, start: Start | None) -> Search:
    from .methods.near import first_tour, near_cities
    from .portfolio import arms

    goal = ShortestTour(visits, run.incumbent, run.budget)
    if start is not None:
        goal.offer(goal.as_tour(start.solution))
    if goal.space.size <= FEW:
        for order in itertools.permutations(range(goal.space.size)):
            goal.offer(np.array(order, np.int32))
        run.incumbent.prove(run.incumbent.best.value)
        return Search([], goal.as_cities)
    near = near_cities(goal.space)
    goal.offer(goal.with_ends(first_tour(goal.space, near)))
    return Search(arms(goal, near, run), goal.as_cities)


def _from_its_start(visits: Visits, order: Ints) -> Ints:
    return order if visits.is_path else rotated(order, visits.start or 0)


def _label(visits: Visits, order: Ints) -> Labelled:
    return Labelled([visits.labels[city] for city in order.tolist()])


def _shape(visits: Visits) -> Order:
    return Order(is_directed=visits.cities.is_asymmetric, is_path=bool(visits.is_path))


TOUR = Solver(
    parameters=TourParameters,
    unit="length",
    methods=(Auto, LinKernighan, Eax, Dynasearch),
    reference_methods=(Dynasearch,),
    read=read_instance,
    screen=screen,
    parse=parse_order,
    normalise=_from_its_start,
    evaluate=evaluate_order,
    label=_label,
    admit=_admit,
    prepare=_prepare,
    as_once_stored=as_once_stored,
    variations=TourVariations,
    read_earlier=read_earlier_order,
    shape=_shape,
    outline=functools.partial(as_one_line, heading="in order"),
    changes=successor_changes,
    chart=chart,
    page=page_of,
)
