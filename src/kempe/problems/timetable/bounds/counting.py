"""What students and exams pay at least, each by themselves."""

import numpy as np

from kempe.exact.dolls import NEVER
from kempe.kernels import HUGE, Longs
from ..goal import TimetableGoal

REMEMBERED = 8  # Slots. To leave out the prices of wider gaps only lowers the bound.
MAX_WORKLOAD = 200  # A student with more exams pays at least as much.


def counting_bound(goal: TimetableGoal) -> int:
    """Return a lower bound on the penalty, in units."""
    return _of_students(goal) + int(least_own_costs(goal).sum())


def _of_students(goal: TimetableGoal) -> int:
    """Each student pays at least what that many exams cost in the best slots for them alone."""
    workloads = np.bincount(np.minimum(goal.session.enrolments.workloads, MAX_WORKLOAD), minlength=1)
    # Bit i of a state says that the student has an exam i + 1 slots ago.
    has_exam = (np.arange(2**REMEMBERED)[:, None] >> np.arange(REMEMBERED)) & 1
    least = np.full((len(has_exam), len(workloads)), HUGE)
    least[0, 0] = 0
    for slot, prices in enumerate(goal.prices.pairs):
        earlier = prices[:slot][::-1][:REMEMBERED]
        added = has_exam[:, : len(earlier)] @ earlier
        sitting = np.full_like(least, HUGE)
        sitting[:, 1:] = np.minimum(least[:, :-1] + added[:, None], HUGE)
        # Two states that differ only in their oldest bit have the same successors.
        least = np.stack((least, sitting), axis=1).reshape(2, len(has_exam), -1).min(axis=0)
    return int(workloads[workloads > 0] @ least.min(axis=0)[workloads > 0])


def slot_costs(goal: TimetableGoal, exams: Longs) -> Longs:
    """Return what these exams pay for each slot. A barred one costs `NEVER`."""
    costs: Longs = goal.prices.slots[goal.is_large[exams]]
    if len(goal.layout.limits.barred):
        costs[goal.layout.limits.barred[exams] > 0] = NEVER
    return costs


def least_room_costs(goal: TimetableGoal) -> Longs:
    """Return what each exam pays at least for rooms: the cheapest that holds it, or that many cheapest."""
    layout, prices = goal.layout, goal.prices.rooms
    costs: Longs = np.append(0, np.sort(prices).cumsum())[layout.room_counts]
    if prices.any():
        holds = layout.clashes.sizes[:, None] <= layout.room_seats.max(axis=0)
        whole = (layout.room_counts == 1) & holds.any(axis=1)
        costs[whole] = np.where(holds[whole], prices, HUGE).min(axis=1)
    return costs


def least_own_costs(goal: TimetableGoal) -> Longs:
    """Return what each exam pays at least for its slot and its rooms."""
    costs = least_room_costs(goal)
    if goal.prices.slots.any():
        costs += slot_costs(goal, np.arange(goal.layout.size)).min(axis=1) % NEVER
    return costs
