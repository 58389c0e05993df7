"""The edges to colour. Here a repeated edge matters, so it is kept."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import warn
from kempe.graph.edges import Edges
from kempe.inputs.graphs import read_edges, report_counts
from kempe.inputs.hints import Hints
from kempe.inputs.kinds import MULTIGRAPH
from kempe.inputs.labelled_graph import warn_of_loops
from kempe.inputs.recognition import is_instance, is_path
from kempe.kernels import Longs
from .parameters import EdgeColorParameters

Edge = tuple[Hashable, ...]


class Multigraph(NamedTuple):
    edges: Edges  # Without loops.
    names: list[Edge]  # (u, v), or in a multigraph (u, v, key).


def read_multigraph(source: Any, _parameters: EdgeColorParameters, hints: Hints) -> Multigraph:
    edges = read_edges(source, hints, MULTIGRAPH)
    labels, tails, heads = edges.labels, edges.tails, edges.heads
    keep = tails != heads
    warn_of_loops(int(np.count_nonzero(~keep)))
    forward, backward = (
        np.sort(one * np.int64(len(labels)) + other) for one, other in ((tails, heads), (heads, tails))
    )
    from_file = is_path(source)
    if edges.mirrored:
        keep &= (tails < heads) | ~np.isin(heads * np.int64(len(labels)) + tails, forward)
    elif from_file and keep.any() and np.array_equal(forward, backward):
        warn(f"{source}: every edge is listed in both directions, and is coloured once")
        keep &= tails < heads
    edges = Edges(labels, tails[keep], heads[keep])
    report_counts(len(labels), len(edges.tails))
    if is_instance(source, "networkx.classes.reportviews", "OutMultiEdgeView"):
        return Multigraph(edges, [edge for edge in source if edge[0] != edge[1]])
    if is_instance(source, "networkx", "MultiGraph"):
        return Multigraph(edges, [edge for edge in source.edges(keys=True) if edge[0] != edge[1]])
    return Multigraph(edges, _names(edges))


def _names(edges: Edges) -> list[Edge]:
    labels = np.fromiter(edges.labels, object, len(edges.labels))
    columns = [labels[edges.tails].tolist(), labels[edges.heads].tolist()]
    keys = _earlier_copies(edges)
    if keys.any():
        columns.append(keys.tolist())
    return list(zip(*columns, strict=True))


def _earlier_copies(edges: Edges) -> Longs:
    """Return, for each edge, how many edges before it join the same two vertices."""
    lower, higher = np.minimum(edges.tails, edges.heads), np.maximum(edges.tails, edges.heads)
    pairs = lower.astype(np.int64) << 32 | higher
    order = np.argsort(pairs, kind="stable")
    in_order = pairs[order]
    copies = np.empty(len(pairs), np.int64)
    copies[order] = np.arange(len(pairs)) - np.searchsorted(in_order, in_order)
    return copies
