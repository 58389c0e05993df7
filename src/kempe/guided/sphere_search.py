"""Distance-Guided Local Search (Porumbel and Hao)."""

import math

from kempe.guided.spheres import SphereQueue
from kempe.guided.walker import Exploration, Journal, Point, Solution, Visit, Walk, Walker
from kempe.guided.watch import IMPROVED, Rules
from kempe.kernels import HUGE
from kempe.methods import Dgls

NEAR, FAR = 0.5, 0.75  # Shares of the radius.


def explore_spheres(
    walker: Walker[Solution], start: Solution, radius: float, params: Dgls
) -> Exploration[Solution]:
    """Search around the best centres found so far (Algorithm 1, and section 2.3 on stagnation).

    Departures: the queue is bounded; a centre's distances to the others are averaged once, when it first
    ties for the front; a repelled run hands on its best solution beyond 3/4 of the radius, not 9/10; and a
    solution that beats its centre is kept however near it is.
    """
    journal = Journal(walker)
    centres = SphereQueue(walker, params.queue_size, by_spread=params.ranking != "fifo")
    first = journal.start(start)
    centres.push(first)
    yield first
    rules = Rules(
        radius,
        max_steps=params.max_run_steps or HUGE,
        far=FAR * radius if params.avoid_near or params.repel_after else math.inf,
        repel_after=params.repel_after or HUGE,
    )
    while True:
        centre = centres.pop()
        sphere_rules = rules._replace(stop_cost=centre.cost) if params.eager else rules
        for _ in range(params.runs_per_sphere):
            walk = yield from walker.walk(centre.point, sphere_rules)
            visit = journal.visit(_next_centre(walk, centre.cost, radius, params), centre)
            centres.push(visit)
            yield visit
            if walk.ending == IMPROVED:
                break


def until_stale(exploration: Exploration[Solution], patience: int) -> Exploration[Solution]:
    """Pass on a run's events until it has not improved for `patience` steps.

    DGLS only intensifies, and its paper's runs are short.
    """
    best: Visit[Solution] | None = None
    for event in exploration:
        yield event
        if isinstance(event, Visit):
            if best is None or event.cost < best.cost:
                best = event
            elif event.steps > best.steps + patience:
                return


def _next_centre(walk: Walk[Solution], centre_cost: float, radius: float, params: Dgls) -> Point[Solution]:
    stagnant = walk.repelled or (params.avoid_near and walk.best_distance < NEAR * radius)
    return walk.best_far if stagnant and walk.best_far and walk.best.cost >= centre_cost else walk.best
