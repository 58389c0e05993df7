"""A matrix of distances, which may be one triangle, differ with the direction, or forbid some legs."""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.matrices.numbers import mirrored
from kempe.kernels import Floats
from kempe.wording import option

NO_DISTANCE = {
    **dict.fromkeys(("inf", "+inf", "infinity", "infinite", "\N{INFINITY}"), math.inf),
    **dict.fromkeys(("-", "nan", "na", "n/a", "null", "none"), math.nan),
}
ROUNDING = 1e-9  # Fractions that differ by no more than this share are the same both ways.


def settled_distances(
    entries: Floats, labels: Sequence[Hashable], where: str, *, is_declared: bool
) -> Floats:
    """Return the distances, infinite for a forbidden leg. The entries are NaN where they were empty."""
    if not is_declared and _has_a_triangle_of_zeros(entries):
        raise InputError(
            f"{where}all distances on one side of the diagonal are 0. If the other side holds both ways, "
            f"leave these empty; if they are true, pass {option('format', 'matrix')}"
        )
    gaps, filled = np.isnan(entries), mirrored(entries)
    filled[np.isnan(filled)] = math.inf
    if not _is_symmetric(filled):
        return np.where(gaps, math.inf, entries)
    one_sided = gaps & ~gaps.T
    if np.triu(~gaps, 1).any() and np.tril(~gaps, -1).any():
        for start, end in np.argwhere(one_sided)[:1].tolist():
            warn(
                f"{where}the empty entry from {labels[start]!r} to {labels[end]!r} is read as the distance "
                "back; to forbid one direction, write inf"
            )
    return np.minimum(filled, filled.T)


def _has_a_triangle_of_zeros(entries: Floats) -> bool:
    sides = np.triu(entries, 1), np.tril(entries, -1)
    return len(entries) > 2 and any(
        not side.any() and np.nan_to_num(other).any() for side, other in (sides, sides[::-1])
    )


def _is_symmetric(distances: Floats) -> bool:
    tolerance = ROUNDING if np.any(distances != np.floor(distances)) else 0
    return bool(np.all(distances <= distances.T * (1 + tolerance)))
