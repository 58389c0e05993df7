"""Counts the steps of a user's search, keeps its best solution, and stops it at the limits."""

import time
from collections.abc import Iterator
from typing import Generic

from kempe.guided.stepper import LocalSearch, Stepper
from kempe.guided.walker import Point, Solution, Visit
from kempe.search.incumbent import Incumbent


class LimitReachedError(Exception):
    """Ends the search from within whichever walk is running."""


class Meter(Generic[Solution]):
    """What all the walks of one run share."""

    def __init__(self, start: Point[Solution], time_limit: float, max_steps: int, target: float) -> None:
        self.steps = 0
        self.best = Visit(start.solution, start.cost, steps=0, number=0, parent=None)
        self.incumbent = Incumbent.private()  # Tells a portfolio who has made progress.
        self._deadline = time.perf_counter() + time_limit
        self._max_steps, self._target = max_steps, target

    def count(self, point: Point[Solution]) -> None:
        self.steps += 1
        if point.cost < self.best.cost:
            self.best = Visit(point.solution, point.cost, self.steps, self.best.number + 1, parent=None)
            self.incumbent.offer(point.cost, point.solution)
        self.check_limits()

    def check_limits(self) -> None:
        is_spent = self.steps >= self._max_steps or time.perf_counter() >= self._deadline
        if is_spent or self.best.cost <= self._target:
            raise LimitReachedError


class MeteredStepper(Stepper[Solution]):
    def __init__(self, search: LocalSearch[Solution], meter: Meter[Solution]) -> None:
        super().__init__(search)
        self._meter = meter

    def points_along(self, start: Solution) -> Iterator[Point[Solution]]:
        for point in super().points_along(start):
            self._meter.count(point)
            yield point
