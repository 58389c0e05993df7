"""A tour whose edges are exchanged on trial. If that breaks it into subtours, they are joined again."""

import math
from typing import NamedTuple

from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel_state, longs, record
from ..space import Space, distance

REMOVED, ADDED = -1, 1


class Trial:
    changes: int
    rise: float  # In length.
    cuts: int
    stamp: int


@kernel_state
class Child(NamedTuple):
    space: Space
    near: Ints
    trial: Trial
    links: Ints  # Each city's two neighbours.
    changes: Ints  # Two cities, and whether their edge was removed or added.
    order: Ints  # Of the parent, like the next.
    place: Ints
    cuts: Ints  # The places after which the parent's tour is cut, ascending. A piece ends at each.
    subtour: Ints  # For each piece, a piece that stands for all that it is joined with.
    sizes: Ints  # For each that stands for others, their cities.
    members: Ints  # Of the subtour that is being joined.
    stamps: Longs  # The members have the latest.


def new_child(space: Space, near: Ints) -> Child:
    size = len(near)
    return Child(
        space=space,
        near=near,
        trial=record(Trial),
        links=ints((size, 2)),
        changes=ints((6 * size, 3)),
        order=ints(size),
        place=ints(size),
        cuts=ints(size),
        subtour=ints(size),
        sizes=ints(size),
        members=ints(size),
        stamps=longs(size),
    )


@inline
def copy_parent(child: Child, links: Ints) -> None:
    earlier, city = links[0, 1], 0
    for place in range(len(links)):
        one, other = links[city, 0], links[city, 1]
        child.order[place], child.place[city] = city, place
        child.links[city, 0], child.links[city, 1] = one, other
        earlier, city = city, one + other - earlier


@inline
def change(child: Child, a: int, b: int, sign: int) -> None:
    trial = child.trial
    relink(child.links, a, b, sign)
    child.changes[trial.changes, 0], child.changes[trial.changes, 1] = a, b
    child.changes[trial.changes, 2] = sign
    trial.changes += 1
    trial.rise += sign * distance(child.space, a, b)


@inline
def relink(links: Ints, a: int, b: int, sign: int) -> None:
    for city, other in ((a, b), (b, a)):
        old, new = (NONE, other) if sign == ADDED else (other, NONE)
        links[city, int(links[city, 0] != old)] = new


@inline
def undo(child: Child) -> None:
    for index in range(child.trial.changes - 1, -1, -1):
        relink(child.links, child.changes[index, 0], child.changes[index, 1], -child.changes[index, 2])
    child.trial.changes, child.trial.rise = 0, 0.0


@inline
def join_subtours(child: Child) -> None:
    """Join the smallest with another by the cheapest exchange of two edges, until one is left."""
    _find_subtours(child)
    while True:
        smallest, size = NONE, len(child.links)
        for piece in range(child.trial.cuts):
            if child.subtour[piece] == piece and child.sizes[piece] < size:
                smallest, size = piece, child.sizes[piece]
        if smallest == NONE:
            return
        _list_members(child, child.order[child.cuts[smallest]], size)
        _unite(child, smallest, _piece_of(child, _join(child, size)))


@inline
def _find_subtours(child: Child) -> None:
    changes, cuts, size, count = child.changes, child.cuts, len(child.links), 0
    for index in range(child.trial.changes):
        if changes[index, 2] == REMOVED:
            one, other = child.place[changes[index, 0]], child.place[changes[index, 1]]
            cut = min(one, other) if abs(one - other) == 1 else size - 1
            slot, count = count, count + 1
            while slot and cuts[slot - 1] > cut:
                cuts[slot], slot = cuts[slot - 1], slot - 1
            cuts[slot] = cut
    child.trial.cuts = count
    for piece in range(count):
        child.subtour[piece] = piece
        child.sizes[piece] = cuts[piece] - (cuts[piece - 1] if piece else cuts[count - 1] - size)
    for index in range(child.trial.changes):
        if changes[index, 2] == ADDED:
            _unite(child, _piece_of(child, changes[index, 0]), _piece_of(child, changes[index, 1]))


@inline
def _piece_of(child: Child, city: int) -> int:
    low, high = 0, child.trial.cuts
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if child.cuts[middle] < child.place[city] else (low, middle)
    return low if low < child.trial.cuts else 0


@inline
def _unite(child: Child, piece: int, other: int) -> None:
    piece, other = _leader(child.subtour, piece), _leader(child.subtour, other)
    if piece != other:
        child.subtour[piece] = other
        child.sizes[other] += child.sizes[piece]


@inline
def _leader(subtour: Ints, piece: int) -> int:
    while subtour[piece] != piece:
        subtour[piece] = subtour[subtour[piece]]
        piece = subtour[piece]
    return piece


@inline
def _list_members(child: Child, city: int, size: int) -> None:
    child.trial.stamp += 1
    earlier = child.links[city, 1]
    for index in range(size):
        child.members[index], child.stamps[city] = city, child.trial.stamp
        earlier, city = city, child.links[city, 0] + child.links[city, 1] - earlier


@inline
def _join(child: Child, size: int) -> int:
    """Return a city of the subtour that the members were joined with: a near one, or failing that any."""
    space, links = child.space, child.links
    least, best = math.inf, (NONE, NONE, NONE, NONE)
    for reach in (child.near.shape[1], len(links)):
        for a in child.members[:size]:
            for rank in range(reach):
                c = child.near[a, rank] if reach < len(links) else rank
                if child.stamps[c] == child.trial.stamp:
                    continue
                across = distance(space, a, c)
                for b in (links[a, 0], links[a, 1]):
                    opened = across - distance(space, a, b)
                    for d in (links[c, 0], links[c, 1]):
                        rise = opened - distance(space, c, d) + distance(space, b, d)
                        if rise < least:
                            least, best = rise, (int(a), int(b), int(c), int(d))
        if least < math.inf:
            break
    a, b, c, d = best
    for one, other, sign in ((a, b, REMOVED), (c, d, REMOVED), (a, c, ADDED), (b, d, ADDED)):
        change(child, one, other, sign)
    return c
