"""The checks of vertex sets, in plain NumPy: they share nothing with the kernels."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import vertex_flags
from kempe.problems.verdict import Verdict, of_size
from kempe.search.arithmetic import are_whole
from .instance import Instance

Flags = NDArray[np.bool_]


def parse_set(instance: Instance, candidate: Candidate) -> Flags:
    return vertex_flags(candidate, instance.graph.vertices)


def verify_set(instance: Instance, chosen: Flags, k: int | None) -> Verdict:
    return of_size(evaluate_set(instance, chosen), k, int(chosen.sum()))


def evaluate_set(instance: Instance, chosen: Flags) -> Verdict:
    problem, graph, weights, forced = instance.problem, instance.graph, instance.weights, instance.forced
    members = np.flatnonzero(chosen).tolist()
    value: float = len(members)
    if weights is not None:
        taken = [weights[member] for member in members]
        value = sum(map(int, taken)) if are_whole(weights) else math.fsum(taken)
    for vertices, wanted, fault in (
        (instance.include, True, "included, but is missing"),
        (instance.exclude, False, "excluded, but is there"),
    ):
        if vertices is not None and len(wrong := vertices[chosen[vertices] != wanted]):
            return Verdict(value, f"{graph.vertices[wrong[0]]!r} is {fault}")
    if problem == "clique":
        return Verdict(value, _name_pair(graph, _missing_edge(graph, chosen), "are not joined"))
    if forced is not None and len(left_out := forced[~chosen[forced]]):
        return Verdict(value, f"{graph.vertices[left_out[0]]!r} has a loop, and is not in the cover")
    inner = _edges_within(graph, ~chosen if problem == "vertex-cover" else chosen)
    fault = "are joined, and neither is in the cover" if problem == "vertex-cover" else "are joined"
    return Verdict(value, _name_pair(graph, inner[0] if len(inner) else None, fault))


def _edges_within(graph: Graph, chosen: Flags) -> NDArray[Any]:
    tails, heads = edge_ends(adjacency_of(graph))
    inner = chosen[tails] & chosen[heads]
    return np.column_stack((tails[inner], heads[inner]))


def _missing_edge(graph: Graph, chosen: Flags) -> tuple[int, int] | None:
    inner = _edges_within(graph, chosen)
    lacking = np.flatnonzero(chosen & (np.bincount(inner.ravel(), minlength=len(chosen)) < chosen.sum() - 1))
    if not len(lacking):
        return None
    reached = np.append(inner[(inner == lacking[0]).any(axis=1)], lacking[0])
    return int(lacking[0]), int(np.setdiff1d(np.flatnonzero(chosen), reached)[0])


def _name_pair(graph: Graph, pair: Any, fault: str) -> str | None:
    return None if pair is None else f"{graph.vertices[pair[0]]!r} and {graph.vertices[pair[1]]!r} {fault}"
