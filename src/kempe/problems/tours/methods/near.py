"""Each city's near ones, and a first tour along them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree

from kempe.graph.adjacency import inverse
from kempe.graph.distance_matrix import row_blocks
from kempe.kernels import Ints
from kempe.search.arithmetic import least_in_rows
from kempe.search.work import Rng
from ..network import Network
from ..space import EXPLICIT, GAP, GEO, Space, lengths, on_globe, reversed_space

NEIGHBOURS, ALWAYS_NEAREST = 8, 4
NOISE = 4  # The most that chance multiplies a length by.


def near_cities(space: Space) -> Ints:
    """Return a few for each city, nearest first."""
    if len(space.to_gap):
        return _with_gap_first(space)
    count = min(NEIGHBOURS, space.size - 1)
    if space.metric != EXPLICIT:
        return _near_points(space, count)
    if space.network is not None:
        return _near_in_network(space, space.network, count)
    matrix = space.numbers
    nearest = np.vstack([least_in_rows(matrix[rows], count + 1) for rows in row_blocks(matrix)])
    return _best_of(space, *_candidates(nearest), count)


def _near_in_network(space: Space, network: Network, count: int) -> Ints:
    """Choose among the known legs. A city that has too few gets those to the next cities listed."""
    starts, ends = network.known_ends
    lacking = np.flatnonzero(np.diff(network.known.starts) <= count)
    following = (lacking[:, None] + np.arange(1, count + 1)) % space.size
    starts = np.append(starts, np.repeat(lacking, count))
    ends = np.append(ends, following)
    return _best_of(space, starts, ends, np.zeros(len(starts), bool), count)


def _near_points(space: Space, count: int) -> Ints:
    """Return so many near cities for each, chosen by their coordinates.

    Delaunay's triangles add the ways between clusters.
    """
    from scipy.spatial import Delaunay, KDTree

    points = on_globe(space.numbers) if space.metric == GEO else space.numbers
    # A tiny shake parts cities that coincide or lie on one line, which both searches handle badly.
    points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    points += 1e-7 * np.random.default_rng(0).random(points.shape)
    starts, ends, spare = _candidates(np.asarray(KDTree(points).query(points, count + 1)[1]))
    if points.shape[1] == 2:
        firsts, joined = Delaunay(points, qhull_options="QJ").vertex_neighbor_vertices
        starts = np.append(starts, np.repeat(np.arange(space.size), np.diff(firsts)))
        ends = np.append(ends, joined)
        spare = np.append(spare, np.zeros(len(joined), bool))
    return _best_of(space, starts, ends, spare, count)


def _candidates(nearest: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[np.bool_]]:
    """Return the legs to each row's cities as starts and ends, and which of them give way to others."""
    size, width = nearest.shape
    spare = np.tile(np.arange(width) > ALWAYS_NEAREST, size)
    return np.repeat(np.arange(size), width), nearest.ravel(), spare


def _with_gap_first(space: Space) -> Ints:
    near = 1 + near_cities(Space(space.metric, space.numbers[1:]))
    of_gap = 1 + np.argsort(space.to_gap[1:], kind="stable")[: near.shape[1] + 1]
    return np.vstack((of_gap, np.pad(near, ((0, 0), (1, 0)), constant_values=GAP)), dtype=np.int32)


def near_sides(space: Space, near: Ints) -> Ints:
    """Return the lists for `two_sided(space)`."""
    if not space.is_directed:
        return near
    earlier = near_cities(reversed_space(space))
    return np.stack((2 * earlier + 1, 2 * near), axis=1).reshape(2 * len(near), -1)


def _best_of(
    space: Space, starts: NDArray[Any], ends: NDArray[Any], spare: NDArray[np.bool_], count: int
) -> Ints:
    size = len(space.numbers)
    order = np.argsort(spare, kind="stable")
    order = order[np.unique((starts * size + ends)[order], return_index=True)[1]]
    order = order[starts[order] != ends[order]]
    starts, ends = starts[order], ends[order]
    apart = lengths(space, starts, ends)
    firsts = np.searchsorted(starts, np.arange(size))
    ranked = np.lexsort((apart, spare[order], starts))[firsts[:, None] + np.arange(count)]
    nearest_first = np.argsort(apart[ranked], axis=1, kind="stable")
    return np.array(ends[np.take_along_axis(ranked, nearest_first, axis=1)], np.int32)


def first_tour(space: Space, near: Ints, rng: Rng | None = None) -> Ints:
    """Walk round a short spanning tree, or with `rng` a fairly short one.

    An edge from each city to the next listed makes sure that it spans.
    """
    size = len(near)
    ends = np.column_stack((near, np.roll(np.arange(size), 1))).ravel().astype(np.int32)
    starts = np.repeat(np.arange(size, dtype=np.int32), near.shape[1] + 1)
    apart = lengths(space, starts, ends)
    if rng is not None:
        order = rng.permutation(len(apart))  # For the ties.
        starts, ends = starts[order], ends[order]
        apart = apart[order] * rng.uniform(1, NOISE, len(apart))
    if space.is_path:
        apart[np.minimum(starts, ends) == GAP] = np.inf
    # Ranks from 1: SciPy takes 0 for no edge, and breaks ties as the processor likes.
    weights = inverse(np.argsort(apart, kind="stable").astype(np.int32)) + 1.0
    tree = minimum_spanning_tree(csr_array((weights, (starts, ends)), shape=(size, size)))
    root = 0 if rng is None else int(rng.integers(size))
    walked: Ints = depth_first_order(tree, root, directed=False, return_predecessors=False)
    return walked
