"""Annealing by legal moves alone, 64 vertices at a time. On a dense graph few moves are legal, and two
comparisons of bytes find those that are also accepted."""

import functools
import math
from typing import NamedTuple

import numpy as np

import kempe.kernels.vector as vector
from kempe.graph.adjacency import Adjacency, bit_rows
from kempe.graph.greedy import color_count
from kempe.kernels import Bytes, Ints, Longs, aligned, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.bits import flip_bit, has_bit, trailing_zeros, words_for
from kempe.kernels.indexed_set import IndexedSet, exclude, include, new_set, set_of
from kempe.kernels.random import new_stream, random_below
from kempe.kernels.vector import LANES
from kempe.search.arithmetic import geometric
from kempe.search.work import NANOSECOND, Rng, Sliced, StepBudget
from ..goal import Individual, Objective, color_sum, ranked
from .annealing import COLD, EXPONENTIALS, Recipe, Singles, without_conflicts

LARGEST_CLASS = 250  # Its counts fit in a byte.
FROZEN = 255
REGION_CLASSES, REGION_STEPS, REGION_TRIES = (6, 22), 60_000, 100
MIN_DENSITY = 0.3
STAGES, COOLING = 15, 4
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
    """Return whether the graph is dense enough for this annealer, and the classes small enough."""
    return graph.mean_degree >= MIN_DENSITY * graph.size and np.bincount(start).max() < LARGEST_CLASS / 2


def anneal_densely(objective: Objective, start: Ints, recipe: Recipe, rng: Rng) -> Sliced[Individual]:
    graph = objective.graph
    legal = ranked(without_conflicts(objective.graph, start))
    if not suits(graph, legal.colors):
        return objective.offer(legal.colors)
    state = new_state(graph, legal.colors, rng)
    steps = STEPS_FOR_A_VISIT * recipe.sweeps * graph.size
    yield from _cool(state, recipe.heat * color_count(start), steps, objective.budget)
    return objective.offer(state.best.values)


def anneal_regions(objective: Objective, start: Ints, recipe: Recipe, rng: Rng) -> Sliced[Individual]:
    """Anneal a few related classes at a time, so that gains in separate regions add up."""
    graph = objective.graph
    best = ranked(start)
    for _ in range(math.ceil(STEPS_FOR_A_VISIT * recipe.sweeps * graph.size / REGION_STEPS)):
        if not suits(graph, best.colors):
            break
        state = new_state(graph, best.colors, rng)
        _freeze_all_but_a_region(state, int(rng.integers(*REGION_CLASSES)))
        yield from _cool(state, recipe.heat * color_count(start), REGION_STEPS, objective.budget)
        if state.best.cost[0] <= best.cost:
            best = ranked(state.best.values)
    return objective.offer(best.colors)


def _cool(state: DenseState, hot: float, steps: int, budget: StepBudget) -> Sliced[None]:
    step_effort = (20 + len(state.colors) / 40) * NANOSECOND
    hot = max(hot, COLD)
    for stage, temperature in enumerate(geometric(hot, hot / COOLING, STAGES)):
        if stage == STAGES // 3:  # Or the start might be returned as the best.
            start_from(state.best, state.colors, state.progress.cost)
        yield from budget.spend_all(
            functools.partial(fill_classes, state, temperature), step_effort, math.ceil(steps / STAGES)
        )


@kernel
def _freeze_all_but_a_region(state: DenseState, count: int) -> None:
    """Choose up to `count` classes, and freeze the vertices of all others.

    The region grows by the class of a random vertex that is not joined to a random one inside.
    """
    size, region = len(state.colors), state.used
    while region.size[0]:
        exclude(region, region.members[0])
    include(region, state.colors[random_below(state.stream, size)])
    for _ in range(REGION_TRIES * size):
        inside, other = random_below(state.stream, size), random_below(state.stream, size)
        has_room = region.size[0] < count
        if has_room and region.place[state.colors[inside]] and not has_bit(state.rows[inside], other):
            include(region, state.colors[other])
    for vertex, color in enumerate(state.colors):
        state.own_size[vertex] = state.own_size[vertex] if region.place[color] else FROZEN


def new_state(graph: Adjacency, colors: Ints, rng: Rng) -> DenseState:
    """Return the state of a colouring whose classes are numbered from the largest."""
    size = graph.size
    words = words_for(graph.size)
    width = 2 * color_count(colors) + 2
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
    """Take steps of annealing.

    A step draws a class and a tolerance, and moves there each vertex that may go at no greater cost.
    """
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
