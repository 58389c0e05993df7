"""Cities that are given by the lengths of the legs between them."""

import math

import numpy as np

from kempe.errors import InputError
from kempe.graph.limits import require_memory
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.matrices.distances import NO_DISTANCE
from kempe.inputs.matrices.numbers import mirrored
from kempe.inputs.tables.columns import Role
from kempe.inputs.valued_edges import ValuedEdges
from kempe.kernels import Floats
from kempe.search.parameters import is_real, real_number

LEG_ROLES = [Role(("distance", "length", "cost", "weight", "dist", "km", "miles", "time", "minutes"))]
MAX_NUMBER = 1e12  # For a distance or a coordinate.


def cities_of_legs(legs: ValuedEdges, *, directed: bool = False) -> Cities:
    """A leg that is listed one way holds both ways, and one that is not listed is a shortest path."""
    labels, tails, heads, *_ = legs.edges
    require_memory(32 * len(labels) ** 2, f"a matrix of the distances between {len(labels):,} cities")
    distances = np.full((len(labels),) * 2, math.nan)
    np.fmin.at(distances, (tails, heads), _lengths(legs))
    np.fill_diagonal(distances, 0)
    if not directed:
        distances = mirrored(distances)
    if (missing := np.isnan(distances)).any():
        from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

        distances[missing] = shortest_path(csgraph_from_dense(distances, null_value=math.inf))[missing]
    return Cities(labels, "EXPLICIT", distances)


def _lengths(legs: ValuedEdges) -> Floats:
    """An empty cell forbids its leg, but an edge without the attribute is more likely a slip."""
    given = legs.values[0]
    if None in given and (legs.has_attributes or given.count(None) == len(given)):
        raise InputError(f"{legs.where(given.index(None))}: it has no distance")
    lengths = np.full(len(given), math.inf)
    for leg, length in enumerate(given):
        if is_real(length) and 0 <= length <= MAX_NUMBER:
            lengths[leg] = length
        elif str(length).lower() not in NO_DISTANCE:
            real_number(f"{legs.where(leg)}: a distance", length, 0, MAX_NUMBER)
    return lengths


def look_like_legs(rows: Floats) -> bool:
    """Whether rows of three numbers join a few whole numbers, each to two others or more, as cities are."""
    ends = rows[:, :2]
    if len(rows) < 3 or not np.isfinite(rows).all() or rows.min() < 0 or np.any(ends % 1):
        return False
    pairs = {(tail, head) for tail, head, length in rows.tolist() if (tail != head) == (length > 0)}
    names, counts = np.unique(ends, return_counts=True)
    are_numbered = names[0] <= 1 and names[-1] - names[0] == len(names) - 1
    are_all_joined = len({frozenset(pair) for pair in pairs}) >= math.comb(len(names), 2)
    return len(pairs) == len(rows) and counts.min() > 1 and bool(are_numbered or are_all_joined)
