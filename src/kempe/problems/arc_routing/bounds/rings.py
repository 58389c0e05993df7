"""A quick bound, from the trips that must cross each ring around the depot."""

import operator

import numpy as np

from ..goal import LeastCost
from .roads import Roads, idle_crossings


def bound_by_rings(goal: LeastCost, roads: Roads) -> None:
    near, far = np.sort(roads.from_depot[roads.ends], axis=1).T
    radii = np.unique(np.concatenate(([0], near, far)))
    inner, outer = np.searchsorted(radii, near), np.searchsorted(radii, far)
    beyond = np.cumsum(np.bincount(outer, roads.demands, len(radii))[::-1])[::-1][1:]
    starting, ending = (np.bincount(rings, minlength=len(radii)) for rings in (inner, outer))
    crossings = idle_crossings(roads, beyond, np.cumsum(starting - ending)[:-1])
    units = sum(map(operator.mul, map(int, np.diff(radii)), map(int, crossings)))
    goal.needs_deadheading(roads.as_cost(units), roads.rounding(roads.ends.size * len(roads.from_depot)))
