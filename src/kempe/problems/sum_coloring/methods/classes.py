"""Colour classes as the thesis's tabu searches keep them, with a move's change in cost in constant time.

The largest class takes colour 1, the next colour 2, and so on. If q[s] classes have s vertices or more, their
s-th vertices therefore add up to q[s] (q[s] + 1) / 2, and nothing ever needs sorting.
"""

from typing import NamedTuple

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.graph.limits import require_memory
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.indexed_set import IndexedSet, exclude, include, new_set
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import Rng

SPARE_CLASSES = 8


class Tally:
    cost: int
    conflicts: int
    k: int  # Moves lead to the first k classes. The others are empty.
    step: int
    stale: int  # Steps since the last improvement.
    of_cliques: int  # If set, the graph is a complement, and the cost is minus the bound of its cliques.


@kernel_state
class Classes(NamedTuple):
    graph: Adjacency
    tally: Tally
    colors: Ints
    sizes: Ints
    at_least: Ints  # q.
    rivals: Ints  # [vertex, colour]: its neighbours in that class.
    closed: Ints  # How many classes hold a neighbour of the vertex.
    tabu_until: Longs  # [vertex, colour]
    conflicting: IndexedSet
    best: BestSeen
    stream: Longs


def classes_of(graph: Adjacency, colors: Ints, rng: Rng, *, of_cliques: bool = False) -> Classes:
    size = graph.size
    tally = record(Tally)
    tally.k = colors.max() + 1
    tally.of_cliques = of_cliques
    shape = size, tally.k + SPARE_CLASSES
    require_memory(12 * size * shape[1], f"a tabu search on {size:,} vertices and {tally.k:,} colours")
    state = Classes(
        graph=graph,
        tally=tally,
        colors=colors.copy(),
        sizes=ints(shape[1]),
        at_least=ints(size + 2),
        rivals=ints(shape),
        closed=ints(size),
        tabu_until=longs(shape),
        conflicting=new_set(size),
        best=new_best_seen(size),
        stream=new_stream(rng),
    )
    _enter_all(state)
    start_from(state.best, colors, HUGE if tally.conflicts else tally.cost)
    return state


@kernel
def _enter_all(state: Classes) -> None:
    for vertex, color in enumerate(state.colors):
        _resize(state, color, 1)
        state.tally.conflicts += state.rivals[vertex, color]
        for neighbour in neighbours(state.graph, vertex):
            state.closed[neighbour] += state.rivals[neighbour, color] == 0
            state.rivals[neighbour, color] += 1
    for vertex in range(len(state.colors)):
        _file(state, vertex)


@inline
def shift_change(state: Classes, source: int, target: int, count: int) -> int:
    """Return the change in cost if one class grows by `count` vertices at another's expense."""
    shrinking, growing = state.sizes[source], state.sizes[target]
    if state.tally.of_cliques:
        return int(count * (shrinking - growing - count))
    change = 0
    for shifted in range(count):
        place = growing + shifted + 1
        vacated = shrinking - count < place <= shrinking
        change += state.at_least[place] + 1 - vacated - state.at_least[shrinking - shifted]
    return change


@inline
def best_legal_move(state: Classes) -> tuple[int, int]:
    """Return a random best move that adds no conflict, or NONE."""
    tally, chosen, lowest, ties = state.tally, (NONE, NONE), HUGE, 0
    for vertex in range(len(state.colors)):
        own = state.colors[vertex]
        if state.closed[vertex] + 1 < tally.k:
            for color in range(tally.k):
                if not state.rivals[vertex, color] and color != own:
                    change = shift_change(state, own, color, 1)
                    if change <= lowest and is_allowed(state, state.tabu_until[vertex, color], change):
                        ties = 1 if change < lowest else ties + 1
                        if not random_below(state.stream, ties):
                            chosen, lowest = (vertex, color), change
    return chosen


@inline
def is_allowed(state: Classes, tabu_until: int, change: int) -> bool:
    return tabu_until <= state.tally.step or bool(state.tally.cost + change < state.best.cost[0])


@inline
def move(state: Classes, vertex: int, color: int, tenure: int) -> None:
    """Move the vertex, and forbid its return for `tenure` steps."""
    old_color, tally = state.colors[vertex], state.tally
    state.tabu_until[vertex, old_color] = tally.step + tenure + 1
    tally.conflicts += state.rivals[vertex, color] - state.rivals[vertex, old_color]
    _resize(state, old_color, -1)
    _resize(state, color, 1)
    state.colors[vertex] = color
    note_move(state.best, vertex)
    _file(state, vertex)
    for neighbour in neighbours(state.graph, vertex):
        state.rivals[neighbour, old_color] -= 1
        closes, opens = state.rivals[neighbour, color] == 0, state.rivals[neighbour, old_color] == 0
        state.closed[neighbour] += closes - opens
        state.rivals[neighbour, color] += 1
        if state.colors[neighbour] == old_color or state.colors[neighbour] == color:
            _file(state, neighbour)


@inline
def end_step(state: Classes) -> None:
    """Count a step, and save its colouring if it is the best.

    Of equally good colourings without conflicts, the last is kept.
    """
    tally = state.tally
    tally.step, tally.stale = tally.step + 1, tally.stale + 1
    if not tally.conflicts and tally.cost <= state.best.cost[0]:
        tally.stale *= tally.cost == state.best.cost[0]
        save(state.best, state.colors, tally.cost)


@inline
def _resize(state: Classes, color: int, change: int) -> None:
    place = state.sizes[color] + (change > 0)  # Of the vertex that comes or goes.
    rank = state.at_least[place] + (change > 0)
    state.tally.cost += change * (-place if state.tally.of_cliques else rank)
    state.at_least[place] += change
    state.sizes[color] += change


@inline
def _file(state: Classes, vertex: int) -> None:
    if state.rivals[vertex, state.colors[vertex]]:
        include(state.conflicting, vertex)
    else:
        exclude(state.conflicting, vertex)
