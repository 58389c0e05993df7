"""A complete search of the tours without changes: a few new cities, on any legs of the earlier order."""

import math
from collections.abc import Iterator

import numpy as np

from kempe.search.work import CALL_EFFORT, NANOSECOND, Sliced
from kempe.variations.protocol import Quest
from .enumeration import shortest_paths
from .layout import Layout

MOST_NEW = 10
MOST_CELLS = 6_000_000  # Of the table of paths.


def has_few_placements(layout: Layout, quest: Quest) -> bool:
    count = len(layout.new)
    is_small = count <= MOST_NEW and (count << count) * len(layout.old) <= MOST_CELLS
    return is_small and len(layout.old) > 1 and not quest.wants(-math.inf, layout.smallest_change)


def _subsets(cities: int) -> Iterator[int]:
    """Yield the subsets of a set of bits, but for the empty one."""
    subset = cities
    while subset:
        yield subset
        subset = subset - 1 & cities


class Placements:
    """Dynamic programming gives the least length of every partial choice, so none is a dead end."""

    def __init__(self, layout: Layout, quest: Quest) -> None:
        self._layout = layout
        self._quest = quest
        old, new = layout.old, layout.new
        legs = layout.legs(old)
        self._between = layout.matrix(new, new)
        self._entering = layout.matrix(old, new).T
        self._paths = shortest_paths(self._between, layout.matrix(new, np.roll(old, -1)))
        # A forbidden leg has no length here, and no choice may skip it.
        self._is_forbidden = np.isinf(legs)
        self._legs = np.where(self._is_forbidden, 0, legs)
        # For each set of new cities and each leg: what they add on that leg, and on the legs from it on.
        self._detours = np.full((len(self._paths), len(old)), math.inf)
        self._least = np.full((len(self._paths), len(old) + 1), math.inf)
        self._runs: dict[int, list[int]] = {}  # The new cities that are chosen for each leg.

    def run(self) -> Sliced[None]:
        yield from self._fill_tables()
        yield from self._choose_leg(0, len(self._paths) - 1, math.fsum(self._legs.tolist()))

    def _fill_tables(self) -> Sliced[None]:
        stretches = np.split(np.arange(len(self._legs)), np.flatnonzero(self._is_forbidden) + 1)
        self._least[0, len(self._legs) - len(stretches[-1]) :] = 0
        if len(stretches) > len(self._layout.new) + 1:
            return
        for cities in range(1, len(self._paths)):
            firsts = self._members(cities)
            through = [self._entering[city] + self._paths[cities ^ 1 << city, city] for city in firsts]
            self._detours[cities] = np.min(through, axis=0) - self._legs
            beginning_at = np.full(len(self._legs), math.inf)
            for subset in _subsets(cities):
                added = self._detours[subset] + self._least[cities ^ subset, 1:]
                np.minimum(beginning_at, added, out=beginning_at)
            for legs in stretches:
                self._least[cities, legs[::-1]] = np.minimum.accumulate(beginning_at[legs[::-1]])
            yield CALL_EFFORT + (2000 + 2 * len(self._legs)) * NANOSECOND * (1 << len(firsts))

    def _members(self, cities: int) -> list[int]:
        return [city for city in range(len(self._layout.new)) if cities >> city & 1]

    def _wants(self, length: float) -> bool:
        return length < math.inf and self._quest.wants(length, 0)

    def _choose_leg(self, first_leg: int, left: int, length: float) -> Sliced[None]:
        """Choose the next leg that gets new cities, and which it gets."""
        if not self._wants(length + self._least[left, first_leg]):
            return
        if not left:
            self._offer()
            yield 10 * CALL_EFFORT + 500 * NANOSECOND * self._layout.size
            return
        forbidden = np.flatnonzero(self._is_forbidden[first_leg:])
        legs = np.arange(first_leg, first_leg + forbidden[0] + 1 if len(forbidden) else len(self._legs))
        subsets = np.array(list(_subsets(left)))[:, None]
        bounds = length + self._detours[subsets, legs] + self._least[left ^ subsets, legs + 1]
        yield CALL_EFFORT + 50 * NANOSECOND * bounds.size
        for choice in np.argsort(bounds, axis=None, kind="stable"):
            row, column = divmod(int(choice), len(legs))
            if not self._wants(bounds[row, column]):
                return
            leg = first_leg + column
            subset = int(subsets[row, 0])
            self._runs[leg] = []
            yield from self._order_run(leg, subset, left ^ subset, length - self._legs[leg])
            del self._runs[leg]

    def _order_run(self, leg: int, cities: int, left: int, length: float) -> Sliced[None]:
        """Choose the order of a leg's new cities."""
        run = self._runs[leg]
        if not cities:
            yield from self._choose_leg(leg + 1, left, length + self._paths[0, run[-1], leg])
        for city in self._members(cities):
            longer = length + (self._between[run[-1], city] if run else self._entering[city, leg])
            if self._wants(longer + self._paths[cities ^ 1 << city, city, leg] + self._least[left, leg + 1]):
                run.append(city)
                yield from self._order_run(leg, cities ^ 1 << city, left, longer)
                run.pop()

    def _offer(self) -> None:
        layout = self._layout
        places = [leg + 1 for leg, run in self._runs.items() for _ in run]
        cities = [city for run in self._runs.values() for city in run]
        tour = np.insert(layout.old, np.array(places, int), layout.new[cities])
        self._quest.offer(layout.as_cities(tour))
