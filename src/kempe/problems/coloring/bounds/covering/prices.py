"""The fractional bound: no class costs more than a limit, so the vertices' total price takes many."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kempe.exact.scaling import MOMENTUM, NEGLIGIBLE, surplus, use_set
from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import Floats, Longs, kernel
from kempe.search.arithmetic import elementwise, geometric

SHARPNESS = geometric(10, 3000, 1000)
UNITS = 2**30  # Proofs add whole numbers.


class Prices(NamedTuple):
    of_vertices: Longs
    limit: int  # The highest price of an independent set.

    @property
    def colors(self) -> Fraction:
        return Fraction(int(self.of_vertices.sum()), self.limit)

    def slack(self, k: int) -> int:
        """Return how far k classes may together stay below the limit. If it is negative, there are none."""
        return k * self.limit - int(self.of_vertices.sum())


def rising_prices(sets: Adjacency, size: int) -> Iterator[Prices]:
    """Yield equal prices, and then those of each round of ever sharper scaling."""
    largest = int(sets.degrees.max())
    prices = np.full(size, 1 / largest)
    drift = np.zeros(size)
    coverage = np.zeros(size)
    for sharpness in SHARPNESS:
        units = (prices * UNITS).astype(np.int64)
        coverage[:] = NEGLIGIBLE
        yield Prices(units, _use_sets(sets, units, sharpness, coverage))
        drift = MOMENTUM * drift - elementwise(surplus, coverage) / (sharpness * largest)
        prices = (prices + drift).clip(1 / UNITS, 1)


@kernel
def _use_sets(sets: Adjacency, units: Longs, sharpness: float, coverage: Floats) -> int:
    """Add each set's use to the coverage of its vertices, and return the highest price of a set."""
    limit = 0
    for index in range(len(sets.starts)):
        price = 0
        for vertex in neighbours(sets, index):
            price += units[vertex]
        limit = max(limit, price)
        use_set(neighbours(sets, index), sharpness * (price / UNITS - 1), coverage)
    return limit
