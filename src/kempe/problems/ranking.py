"""Which of two revisions of an earlier answer is the better."""

import dataclasses
import functools
import math
from typing import Any

from kempe.problems.driver import Driver
from kempe.search.result import Move
from kempe.search.run import Labelled
from kempe.variations.protocol import Earlier, ValueRole, Variations

Rank = tuple[float, ...]


@dataclasses.dataclass(frozen=True)
class Ranking:
    """Sets the answers to one instance against an earlier one."""

    driver: Driver
    earlier: Earlier
    max_changes: int | None

    @property
    def sense(self) -> int:
        return self.driver.sense

    @functools.cached_property
    def variations(self) -> Variations:
        return self.driver.variations(self.earlier)

    def __getstate__(self) -> dict[str, Any]:
        """Another process builds its own variations."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def tier(self, value: float) -> float:
        """Return the part of a value that comes before the changes: infinity for all if there is none."""
        if self.variations.role is ValueRole.COST or self.max_changes is not None:
            return math.inf
        return max(value, self.variations.earlier_size)

    def rank(self, value: float, changes: float) -> Rank:
        """Return a key that sorts the better answer first."""
        if self.max_changes is None:
            return self.tier(value), changes, self.sense * value
        if changes > self.max_changes:
            return changes - self.max_changes, 0, changes
        return 0, self.sense * value, changes

    def moves(self, answer: Labelled) -> tuple[Move, ...]:
        return tuple(self.driver.shape.moves(self.earlier, answer))

    def marked(self, answer: Labelled, fewest: int) -> Labelled:
        """Return the answer with its changes, and a bound on those of any answer."""
        marks = {"moves": self.moves(answer), "fewest_changes": fewest}
        return answer._replace(details={**answer.details, **marks})

    def allows(self, changes: int) -> bool:
        return self.max_changes is None or changes <= self.max_changes
