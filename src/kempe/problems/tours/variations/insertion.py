"""A first tour: the earlier order, with each new city where it adds least."""

import math

import numpy as np

from kempe.kernels import NONE, Ints, inline, kernel
from ..space import GAP, Space, distance
from .layout import Layout


def with_new_cities(layout: Layout) -> Ints:
    """Return a tour that has the right ends. It may take forbidden legs."""
    first = [] if layout.first == NONE else [layout.first]
    last = [] if layout.last == NONE else [layout.last]
    kept = layout.old[~np.isin(layout.old, first + last)] if len(layout.old) else layout.new[:1]
    tour = np.array([*kept[:1], *first, *kept[1:], *last], np.int32)
    onward = np.full(layout.size, NONE, np.int32)
    onward[tour] = np.roll(tour, -1)
    back = np.full(layout.size, NONE, np.int32)
    back[tour] = np.roll(tour, 1)
    # In a random order the first few spread out, and the others find a near city in the tour.
    missing = np.random.default_rng(0).permutation(np.flatnonzero(onward == NONE)).astype(np.int32)
    if not len(missing):
        return tour
    _insert(layout.space, layout.near, layout.uncut, missing, onward, back)
    successors = onward.tolist()
    order = [0]
    for _ in range(layout.size - 1):
        order.append(successors[order[-1]])
    return np.array(order, np.int32)


@kernel
def _insert(space: Space, near: Ints, uncut: Ints, cities: Ints, onward: Ints, back: Ints) -> None:
    for city in cities:
        chosen = NONE
        least = math.inf
        for other in near[city]:
            if onward[other] != NONE and not (space.is_path and other == GAP):
                for before in (other, back[other]):
                    detour = _detour(space, uncut, onward, before, city)
                    if detour < least:
                        chosen, least = before, detour
        if 2 * least >= space.forbidden:
            for before in range(len(onward)):
                detour = _detour(space, uncut, onward, before, city)
                if detour < least:
                    chosen, least = before, detour
        onward[city] = onward[chosen]
        back[city] = chosen
        back[onward[chosen]] = city
        onward[chosen] = city


@inline
def _detour(space: Space, uncut: Ints, onward: Ints, before: int, city: int) -> float:
    if onward[before] == NONE or before == uncut[0] or before == uncut[1]:
        return math.inf
    after = onward[before]
    return distance(space, before, city) + distance(space, city, after) - distance(space, before, after)
