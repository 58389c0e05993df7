"""Alternative sum colourings."""

from typing import Any

import numpy as np

from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.variations.choices.model import Encoding, adjacent_pairs, free_costs, model_of
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier

FEW_VERTICES = 64  # Each of them may have a colour of its own.
SPARE_COLORS = 3


class SumVariations(ChoiceVariations):
    def __init__(self, graph: Graph, _earlier: Earlier | None) -> None:
        self._size = len(graph.vertices)
        self._rules = adjacent_pairs(adjacency_of(graph))

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        has_all = is_for_proof and self._size <= FEW_VERTICES
        count = self._size if has_all else int(start.max(initial=0)) + SPARE_COLORS
        return Encoding(
            model=model_of(free_costs(self._size, count) + np.arange(1, count + 1), rules=self._rules),
            encode=lambda colors: colors - 1,
            decode=lambda choice: choice.levels + 1,
            is_whole=True,
            has_all=has_all,
        )
