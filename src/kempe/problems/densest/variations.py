"""Alternative dense subgraphs."""

from typing import Any

import numpy as np

from kempe.inputs.labelled_graph import adjacency_of
from kempe.search.incumbent import MAXIMISE
from kempe.variations.choices.model import Encoding, adjacent_pairs, free_costs, model_of
from kempe.variations.choices.variations import ChoiceVariations
from kempe.variations.protocol import Earlier
from .instance import Instance


class SubgraphVariations(ChoiceVariations):
    """A vertex is at level 1 if it is inside."""

    def __init__(self, instance: Instance, _earlier: Earlier | None) -> None:
        size = len(instance.graph.vertices)
        model = model_of(
            free_costs(size, 2),
            costs=adjacent_pairs(adjacency_of(instance.graph), weight=-1),
            prices=np.diag([0.0, 1.0]),
            least=np.array([[0], [instance.k]], np.int64),
            most=np.array([[size], [instance.k]], np.int64),
        )
        self._encoding = Encoding(
            model, np.asarray, lambda choice: choice.levels == 1, sense=MAXIMISE, is_whole=True
        )

    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        return self._encoding
