"""From a network to the goal of the narrowest plan, and from the slots' colours back to a plan."""

import numpy as np

from kempe.errors import ImpossibleError
from kempe.kernels import HUGE, Longs
from kempe.search.run import Run
from .band import Band
from .bounds.counting import edge_bound, vertex_bounds
from .check import Plan
from .goal import Narrowest
from .instance import Network
from .methods.sequential import NO_COLOR, first_plan


def opened_goal(network: Network, band: Band, unit: int, run: Run, initial: Longs | None) -> Narrowest:
    """Return the goal with a first bound, and a first plan or at least a number of colours to try."""
    highest_fixed = max((max(colors, default=0) for colors in network.fixed.values()), default=0)
    goal = Narrowest(band, unit, highest_fixed, run.incumbent, run.budget)
    needed = vertex_bounds(band)
    unservable = np.flatnonzero(needed == HUGE).tolist()
    if unservable:
        vertex = unservable[0]
        raise ImpossibleError(
            f"vertex {network.labels[vertex]!r} cannot meet its demand: too few of its allowed colours"
            " are far enough from each other and from the fixed ones"
        )
    goal.needs_colors(max(int(needed.max(initial=0)), edge_bound(band)))
    for colors in (initial, first_plan(band)):
        if colors is not None and colors.max(initial=0) < NO_COLOR:
            goal.offer(colors)
    if goal.incumbent.best.solution is None:
        # The vertices without a list can always follow, in their own plan, above everything that is listed.
        unlisted = first_plan(band._replace(first_range=np.zeros_like(band.first_range)))
        widest = band.separations.max(initial=0)
        goal.horizon = int(band.closed[band.closed < HUGE].max() + widest + unlisted.max())
    return goal


def plan_of(network: Network, band: Band, colors: Longs) -> Plan:
    """Add the fixed colours to those of the slots."""
    listed = colors.tolist()
    firsts = band.first_slot.tolist()
    return {
        vertex: sorted([*listed[firsts[vertex] : firsts[vertex + 1]], *network.fixed.get(vertex, ())])
        for vertex in range(len(network.labels))
    }
