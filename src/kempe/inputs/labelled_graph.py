"""The immutable graph that keeps the caller's labels."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.adjacency import Adjacency, edge_ends, from_pairs
from kempe.graph.edges import Edges
from kempe.graph.packed import degrees_of, lists_of
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.inputs.objects.arrays import is_large_and_dense, read_packed
from kempe.inputs.objects.graph_objects import read_object
from kempe.inputs.objects.groups import from_groups, from_jacobian
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.tables.cells import as_label
from kempe.kernels import Ints, Longs, ints


class Graph:
    """An immutable simple graph. Build one to convert a large input only once, or to add lone vertices.

    Direction and repeated edges are ignored. Self-loops are dropped, with a warning; only a vertex cover
    still heeds them.

    Args:
        source: Edges, or any graph object that the solvers take.
        vertices: Further vertices, which need not have an edge.

    Examples:
        >>> Graph([("a", "b"), ("b", "a")], vertices=["c"])
        <Graph: 3 vertices, 1 edges>
    """

    __slots__ = ("_adjacency", "_labels", "_looped", "_rows", "_values")

    def __init__(self, source: Any = (), *, vertices: Iterable[Hashable] = ()) -> None:
        if not is_collection(vertices):
            raise InputError(f"vertices must be a collection, not {vertices!r}")
        further = [as_label(vertex) for vertex in in_stable_order(vertices)]
        looped, rows = ints(0), None
        if not further and is_large_and_dense(source):
            source, rows = Edges(range(len(source)), ints(0), ints(0)), read_packed(source)
        elif isinstance(source, Graph):
            looped = source._looped
            source = Edges(source._labels, *edge_ends(adjacency_of(source)), False, source._values)
        elif not isinstance(source, Edges):
            with keeping_ledger():
                source = read_object(source, Hints())
        labels, tails, heads, _, values, matrix = source
        if further:
            labels = tuple(dict.fromkeys([*labels, *further]))
        warn_of_loops(len(loops := tails[tails == heads]))
        self._looped: Ints = looped if matrix else np.union1d(looped, loops)
        self._labels: Sequence[Hashable] = labels
        self._values: Mapping[int, str] | None = values
        self._rows: Longs | None = rows  # A large dense matrix stays in bits until its lists are asked for.
        self._adjacency: Adjacency | None = from_pairs(len(labels), tails, heads) if rows is None else None

    @classmethod
    def from_groups(cls, groups: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]]) -> Self:
        """Join the members of each group, such as one student's exams. Of a mapping, the values are used.

        Examples:
            >>> Graph.from_groups({"Ada": ["maths", "art", "law"], "Bo": ["music"]})
            <Graph: 4 vertices, 3 edges>
        """
        return cls(from_groups(groups))

    @classmethod
    def from_jacobian(cls, matrix: Any) -> Self:
        """Join the columns of a SciPy or NumPy matrix that share a row. A colour class is a column group."""
        return cls(from_jacobian(matrix))

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The labels, in the order of the input."""
        return self._labels

    @property
    def edge_count(self) -> int:
        """The number of edges."""
        return (
            len(adjacency_of(self).heads) if self._rows is None else int(degrees_of(self._rows).sum())
        ) // 2

    def edges(self) -> Iterator[tuple[Hashable, Hashable]]:
        """Yield each edge once."""
        tails, heads = edge_ends(adjacency_of(self))
        for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
            yield self._labels[tail], self._labels[head]

    def __repr__(self) -> str:
        return f"<Graph: {len(self._labels):,} vertices, {self.edge_count:,} edges>"


def keeping_loops(edges: Edges) -> Graph:
    """Return the graph without a warning of its loops, for a problem that heeds them."""
    loops = edges.tails == edges.heads
    if edges.matrix or not loops.any():
        return Graph(edges)
    graph = Graph(edges._replace(tails=edges.tails[~loops], heads=edges.heads[~loops]))
    graph._looped = np.unique(edges.tails[loops])
    return graph


def looped_vertices(graph: Graph) -> Ints:
    return graph._looped


def warn_of_loops(count: int) -> None:
    if count:
        warn(f"dropped {count} self-loop{'s' if count > 1 else ''}")


def adjacency_of(graph: Graph) -> Adjacency:
    """Return the arrays behind a graph. They are not an attribute, as kernels trust them unchecked."""
    if graph._adjacency is None:
        assert graph._rows is not None
        graph._adjacency = lists_of(graph._rows)
    return graph._adjacency


def rows_of(graph: Graph) -> Longs | None:
    """Return the bit rows of a graph that was read as such."""
    return graph._rows


def vertex_values_of(graph: Graph) -> Mapping[int, str] | None:
    return graph._values
