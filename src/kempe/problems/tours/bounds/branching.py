"""The Held-Karp bound, and for a few hundred cities branch and bound on it (after Volgenant and Jonker)."""

import heapq
import itertools
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kempe.kernels import Longs
from kempe.search.work import NANOSECOND, Sliced, Work
from ..goal import ShortestTour
from ..space import EXPLICIT, Space, by_cities, lengths, two_sided
from .one_trees import FORBIDDEN, FREE, REQUIRED, OneTree, Schedule, as_tour, ascend, new_tree, recount

MAX_CITIES = 3000  # A tree takes time quadratic in them, and cannot be cut into slices.
MAX_BRANCHED, MAX_OPEN = 300, 50_000
FIRST_ASCENT, LATER_ASCENT = Schedule(1.0, 1e-5, 20), Schedule(1.0, 0.02, 5)
LAST_DIGITS = 2.0**-43  # Of a length: nearer than this, prices in floats cannot bring the bound.
NODE_EFFORT = 80_000 * NANOSECOND

Rules = tuple[tuple[int, int, int], ...]  # Two cities, and the rule for their edge.


class Node(NamedTuple):
    bound: Fraction
    age: int  # Breaks ties, the youngest first.
    rules: Rules
    prices: Longs


def one_tree_bound(goal: ShortestTour) -> Work:
    length = np.inf
    while goal.has_halved(length) and two_sided(goal.space).size <= MAX_CITIES:
        length = goal.length
        yield from _Search(goal, length).run()


class _Search:
    """A best-first search. The node with the lowest bound gives a bound on all tours."""

    def __init__(self, goal: ShortestTour, length: float) -> None:
        space = two_sided(goal.space)
        size = space.size
        self._goal = goal
        self._length = length
        self._branches = size <= MAX_BRANCHED
        self._given = _given_rules(goal)
        space = _as_matrix(space) if self._branches else space
        self._tree = new_tree(space, length, with_rules=self._branches or bool(self._given))
        self._slack = size / self._tree.scale + LAST_DIGITS * length

    def run(self) -> Sliced[None]:
        tree = self._tree
        ages = itertools.count(0, -1)
        nodes = [Node(Fraction(0), next(ages), (), tree.prices.copy())]
        while 0 < len(nodes) < MAX_OPEN and not self._goal.has_halved(self._length):
            node = heapq.heappop(nodes)
            self._prove(node.bound)
            bound = yield from self._bound_of(node)
            if bound is None:
                continue
            bound = max(bound, node.bound)
            if not self._branches:
                return self._prove(bound)
            prices = tree.best_prices.copy()
            if bound < self._enough():
                for rules in _split(tree):
                    heapq.heappush(nodes, Node(bound, next(ages), node.rules + rules, prices))
            yield NODE_EFFORT
        if not nodes:
            self._prove(self._enough())
        return None

    def _bound_of(self, node: Node) -> Sliced[Fraction | None]:
        """Return the node's bound, or None if it has no better tour than those that are known by then."""
        tree, goal = self._tree, self._goal
        if node.bound >= self._enough():
            return None
        _impose(tree, self._given + node.rules)
        tree.prices[:] = node.prices
        schedule = LATER_ASCENT if node.rules else FIRST_ASCENT
        enough = float(self._enough()) + LAST_DIGITS * self._length / 4
        for effort in ascend(tree, schedule, lambda: goal.length, enough):
            if not node.rules and tree.ascent.stale < 2:
                self._prove(recount(tree) or Fraction(0))
            yield effort
        bound = recount(tree)
        if bound is not None and np.all(tree.degrees == 2):
            order = as_tour(tree.parents)
            goal.offer(by_cities(order) if goal.space.is_directed else order)
        return bound

    def _enough(self) -> Fraction:
        """Return the bound at which no tour is better, or for fractions better by more than rounding."""
        best = Fraction(self._goal.length)
        return best - 1 + Fraction(1, 1024) if self._goal.whole else best - Fraction(self._slack)

    def _prove(self, bound: Fraction) -> None:
        self._goal.needs_length(max(min(bound, self._enough()), Fraction(0)), 2 * self._slack)


def _given_rules(goal: ShortestTour) -> Rules:
    edges = goal.required
    if goal.space.is_directed:
        edges = np.vstack((2 * edges + (1, 0), np.arange(2 * goal.space.size).reshape(-1, 2)))
    return tuple((one, other, REQUIRED) for one, other in edges.tolist())


def _as_matrix(space: Space) -> Space:
    size = space.size
    matrix = lengths(space, *np.divmod(np.arange(size * size), size)).reshape(size, size)
    return Space(EXPLICIT, matrix, forbidden=space.forbidden)


def _impose(tree: OneTree, rules: Rules) -> None:
    """Make these the tree's only rules, with those that follow from them.

    A city with two required edges can have no other.
    """
    tree.rules[:] = FREE
    if rules:
        ones, others, kinds = np.array(rules).T
        required_ends = np.append(ones[kinds == REQUIRED], others[kinds == REQUIRED])
        full = np.bincount(required_ends, minlength=len(tree.rules)) == 2
        tree.rules[full] = tree.rules[:, full] = FORBIDDEN
        tree.rules[ones, others] = tree.rules[others, ones] = kinds


def _split(tree: OneTree) -> list[Rules]:
    """Return the rules that each child of a node adds.

    At a city of the highest degree, a tour lacks one of its longest free edges, or has them.
    """
    city = int(tree.degrees.argmax())
    root = len(tree.degrees) - 1
    ones, others = np.arange(root + 1) % root, tree.parents
    free = tree.rules[ones, others] == FREE
    at_city = (ones == city) | (others == city)
    if tree.degrees[city] == 2:  # A tour, but rounding hides whether it is the shortest.
        at_city[:] = True
    chosen = np.flatnonzero(free & at_city)
    wanted = 1 if tree.degrees[city] == 2 else 2 - np.count_nonzero(at_city & ~free)
    edges = [
        (int(ones[edge]), int(others[edge]))
        for edge in chosen[np.argsort(-tree.costs[chosen], kind="stable")[:wanted]]
    ]
    required = tuple((*edge, REQUIRED) for edge in edges)
    lacking = [(*required[:count], (*edge, FORBIDDEN)) for count, edge in enumerate(edges)]
    return [*lacking, required] if edges else []
