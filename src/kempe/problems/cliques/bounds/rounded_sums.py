"""Chvátal-Gomory cuts: any sum of multiples of the rows still holds when it is rounded down."""

import math
from collections.abc import Iterable

import numpy as np

from kempe.kernels import Floats, Longs, longs
from .cuts import Rows, joined

BITS = 24  # Multiples are whole numbers of 2^-BITS, so that the rounding is exact.
NUDGE = 1e-6  # Keeps a coefficient that should be whole from being rounded down by 1.
MOST_COEFFICIENT = 2  # Cuts with larger ones spoil the bases from which the next are made.
MOST_CUTS = 20


def rounded_sums(rows: Rows, combinations: Iterable[Floats], shares: Floats) -> Rows:
    """Return the cuts that reach furthest beyond these shares."""
    depths: list[tuple[float, int, Rows]] = []
    for combination in combinations:
        for sign in (1, -1):
            fractions = (sign * np.nan_to_num(combination) + NUDGE) % 1
            multiples = np.where(fractions > 2 * NUDGE, np.ldexp(fractions, BITS), 0).astype(np.int64)
            coefficients, limit = _rounded(rows, multiples, shares)
            excess = math.fsum((coefficients * shares)[shares > 0].tolist()) - limit
            if excess > 0 and coefficients.max() <= MOST_COEFFICIENT:
                members = np.repeat(np.arange(len(shares), dtype=np.int32), coefficients)
                cut = Rows(np.array([len(members)]), members, np.array([limit]))
                depths.append((-excess / math.sqrt(coefficients @ coefficients), len(depths), cut))
    return joined(cut for *_, cut in sorted(depths)[:MOST_CUTS])


def _rounded(rows: Rows, multiples: Longs, shares: Floats) -> tuple[Longs, int]:
    """Return the coefficients and the limit of a sum of multiples of the rows, rounded down.

    A vertex that is wholly taken also adds a multiple of its own limit of 1, and is rounded up.
    """
    sums = longs(len(shares))
    used = rows.only(multiples > 0)
    np.add.at(sums, used.members, np.repeat(multiples[multiples > 0], used.sizes))
    lacking = -sums % (1 << BITS)
    own = np.where((shares > 1 - NUDGE) & (lacking < 0.999 * (1 << BITS)), lacking, 0)
    return (sums + own) >> BITS, int(multiples @ rows.limits + own.sum()) >> BITS
