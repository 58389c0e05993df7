"""Which search each tour method runs, beside the bound."""

from functools import partial

from kempe.kernels import Ints
from kempe.methods import Dynasearch, Eax, LinKernighan
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.run import Run
from kempe.search.work import SLICE
from .bounds.assignment import assignment_bound
from .bounds.branching import one_tree_bound
from .goal import ShortestTour
from .methods.dynasearch import dynasearch
from .methods.eax import Evolution
from .methods.lin_kernighan import lin_kernighan

SMALL = 60  # Cities.


def arms(goal: ShortestTour, near: Ints, run: Run) -> list[Arm]:
    """Return the method's searches, and the bounds that run beside them."""
    workers = run.settings.workers
    is_small = len(near) <= SMALL
    chain = Arm("lin-kernighan", partial(lin_kernighan, goal, near), head_start=1e-4 if is_small else 0.0)
    evolution = Evolution(goal, near, workers, run.planned_share)
    match run.settings.method:
        case LinKernighan():
            searches = [chain._replace(assured=0.7)]
        case Dynasearch():
            searches = [chain._replace(name="dynasearch", start=partial(dynasearch, goal), assured=0.7)]
        case Eax():
            searches = [Arm("eax", evolution.run, team=workers, assured=0.7)]
        case _:
            searches = [chain, Arm("eax", evolution.if_in_time, team=workers, prior=4, assured=0.65)]
    head_start = 0.05 if is_small else 0.0
    one_trees = proof(
        "one-trees", lambda _: waning(one_tree_bound(goal), 2), assured=0.25, head_start=head_start
    )
    if goal.space.is_directed:
        assignment = proof("assignment", lambda _: assignment_bound(goal), head_start=SLICE)
        return [*searches, assignment, one_trees]
    return [*searches, one_trees]
