"""The graphs of NetworkX, igraph and rustworkx, the views of their edges, and SciPy's matrices."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.graph.edges import Edges, indexed_edges, labelled_edges
from kempe.graph.limits import check_size
from kempe.inputs.recognition import is_igraph, is_instance, is_networkx, is_rustworkx, stable_text, type_name
from kempe.inputs.tables.cells import as_label


class KnownEdges(list[tuple[Any, ...]]):
    """Rows that are sure to be edges: (u, v), perhaps with a value or attributes."""

    directed = False


def edges_of_graph(graph: Any) -> Edges:
    if is_networkx(graph):
        return labelled_edges(graph.edges(), graph)
    if is_rustworkx(graph):
        return labelled_edges(graph.edge_list(), graph.node_indices())
    return labelled_edges(graph.get_edgelist(), range(graph.vcount()))._replace(labels=vertices_of(graph))


def vertices_of(graph: Any) -> Sequence[Hashable]:
    if not is_igraph(graph):
        return list(graph if is_networkx(graph) else graph.node_indices())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else ()
    named = len(set(map(stable_text, names)) - {"None"}) == graph.vcount()
    return tuple(map(as_label, names)) if named else range(graph.vcount())


def attributes_of_vertices(graph: Any) -> list[Any]:
    if is_igraph(graph):
        return [vertex.attributes() for vertex in graph.vs]
    return list(graph.nodes.values() if is_networkx(graph) else graph.nodes())


def attributed_edges(graph: Any) -> KnownEdges:
    if is_igraph(graph):
        labels = vertices_of(graph)
        edges = KnownEdges((labels[edge.source], labels[edge.target], edge.attributes()) for edge in graph.es)
    else:
        edges = KnownEdges(graph.edges(data=True) if is_networkx(graph) else graph.weighted_edge_list())
    edges.directed = is_directed(graph)
    return edges


def is_directed(source: Any) -> bool:
    if is_networkx(source) or is_igraph(source):
        return bool(source.is_directed())
    return is_instance(source, "rustworkx", "PyDiGraph")


def edges_in_view(view: Any) -> KnownEdges | None:
    """Return None unless it is what a library gives for a graph's edges."""
    if is_instance(view, "igraph", "EdgeSeq"):
        every = attributed_edges(view.graph)
        edges = KnownEdges(every[index] for index in view.indices)
        edges.directed = every.directed
    elif (
        is_instance(view, "rustworkx", "EdgeList", "WeightedEdgeList")
        or type_name(view) == "rustworkx.EdgeIndexMapValues"
    ):
        edges = KnownEdges(view)
    elif is_instance(view, "rustworkx", "EdgeIndexMap"):
        edges = KnownEdges(view.values())
    elif is_instance(view, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView"):
        if isinstance(view, Mapping):
            edges = KnownEdges((*edge[:2], attributes) for edge, attributes in view.items())
        else:
            edges = (
                KnownEdges((*edge[:2], *edge[3:]) for edge in view)
                if getattr(view, "keys", False)
                else KnownEdges(view)
            )
        edges.directed = type(view).__name__.startswith(("Out", "In"))
    else:
        return None
    return edges


def is_adjacency_view(view: object) -> bool:
    return is_instance(
        view, "networkx.classes.coreviews", "AdjacencyView", "UnionAdjacency", "FilterAdjacency"
    )


def summed_entries(matrix: Any) -> Any:
    """Return a copy as coordinates. SciPy adds up the entries that are stored twice, and so does this."""
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    return entries


def edges_of_sparse(matrix: Any) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        advice = "; to join the columns that share a row, use Graph.from_jacobian"
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}{advice}")
    check_size(matrix.shape[0])
    entries = matrix.tocoo(copy=False)
    if not getattr(matrix, "has_canonical_format", True) and (entries.data < 0).any():
        entries = summed_entries(matrix)  # Two may cancel.
    present = slice(None) if entries.data.all() else entries.data != 0
    return indexed_edges(range(matrix.shape[0]), entries.row[present], entries.col[present]).as_matrix()
