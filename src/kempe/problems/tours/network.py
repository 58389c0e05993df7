"""The distances between cities that are joined by legs, and are too many for a matrix."""

import math
from typing import NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.dijkstra import Rows, nearest_vertices, rows_of
from kempe.graph.distance_list import as_graph, columns_of, is_directed, pair_keys, symmetrised
from kempe.graph.hubs import hub_distances, through_hubs
from kempe.inputs.legs import MAX_NUMBER
from kempe.kernels import NONE, Floats, Ints, inline, kernel, kernel_state

KNOWN_NEAREST = 24  # For each city. Most legs that a search tries lead to one of these.


@kernel_state
class Network(NamedTuple):
    known: Rows  # The listed legs, and those to each city's nearest. A row's columns ascend.
    to_hubs: Rows
    from_hubs: Rows

    @property
    def size(self) -> int:
        return len(self.known.starts) - 1

    @property
    def known_ends(self) -> tuple[Ints, Ints]:
        starts = np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self.known.starts))
        return starts, self.known.columns

    @property
    def longest(self) -> float:
        """Return a length that no finite distance exceeds."""
        by_hubs = self.to_hubs.lengths.max() + self.from_hubs.lengths.max()
        return float(self.known.lengths.max(where=np.isfinite(self.known.lengths), initial=by_hubs))

    @property
    def forbids_legs(self) -> bool:
        """Return whether a listed leg is forbidden."""
        return bool(np.isinf(self.known.lengths).any())

    def reversed(self) -> "Network":
        starts, ends = self.known_ends
        return Network(
            _sorted_rows(self.size, ends, starts, self.known.lengths), self.from_hubs, self.to_hubs
        )

    def with_first_city(self, onward: Floats, back: Floats) -> "Network":
        """Add a city 0, with these distances to and from all cities. No path leads through it."""
        size = self.size + 1
        cities = np.arange(size, dtype=np.int32)
        first = np.zeros(size, np.int32)
        starts, ends = self.known_ends
        known = _sorted_rows(
            size,
            np.concatenate((first, cities, starts + 1)),
            np.concatenate((cities, first, ends + 1)),
            np.concatenate((onward, back, self.known.lengths)),
        )
        hubs = (rows._replace(starts=np.append(0, rows.starts)) for rows in (self.to_hubs, self.from_hubs))
        return Network(known, *hubs)


def network_of(size: int, legs: Floats) -> Network:
    legs = symmetrised(legs)
    graph = as_graph(size, legs)
    onward = rows_of(graph)
    back = rows_of(graph.T.tocsr()) if is_directed(legs) else None
    to_hubs, from_hubs = hub_distances(onward, back)
    if max(to_hubs.lengths.max(), from_hubs.lengths.max()) > MAX_NUMBER:
        raise InputError(f"the shortest path between two of the cities is longer than {MAX_NUMBER:g}")
    starts, ends = _near_pairs(onward, back)
    lengths = np.empty(len(starts))
    _measure_paths(to_hubs, from_hubs, starts, ends, lengths)
    listed_first = np.vstack((legs, np.column_stack((starts, ends, lengths))))
    return Network(_sorted_rows(size, *columns_of(listed_first)), to_hubs, from_hubs)


def _near_pairs(onward: Rows, back: Rows | None) -> tuple[Ints, Ints]:
    """Return the starts and ends of the legs to each city's nearest, and from them."""
    starts, ends = _to_nearest(onward)
    later, earlier = (starts, ends) if back is None else _to_nearest(back)
    return np.append(starts, earlier), np.append(ends, later)


def _to_nearest(graph: Rows) -> tuple[Ints, Ints]:
    nearest = nearest_vertices(graph, KNOWN_NEAREST + 1)[:, 1:]
    is_city = nearest != NONE
    return is_city.nonzero()[0].astype(np.int32), nearest[is_city]


def _sorted_rows(size: int, starts: Ints, ends: Ints, lengths: Floats) -> Rows:
    """Return a row of legs for each city. Of two legs with the same start and end, the first is kept."""
    _, kept = np.unique(pair_keys(starts, ends), return_index=True)
    return Rows(np.searchsorted(starts[kept], np.arange(size + 1)), ends[kept], lengths[kept])


@kernel
def _measure_paths(to_hubs: Rows, from_hubs: Rows, starts: Ints, ends: Ints, lengths: Floats) -> None:
    for index in range(len(starts)):
        lengths[index] = through_hubs(to_hubs, from_hubs, starts[index], ends[index])


@inline
def network_distance(network: Network | None, start: int, end: int) -> float:
    """Return a leg's length, which is infinite if it is forbidden."""
    if network is None:  # The compiler settles this, so the kernels for other cities hold none of the rest.
        return math.inf
    known = network.known
    place = known.starts[start]
    count = known.starts[start + 1] - place
    while count > 1:
        half = count >> 1
        place += half if known.columns[place + half] <= end else 0
        count -= half
    if count and known.columns[place] == end:
        return float(known.lengths[place])
    return through_hubs(network.to_hubs, network.from_hubs, start, end)
