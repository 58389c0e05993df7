"""One round of reductions for independent set, on a graph whose lists stay as they are.

Each rule removes vertices, and logs how each is decided once the rest is: by a *leader* that it follows or
opposes, or outright. Folding merges vertices; those are *frozen* until the next round rebuilds the lists.
"""

from typing import NamedTuple

from kempe.graph.adjacency import Adjacency, are_adjacent, neighbours
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, kernel, kernel_state
from kempe.kernels.indexed_set import IndexedSet, exclude, include

GONE, ALIVE, FROZEN = range(3)
LOGGED, GAINED, LOOKUPS_LEFT = range(3)
MAX_FOLDED = 6  # Twins are sought among the vertices with at most this many neighbours.
MAX_TWIN_SEARCH = 200


@kernel_state
class Round(NamedTuple):
    graph: Adjacency
    weights: Longs
    status: Bytes
    degrees: Longs  # Among the vertices that are not gone.
    merged_into: Ints
    waiting: IndexedSet
    near: Ints  # Scratch: one vertex's neighbours, and then its twins.
    log: Ints  # Rows of a vertex, its leader or NONE, and 1 if it is chosen when the leader is not.
    totals: Longs  # The rows in the log, the weight that is certain, and the lookups that may still be made.


@kernel
def apply_rules(state: Round) -> None:
    while state.waiting.size[0] and state.totals[LOOKUPS_LEFT] > 0:
        vertex = state.waiting.members[state.waiting.size[0] - 1]
        exclude(state.waiting, vertex)
        degree = _gather_neighbours(state, vertex)
        if degree != NONE and not _take_or_fold(state, vertex, degree):
            _remove_dominating(state, vertex, degree)


@inline
def _gather_neighbours(state: Round, vertex: int) -> int:
    """List the vertex's neighbours in `near`. Return their number, or NONE if any is off limits."""
    if state.status[vertex] != ALIVE:
        return NONE
    degree = 0
    state.totals[LOOKUPS_LEFT] -= (state.graph.ends[vertex] - state.graph.starts[vertex]) // 4
    for neighbour in neighbours(state.graph, vertex):
        if state.status[neighbour] == FROZEN:
            return NONE
        state.near[degree] = neighbour
        degree += state.status[neighbour] == ALIVE
    return degree


@inline
def _take_or_fold(state: Round, vertex: int, degree: int) -> bool:
    """Take or fold the vertex and its twins, if they outweigh all but one of their neighbours.

    A best set then has either them or all those neighbours.

    With one neighbour this is the pendant rule, and with two the folding of a path.
    """
    around, lightest = 0, HUGE
    for index in range(degree):
        around += state.weights[state.near[index]]
        lightest = min(lightest, state.weights[state.near[index]])
    end = _gather_twins(state, vertex, degree)
    own = 0
    for index in range(degree, end):
        own += state.weights[state.near[index]]
    if own < around - lightest or (own < around and degree > MAX_FOLDED):
        return False
    state.totals[GAINED] += own
    leader = state.near[0] if own < around and _are_independent(state, degree) else NONE
    for index in range(end):
        if index >= degree or leader == NONE:
            _remove(state, state.near[index], leader, index >= degree)
        elif degree > 1:
            state.status[state.near[index]], state.merged_into[state.near[index]] = FROZEN, leader
            if index:
                _log(state, state.near[index], leader, False)
    if leader != NONE:
        state.weights[leader] = around - own
    return True


@inline
def _gather_twins(state: Round, vertex: int, degree: int) -> int:
    """List the vertex, and others with the same neighbours, after those in `near`. Return the list's end."""
    state.near[degree], end = vertex, degree + 1
    if 1 < degree <= MAX_FOLDED:
        for other in neighbours(state.graph, state.near[degree - 1])[:MAX_TWIN_SEARCH]:
            alike = other != vertex and state.status[other] == ALIVE and state.degrees[other] == degree
            if alike and not _adjacent(state, other, vertex) and _joined_to_near(state, other, degree):
                state.near[end] = other
                end += 1
    return end


@inline
def _remove_dominating(state: Round, vertex: int, degree: int) -> None:
    """Remove the neighbours that the vertex can replace in any set.

    A neighbour that is no heavier, and is joined to all the others, can give way to the vertex.
    """
    for index in range(degree):
        other = state.near[index]
        possible = (
            state.degrees[other] >= state.degrees[vertex] and state.weights[other] <= state.weights[vertex]
        )
        if possible and state.totals[LOOKUPS_LEFT] > 0 and _joined_to_near(state, other, degree):
            _remove(state, other, NONE, False)


@inline
def _joined_to_near(state: Round, vertex: int, degree: int) -> bool:
    for index in range(degree):
        other = state.near[index]
        if other != vertex and state.status[other] != GONE and not _adjacent(state, vertex, other):
            return False
    return True


@inline
def _are_independent(state: Round, degree: int) -> bool:
    for first in range(degree):
        for second in range(first):
            if _adjacent(state, state.near[first], state.near[second]):
                return False
    return True


@inline
def _adjacent(state: Round, vertex: int, other: int) -> bool:
    state.totals[LOOKUPS_LEFT] -= 1
    return are_adjacent(state.graph, vertex, other)


@inline
def _remove(state: Round, vertex: int, leader: int, opposes: bool) -> None:
    state.status[vertex] = GONE
    _log(state, vertex, leader, opposes)
    for neighbour in neighbours(state.graph, vertex):
        state.degrees[neighbour] -= 1
        if state.status[neighbour] == ALIVE:
            include(state.waiting, neighbour)


@inline
def _log(state: Round, vertex: int, leader: int, opposes: bool) -> None:
    row = state.log[state.totals[LOGGED]]
    row[0], row[1], row[2] = vertex, leader, opposes
    state.totals[LOGGED] += 1
