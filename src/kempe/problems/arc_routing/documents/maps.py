"""Trips as lines on the globe, for a GIS or a satnav."""

import functools
import itertools
from collections.abc import Sequence

import numpy as np

from kempe.inputs.streets.atlas import Atlas
from kempe.kernels import Floats
from kempe.outputs.answers import Chart
from kempe.outputs.maps import Line, Part
from kempe.search.result import Result
from ..drives import Drive
from ..network import Network
from ..presentation import Served
from .layout import Layout, layout_in_degrees, line_of
from .stretches import Guide, Stretch


def chart(network: Network) -> Chart:
    return functools.partial(_trips_as_lines, network, layout_in_degrees(network))


def _trips_as_lines(network: Network, layout: Layout, result: Result[Served]) -> list[Line]:
    """Return a line on the map for each trip, with a part for each line of its sheet."""
    lines = layout.lines
    assert lines is not None
    atlas = network.atlas
    assert atlas is not None
    told = Guide(network, layout).trips(result)
    charted = []
    for number, (trip, stretches) in enumerate(zip(result.trips, told, strict=True), 1):
        if not stretches:
            continue
        drives = [drive for stretch in stretches for drive in stretch.drives]
        names = [atlas.name(drive.street.row) for drive in drives]
        points, starts = _joined(drives, lines)
        served = (name for name, drive in zip(names, drives, strict=True) if drive.serves and name)
        streets = [name for name, _ in itertools.groupby(served)]
        figures = {"trip": number, "cost": trip.cost, "load": trip.load}
        parts = [_part(number, order, stretch, atlas, lines) for order, stretch in enumerate(stretches, 1)]
        places = _places(names, starts)
        charted.append(Line(f"Trip {number}", points, places, figures, {"streets": streets}, parts))
    return charted


def _joined(drives: Sequence[Drive], lines: Sequence[Floats]) -> tuple[Floats, list[int]]:
    """Return the points of consecutive drives, and the index at which each drive starts."""
    points = line_of(drives[0], lines)[:1].tolist()
    starts = []
    for drive in drives:
        own = line_of(drive, lines).tolist()
        starts.append(len(points) - 1)
        points += own[1:] if own[0] == points[-1] else own
    return np.array(points), starts


def _places(names: Sequence[str | None], starts: Sequence[int]) -> dict[int, str]:
    """Name each point where a street of another name begins."""
    changes = zip(starts, names, [None, *names], strict=False)
    return {start: name for start, name, before in changes if name is not None and name != before}


def _part(trip: int, order: int, stretch: Stretch, atlas: Atlas, lines: Sequence[Floats]) -> Part:
    properties = {
        "trip": trip,
        "order": order,
        "street": atlas.name(stretch.drives[0].street.row),
        "served": stretch.serves,
        "turn": stretch.turn,
        "metres": round(stretch.length, 1),
    }
    return Part(_joined(stretch.drives, lines)[0], properties)
