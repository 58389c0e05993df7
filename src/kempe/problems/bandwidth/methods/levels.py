"""Runs a search on one table until it, or another, has found a plan."""

from collections.abc import Callable

from kempe.kernels import HUGE
from kempe.search.work import CALL_EFFORT, NANOSECOND, Sliced
from ..goal import Narrowest
from .table import Table


def step_effort(table: Table) -> float:
    """Return the effort of scanning one row and moving one slot."""
    band = table.band
    window = 8 + float(band.separations.mean()) / 2
    return (60 + table.tally.k / 8 + band.graph.mean_degree * window) * NANOSECOND


def search_level(
    goal: Narrowest, table: Table, take_steps: Callable[[int], int], effort: float, steps: int = HUGE
) -> Sliced[None]:
    """Take steps until the goal's k has changed, or so many are spent.

    The steps must stop short when every slot has a colour and none is faulty.
    """
    yield 5 * CALL_EFFORT + table.loads.size * NANOSECOND + len(table.colors) * step_effort(table)
    while goal.k == table.tally.k:
        if not table.faulty.size[0] and table.colors.min() >= 0:
            goal.offer(table.colors)
        elif table.tally.step >= steps:
            return
        else:  # A step looks at every faulty slot, and at first there may be many.
            yield goal.budget.spend(take_steps, effort * max(1, table.faulty.size[0] / 20))
