"""A complete search of small tours: depth first, with bounds on the length and on the changes."""

import math

import numpy as np

from kempe.kernels import NONE, Floats
from kempe.search.work import NANOSECOND, SLICE, Sliced
from kempe.variations.protocol import Quest
from .layout import Layout

MOST_IN_TABLE = 15  # Cities, for Held and Karp's table.
MOST_CITIES, MOST_CHANGES = 60, 6  # Beyond the table, it takes few changes to leave few tours.
NODE_EFFORT = 10_000 * NANOSECOND


def has_few_tours(layout: Layout, quest: Quest) -> bool:
    if layout.size <= MOST_IN_TABLE:
        return True
    return layout.size <= MOST_CITIES and not quest.wants(-math.inf, MOST_CHANGES + 1)


def shortest_paths(between: Floats, onward: Floats) -> Floats:
    """Return the least lengths from each city, through each set of the others, to each goal (Held and Karp).

    `onward` has a row of distances to the goals for each city. The table's axes are set, city and goal.
    """
    size = len(between)
    table = np.full((1 << size, *onward.shape), math.inf)
    table[0] = onward
    sets = np.arange(1 << size)
    counts = sum((sets >> city & 1 for city in range(size)), 0 * sets)
    for count in range(1, size + 1):
        for city in range(size):
            chosen = sets[(counts == count) & (sets >> city & 1 == 1)]
            through = between[:, city, None] + table[chosen ^ 1 << city, city][:, None]
            table[chosen] = np.minimum(table[chosen], through)
    return table


class Enumeration:
    """Extends a path from an old city. The cities that are left are a set of bits."""

    def __init__(self, layout: Layout, quest: Quest) -> None:
        self._layout = layout
        self._quest = quest
        cities = np.arange(layout.size, dtype=np.int32)
        matrix = layout.matrix(cities, cities)
        np.fill_diagonal(matrix, math.inf)
        self._root = int(layout.old[0]) if len(layout.old) else 0
        self._matrix: list[list[float]] = matrix.tolist()
        self._nearest: list[list[int]] = np.argsort(matrix, axis=1, kind="stable").tolist()
        self._least_out: list[float] = matrix.min(axis=1).tolist()
        self._table = None
        if layout.size <= MOST_IN_TABLE:
            self._table = shortest_paths(matrix, matrix[:, [self._root]])[:, :, 0]
        self._successors: list[int] = layout.successors.tolist()
        self._predecessors = {successor: city for city, successor in enumerate(self._successors)}
        self._path = [self._root]
        self._effort = 0.0

    def run(self) -> Sliced[None]:
        yield from self._extend((1 << self._layout.size) - 1 - (1 << self._root), self._root, 0.0, 0)

    def _extend(self, left: int, last_old: int, length: float, changes: int) -> Sliced[None]:
        """Offer the wanted tours that begin with the path. `changes` are those that it makes certain."""
        self._effort += NODE_EFFORT
        if self._effort > SLICE:
            yield self._effort
            self._effort = 0.0
        city = self._path[-1]
        bound = length + self._least_to_root(city, left)
        if bound == math.inf or not self._quest.wants(bound, changes):
            return
        if not left:
            self._quest.offer(self._layout.as_cities(np.array(self._path, np.int32)))
            self._effort += 20 * NODE_EFFORT
            return
        may_change = self._quest.wants(bound, changes + 1)
        for following in self._nearest[city]:
            if not left >> following & 1:
                continue
            is_new = self._successors[following] == NONE
            more = 0 if is_new else self._further_changes(left, last_old, following)
            if may_change or not more:
                self._path.append(following)
                longer = length + self._matrix[city][following]
                old = last_old if is_new else following
                yield from self._extend(left ^ 1 << following, old, longer, changes + more)
                self._path.pop()

    def _least_to_root(self, city: int, left: int) -> float:
        if self._table is not None:
            return float(self._table[left, city])
        if not left:
            return self._matrix[city][self._root]
        left |= 1 << city
        return sum(least for other, least in enumerate(self._least_out) if left >> other & 1)

    def _further_changes(self, left: int, city: int, following: int) -> int:
        """Return how many changes become certain when one old city follows another.

        A city is counted as soon as its earlier successor is taken.
        """
        earlier = self._successors[city]
        if earlier == following:
            return 0
        was_free = earlier == self._root or left >> earlier & 1
        return int(was_free and city != self._layout.gap) + (left >> self._predecessors[following] & 1)
