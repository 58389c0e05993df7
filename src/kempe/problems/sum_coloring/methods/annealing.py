"""Annealing on the sum, through colourings with conflicts.

A conflict has a price. It is higher in a low colour, where a vertex gains more by staying, and on an edge
that often conflicts. A controller moves all prices so that the conflicts follow a plan, down to none.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, neighbours, twin_arcs
from kempe.graph.greedy import color_count, completed, uncolor_conflicts
from kempe.graph.limits import require_memory
from kempe.kernels import HUGE, Ints, Longs, aligned, inline, ints, kernel, kernel_state, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.random import new_stream, random_below
from kempe.search.arithmetic import elementwise
from kempe.search.work import CALL_EFFORT, NANOSECOND, Rng, Sliced
from ..goal import Individual, Objective

Singles = NDArray[np.float32]

BLOCK = 16  # Colours that are compared at once.
SPARE_COLORS = 3
FIRST_WEIGHT, MAX_LOAD = 256, 1 << 30
CLOSED = 1e30  # The rank of a colour that no vertex may take.
MIN_PRICE, MAX_PRICE = 1e-6, 1e6
COLD = 0.2
DISCOUNT = 0.85  # On a conflict in the highest colour.
PRICE_OVER_TEMPERATURE = 7  # Where the controller starts.
PLAN_ENDS = 0.9  # The share of the sweeps after which no conflict is planned.
EXPONENTIALS = -elementwise(math.log, (np.arange(4096) + 0.5) / 4096).astype(np.float32)


class Recipe(NamedTuple):
    sweeps: int
    heat: float  # The first temperature, for each colour of the start.
    conflicts: float  # Planned at the start, for each vertex.
    learning: int  # What a conflict adds to its edge's weight at each visit.


class Progress:
    cost: int  # By the present ranks.
    conflicts: int
    next_vertex: int
    sweep: int
    sweeps: int
    temperature: float
    cooling: float
    planned_conflicts: float
    price: float  # Of a unit of weight.
    learning: int
    max_weight: int
    gain: float  # The most that the price changes in a sweep, as a share.


@kernel_state
class AnnealingState(NamedTuple):
    graph: Adjacency
    twins: Ints
    weights: Ints  # Of the arcs.
    progress: Progress
    colors: Ints
    load: Ints  # [vertex, colour]: the weight of its edges into that class.
    sizes: Ints
    order: Ints  # The classes, from the largest.
    ranks: Singles  # What a vertex adds to the sum in each class.
    prices: Singles  # What a unit of load costs in each class.
    exponentials: Singles
    best: BestSeen
    stream: Longs


def anneal(objective: Objective, start: Ints, recipe: Recipe, rng: Rng) -> Sliced[Individual]:
    """Return the best colouring of one run. The start may have conflicts."""
    graph = objective.graph
    state = new_state(graph, start, recipe, rng)
    step_effort = (15 + len(state.sizes) / 2 + graph.mean_degree / 4) * NANOSECOND
    yield CALL_EFFORT + graph.arc_count * 10 * NANOSECOND
    yield from objective.budget.spend_all(functools.partial(visit_vertices, state), step_effort, HUGE)
    last = objective.offer(without_conflicts(graph, state.colors))
    return objective.offer(state.best.values) if state.best.cost[0] < last.cost else last


def new_state(graph: Adjacency, start: Ints, recipe: Recipe, rng: Rng) -> AnnealingState:
    progress = record(Progress)
    k = color_count(start)
    width = -(-(k + SPARE_COLORS) // BLOCK) * BLOCK
    require_memory(4 * graph.size * width, f"annealing {graph.size:,} vertices with {k:,} colours")
    progress.sweeps = recipe.sweeps
    progress.gain = min(0.2, max(0.01, 20 / recipe.sweeps))
    progress.temperature = hot = max(recipe.heat * k, 1.5 * COLD)
    progress.cooling = (max(COLD, hot / 10) / hot) ** (1 / recipe.sweeps)
    progress.planned_conflicts = recipe.conflicts * graph.size
    progress.learning = recipe.learning
    progress.max_weight = MAX_LOAD // max(1, graph.degrees.max())
    first_weight = min(FIRST_WEIGHT, progress.max_weight)
    progress.price = max(PRICE_OVER_TEMPERATURE * hot, k / 2) / first_weight
    state = AnnealingState(
        graph=graph,
        twins=twin_arcs(graph),
        weights=ints(len(graph.heads), first_weight),
        progress=progress,
        colors=start.copy(),
        load=aligned((graph.size, width), np.int32),
        sizes=np.bincount(start, minlength=width).astype(np.int32),
        order=np.arange(width, dtype=np.int32),
        ranks=aligned((width,), np.float32),
        prices=aligned((width,), np.float32),
        exponentials=EXPONENTIALS,
        best=new_best_seen(graph.size),
        stream=new_stream(rng),
    )
    start_from(state.best, start, HUGE)
    _fill(state)
    return state


def without_conflicts(graph: Adjacency, colors: Ints) -> Ints:
    enough = max(color_count(colors), int(graph.degrees.max()) + 1)
    colors = colors.copy()
    uncolor_conflicts(graph, colors, enough)
    return completed(graph, colors, enough)


@kernel
def _fill(state: AnnealingState) -> None:
    graph = state.graph
    for vertex, color in enumerate(state.colors):
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            state.load[vertex, state.colors[graph.heads[arc]]] += state.weights[arc]
            state.progress.conflicts += graph.heads[arc] < vertex and state.colors[graph.heads[arc]] == color
    _rank_classes(state)


@kernel
def visit_vertices(state: AnnealingState, steps: int) -> int:
    """Slice sampling: draw a level above the vertex's cost, and move it to any colour below that level."""
    progress = state.progress
    for taken in range(steps):
        if progress.sweep >= progress.sweeps:
            return taken
        vertex = progress.next_vertex
        own = state.colors[vertex]
        slack = np.float32(progress.temperature) * state.exponentials[random_below(state.stream, 4096)]
        level = _cost(state, vertex, own) + slack
        choices = np.int32(0)
        for block in range(len(state.sizes) // BLOCK):
            for lane in range(BLOCK):
                choices = np.int32(choices + np.int32(_cost(state, vertex, block * BLOCK + lane) <= level))
        if choices > 1:
            _move_below(state, vertex, level, random_below(state.stream, int(choices) - 1))
        if state.load[vertex, state.colors[vertex]]:
            _weigh_conflicts(state, vertex)
        progress.next_vertex += 1
        if progress.next_vertex == len(state.colors):
            _end_sweep(state)
    return steps


@inline
def _cost(state: AnnealingState, vertex: int, color: int) -> np.float32:
    cost: np.float32 = state.ranks[color] + state.prices[color] * np.float32(state.load[vertex, color])
    return cost


@inline
def _move_below(state: AnnealingState, vertex: int, level: np.float32, skipped: int) -> None:
    """Move the vertex to another colour whose cost is within the level, after skipping so many."""
    graph = state.graph
    progress = state.progress
    own = state.colors[vertex]
    color = -1
    while skipped >= 0:
        color += 1
        skipped -= (color != own) & (_cost(state, vertex, color) <= level)
    for arc in range(graph.starts[vertex], graph.ends[vertex]):
        state.load[graph.heads[arc], own] -= state.weights[arc]
        state.load[graph.heads[arc], color] += state.weights[arc]
    if state.load[vertex, own] or state.load[vertex, color]:
        for neighbour in neighbours(graph, vertex):
            progress.conflicts += (state.colors[neighbour] == color) - (state.colors[neighbour] == own)
    state.colors[vertex] = color
    state.sizes[own] -= 1
    state.sizes[color] += 1
    progress.cost += int(state.ranks[color] - state.ranks[own])
    note_move(state.best, vertex)
    if not progress.conflicts and progress.cost < state.best.cost[0]:
        save(state.best, state.colors, progress.cost)


@inline
def _weigh_conflicts(state: AnnealingState, vertex: int) -> None:
    graph = state.graph
    color = state.colors[vertex]
    learning = state.progress.learning
    for arc in range(graph.starts[vertex], graph.ends[vertex] if learning else 0):
        if state.colors[graph.heads[arc]] == color and state.weights[arc] < state.progress.max_weight:
            state.weights[arc] = state.weights[state.twins[arc]] = state.weights[arc] + learning
            state.load[vertex, color] += learning
            state.load[graph.heads[arc], color] += learning


@inline
def _end_sweep(state: AnnealingState) -> None:
    progress = state.progress
    progress.next_vertex, progress.sweep = 0, progress.sweep + 1
    progress.temperature *= progress.cooling
    planned = progress.planned_conflicts * max(0.0, 1 - progress.sweep / (PLAN_ENDS * progress.sweeps))
    excess = (progress.conflicts - planned) / (progress.conflicts + planned + 1)
    progress.price = min(max(progress.price * (1 + progress.gain * excess), MIN_PRICE), MAX_PRICE)
    _rank_classes(state)


@inline
def _rank_classes(state: AnnealingState) -> None:
    """Sort the classes, which are nearly in order. One empty class stays open."""
    order = state.order
    sizes = state.sizes
    progress = state.progress
    k = 0
    for place in range(len(order)):
        color = order[place]
        k += sizes[color] > 0
        while place and sizes[order[place - 1]] < sizes[color]:
            order[place], place = order[place - 1], place - 1
        order[place] = color
    progress.cost = 0
    for place, color in enumerate(order):
        state.ranks[color] = place + 1 if place <= k else CLOSED
        state.prices[color] = progress.price * (1 - DISCOUNT * min(place, k) / k)
        progress.cost += (place + 1) * sizes[color]
