"""MASC's double-neighbourhood tabu search (Jin's thesis, section 3.2.4)."""

import functools
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.graph.greedy import by_class_size, color_count
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.random import random_below
from kempe.methods import Masc
from kempe.search.work import NANOSECOND, Rng, Sliced
from ..goal import Individual, Objective
from .classes import Classes, best_legal_move, classes_of, end_step, is_allowed, move, shift_change


@kernel_state
class Chains(NamedTuple):
    """The cost is concave in the vertices shifted, so only two chains of two classes can be the best."""

    shift: Ints  # [a, b]: the most vertices, net, that one chain takes from a to b.
    member: Ints  # [a, b]: a vertex of a random such chain, or NONE.
    tabu_until: Longs  # [a, b]
    # Scratch, for the chains of one class: a union-find forest over the vertices outside it.
    leader: Ints
    balance: Ints  # For a leader, its chain's vertices inside the class less those outside.
    first_in_class: Ints
    ties: Ints


def double_neighbourhood_search(
    objective: Objective, start: Ints, params: Masc, rng: Rng
) -> Sliced[Individual]:
    """Search each neighbourhood in turn from the other's best, and perturb the very best when both stall."""
    best = current = objective.offer(start)
    steps_left = params.child_steps
    stale = 0
    frozen_for = 0
    while steps_left:
        for patience, by_chains in ((params.chain_patience, True), (params.move_patience, False)):
            state = classes_of(objective.graph, current.colors, rng)
            if by_chains:
                take_steps = functools.partial(exchange_chains, state, chains_of(state), frozen_for, patience)
            else:
                take_steps = functools.partial(move_vertices, state, patience)
            effort = _step_effort(objective.graph, state.tally.k, by_chains)
            yield from objective.budget.spend_all(take_steps, effort, steps_left)
            current = objective.offer(state.best.values)
            steps_left -= state.tally.step
            frozen_for = 0
            if current.cost < best.cost:
                best = current
                stale = 0
            else:
                stale += state.tally.step
        if stale >= params.perturb_after:
            current = Individual(perturbed(best.colors, rng), HUGE)
            stale = 0
            frozen_for = int(rng.integers(color_count(current.colors)))
    return best


def perturbed(colors: Ints, rng: Rng) -> Ints:
    """Move a third of the first class, which is the largest, into a new last one."""
    colors = by_class_size(colors)
    largest = np.flatnonzero(colors == 0)
    colors[rng.choice(largest, len(largest) // 3, replace=False)] = color_count(colors)
    return colors


def chains_of(state: Classes) -> Chains:
    k = state.tally.k
    size = len(state.colors)
    chains = Chains(ints((k, k)), ints((k, k)), longs((k, k)), ints(size), ints(size), ints(k), ints((k, k)))
    _survey_all(state, chains)
    return chains


def _step_effort(graph: Adjacency, k: int, by_chains: bool) -> float:
    if not by_chains:
        return (100 + 8 * graph.size) * NANOSECOND
    nanoseconds = 25 * graph.arc_count / k + 10 * k * k + 20 * graph.size
    return (100 + nanoseconds) * NANOSECOND


@kernel
def move_vertices(state: Classes, patience: int, steps: int) -> int:
    for taken in range(steps):
        if state.tally.stale >= patience:
            return taken
        vertex, color = best_legal_move(state)
        if vertex != NONE:
            move(state, vertex, color, random_below(state.stream, state.tally.k))
        end_step(state)
    return steps


@kernel
def exchange_chains(state: Classes, chains: Chains, frozen_for: int, patience: int, steps: int) -> int:
    """Take tabu steps that exchange Kempe chains, and return how many.

    The first and the last class sit out `frozen_for` steps.
    """
    tally = state.tally
    for taken in range(steps):
        if tally.stale >= patience:
            return taken
        source, target = _best_exchange(state, chains, int(tally.step < frozen_for))
        if source != NONE:
            _exchange(state, chains.member[source, target], source + target, chains.leader)
            until = tally.step + 1 + random_below(state.stream, tally.k)
            chains.tabu_until[source, target] = chains.tabu_until[target, source] = until
            _survey(state, chains, source)
            _survey(state, chains, target)
        end_step(state)
    return steps


@inline
def _best_exchange(state: Classes, chains: Chains, margin: int) -> tuple[int, int]:
    chosen, lowest, ties = (NONE, NONE), HUGE, 0
    for source in range(margin, state.tally.k - margin):
        for target in range(margin, state.tally.k - margin):
            if chains.member[source, target] != NONE and chains.shift[source, target] >= 0:
                change = shift_change(state, source, target, chains.shift[source, target])
                if change <= lowest and is_allowed(state, chains.tabu_until[source, target], change):
                    ties = 1 if change < lowest else ties + 1
                    if not random_below(state.stream, ties):
                        chosen, lowest = (source, target), change
    return chosen


@inline
def _exchange(state: Classes, first: int, color_total: int, queue: Ints) -> None:
    """Move one vertex to the other class, and then each that this puts in conflict."""
    move(state, first, color_total - state.colors[first], 0)
    queue[0], done, queued = first, 0, 1
    while done < queued:
        vertex, done = queue[done], done + 1
        for neighbour in neighbours(state.graph, vertex):
            if state.colors[neighbour] == state.colors[vertex]:
                move(state, neighbour, color_total - state.colors[neighbour], 0)
                queue[queued], queued = neighbour, queued + 1


@kernel
def _survey_all(state: Classes, chains: Chains) -> None:
    for color in range(state.tally.k):
        _survey(state, chains, color)


@inline
def _survey(state: Classes, chains: Chains, color: int) -> None:
    """Find the chains between this class and every other, in one pass over its edges."""
    for vertex in range(len(state.colors)):
        chains.leader[vertex], chains.balance[vertex] = vertex, -1
    for vertex in range(len(state.colors)):
        if state.colors[vertex] == color:
            _link_neighbours(state, chains, vertex)
    for other in range(state.tally.k):
        chains.member[color, other] = chains.member[other, color] = NONE
    for vertex, other in enumerate(state.colors):
        if chains.leader[vertex] == vertex and state.rivals[vertex, color]:
            _note_chain(state, chains, (color, other), vertex, chains.balance[vertex])
            _note_chain(state, chains, (other, color), vertex, -chains.balance[vertex])


@inline
def _link_neighbours(state: Classes, chains: Chains, vertex: int) -> None:
    for other in range(state.tally.k):
        chains.first_in_class[other] = NONE
    for neighbour in neighbours(state.graph, vertex):
        leader = neighbour
        while chains.leader[leader] != leader:
            chains.leader[leader] = chains.leader[chains.leader[leader]]
            leader = chains.leader[leader]
        first = chains.first_in_class[state.colors[neighbour]]
        if first == NONE:
            chains.first_in_class[state.colors[neighbour]] = leader
            chains.balance[leader] += 1
        elif first != leader:
            chains.leader[leader] = first
            chains.balance[first] += chains.balance[leader]


@inline
def _note_chain(state: Classes, chains: Chains, pair: tuple[int, int], member: int, shift: int) -> None:
    if chains.member[pair] == NONE or shift > chains.shift[pair]:
        chains.shift[pair], chains.ties[pair] = shift, 0
    if shift == chains.shift[pair]:
        chains.ties[pair] += 1
        if not random_below(state.stream, chains.ties[pair]):
            chains.member[pair] = member
