"""Alternative edge colourings."""

from typing import Any

import numpy as np

from kempe.graph.limits import require_memory
from kempe.variations.choices.model import Encoding, pairs
from kempe.variations.choices.palettes import Palettes
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier, ValueRole
from .instance import Multigraph

BYTES_A_PAIR = 100


class EdgeVariations(ChoiceVariations):
    role = ValueRole.SIZE

    def __init__(self, graph: Multigraph, _earlier: Earlier | None) -> None:
        from scipy.sparse import csr_array, triu

        count = len(graph.names)
        ends = np.append(graph.edges.tails, graph.edges.heads)
        meetings = int((np.bincount(ends) ** 2).sum()) // 2
        require_memory(BYTES_A_PAIR * meetings, f"a list of the {meetings:,} pairs of edges that meet")
        shape = count, len(graph.edges.labels)
        incidence = csr_array((np.ones(len(ends), np.int32), (np.tile(np.arange(count), 2), ends)), shape)
        meeting = triu(incidence @ incidence.T, 1).tocoo()
        self._palettes = Palettes(pairs(count, meeting.row, meeting.col))

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        return self._palettes.encoding(ceiling, start, is_for_proof=is_for_proof)
