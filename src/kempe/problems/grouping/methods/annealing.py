"""Simulated annealing: first on the broken rules alone, and then on the cost."""

import math

import numpy as np

from kempe.kernels import HUGE, NONE, Ints, ints, longs, record
from kempe.kernels.best_seen import new_best_seen
from kempe.kernels.random import new_stream
from kempe.search.annealing.cooling import EXPONENTIAL
from kempe.search.work import NANOSECOND, Rng
from ..goal import GroupGoal
from ..layout import Layout
from .moves import MOST_MOVING, Totals, Walk, jump_to, take_steps

# The first and the last temperature for each part of the cost.
REPAIR, REPEATS, CATEGORIES = (0.4, 0.2), (0.35, 0.12), (0.4, 0.1)
NUMBERS_ALONE, NUMBERS_AMONG_OTHERS = (0.3, 1e-5), (0.3, 0.05)
HOT_WISH, COLD_WISH = 1.0, 0.15  # Of a typical strength, and of a weak one.
HOT_SPREAD, COLD_SPREAD = 0.4, 0.08
RAISE, RELAX = 1.5, 1.15  # What a slice does to the price of a fault, if it never kept all rules, or did.
HIGHEST_PRICE = 50  # Times what one party's move can cost.


class Repairer:
    """Anneals a plan until it keeps all rules."""

    hot, cold = REPAIR

    def __init__(self, goal: GroupGoal, start: Ints, rng: Rng) -> None:
        layout = goal.layout
        self._goal = goal
        self.walk = _new_walk(layout, start, rng)
        self.sweep = 2 * layout.rounds * layout.size
        members = layout.size / layout.k if layout.rounds > 1 else 0
        links = layout.links.graph.mean_degree + len(layout.needs.needy) / layout.size
        self.step_effort = (80 + 8 * (links + members) + layout.traits.most.shape[1]) * NANOSECOND

    def take_steps(self, temperature: float, steps: int) -> int:
        return take_steps(self.walk, temperature, 0.0, 1.0, steps)

    def report(self) -> None:
        self._goal.report(self.walk.best)


class GroupAnnealer(Repairer):
    """Anneals on the cost. The price of a fault follows the walk, so that it keeps all rules now and then."""

    def __init__(self, goal: GroupGoal, rng: Rng) -> None:
        super().__init__(goal, goal.incumbent.best.solution, rng)
        layout = goal.layout
        self.hot, self.cold = temperatures(layout)
        self._fault_price = self.hot
        self._highest_price = HIGHEST_PRICE * (
            self.hot + layout.most.max() * abs(layout.links.costs).max(initial=0)
        )
        self._slices = 0

    def take_steps(self, temperature: float, steps: int) -> int:
        totals = self.walk.totals
        totals.valid_visits = int(totals.faults == 0)
        taken = take_steps(self.walk, temperature, 1.0, self._fault_price, steps)
        if totals.valid_visits:
            self._fault_price = max(self._fault_price / RELAX, self.cold)
        elif self._fault_price < self._highest_price:
            self._fault_price *= RAISE
        else:  # It is stuck.
            jump_to(self.walk, self.walk.best.values.copy())
        return taken

    def report(self) -> None:
        self._slices += 1
        if self._slices > self._goal.slices_per_recount:
            self._slices = 0
            super().report()


def temperatures(layout: Layout) -> tuple[float, float]:
    """Return the first and the last temperature, in units: the widest span of all parts of the cost."""
    spans = []
    if layout.rounds > 1:
        spans.append(REPEATS)
    if len(layout.traits.kinds):
        spans.append(CATEGORIES)
    has_wishes = layout.links.costs.any()
    if has_wishes:
        spans.append(_for_wishes(layout))
    if layout.traits.scores.shape[1] or not spans:
        spans.append(NUMBERS_AMONG_OTHERS if has_wishes or layout.rounds > 1 else NUMBERS_ALONE)
    return layout.unit * max(hot for hot, _ in spans), layout.unit * min(cold for _, cold in spans)


def _for_wishes(layout: Layout) -> tuple[float, float]:
    """Few wishes freeze one by one. Many freeze by the spread of their sum over a group."""
    costs = layout.links.costs[layout.links.costs != 0] / layout.unit
    pairs = layout.size * (layout.size - 1)
    squares = math.fsum((costs**2).tolist())
    variance = max(0, squares / pairs - (math.fsum(costs.tolist()) / pairs) ** 2)
    spread = math.sqrt(variance * layout.size / layout.k)
    weak = np.sort(abs(costs))[len(costs) // 4]
    hot = max(HOT_WISH * math.sqrt(squares / len(costs)), HOT_SPREAD * spread)
    return hot, float(np.clip(COLD_SPREAD * spread, COLD_WISH * weak, HOT_WISH * weak))


def _new_walk(layout: Layout, start: Ints, rng: Rng) -> Walk:
    rounds, size, k = layout.rounds, layout.size, layout.k
    loads = np.array([np.bincount(groups, layout.sizes, k) for groups in start.reshape(rounds, size)])
    worst_misfit = int(abs(loads - loads.clip(layout.least, layout.most)).sum(axis=1).max())
    fullest = min(size, int(layout.most.max()) + worst_misfit) + MOST_MOVING
    plan = ints(rounds * size, NONE)
    walk = Walk(
        layout=layout,
        totals=record(Totals),
        plan=plan,
        groups=plan.reshape(rounds, size),
        members=ints((rounds, k, fullest)),
        counts=longs((rounds, k)),
        places=ints((rounds, size)),
        loads=longs((rounds, k)),
        met=longs((rounds, len(layout.needs.counts))),
        sums=np.zeros((rounds, k, layout.traits.scores.shape[1])),
        tallies=ints((rounds, k, layout.traits.most.shape[1])),
        imbalances=longs((rounds, k)),
        meetings=np.zeros((size, size) if rounds > 1 else (0, 0), np.uint8),
        moving=ints(MOST_MOVING),
        best=new_best_seen(len(plan)),
        exponential=EXPONENTIAL,
        stream=new_stream(rng),
    )
    walk.best.cost[0] = walk.best.reported_cost[0] = HUGE
    jump_to(walk, start)
    return walk
