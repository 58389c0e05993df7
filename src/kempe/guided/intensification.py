"""TS-Int (Porumbel's thesis, section 4.3): a thorough search of the spheres around good solutions."""

import math
import threading
from collections.abc import Iterable
from typing import Generic

from kempe.guided.spheres import SphereQueue, Threshold
from kempe.guided.walker import Archive, Exploration, Journal, Point, Solution, Visit, Walker
from kempe.guided.watch import EXITED, Rules
from kempe.methods import TsInt


class Frontier(Generic[Solution]):
    """The spheres that wait to be searched, and all that were ever queued. Workers may share it."""

    def __init__(self, walker: Walker[Solution], known: Archive[Solution], capacity: int) -> None:
        self.radius, self.lowest_cost = known.radius, math.inf
        self._known = known
        self._centres = SphereQueue(walker, capacity, by_spread=False)
        self._lock = threading.Lock()

    def push(self, centre: Visit[Solution]) -> Visit[Solution]:
        with self._lock:
            self._centres.push(centre)
            self._known.record(centre.solution)
            self.lowest_cost = min(self.lowest_cost, centre.cost)
        return centre

    def pop(self) -> Visit[Solution] | None:
        with self._lock:
            return self._centres.pop() if self._centres else None

    def is_new(self, point: Point[Solution]) -> bool:
        with self._lock:
            return not self._known.covers(point.solution)


def intensify(
    walker: Walker[Solution], frontier: Frontier[Solution], starts: Iterable[Solution], params: TsInt
) -> Exploration[Solution]:
    """Leave each sphere again and again, and queue the good exit points that are new (Algorithm 4.3).

    Departures: memory is bounded; a sphere that was cleared is not queued again; a run has a limit on its
    steps; an unset threshold moves so that exits stay rare enough for a sphere to clear; and a solution that
    beats all before it is queued wherever it lies.
    """
    journal = Journal(walker)
    radius = frontier.radius
    price_of_exit = 2 * params.runs_per_exit
    threshold = Threshold(params.threshold, most_saved=price_of_exit)
    yield from [frontier.push(journal.start(start)) for start in starts]
    while centre := frontier.pop():
        runs_left = params.first_runs
        while runs_left > 0:
            rules = Rules(radius, threshold.cost, 2 * radius, max_steps=params.max_run_steps, far=radius)
            walk = yield from walker.walk(centre.point, rules)
            is_new = walk.ending == EXITED and frontier.is_new(walk.last)
            if is_new:
                yield frontier.push(journal.visit(walk.last, centre))
            if walk.best.cost < frontier.lowest_cost:
                yield frontier.push(journal.visit(walk.best, centre))
            runs_left -= 1
            if is_new:
                runs_left += params.runs_per_exit
            threshold.adjust(walk, earned=1, spent=price_of_exit if is_new else 0)


def far_apart(
    walker: Walker[Solution], visits: Iterable[Visit[Solution]], distance: float, count: int
) -> list[Solution]:
    """Return the best solutions that are completely different: the starts to take from TS-Div's archive."""
    chosen: list[Solution] = []
    for visit in sorted(visits, key=lambda visit: visit.cost):
        if len(chosen) >= count:
            break
        if all(apart > distance for apart in walker.distances(visit.solution, chosen, distance)):
            chosen.append(visit.solution)
    return chosen
