"""The search: an uncoloured vertex takes the colour whose evictions weigh least, and grows heavier."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, kernel, kernel_state
from kempe.kernels.indexed_set import IndexedSet, draw, exclude, include, set_of
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Sliced, StepBudget
from .partial import (
    Group,
    Partial,
    alone,
    erase,
    left_of,
    neighbours_in,
    new_partial,
    paint,
    twins_of,
    weight_in_the_way,
)

VERTICES_AT_ONCE = 50_000
HEAVIEST = 2**36  # Then all weights are scaled down...
SCALING_BITS = 16  # ...by this much.
SHARE = 16  # One part in so many. It lets the search forget, as recent evictions come to weigh most.


@kernel_state
class Evictions(NamedTuple):
    partial: Partial
    waiting: IndexedSet  # The uncoloured vertices.
    gains: Longs  # [vertex]: the weight that it gains each time that it is coloured, beside a share.
    stream: Longs


class EvictionSearch:
    """Completes a partial star colouring within k colours."""

    def __init__(
        self, graph: Adjacency, colors: Ints, k: int, weights: Longs, gains: Longs, rng: Rng
    ) -> None:
        """`colors` has NONE for the vertices to colour. The search raises the weights in place."""
        self._first_colors = colors
        partial = new_partial(graph, k, weights)
        self._state = Evictions(partial, set_of(colors == NONE), gains, new_stream(rng))
        degrees = graph.degrees
        # A vertex is evicted about as often as its degree is high, unless it is a hub.
        usual_degree = int(np.minimum(degrees, 10 * k) @ degrees) / max(1, degrees.sum())
        self._step_effort = (100 + 1.5 * usual_degree * (8 + k)) * NANOSECOND

    @property
    def colors(self) -> Ints:
        return self._state.partial.colors

    @property
    def waiting(self) -> int:
        return int(self._state.waiting.size[0])

    def begin(self) -> Sliced[None]:
        colored = np.flatnonzero(self._first_colors != NONE).astype(np.int32)
        for first in range(0, len(colored), VERTICES_AT_ONCE):
            batch = colored[first : first + VERTICES_AT_ONCE]
            _paint_all(self._state.partial, batch, self._first_colors)
            yield len(batch) * 100 * NANOSECOND

    def take_steps(self, budget: StepBudget) -> float:
        """Search for one slice, and return the effort."""
        return budget.spend(lambda steps: _evict_and_color(self._state, steps), self._step_effort)


@kernel
def _paint_all(partial: Partial, vertices: Ints, colors: Ints) -> None:
    for vertex in vertices:
        paint(partial, vertex, colors[vertex])


@kernel
def _evict_and_color(state: Evictions, steps: int) -> int:
    partial = state.partial
    for step in range(steps):
        if not state.waiting.size[0]:
            return step
        vertex = draw(state.waiting, state.stream)
        color = _lightest_color(state, vertex)
        _evict_for(state, vertex, color)
        exclude(state.waiting, vertex)
        partial.weights[vertex] += state.gains[vertex] + partial.weights[vertex] // SHARE
        paint(partial, vertex, color)
        if partial.weights[vertex] > HEAVIEST:
            _scale_down(state)
    return steps


@inline
def _scale_down(state: Evictions) -> None:
    partial = state.partial
    for vertex in range(len(partial.colors)):
        color = partial.colors[vertex]
        if color != NONE:
            erase(partial, vertex)
        partial.weights[vertex] = state.gains[vertex] + (partial.weights[vertex] >> SCALING_BITS)
        if color != NONE:
            paint(partial, vertex, color)


@inline
def _lightest_color(state: Evictions, vertex: int) -> int:
    k = state.partial.seen.shape[1]
    best, lowest, ties = 0, HUGE, 0
    for turn in range(2 * k):
        color = turn - k if turn >= k else turn
        # Colours that no neighbour has come first. They often weigh least, which cuts the others short.
        if (state.partial.seen[vertex, color] > 0) != (turn >= k):
            continue
        weight = weight_in_the_way(state.partial, vertex, color, lowest)
        if weight <= lowest:
            ties = ties + 1 if weight == lowest else 1
            lowest = weight
            if not random_below(state.stream, ties):
                best = color
    return best


@inline
def _evict_for(state: Evictions, vertex: int, color: int) -> None:
    """Evict the neighbours in this colour, and the lightest part of each path that would have two colours."""
    partial = state.partial
    weight_in_the_way(partial, vertex, color, HUGE)
    _evict_around(state, vertex, color, NONE)
    for neighbour in neighbours(partial.graph, vertex):
        while partial.colors[neighbour] != NONE and partial.seen[neighbour, color]:
            own = alone(partial, neighbour)
            beyond = neighbours_in(partial, neighbour, color)
            is_inside = twins_of(partial, vertex, neighbour).weight > 0
            pivot = vertex if is_inside else beyond.member  # Between the neighbour and the fourth vertex.
            if pivot == NONE or not twins_of(partial, pivot, neighbour).weight:
                break
            fourth = twins_of(partial, pivot, neighbour)
            chosen = _lightest(left_of(partial, own), left_of(partial, beyond), left_of(partial, fourth))
            if chosen.member != NONE:
                _evict(state, chosen.member)
            elif beyond.member == NONE and chosen.weight == beyond.weight:
                _evict_around(state, neighbour, color, NONE)
            else:
                _evict_around(state, pivot, partial.colors[neighbour], neighbour)


@inline
def _lightest(one: Group, other: Group, third: Group) -> Group:
    lighter = one if one.weight < other.weight else other
    return third if third.weight < lighter.weight else lighter


@inline
def _evict_around(state: Evictions, vertex: int, color: int, spared: int) -> None:
    """Evict the vertex's neighbours in this colour, but for one."""
    partial = state.partial
    if partial.seen[vertex, color]:
        for neighbour in neighbours(partial.graph, vertex):
            if partial.colors[neighbour] == color and neighbour != spared:
                _evict(state, neighbour)


@inline
def _evict(state: Evictions, vertex: int) -> None:
    erase(state.partial, vertex)
    include(state.waiting, vertex)
