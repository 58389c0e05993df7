"""Distances as the kernels see them. They search round trips alone, on which every leg has a length.

So a path gets one more city, the gap, which joins its two ends at no cost; the legs between the gap and a
given start or end are negative, so that no good tour lacks them. A forbidden leg is longer than any tour.
"""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, inline, kernel, kernel_state
from kempe.search.arithmetic import elementwise
from .instance import Visits
from .network import Network, network_distance

METRICS = ("EXPLICIT", "TWO_SIDED", "GEO", "GLOBE", "EXACT", "ATT", "CEIL_2D", "EUC_2D", "EUC_3D")
EXPLICIT, TWO_SIDED, GEO, GLOBE, EXACT, ATT, CEILING = range(7)
EARTH_DIAMETER = 2 * 6371.0088  # The mean, in kilometres.
GAP = 0


@kernel_state
class Space(NamedTuple):
    metric: int
    numbers: Floats  # For GEO, in radians; for GLOBE, points in space.
    is_directed: bool = False
    is_path: bool = False
    to_gap: Floats = np.zeros(0)  # Each city's distance. A matrix holds these itself.
    forbidden: float = math.inf  # The length of a leg that is.
    network: Network | None = None  # It stands for a matrix, of which `numbers` then has only empty rows.

    @property
    def size(self) -> int:
        return len(self.numbers) * (2 if self.metric == TWO_SIDED else 1)


def on_globe(radians: Floats) -> Floats:
    """Return points on a sphere of diameter 1, where a chord is the sine of half its angle."""
    latitudes, longitudes = radians.T
    from_axis = elementwise(math.cos, latitudes)
    x = from_axis * elementwise(math.cos, longitudes)
    y = from_axis * elementwise(math.sin, longitudes)
    z = elementwise(math.sin, latitudes)
    return np.column_stack((x, y, z)) / 2


def decimal_degrees(numbers: Floats) -> Floats:
    """Return TSPLIB's angles, whose fractions are minutes, as degrees."""
    return np.asarray(np.trunc(numbers) + 5 * np.modf(numbers)[0] / 3)


def space_of(visits: Visits) -> Space:
    space = _of_numbers(visits) if visits.network is None else _of_network(visits, visits.network)
    return _with_gap(space, visits.start, visits.end) if visits.is_path else space


def _of_network(visits: Visits, network: Network) -> Space:
    forbidden = 4 * network.size * (network.longest or 1.0)
    rows = np.zeros((network.size, 0))
    return Space(EXPLICIT, rows, visits.cities.is_asymmetric, forbidden=forbidden, network=network)


def _of_numbers(visits: Visits) -> Space:
    metric = visits.metric
    numbers = visits.numbers
    forbidden = math.inf
    if metric == "GEO":  # TSPLIB has its own value of pi.
        numbers = 3.141592 * decimal_degrees(numbers) / 180
    elif metric == "GLOBE":
        numbers = on_globe(np.radians(numbers))
    elif not (allowed := np.isfinite(numbers)).all():
        forbidden = 4 * float(numbers.max(axis=1, where=allowed, initial=0).sum() or 1)
        numbers = np.where(allowed, numbers, forbidden)
    numbers = np.ascontiguousarray(numbers)
    return Space(METRICS.index(metric), numbers, visits.cities.is_asymmetric, forbidden=forbidden)


def _with_gap(space: Space, start: int | None, end: int | None) -> Space:
    """Add the city that joins a path's ends, with a reward for its legs to a given start and end.

    A tour regains a leg at the gap for less than two other legs, so the reward must be more than that.
    """
    cities = np.arange(space.size, dtype=np.int32)
    reward = 4 * (_longest_leg(space) or 1.0)
    onward, back = (np.append(0.0, np.where(cities == city, -reward, 0)) for city in (start, end))
    if not space.is_directed:
        onward = back = onward + back
    if space.metric != EXPLICIT:
        return space._replace(numbers=space.numbers[np.append(0, cities)], is_path=True, to_gap=onward)
    if space.network is not None:
        network = space.network.with_first_city(onward, back)
        return space._replace(numbers=np.zeros((network.size, 0)), is_path=True, network=network)
    numbers = np.pad(space.numbers, (1, 0))
    numbers[GAP], numbers[:, GAP] = onward, back
    return space._replace(numbers=numbers, is_path=True)


def _longest_leg(space: Space) -> float:
    """Return a length that no leg exceeds."""
    if space.network is not None:
        return space.forbidden if space.is_directed or space.network.forbids_legs else space.network.longest
    if space.metric == EXPLICIT:
        return float(space.numbers.max())
    cities = np.arange(space.size, dtype=np.int32)
    return 2 * float(lengths(space, 0 * cities, cities).max())


def reversed_space(space: Space) -> Space:
    """Return asymmetric distances with every leg turned round."""
    if space.network is not None:
        return space._replace(network=space.network.reversed())
    return space._replace(numbers=np.ascontiguousarray(space.numbers.T))


def two_sided(space: Space) -> Space:
    """Make distances symmetric: city c is entered at 2c and left at 2c + 1 (Jonker and Volgenant)."""
    return space._replace(metric=TWO_SIDED, is_directed=False) if space.is_directed else space


def by_sides(order: Ints) -> Ints:
    """Return a tour of the cities as a tour of `two_sided(space)`."""
    return np.column_stack((2 * order, 2 * order + 1)).ravel()


def by_cities(sides: Ints) -> Ints:
    """Return a tour of `two_sided(space)` as a tour of the cities.

    The sides must begin at 0, and may run either way.
    """
    onward = sides if sides[1] == 1 else sides[::-1]
    return np.asarray(onward[::2] // 2)


@inline
def distance(space: Space, a: int, b: int) -> float:
    numbers = space.numbers
    if space.metric == EXPLICIT:
        return _entry(space, a, b)
    if space.metric == TWO_SIDED:
        if a ^ b == 1:
            return -math.inf
        left, entered = (a, b) if a & 1 else (b, a)
        return _entry(space, left >> 1, entered >> 1) if (a ^ b) & 1 else math.inf
    if space.is_path and min(a, b) == GAP:
        return float(space.to_gap[max(a, b)])
    x, y = numbers[a, 0] - numbers[b, 0], numbers[a, 1] - numbers[b, 1]
    if space.metric == GEO:
        across = math.cos(y)
        cosine = ((1 + across) * math.cos(x) - (1 - across) * math.cos(numbers[a, 0] + numbers[b, 0])) / 2
        return float(math.floor(6378.388 * math.acos(max(-1.0, min(cosine, 1.0))) + 1))
    square = x * x + y * y + ((numbers[a, 2] - numbers[b, 2]) ** 2 if numbers.shape[1] > 2 else 0.0)
    length = math.sqrt(square / 10 if space.metric == ATT else square)
    if space.metric == EXACT:
        return length
    if space.metric == GLOBE:
        return EARTH_DIAMETER * math.asin(min(length, 1.0))
    return float(np.ceil(length) if space.metric <= CEILING else np.floor(length + 0.5))


@inline
def _entry(space: Space, row: int, column: int) -> float:
    if space.network is None:
        return float(space.numbers[row, column])
    return min(network_distance(space.network, row, column), space.forbidden)


def lengths(space: Space, starts: Ints, ends: Ints) -> Floats:
    measured = np.empty(len(starts))
    _measure(space, starts.astype(np.int32), ends.astype(np.int32), measured)
    return measured


@kernel
def _measure(space: Space, starts: Ints, ends: Ints, measured: Floats) -> None:
    for index in range(len(starts)):
        measured[index] = distance(space, starts[index], ends[index])


def legs_of(space: Space, order: Ints) -> Floats:
    return lengths(space, order, np.roll(order, -1))
