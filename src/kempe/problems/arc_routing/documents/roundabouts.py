"""Finds roundabouts by their shape, since most sources do not mark them."""

import collections
import math

import numpy as np

from kempe.inputs.gis.globe import in_space, step_lengths
from .junctions import Junctions

LONGEST_RING = 400.0  # Metres.
WIDEST_BEND = 75.0  # Degrees, from one part of a ring into the next.
MOST_TRIED = 60  # Arcs, in the search for one ring.
ROUNDNESS = 0.9  # A ring's area over that of a circle as long. A square has 0.79, and a hexagon 0.91.


def roundabouts_of(junctions: Junctions) -> dict[int, int]:
    """Return the arcs of the small, round rings of one-way streets, each with its ring's number of parts."""
    layout = junctions.layout
    if not layout.are_degrees:
        return {}
    streets = junctions.network.streets
    onward = {
        2 * number: [
            arc
            for arc in junctions.ways_on(2 * number)
            if streets[arc // 2].one_way and abs(junctions.angle(2 * number, arc) or 0) < WIDEST_BEND
        ]
        for number, street in enumerate(streets)
        if street.one_way
    }
    sizes = dict[int, int]()
    for arc in onward:
        if arc not in sizes and (ring := _ring_from(arc, onward, junctions)) and _is_round(ring, junctions):
            sizes |= dict.fromkeys(ring, len(ring))
    return sizes


def _ring_from(first: int, onward: dict[int, list[int]], junctions: Junctions) -> list[int] | None:
    """Return the short ring of the fewest arcs that starts with this one, if there is any."""
    lengths = junctions.layout.lengths
    assert lengths is not None
    seen = {first}
    paths = collections.deque([([first], lengths[first // 2])])
    while paths and len(seen) < MOST_TRIED:
        path, length = paths.popleft()
        if length > LONGEST_RING:
            continue
        for arc in onward[path[-1]]:
            if arc == first:
                return path
            if arc not in seen:
                seen.add(arc)
                paths.append(([*path, arc], length + lengths[arc // 2]))
    return None


def _is_round(ring: list[int], junctions: Junctions) -> bool:
    lines = junctions.layout.lines
    assert lines is not None
    degrees = np.vstack([lines[arc // 2] for arc in ring])
    points = in_space(degrees) - in_space(degrees[0])
    area = np.linalg.norm(np.cross(points[:-1], points[1:]).sum(axis=0)) / 2
    length = step_lengths(degrees).sum()
    return bool(4 * math.pi * area > ROUNDNESS * length**2)
