"""A star colouring of some of the vertices, and what stands in the way of colouring another.

In a star colouring, each edge has an end that sees the other end's colour only once. Giving a vertex a colour
can break that at an edge from it, or at an edge from one of its neighbours.
"""

from typing import NamedTuple

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel_state, longs

VERTEX_BITS = 2**32 - 1
BYTES_A_CELL = 16


@kernel_state
class Partial(NamedTuple):
    graph: Adjacency
    colors: Ints  # NONE for the vertices that have none.
    weights: Longs  # Above 0. That of a coloured vertex does not change.
    seen: Longs  # [vertex, colour]: the summed weights of its neighbours in that colour.
    tallies: Longs  # [vertex, colour]: how many those are, above 32 bits that hold their numbers' XOR.
    charged_in: Longs  # [vertex]: the last estimate that charged part of its weight...
    uncharged: Longs  # ...and what that left.
    estimates: Longs  # How many there have been.


def new_partial(graph: Adjacency, k: int, weights: Longs) -> Partial:
    seen, tallies = longs((graph.size, k)), longs((graph.size, k))
    return Partial(
        graph, ints(graph.size, NONE), weights, seen, tallies, longs(graph.size), longs(graph.size), longs(1)
    )


@inline
def paint(partial: Partial, vertex: int, color: int) -> None:
    partial.colors[vertex] = color
    _tell_neighbours(partial, vertex, color, 1)


@inline
def erase(partial: Partial, vertex: int) -> None:
    _tell_neighbours(partial, vertex, partial.colors[vertex], -1)
    partial.colors[vertex] = NONE


@inline
def _tell_neighbours(partial: Partial, vertex: int, color: int, sign: int) -> None:
    for neighbour in neighbours(partial.graph, vertex):
        partial.seen[neighbour, color] += sign * partial.weights[vertex]
        partial.tallies[neighbour, color] = (partial.tallies[neighbour, color] + (sign << 32)) ^ vertex


class Group(NamedTuple):
    """Some neighbours of one vertex, which have one colour."""

    weight: int
    member: int  # NONE unless it is the only one.


@inline
def alone(partial: Partial, vertex: int) -> Group:
    return Group(partial.weights[vertex], vertex & VERTEX_BITS)  # The mask widens it, like the other members.


@inline
def neighbours_in(partial: Partial, vertex: int, color: int) -> Group:
    tally = partial.tallies[vertex, color]
    return Group(partial.seen[vertex, color], tally & VERTEX_BITS if tally >> 32 == 1 else NONE)


@inline
def twins_of(partial: Partial, vertex: int, neighbour: int) -> Group:
    """Return the vertex's other neighbours that have this neighbour's colour."""
    color = partial.colors[neighbour]
    tally = partial.tallies[vertex, color]
    weight = partial.seen[vertex, color] - partial.weights[neighbour]
    return Group(weight, (tally & VERTEX_BITS) ^ neighbour if tally >> 32 == 2 else NONE)


@inline
def weight_in_the_way(partial: Partial, vertex: int, color: int, limit: int) -> int:
    """Return about the least weight to erase before the vertex can take the colour, or some above the limit.

    It is 0 exactly if the vertex can take it as things are. This is the local ratio method: each path is
    charged to all three of its parts, by the least weight that one has left. Those with none left would go.
    """
    partial.estimates[0] += 1
    alike = neighbours_in(partial, vertex, color)
    total = alike.weight
    if 0 < total <= limit:
        _charge_alike(partial, vertex, color, alike)
    for neighbour in neighbours(partial.graph, vertex):
        if total > limit:
            break
        if not partial.seen[neighbour, color] or partial.colors[neighbour] == NONE:
            continue
        beyond = left_of(partial, neighbours_in(partial, neighbour, color))
        if not beyond.weight:
            continue
        fourth = left_of(partial, twins_of(partial, vertex, neighbour))  # The vertex is inside the path...
        if not fourth.weight and beyond.member != NONE:
            fourth = left_of(partial, twins_of(partial, beyond.member, neighbour))  # ...or at its end.
        if fourth.weight:
            own = left_of(partial, alone(partial, neighbour))
            charge = min(own.weight, beyond.weight, fourth.weight)
            for group in (own, beyond, fourth):
                _charge(partial, group, charge)
            total += charge
    return total


@inline
def _charge_alike(partial: Partial, vertex: int, color: int, alike: Group) -> None:
    """Charge all their weight to the vertex's neighbours in this colour."""
    if alike.member != NONE:
        _charge(partial, alike, alike.weight)
        return
    for neighbour in neighbours(partial.graph, vertex):
        if partial.colors[neighbour] == color:
            _charge(partial, alone(partial, neighbour), partial.weights[neighbour])


@inline
def left_of(partial: Partial, group: Group) -> Group:
    """Return the group with the weight that the latest estimate has not charged. Only lone ones count."""
    is_charged = group.member != NONE and partial.charged_in[group.member] == partial.estimates[0]
    return Group(partial.uncharged[group.member] if is_charged else group.weight, group.member)


@inline
def _charge(partial: Partial, left: Group, weight: int) -> None:
    if left.member != NONE:
        partial.charged_in[left.member] = partial.estimates[0]
        partial.uncharged[left.member] = left.weight - weight
