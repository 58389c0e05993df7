"""What the strategies remember of spheres: a queue to explore, an archive, and a threshold of quality."""

import bisect
import collections
import itertools
import math
from typing import Generic

from kempe.guided.walker import Solution, Visit, Walk, Walker
from kempe.guided.watch import EXITED


class SphereQueue(Generic[Solution]):
    """Centres, lowest cost first. When it is full, the last is dropped."""

    def __init__(self, walker: Walker[Solution], capacity: int, *, by_spread: bool) -> None:
        self._walker, self._capacity, self._by_spread = walker, capacity, by_spread
        self._centres: list[Visit[Solution]] = []
        self._spreads: dict[int, float] = {}

    def __len__(self) -> int:
        return len(self._centres)

    def push(self, centre: Visit[Solution]) -> None:
        bisect.insort(self._centres, centre, key=lambda visit: visit.cost)
        if len(self._centres) > self._capacity:
            dropped = self._centres.pop()
            self._spreads.pop(dropped.number, None)

    def pop(self) -> Visit[Solution]:
        """Remove and return the best centre: of equals the oldest, or the furthest from the others."""
        ties = bisect.bisect(self._centres, self._centres[0].cost, key=lambda visit: visit.cost)
        index = max(range(ties), key=self._spread) if self._by_spread and ties > 1 else 0
        centre = self._centres.pop(index)
        self._spreads.pop(centre.number, None)
        return centre

    def _spread(self, index: int) -> float:
        centre = self._centres[index]
        if centre.number not in self._spreads:
            others = [other.solution for other in self._centres]
            distances = self._walker.distances(centre.solution, others, math.inf)
            self._spreads[centre.number] = sum(distances) / len(others)
        return self._spreads[centre.number]


class ListArchive(Generic[Solution]):
    """An `Archive` for any problem: it measures one distance after another."""

    FIRST_BATCH = 4
    BATCH = 64

    def __init__(self, walker: Walker[Solution], radius: float, capacity: int) -> None:
        self._walker, self.radius = walker, radius
        self._centres: collections.deque[Solution] = collections.deque(maxlen=capacity)
        self.distances_taken = 0

    def record(self, solution: Solution) -> None:
        self._centres.appendleft(solution)

    def move_latest(self, solution: Solution) -> None:
        self._centres[0] = solution

    def covers(self, solution: Solution) -> bool:
        """Return whether the solution lies in a recorded sphere.

        Look at the latest centres first: a search most often returns to those.
        """
        centres = iter(self._centres)
        size = self.FIRST_BATCH
        while batch := list(itertools.islice(centres, size)):
            self.distances_taken += len(batch)
            if min(self._walker.distances(solution, batch, self.radius)) <= self.radius:
                return True
            size = self.BATCH
        return False


class Threshold:
    """The cost below which a solution is of high quality. It moves so that exits stay affordable."""

    def __init__(self, fixed: float | None, most_saved: float) -> None:
        self.cost = math.inf if fixed is None else fixed
        self._adapts = fixed is None
        self._most_saved = most_saved
        self._balance = 0.0

    def adjust(self, walk: Walk[Solution], earned: float, spent: float) -> None:
        """Lower an adaptive threshold after an exit that was too costly, or raise it if there was none."""
        self._balance = min(self._balance + earned - spent, self._most_saved)
        if self._adapts and walk.ending == EXITED and self._balance < 0:
            self.cost = walk.last.cost
        elif self._adapts and walk.ending != EXITED and self._balance > 0 and walk.best_far is not None:
            self.cost = max(self.cost, math.nextafter(walk.best_far.cost, math.inf))
