"""A move cuts two neighbouring pieces out of the tour, and puts them back exchanged, reversed, or both."""

from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, inline
from kempe.kernels.indexed_set import include
from ..methods.ring import reverse, swap, wrapped
from ..space import distance
from .state import Walk

SWAPS, REVERSES_ONE, REVERSES_OTHER = 1, 2, 4  # The bits of a way to put the pieces back.


class Pieces(NamedTuple):
    place: int  # Where the one begins. The other follows it.
    one: int  # Their sizes. In a 2-opt move the other is empty.
    other: int


Ends = tuple[int, int]  # Of a leg, or of a piece.
Legs = tuple[Ends, Ends, Ends]


@inline
def city_at(walk: Walk, place: int) -> int:
    return int(np.int64(walk.ring.order[wrapped(walk.ring, place)]))  # Tuples of ends need one type.


@inline
def legs_between(walk: Walk, pieces: Pieces, way: int) -> Legs:
    """Return the legs at the cuts, once the pieces are put back in this way. One may be from NONE."""
    middle = pieces.place + pieces.one
    beyond = middle + pieces.other
    rest = city_at(walk, beyond), city_at(walk, pieces.place - 1)
    one = city_at(walk, pieces.place), city_at(walk, middle - 1)
    other = (city_at(walk, middle), city_at(walk, beyond - 1)) if pieces.other else (NONE, NONE)
    return _joints(rest, one, other, way)


@inline
def _joints(rest: Ends, one: Ends, other: Ends, way: int) -> Legs:
    """Return the legs that join three pieces to a round trip. An empty piece has NONE for its ends."""
    if way & REVERSES_ONE:
        one = one[1], one[0]
    if way & REVERSES_OTHER:
        other = other[1], other[0]
    if way & SWAPS:
        one, other = other, one
    return _joint(rest, one, other), _joint(one, other, rest), _joint(other, rest, one)


@inline
def _joint(piece: Ends, following: Ends, third: Ends) -> Ends:
    if following[0] != NONE:
        return piece[1], following[0]
    return piece[1], third[0] if third[0] != NONE else piece[0]


@inline
def measured(walk: Walk, legs: Legs) -> tuple[float, int]:
    """Return the length of the allowed legs, and the number of the others."""
    length = 0.0
    faults = 0
    for start, end in legs:
        if start != NONE:
            leg = distance(walk.space, start, end)
            if leg < walk.space.forbidden:
                length += max(leg, 0.0)
            else:
                faults += 1
    return length, faults


@inline
def missing_after(walk: Walk, removed: Legs, added: Legs) -> int:
    """Fill in the trial distances, and return by how much they fall short."""
    missing = 0
    for rival in range(len(walk.distances)):
        apart = walk.distances[rival] + _lacking(walk, rival, added) - _lacking(walk, rival, removed)
        walk.trial_distances[rival] = apart
        missing += max(0, walk.least_distance - apart)
    return missing


@inline
def _lacking(walk: Walk, rival: int, legs: Legs) -> int:
    count = 0
    for start, end in legs:
        if start != NONE and start != walk.gap and end != walk.gap and walk.rivals[start, rival] != end:
            count += walk.space.is_directed or walk.rivals[end, rival] != start
    return count


@inline
def changes_after(walk: Walk, pieces: Pieces, way: int) -> int:
    middle = pieces.place + pieces.one
    both = pieces.one + pieces.other
    rest = _old_ends(walk, pieces.place + both, len(walk.ring.order) - both)
    one = _old_ends(walk, pieces.place, pieces.one)
    other = _old_ends(walk, middle, pieces.other)
    changes = walk.tally.changes
    for start, end in _joints(rest, one, other, 0):
        changes -= _is_change(walk, start, end)
    for start, end in _joints(rest, one, other, way):
        changes += _is_change(walk, start, end)
    if way & REVERSES_ONE:
        changes += _changes_by_reversal(walk, pieces.place, pieces.one)
    if way & REVERSES_OTHER:
        changes += _changes_by_reversal(walk, middle, pieces.other)
    return changes


@inline
def _is_change(walk: Walk, city: int, successor: int) -> int:
    return int(city != NONE and city != walk.gap and walk.successors[city] != successor)


@inline
def _old_ends(walk: Walk, place: int, size: int) -> Ends:
    """Return a piece's first and last old cities."""
    first = wrapped(walk.ring, place)
    last = first + size - 1
    while first <= last and walk.successors[city_at(walk, first)] == NONE:
        first += 1
    if first > last:
        return NONE, NONE
    while walk.successors[city_at(walk, last)] == NONE:
        last -= 1
    return city_at(walk, first), city_at(walk, last)


@inline
def _changes_by_reversal(walk: Walk, place: int, size: int) -> int:
    """Return how many more changes a piece has inside when it is reversed."""
    more = 0
    previous = NONE
    for offset in range(size):
        city = city_at(walk, place + offset)
        if walk.successors[city] != NONE:
            if previous != NONE:
                more += _is_change(walk, city, previous) - _is_change(walk, previous, city)
            previous = city
    return more


@inline
def put_back(walk: Walk, pieces: Pieces, way: int, added: Legs) -> None:
    ring = walk.ring
    if way & REVERSES_ONE:
        reverse(ring, pieces.place, pieces.one)
    if way & REVERSES_OTHER:
        reverse(ring, pieces.place + pieces.one, pieces.other)
    if way & SWAPS:
        swap(ring, pieces.place, pieces.one, pieces.other)
    for rival in range(len(walk.distances)):
        walk.distances[rival] = walk.trial_distances[rival]
    for start, _ in added:
        if start != NONE:
            include(walk.focus, start)
