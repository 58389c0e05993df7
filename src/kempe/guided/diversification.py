"""TS-Div (Porumbel's thesis, section 4.2): a tabu search that notices when it returns to a sphere."""

from collections.abc import Iterable

from kempe.guided.spheres import Archive, Threshold
from kempe.guided.walker import Exploration, Journal, Solution, Walker
from kempe.guided.watch import EXITED, IMPROVED, Rules
from kempe.methods import TsDiv

OVERHEAD = 0.3  # What remembering may cost, as a share of the search.
WALKS_WORTH = 50  # The threshold is reviewed after this many times the cost of a walk's bookkeeping.


def diversify(
    walker: Walker[Solution], starts: Iterable[Solution], radius: float, params: TsDiv
) -> Exploration[Solution]:
    """Lengthen the tenure for as long as the search only meets spheres that it knows (Algorithm 4.2).

    Departures: the archive is bounded, as the thesis suggests; the threshold balances the time of distances
    and steps, not their numbers; and only a pivot that was recorded is replaced in the archive.
    """
    journal = Journal(walker)
    archive = Archive(walker, radius, params.archive_size)
    review_steps = int(WALKS_WORTH * walker.steps_per_walk)
    threshold = Threshold(params.threshold, most_saved=review_steps)
    for start in starts:
        yield (pivot := journal.start(start))
        first_step, extra_tenure, recorded = walker.steps, 0, False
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
                yield (pivot := journal.visit(walk.last, pivot))
            if not walk.steps:
                break
            spent = walker.steps_per_walk + archive.distances_taken * walker.steps_per_distance
            threshold.adjust(walk, OVERHEAD * walk.steps, spent)
