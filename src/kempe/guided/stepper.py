"""Walks on a user's own local search, one step at a time in Python."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Generic, Protocol

from kempe.guided.walker import Point, Solution, Walk
from kempe.guided.watch import OUT_OF_STEPS, WALKING, Rules, begin, may_end, new_watch, observe
from kempe.search.work import Sliced


class LocalSearch(Protocol[Solution]):
    """A problem, as the strategies see it. They minimise, and never change a solution.

    If it has an attribute `stride`, the most that one step can add to a distance, then distances are only
    measured when they can matter.
    """

    def cost(self, solution: Solution) -> float: ...

    def distance(self, a: Solution, b: Solution) -> float: ...

    def steps(self, start: Solution, pressure: Callable[[], float]) -> Iterator[Solution]:
        """Yield a new object for each solution that the search moves to.

        `pressure()` rises above 0 when a strategy wants it elsewhere: a tabu search adds it to its tenure.
        """


class Stepper(Generic[Solution]):
    steps_per_walk = 2.0

    def __init__(self, search: LocalSearch[Solution]) -> None:
        self._search = search
        self._stride = getattr(search, "stride", math.inf)
        self._watch = new_watch()
        self._path: Iterator[Solution] = iter(())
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
            self._path = iter(
                self._search.steps(centre.solution, lambda: float(watch.pressure + watch.repulsion))
            )
            self._last = centre
        last = self._last
        reach = 0 if last.solution is centre.solution else math.inf
        for solution in self._path:
            last = Point(solution, self.cost(solution))
            reach += self._stride
            may_be_kept = last.cost <= watch.best_cost or (reach > watch.far and last.cost < watch.far_cost)
            if may_be_kept or may_end(watch, last.cost, reach):
                reach = self._search.distance(centre.solution, solution)
            is_best, is_best_far = observe(watch, last.cost, reach)
            if is_best:
                best = last
            if is_best_far:
                best_far = last
            self.steps += 1
            if watch.ending != WALKING:
                break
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
