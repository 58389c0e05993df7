"""The picture of a route."""

import itertools
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.edges import labelled_edges
from kempe.inputs.hints import KEYWORDS, Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.positions import Positions
from kempe.inputs.streets.atlas import Drawing
from kempe.inputs.streets.reader import read_streets
from kempe.kernels import Floats
from kempe.outputs.shades import SHADES
from kempe.problems.arc_routing.documents.layout import line_of, street_lines
from kempe.problems.arc_routing.drives import drives_of, steps_of
from kempe.problems.arc_routing.network import Network
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.search.parameters import one_of
from kempe.search.result import Result
from kempe.wording import counted
from .parts.arrows import draw_arrows, mark_ends
from .parts.canvas import SQUARE, add_legend, aspect_of, entitle, frame_map, new_axes, shade, strokes
from .parts.labels import label_points
from .parts.layouts import NOT_TO_SCALE, by_edges, given_positions
from .reading import Scene, check_problem, scene_of

PROBLEMS = ("route",)
MOST_NAMED = 30  # Nodes.
MOST_ARROWS = 400
PASSING_LANES = 3  # Beside a street, so that the trips which pass along it do not hide each other.
WIDTH = 45  # Points, of a street as long as the picture.
KERB = 0.004  # Of the picture: how far to the right of its street a drive is drawn, so that both ways show.


class Stroke(NamedTuple):
    line: Floats  # In the direction of travel.
    serves: bool


def trips(
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    streets: Any = None,
    cost: str | None = None,
    demand: str | None = None,
    **keywords: Any,
) -> Any:
    """Draw each trip of a route in a colour of its own: serving thick and with arrows, and passing dotted.

    With the `streets` that the solver was given, and its `cost`, `demand` and other `keywords`, the
    whole network shows in grey, at its own coordinates unless there are `positions`. Without either, the
    nodes are placed by their distances. A square marks each depot, and a diamond any other end.
    """
    check_problem(result, PROBLEMS)
    for name in keywords:
        one_of("a keyword of trips", name, [*RouteParameters.declared(), *KEYWORDS])
    if streets is None:
        return _draw_walks(ax or new_axes(SQUARE), result, positions)
    terms = {**keywords, "cost": cost, "demand": demand}
    if terms.get("depot") is None and terms.get("depots") is None:
        starts = [trip.walk[0] for trip in result.trips if trip.walk]
        terms["depots"] = starts or [_any_node(streets, terms)]
    return draw(scene_of(streets, result, PROBLEMS, terms, positions), ax)


def _any_node(streets: Any, terms: Mapping[str, Any]) -> Hashable:
    """Return a node to stand in for the depot, which an answer without trips does not tell."""
    with keeping_ledger("*"):  # The solver has said what is left over.
        given = read_streets(streets, Hints.among(terms), terms["cost"], terms["demand"])
    return given.table.edges.labels[0]


def draw(scene: Scene, ax: Any) -> Any:
    network: Network = scene.instance
    result, positions = scene.result, scene.positions
    ax = ax or new_axes(SQUARE)
    streets, atlas = network.streets, network.atlas
    assert atlas is not None
    drawing = atlas.drawing(positions)
    is_laid_out = _has_gaps(drawing)
    if is_laid_out:
        if positions is not None:
            raise InputError("some nodes have no coordinates; pass positions for all")
        tails, heads = np.array([street.arc(False) for street in streets], int).reshape(-1, 2).T
        points = by_edges(
            len(atlas.edges.labels), tails, heads, [street.cost_of(False) for street in streets]
        )
        drawing = atlas.drawing(dict(zip(atlas.edges.labels, points, strict=True)))
    is_its_own = positions is None and not is_laid_out
    aspect = aspect_of(Positions(drawing.points, _may_be_degrees(drawing))) if is_its_own else 1.0
    ax.plot(*strokes(drawing.lines), color="0.82", linewidth=0.8, zorder=1)
    lines = street_lines(streets, atlas, drawing)
    driven = [
        [Stroke(line_of(drive, lines), drive.serves) for drive in trip] for trip in drives_of(network, result)
    ]
    _draw_trips(ax, driven, aspect, list(drawing.points[list(network.depots)]))
    return _finish(ax, result, drawing.points, atlas.edges.labels, aspect, is_laid_out=is_laid_out)


def _may_be_degrees(drawing: Drawing) -> bool:
    """Return whether the coordinates have a reference system, or span under a degree, as a town does."""
    known = drawing.points[~np.isnan(drawing.points[:, 0])]
    return bool(drawing.crs or (len(known) and np.ptp(known, axis=0).max() < 1))


def _has_gaps(drawing: Drawing) -> bool:
    return bool(np.isnan(np.vstack([np.zeros((0, 2)), *drawing.lines])).any())


def _draw_walks(ax: Any, result: Result[Any], positions: Mapping[Hashable, Any] | None) -> Any:
    steps = (step for trip in result.trips for step in itertools.pairwise(trip.walk))
    edges = labelled_edges(steps)
    nodes = edges.labels
    if positions is None:
        points = by_edges(len(nodes), edges.tails, edges.heads)
    else:
        points = given_positions(nodes, positions).points
    point_of = dict(zip(nodes, points, strict=True))
    driven = [
        [Stroke(np.array([point_of[u], point_of[v]]), street is not None) for (u, v), street in own]
        for own in map(steps_of, result.solution, result.trips)
    ]
    _draw_trips(ax, driven, 1.0)
    return _finish(ax, result, points, nodes, 1.0, is_laid_out=positions is None)


def _finish(
    ax: Any,
    result: Result[Any],
    points: Floats,
    nodes: Sequence[Hashable],
    aspect: float,
    *,
    is_laid_out: bool,
) -> Any:
    driven = sum(map(bool, result.solution))
    if driven > 1 and len(result.trips) <= len(SHADES):
        add_legend(ax)
    key = f"{counted(driven, 'trip')}, solid where serving and dotted where passing"
    frame_map(entitle(ax, result, key, NOT_TO_SCALE if is_laid_out else ""), aspect, margin=0.04)
    if len(nodes) <= MOST_NAMED and not np.isnan(points).any():
        label_points(ax, points, nodes, area=50)
    return ax


def _draw_trips(ax: Any, driven: list[list[Stroke]], aspect: float, depots: Sequence[Floats] = ()) -> None:
    every = [drive for trip in driven for drive in trip]
    if not every:
        return
    stretch = np.array([1, aspect])
    extent = np.ptp(np.vstack([drive.line for drive in every]) * stretch, axis=0).max() or 1
    usual_length = np.median([np.ptp(drive.line * stretch, axis=0).max() for drive in every])
    width = float(np.clip(WIDTH * usual_length / extent, 0.6, 3))
    kerb = KERB * width / 2 * extent
    apart = -(-sum(drive.serves for drive in every) // MOST_ARROWS)
    for number, trip in enumerate(driven):
        if not trip:  # It only keeps the later trips' numbers.
            continue
        lane = kerb * (2.1 + 0.8 * (number % PASSING_LANES))
        served = [_to_the_right(drive.line * stretch, kerb) / stretch for drive in trip if drive.serves]
        passed = [_to_the_right(drive.line * stretch, lane) / stretch for drive in trip if not drive.serves]
        color = shade(number)
        ax.plot(*strokes(passed), ":", color=color, linewidth=0.5 * width, zorder=3)
        ax.plot(*strokes(served), color=color, linewidth=width, label=f"trip {number + 1}", zorder=2)
        draw_arrows(ax, served[::apart], aspect, color, width)
    starts = [*depots, *(trip[0].line[0] for trip in driven if trip)]
    mark_ends(ax, np.array(starts), np.array([trip[-1].line[-1] for trip in driven if trip]))


def _to_the_right(line: Floats, distance: float) -> Floats:
    heading = np.gradient(line, axis=0) if len(line) > 1 else np.zeros_like(line)
    normals = heading[:, ::-1] * (1, -1) / np.maximum(np.hypot(*heading.T), 1e-300)[:, None]
    return np.asarray(line + distance * normals)
