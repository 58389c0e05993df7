"""Walks on a user's own local search, one step at a time in Python."""

import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, Protocol

from kempe.errors import warn
from kempe.guided.walker import Point, Solution, Walk
from kempe.guided.watch import OUT_OF_STEPS, WALKING, Rules, begin, may_end, new_watch, observe
from kempe.search.work import Sliced

STEPS_A_SLICE = 1000


class LocalSearch(Protocol[Solution]):
    """A problem, as the strategies see it. They minimise, and never change a solution.

    If it has an attribute `stride`, the most that one step can add to a distance, then distances are only
    measured when they can matter.
    """

    def cost(self, solution: Solution) -> float:
        """Return the solution's cost. Lower is better."""

    def distance(self, a: Solution, b: Solution) -> float:
        """Return how far apart two solutions are, such as the fewest moves between them."""

    def steps(
        self, start: Solution, pressure: Callable[[], float]
    ) -> Iterator[Solution | tuple[Solution, float]]:
        """Yield a new object for each solution that the search moves to, or a pair of that and its cost.

        In a pair, the solution must be of the type of `start`.
        `pressure()` rises above 0 when a strategy wants it elsewhere: a tabu search adds it to its tenure.
        """


class Stepper(Generic[Solution]):
    steps_per_walk = 2.0

    def __init__(self, search: LocalSearch[Solution]) -> None:
        self._search = search
        self.stride = getattr(search, "stride", math.inf)
        self._watch = new_watch()
        self._has_warned = False
        self._path: Iterator[Point[Solution]] = iter(())
        self._last: Point[Solution] | None = None
        self.steps = 0

    def cost(self, solution: Solution) -> float:
        return self._search.cost(solution)

    def distances(self, solution: Solution, others: Sequence[Solution], radius: float) -> Sequence[float]:
        return [self._search.distance(solution, other) for other in others]

    def walk(self, centre: Point[Solution], rules: Rules, *, resume: bool = False) -> Sliced[Walk[Solution]]:
        watch = self._watch
        best = centre
        best_far = None
        begin(watch, rules, centre.cost)
        if not resume or self._last is None:
            self._path = self.points_along(centre.solution)
            self._last = centre
        last = self._last
        reach = 0 if last.solution is centre.solution else math.inf
        measured = centre.solution if reach == 0 else None
        for last in self._path:
            has_moved = last.solution is not measured
            if has_moved:
                reach += self.stride
                measured = None
            may_be_kept = last.cost <= watch.best_cost or (reach > watch.far and last.cost < watch.far_cost)
            if has_moved and (may_be_kept or may_end(watch, last.cost, reach)):
                reach = self._search.distance(centre.solution, last.solution)
                measured = last.solution
            is_best, is_best_far = observe(watch, last.cost, reach)
            if is_best:
                best = last
            if is_best_far:
                best_far = last
            self.steps += 1
            if watch.ending != WALKING:
                break
            if not self.steps % STEPS_A_SLICE:
                yield 0.0
        self._last = last
        yield 0.0
        ending = int(watch.ending) or OUT_OF_STEPS
        return Walk(
            best=best,
            best_distance=float(watch.best_distance),
            best_far=best_far,
            last=last,
            steps=int(watch.steps),
            ending=ending,
            repelled=bool(watch.repulsion),
        )

    def points_along(self, start: Solution) -> Iterator[Point[Solution]]:
        """Yield each step's solution with its cost, and warn once if one object comes with two costs."""
        watch = self._watch
        may_have_costs = not _has_cost(start, start)  # A solution may itself look like such a pair.
        last = None
        step: Any
        for step in self._search.steps(start, lambda: float(watch.pressure + watch.repulsion)):
            point = (
                Point(*step) if may_have_costs and _has_cost(step, start) else Point(step, self.cost(step))
            )
            is_changed = last is not None and point.solution is last.solution and point.cost != last.cost
            if is_changed and not self._has_warned:
                self._has_warned = True
                warn("the search changed a solution after yielding it; yield a copy at each step")
            last = point
            yield point


def _has_cost(step: Any, start: Any) -> bool:
    """Return whether a step is a pair of a solution, of the same type as the start, and a number."""
    if not isinstance(step, tuple) or len(step) != 2:
        return False
    return isinstance(step[0], type(start)) and isinstance(step[1], (int, float, numbers.Real))
