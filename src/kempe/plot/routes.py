"""The picture of a route."""

import itertools
import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.hints import KEYWORDS, Hints
from kempe.inputs.streets.reader import read_streets
from kempe.kernels import Floats
from kempe.problems.arc_routing.maps import Drive, drives, steps_of
from kempe.problems.arc_routing.streets import streets_of
from kempe.search.parameters import one_of
from kempe.search.result import Result
from .canvas import SHADES, new_axes, points_of, shade, strokes

MOST_ARROWS = 400
WIDTH = 45  # Points, of a street as long as the picture.
KERB = 0.004  # Of the picture: how far to the right of its street a drive is drawn, so that both ways show.


def trips(
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    streets: Any = None,
    cost: str | None = None,
    demand: str | None = None,
    **reading: Any,
) -> Any:
    """Draw each trip of a route in a colour of its own: serving thick and with arrows, and passing dotted.

    With the `streets` that the solver was given, and its `cost`, `demand` and options for reading them, the
    whole network shows in grey, at its own coordinates unless there are `positions`. A square marks the
    depot, and a diamond any other end.
    """
    if result.problem != "route":
        raise InputError(f"an answer to {result.problem} has no trips")
    for name in reading:
        one_of("a keyword of trips", name, KEYWORDS)
    ax, aspect = ax or new_axes(), 1.0
    if streets is None:
        driven = _along_straight_lines(result, positions)
    else:
        given = read_streets(streets, Hints.among(reading), cost, demand)
        points, lines, crs = given.atlas.drawing(positions)
        if np.isnan(np.vstack([np.zeros((0, 2)), *lines])).any():
            raise InputError("some nodes have no coordinates; pass positions for all")
        ax.plot(*strokes(lines), color="0.82", linewidth=0.8, zorder=1)
        driven = list(drives(streets_of(given), given.atlas, lines, result))
        aspect = _aspect(points, crs) if positions is None else 1.0
    _draw_trips(ax, driven, aspect)
    if 1 < len(driven) <= len(SHADES):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8)
    ax.set_aspect(aspect)
    ax.set_axis_off()
    return ax


def _along_straight_lines(result: Result[Any], positions: Mapping[Hashable, Any] | None) -> list[list[Drive]]:
    nodes = list(dict.fromkeys(node for trip in result.trips for node in trip.walk))
    point_of = dict(zip(nodes, points_of(nodes, positions, np.arange(len(nodes))), strict=True))
    return [
        [Drive(np.array([point_of[u], point_of[v]]), None, street is not None) for (u, v), street in steps]
        for steps in map(steps_of, result.solution, result.trips)
    ]


def _aspect(points: Floats, crs: str | None) -> float:
    """Away from the equator, a degree of longitude is shorter than one of latitude."""
    known = points[~np.isnan(points[:, 0])]
    are_degrees = (
        len(known) and np.all(np.abs(known) <= (180, 85)) and (crs or np.ptp(known, axis=0).max() < 1)
    )
    return 1 / math.cos(math.radians(known[:, 1].mean())) if are_degrees else 1.0


def _draw_trips(ax: Any, driven: list[list[Drive]], aspect: float) -> None:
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
        served, passed = (
            [_to_the_right(drive.line * stretch, kerb) / stretch for drive in trip if drive.serves == serves]
            for serves in (True, False)
        )
        color = shade(number)
        ax.plot(*strokes(passed), ":", color=color, linewidth=0.5 * width, zorder=3)
        ax.plot(*strokes(served), color=color, linewidth=width, label=f"trip {number + 1}", zorder=2)
        _draw_arrows(ax, served[::apart], stretch, color, width)
    ax.plot(*every[0].line[0], "ks", markersize=8, zorder=5)
    if not np.allclose(every[0].line[0], every[-1].line[-1], rtol=1e-9):
        ax.plot(*every[-1].line[-1], "kD", markersize=7, zorder=5)


def _to_the_right(line: Floats, distance: float) -> Floats:
    heading = np.gradient(line, axis=0) if len(line) > 1 else np.zeros_like(line)
    normals = heading[:, ::-1] * (1, -1) / np.maximum(np.hypot(*heading.T), 1e-300)[:, None]
    return np.asarray(line + distance * normals)


def _draw_arrows(ax: Any, lines: list[Floats], stretch: Floats, color: str, width: float) -> None:
    """Put a head on the longest piece of each line."""
    pieces = [
        max(itertools.pairwise(line), key=lambda ends: math.dist(*ends)) for line in lines if len(line) > 1
    ]
    starts, ends = np.array(pieces).reshape(-1, 2, 2).transpose(1, 0, 2)
    angles = np.arctan2(*((ends - starts) * stretch).T[::-1])
    size = (3 + 2.2 * width) / 72
    head = {"width": size / 5, "headwidth": 4.5, "headlength": 5, "headaxislength": 4.5, "minlength": 0}
    style = {"units": "inches", "scale_units": "inches", "scale": 1 / size, "pivot": "middle", "zorder": 4}
    ax.quiver(*((starts + ends) / 2).T, np.cos(angles), np.sin(angles), color=color, **head, **style)
