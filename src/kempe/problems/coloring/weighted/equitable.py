"""The search for classes whose sizes differ by at most one, at no more conflicts."""

import itertools
from collections.abc import Iterator, Mapping, Set

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.graph.greedy import barred_from, count_conflicts
from kempe.kernels import Ints
from kempe.search.annealing.cooling import cycles
from kempe.search.work import StepBudget
from .annealing import ConflictAnnealer
from .sizes import Conflicts, fitted

MAX_CELLS = 50_000_000
CYCLES = 7  # A small graph that has resisted so many has hardly any such colouring.


def equitable(
    graph: Adjacency, colors: Ints, classes: Ints, lists: Mapping[int, Set[int]], seed: int, effort: float
) -> Iterator[Ints | None]:
    """Yield None after each slice, and at last the colouring if one is found with so much effort."""
    k = len(classes)
    value = count_conflicts(graph, colors)
    has_hub = not value and graph.size - graph.degrees.max(initial=0) < graph.size // k
    if graph.size * k > MAX_CELLS or has_hub:
        return
    weights = np.ones(len(graph.heads), np.int64)
    conflicts = Conflicts(graph, weights, barred_from(lists, classes, graph.size), k, True)
    start = fitted(conflicts, np.searchsorted(classes, colors).astype(np.int32))
    if start is None:
        return
    if count_conflicts(graph, start) == value:
        yield classes[start]
        return
    annealer = ConflictAnnealer(conflicts, start, np.random.default_rng(seed), lambda *_: None, value)
    if not value:
        annealer.hot /= 2  # Most of a colouring without conflicts is worth keeping.
    spent = 0.0
    for cycle in itertools.islice(cycles(annealer, StepBudget(None), lambda: 0), CYCLES):
        for slice_effort in cycle.cool():
            spent += slice_effort
            is_found = annealer.state.cost[0] == value
            yield classes[annealer.state.colors] if is_found else None
            if is_found or spent > effort:
                return
