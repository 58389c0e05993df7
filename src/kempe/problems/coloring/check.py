"""The check of a colouring, in plain NumPy: it shares nothing with the kernels."""

import numpy as np

from kempe.graph.adjacency import Adjacency, edge_ends
from kempe.kernels.arrays import Ints


def conflicting_edges(graph: Adjacency, colors: Ints) -> Ints:
    """Return one row for each edge whose ends share a colour."""
    tails, heads = edge_ends(graph)
    clashing = colors[tails] == colors[heads]
    return np.column_stack((tails[clashing], heads[clashing]))
