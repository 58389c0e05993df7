"""What `include`, `exclude` and a cover's loops decide, and what they leave to the search."""

import numpy as np

from kempe.errors import ImpossibleError
from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import adjacency_of
from ..check import evaluate_set
from ..instance import Instance
from ..scale import Decided


def decided(instance: Instance) -> Decided | None:
    """Return the vertices that the terms decide, or None if all are free.

    For a cover, the set that is searched is what it leaves out.
    """
    problem = instance.problem
    graph = instance.graph
    include, exclude = instance.include, instance.exclude
    if instance.forced is None and include is None and exclude is None:
        return None

    inside = np.zeros(len(graph.vertices), np.bool_)
    outside = np.zeros(len(graph.vertices), np.bool_)
    for flags, vertices in ((inside, instance.forced), (inside, include), (outside, exclude)):
        if vertices is not None:
            flags[vertices] = True
    contradicted = np.flatnonzero(inside & outside).tolist()
    if contradicted:
        vertex = contradicted[0]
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
    in_answer = ~free & ~outside if is_cover else inside
    return Decided(np.flatnonzero(free).astype(np.int32), in_answer)
