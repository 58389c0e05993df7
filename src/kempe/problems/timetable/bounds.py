"""Proofs that no timetable has a lower penalty."""

import numpy as np

from kempe.exact import dolls
from kempe.graph.adjacency import inverse, leading_part
from kempe.kernels import HUGE, NONE, ints, longs
from kempe.search.work import Sliced, StepBudget
from .goal import TimetableGoal

REMEMBERED = 8  # Positions. To leave out the penalties of wider gaps only lowers the bound.
MAX_WORKLOAD = 200  # A student with more exams pays at least as much.


def students_bound(goal: TimetableGoal) -> int:
    """Return a lower bound on the penalty, in units.

    Each student pays at least what that many exams cost in the best slots for them alone.
    """
    workloads = np.bincount(np.minimum(goal.session.enrolments.workloads, MAX_WORKLOAD), minlength=1)
    costs = np.append(goal.units.costs, [0])[:REMEMBERED]
    # Bit i of a state says that the student has an exam i + 1 positions ago.
    states = np.arange(2 ** len(costs))
    added = ((states[:, None] >> np.arange(len(costs))) & 1) @ costs
    least = np.full((len(states), len(workloads)), HUGE)
    least[0, 0] = 0
    for gap in np.diff(goal.positions, prepend=goal.positions[:1] - 1).tolist():
        empty_positions = [False] * min(gap - 1, len(costs))
        for is_slot in [*empty_positions, True]:
            sitting = np.full_like(least, HUGE)
            if is_slot:
                sitting[:, 1:] = np.minimum(least[:, :-1] + added[:, None], HUGE)
            # Two states that differ only in their oldest bit have the same successors.
            least = np.stack((least, sitting), axis=1).reshape(2, len(states), -1).min(axis=0)
    return int(workloads[workloads > 0] @ least.min(axis=0)[workloads > 0])


def nested_search(goal: TimetableGoal, budget: StepBudget) -> Sliced[None]:
    """Bound the penalty by Russian doll search, and offer its timetable if it covers all exams.

    The exams that share most students come first, so that even a few give a bound.
    """
    clashes, rules = goal.clashes, goal.rules
    busy = np.bincount(clashes.tails, clashes.shared, clashes.graph.size)
    order = np.argsort(-busy, kind="stable").astype(np.int32)
    kept = order[: dolls.MAX_ITEMS]
    graph, arcs = leading_part(clashes.graph, order, len(kept))
    csp = dolls.WeightedCsp(
        graph=graph,
        weights=clashes.shared[arcs].astype(np.int64),
        kinds=ints(len(arcs)),
        prices=goal.prices(goal.units.costs, NONE)[None],
        own_costs=dolls.barring(rules.barred[kept]) if len(rules.barred) else longs((len(kept), goal.k)),
        sizes=clashes.sizes[kept],
        room=rules.seats,
    )
    timetable = yield from dolls.nested_search(csp, budget, goal.prove)
    if timetable is None:
        goal.refute()
    elif len(kept) == len(order):
        goal.offer(timetable[inverse(order)])
