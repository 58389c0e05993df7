"""Distances that are listed for some pairs of vertices. That of any other pair is a shortest path.

A list has the rows (start, end, distance), sorted, with each pair once. A listed distance holds even if a
path is shorter, and an infinite one is no part of any path.
"""

from typing import Any

import numpy as np

from kempe.graph.distance_matrix import ROUNDING, differ, has_fractions
from kempe.graph.limits import require_memory
from kempe.kernels import Floats, Ints

MOST_IN_MATRIX = 7000  # Vertices, whose matrix takes 400 MB. A search may need three altered copies.
CELLS_A_ROW = 50  # A row of a list takes as much memory to read as so many cells of a matrix.


def distance_list(tails: Ints, heads: Ints, along: Floats, against: Floats, *, prefer_along: bool) -> Floats:
    """Return each pair's least distance, of edges that have one for each direction or else NaN.

    With `prefer_along`, an edge only counts against its direction if no edge leads that way.
    """
    starts = np.append(tails, heads)
    ends = np.append(heads, tails)
    distances = np.append(along, against)
    gives_way = np.repeat([False, prefer_along], len(tails))
    pairs = pair_keys(starts, ends)
    order = np.lexsort((distances, gives_way, pairs))
    order = order[((starts != ends) & ~np.isnan(distances))[order]]
    kept = order[np.diff(pairs[order], prepend=-1) > 0]
    return np.column_stack((starts[kept], ends[kept], distances[kept]))


def pair_keys(starts: Any, ends: Any) -> Any:
    """Return a number for each pair, which sorts as the pairs do."""
    return starts.astype(np.int64) << 32 | ends.astype(np.int64)


def columns_of(listed: Floats) -> tuple[Ints, Ints, Floats]:
    return listed[:, 0].astype(np.int32), listed[:, 1].astype(np.int32), listed[:, 2].copy()


def suits_a_matrix(size: int, listed: Floats) -> bool:
    return size <= MOST_IN_MATRIX or size**2 <= CELLS_A_ROW * len(listed)


def completed(size: int, listed: Floats) -> Floats:
    """Return the matrix of all distances."""
    require_memory(16 * size**2, f"a matrix of the distances between {size:,} cities")
    if len(listed) == size * (size - 1):
        matrix = np.zeros((size, size))
    else:
        from scipy.sparse.csgraph import shortest_path

        # SciPy chooses its method by the number of edges, and the method settles the last digits, which
        # checkpoints hold a fingerprint of. So the loops must stay.
        loops = np.outer(np.arange(size), (1, 1, 0))
        matrix = shortest_path(as_graph(size, np.vstack((listed, loops))))
    starts, ends, distances = columns_of(listed)
    matrix[starts, ends] = distances
    return np.ascontiguousarray(matrix)


def as_graph(size: int, listed: Floats) -> Any:
    """Return the finite distances as a sparse matrix of SciPy's, in which a stored 0 is an edge."""
    from scipy.sparse import csr_array

    starts, ends, distances = columns_of(listed[np.isfinite(listed[:, 2])])
    return csr_array((distances, (starts, ends)), shape=(size, size))


def reversed_list(listed: Floats) -> Floats:
    return listed[np.argsort(listed[:, 1], kind="stable")][:, [1, 0, 2]]


def is_directed(listed: Floats) -> bool:
    """Return whether a pair is listed one way only, or its directions differ by more than rounding."""
    back = reversed_list(listed)
    tolerance = ROUNDING if has_fractions(listed.T) else 0
    return not np.array_equal(listed[:, :2], back[:, :2]) or differ(listed[:, 2], back[:, 2], tolerance)


def symmetrised(listed: Floats) -> Floats:
    """Give both directions the lesser of their distances, unless the list is directed."""
    return listed if is_directed(listed) else np.minimum(listed, reversed_list(listed))
