"""Proofs by SAT. One formula serves every level, so the solver keeps what it has learnt."""

import numpy as np

from kempe.exact.order_encoding import CLAUSE_EFFORT, OrderEncoding
from kempe.search.work import StepBudget, Work
from ..band import Band
from ..goal import Narrowest


class BandFormula(OrderEncoding):
    def __init__(self, band: Band, k: int) -> None:
        super().__init__(len(band.owners), k)
        self._band = band

    def include(self, slot: int) -> None:
        """Add a slot's variables and clauses. Slots must be included in order."""
        band = self._band
        k = self.k
        vertex = band.owners[slot]
        is_color, at_least = self.new_item(slot)
        for start, end in band.closed[band.first_range[vertex] : band.first_range[vertex + 1]].tolist():
            if start < k:
                self.add([[-at_least[start], at_least[min(end, k)]]])
        for arc in range(band.graph.starts[vertex], band.graph.ends[vertex]):
            neighbour = band.graph.heads[arc]
            gap = int(band.separations[arc])
            if neighbour < vertex:
                for other in range(band.first_slot[neighbour], band.first_slot[neighbour + 1]):
                    above = self.at_least(other)
                    windows = ((c, max(0, c - gap + 1), min(k, c + gap)) for c in range(k))
                    self.add([[-is_color[c], -above[low], above[high]] for c, low, high in windows])
            elif neighbour == vertex and slot > band.first_slot[vertex]:  # A vertex's slots ascend.
                self.add([[-self.at_least(slot - 1)[c], at_least[min(k, c + gap)]] for c in range(k)])

    def limit(self, k: int) -> None:
        """Allow only k colours. Without lists a plan can be mirrored, so one slot takes the lower half."""
        band = self._band
        self.add([[-self.at_least(slot)[k]] for slot in range(len(band.owners))])
        if not len(band.closed):
            pressure = np.bincount(band.tails, band.separations, band.graph.size) * (band.demands > 0)
            busiest = min(band.first_slot[pressure.argmax()], len(band.owners) - 1)
            self.add([[-self.at_least(busiest)[(k + 1) // 2]]])


def clause_count(band: Band, k: int) -> float:
    """Return an estimate of the size of the formula for k colours."""
    return k * (4.0 * len(band.owners) + float(band.demands[band.tails] @ band.demands[band.graph.heads]) / 2)


def decide(goal: Narrowest, budget: StepBudget) -> Work:
    """Look for a plan with one colour fewer than the best, until there is none."""
    formula = BandFormula(goal.band, goal.k)
    with formula.solver:
        for slot in range(len(goal.band.owners)):
            before = formula.clauses
            formula.include(slot)
            yield (formula.clauses - before) * CLAUSE_EFFORT
        for k in goal.levels():
            formula.limit(k)
            satisfiable = None
            while satisfiable is None and goal.k == k:
                satisfiable = yield from formula.solve_a_while(budget)
            if satisfiable:
                goal.offer(formula.colors())
            elif satisfiable is not None:
                goal.needs_colors(k + 1)
