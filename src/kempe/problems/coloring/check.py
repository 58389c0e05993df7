"""The check of a colouring, in plain NumPy: it shares nothing with the kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.formats.answers import Claim, every_color
from kempe.graph.adjacency import Adjacency, edge_ends
from kempe.graph.graph import Graph, adjacency_of
from kempe.problems.verdict import Terms, Verdict


def conflicting_edges(graph: Adjacency, colors: NDArray[Any]) -> NDArray[Any]:
    """Return one row for each edge whose ends share a colour."""
    tails, heads = edge_ends(graph)
    clashing = colors[tails] == colors[heads]
    return np.column_stack((tails[clashing], heads[clashing]))


def first_conflict(graph: Graph, colors: NDArray[Any]) -> str | None:
    conflicts = conflicting_edges(adjacency_of(graph), colors)
    if not len(conflicts):
        return None
    tail, head = (graph.vertices[end] for end in conflicts[0])
    others = f", as do the ends of {len(conflicts) - 1:,} more edges" if len(conflicts) > 1 else ""
    return f"the neighbours {tail!r} and {head!r} share a colour{others}"


def conflict_count(graph: Graph, colors: NDArray[Any]) -> int:
    return len(conflicting_edges(adjacency_of(graph), colors))


def judge_colors(graph: Graph, colors: NDArray[Any], k: int | None) -> Verdict:
    used = len(np.unique(colors))
    if k is not None and used > k:
        return Verdict(used, f"it uses {used} colours, which is more than k = {k}")
    return Verdict(used, first_conflict(graph, colors))


def judge_coloring(problem: str, graph: Graph, claim: Claim, terms: Terms) -> Verdict:
    colors = np.array(every_color(claim, graph.vertices), np.int32)
    verdict = judge_colors(graph, colors, terms.k)
    return verdict if problem == "color" else Verdict(conflict_count(graph, colors), verdict.reason)
