"""The picture of a tour."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.graph.distance_list import as_graph
from kempe.inputs.positions import Positions
from kempe.inputs.side_data.candidates import load_candidate
from kempe.kernels import Floats
from kempe.problems.tours.check import evaluate_order, parse_order
from kempe.problems.tours.documents.maps import longitudes_and_latitudes
from kempe.problems.tours.instance import Visits
from kempe.search.result import Result
from .parts.arrows import draw_arrows, mark_ends
from .parts.canvas import BLUE, SQUARE, aspect_of, dot_area, entitle, frame_map, new_axes, strokes
from .parts.labels import MOST_LABELS, label_points
from .parts.layouts import NOT_TO_SCALE, by_distances, pivots_of
from .reading import Scene, scene_of

PROBLEMS = ("tour",)
MOST_DOTS = 1000


def tour(
    cities: Any,
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    **keywords: Any,
) -> Any:
    """Draw a tour on its cities' map. A square marks the start, and a diamond the end of a path.

    Cities that have neither coordinates nor `positions` are placed by their distances.
    """
    scene = scene_of(cities, result, PROBLEMS, keywords, positions)
    visits: Visits = scene.instance
    if not keywords.keys() & {"end", "closed"}:  # Then the length tells whether the tour returns.
        order = parse_order(visits, load_candidate(result))
        path = visits._replace(is_path=True)
        lengths = (evaluate_order(each, order).value for each in (visits, path))
        misses = [np.inf if length is None else abs(length - result.value) for length in lengths]
        if misses[1] < misses[0]:
            scene = scene._replace(instance=path)
    return draw(scene, ax)


def draw(scene: Scene, ax: Any) -> Any:
    visits: Visits = scene.instance
    order = parse_order(visits, load_candidate(scene.result))
    places = _places(scene, visits)
    has_heights = visits.has_coordinates and visits.numbers.shape[1:] == (3,)
    if not places:
        remark = NOT_TO_SCALE
    elif has_heights:
        remark = "seen from above"
    else:
        remark = ""
    ax = entitle(ax or new_axes(SQUARE), scene.result, remark)
    if places:
        aspect = aspect_of(places)
        points = places.points[order]
    else:
        aspect = 1.0
        points = _by_distances(visits)[order]
    if len(points):
        stops = points if visits.is_path else np.vstack((points, points[:1]))
        _draw_legs(ax, stops, aspect, is_globe=places is not None and places.are_degrees)
        mark_ends(ax, stops[:1], stops[-1:])
    area = dot_area(4 * len(order), 30)
    if len(order) <= MOST_DOTS:
        ax.scatter(*points.T, s=area, color="0.15", linewidth=0, zorder=3)
    frame_map(ax, aspect)
    label_points(ax, points, [visits.labels[city] for city in order], 2 * area)
    return ax


def _draw_legs(ax: Any, stops: Floats, aspect: float, *, is_globe: bool) -> None:
    legs = np.stack((stops[:-1], stops[1:]), axis=1)
    eastwards = legs[:, 1, 0] - legs[:, 0, 0]
    if is_globe and (wrap := np.abs(eastwards) > 180).any():  # These leave the map, and enter it opposite.
        halfway = (legs[wrap, 1] - legs[wrap, 0] - np.outer(np.sign(eastwards[wrap]), (360, 0))) / 2
        leaving = np.stack((legs[wrap, 0], legs[wrap, 0] + halfway), axis=1)
        entering = np.stack((legs[wrap, 1] - halfway, legs[wrap, 1]), axis=1)
        legs = np.vstack((legs[~wrap], leaving, entering))
    width = float(np.clip(25 / len(stops) ** 0.5, 0.5, 1.8))
    ax.plot(*strokes(legs), color=BLUE, linewidth=width, solid_capstyle="round", zorder=2)
    if len(legs) <= MOST_LABELS:
        have_room = np.hypot(*(legs[:, 1] - legs[:, 0]).T) > np.ptp(stops, axis=0).max() / 25
        draw_arrows(ax, list(legs[have_room]), aspect, BLUE, width)


def _places(scene: Scene, visits: Visits) -> Positions | None:
    if scene.positions is not None or not visits.has_coordinates:
        return scene.places(visits.labels)
    if visits.metric in ("GLOBE", "GEO"):
        points = longitudes_and_latitudes(visits)
        straddle_date_line = len(points) and np.ptp(points[:, 0] % 360) < np.ptp(points[:, 0]) / 2
        if straddle_date_line:
            points[:, 0] %= 360
        return Positions(points, are_degrees=True)
    return Positions(visits.numbers[:, :2], are_degrees=False)


def _by_distances(visits: Visits) -> Any:
    pivots = pivots_of(len(visits.labels))
    if visits.metric == "LEGS":
        from scipy.sparse.csgraph import dijkstra

        return by_distances(dijkstra(as_graph(len(visits.labels), visits.numbers), False, pivots))
    return by_distances(np.minimum(visits.numbers[pivots], visits.numbers[:, pivots].T))
