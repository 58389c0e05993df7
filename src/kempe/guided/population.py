"""Evo-Div's population, which keeps its individuals apart (Porumbel's thesis, section 5.4)."""

import math
import threading
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from kempe.guided.walker import Point, Solution, Walker
from kempe.search.work import Rng

TOO_MANY_REJECTIONS = 5  # For each generation, over the whole run.


class Population(Generic[Solution]):
    """Individuals, and the distances between them.

    Workers may share it. Each measures distances with its own walker.
    """

    def __init__(self, size: int, radius: float) -> None:
        self.size, self.radius = size, radius
        self.members = list[Point[Solution]]()
        self._distances = np.full((size, size), math.inf)
        self._generations = size
        self._rejections = 0
        self._lock = threading.Lock()

    @property
    def is_founded(self) -> bool:
        return len(self.members) == self.size

    def add_founder(self, walker: Walker[Solution], founder: Point[Solution]) -> None:
        with self._lock:
            if not self.is_founded:
                self._put(len(self.members), founder, self._distances_to(walker, founder))

    def admit(self, walker: Walker[Solution], child: Point[Solution], spacing: float, rng: Rng) -> bool:
        """Return whether the child brought diversity. If not, it may still replace its neighbour."""
        with self._lock:
            distances = self._distances_to(walker, child)
            nearest = int(np.argmin(distances))
            distant = not spacing or distances[nearest] > spacing
            if distant:
                self._put(self._eliminated(spacing, rng), child, distances)
                self._generations += 1
            else:
                if child.cost <= self.members[nearest].cost:
                    self._put(nearest, child, distances)
                if spacing == self.radius:
                    self._rejections += 1
        return distant

    def needs_dispersion(self) -> bool:
        """Return whether all are equally good and close together, or too many children were rejected.

        The rejections that a dispersion causes do not count, or they would keep it on for ever.
        """
        with self._lock:
            mean_distance = self._distances[np.isfinite(self._distances)].mean()
            is_confined = len({one.cost for one in self.members}) == 1 and mean_distance < 2 * self.radius
            return bool(is_confined) or self._rejections >= TOO_MANY_REJECTIONS * self._generations

    def _put(self, slot: int, point: Point[Solution], distances: list[float]) -> None:
        self._distances[slot, : len(distances)] = self._distances[: len(distances), slot] = distances
        self._distances[slot, slot] = math.inf
        if slot == len(self.members):
            self.members.append(point)
        else:
            self.members[slot] = point

    def _distances_to(self, walker: Walker[Solution], point: Point[Solution]) -> list[float]:
        return list(walker.distances(point.solution, [one.solution for one in self.members], math.inf))

    def _eliminated(self, spacing: float, rng: Rng) -> int:
        """Return the index of the member that leaves.

        The worse of two that are too close, or of a candidate and its nearest (Algorithm 5.3).
        """
        costs = np.array([member.cost for member in self.members])
        if not spacing:
            return int(np.argmax(costs))
        first, second = divmod(int(np.argmin(self._distances)), len(costs))
        if self._distances[first, second] > spacing:
            chances = _chances_of_candidacy(costs)
            first = second = int(rng.choice(len(costs), p=chances / chances.sum()))
            distances = np.where(rng.random(len(costs)) < chances, self._distances[first], math.inf)
            if np.isfinite(distances).any():
                second = int(np.argmin(distances))
        return second if costs[first] < costs[second] else first


def _chances_of_candidacy(costs: NDArray[Any]) -> NDArray[Any]:
    """Return each member's chance of being a candidate for elimination.

    The worse half always, the better half every other time, and the best never, unless most are best.
    """
    best = costs == costs.min()
    if 2 * best.sum() > len(costs):
        return np.ones(len(costs))
    return np.where(best, 0, np.where(costs > np.median(costs), 1, 0.5))
