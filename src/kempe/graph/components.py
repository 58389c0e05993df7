"""Connected components."""

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels.arrays import Ints


def components(graph: Adjacency) -> list[Ints]:
    """Return the ascending vertices of each component of a tightly packed graph, the smallest first."""
    from scipy.sparse import csgraph, csr_array  # Importing SciPy takes longer than many a run.

    arcs = np.ones(len(graph.heads), np.int8), graph.heads, np.append(graph.starts, len(graph.heads))
    # For a symmetric matrix strong components are the same, and SciPy finds them without a transposed copy.
    _, labels = csgraph.connected_components(csr_array(arcs, (graph.size, graph.size)), connection="strong")
    order = np.argsort(labels, kind="stable").astype(np.int32)
    return sorted(np.split(order, np.cumsum(np.bincount(labels))[:-1]), key=len)
