"""TS-Int (Porumbel's thesis, section 4.3): a thorough search of the spheres around good solutions."""

from collections.abc import Iterable

from kempe.guided.spheres import Archive, SphereQueue, Threshold
from kempe.guided.walker import Exploration, Journal, Solution, Visit, Walker
from kempe.guided.watch import EXITED, Rules
from kempe.methods import TsInt


def intensify(
    walker: Walker[Solution], starts: Iterable[Solution], radius: float, params: TsInt
) -> Exploration[Solution]:
    """Leave each sphere again and again, and queue the good exit points that are new (Algorithm 4.3).

    Departures: memory is bounded; a sphere that was cleared is not queued again; a run has a limit on its
    steps; an unset threshold moves so that exits stay rare enough for a sphere to clear; and a solution that
    beats all before it is queued wherever it lies.
    """
    journal = Journal(walker)
    known = Archive(walker, radius, params.archive_size)
    centres = SphereQueue(walker, params.archive_size, by_spread=False)
    price_of_exit = 2 * params.runs_per_exit
    threshold = Threshold(params.threshold, most_saved=price_of_exit)

    def queued(visit: Visit[Solution]) -> Visit[Solution]:
        centres.push(visit)
        known.record(visit.solution)
        return visit

    visits = [queued(journal.start(start)) for start in starts]
    yield from visits
    lowest_cost = min((visit.cost for visit in visits), default=0)
    while centres:
        centre, runs_left = centres.pop(), params.first_runs
        while runs_left > 0:
            rules = Rules(radius, threshold.cost, 2 * radius, max_steps=params.max_run_steps, far=radius)
            walk = yield from walker.walk(centre.point, rules)
            is_new = walk.ending == EXITED and not known.covers(walk.last.solution)
            if is_new:
                yield queued(journal.visit(walk.last, centre))
            if walk.best.cost < lowest_cost and not (is_new and walk.best.cost == walk.last.cost):
                yield queued(journal.visit(walk.best, centre))
            lowest_cost = min(lowest_cost, walk.best.cost)
            runs_left += is_new * params.runs_per_exit - 1
            threshold.adjust(walk, 1, is_new * price_of_exit)


def far_apart(
    walker: Walker[Solution], visits: Iterable[Visit[Solution]], distance: float, count: int
) -> list[Solution]:
    """Return the best solutions that are completely different: the starts to take from TS-Div's archive."""
    chosen: list[Solution] = []
    for visit in sorted(visits, key=lambda visit: visit.cost):
        if len(chosen) < count and all(
            apart > distance for apart in walker.distances(visit.solution, chosen, distance)
        ):
            chosen.append(visit.solution)
    return chosen
