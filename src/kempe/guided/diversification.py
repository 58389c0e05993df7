"""TS-Div (Porumbel's thesis, section 4.2): a tabu search that notices when it returns to a sphere."""

from collections.abc import Iterable

from kempe.guided.spheres import Threshold
from kempe.guided.walker import Archive, Exploration, Journal, Solution, Walker
from kempe.guided.watch import EXITED, IMPROVED, Rules
from kempe.methods import TsDiv

OVERHEAD = 0.2  # What beginning and ending walks may cost, as a share of the search.
WALKS_WORTH = 50  # The threshold is reviewed after this many times the cost of a walk's bookkeeping.


def diversify(
    walker: Walker[Solution], archive: Archive[Solution], starts: Iterable[Solution], params: TsDiv
) -> Exploration[Solution]:
    """Lengthen the tenure for as long as the search only meets spheres that it knows (Algorithm 4.2).

    An unset threshold keeps the distances about as many as the steps (section 4.2.2.2). Departures: it also
    keeps exits rare while the archive is small; the archive is bounded, as the thesis suggests; and only a
    pivot that was recorded is replaced in it.
    """
    journal = Journal(walker)
    radius = archive.radius
    review_steps = int(WALKS_WORTH * walker.steps_per_walk)
    threshold = Threshold(params.threshold, most_saved=review_steps)
    for start in starts:
        pivot = journal.start(start)
        yield pivot
        first_step = walker.steps
        extra_tenure = 0
        recorded = False
        while (steps_left := first_step + params.restart_steps - walker.steps) > 0:
            rules = Rules(radius, threshold.cost, stop_cost=pivot.cost, far=radius, pressure=extra_tenure)
            rules = rules._replace(max_steps=min(steps_left, review_steps))
            walk = yield from walker.walk(pivot.point, rules, resume=walker.steps > first_step)
            archive.distances_taken = 0
            if walk.ending == EXITED:
                recorded = not archive.covers(walk.last.solution)
                extra_tenure = 0 if recorded else extra_tenure + 1
                if recorded:
                    archive.record(walk.last.solution)
            elif walk.ending == IMPROVED and recorded:
                archive.move_latest(walk.last.solution)
            if walk.ending in (EXITED, IMPROVED):
                pivot = journal.visit(walk.last, pivot)
                yield pivot
            if not walk.steps:
                break
            threshold.adjust(walk, walk.steps, walker.steps_per_walk / OVERHEAD + archive.distances_taken)
