"""Where a network's streets lie, as far as the input says: their lines, lengths and headings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.gis.globe import in_degrees, step_lengths
from kempe.inputs.streets.atlas import Atlas, Drawing
from kempe.kernels import Floats
from ..drives import Drive
from ..network import Network, Street
from ..turns import headings_of


class Layout(NamedTuple):
    lines: list[Floats] | None  # Of the streets, from tail to head. None unless all have coordinates.
    are_degrees: bool
    lengths: list[float] | None  # In metres, or else in the units of the plane.
    headings: Floats  # As `headings_of` gives them.


def layout_of(network: Network) -> Layout:
    """Return what is known of the streets' places. A sheet can do without them, so this never fails."""
    assert network.atlas is not None
    try:
        drawing = network.atlas.drawing()
    except InputError as fault:
        warn(f"the drivers' sheets have no turns or metres, as {fault}")
        return Layout(None, False, None, np.full((len(network.streets), 2), np.nan))
    lines = street_lines(network.streets, network.atlas, drawing)
    headings = _headings(network, drawing)
    if not lines or np.isnan(np.vstack(lines)).any():
        return Layout(None, False, None, headings)
    lengths = _lengths(lines, are_degrees=False)
    if drawing.crs is None and not drawing.is_in_degrees:
        return Layout(lines, False, lengths, headings)
    try:
        return _on_the_globe(lines, drawing.crs, headings)
    except InputError:
        return Layout(lines, False, lengths, headings)


def layout_in_degrees(network: Network) -> Layout:
    """Return the streets' places on the globe, or raise an error that says why they are unknown."""
    assert network.atlas is not None
    drawing = network.atlas.drawing()
    for node in sorted({node for street in network.streets for node in street.arc(False)}):
        if np.isnan(drawing.points[node, 0]):
            raise InputError(
                f"a map needs coordinates, and the node {network.labels[node]!r} has none: "
                "give the nodes x and y, or the streets a geometry or the columns lon1, lat1, lon2 and lat2"
            )
    lines = street_lines(network.streets, network.atlas, drawing)
    return _on_the_globe(lines, drawing.crs, _headings(network, drawing))


def street_lines(streets: Sequence[Street], atlas: Atlas, drawing: Drawing) -> list[Floats]:
    """Return each street's line from its tail to its head, which may be against its row."""
    row_tails = atlas.edges.tails.tolist()
    return [
        drawing.lines[street.row][:: 1 if row_tails[street.row] == street.tail else -1] for street in streets
    ]


def line_of(drive: Drive, lines: Sequence[Floats]) -> Floats:
    """Return a drive's line in the direction of travel."""
    return lines[drive.arc // 2][:: -1 if drive.backwards else 1]


def _headings(network: Network, drawing: Drawing) -> Floats:
    rows = [street.row for street in network.streets]
    return headings_of(drawing, rows, [street.tail for street in network.streets])


def _on_the_globe(lines: list[Floats], crs: str | None, headings: Floats) -> Layout:
    if not lines:
        return Layout([], True, [], headings)
    degrees = in_degrees(np.vstack(lines), crs)
    lines = np.split(degrees, np.cumsum(list(map(len, lines)))[:-1])
    return Layout(lines, True, _lengths(lines, are_degrees=True), headings)


def _lengths(lines: list[Floats], *, are_degrees: bool) -> list[float]:
    points = np.vstack(lines)
    steps = step_lengths(points) if are_degrees else np.hypot(*np.diff(points, axis=0).T)
    pieces = np.append(steps, 0)
    ends = np.cumsum(list(map(len, lines)))
    pieces[ends - 1] = 0  # These lead from one line to the next.
    lengths: list[float] = np.add.reduceat(pieces, np.append(0, ends[:-1])).tolist()
    return lengths
