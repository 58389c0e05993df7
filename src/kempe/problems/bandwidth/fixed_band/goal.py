"""What the methods work towards in a fixed band."""

import numpy as np

from kempe.kernels import Longs
from kempe.search.run import Run
from ..band import band_of
from ..check import Plan, shortfalls
from ..instance import Network
from ..opening import plan_of


class LeastShortfall:
    """Fixed colours have slots too, as others may come too near them. They are each vertex's first."""

    def __init__(self, network: Network, k: int, run: Run) -> None:
        self.network, self.k, self.run, self.incumbent = network, k, run, run.incumbent
        self._unpinned = network._replace(fixed={})
        self.band = band_of(self._unpinned, may_scale=False)[0]
        self.is_pinned = np.zeros(len(self.band.owners), np.bool_)
        for vertex, colors in network.fixed.items():
            self.is_pinned[self.band.first_slot[vertex] :][: len(colors)] = True
        self.among_fixed = self.shortfall(network.fixed)

    def shortfall(self, plan: Plan) -> int:
        return sum(shortfalls(self.network, plan).tolist())

    def plan(self, colors: Longs) -> Plan:
        return plan_of(self._unpinned, self.band, colors + 1)

    def offer_plan(self, plan: Plan) -> None:
        fixed = self.network.fixed
        own = (
            (*fixed.get(vertex, ()), *sorted(set(colors).difference(fixed.get(vertex, ()))))
            for vertex, colors in sorted(plan.items())
        )
        colors = np.array([color - 1 for colors in own for color in colors], np.int64)
        self.incumbent.offer(self.shortfall(plan), colors)
