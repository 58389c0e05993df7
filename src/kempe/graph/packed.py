"""A large dense graph as bit rows alone. Its lists of neighbours would take 16 times the memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, with_room
from kempe.graph.limits import check_size
from kempe.kernels import NONE, Ints, Longs, aligned, inline, ints, kernel, longs
from kempe.kernels.bits import WORD, flip_bit, full_row, has_bit, popcount, words_for

PACKED_FROM, LEAST_DENSITY = 6000, 0.1  # Vertices, and the share of their pairs that are edges.
STRIPE = 256  # Rows of a matrix that are converted at a time.


def packed(matrix: NDArray[Any]) -> Longs:
    """Join two vertices if either of their entries is not 0. The diagonal is ignored."""
    size = len(matrix)
    rows: Longs = aligned((words_for(size) * WORD, words_for(size)), np.int64)
    for start in range(0, size, STRIPE):
        stripe = np.packbits(
            matrix[start : start + STRIPE].astype(np.bool_, copy=False), 1, bitorder="little"
        )
        rows.view(np.uint8)[start : start + len(stripe), : stripe.shape[1]] = stripe
    _mirror(rows, longs(WORD))
    return rows[:size]


def degrees_of(rows: Longs) -> Longs:
    return neighbours_among(rows, np.arange(len(rows), dtype=np.int32), full_row(len(rows)))


def joined_to(rows: Longs, vertex: int, others: Ints) -> NDArray[np.bool_]:
    return np.unpackbits(rows[vertex].view(np.uint8), bitorder="little").view(np.bool_)[others]


def lists_of(rows: Longs) -> Adjacency:
    check_size(len(rows), int(degrees_of(rows).sum()) // 2)
    return induced_lists(rows, np.arange(len(rows), dtype=np.int32))


def induced_lists(rows: Longs, vertices: Ints, *, complemented: bool = False) -> Adjacency:
    """Return the graph on these vertices, or its complement."""
    degrees = neighbours_among(rows, vertices, as_row(vertices, len(rows)))
    graph = with_room(len(vertices) - 1 - degrees if complemented else degrees)
    _list_neighbours(rows, vertices, complemented, ints(len(vertices) + 1), graph)
    return graph


def as_row(vertices: Ints, size: int) -> Longs:
    flags = np.zeros(words_for(size) * WORD, np.bool_)
    flags[vertices] = True
    return np.packbits(flags, bitorder="little").view(np.int64)


def neighbours_among(rows: Longs, vertices: Ints, among: Longs) -> Longs:
    counts = longs(len(vertices))
    _count_among(rows, vertices, among, counts)
    return counts


def first_fit(rows: Longs, order: Ints) -> Ints:
    colors = ints(len(rows), NONE)
    _fill_classes(rows, order.copy(), full_row(len(rows)), colors)
    return colors


@kernel
def _mirror(rows: Longs, tile: Longs) -> None:
    for one in range(rows.shape[1]):
        for other in range(rows.shape[1]):
            _add_transposed(rows, one, other, tile)
    for vertex in range(len(rows)):
        if has_bit(rows[vertex], vertex):
            flip_bit(rows[vertex], vertex)


@inline
def _add_transposed(rows: Longs, one: int, other: int, tile: Longs) -> None:
    for row in range(WORD):
        tile[row] = rows[one * WORD + row, other]
    for column in range(WORD):
        word = 0
        for row in range(WORD):
            word |= (tile[row] >> column & 1) << row
        rows[other * WORD + column, one] |= word


@kernel
def _count_among(rows: Longs, vertices: Ints, among: Longs, counts: Longs) -> None:
    for index, vertex in enumerate(vertices):
        count = 0
        for word in range(len(among)):
            count += popcount(rows[vertex, word] & among[word])
        counts[index] = count


@kernel
def _list_neighbours(rows: Longs, vertices: Ints, complemented: bool, listed: Ints, graph: Adjacency) -> None:
    for index, vertex in enumerate(vertices):
        row, count = rows[vertex], 0
        for place, other in enumerate(vertices):
            listed[count] = place
            count += (has_bit(row, other) != complemented) & (place != index)
        for arc in range(count):
            graph.heads[graph.starts[index] + arc] = listed[arc]
        graph.ends[index] += count


@kernel
def _fill_classes(rows: Longs, waiting: Ints, shut_out: Longs, colors: Ints) -> None:
    count, color = len(waiting), 0
    while count:
        for word in range(len(shut_out)):
            shut_out[word] = 0
        kept = 0
        for place in range(count):
            vertex = waiting[kept] = waiting[place]
            if has_bit(shut_out, vertex):
                kept += 1
            else:
                colors[vertex] = color
                for word in range(len(shut_out)):
                    shut_out[word] |= rows[vertex, word]
        count, color = kept, color + 1
