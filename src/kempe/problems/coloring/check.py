"""The check of a colouring, in plain NumPy: it shares nothing with the kernels."""

import itertools
import math
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency
from kempe.inputs.labelled_graph import Graph, adjacency_of, rows_of
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import every_color
from kempe.problems.verdict import Verdict, within_k
from .instance import Instance
from .weighted.costs import Costs


def conflicting_edges(graph: Graph, colors: NDArray[Any]) -> NDArray[Any]:
    """Return one row for each edge whose ends share a colour."""
    rows = rows_of(graph)
    return _in_lists(adjacency_of(graph), colors) if rows is None else _in_bits(rows.view(np.uint8), colors)


def _in_bits(rows: NDArray[np.uint8], colors: NDArray[Any]) -> NDArray[Any]:
    found = []
    for color in np.unique(colors):
        members = np.flatnonzero(colors == color)
        joined = rows[members[:, None], members // 8] >> (members % 8).astype(np.uint8) & 1
        found.append(members[np.argwhere(np.triu(joined))])
    return np.concatenate(found)


def _in_lists(graph: Adjacency, colors: NDArray[Any]) -> NDArray[Any]:
    arcs = np.flatnonzero(np.repeat(colors, graph.degrees) == colors[graph.heads])
    tails = np.searchsorted(graph.ends, arcs, side="right")
    heads = graph.heads[arcs]
    return np.column_stack((tails, heads))[tails < heads]


def first_conflict(graph: Graph, colors: NDArray[Any]) -> str | None:
    conflicts = conflicting_edges(graph, colors)
    if not len(conflicts):
        return None
    tail, head = (graph.vertices[end] for end in conflicts[0])
    others = f", as do the ends of {len(conflicts) - 1:,} more edges" if len(conflicts) > 1 else ""
    return f"the neighbours {tail!r} and {head!r} share a colour{others}"


def conflict_count(graph: Graph, colors: NDArray[Any]) -> int:
    return len(conflicting_edges(graph, colors))


def first_misfit(
    graph: Graph, colors: NDArray[Any], lists: Mapping[int, Set[int]], k: int | None
) -> str | None:
    """Name a vertex whose colour is not on its list, or not from 0 to k - 1."""
    out_of_range = np.flatnonzero((colors < 0) | (colors >= (k or 2**31))).tolist()
    unlisted = (vertex for vertex, allowed in lists.items() if colors[vertex] not in allowed)
    vertex = next(itertools.chain(out_of_range, unlisted), None)
    return (
        None if vertex is None else f"vertex {graph.vertices[vertex]!r} may not take colour {colors[vertex]}"
    )


def conflict_weight(costs: Costs, colors: NDArray[Any]) -> float:
    paid = [
        costs.amounts[edge] for edge in np.flatnonzero(colors[costs.tails] == colors[costs.heads]).tolist()
    ]
    return math.fsum(paid) if costs.amounts and isinstance(costs.amounts[0], float) else sum(paid)


def conflict_value(instance: Instance, colors: NDArray[Any]) -> float:
    costs = instance.costs
    return conflict_count(instance.graph, colors) if costs is None else conflict_weight(costs, colors)


def unevenness(colors: NDArray[Any], k: int | None) -> str | None:
    """Say how the classes' sizes differ, if by more than one. Of k classes, an empty one counts too."""
    sizes = np.unique(colors, return_counts=True)[1]
    least = 0 if len(sizes) < (k or 0) else sizes.min(initial=len(colors))
    most = sizes.max(initial=0)
    return f"its classes have from {least:,} to {most:,} vertices" if most > least + 1 else None


def parse_coloring(instance: Instance, candidate: Candidate) -> NDArray[np.int32]:
    return np.array(every_color(candidate, instance.graph.vertices), np.int32)


def evaluate_coloring(instance: Instance, colors: NDArray[Any]) -> Verdict:
    """Check the rules that every answer keeps. With k colours, conflicts count against the value instead."""
    k = instance.k
    fault = _first_fault(instance, colors, below=k, even_among=k if instance.must_be_equitable else None)
    if k is None:
        return Verdict(len(np.unique(colors)), fault or first_conflict(instance.graph, colors))
    return Verdict(conflict_value(instance, colors), fault)


def verify_coloring(instance: Instance, colors: NDArray[Any], k: int | None) -> Verdict:
    """Check the wishes too: no conflict, and any balance. Without lists, the colours may have any names."""
    used = len(np.unique(colors))
    even_among = (k or used) if instance.balanced else None
    fault = _first_fault(instance, colors, below=k if instance.lists else None, even_among=even_among)
    return within_k(Verdict(used, fault or first_conflict(instance.graph, colors)), k, used)


def verify_k_coloring(instance: Instance, colors: NDArray[Any], k: int | None) -> Verdict:
    return Verdict(conflict_value(instance, colors), verify_coloring(instance, colors, k).reason)


def _first_fault(
    instance: Instance, colors: NDArray[Any], *, below: int | None, even_among: int | None
) -> str | None:
    misfit = first_misfit(instance.graph, colors, instance.lists, below)
    return misfit or (None if even_among is None else unevenness(colors, even_among))
