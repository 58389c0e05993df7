"""Neighbour lists and bit rows: the forms of a graph that kernels read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Ints, Longs, aligned, inline, ints, kernel, kernel_state, longs, view
from kempe.kernels.bits import flip_bit, full_row, words_for
from kempe.kernels.instruction import prefetch


@kernel_state
class Adjacency(NamedTuple):
    """Vertex v's neighbours are `heads[starts[v]:ends[v]]`, ascending. An index into `heads` is an arc."""

    starts: Longs
    ends: Longs
    heads: Ints

    @property
    def size(self) -> int:
        return len(self.starts)

    @property
    def degrees(self) -> Longs:
        return self.ends - self.starts

    @property
    def arc_count(self) -> int:
        return int(self.degrees.sum())

    @property
    def mean_degree(self) -> float:
        return self.arc_count / max(self.size, 1)

    @property
    def busy_degree(self) -> float:
        """The mean degree at the end of an arc. Searches move vertices of about this degree."""
        return float(self.degrees @ self.degrees) / max(self.arc_count, 1)


@view
def neighbours(graph: Adjacency, vertex: int) -> Ints:
    return graph.heads[graph.starts[vertex] : graph.ends[vertex]]


@inline
def are_adjacent(graph: Adjacency, vertex: int, other: int) -> bool:
    return find_arc(graph, vertex, other) != NONE


@inline
def find_arc(graph: Adjacency, vertex: int, other: int) -> int:
    low, high = graph.starts[vertex], graph.ends[vertex]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if graph.heads[middle] <= other else (low, middle)
    return int(low) if low < high and graph.heads[low] == other else NONE


def from_pairs(size: int, tails: Ints, heads: Ints) -> Adjacency:
    """Join each pair of vertices below `size`, in linear time. Loops and repeats are dropped."""
    lower_counts, higher_counts = longs(size), longs(size)
    _count_ends(tails, heads, lower_counts, higher_counts)
    below, above = with_room(lower_counts), with_room(higher_counts)
    _list_under_higher_end(tails, heads, below)
    names = np.arange(size, dtype=np.int32)
    _list_higher_neighbours(below, names, names, above)
    del below
    return _both_ways(above)


def from_sorted_arcs(size: int, tails: NDArray[Any], heads: NDArray[Any]) -> Adjacency:
    """Return the graph of arcs that are sorted by their tails.

    The arcs keep their order, so that values can stand beside them.
    """
    starts = np.searchsorted(tails, np.arange(size + 1))
    return Adjacency(starts[:-1].copy(), starts[1:].copy(), heads.astype(np.int32))


def leading_part(graph: Adjacency, order: Ints, size: int) -> tuple[Adjacency, Longs]:
    """Return the graph on the first vertices of an order, called by their places, and its arcs' old names."""
    place = inverse(order)
    tails, heads = np.repeat(place, graph.degrees), place[graph.heads]
    arcs = np.flatnonzero(np.maximum(tails, heads) < size)
    arcs = arcs[np.lexsort((heads[arcs], tails[arcs]))]
    return from_sorted_arcs(min(size, graph.size), tails[arcs], heads[arcs]), arcs


def renumbered(graph: Adjacency, order: Ints) -> Adjacency:
    """Return the graph in which vertex `order[i]` is called i, its lists sorted and tightly packed."""
    above = with_room(graph.degrees[order])
    _list_higher_neighbours(graph, order, inverse(order), above)
    return _both_ways(above)


def _both_ways(above: Adjacency) -> Adjacency:
    """Complete the sorted lists of each vertex's higher neighbours, which may hold repeats."""
    higher = above.heads[: _pack(above)]
    room = above.degrees
    np.add.at(room, higher, 1)
    result = with_room(room)
    _mirror(above, result)
    return result


def inverse(order: Ints) -> Ints:
    """Return the inverse of a permutation: each item's place in the order."""
    place = ints(len(order))
    place[order] = np.arange(len(order))
    return place


def edge_ends(graph: Adjacency) -> tuple[Ints, Ints]:
    """Return the lower and the higher end of each edge of a tightly packed graph."""
    tails = np.repeat(np.arange(graph.size, dtype=np.int32), graph.degrees)
    forward = tails < graph.heads
    return tails[forward], graph.heads[forward]


def induced(graph: Adjacency, vertices: Ints) -> Adjacency:
    """Return the graph on these vertices, which must ascend, in time linear in their degrees."""
    place = ints(graph.size)
    place[vertices] = np.arange(1, len(vertices) + 1)
    result = with_room(graph.ends[vertices] - graph.starts[vertices])
    _copy_inner_arcs(graph, vertices, place, result)
    return Adjacency(result.starts, result.ends, result.heads[: _pack(result)])


def complement(graph: Adjacency) -> Adjacency:
    """Return the graph of the missing edges. It takes memory quadratic in the vertices."""
    require_memory(5 * graph.size**2, f"the complement of a graph of {graph.size:,} vertices")
    apart = np.unpackbits(complement_rows(graph).view(np.uint8), axis=1, count=graph.size, bitorder="little")
    result = with_room(graph.size - 1 - graph.degrees)
    everyone = np.broadcast_to(np.arange(graph.size, dtype=np.int32), apart.shape)
    result.heads[:] = everyone[apart.view(np.bool_)]
    result.ends[:] += graph.size - 1 - graph.degrees
    return result


def bit_rows(graph: Adjacency) -> Longs:
    """Return the adjacency matrix, one bit an entry."""
    require_memory(graph.size**2 // 8, f"a dense method on {graph.size:,} vertices")
    rows: Longs = aligned((graph.size, words_for(graph.size)), np.int64)
    _set_bits(graph, rows)
    return rows


def complement_rows(graph: Adjacency) -> Longs:
    """Return the bit rows of the complement, without building its lists."""
    rows = bit_rows(graph)
    vertices = np.arange(graph.size)
    rows ^= full_row(graph.size)
    rows[vertices, vertices >> 6] ^= np.int64(1) << (vertices & 63)
    return rows


def with_room(room: Longs) -> Adjacency:
    """Return a graph of empty lists, each with room for so many neighbours."""
    starts = longs(len(room))
    np.cumsum(room[:-1], out=starts[1:])
    return Adjacency(starts, starts.copy(), ints(int(room.sum())))


@kernel
def _count_ends(tails: Ints, heads: Ints, as_higher: Longs, as_lower: Longs) -> None:
    for index in range(len(tails)):
        as_higher[max(tails[index], heads[index])] += 1
        as_lower[min(tails[index], heads[index])] += 1


@kernel
def _list_under_higher_end(tails: Ints, heads: Ints, below: Adjacency) -> None:
    for index in range(len(tails)):
        _append(below, max(tails[index], heads[index]), min(tails[index], heads[index]))


@kernel
def _list_higher_neighbours(graph: Adjacency, order: Ints, new_name: Ints, above: Adjacency) -> None:
    """Append each vertex to its lower neighbours' lists, in order: that sorts them without comparing."""
    for vertex in range(len(order)):
        prefetch(graph.heads, graph.starts[order[min(vertex + 3, len(order) - 1)]])
        for old_name in neighbours(graph, order[vertex]):
            if new_name[old_name] < vertex:
                _append(above, new_name[old_name], vertex)


@kernel
def _mirror(above: Adjacency, result: Adjacency) -> None:
    for vertex in range(len(above.starts)):
        for neighbour in neighbours(above, vertex):
            _append(result, vertex, neighbour)
            _append(result, neighbour, vertex)


@inline
def _append(graph: Adjacency, vertex: int, neighbour: int) -> None:
    graph.heads[graph.ends[vertex]] = neighbour
    graph.ends[vertex] += 1


@kernel
def _copy_inner_arcs(graph: Adjacency, vertices: Ints, place: Ints, result: Adjacency) -> None:
    for index in range(len(vertices)):
        for neighbour in neighbours(graph, vertices[index]):
            if place[neighbour]:
                result.heads[result.ends[index]] = place[neighbour] - 1
                result.ends[index] += 1


@kernel
def _pack(graph: Adjacency) -> int:
    """Drop the repeats in sorted lists and close the gaps. Return the number of arcs left."""
    kept = 0
    for vertex in range(len(graph.starts)):
        start = kept
        for neighbour in neighbours(graph, vertex):
            if kept == start or graph.heads[kept - 1] != neighbour:
                graph.heads[kept] = neighbour
                kept += 1
        graph.starts[vertex], graph.ends[vertex] = start, kept
    return kept


@kernel
def _set_bits(graph: Adjacency, rows: Longs) -> None:
    for vertex in range(len(graph.starts)):
        for neighbour in neighbours(graph, vertex):
            flip_bit(rows[vertex], neighbour)


def twin_arcs(graph: Adjacency) -> Ints:
    """Return, for each arc, the one that runs the other way."""
    twins = ints(len(graph.heads))
    _pair_arcs(graph, graph.starts.copy(), twins)
    return twins


@kernel
def _pair_arcs(graph: Adjacency, next_arc: Longs, twins: Ints) -> None:
    for vertex in range(len(graph.starts)):
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            twins[arc] = next_arc[graph.heads[arc]]
            next_arc[graph.heads[arc]] += 1
