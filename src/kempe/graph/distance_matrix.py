"""Passes over a square matrix of distances, a few rows at a time.

A whole transposed copy would double the memory, and be read against the grain of the processor's cache.
"""

from collections.abc import Iterator

import numpy as np

from kempe.kernels import Floats

ROWS_AT_ONCE = 64
ROUNDING = 1e-9  # Fractions that differ by no more than this share are the same both ways.


def row_blocks(matrix: Floats) -> Iterator[slice]:
    for first in range(0, len(matrix), ROWS_AT_ONCE):
        yield slice(first, first + ROWS_AT_ONCE)


def has_fractions(matrix: Floats) -> bool:
    """Return whether a finite entry is not a whole number."""
    return any(np.any(np.floor(matrix[rows]) < matrix[rows]) for rows in row_blocks(matrix))


def is_symmetric(matrix: Floats) -> bool:
    return all(np.array_equal(onward, back) for onward, back in _both_ways(matrix))


def is_nearly_symmetric(matrix: Floats) -> bool:
    """Return whether the two directions agree but for the rounding of fractions. NaN agrees with anything."""
    tolerance = ROUNDING if has_fractions(matrix) else 0
    return not any(differ(onward, back, tolerance) for onward, back in _both_ways(matrix))


def differ(onward: Floats, back: Floats, tolerance: float) -> bool:
    """Return whether any distance exceeds its counterpart by more than this share."""
    back = np.ascontiguousarray(back)
    return bool(np.any(onward > back * (1 + tolerance)) or np.any(back > onward * (1 + tolerance)))


def symmetrise(matrix: Floats) -> None:
    """Give both directions the lesser of their distances, or the one that is not NaN."""
    for onward, back in _both_ways(matrix):
        onward[:] = back[:] = np.fmin(onward, back)


def _both_ways(matrix: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yield views that cover the lower triangle, each with the view of its mirror image."""
    for rows in row_blocks(matrix):
        yield matrix[rows, : rows.stop], matrix[: rows.stop, rows].T
