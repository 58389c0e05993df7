"""Sets of nodes whose cuts may be crossed too seldom. Each comes with the effort of finding it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from kempe.kernels import Floats, Ints
from kempe.search.work import NANOSECOND
from .growth import grow, new_growth
from .roads import Roads

MOST_RINGS = 2000
FLOWS, MOST_MARKUP = 4, 1.3  # Demands are marked up at random, since part of a trip takes a whole one.
FROM_THE_DEPOT, LARGE, SMALL, SMALL_SIZE = 4, 4, 96, 40  # Growths in a round.
SETS_A_GROWTH = 30
FLOW_UNITS = 2**30  # SciPy's flows are of 32 bits.

Found = tuple[NDArray[np.bool_], float]


class Separation:
    def __init__(self, roads: Roads, pairs: Ints) -> None:
        self._roads = roads
        self._rng = np.random.default_rng(0)
        self._size = len(roads.network.labels)
        self._depot = roads.network.depot
        self._links = np.vstack((pairs, roads.ends))
        self._growth = new_growth(roads, pairs, self._rng)

    def first_sets(self) -> Iterator[Found]:
        """Yield what lies beyond each ring around the depot, and each node at an odd number of tasks."""
        distances = self._roads.from_depot
        ends = self._roads.ends
        radii = np.unique(distances[ends])
        for radius in radii[:: 1 + len(radii) // MOST_RINGS]:
            yield distances >= radius, 0
        for node in np.flatnonzero(np.bincount(ends.ravel()) % 2):
            yield np.arange(self._size) == node, 0

    def sets_against(self, passages: Floats) -> Iterator[Found]:
        """Yield sets whose cuts these passages may cross too seldom, found by flows and by growth."""
        flows = FLOWS if self._growth.shares.any() else 0
        for markup in self._rng.uniform(1, MOST_MARKUP, flows):
            yield self._behind_a_bottleneck(passages, markup), (500_000 + 1500 * len(passages)) * NANOSECOND
        self._growth.passages[:] = passages
        seeds = self._rng.permutation(np.unique(self._roads.ends))[: LARGE + SMALL]
        for number, seed in enumerate([self._depot] * FROM_THE_DEPOT + seeds.tolist()):
            most = self._size if number < FROM_THE_DEPOT + LARGE else SMALL_SIZE
            count = grow(self._growth, seed, most)
            effort = (10_000 + 300 * most) * NANOSECOND
            for size in self._growth.sizes[: count : 1 + count // SETS_A_GROWTH].tolist() or [0]:
                inside = np.zeros(self._size, bool)
                inside[self._growth.order[:size]] = True
                yield inside, effort
                effort = 0

    def _behind_a_bottleneck(self, passages: Floats, markup: float) -> NDArray[np.bool_]:
        """Return the nodes beyond a minimum cut between the depot and the demands.

        It would be the most violated cut if fractions of trips counted.
        """
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        shares = markup * self._growth.shares
        sink = self._size
        wanted = np.bincount(self._roads.ends.ravel(), np.repeat(shares, 2), sink)
        widths = np.append(passages, 1 - shares).clip(0)
        scale = FLOW_UNITS / (wanted.sum() + widths.sum())
        arcs = np.vstack((self._links, self._links[:, ::-1], np.column_stack((range(sink), [sink] * sink))))
        units = (scale * np.concatenate((widths, widths, wanted))).astype(np.int32)
        capacities = csr_array((units, arcs.T.astype(np.int32)), shape=(sink + 1, sink + 1))
        spare = capacities - maximum_flow(capacities, self._depot, sink).flow
        spare.eliminate_zeros()
        return ~np.isin(np.arange(sink), breadth_first_order(spare, self._depot)[0])
