"""Trips street by street, as a map or a picture needs them."""

import collections
import functools
import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.streets.atlas import Atlas, in_degrees
from kempe.kernels import Floats
from kempe.outputs.answers import Chart
from kempe.outputs.maps import Line
from kempe.search.result import Result, Trip
from .network import Arc, Network, Street
from .presentation import Named, Served


class Drive(NamedTuple):
    line: Floats  # In the direction of travel.
    name: str | None
    serves: bool


def drives(
    streets: Sequence[Street], atlas: Atlas, lines: Sequence[Floats], result: Result[Served]
) -> Iterator[list[Drive]]:
    """Yield each trip's drives. Of parallel streets, one that is only passed is the cheapest."""
    nodes = VertexIndex(atlas.edges.labels, "node")
    row_tails = atlas.edges.tails
    between = collections.defaultdict[Arc, list[tuple[float, Street]]](list)
    for street in streets:
        for backwards, arc in enumerate(street.directions):
            between[arc].append((street.cost_of(backwards), street))

    def drive(arc: Arc, served: Named | None) -> Drive:
        def rank(option: tuple[float, Street]) -> tuple[bool, bool, float]:
            cost, street = option
            keys = () if served is None else served[2:]
            return served is not None and not street.required, any(key != street.key for key in keys), cost

        if not between[arc]:
            tail, head = (atlas.edges.labels[node] for node in arc)
            raise InputError(f"no street leads from {tail!r} to {head!r}, as a trip does")
        row = min(between[arc], key=rank)[1].row
        direction = 1 if row_tails[row] == arc[0] else -1
        return Drive(lines[row][::direction], atlas.name(row), served is not None)

    def arc_of(step: tuple[Hashable, Hashable]) -> Arc:
        return nodes.find(step[0], "the answer"), nodes.find(step[1], "the answer")

    for steps in map(steps_of, result.solution, result.trips):
        yield [drive(arc_of(step), served) for step, served in steps]


def steps_of(served: Sequence[Named], trip: Trip) -> Iterator[tuple[tuple[Hashable, Hashable], Named | None]]:
    """Yield each step of a walk, and the street that it serves, if any."""
    left = collections.deque(served)
    for step in itertools.pairwise(trip.walk):
        yield step, left.popleft() if left and left[0][:2] == step else None


def chart(network: Network) -> Chart:
    atlas = network.atlas
    assert atlas is not None
    points, lines, crs = atlas.drawing()
    for node in sorted({node for street in network.streets for node in street.arc(False)}):
        if np.isnan(points[node, 0]):
            raise InputError(
                f"a map needs coordinates, and the node {network.labels[node]!r} has none: "
                "give the nodes x and y, or the streets a geometry or the columns lon1, lat1, lon2 and lat2"
            )
    rows = [street.row for street in network.streets]
    degrees = in_degrees(np.vstack([np.zeros((0, 2)), *(lines[row] for row in rows)]), crs)
    for row, line in zip(rows, np.split(degrees, np.cumsum([len(lines[row]) for row in rows])), strict=False):
        lines[row] = line
    return functools.partial(_trips_as_lines, network.streets, atlas, lines)


def _trips_as_lines(
    streets: list[Street], atlas: Atlas, lines: list[Floats], result: Result[Served]
) -> list[Line]:
    """Return a line on the map for each trip.

    A point is named where a street of another name begins.
    """
    charted = []
    driven = zip(result.trips, drives(streets, atlas, lines, result), strict=True)
    for number, (trip, own) in enumerate(driven, 1):
        points = own[0].line[:1].tolist()
        places = {}
        name = None
        for drive in own:
            if drive.name not in (None, name):
                places[len(points) - 1] = str(drive.name)
            first_new = 1 if drive.line[0].tolist() == points[-1] else 0
            points += drive.line[first_new:].tolist()
            name = drive.name
        served = [
            name for name, _ in itertools.groupby(each.name for each in own if each.serves and each.name)
        ]
        figures = {"trip": number, "cost": trip.cost, "load": trip.load}
        charted.append(Line(f"Trip {number}", np.array(points), places, figures, {"streets": served}))
    return charted
