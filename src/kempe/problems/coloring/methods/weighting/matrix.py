"""Edge weights in a matrix, for a dense graph. Whole rows change, which the compiler vectorises."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import Ints, Longs, aligned, inline, kernel, kernel_state, longs
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros
from kempe.kernels.counters import LANES
from kempe.kernels.indexed_set import exclude, include
from .state import WeightingState

SIZES, MIN_DENSITY = range(100, 2001), 0.2
MAX_WEIGHT = 2**31 // SIZES.stop  # So that no load overflows.


@kernel_state
class Loads(NamedTuple):
    """Here a fault is its lower end times the vertices, plus its higher end."""

    weights: Ints  # [vertex, vertex]; 0 without an edge.
    rows: Longs  # Each vertex's neighbours, as bits.
    members: Longs  # Each class, as bits.
    loads: Ints  # [colour, vertex]: the weight of its edges into that class.


def is_dense(graph: Adjacency) -> bool:
    return graph.size in SIZES and graph.mean_degree > MIN_DENSITY * graph.size


def first_weights(graph: Adjacency) -> Ints:
    weights: Ints = aligned((graph.size, _width(graph.size)), np.int32)
    weights[np.repeat(np.arange(graph.size), graph.degrees), graph.heads] = 1
    return weights


def new_loads(state: WeightingState, weights: Ints, rows: Longs) -> Loads:
    """Return the table of loads for a state's colouring, and list the state's faults."""
    k = len(state.price) - 1
    table = Loads(weights, rows, longs((k, rows.shape[1])), aligned((k, _width(len(rows))), np.int32))
    _enter_all(state, table)
    return table


def _width(size: int) -> int:
    """Return the padded length of a row.

    An odd number of cache lines, so that a column does not crowd into a few of the cache's sets.
    """
    return (-(-size // LANES) | 1) * LANES


@kernel
def _enter_all(state: WeightingState, table: Loads) -> None:
    for vertex, color in enumerate(state.colors):
        _count(state, table, vertex, color, 1, False)


@inline
def ends(table: Loads, state: WeightingState, fault: int) -> tuple[int, int]:
    return divmod(fault, len(state.colors))


@inline
def price_colors(table: Loads, state: WeightingState, vertex: int) -> None:
    for color in range(len(table.loads)):
        state.price[color] = table.loads[color, vertex]


@inline
def recolor(table: Loads, state: WeightingState, vertex: int, color: int) -> None:
    _count(state, table, vertex, state.colors[vertex], -1, False)
    _count(state, table, vertex, color, 1, True)


@inline
def _count(state: WeightingState, table: Loads, vertex: int, color: int, sign: int, learn: bool) -> None:
    """Put the vertex into the class, or take it out. If it learns, its conflicts there weigh more."""
    for word in range(table.rows.shape[1]):
        rivals = table.rows[vertex, word] & table.members[color, word]
        while rivals:
            rival, rivals = word * WORD + trailing_zeros(rivals), rivals & (rivals - 1)
            fault = min(vertex, rival) * len(state.colors) + max(vertex, rival)
            if sign > 0:
                include(state.faults, fault)
            else:
                exclude(state.faults, fault)
            if learn and table.weights[vertex, rival] < MAX_WEIGHT:
                table.weights[vertex, rival] = table.weights[rival, vertex] = table.weights[vertex, rival] + 1
                table.loads[color, vertex] += 1
    flip_bit(table.members[color], vertex)
    for other in range(table.loads.shape[1]):
        table.loads[color, other] += sign * table.weights[vertex, other]
