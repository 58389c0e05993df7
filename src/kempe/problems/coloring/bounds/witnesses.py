"""A few vertices that have no colouring by themselves, to explain why a graph has none."""

import itertools
from collections.abc import Mapping, Set

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.kernels import Ints
from kempe.search.run import Run
from kempe.search.work import StepBudget
from ..reductions.encoding import encode
from .counting import clique_bound
from .sat import raise_bound

TRIAL_EFFORT = 0.02
MOST_TRIALS = 150


def few_uncolorable(run: Run, graph: Adjacency, k: int, lists: Mapping[int, Set[int]]) -> Ints | None:
    """Return a few vertices that cannot be coloured, or None if a brief search proves no such thing.

    It leaves out ever smaller runs of vertices, for as long as the rest still cannot be coloured.
    """
    vertices = _refuted(run, graph, k, np.arange(graph.size, dtype=np.int32), lists, 50 * TRIAL_EFFORT)
    if vertices is None:
        return None
    trials = 0
    for halvings in range(1, len(vertices).bit_length() + 1):
        for part in np.array_split(vertices, min(len(vertices), 2**halvings)):
            trials += 1
            is_smallest_possible = not lists and len(vertices) == k + 1
            if trials > MOST_TRIALS or is_smallest_possible:
                return vertices
            fewer = _refuted(run, graph, k, np.setdiff1d(vertices, part), lists, TRIAL_EFFORT)
            if fewer is not None:
                vertices = fewer
    return vertices


def _refuted(
    run: Run, graph: Adjacency, k: int, vertices: Ints, lists: Mapping[int, Set[int]], effort: float
) -> Ints | None:
    """Return those of the vertices that are proven to have no colouring, if so much effort shows any."""
    inner = run.inner()
    own = {place: lists[vertex] for place, vertex in enumerate(vertices.tolist()) if vertex in lists}
    coloring, _ = encode(inner, induced(graph, vertices), k, own, None)
    for work in (clique_bound(coloring), raise_bound(coloring, StepBudget(None))):
        spent = itertools.accumulate(step for step in work if not isinstance(step, list))
        while not (inner.incumbent.bound or inner.incumbent.optimal) and next(spent, effort) < effort:
            pass
    if len(coloring.clique) > k:
        return np.sort(vertices[coloring.cores.original_name[coloring.clique[: k + 1]]])
    return vertices if inner.incumbent.bound else None
