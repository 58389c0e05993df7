"""The portfolio of a problem that has one annealer and one complete search."""

from collections.abc import Callable
from typing import NamedTuple

from kempe.search.portfolio import Arm, proof, waning
from kempe.search.work import Rng, StepBudget, Work

PATIENCE_IF_SMALL, SHARE_IF_SMALL = 3.0, 0.5


class ExactShare(NamedTuple):
    """What the complete search gets beside the annealer. See `Arm` and `waning`."""

    head_start: float  # On a small instance.
    prior: float  # On a large one...
    patience: float  # ...and likewise.


def annealing_and_exact(
    method: str,
    anneal: Callable[[Rng], Work],
    exact: Callable[[StepBudget], Work],
    budget: StepBudget,
    share: ExactShare,
    *,
    is_small: bool,
) -> list[Arm]:
    """Return the arm of the method "annealing" or "exact", or else both."""
    if method == "exact":
        return [Arm(method, lambda _: exact(budget), single=True)]
    search = Arm("annealing", anneal)
    if method == "annealing":
        return [search]
    patience = PATIENCE_IF_SMALL if is_small else share.patience
    beside = proof("exact", lambda _: waning(exact(StepBudget(None)), patience))
    if is_small:
        return [search, beside._replace(assured=SHARE_IF_SMALL, head_start=share.head_start)]
    return [search, beside._replace(prior=share.prior)]
