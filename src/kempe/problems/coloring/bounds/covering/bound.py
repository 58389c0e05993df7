"""Raises the bound by prices, and then by refuting the covers that they leave possible."""

import math

from kempe.graph.adjacency import Adjacency
from kempe.search.work import NANOSECOND, SLICE, Sliced, Work
from ...goal import Goal
from .listing import independent_sets
from .prices import Prices, rising_prices
from .search import cover_by

HOPEFUL_SLACK = 1.5  # Classes. With more, hardly a branch is cut.


def covering_bound(goal: Goal) -> Work:
    yield 5 * SLICE  # Let the cheaper proofs go first.
    size = goal.cores.core_size(min(goal.k, goal.cores.degeneracy))
    if len(goal.barred):
        return
    sets = yield from independent_sets(goal.cores.prefix(size), maximal=True)
    if sets is None:
        return
    rounds = rising_prices(sets, size)
    best = next(rounds)
    yield from _refute(goal, sets, best, most_slack=0)  # Equal prices may already leave no room at all.
    for prices in rounds:
        best = max(best, prices, key=lambda each: each.colors)
        goal.needs_colors(math.ceil(best.colors))
        yield (30_000 + 2 * len(sets.heads)) * NANOSECOND
    yield from _refute(goal, sets, best, HOPEFUL_SLACK)


def _refute(goal: Goal, sets: Adjacency, prices: Prices, most_slack: float) -> Sliced[None]:
    goal.needs_colors(math.ceil(prices.colors))
    while (k := goal.colors_needed) <= goal.k and k - prices.colors <= most_slack:
        colors = yield from cover_by(k, sets, prices)
        if colors is not None:
            goal.offer(colors)
            return
        goal.needs_colors(k + 1)
