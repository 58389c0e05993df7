"""The complete search: Russian dolls over the slots, and then enumeration of what those leave out."""

import numpy as np

from kempe.exact import dolls
from kempe.graph.adjacency import from_sorted_arcs, inverse, leading_part
from kempe.kernels import NONE, Ints, Longs, longs
from kempe.search.work import Sliced, StepBudget
from ..goal import TimetableGoal
from ..layout import AFTER, APART, BEFORE, TOGETHER
from .counting import least_own_costs, slot_costs
from .enumeration import Enumeration


def complete_search(goal: TimetableGoal, budget: StepBudget) -> Sliced[None]:
    """Bound the penalty, and offer the best timetable or refute that there is one, if the search ends.

    The exams that share most students come first, so that even a few give a bound.
    """
    layout = goal.layout
    busy = np.bincount(layout.clashes.tails, layout.clashes.shared, layout.size)
    order = np.argsort(-busy, kind="stable").astype(np.int32)
    csp = _without_rooms(goal, order)
    unavoidable = int(least_own_costs(goal).sum())
    slots = yield from dolls.nested_search(csp, budget, lambda units: goal.prove(unavoidable + units))
    if slots is None:
        goal.refute()
    elif len(slots) == layout.size and (layout.has_rooms or goal.prices.triple):
        yield from Enumeration(goal, csp, order).run(budget)
    elif len(slots) == layout.size:
        goal.offer(slots[inverse(order)])


def _without_rooms(goal: TimetableGoal, order: Ints) -> dolls.WeightedCsp:
    """Return the problem of the first exams' slots. Its costs are beyond the least that each exam pays."""
    layout = goal.layout
    kept = order[: dolls.MAX_ITEMS].astype(np.int64)
    clash_graph, arcs = leading_part(layout.clashes.graph, order, len(kept))
    clashing = np.repeat(np.arange(len(kept)), clash_graph.degrees), clash_graph.heads[: len(arcs)]
    weights = longs((len(kept), len(kept)))
    weights[clashing] = layout.clashes.shared[arcs]
    kinds = np.where(weights, APART, NONE)
    places = inverse(order)
    ties = np.column_stack((places[layout.ties.owners], places[layout.ties.others], layout.ties.kinds))
    for own, other, kind in ties[ties[:, :2].max(axis=1) < len(kept)].tolist():
        kinds[own, other] = max(kinds[own, other], kind)  # An order keeps exams apart too.
    tails, heads = np.nonzero(kinds != NONE)
    costs = slot_costs(goal, kept)
    return dolls.WeightedCsp(
        graph=from_sorted_arcs(len(kept), tails, heads),
        weights=weights[tails, heads],
        kinds=kinds[tails, heads].astype(np.int32),
        prices=_prices_by_kind(goal.prices.pairs, int(kinds.max(initial=APART))),
        own_costs=np.where(costs == dolls.NEVER, costs, costs - costs.min(axis=1, keepdims=True)),
        sizes=layout.clashes.sizes[kept],
        room=layout.capacities,
    )


def _prices_by_kind(pairs: Longs, highest_kind: int) -> Longs:
    later_by = np.arange(len(pairs)) - np.arange(len(pairs))[:, None]
    holds = {APART: later_by != 0, TOGETHER: later_by == 0, BEFORE: later_by > 0, AFTER: later_by < 0}
    return np.stack([np.where(holds[kind], pairs, NONE) for kind in range(highest_kind + 1)])
