"""Weights on vertices: the colouring is partial and never has a conflict.

Prices are at times noisy, as in the conflict optimiser of Crombez, da Fonseca and others.
"""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import Ints, Longs, by_state, ints, kernel, kernel_state
from kempe.kernels.best_seen import note_move, save
from kempe.kernels.bits import WORD, list_members
from kempe.kernels.indexed_set import draw, exclude, include
from kempe.kernels.random import random_below
from kempe.search.work import Rng
from .matrix import MAX_WEIGHT
from .state import WeightingState, cheapest_color

DEVIATION = 0.12  # Of a price, as a share of it.
NOISY_FROM = 50  # The mean degree. On a sparser graph, ties give chance enough.
FIRST_SPELL = 200_000  # Steps.
NOISES, UNIT = 1024, 1000


@kernel_state
class BitRows(NamedTuple):
    rows: Longs
    heads: Ints  # Scratch: one vertex's neighbours.


def as_bit_rows(rows: Longs) -> BitRows:
    return BitRows(rows, ints(len(rows) + 1))


def new_noise(k: int, deviation: float, rng: Rng) -> Longs:
    """Return factors around UNIT. Each step takes k of them, from a random place on."""
    return (UNIT * (1 + deviation * np.clip(rng.normal(size=NOISES + k), -3, 3))).astype(np.int64)


class WeightingPhases:
    """Runs vertex weighting in ever longer phases, without and with noise in turn.

    Some graphs only yield to the one, some to the other.
    """

    def __init__(
        self, state: WeightingState, graph: Adjacency | BitRows, mean_degree: float, rng: Rng
    ) -> None:
        self._state = state
        self._graph = graph
        self._steps = 0
        deviations = (0, DEVIATION if mean_degree >= NOISY_FROM else 0)
        self._noises = [new_noise(len(state.price) - 1, deviation, rng) for deviation in deviations]

    def take_steps(self, steps: int) -> int:
        is_noisy = math.isqrt(self._steps // FIRST_SPELL) % 2
        self._steps += steps
        return color_vertices(self._state, self._graph, self._noises[is_noisy], steps)


def _in_lists(graph: Adjacency, vertex: int) -> tuple[int, int]:
    return graph.starts[vertex], graph.ends[vertex]


def _from_bits(graph: BitRows, vertex: int) -> tuple[int, int]:
    count = 0
    for word in range(graph.rows.shape[1]):
        count = list_members(graph.rows[vertex, word], word * WORD, graph.heads, count)
    return 0, count


# (graph, vertex): where its neighbours now start and end in `graph.heads`.
_locate_neighbours = by_state({Adjacency: _in_lists, BitRows: _from_bits})


@kernel
def color_vertices(state: WeightingState, graph: Adjacency | BitRows, noise: Longs, steps: int) -> int:
    """Colour a random uncoloured vertex, evict its neighbours of that colour, and raise their weights."""
    colors, uncolored = state.colors, len(state.price) - 1
    for taken in range(steps):
        if not state.faults.size[0]:
            return taken
        vertex, offset = draw(state.faults, state.stream), random_below(state.stream, NOISES)
        first, end = _locate_neighbours(graph, vertex)
        near = graph.heads[first:end]
        for neighbour in near:
            state.price[colors[neighbour]] += state.weights[neighbour]
        for color in range(uncolored):
            state.price[color] *= noise[offset + color]
        color, price = cheapest_color(state, vertex)
        colors[vertex] = color
        exclude(state.faults, vertex)
        note_move(state.best, vertex)
        for neighbour in near:
            if not price:
                break
            if colors[neighbour] == color:
                price -= state.weights[neighbour] * noise[offset + color]
                colors[neighbour] = uncolored
                state.weights[neighbour] = min(state.weights[neighbour] + 1, MAX_WEIGHT)
                include(state.faults, neighbour)
                note_move(state.best, neighbour)
        if state.faults.size[0] < state.best.cost[0]:
            save(state.best, colors, state.faults.size[0])
    return steps
