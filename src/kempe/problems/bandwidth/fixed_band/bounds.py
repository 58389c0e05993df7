"""Proofs that no plan in the band has a lower shortfall."""

import numpy as np

from kempe.exact import dolls
from kempe.graph.adjacency import from_sorted_arcs, inverse
from kempe.kernels import NONE, longs
from kempe.search.work import Sliced, StepBudget
from .goal import LeastShortfall

MAX_SLOTS = 60
MAX_PRICES = 4_000_000


def counting_bound(goal: LeastShortfall) -> int:
    """Return a shortfall that every plan has, because the band is narrower than some separations.

    No two colours are more than k - 1 apart, and the gaps between a vertex's own add up to no more.
    """
    network = goal.network
    tails, heads = network.tails, network.heads
    separations = network.separations
    demands = network.demands
    loops = tails == heads
    spans = separations * np.where(loops, np.maximum(0, demands[tails] - 1), 1)
    excess = np.maximum(0, spans - (goal.k - 1)) * np.where(loops, 1, demands[tails] * demands[heads])
    return max(goal.among_fixed, int(excess.sum()))


def is_searchable(goal: LeastShortfall) -> bool:
    """Return whether the exact search can hold a price for every two colours."""
    kinds = 2 * len(np.unique(goal.band.separations))
    return goal.k <= dolls.MAX_COLORS and max(1, kinds) * goal.k**2 <= MAX_PRICES


def nested_search(goal: LeastShortfall, budget: StepBudget) -> Sliced[None]:
    """Bound the shortfall by Russian doll search, and offer its plan if it covers all slots.

    The slots with the widest separations come first, so that even a few give a bound.
    """
    band = goal.band
    colors = np.arange(goal.k)
    tightness = np.bincount(band.tails, band.separations * band.demands[band.graph.heads], band.graph.size)
    slots = np.argsort(-tightness[band.owners], kind="stable")[:MAX_SLOTS].astype(np.int32)
    owners = band.owners[slots]
    apart = np.zeros((len(slots), len(slots)), np.int64)
    own_costs = np.zeros((len(slots), goal.k), np.int64)
    for row, (slot, vertex) in enumerate(zip(slots, owners, strict=True)):
        arcs = slice(band.graph.starts[vertex], band.graph.ends[vertex])
        apart[row] = (owners[:, None] == band.graph.heads[arcs]) @ band.separations[arcs]
        for start, end in band.closed[band.first_range[vertex] : band.first_range[vertex + 1]]:
            own_costs[row, start:end] = dolls.NEVER
        if goal.is_pinned[slot]:
            own_costs[row] = dolls.NEVER * (colors != goal.incumbent.best.solution[slot])
    np.fill_diagonal(apart, 0)
    pairs = np.nonzero(apart)
    graph = from_sorted_arcs(len(slots), *pairs)
    # A negative separation marks two slots of one vertex, which must differ.
    signed, kinds = np.unique(np.where(owners[:, None] == owners, -apart, apart)[pairs], return_inverse=True)
    gaps = abs(colors[:, None] - colors)
    prices = np.maximum(0, abs(signed)[:, None, None] - gaps)
    prices[(signed < 0)[:, None, None] & (gaps == 0)] = NONE
    csp = dolls.WeightedCsp(
        graph=graph,
        weights=np.ones_like(kinds),
        kinds=kinds.astype(np.int32),
        prices=prices,
        own_costs=own_costs,
        sizes=longs(len(slots)),
        room=longs(goal.k),
    )
    best = yield from dolls.nested_search(csp, budget, goal.incumbent.prove)
    if best is not None and len(slots) == len(band.owners):
        goal.offer_plan(goal.plan(best[inverse(slots)].astype(np.int64)))
