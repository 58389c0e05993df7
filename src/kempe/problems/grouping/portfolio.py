"""Which generators each method for groups runs, and `auto`'s portfolio of them."""

from functools import partial

from kempe import methods
from kempe.search.annealing.cooling import anneal
from kempe.search.annealing.population import anneal_together
from kempe.search.annealing.with_proof import ExactShare, annealing_and_exact
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm
from kempe.search.work import Rng, Work
from .bounds.subsets import complete_search
from .goal import GroupGoal
from .methods import swaps
from .methods.annealing import REPAIR, GroupAnnealer, Repairer, temperatures
from .methods.constructions import greedy_plan, transversal_plan

METHODS = (methods.Auto, methods.Annealing, methods.Exact)
FEW_PARTIES = 16
EXACT_SHARE = ExactShare(head_start=0.2, prior=0.2, patience=0.3)
FIRST_SWEEPS = 50  # Of repair, before the search and its budget begin.
MOST_GROUPS_IN_A_PLANE = 2000


def start_briefly(goal: GroupGoal, rng: Rng) -> None:
    """Offer first plans, if a few steps make them keep all rules."""
    layout = goal.layout
    starts = [greedy_plan(layout, rng)]
    if (
        layout.rounds > 1
        and not len(layout.barred)
        and layout.sizes.max() == 1
        and layout.k <= MOST_GROUPS_IN_A_PLANE
    ):
        starts.append(transversal_plan(layout))
    for start in starts:
        repairer = Repairer(goal, start, rng)
        repairer.take_steps(min(REPAIR), FIRST_SWEEPS * repairer.sweep)
        repairer.report()


def arms(goal: GroupGoal, method: Method) -> list[Arm]:
    is_small = goal.layout.size <= FEW_PARTIES and goal.layout.rounds == 1
    searches = partial(_repair_and_anneal, goal), partial(complete_search, goal)
    return annealing_and_exact(method.name, *searches, goal.budget, EXACT_SHARE, is_small=is_small)


def _repair_and_anneal(goal: GroupGoal, rng: Rng) -> Work:
    if not goal.has_plan:
        repairer = Repairer(goal, greedy_plan(goal.layout, rng), rng)
        for effort in anneal(repairer, goal.budget, spent_share=lambda: 0):  # No cycle is to fill the run.
            yield effort
            if goal.has_plan:
                break
    if swaps.suits(goal):
        annealer = swaps.SwapAnnealer(goal, rng, temperatures(goal.layout))
        yield from anneal_together(annealer, goal.run, swaps.SWEEPS_PER_PERSON * goal.layout.size, rng)
    else:
        yield from anneal(GroupAnnealer(goal, rng), goal.budget, goal.run.planned_share)
