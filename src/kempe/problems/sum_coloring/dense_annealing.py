"""Annealing by legal moves alone, 64 vertices at a time. On a dense graph few moves are legal, and two
comparisons of bytes find those that are also accepted."""

import functools
import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, bit_rows
from kempe.kernels import vector
from kempe.kernels.arrays import Bytes, Ints, Longs, aligned, ints, longs, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.bits import flip_bit, trailing_zeros, words_for
from kempe.kernels.indexed_set import IndexedSet, exclude, include, new_set, set_of
from kempe.kernels.jit import inline, kernel
from kempe.kernels.random import new_stream, random_below
from kempe.kernels.state import kernel_state
from kempe.kernels.vector import LANES
from kempe.problems.coloring.greedy import color_count
from kempe.problems.sum_coloring.annealing import COLD, EXPONENTIALS, Recipe, Singles, without_conflicts
from kempe.problems.sum_coloring.goal import Individual, Objective, color_sum, ranked
from kempe.search.work import NANOSECOND, Sliced

LARGEST_CLASS = 250  # Its counts fit in a byte.
MIN_DENSITY = 0.3
STAGES, COOLING = 30, 6
STEPS_FOR_A_VISIT = 3  # So that a recipe takes about as long as it does through conflicts.


class Progress:
    cost: int


@kernel_state
class DenseState(NamedTuple):
    rows: Longs  # Each vertex's neighbours and itself, as bits.
    progress: Progress
    colors: Ints
    members: Longs  # Each class, as bits.
    sizes: Ints
    at_least: Ints  # How many classes have at least each size.
    blockers: Bytes  # [colour, vertex]: the members of the class that keep the vertex from moving there.
    own_size: Bytes  # Of each vertex's class.
    used: IndexedSet
    empty: IndexedSet
    exponentials: Singles
    best: BestSeen
    stream: Longs


def suits(graph: Adjacency, start: Ints) -> bool:
    return graph.mean_degree >= MIN_DENSITY * graph.size and np.bincount(start).max() < LARGEST_CLASS / 2


def anneal_densely(
    objective: Objective, start: Ints, recipe: Recipe, rng: np.random.Generator
) -> Sliced[Individual]:
    graph, legal = objective.graph, ranked(without_conflicts(objective.graph, start))
    if not suits(graph, legal.colors):
        return objective.offer(legal.colors)
    state = new_state(graph, legal.colors, rng)
    hot, steps = max(recipe.heat * color_count(start), COLD), STEPS_FOR_A_VISIT * recipe.sweeps * graph.size
    for stage, temperature in enumerate(np.geomspace(hot, hot / COOLING, STAGES)):
        if stage == STAGES // 3:  # Or the start might be returned as the best.
            start_from(state.best, state.colors, state.progress.cost)
        take_steps = functools.partial(fill_classes, state, temperature)
        yield from objective.budget.spend_all(
            take_steps, (20 + graph.size / 40) * NANOSECOND, math.ceil(steps / STAGES)
        )
    return objective.offer(state.best.values)


def new_state(graph: Adjacency, colors: Ints, rng: np.random.Generator) -> DenseState:
    """The classes must be numbered from the largest."""
    size, words, width = graph.size, words_for(graph.size), 2 * color_count(colors) + 2
    state = DenseState(
        rows=bit_rows(graph),
        progress=record(Progress),
        colors=colors.copy(),
        members=longs((width, words)),
        sizes=ints(width),
        at_least=ints(LARGEST_CLASS + 2),
        blockers=aligned((width, words * LANES), np.uint8),
        own_size=aligned((words * LANES,), np.uint8),
        used=new_set(width),
        empty=set_of(np.ones(width, np.bool_)),
        exponentials=EXPONENTIALS,
        best=new_best_seen(size),
        stream=new_stream(rng),
    )
    state.blockers[:, size:] = 1
    _enter_all(state)
    start_from(state.best, colors, color_sum(colors))
    return state


@kernel
def _enter_all(state: DenseState) -> None:
    for vertex, color in enumerate(state.colors):
        flip_bit(state.rows[vertex], vertex)
        _count(state, vertex, color, 1)


@kernel
def fill_classes(state: DenseState, temperature: float, steps: int) -> int:
    """A step draws a class and a tolerance, and moves there each vertex that may go at no greater cost."""
    words = state.rows.shape[1]
    for _ in range(steps):
        place = random_below(state.stream, state.used.size[0] + (state.empty.size[0] > 0))
        color = state.used.members[place] if place < state.used.size[0] else state.empty.members[0]
        tolerance = int(temperature * state.exponentials[random_below(state.stream, len(state.exponentials))])
        too_large = _too_large_to_leave(state, color, tolerance)
        for block in range(words):
            free = vector.equal(vector.load(state.blockers, (color * words + block) * LANES), vector.splat(0))
            movers = free & vector.below(vector.load(state.own_size, block * LANES), vector.splat(too_large))
            if movers:
                _move_one(state, block, movers, color)
                too_large = _too_large_to_leave(state, color, tolerance)
    return steps


@inline
def _too_large_to_leave(state: DenseState, color: int, tolerance: int) -> int:
    """Return the least size of a class that a vertex would lose too much by leaving for this one."""
    size = state.sizes[color] + 1
    if size > LARGEST_CLASS:
        return 0
    least_saving = state.at_least[size] + 1 - tolerance
    size += 1
    while state.at_least[size] >= max(1, least_saving):
        size += 1
    return int(size)


@inline
def _move_one(state: DenseState, block: int, movers: int, color: int) -> None:
    later = movers & (-1 << random_below(state.stream, LANES))
    vertex = block * LANES + trailing_zeros(later if later else movers)
    _count(state, vertex, state.colors[vertex], -1)
    _count(state, vertex, color, 1)
    state.colors[vertex] = color
    note_move(state.best, vertex)
    if state.progress.cost < state.best.cost[0]:
        save(state.best, state.colors, state.progress.cost)


@inline
def _count(state: DenseState, vertex: int, color: int, change: int) -> None:
    place, words = state.sizes[color] + (change > 0), state.rows.shape[1]
    state.progress.cost += change * (state.at_least[place] + (change > 0))
    state.at_least[place] += change
    state.sizes[color] += change
    flip_bit(state.members[color], vertex)
    for block in range(words):
        start = (color * words + block) * LANES
        blockers = vector.load(state.blockers, start)
        changed = vector.add(blockers, vector.splat(change))
        vector.store(state.blockers, start, vector.select(state.rows[vertex, block], changed, blockers))
        sizes = vector.load(state.own_size, block * LANES)
        sizes = vector.select(state.members[color, block], vector.splat(state.sizes[color]), sizes)
        vector.store(state.own_size, block * LANES, sizes)
    if place == 1:
        include(state.used if change > 0 else state.empty, color)
        exclude(state.empty if change > 0 else state.used, color)
