"""The shape of a sample of solutions, from their distances alone (Porumbel's thesis, chapter 3)."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kempe.distances import partition
from kempe.errors import InputError
from kempe.graph.limits import require_memory
from kempe.kernels import Floats
from kempe.search.parameters import whole_number

BINS = 40
VALLEY = 0.25  # A valley is at most this high, as a share of the lower of the humps beside it.
LEAST_HUMP = 0.01  # A share of all the pairs.


class Embedding(NamedTuple):
    """Solutions as points whose distances are close to their own.

    Attributes:
        points: A row of coordinates for each solution.
        stress: How much the distances are distorted. Kruskal calls up to 0.1 fair, and above 0.2 poor.
    """

    points: Floats
    stress: float


def distance_matrix(solutions: Sequence[Any], distance: Callable[[Any, Any], float] = partition) -> Floats:
    """Return the distance between every two solutions."""
    require_memory(8 * len(solutions) ** 2, f"the distances between {len(solutions):,} solutions")
    matrix = np.zeros((len(solutions), len(solutions)))
    for (row, a), (column, b) in itertools.combinations(enumerate(solutions), 2):
        matrix[row, column] = matrix[column, row] = distance(a, b)
    return matrix


def embed(distances: ArrayLike, dimensions: int = 2) -> Embedding:
    """Place the solutions in space by classical multidimensional scaling.

    Examples:
        >>> round(embed([[0, 3, 4], [3, 0, 5], [4, 5, 0]]).stress, 6)
        0.0
    """
    matrix = checked_matrix(distances)
    dimensions = whole_number("dimensions", dimensions, 1, 3)
    squares = matrix**2
    gram_matrix = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    values, vectors = np.linalg.eigh(gram_matrix)
    points = np.zeros((len(matrix), dimensions))
    points[:, : len(matrix)] = (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :dimensions]
    drawn = np.sqrt(sum((axis - axis[:, None]) ** 2 for axis in points.T))
    return Embedding(points, math.sqrt(((matrix - drawn) ** 2).sum() / (squares.sum() or 1)))


def distance_histogram(distances: ArrayLike) -> tuple[Floats, Floats]:
    """Return the number of pairs in each bin, and the bins' edges."""
    matrix = checked_matrix(distances)
    pairs = matrix[np.triu_indices(len(matrix), 1)]
    top = float(matrix.max())
    # Whole distances need whole bins, or some bins would hold more values than others.
    width = math.ceil((top + 1) / BINS) if np.all(pairs == np.rint(pairs)) else top / BINS
    counts, edges = np.histogram(pairs, width * np.arange(top // width + 2))
    return counts.astype(float), edges


def cluster_diameter(distances: ArrayLike) -> float | None:
    """Return where the histogram's first hump ends, or None if no valley parts it from a later one."""
    counts, edges = distance_histogram(distances)
    for index in range(1, len(counts) - 1):
        before, after = counts[:index], counts[index + 1 :]
        two_humps = min(before.sum(), after.sum()) > LEAST_HUMP * counts.sum()
        if two_humps and counts[index] <= VALLEY * min(before.max(), after.max()):
            return float(edges[index])
    return None


def distances_to_best(costs: ArrayLike, distances: ArrayLike) -> tuple[Floats, Floats]:
    """Return the costs of all but the best solutions, and each one's distance to the nearest best."""
    matrix = checked_matrix(distances)
    values = _numbers(costs, "costs")
    if values.shape != (len(matrix),):
        raise InputError(f"expected {len(matrix)} costs, one for each row of the distances")
    best = values == values.min()
    return values[~best], matrix[~best][:, best].min(axis=1)


def fitness_distance_correlation(costs: ArrayLike, distances: ArrayLike) -> float | None:
    """Return the correlation of cost with the distance to the nearest best solution, if both vary.

    Near 1, the cost leads a search to the best solutions; near 0 it says nothing of where they are.
    """
    values, apart = distances_to_best(costs, distances)
    if len(set(values)) < 2 or len(set(apart)) < 2:
        return None
    return float(np.corrcoef(values, apart)[0, 1])


def checked_matrix(distances: ArrayLike) -> Floats:
    matrix = _numbers(distances, "distances")
    if matrix.ndim != 2 or not matrix.size or not np.array_equal(matrix, matrix.T) or matrix.min() < 0:
        raise InputError("distances must be a symmetric matrix of numbers from 0 up")
    return matrix


def _numbers(values: ArrayLike, name: str) -> Floats:
    try:
        numbers = np.asarray(values, float)
    except (OverflowError, TypeError, ValueError):
        numbers = np.array(math.nan)
    if not np.all(np.abs(numbers) < 1e100):
        raise InputError(f"{name} must be finite numbers")
    return numbers
