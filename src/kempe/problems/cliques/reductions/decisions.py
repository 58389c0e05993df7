"""What `include`, `exclude` and a cover's loops decide, and what they leave to the search."""

import numpy as np

from kempe.errors import ImpossibleError
from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import adjacency_of
from ..check import evaluate_set
from ..instance import Instance
from ..scale import Decided


def decided(instance: Instance) -> Decided | None:
    """Return None if all vertices are free. For a cover, the set that is searched is what it leaves out."""
    problem, graph, _, looped, include, exclude = instance
    if looped is None and include is None and exclude is None:
        return None
    inside, outside = (np.zeros(len(graph.vertices), np.bool_) for _ in range(2))
    for flags, vertices in ((inside, looped), (inside, include), (outside, exclude)):
        flags[[] if vertices is None else vertices] = True
    for vertex in np.flatnonzero(inside & outside)[:1].tolist():
        reason = "is included" if include is not None and vertex in include else "has a loop"
        raise ImpossibleError(f"{graph.vertices[vertex]!r} {reason}, and is excluded too")
    is_cover = problem == "vertex-cover"
    taken = outside if is_cover else inside
    if fault := evaluate_set(instance, taken != is_cover).reason:
        raise ImpossibleError(f"of the {'excluded' if is_cover else 'included'} vertices, {fault}")
    tails, heads = edge_ends(adjacency_of(graph))
    taken_neighbours = np.bincount(np.append(heads[taken[tails]], tails[taken[heads]]), minlength=len(taken))
    fits = taken_neighbours == (taken.sum() if problem == "clique" else 0)
    free = fits & ~inside & ~outside
    return Decided(np.flatnonzero(free).astype(np.int32), ~free & ~outside if is_cover else inside)
