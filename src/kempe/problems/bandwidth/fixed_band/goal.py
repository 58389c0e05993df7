"""What the methods work towards in a fixed band."""

import numpy as np

from kempe.kernels import Longs
from kempe.search.run import Run
from ..band import band_of
from ..check import Plan, shortfalls
from ..instance import Network
from ..opening import plan_of


class LeastShortfall:
    """The goal of a plan in k colours that misses its separations by the least in total.

    Fixed colours have slots too, as others may come too near them. They are each vertex's first slots.
    """

    def __init__(self, network: Network, k: int, run: Run) -> None:
        self.network = network
        self.k = k
        self.run = run
        self.incumbent = run.incumbent
        self._unpinned = network._replace(fixed={})
        self.band = band_of(self._unpinned, may_scale=False)[0]
        self.is_pinned = np.zeros(len(self.band.owners), np.bool_)
        for vertex, colors in network.fixed.items():
            first = self.band.first_slot[vertex]
            self.is_pinned[first : first + len(colors)] = True
        self.among_fixed = self.shortfall(network.fixed)

    def shortfall(self, plan: Plan) -> int:
        return sum(shortfalls(self.network, plan).tolist())

    def plan(self, colors: Longs) -> Plan:
        return plan_of(self._unpinned, self.band, colors + 1)

    def offer_plan(self, plan: Plan) -> None:
        """Offer a plan to the incumbent, as a colour from 0 for each slot."""
        slot_colors: list[int] = []
        for vertex, colors in sorted(plan.items()):
            fixed = self.network.fixed.get(vertex, ())
            slot_colors.extend(fixed)
            slot_colors.extend(sorted(set(colors).difference(fixed)))
        from_zero = np.array([color - 1 for color in slot_colors], np.int64)
        self.incumbent.offer(self.shortfall(plan), from_zero)
