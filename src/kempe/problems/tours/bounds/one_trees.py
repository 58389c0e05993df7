"""The bound of Held and Karp: a tour is a spanning tree and one more edge, with two edges at each city.

Lengths are rounded down to whole units, so that each tree is the cheapest and its cost is exact.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.kernels import HUGE, Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.search.arithmetic import shift_to_fill
from kempe.search.work import CALL_EFFORT, NANOSECOND, Sliced, steps_per_slice
from ..space import Space, distance

MOMENTUM = 0.8  # Without it, ties make the prices zigzag.
UNIT_BITS, MOST_SHIFT = 59, 1000  # An edge and two prices must fit in a word, and the scale in a float.
FREE, REQUIRED, FORBIDDEN = 0, -1, 1


class Schedule(NamedTuple):
    first_pace: float
    last_pace: float
    patience: int  # The pace is halved after so many trees without a better bound.


class Ascent:
    pace: float
    last_pace: float
    patience: int
    stale: int
    highest: float  # In units, like the next two. It is only for steering: `recount` is exact.
    aim: float
    enough: float


@kernel_state
class OneTree(NamedTuple):
    space: Space
    longest: float  # A longer edge counts as this long.
    scale: float  # Units to a length of 1.
    rules: NDArray[np.int8]  # [city, city], or empty if all edges are free.
    prices: Longs
    best_prices: Longs
    drift: Floats
    ascent: Ascent
    degrees: Ints
    parents: Ints  # The last city is the root. Its entry holds the second edge of the first city.
    costs: Longs  # Of the edges to the parents, with both prices.
    outside: Ints  # Scratch.


def new_tree(space: Space, length: float, *, with_rules: bool) -> OneTree:
    size = space.size
    return OneTree(
        space=space,
        longest=float(length),
        scale=2.0 ** min(shift_to_fill(UNIT_BITS, length), MOST_SHIFT),
        rules=np.zeros((size, size) if with_rules else (0, 0), np.int8),
        prices=longs(size),
        best_prices=longs(size),
        drift=np.zeros(size),
        ascent=record(Ascent),
        degrees=ints(size),
        parents=ints(size),
        costs=longs(size),
        outside=ints(size),
    )


def ascend(tree: OneTree, schedule: Schedule, aim: Callable[[], float], enough: float) -> Sliced[None]:
    """Move the prices against the degrees that are not 2, until the bound is enough or stops rising."""
    ascent = tree.ascent
    tree_effort = (100 + 3 * len(tree.prices) ** 2) * NANOSECOND
    ascent.pace = schedule.first_pace
    ascent.last_pace = schedule.last_pace
    ascent.patience = schedule.patience
    ascent.stale = 0
    ascent.highest = -math.inf
    ascent.enough = enough * tree.scale
    tree.drift[:] = 0
    while ascent.pace > ascent.last_pace:
        ascent.aim = aim() * tree.scale
        yield CALL_EFFORT + tree_effort * _ascend(tree, steps_per_slice(tree_effort))


def recount(tree: OneTree) -> Fraction | None:
    """Span the tree of the best prices, and return its bound; or None if the rules allow no tree."""
    following = tree.prices.copy()
    tree.prices[:] = tree.best_prices
    _span_once(tree)
    units = sum(tree.costs.tolist()) - 2 * sum(tree.prices.tolist())
    tree.prices[:] = following
    return None if tree.costs.max() == HUGE else units / Fraction(tree.scale)


def as_tour(parents: Ints) -> Ints:
    """Return the order of the cities in a one-tree whose degrees are all 2.

    Both of the first city's edges lead up to the root, which is the last city.
    """
    root = len(parents) - 1
    paths = [[int(parents[0])], [int(parents[root])]]
    for path in paths:
        while path[-1] != root:
            path.append(int(parents[path[-1]]))
    return np.array([0, *paths[0], *paths[1][-2::-1]], np.int32)


@kernel
def _ascend(tree: OneTree, most_trees: int) -> int:
    ascent, trees = tree.ascent, 0
    while trees < most_trees and ascent.pace > ascent.last_pace:
        _span(tree)
        bound, squares, is_tour, trees = 0.0, 0.0, True, trees + 1
        for city in range(len(tree.prices)):
            bound += math.inf if tree.costs[city] == HUGE else tree.costs[city] - 2 * tree.prices[city]
            tree.drift[city] = MOMENTUM * tree.drift[city] + tree.degrees[city] - 2
            squares += tree.drift[city] ** 2
            is_tour &= tree.degrees[city] == 2
        ascent.stale += 1
        if bound > ascent.highest or is_tour:
            ascent.highest, ascent.stale = bound, 0
            for city in range(len(tree.prices)):
                tree.best_prices[city] = tree.prices[city]
        if is_tour or bound >= ascent.enough:
            ascent.pace = 0
        else:
            _move_prices(tree, ascent.pace * (ascent.aim - bound) / max(1.0, squares))
        if ascent.stale == ascent.patience:
            ascent.pace, ascent.stale = ascent.pace / 2, 0
    return trees


@inline
def _move_prices(tree: OneTree, stride: float) -> None:
    limit = 2 * tree.longest * tree.scale
    for city in range(len(tree.prices)):
        tree.prices[city] = int(max(-limit, min(tree.prices[city] + stride * tree.drift[city], limit)))


@kernel
def _span_once(tree: OneTree) -> None:
    _span(tree)


@inline
def _span(tree: OneTree) -> None:
    """Span all cities but the first by Prim's method, and join that one by its two cheapest edges."""
    costs, parents, outside, root = tree.costs, tree.parents, tree.outside, len(tree.outside) - 1
    for city in range(root + 1):
        tree.degrees[city], costs[city], outside[city] = 1, HUGE, city
    joined = root
    for left in range(root, 1, -1):
        nearest = 1
        for place in range(1, left):
            city = outside[place]
            cost = _rank(tree, joined, city)
            if cost < costs[city]:
                costs[city], parents[city] = cost, joined
            nearest = place if costs[city] < costs[outside[nearest]] else nearest
        joined, outside[nearest] = outside[nearest], outside[left - 1]
    for city in range(1, root + 1):
        cost = _rank(tree, 0, city)
        if cost < costs[0]:
            costs[root], parents[root], costs[0], parents[0] = costs[0], parents[0], cost, city
        elif cost < costs[root]:
            costs[root], parents[root] = cost, city
    for city in range(root + 1):
        tree.degrees[parents[city]] += 1
        if costs[city] == -HUGE:
            a, b = city % root, parents[city]
            costs[city] = _cost(tree, a, b, distance(tree.space, a, b))
    tree.degrees[0] += 1
    tree.degrees[root] -= 1


@inline
def _rank(tree: OneTree, a: int, b: int) -> int:
    """Return the cost by which an edge competes for a place in the tree.

    A required edge comes before all others, and a forbidden one is never taken.
    """
    rule = tree.rules[a, b] if len(tree.rules) else FREE
    length = distance(tree.space, a, b)
    if rule == FREE and length >= tree.space.forbidden:
        rule = FORBIDDEN
    return _cost(tree, a, b, length) if rule == FREE else int(rule * HUGE)


@inline
def _cost(tree: OneTree, a: int, b: int, length: float) -> int:
    units = int(max(0.0, min(length, tree.longest)) * tree.scale)
    return int(units + tree.prices[a] + tree.prices[b])
