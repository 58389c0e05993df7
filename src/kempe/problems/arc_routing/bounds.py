"""Proofs that so much deadheading is needed. Both take every street as two-way."""

import math
from typing import Any

import numpy as np

from kempe.kernels.arrays import Ints
from kempe.problems.arc_routing.network import OVERLOAD_TOLERANCE, Network


def least_deadheading(network: Network) -> float:
    matrix, tasks = network.matrix(), network.tasks
    ends = np.array([task[:2] for task in tasks], np.int32).reshape(-1, 2)
    return max(_by_rings(network, matrix, ends), _by_parity(matrix, ends)) if tasks else 0.0


def _by_rings(network: Network, matrix: Any, ends: Ints) -> float:
    """Each trip that serves beyond a ring around the depot crosses it twice; only tasks cross for free."""
    from scipy.sparse.csgraph import dijkstra

    near, far = np.sort(dijkstra(matrix, directed=False, indices=[network.depot])[0, ends], axis=1).T
    radii = np.unique(np.concatenate(([0], near, far)))
    inner, outer = np.searchsorted(radii, near), np.searchsorted(radii, far)
    demands = np.bincount(outer, [task.demand for task in network.tasks], len(radii))
    beyond = np.cumsum(demands[::-1])[::-1][1:]
    capacity = network.capacity * (1 + 2 * OVERLOAD_TOLERANCE) or math.inf
    starting, ending = (np.bincount(rings, minlength=len(radii)) for rings in (inner, outer))
    crossing = np.cumsum(starting - ending)[:-1]
    unserved = np.maximum(2 * np.maximum(1, np.ceil(beyond / capacity)) - crossing, crossing % 2)
    return float(np.diff(radii) @ unserved)


def _by_parity(matrix: Any, ends: Ints) -> float:
    """Deadheading pairs up the nodes where an odd number of tasks end. Each pays half the way."""
    from scipy.sparse.csgraph import dijkstra

    odd = np.flatnonzero(np.bincount(ends.ravel()) % 2)
    if not len(odd):
        return 0.0
    distances, _, owners = dijkstra(
        matrix, directed=False, indices=odd, min_only=True, return_predecessors=True
    )
    arcs = matrix.tocoo()
    nearest = np.full(matrix.shape[0], math.inf)
    owners[odd] = odd  # With streets of no cost, one odd node may have claimed another.
    border = owners[arcs.row] != owners[arcs.col]
    for side in (arcs.row, arcs.col):
        np.minimum.at(
            nearest, owners[side[border]], (distances[arcs.row] + arcs.data + distances[arcs.col])[border]
        )
    return float(nearest[odd].sum() / 2)
