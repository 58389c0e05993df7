"""An archive of good answers that keep their distance from each other."""

import math
import threading
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from kempe.search.incumbent import MINIMISE

ROUNDING = 1e-12  # The share by which equally good fractional values may differ.
Answer = TypeVar("Answer")


class Member(NamedTuple, Generic[Answer]):
    value: float
    answer: Answer


class SpacedArchive(Generic[Answer]):
    """Keeps the best answer and a few more, by the spacing rule of Evo-Div (Porumbel's thesis, section 5.3).

    A newcomer that is too near to a member must be better, and takes its place. Only a new best answer
    takes the places of several.
    """

    def __init__(
        self,
        size: int,
        distance: Callable[[Answer, Answer], float],
        least_distance: float,
        within: float,
        sense: int = MINIMISE,
    ) -> None:
        self.members: list[Member[Answer]] = []  # Best first. The list is replaced, and never changed.
        self.size = size
        self.losses = 0  # The members that have had to leave. Each may have kept others out.
        self._distance = distance
        self._least_distance = least_distance
        self._within = within
        self._sense = sense
        self._lock = threading.Lock()

    @property
    def is_full(self) -> bool:
        return len(self.members) == self.size

    @property
    def limit(self) -> float:
        """The worst value that a member may have."""
        if not self.members:
            return self._sense * math.inf
        best = self.members[0].value
        rounding = ROUNDING if isinstance(best, float) else 0
        return (
            best + self._sense * abs(best) * (self._within + rounding) if self._within or rounding else best
        )

    def wants(self, value: float) -> bool:
        """Return whether an answer of this value would be kept, if it were far from all members."""
        members = self.members
        if len(members) == self.size:
            return self.is_better(value, members[-1].value)
        return self._sense * value <= self._sense * self.limit

    def is_better(self, value: float, other: float) -> bool:
        is_rounded = isinstance(other, float) and math.isclose(value, other, rel_tol=ROUNDING)
        return self._sense * value < self._sense * other and not is_rounded

    def offer(self, value: float, answer: Answer) -> bool:
        """Return whether the answer is kept."""
        with self._lock:
            if not self.wants(value):
                return False
            kept = []
            is_best = not self.members or self.is_better(value, self.members[0].value)
            displaced = 0
            for member in self.members:
                if self._distance(answer, member.answer) >= self._least_distance:
                    kept.append(member)
                    continue
                displaced += 1
                if not is_best and (displaced > 1 or not self.is_better(value, member.value)):
                    return False
            place = sum(not self.is_better(value, member.value) for member in kept)
            count = len(self.members)
            self.members = [*kept[:place], Member(value, answer), *kept[place:]][: self.size]
            limit = self._sense * self.limit
            self.members = [member for member in self.members if self._sense * member.value <= limit]
            self.losses += count + 1 - len(self.members)
            return True
