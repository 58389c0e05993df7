"""Cliques, independent sets and covers."""

from collections.abc import Callable, Hashable
from typing import Any

import networkx as nx

import kempe
from kempe.errors import warn
from .calls import adjacency, require_weights_up_to, searched


def max_weight_clique(G: Any, weight: Hashable = "weight") -> tuple[list[Hashable], int]:
    weights = dict.fromkeys(G, 1) if weight is None else dict(G.nodes(data=weight))
    if not all(isinstance(each, int) for each in weights.values()):
        nx.max_weight_clique(G, weight, backend="networkx")  # It raises its own error.
    nodes = [node for node in G if weights[node] > 0]
    result = searched(
        kempe.max_clique,
        adjacency(G if len(nodes) == len(G) else G.subgraph(nodes), nodes),
        weight=None if weight is None else _checked([int(weights[node]) for node in nodes]),
        # A proof may show no progress until it ends, so only a patience that was asked for cuts it short.
        patience=nx.config.backends.kempe.patience,
    )
    if not result.optimal:
        limit = "patience" if result.stopped == "patience" else "time_limit"
        warn(
            f"the clique of weight {result.value} is not proven to be the heaviest, which may weigh up to"
            f" {result.bound}; to wait for the proof, set nx.config.backends.kempe.{limit} = math.inf"
        )
    return [nodes[number] for number in result.solution], int(result.value)


def max_clique(G: Any) -> set[Hashable]:
    return _chosen(kempe.max_clique, G)


def large_clique_size(G: Any) -> int:
    return len(max_clique(G))


def maximum_independent_set(G: Any) -> set[Hashable]:
    return _chosen(kempe.max_independent_set, G)


def min_weighted_vertex_cover(G: Any, weight: Hashable = None) -> set[Hashable]:
    """Starting from NetworkX's cover keeps its promise: at most twice the least weight."""
    weights = None if weight is None else _checked([each for _, each in G.nodes(data=weight, default=1)])
    start = nx.approximation.min_weighted_vertex_cover(G, weight, backend="networkx")
    return _chosen(
        kempe.min_vertex_cover,
        G,
        weight=weights,
        include=[number for number, node in enumerate(G) if G.has_edge(node, node)],
        initial=[number for number, node in enumerate(G) if node in start],
    )


def _chosen(solver: Callable[..., Any], graph: Any, **keywords: Any) -> set[Hashable]:
    nodes = list(graph)
    return {nodes[number] for number in searched(solver, adjacency(graph, nodes), **keywords).solution}


def _checked(weights: list[Any]) -> list[Any]:
    from kempe.inputs.side_data.weights import MAX_WEIGHT

    require_weights_up_to(MAX_WEIGHT, weights)
    return weights
