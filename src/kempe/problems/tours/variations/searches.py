"""The searches that `near` and `alternatives` run on a tour."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from kempe.kernels import Ints
from kempe.search.work import CALL_EFFORT, Rng, Sliced
from kempe.variations.protocol import Brief, Earlier, Quest, Variations
from ..check import evaluate_order
from ..goal import FEW
from ..instance import Visits
from .annealing import anneal
from .enumeration import Enumeration, has_few_tours
from .insertion import with_new_cities
from .layout import Layout
from .placements import Placements, has_few_placements


class TourVariations(Variations):
    def __init__(self, visits: Visits, earlier: Earlier | None) -> None:
        numbers = {label: city for city, label in enumerate(visits.labels)}
        order = [] if earlier is None else [numbers[label] for label in earlier.solution]
        self._visits = visits
        self._layout = Layout(visits, np.array(order, np.int32))

    @functools.cached_property
    def _first_tour(self) -> Ints:
        return with_new_cities(self._layout)

    def search(self, brief: Brief, rng: Rng) -> Sliced[None]:
        layout = self._layout
        if layout.size <= FEW:
            yield CALL_EFFORT
            return
        tour = self._first_tour if brief.start is None else layout.as_tour(brief.start)
        yield from anneal(layout, tour, brief, rng)

    def exhaust(self, quest: Quest, known: Any) -> Sliced[bool]:
        layout = self._layout
        if layout.size == 1:
            quest.offer(np.zeros(1, np.int32))
        elif has_few_placements(layout, quest):
            yield from Placements(layout, quest).run()
        elif has_few_tours(layout, quest):
            yield from Enumeration(layout, quest).run()
        else:
            return False
        return True

    def least_changes(
        self, ceiling: float, accepts: Callable[[Any], bool], prove: Callable[[float], None]
    ) -> Sliced[None]:
        prove(self._layout.least_changes)
        yield CALL_EFFORT

    def best_value(self, changes: int) -> float | None:
        """Without new cities, only the earlier tour has fewer changes than the smallest move makes."""
        return self._earlier_length if changes < self._layout.smallest_change else None

    @functools.cached_property
    def _earlier_length(self) -> float | None:
        layout = self._layout
        if len(layout.new):
            return None
        verdict = evaluate_order(self._visits, layout.as_cities(layout.old))
        return verdict.value if verdict else None

    def aligned(self, solution: Ints) -> Ints:
        """Return the tour in the direction that has fewer changes, if it may run either way."""
        layout = self._layout
        visits = self._visits
        has_given_end = visits.is_path and (visits.start is not None or visits.end is not None)
        if layout.space.is_directed or has_given_end:
            return solution
        tour = layout.as_tour(solution)
        return layout.as_cities(min(tour, tour[::-1], key=lambda each: len(layout.changed(each))))
