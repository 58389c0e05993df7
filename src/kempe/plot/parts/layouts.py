"""Places for vertices: the caller's, the input's, or else ones that follow the graph's distances."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.positions import Positions
from kempe.kernels import Floats

MOST_RELAXED, ROUNDS = 400, 150
PIVOTS, MOST_DISTANCES = (6, 60), 3_000_000
NOT_TO_SCALE = "not a map: the input lacks coordinates"


def given_positions(labels: Sequence[Hashable], positions: Mapping[Hashable, Any]) -> Positions:
    if missing := [label for label in labels if label not in positions]:
        raise InputError(f"vertex {missing[0]!r} has no position")
    try:
        return Positions(np.array([positions[label] for label in labels], float).reshape(len(labels), 2))
    except (TypeError, ValueError):
        raise InputError("each position must be a pair of numbers") from None


def on_circle(turns: Any, radii: Any = 1.0) -> Floats:
    """Return points at these fractions of a turn, clockwise from the top."""
    angles = 2 * np.pi * np.asarray(turns, float)
    return np.column_stack((radii * np.sin(angles), radii * np.cos(angles)))


def by_edges(size: int, tails: Any, heads: Any, lengths: Any = None) -> Floats:
    """Place the vertices about as far apart as the shortest paths between them are long."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    lengths = np.ones(len(tails)) if lengths is None else np.asarray(lengths, float)
    usual = np.median(lengths[lengths > 0]) if np.any(lengths > 0) else 1.0
    once = np.unique(np.asarray(tails, np.int64) * size + heads, return_index=True)[1]
    legible = np.clip(lengths[once] / usual, 0.3, 10)
    ends = np.array((tails[once], heads[once]), np.int32)  # An older SciPy takes no wider ones.
    matrix = csr_array((legible, tuple(ends)), shape=(size, size))
    if not size:
        return np.zeros((0, 2))
    return by_distances(dijkstra(matrix, directed=False, indices=pivots_of(size)))


def pivots_of(size: int) -> Any:
    """Return the vertices from which distances are measured: all of a few, and fewer the more there are."""
    if size <= MOST_RELAXED:
        return np.arange(size)
    return np.random.default_rng(0).choice(size, np.clip(MOST_DISTANCES // size, *PIVOTS), replace=False)


def by_distances(from_pivots: Floats) -> Floats:
    """Scale by pivots, after Brandes and Pich. If every vertex is a pivot, then lower the stress."""
    size = from_pivots.shape[1]
    known = np.isfinite(from_pivots)
    if size < 3:
        return np.column_stack((np.arange(size), np.zeros(size)))
    farthest = from_pivots[known].max() or 1.0
    distances = np.where(known, from_pivots / farthest, 1.0)
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    _, weights, axes = np.linalg.svd(centred, full_matrices=False)
    points = axes[:2].T * np.sqrt(weights[:2] / 2)
    # Vertices with the same neighbours would hide each other.
    points += np.random.default_rng(0).normal(0, 0.003 * (np.ptp(points) or 1), points.shape)
    return _relaxed(points, distances) if len(distances) == size else points


def _relaxed(points: Floats, distances: Floats) -> Floats:
    """Move each point towards where the others would have it, the near ones counting most."""
    weights = 1 / np.maximum(distances, 0.01) ** 2
    np.fill_diagonal(weights, 0)
    weights /= weights.sum(axis=1, keepdims=True)
    places = points @ (1, 1j)
    for _ in range(ROUNDS):
        apart = places[:, None] - places
        wanted = places + distances * apart / np.maximum(np.abs(apart), 1e-12)
        places = 0.2 * places + 0.8 * (weights * wanted).sum(axis=1)
    return np.column_stack((places.real, places.imag))
