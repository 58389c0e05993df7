"""A colouring instance with its constraints, read and checked for plain clashes."""

import contextlib
from collections.abc import Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError, warn
from kempe.graph.adjacency import edge_ends
from kempe.graph.edges import Edges
from kempe.graph.groups import square
from kempe.inputs.graphs import counted_graph, graph_of, read_edges
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.inputs.objects.libraries import summed_entries
from kempe.inputs.people.pointer import pointing_to_group
from kempe.inputs.recognition import is_path, is_sparse
from kempe.inputs.side_data.color_lists import read_lists
from kempe.inputs.side_data.weights import read_weights
from kempe.search.parameters import one_of, whole_number
from kempe.wording import option
from .parameters import ColorParameters, KColorParameters
from .weighted.costs import Costs, read_costs


class Instance(NamedTuple):
    graph: Graph  # Its neighbours must differ.
    k: int | None
    lists: dict[int, set[int]]  # The colours that each restricted vertex may take.
    balanced: bool
    weights: list[float] | None
    costs: Costs | None = None

    @property
    def must_be_equitable(self) -> bool:
        """With costs, balance is a rule. Without, it must not cost a colour or a conflict."""
        return self.balanced and self.weights is None and self.costs is not None


def read_instance(source: Any, parameters: ColorParameters, hints: Hints) -> Instance:
    k = (
        None
        if not isinstance(parameters, KColorParameters) or parameters.k is None
        else whole_number(option("k"), parameters.k, 1)
    )
    is_k_color = isinstance(parameters, KColorParameters)
    edge_weight = getattr(parameters, "edge_weight", None)
    with pointing_to_group(source, edge_weight) if is_k_color else contextlib.nullcontext():
        graph, costs = _weighted_graph(source, parameters, hints)
    lists = read_lists(graph.vertices, parameters.fixed, parameters.allowed)
    if k is not None:
        lists = {vertex: {color for color in colors if color < k} for vertex, colors in lists.items()}
    weights = read_weights(source, graph, parameters.weight)
    if not one_of("balanced", parameters.balanced, (True, False)) and weights is not None:
        raise InputError(f"weights only matter to a balanced colouring; pass {option('balanced', True)} too")
    return Instance(graph, k, lists, parameters.balanced, weights, costs)


def _weighted_graph(source: Any, parameters: ColorParameters, hints: Hints) -> tuple[Graph, Costs | None]:
    name = parameters.edge_weight if isinstance(parameters, KColorParameters) else None
    if name is None or name is False:
        return _conflict_graph(source, hints, parameters.distance), None
    if parameters.distance != 1:
        raise InputError(
            f"{option('edge_weight')} gives only edges a cost, so {option('distance')} must be 1"
        )
    return read_costs(source, hints, name)


def _conflict_graph(source: Any, hints: Hints, distance: int) -> Graph:
    if whole_number(option("distance"), distance, 1, 2) == 1:
        return graph_of(source, hints)
    if is_sparse(source) and len(set(source.shape)) == 2:
        return Graph.from_jacobian(source)  # The columns are two steps apart, through a row.
    if isinstance(source, Graph):
        graph = graph_of(source, hints)
    else:
        graph = counted_graph(edges := read_edges(source, hints))
        may_be_jacobian = (
            edges.matrix
            and edges.mirrored
            and (not is_path(source) or edges.labels == range(1, len(edges.labels) + 1))
        )
        if hints.format is None and _stores_zeros(source):
            _question_jacobian(source, "stores zeros, and is read as a graph without them")
        elif hints.format is None and may_be_jacobian and not _is_symmetric(edges, graph):
            _question_jacobian(source, "is not symmetric, and is read as a graph")
    return Graph(square(graph.vertices, adjacency_of(graph)))


def _is_symmetric(matrix: Edges, graph: Graph) -> bool:
    entries = matrix.tails.astype(np.int64) << 32 | matrix.heads
    return len(np.unique(entries[matrix.tails != matrix.heads])) == 2 * graph.edge_count


def _stores_zeros(source: Any) -> bool:
    """Return whether it is a sparse matrix with zeros that a Jacobian's pattern has and a graph lacks.

    Those on the diagonal change nothing, as neighbours differ anyway.
    """
    if not is_sparse(source):
        return False
    entries = summed_entries(source)
    return bool(np.any((entries.data == 0) & (entries.row != entries.col)))


def _question_jacobian(source: Any, cause: str) -> None:
    jacobian = option("format", "jacobian") if is_path(source) else "Graph.from_jacobian(matrix)"
    plain = option("format", "matrix-market" if is_path(source) else "matrix")
    warn(
        f"the matrix {cause}. To join the columns that share a row,"
        f" pass {jacobian} instead of {option('distance', 2)}; for a graph, {plain}"
    )


def check_lists(instance: Instance) -> None:
    graph, k, lists = instance.graph, instance.k, instance.lists
    only_color = -1 - np.arange(len(graph.vertices))
    for vertex, colors in lists.items():
        if not colors:
            raise ImpossibleError(
                f"vertex {graph.vertices[vertex]!r} is allowed no colour"
                + (f" below {k}; colours count from 0" if k else "")
            )
        if len(colors) == 1:
            (only_color[vertex],) = colors
    if lists and instance.costs is None:
        tails, heads = edge_ends(adjacency_of(graph))
        for edge in np.flatnonzero(only_color[tails] == only_color[heads])[:1]:
            ends = f"{graph.vertices[tails[edge]]!r} and {graph.vertices[heads[edge]]!r}"
            raise ImpossibleError(f"the neighbours {ends} must both take colour {only_color[tails[edge]]}")
    if lists and k is None:
        _check_choices(graph, lists)


def _check_choices(graph: Graph, lists: Mapping[int, Set[int]]) -> None:
    """Find a vertex whose every colour is the only one of some neighbour."""
    adjacency = adjacency_of(graph)
    only = {vertex: min(colors) for vertex, colors in lists.items() if len(colors) == 1}
    for vertex, colors in lists.items() if only else ():
        if len(colors) > 1:
            near = adjacency.heads[adjacency.starts[vertex] : adjacency.ends[vertex]].tolist()
            takers = {only[other]: graph.vertices[other] for other in near if other in only}
            if colors <= takers.keys():
                named = ", ".join(repr(takers[color]) for color in sorted(colors)[:10])
                raise ImpossibleError(
                    f"the neighbours {named} take every colour that {graph.vertices[vertex]!r} is allowed"
                )
