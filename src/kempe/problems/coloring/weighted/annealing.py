"""Simulated annealing on the conflicts' weight. Where the sizes are fixed, two vertices also swap colours."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import find_arc
from kempe.graph.limits import require_memory
from kempe.kernels import NONE, Floats, Ints, Longs, aligned, inline, kernel, kernel_state, longs
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.indexed_set import IndexedSet, draw, exclude, include, set_of
from kempe.kernels.random import new_stream, random_below
from kempe.search.annealing.cooling import EXPONENTIAL, tolerance
from kempe.search.work import NANOSECOND, Rng
from .sizes import Conflicts

HOT = 0.4  # Of the deviation in what a colour costs a vertex, in a random colouring.
COLD, LIGHT_SHARE = 0.1, 0.05  # Of the weight that this share of the edges stays below.
TRIES = 8  # In a step, for one vertex.


@kernel_state
class State(NamedTuple):
    conflicts: Conflicts
    heaviest: Longs  # [vertex]: of its edges.
    colors: Ints
    costs: Longs  # [vertex, colour]
    sizes: Longs
    suspects: IndexedSet  # Each vertex with a conflict, and some that have lost theirs.
    cost: Longs
    enough: int  # The walk stops at exactly this cost.
    best: BestSeen
    exponential: Floats
    stream: Longs


class ConflictAnnealer:
    def __init__(
        self, conflicts: Conflicts, colors: Ints, rng: Rng, offer: Callable[[int, Ints], None], enough: int
    ) -> None:
        graph, weights, k = conflicts.graph, conflicts.weights, conflicts.k
        require_memory(16 * graph.size * k, f"a table of {graph.size:,} vertices and {k:,} colours")
        costs = longs((graph.size, k))
        tails = np.repeat(np.arange(graph.size), graph.degrees)
        np.add.at(costs, (tails, colors[graph.heads]), weights)
        own = costs[np.arange(graph.size), colors]
        best = new_best_seen(graph.size)
        cost = aligned((1,), np.int64)
        cost[0] = own.sum() // 2
        start_from(best, colors, cost[0])
        heaviest = longs(graph.size)
        np.maximum.at(heaviest, tails, weights)
        self.state = State(
            conflicts=conflicts,
            heaviest=heaviest,
            colors=colors.copy(),
            costs=costs,
            sizes=np.bincount(colors, minlength=k),
            suspects=set_of(own > 0),
            cost=cost,
            enough=enough,
            best=best,
            exponential=EXPONENTIAL,
            stream=new_stream(rng),
        )
        self._offer = offer
        paid = np.sort(np.maximum(1, weights)).astype(float)
        self.cold = COLD * paid[int(LIGHT_SHARE * len(paid))]
        self.hot = max(3 * self.cold, HOT * float(np.sqrt(np.square(paid).sum() / graph.size / k)))
        self.sweep = 1 + graph.size * k // TRIES
        try_nanoseconds = 20 if conflicts.is_equitable else 7
        self.step_effort = (try_nanoseconds * TRIES + graph.mean_degree / 4) * NANOSECOND

    def take_steps(self, temperature: float, steps: int) -> int:
        return _take_steps(self.state, temperature, steps)

    def report(self) -> None:
        best = self.state.best
        if best.cost[0] < best.reported_cost[0]:
            best.reported_cost[0] = best.cost[0]
            self._offer(int(best.cost[0]), best.values)


@kernel
def _take_steps(state: State, temperature: float, steps: int) -> int:
    for step in range(steps):
        if state.cost[0] == state.enough:
            return step
        vertex = _next_vertex(state)
        for attempt in range(TRIES):
            tolerated = tolerance(state.exponential, state.stream, temperature)
            swaps = state.conflicts.is_equitable and attempt > 0
            if _try_swap(state, vertex, tolerated) if swaps else _try_move(state, vertex, tolerated):
                break
        if state.cost[0] < state.best.cost[0]:
            save(state.best, state.colors, state.cost[0])
    return steps


@inline
def _next_vertex(state: State) -> int:
    """Draw the vertex to move.

    Half of the steps go to the vertices with conflicts, which in a large graph may be few.
    """
    while state.suspects.size[0] and random_below(state.stream, 2):
        vertex = draw(state.suspects, state.stream)
        if state.costs[vertex, state.colors[vertex]]:
            return vertex
        exclude(state.suspects, vertex)
    return random_below(state.stream, len(state.colors))


@inline
def _try_move(state: State, vertex: int, tolerated: float) -> bool:
    own, color = state.colors[vertex], random_below(state.stream, state.conflicts.k)
    keeps_sizes = not state.conflicts.is_equitable or state.sizes[color] < state.sizes[own]
    is_cheap = state.costs[vertex, color] - state.costs[vertex, own] <= tolerated
    if is_cheap and color != own and keeps_sizes and _may_take(state, vertex, color):
        _move(state, vertex, color)
        return True
    return False


@inline
def _try_swap(state: State, vertex: int, tolerated: float) -> bool:
    other, costs = random_below(state.stream, len(state.colors)), state.costs
    own, theirs = state.colors[vertex], state.colors[other]
    rise = costs[vertex, theirs] - costs[vertex, own] + costs[other, own] - costs[other, theirs]
    # Each counts the other as still there. That is looked up only if it can matter.
    if own == theirs or rise - 2 * min(state.heaviest[vertex], costs[vertex, theirs]) > tolerated:
        return False
    arc = find_arc(state.conflicts.graph, vertex, other) if rise > tolerated else NONE
    rise -= 0 if arc == NONE else 2 * state.conflicts.weights[arc]
    if rise <= tolerated and _may_take(state, vertex, theirs) and _may_take(state, other, own):
        _move(state, vertex, theirs)
        _move(state, other, own)
        return True
    return False


@inline
def _may_take(state: State, vertex: int, color: int) -> bool:
    return not len(state.conflicts.barred) or not state.conflicts.barred[vertex, color]


@inline
def _move(state: State, vertex: int, color: int) -> None:
    graph, own = state.conflicts.graph, state.colors[vertex]
    state.cost[0] += state.costs[vertex, color] - state.costs[vertex, own]
    for arc in range(graph.starts[vertex], graph.ends[vertex]):
        state.costs[graph.heads[arc], own] -= state.conflicts.weights[arc]
        state.costs[graph.heads[arc], color] += state.conflicts.weights[arc]
    for arc in range(graph.starts[vertex], graph.ends[vertex] if state.costs[vertex, color] else 0):
        if state.colors[graph.heads[arc]] == color:
            include(state.suspects, graph.heads[arc])
            include(state.suspects, vertex)
    state.colors[vertex] = color
    state.sizes[own] -= 1
    state.sizes[color] += 1
    note_move(state.best, vertex)
