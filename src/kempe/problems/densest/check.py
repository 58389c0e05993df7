"""The check of a subgraph, in plain NumPy: it shares nothing with the kernels."""

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import vertex_flags
from kempe.problems.verdict import Verdict, of_size
from .instance import Instance

Flags = NDArray[np.bool_]


def parse_subgraph(instance: Instance, candidate: Candidate) -> Flags:
    return vertex_flags(candidate, instance.graph.vertices)


def evaluate_subgraph(instance: Instance, chosen: Flags) -> Verdict:
    size = int(chosen.sum())
    fault = None if size == instance.k else f"it has {size} vertices, not k = {instance.k}"
    return Verdict(verify_subgraph(instance, chosen, None).value, fault)


def verify_subgraph(instance: Instance, chosen: Flags, k: int | None) -> Verdict:
    tails, heads = edge_ends(adjacency_of(instance.graph))
    return of_size(Verdict(int(np.count_nonzero(chosen[tails] & chosen[heads]))), k, int(chosen.sum()))
