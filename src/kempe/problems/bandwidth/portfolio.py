"""Which generators each bandwidth method runs, and `auto`'s portfolio of them."""

from functools import partial

from kempe import methods
from kempe.errors import InputError
from kempe.exact.order_encoding import MAX_CLAUSES
from kempe.search.parameters import Method
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.work import StepBudget, Work
from .bounds.counting import clique_bounds
from .bounds.sat import clause_count, decide
from .goal import Narrowest
from .methods.lhs import lhs
from .methods.reassignment import tabu_search
from .methods.sequential import SqueakyWheel
from .methods.table import fits
from .methods.weighting import weighting

METHODS = (methods.Auto, methods.Lhs, methods.SlotTabu, methods.TsR, methods.SlotWeighting, methods.Exact)
FEW_CLAUSES = 5000
PROMISING_CLAUSES = 500_000  # With a plan in hand, `auto` gives no time to a larger formula.


def arms(goal: Narrowest, method: Method) -> list[Arm]:
    """Return the bound by cliques, and the method's searches."""
    head_start = 0.002 if _is_small(goal) else 0.0
    cliques = proof(
        "cliques", lambda _: waning(clique_bounds(goal)), prior=0.1, assured=0.1, head_start=head_start
    )
    if isinstance(method, methods.Auto):
        return [cliques, *_auto(goal)]
    return [cliques, _arm(goal, method)]


def _auto(goal: Narrowest) -> list[Arm]:
    head_start = 0.05 if _is_small(goal) else 0.0
    arms = [
        Arm("squeaky wheel", lambda rng: SqueakyWheel(goal, rng).search(), prior=0.1),
        proof("exact", lambda _: _decide_if_promising(goal), assured=0.35, head_start=head_start),
    ]
    if fits(goal.band, goal.k):
        arms.append(Arm("weighting", partial(weighting, goal, restarts=False), assured=0.1))
        arms.append(Arm("restarts", partial(weighting, goal), assured=0.35))
    return arms


def _arm(goal: Narrowest, method: Method) -> Arm:
    if isinstance(method, methods.Exact):
        is_too_large = clause_count(goal.band, goal.k) > MAX_CLAUSES
    else:
        is_too_large = not fits(goal.band, goal.k)
    if is_too_large:
        raise InputError(f"with {goal.k:,} colours to try, this is too large for {method.name}; use auto")
    match method:
        case methods.Lhs():
            return Arm(method.name, partial(lhs, goal, method))
        case methods.SlotTabu() | methods.TsR():
            return Arm(method.name, partial(tabu_search, goal, method))
        case methods.SlotWeighting():
            return Arm(method.name, partial(weighting, goal))
    return Arm(method.name, lambda _: decide(goal, goal.budget), single=True)


def _is_small(goal: Narrowest) -> bool:
    return clause_count(goal.band, goal.k) <= FEW_CLAUSES


def _decide_if_promising(goal: Narrowest) -> Work:
    """Run the SAT solver, unless the formula is too large to be worth the time."""
    if not _is_small(goal):
        yield 0.02  # Let the searches lower k first.
    most = MAX_CLAUSES if goal.incumbent.best.solution is None else PROMISING_CLAUSES
    if clause_count(goal.band, goal.k) <= most:
        yield from decide(goal, StepBudget(None))
