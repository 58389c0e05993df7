"""The pieces that a map's streets fall into, and where the gaps between them are."""

import functools
from typing import Any

import numpy as np

from kempe.inputs.gis.globe import distance_text
from kempe.inputs.gis.noding import components
from kempe.inputs.streets.ground import Ground
from kempe.wording import counted
from ..network import Network

MOST_LISTED = 3
MOST_TRIED = 8  # Of the nodes on each side of a gap, the nearest to the other side's.


class Pieces:
    """The parts of a network that no street joins, whichever way it may be driven."""

    def __init__(self, network: Network) -> None:
        assert network.atlas is not None
        self.network = network
        self.atlas = network.atlas
        self.ground = Ground(network.atlas)
        self._ends = np.array([street.arc(False) for street in network.streets], np.int32).reshape(-1, 2)
        self._of_nodes = components(len(network.labels), *self._ends.T)
        self._of_streets = self._of_nodes[self._ends[:, 0]]
        self._sizes = np.bincount(self._of_streets, minlength=len(network.labels))

    def __len__(self) -> int:
        return int(np.count_nonzero(self._sizes))

    def gaps(self) -> list[str]:
        """Describe the gaps between the largest piece and the next ones."""
        largest, *others = self._by_size(self._of_streets) or [0]
        return self._described(others, [largest])

    def gaps_to_serve(self) -> list[str]:
        """Describe the gaps between the depots' pieces and the others that have required streets."""
        homes = [home for home in self._of_nodes[list(self.network.depots)].tolist() if self._sizes[home]]
        wanted = [*self.network.tasks, *(self.network.skipped or ())]
        required = self._by_size(self._of_nodes[[street.tail for street in wanted]])
        return self._described([piece for piece in required if piece not in homes], homes) if homes else []

    def _by_size(self, pieces: Any) -> list[int]:
        return sorted(np.unique(pieces).tolist(), key=lambda piece: -self._sizes[piece])

    def _described(self, pieces: list[int], main: list[int]) -> list[str]:
        gaps = [self._gap(piece, main) for piece in pieces[:MOST_LISTED]]
        if len(pieces) > MOST_LISTED:
            gaps.append(f"and {counted(len(pieces) - MOST_LISTED, 'more piece')}")
        return gaps

    def _gap(self, piece: int, main: list[int]) -> str:
        inside, outside = self._of_streets == piece, np.isin(self._of_streets, main)
        metres, node, row = min(self._nearest(inside, outside), self._nearest(outside, inside))
        own = next(iter(self.atlas.names_at(node)), "a street")
        other = self.atlas.name(row) or "another"
        gap = f"at {self.ground.position_of(node)}, {own} is {distance_text(metres)} from {other}"
        return f"{gap}, which cuts off {counted(int(self._sizes[piece]), 'street')}"

    def _nearest(self, starts: Any, targets: Any) -> tuple[float, int, int]:
        """Return the least metres from a node of some streets to other streets, that node, and the row."""
        from scipy.spatial import KDTree

        places = self.ground.nodes
        nodes = np.unique(self._ends[starts])
        distances = KDTree(places[np.unique(self._ends[targets])]).query(places[nodes])[0]
        is_target = np.zeros(len(self.atlas.edges.tails), np.bool_)
        is_target[self._rows[targets]] = True
        tried = nodes[np.argsort(distances, kind="stable")[:MOST_TRIED]].tolist()
        found = ((node, *self.ground.nearest_street(places[node], is_target)) for node in tried)
        return min((metres, node, row) for node, metres, row in found)

    @functools.cached_property
    def _rows(self) -> Any:
        return np.array([street.row for street in self.network.streets])


def gaps_that_matter(network: Network) -> str:
    """Return sentences on the gaps that cut required streets off a map's depots, or nothing."""
    if network.atlas is None or not network.atlas.is_map:
        return ""
    pieces = Pieces(network)
    if not (gaps := pieces.gaps_to_serve()):
        return ""
    rule = "Lines only join where they share a vertex, or their ends are within a metre"
    return f". The streets are in {len(pieces):,} pieces: {'; '.join(gaps)}. {rule}"
