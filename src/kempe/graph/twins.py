"""The two arcs of each edge, for searches that keep a weight on edges."""

from kempe.graph.adjacency import Adjacency
from kempe.kernels.arrays import Ints, Longs, ints
from kempe.kernels.jit import kernel


def twin_arcs(graph: Adjacency) -> Ints:
    """Return, for each arc, the one that runs the other way."""
    twins = ints(len(graph.heads))
    _pair_arcs(graph, graph.starts.copy(), twins)
    return twins


@kernel
def _pair_arcs(graph: Adjacency, next_arc: Longs, twins: Ints) -> None:
    for vertex in range(len(graph.starts)):
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            twins[arc] = next_arc[graph.heads[arc]]
            next_arc[graph.heads[arc]] += 1
