"""Keeps the best solution of a walk at a constant cost a move, however large the graph."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from kempe.kernels.arrays import HUGE, Ints, Longs, ints, longs
from kempe.kernels.jit import inline
from kempe.kernels.state import kernel_state


@kernel_state
class BestSeen(NamedTuple):
    values: NDArray[Any]  # One for each vertex: its colour, or whether it is chosen.
    cost: Longs
    reported_cost: Longs
    journal: Ints  # The vertices that moved since `values` was saved, if they fit.
    moves_since: Longs


def new_best_seen(size: int) -> BestSeen:
    return BestSeen(ints(size), longs(1), longs(1), ints(size), longs(1))


def start_from(best: BestSeen, values: Ints, cost: int) -> None:
    best.values[:] = values
    best.cost[0] = cost
    best.reported_cost[0] = HUGE
    best.moves_since[0] = 0


@inline
def note_move(best: BestSeen, vertex: int) -> None:
    if best.moves_since[0] < len(best.journal):
        best.journal[best.moves_since[0]] = vertex
    best.moves_since[0] += 1


@inline
def save(best: BestSeen, values: Ints, cost: int) -> None:
    if best.moves_since[0] <= len(best.journal):
        for index in range(best.moves_since[0]):
            best.values[best.journal[index]] = values[best.journal[index]]
    else:
        for vertex in range(len(values)):
            best.values[vertex] = values[vertex]
    best.cost[0], best.moves_since[0] = cost, 0
