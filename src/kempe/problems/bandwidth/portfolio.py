"""Which generators each bandwidth method runs, and `auto`'s portfolio of them."""

from functools import partial

from kempe import methods
from kempe.errors import InputError
from kempe.problems.bandwidth.bounds import clique_bounds
from kempe.problems.bandwidth.exact import clause_count, decide
from kempe.problems.bandwidth.goal import Narrowest
from kempe.problems.bandwidth.lhs import lhs
from kempe.problems.bandwidth.reassignment import tabu_search
from kempe.problems.bandwidth.sequential import SqueakyWheel
from kempe.problems.bandwidth.table import fits
from kempe.problems.bandwidth.weighting import weighting
from kempe.problems.coloring.order_encoding import MAX_CLAUSES
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, waning
from kempe.search.work import StepBudget, Work

METHODS = (methods.Auto, methods.Lhs, methods.SlotTabu, methods.TsR, methods.SlotWeighting, methods.Exact)
PROMISING_CLAUSES = 500_000  # With a plan in hand, `auto` gives no time to a larger formula.


def arms(goal: Narrowest, method: Method) -> list[Arm]:
    cliques = Arm(
        "cliques",
        lambda _: waning(clique_bounds(goal)),
        prior=0.1,
        single=True,
        takes_steps=False,
        assured=0.1,
    )
    has_table = fits(goal.band, goal.k)
    if isinstance(method, methods.Auto):
        wheel = Arm("squeaky wheel", lambda rng: SqueakyWheel(goal, rng).search(), prior=0.1)
        searches = (
            [
                Arm("weighting", partial(weighting, goal, restarts=False), assured=0.2),
                Arm("restarts", partial(weighting, goal), assured=0.2),
            ]
            if has_table
            else []
        )
        return [
            cliques,
            wheel,
            *searches,
            Arm("exact", lambda _: _proof(goal), single=True, takes_steps=False, assured=0.4),
        ]
    if not (
        clause_count(goal.band, goal.k) <= MAX_CLAUSES if isinstance(method, methods.Exact) else has_table
    ):
        raise InputError(
            f"an instance with {goal.k:,} colours to try is too large for {method.name}; use auto"
        )
    match method:
        case methods.Lhs():
            return [cliques, Arm(method.name, partial(lhs, goal, method))]
        case methods.SlotTabu() | methods.TsR():
            return [cliques, Arm(method.name, partial(tabu_search, goal, method))]
        case methods.SlotWeighting():
            return [cliques, Arm(method.name, partial(weighting, goal))]
    return [cliques, Arm(method.name, lambda _: decide(goal, goal.budget), single=True)]


def _proof(goal: Narrowest) -> Work:
    yield 0.02  # Let the searches lower k first.
    if clause_count(goal.band, goal.k) <= (
        MAX_CLAUSES if goal.incumbent.best.solution is None else PROMISING_CLAUSES
    ):
        yield from decide(goal, StepBudget(None))
