"""The check of a star colouring, in plain NumPy: it shares nothing with the kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import every_color
from kempe.problems.coloring.engine import first_conflict
from kempe.problems.verdict import Verdict, within_k


def parse_colors(graph: Graph, candidate: Candidate) -> NDArray[np.int32]:
    return np.array(every_color(candidate, graph.vertices), np.int32)


def evaluate_star(graph: Graph, colors: NDArray[Any]) -> Verdict:
    return Verdict(len(np.unique(colors)), first_conflict(graph, colors) or _first_path(graph, colors))


def verify_star(graph: Graph, colors: NDArray[Any], k: int | None) -> Verdict:
    verdict = evaluate_star(graph, colors)
    return within_k(verdict, k, verdict.value)


def _first_path(graph: Graph, colors: NDArray[Any]) -> str | None:
    """Name a path of two colours. Each end of its middle edge has a second neighbour like the other end."""
    lower, higher = edge_ends(adjacency_of(graph))
    tails, heads = np.append(lower, higher), np.append(higher, lower)
    sightings = tails.astype(np.int64) << 32 | colors[heads]
    ordered = np.sort(sightings)
    repeated = np.append(ordered[1:][ordered[1:] == ordered[:-1]], np.iinfo(np.int64).max)
    is_repeated = repeated[np.searchsorted(repeated, sightings)] == sightings
    middles = np.flatnonzero(is_repeated.reshape(2, -1).all(axis=0))
    if not len(middles):
        return None
    one, other = lower[middles[0]], higher[middles[0]]
    first, last = (
        heads[(tails == near) & (heads != far) & (colors[heads] == colors[far])][0]
        for near, far in ((one, other), (other, one))
    )
    path = ", ".join(repr(graph.vertices[vertex]) for vertex in (first, one, other, last))
    return f"the path {path} has only two colours"
