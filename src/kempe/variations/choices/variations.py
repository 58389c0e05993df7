"""The searches of a problem that describes its answers by a model."""

import abc
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from kempe.kernels import ints
from kempe.search.work import Rng, Sliced
from ..protocol import Brief, Quest, ValueRole, Variations
from .annealing import Annealing
from .cores import CoreSearch
from .enumeration import Enumeration
from .model import Choice, Encoding

MOST_SIZES_TRIED = 1000  # Above that of a known solution.


class ChoiceVariations(Variations):
    @abc.abstractmethod
    def encoding(self, ceiling: float, start: Any, *, is_for_proof: bool) -> Encoding:
        """Return the model of the solutions within a ceiling, which may be infinite.

        It has the `start`, if there is one within the ceiling. For a proof it should have all solutions.
        """

    def size_of(self, solution: Any) -> int:
        """Return a solution's value, if that is a SIZE: by default, its number of colours."""
        return len(np.unique(solution))

    def search(self, brief: Brief, rng: Rng) -> Sliced[None]:
        encoding = self.encoding(brief.ceiling, brief.start, is_for_proof=False)
        if encoding.model.own_costs.size:
            yield from Annealing(encoding, brief, rng).run()

    def exhaust(self, quest: Quest, known: Any) -> Sliced[bool]:
        encoding = self.encoding(self._highest_wanted(quest, known), known, is_for_proof=True)
        if not encoding.model.size:
            quest.offer(encoding.decode(Choice(ints(0), ints(0))))
            return True
        if not encoding.model.level_count:
            return encoding.has_all
        return encoding.has_all and (yield from Enumeration(encoding, quest).run())

    def _highest_wanted(self, quest: Quest, known: Any) -> float:
        if self.role is not ValueRole.SIZE or known is None:
            return math.inf
        size = self.size_of(known)
        sizes = range(size, size + MOST_SIZES_TRIED)
        return next((size for size in sizes if not quest.wants(size + 1, 0)), math.inf)

    def least_changes(
        self, ceiling: float, accepts: Callable[[Any], bool], prove: Callable[[float], None]
    ) -> Sliced[None]:
        encoding = self.encoding(ceiling, None, is_for_proof=True)
        if encoding.has_nearest and encoding.model.own_costs.size:
            yield from CoreSearch(encoding).run(accepts, prove)
