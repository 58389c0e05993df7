"""Alternative star colourings."""

import math
from typing import Any

import numpy as np

from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.kernels import NONE, longs
from kempe.search.work import Rng, Sliced
from kempe.variations.choices.model import Encoding, adjacent_pairs
from kempe.variations.choices.palettes import Palettes
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Brief, Earlier, ValueRole
from .eviction import EvictionSearch

ERASED = 4  # Times the distance, at most: many vertices get their colours back.


class StarVariations(ChoiceVariations):
    """The model is that of plain colouring, whose answers the check then sifts."""

    role = ValueRole.SIZE

    def __init__(self, graph: Graph, _earlier: Earlier | None) -> None:
        self._graph = adjacency_of(graph)
        self._palettes = Palettes(adjacent_pairs(self._graph))

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        return self._palettes.encoding(ceiling, start, is_for_proof=is_for_proof)

    def search(self, brief: Brief, rng: Rng) -> Sliced[None]:
        """Erase some random vertices, and colour them afresh."""
        size, k = self._graph.size, int(min(brief.ceiling, self._graph.size))
        if not size:
            return
        colors = np.where(brief.start < k, brief.start, NONE).astype(np.int32)
        colors[rng.permutation(size)[: math.ceil(rng.uniform(1, ERASED) * brief.least_distance)]] = NONE
        search = EvictionSearch(self._graph, colors, k, longs(size) + 1, longs(size) + 1, rng)
        yield from search.begin()
        effort = brief.effort
        while search.waiting and effort > 0:
            spent = search.take_steps(brief.budget)
            effort -= spent
            yield spent
        if not search.waiting:
            brief.offer(search.colors)
