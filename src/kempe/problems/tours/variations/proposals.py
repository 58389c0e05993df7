"""Where to cut the tour: at legs whose ends are near to each other, as in Or-opt and 3-opt."""

from kempe.kernels import NONE, inline
from kempe.kernels.indexed_set import exclude
from kempe.kernels.random import random_below
from ..methods.ring import wrapped
from ..space import distance
from .exchanges import Pieces, city_at
from .state import Walk

LONGEST_SEGMENT = 3  # That Or-opt moves.


@inline
def draw_pieces(walk: Walk) -> Pieces:
    """Return the pieces between two or three cuts, or empty ones. A cut is the place before a leg."""
    ring, stream = walk.ring, walk.stream
    city = _draw_city(walk)
    side = random_below(stream, 2)  # 1 cuts before the city, and 0 after it.
    cut = wrapped(ring, ring.place[city] - side)
    kind = random_below(stream, 8)
    is_two_opt = kind == 0 and not walk.space.is_directed
    second_side = side if is_two_opt else _draw_side(walk, side)
    second = wrapped(ring, ring.place[_draw_partner(walk, city)] - second_side)
    if is_two_opt:
        third = second
    elif kind < 3:
        third = wrapped(ring, cut + (2 * side - 1) * (1 + random_below(stream, LONGEST_SEGMENT)))
    else:
        freed = city_at(walk, second + 1 - second_side)
        third = wrapped(ring, ring.place[_draw_partner(walk, freed)] - _draw_side(walk, 1 - second_side))
    for place in (cut, second, third):
        if ring.order[place] == walk.uncut[0] or ring.order[place] == walk.uncut[1]:
            return Pieces(0, 0, 0)
    low = min(cut, second, third)
    high = max(cut, second, third)
    return _inner_pieces(walk, low, cut + second + third - low - high, high)


@inline
def _draw_side(walk: Walk, side: int) -> int:
    """Return on which side to cut a city that is to be joined to this side of another."""
    return 1 - side if walk.space.is_directed else random_below(walk.stream, 2)


@inline
def _draw_city(walk: Walk) -> int:
    focus = walk.focus
    if not focus.size[0] or random_below(walk.stream, 2):
        return random_below(walk.stream, len(walk.near))
    city = int(focus.members[random_below(walk.stream, focus.size[0])])
    following = city_at(walk, walk.ring.place[city] + 1)
    is_changed = len(walk.successors) > 0 and walk.successors[city] != following
    if not is_changed and distance(walk.space, city, following) < walk.space.forbidden:
        exclude(focus, city)
    return city


@inline
def _draw_partner(walk: Walk, city: int) -> int:
    """Return a city to join this one to: mostly a near one, or the successor that it has lost."""
    stream, focus = walk.stream, walk.focus
    kind = random_below(stream, 32)
    if kind == 0:
        return random_below(stream, len(walk.near))
    if len(walk.successors):
        if kind < 4 and focus.size[0]:
            return int(focus.members[random_below(stream, focus.size[0])])
        earlier = int(walk.successors[city])
        if kind < 16 and earlier != NONE and earlier != city_at(walk, walk.ring.place[city] + 1):
            return earlier
    width = walk.near.shape[1]
    return int(walk.near[city, min(random_below(stream, width), random_below(stream, width))])


@inline
def _inner_pieces(walk: Walk, low: int, middle: int, high: int) -> Pieces:
    """Leave out the piece that is not to be reversed: the one with the gap, or else the longest."""
    ring = walk.ring
    first, second = middle - low, high - middle
    third = len(ring.order) - first - second
    if walk.gap != NONE:
        keeps_first = low < ring.place[walk.gap] <= middle
        keeps_second = middle < ring.place[walk.gap] <= high
    else:
        keeps_first = first > max(second, third)
        keeps_second = second > third
    if keeps_first:
        place, one, other = middle, second, third
    elif keeps_second:
        place, one, other = high, third, first
    else:
        place, one, other = low, first, second
    place = wrapped(ring, place + 1)
    return Pieces(place, one, other) if one else Pieces(place, other, 0)
