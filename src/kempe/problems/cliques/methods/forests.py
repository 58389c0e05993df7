"""Annealing that redraws a whole induced forest at once, by dynamic programming, for sparse weighted graphs.

Single moves must cross a barrier to shift a chain of vertices; a forest shifts all its chains in one step.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng, Work
from .arena import Arena

HOTTEST, COLD = (0.7, 2.0), 0.1  # Temperatures, in mean weights.
FIRST_SWEEPS, GROWTH, MOST_SWEEPS = 20, 1.05, 2000
STEP_VERTICES = 32
CHANCES = 1 << 20


@kernel_state
class Forest(NamedTuple):
    graph: Adjacency
    weights: Floats
    inside: Ints
    order: Ints  # The forest's vertices, each after its parent; and beyond them, those that wait to join.
    parents: Ints
    links: Ints  # [vertex]: its neighbours in the forest, or more than the size if it is in it.
    gains: Floats  # [vertex]: what its subtree weighs more with it than without.
    heat: Floats  # The temperature, and its factor for each sweep.
    stream: Longs


def forest_annealing(arena: Arena, rng: Rng) -> Work:
    """Anneal in one short run after another, and offer the set that each ends with.

    Short runs are best, as the answer takes from each whatever it has found where the two differ.
    """
    graph = arena.conflicts
    size = arena.size
    typical = max(1.0, float(arena.weights.mean()))
    heat = np.zeros(2)
    forest = Forest(
        graph=graph,
        weights=arena.weights.astype(float),
        inside=ints(size),
        order=ints(size),
        parents=ints(size),
        links=ints(size),
        gains=np.zeros(size),
        heat=heat,
        stream=new_stream(rng),
    )
    sweep_effort = (30 * size + 6 * graph.arc_count) * NANOSECOND
    sweep_steps = 1 + size // STEP_VERTICES
    unspent = 0

    def take_steps(steps: int) -> int:
        nonlocal unspent
        sweeps, unspent = divmod(unspent + steps, sweep_steps)
        _sweep(forest, sweeps)
        return steps

    for run in itertools.count():
        sweeps = int(min(FIRST_SWEEPS * GROWTH ** min(run, 200), MOST_SWEEPS))
        hot = rng.uniform(*HOTTEST)
        for temperature, count in ((hot * typical, sweeps), (0, 2 + sweeps // 10)):
            heat[:] = temperature, (COLD / hot) ** (1 / sweeps)
            yield from arena.budget.spend_all(take_steps, sweep_effort / sweep_steps, count * sweep_steps)
        arena.offer(forest.inside)


@kernel
def _sweep(forest: Forest, sweeps: int) -> None:
    for _ in range(sweeps):
        _redraw(forest, _grow(forest))
        forest.heat[0] *= forest.heat[1]


@inline
def _grow(forest: Forest) -> int:
    """Grow trees at random, by vertices with just one neighbour in them. Return how many have joined."""
    order, links, size = forest.order, forest.links, len(forest.order)
    for vertex in range(size):
        links[vertex] = 0
    joined, first = 0, random_below(forest.stream, size)
    for offset in range(first, first + size):
        root = offset - size * (offset >= size)
        if links[root]:
            continue
        order[joined], forest.parents[root], links[root], end = root, NONE, 1, joined + 1
        while joined < end:
            place = joined + random_below(forest.stream, end - joined)
            vertex = order[place]
            if links[vertex] > 1:
                order[place], end = order[end - 1], end - 1
                continue
            order[place] = order[joined]
            order[joined], links[vertex], joined = vertex, -size, joined + 1
            for neighbour in neighbours(forest.graph, vertex):
                links[neighbour] += 1
                if links[neighbour] == 1:
                    order[end], forest.parents[neighbour], end = neighbour, vertex, end + 1
    return joined


@inline
def _redraw(forest: Forest, count: int) -> None:
    """Decide all vertices of the forest anew, by dynamic programming with noise.

    Uniform noise on a gain decides its vertex, so a parent expects a parabola where the noise matters.
    """
    gains, inside, heat = forest.gains, forest.inside, forest.heat[0]
    for vertex in range(len(gains)):
        gains[vertex] = forest.weights[vertex]
    for vertex in range(len(gains)):
        if inside[vertex] and forest.links[vertex] > 0:
            for neighbour in neighbours(forest.graph, vertex):
                gains[neighbour] = -math.inf
    curvature = 0.25 / heat if heat else 0.0
    for place in range(count - 1, -1, -1):
        vertex = forest.order[place]
        if forest.parents[vertex] != NONE:
            overlap = max(0.0, heat - abs(gains[vertex]))
            gains[forest.parents[vertex]] -= max(0.0, gains[vertex]) + curvature * overlap * overlap
    for vertex in forest.order[:count]:
        noise = heat * (random_below(forest.stream, CHANCES) * (2 / CHANCES) - 1)
        parent = forest.parents[vertex]
        inside[vertex] = (gains[vertex] >= noise) & (parent == NONE or not inside[parent])
