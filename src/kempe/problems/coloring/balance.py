"""Evens out the colour classes by exchanging Kempe chains, which never changes the number of conflicts."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.graph.greedy import barred_from
from kempe.kernels import Bytes, Floats, Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.kernels.random import new_stream, random_below

MAX_CHAIN = 300
SLICE_ARCS = 1_000_000
STAGES, COOLING = 25, 0.7  # A cycle of annealing. Its last stage takes no step for the worse.
FRUITLESS_CYCLES = 3


class Progress:
    unevenness: float  # The sum of the squares of the classes' loads, less its value at the start.
    lowest: float
    tolerance: float


@kernel_state
class BalanceState(NamedTuple):
    graph: Adjacency
    barred: Bytes
    weights: Floats
    progress: Progress
    colors: Ints
    loads: Floats
    sizes: Longs
    chain: Ints
    in_chain: Bytes
    best: BestSeen
    stream: Longs


def evened(
    graph: Adjacency,
    colors: Ints,
    classes: Ints,
    weights: Sequence[float] | None,
    lists: Mapping[int, Set[int]],
    seed: int,
) -> Iterator[Ints]:
    """Yield ever more even colourings with the colours in `classes`, until none can be or is found."""
    if len(classes) < 2:
        return
    state = _new_state(
        graph, np.searchsorted(classes, colors).astype(np.int32), classes, weights, lists, seed
    )
    progress = state.progress
    fruitless = 0
    arcs = 3 * (len(graph.heads) + graph.size) + 100_000
    least_spread = 1 if weights is None else 0
    while fruitless < FRUITLESS_CYCLES:
        before = progress.lowest
        for stage in range(STAGES, -1, -1):
            # The first cycle only descends, so that a large graph is well balanced early.
            is_first_cycle = not before and not fruitless
            only_descends = is_first_cycle or stage == 0
            progress.tolerance = 0 if only_descends else 4 * COOLING ** (STAGES - stage)
            for _ in range(math.ceil(arcs * 2**fruitless / SLICE_ARCS)):
                _exchange_chains(state, min(arcs * 2**fruitless, SLICE_ARCS))
                yield classes[state.best.values]
                loads = np.bincount(state.best.values, state.weights, len(classes))
                if np.ptp(loads) <= least_spread:
                    return
        fruitless = 0 if progress.lowest < before else fruitless + 1


def _new_state(
    graph: Adjacency,
    colors: Ints,
    classes: Ints,
    weights: Sequence[float] | None,
    lists: Mapping[int, Set[int]],
    seed: int,
) -> BalanceState:
    scaled = np.ones(graph.size) if weights is None else np.array(weights, float)
    scaled /= scaled.mean() or 1
    best = new_best_seen(graph.size)
    start_from(best, colors, 0)
    return BalanceState(
        graph=graph,
        barred=barred_from(lists, classes, graph.size),
        weights=scaled,
        progress=record(Progress),
        colors=colors,
        loads=np.bincount(colors, scaled, len(classes)).astype(float),
        sizes=np.bincount(colors, minlength=len(classes)),
        chain=ints(MAX_CHAIN),
        in_chain=np.zeros(graph.size, np.uint8),
        best=best,
        stream=new_stream(np.random.default_rng(seed)),
    )


@kernel
def _exchange_chains(state: BalanceState, arcs: int) -> None:
    progress = state.progress
    while arcs > 0:
        vertex = random_below(state.stream, len(state.colors))
        own = state.colors[vertex]
        other = random_below(state.stream, len(state.loads) - 1)
        other += other >= own
        length, whole, looked_at = _grow_chain(state, vertex, own, other)
        arcs -= looked_at + 10
        shifted, leaving = 0.0, 0
        for member in state.chain[:length]:
            side = 1 if state.colors[member] == own else -1
            state.in_chain[member] = False
            shifted += side * state.weights[member]
            leaving += side
        change = 2 * shifted * (shifted + state.loads[other] - state.loads[own])
        empties_a_class = leaving == state.sizes[own] or (leaving < 0 and -leaving == state.sizes[other])
        permitted = whole and not empties_a_class
        if permitted and change <= progress.tolerance * random_below(state.stream, 1000) / 1000:
            for member in state.chain[:length]:
                state.colors[member] = own + other - state.colors[member]
                note_move(state.best, member)
            state.loads[own], state.loads[other] = state.loads[own] - shifted, state.loads[other] + shifted
            state.sizes[own], state.sizes[other] = state.sizes[own] - leaving, state.sizes[other] + leaving
            progress.unevenness += change
            if progress.unevenness < progress.lowest - 1e-9:
                progress.lowest = progress.unevenness
                save(state.best, state.colors, 0)


@inline
def _grow_chain(state: BalanceState, vertex: int, own: int, other: int) -> tuple[int, bool, int]:
    """Return the chain's length, whether it is whole and may be exchanged, and the arcs looked at."""
    state.chain[0] = vertex
    state.in_chain[vertex] = True
    length = 1
    done = 0
    looked_at = 0
    while done < length:
        member = state.chain[done]
        done += 1
        if len(state.barred) and state.barred[member, own + other - state.colors[member]]:
            return length, False, looked_at
        for neighbour in neighbours(state.graph, member):
            looked_at += 1
            has_either_color = state.colors[neighbour] == own or state.colors[neighbour] == other
            if has_either_color and not state.in_chain[neighbour]:
                if length == MAX_CHAIN:
                    return length, False, looked_at
                state.chain[length], state.in_chain[neighbour] = neighbour, True
                length += 1
    return length, True, looked_at
