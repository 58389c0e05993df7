"""Distances as the kernels see them, each city's near ones, and a first tour."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.formats.tsplib import Cities
from kempe.kernels.arrays import Floats, Ints
from kempe.kernels.jit import inline, kernel
from kempe.kernels.state import kernel_state

METRICS = ("EXPLICIT", "GEO", "EXACT", "ATT", "CEIL_2D", "EUC_2D", "EUC_3D")
EXPLICIT, GEO, EXACT, ATT, CEILING = range(5)
NEIGHBOURS, ALWAYS_NEAREST = 8, 4


@kernel_state
class Space(NamedTuple):
    metric: int
    numbers: Floats  # For GEO, in radians.


def space_of(cities: Cities) -> Space:
    _, metric, numbers = cities
    if metric == "GEO":  # TSPLIB writes degrees and minutes, and has its own value of pi.
        numbers = 3.141592 * (np.trunc(numbers) + 5 * np.modf(numbers)[0] / 3) / 180
    return Space(METRICS.index(metric), np.ascontiguousarray(numbers))


@inline
def distance(space: Space, a: int, b: int) -> float:
    numbers = space.numbers
    if space.metric == EXPLICIT:
        return float(numbers[a, b])
    x, y = numbers[a, 0] - numbers[b, 0], numbers[a, 1] - numbers[b, 1]
    if space.metric == GEO:
        cosine = (
            (1 + math.cos(y)) * math.cos(x) - (1 - math.cos(y)) * math.cos(numbers[a, 0] + numbers[b, 0])
        ) / 2
        return float(math.floor(6378.388 * math.acos(max(-1.0, min(cosine, 1.0))) + 1))
    square = x * x + y * y + ((numbers[a, 2] - numbers[b, 2]) ** 2 if numbers.shape[1] > 2 else 0.0)
    length = math.sqrt(square / 10 if space.metric == ATT else square)
    return (
        length
        if space.metric == EXACT
        else float(np.ceil(length) if space.metric <= CEILING else np.floor(length + 0.5))
    )


def lengths(space: Space, starts: Ints, ends: Ints) -> Floats:
    measured = np.empty(len(starts))
    _measure(space, starts.astype(np.int32), ends.astype(np.int32), measured)
    return measured


@kernel
def _measure(space: Space, starts: Ints, ends: Ints, measured: Floats) -> None:
    for index in range(len(starts)):
        measured[index] = distance(space, starts[index], ends[index])


def near_cities(space: Space) -> Ints:
    """Return a few for each city, nearest first. Delaunay's triangles add the ways between clusters."""
    from scipy.spatial import Delaunay, KDTree

    size, points = len(space.numbers), space.numbers
    count = min(NEIGHBOURS, size - 1)
    cities = np.arange(size)
    if space.metric == GEO:
        latitudes, longitudes = points.T
        points = np.column_stack(
            (
                np.cos(latitudes) * np.cos(longitudes),
                np.cos(latitudes) * np.sin(longitudes),
                np.sin(latitudes),
            )
        )
    if space.metric == EXPLICIT:
        nearest = np.argsort(points, axis=1)[:, : count + 1]
    else:
        # A tiny shake parts cities that coincide or lie on one line, which both searches handle badly.
        points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1)
        points += 1e-7 * np.random.default_rng(0).random(points.shape)
        nearest = np.asarray(KDTree(points).query(points, count + 1)[1])
    starts = np.repeat(cities, count + 1)
    ends = nearest.ravel()
    spare = np.tile(np.arange(count + 1) > ALWAYS_NEAREST, size)
    if space.metric != EXPLICIT and points.shape[1] == 2:
        firsts, joined = Delaunay(points, qhull_options="QJ").vertex_neighbor_vertices
        starts = np.append(starts, np.repeat(cities, np.diff(firsts)))
        ends = np.append(ends, joined)
        spare = np.append(spare, np.zeros(len(joined), bool))
    return _best_of(space, starts, ends, spare, count)


def _best_of(
    space: Space, starts: NDArray[Any], ends: NDArray[Any], spare: NDArray[np.bool_], count: int
) -> Ints:
    size = len(space.numbers)
    order = np.argsort(spare, kind="stable")
    order = order[np.unique((starts * size + ends)[order], return_index=True)[1]]
    order = order[starts[order] != ends[order]]
    starts, ends, apart = starts[order], ends[order], lengths(space, starts[order], ends[order])
    ranked = np.lexsort((apart, spare[order], starts))[
        np.searchsorted(starts, np.arange(size))[:, None] + np.arange(count)
    ]
    return np.array(ends[np.take_along_axis(ranked, np.argsort(apart[ranked], axis=1), axis=1)], np.int32)


def first_tour(space: Space, near: Ints) -> Ints:
    """Walk round a short spanning tree. An edge from each city to the next listed makes sure it spans."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree

    size = len(near)
    ends = np.column_stack((near, np.roll(np.arange(size), 1))).ravel().astype(np.int32)
    starts = np.repeat(np.arange(size, dtype=np.int32), near.shape[1] + 1)
    weights = lengths(space, starts, ends) + 1e-30  # SciPy takes 0 for no edge.
    tree = minimum_spanning_tree(csr_array((weights, (starts, ends)), shape=(size, size)))
    order: Ints = depth_first_order(tree, 0, directed=False, return_predecessors=False)
    return order
