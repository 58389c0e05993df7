"""Decomposes a graph into large cliques, in linear memory. One of size s adds s (s + 1) / 2 to the bound."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, are_adjacent, neighbours
from kempe.kernels import Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.indexed_set import IndexedSet, exclude, include, set_of
from kempe.kernels.random import new_stream, random_below, random_fraction
from kempe.search.arithmetic import geometric
from kempe.search.work import NANOSECOND, Rng, StepBudget, Work
from ..goal import LeastSum

STAGES, COLD = 20, 0.12
HOT = (0.1, 0.8)  # The least and the most, for each vertex of the largest clique.
GROWTHS = 2  # Tries at a clique around one vertex.


class Progress:
    bound: int
    next_vertex: int
    wanted: int  # The size of the cliques that the greedy start is taking.


@kernel_state
class Cover(NamedTuple):
    graph: Adjacency
    progress: Progress
    cliques: Ints  # Each vertex's clique.
    sizes: Ints
    unused: IndexedSet  # The names of the empty cliques.
    promise: Ints  # The largest clique that the greedy start still expects around each vertex.
    members: Ints  # Scratch.
    best: BestSeen
    stream: Longs


def annealed_covers(goal: LeastSum, rng: Rng) -> Work:
    """Take large cliques greedily and then anneal, again and again, and now and then ever more slowly.

    Where cliques are large the greedy start decides, so most cycles are short.
    """
    graph = goal.graph
    budget = StepBudget(None)
    step_effort = (30 + graph.mean_degree) * NANOSECOND
    for cycle in itertools.count():
        cover = new_cover(graph, goal.cores.degeneracy + 1, rng)
        while cover.progress.wanted > 1:
            yield budget.spend(functools.partial(take_cliques, cover), 10 * step_effort)
        goal.has_cover(cover.cliques)
        start_from(cover.best, cover.cliques, -cover.progress.bound)
        hot = 2 * COLD + rng.uniform(*HOT) * cover.sizes.max()
        steps = int(graph.size * 1.3 ** (min(cycle, 30) * rng.random() ** 3))
        for temperature in geometric(hot, COLD, STAGES):
            yield from budget.spend_all(functools.partial(regroup, cover, temperature), step_effort, steps)
            goal.has_cover(cover.best.values)


def new_cover(graph: Adjacency, largest: int, rng: Rng) -> Cover:
    """Return a cover in which each vertex is a clique of its own."""
    size = graph.size
    progress = record(Progress)
    progress.bound, progress.wanted = size, largest
    return Cover(
        graph=graph,
        progress=progress,
        cliques=np.arange(size, dtype=np.int32),
        sizes=np.append(ints(size, 1), np.int32(0)),
        unused=set_of(np.arange(size + 1) == size),
        promise=graph.degrees.astype(np.int32) + 1,
        members=ints(size),
        best=new_best_seen(size),
        stream=new_stream(rng),
    )


@kernel
def take_cliques(cover: Cover, steps: int) -> int:
    """Pass over the vertices that are still alone, once for each size of clique from the largest down."""
    progress = cover.progress
    for taken in range(steps):
        if progress.wanted <= 1:
            return taken
        vertex = progress.next_vertex
        if cover.sizes[cover.cliques[vertex]] == 1 and cover.promise[vertex] >= progress.wanted:
            cover.promise[vertex] = 0
            for _ in range(GROWTHS):
                others = _grow(cover, vertex)
                cover.promise[vertex] = max(cover.promise[vertex], others + 1)
                if others + 1 >= progress.wanted:
                    for member in cover.members[:others]:
                        _move(cover, member, cover.cliques[vertex])
                    break
        progress.next_vertex = (vertex + 1) % len(cover.cliques)
        progress.wanted -= progress.next_vertex == 0
    return steps


@inline
def _grow(cover: Cover, vertex: int) -> int:
    """List lone vertices that make a clique with this one. Early ones, in dense parts, are preferred."""
    members, chosen, listed = cover.members, 0, 0
    for neighbour in neighbours(cover.graph, vertex):
        members[listed] = neighbour
        listed += cover.sizes[cover.cliques[neighbour]] == 1
    while chosen < listed:
        pick = chosen + random_below(cover.stream, 1 + random_below(cover.stream, listed - chosen))
        members[chosen], members[pick] = members[pick], members[chosen]
        chosen = kept = chosen + 1
        for candidate in members[chosen:listed]:
            members[kept] = candidate
            kept += are_adjacent(cover.graph, members[chosen - 1], candidate)
        listed = kept
    return chosen


@kernel
def regroup(cover: Cover, temperature: float, steps: int) -> int:
    """Take steps of annealing on the cover.

    A random vertex makes a new clique with its neighbours in a random neighbour's clique.
    """
    for _ in range(steps):
        vertex = random_below(cover.stream, len(cover.cliques))
        near = neighbours(cover.graph, vertex)
        own = cover.cliques[vertex]
        other = cover.cliques[near[random_below(cover.stream, len(near))]] if len(near) else own
        if other == own:
            continue
        joining = 0
        for neighbour in near:
            joining += cover.cliques[neighbour] == other
        gain = joining + 1 - cover.sizes[own] - joining * (cover.sizes[other] - joining)
        if gain >= 0 or random_fraction(cover.stream) < math.exp(gain / temperature):
            fresh = cover.unused.members[0]
            _move(cover, vertex, fresh)
            for neighbour in near:
                if cover.cliques[neighbour] == other:
                    _move(cover, neighbour, fresh)
            if -cover.progress.bound < cover.best.cost[0]:
                save(cover.best, cover.cliques, -cover.progress.bound)
    return steps


@inline
def _move(cover: Cover, vertex: int, clique: int) -> None:
    old_clique, cover.cliques[vertex] = cover.cliques[vertex], clique
    cover.sizes[clique] += 1
    cover.progress.bound += cover.sizes[clique] - cover.sizes[old_clique]
    cover.sizes[old_clique] -= 1
    exclude(cover.unused, clique)
    if not cover.sizes[old_clique]:
        include(cover.unused, old_clique)
    note_move(cover.best, vertex)
