"""A matrix of distances, which may be one triangle, differ with the direction, or forbid some legs."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError, warn
from kempe.graph.distance_matrix import is_nearly_symmetric, is_symmetric, symmetrise
from kempe.kernels import Floats
from kempe.wording import option

NO_DISTANCE = {
    **dict.fromkeys(("inf", "+inf", "infinity", "infinite", "\N{INFINITY}"), math.inf),
    **dict.fromkeys(("-", "nan", "na", "n/a", "null", "none"), math.nan),
}


def settled_distances(
    entries: Floats, labels: Sequence[Hashable], where: str, *, is_declared: bool
) -> Floats:
    """Turn the entries, NaN where they were empty, into distances in place. A forbidden leg is infinite."""
    if not is_declared and _has_a_triangle_of_zeros(entries):
        raise InputError(
            f"{where}all distances on one side of the diagonal are 0. If the other side holds both ways, "
            f"leave these empty; if they are true, pass {option('format', 'matrix')}"
        )
    if is_symmetric(entries):  # Then it has no NaN either.
        return entries
    if is_nearly_symmetric(entries):
        _warn_of_one_sided_gap(np.isnan(entries), labels, where)
        symmetrise(entries)
    entries[np.isnan(entries)] = math.inf
    return entries


def _warn_of_one_sided_gap(gaps: NDArray[np.bool_], labels: Sequence[Hashable], where: str) -> None:
    one_sided = gaps & ~gaps.T
    if one_sided.any() and np.triu(~gaps, 1).any() and np.tril(~gaps, -1).any():
        start, end = divmod(int(one_sided.argmax()), len(gaps))
        warn(
            f"{where}the empty entry from {labels[start]!r} to {labels[end]!r} is read as the distance "
            "back; to forbid one direction, write inf"
        )


def _has_a_triangle_of_zeros(entries: Floats) -> bool:
    is_zero = any(not any(row[:city].any() for city, row in enumerate(side)) for side in (entries, entries.T))
    return len(entries) > 2 and is_zero and bool(np.any(entries > 0))
