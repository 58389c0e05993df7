"""`greedy_color`."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

import kempe
from .calls import adjacency, searched


def greedy_color(G: Any, strategy: Any = "largest_first", interchange: bool = False) -> dict[Hashable, int]:
    if callable(strategy) and strategy not in nx.coloring.greedy_coloring.STRATEGIES.values():
        raise NotImplementedError("Kempe keeps to no given order of the nodes")
    graph, nodes = _simple(G), list(G)
    start = nx.greedy_color(graph, strategy, interchange, backend="networkx")
    initial = {number: start[node] for number, node in enumerate(nodes)}
    classes = searched(kempe.color, adjacency(graph, nodes), initial=initial).classes()
    # Coloured greedily class by class, each node has the lowest colour left, as NetworkX's callers expect.
    order = [nodes[number] for members in classes for number in members]  # type: ignore[call-overload]
    return dict(nx.greedy_color(graph, lambda *_: order, backend="networkx"))


def _simple(graph: Any) -> Any:
    """On a directed graph, NetworkX's own colouring may give both ends of an arc one colour."""
    if not graph.is_directed() and not nx.number_of_selfloops(graph):
        return graph
    simple = nx.Graph()
    simple.add_nodes_from(graph)
    simple.add_edges_from(graph.edges())
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    return simple
