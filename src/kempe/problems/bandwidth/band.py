"""An instance as the kernels see it. Colours start at 0, and fixed ones have become closed ranges."""

import collections
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, from_sorted_arcs
from kempe.kernels import HUGE, Ints, Longs, inline, kernel_state
from .instance import Network

Ranges = list[tuple[int, int]]  # Each from its first colour up to, but without, its second.


@kernel_state
class Band(NamedTuple):
    graph: Adjacency  # A vertex with two slots or more has a loop. One without slots has no arcs.
    separations: Longs  # Of the arcs.
    own_separations: Longs
    first_slot: Longs  # Vertex v's slots run up to `first_slot[v + 1]`.
    owners: Ints  # Of the slots.
    first_range: Longs  # Likewise into `closed`.
    closed: Longs  # Rows of ranges that a vertex may not use, ascending and apart.

    @property
    def demands(self) -> Longs:
        return np.diff(self.first_slot)

    @property
    def tails(self) -> Ints:
        return np.repeat(np.arange(self.graph.size, dtype=np.int32), self.graph.degrees)


@inline
def next_open(band: Band, vertex: int, color: int) -> int:
    """Return the vertex's first open colour from this one on, or at least HUGE if it has none."""
    low, high = band.first_range[vertex], band.first_range[vertex + 1]
    while low < high:
        middle = (low + high) >> 1
        if band.closed[middle, 1] <= color:
            low = middle + 1
        elif band.closed[middle, 0] > color:
            high = middle
        else:
            return int(band.closed[middle, 1])
    return color


def band_of(network: Network, *, may_scale: bool = True) -> tuple[Band, int]:
    """Return the network as a band, and the unit of its colours.

    Without lists, the unit is the separations' greatest common divisor.
    """
    size = len(network.labels)
    demands = network.demands.copy()
    for vertex, colors in network.fixed.items():
        demands[vertex] -= len(colors)
    loops = network.tails == network.heads
    tails = np.concatenate((network.tails, network.heads[~loops]))
    heads = np.concatenate((network.heads, network.tails[~loops]))
    separations = np.concatenate((network.separations, network.separations[~loops]))
    closed = _closed_ranges(network, tails, heads, separations)
    arcs = np.flatnonzero((demands[tails] > 0) & (demands[heads] > (tails == heads)))
    distinct_keys = tails[arcs].astype(np.int64) * size + heads[arcs]
    arcs = arcs[np.argsort(distinct_keys, kind="quicksort")]
    unit = 1 if closed or not may_scale else max(1, int(np.gcd.reduce(separations[arcs])))
    range_counts = [len(closed.get(vertex, ())) for vertex in range(size)]
    ranges = [span for vertex in sorted(closed) for span in closed[vertex]]
    band = Band(
        graph=from_sorted_arcs(size, tails[arcs], heads[arcs]),
        separations=separations[arcs] // unit,
        own_separations=np.maximum(1, network.separations[loops] // unit),
        first_slot=np.append(0, np.cumsum(demands)),
        owners=np.repeat(np.arange(size, dtype=np.int32), demands),
        first_range=np.append(0, np.cumsum(range_counts, dtype=np.int64)),
        closed=np.array(ranges, np.int64).reshape(-1, 2),
    )
    return band, unit


def restricted(band: Band, kept: NDArray[np.bool_]) -> Band:
    """Return the band in which the other vertices have no slots."""
    arcs = np.flatnonzero(kept[band.tails] & kept[band.graph.heads])
    demands = band.demands * kept
    return band._replace(
        graph=from_sorted_arcs(band.graph.size, band.tails[arcs], band.graph.heads[arcs]),
        separations=band.separations[arcs],
        first_slot=np.append(0, np.cumsum(demands)),
        owners=band.owners[kept[band.owners]],
    )


def _closed_ranges(network: Network, tails: Ints, heads: Ints, separations: Longs) -> dict[int, Ranges]:
    closed: dict[int, Ranges] = collections.defaultdict(list)
    for vertex, colors in network.allowed.items():
        ordered = sorted(set(colors))
        closed[vertex] += zip([0, *ordered], [*(color - 1 for color in ordered), HUGE], strict=True)
    pinned = np.isin(tails, list(network.fixed))
    arcs = zip(tails[pinned].tolist(), heads[pinned].tolist(), separations[pinned].tolist(), strict=True)
    for tail, head, gap in arcs:
        closed[head] += [(max(0, color - gap), color - 1 + gap) for color in network.fixed[tail]]
    return {vertex: _merged(ranges) for vertex, ranges in closed.items()}


def _merged(ranges: Ranges) -> Ranges:
    """Return the union of the ranges, as ranges that ascend and do not touch."""
    merged: Ranges = []
    for start, end in sorted(ranges):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif start < end:
            merged.append((start, end))
    return merged
