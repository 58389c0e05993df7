"""Reorders a walk so that it drives the same streets with fewer U-turns.

A walk that visits a node twice falls into two closed parts there. They can be joined again at any node that
they share, and a part of two-way streets may be reversed first. If all streets are two-way, this leaves no
U-turn that any order avoids, by Kotzig's theorem on Euler tours with forbidden transitions. Among
one-way streets a gain may need several such changes, so some that gain nothing are tried too.
"""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.kernels import Ints
from .graph import RoadGraph

Turn = tuple[int, int]  # The drive that arrives, and the one that leaves.
SERVES = 1  # A drive is twice its arc, plus this if it serves.
SHUFFLES = 40  # Changes that gain nothing, before the remaining U-turns are given up.
SHUFFLED_DRIVES = 100_000  # A long walk gets fewer.
MOST_OPTIONS = 8  # That a shuffle chooses from.
BACKWARDS = 2  # The bit of a drive that reverses its arc.


def served_arcs_among(drives: Ints) -> Ints:
    arcs: Ints = drives[drives & SERVES != 0] // 2
    return arcs


class Reordering:
    """Works on a walk as a cycle, which one more street closes. Turning into that or out of it is free."""

    def __init__(self, graph: RoadGraph) -> None:
        arcs = graph.arcs
        self._graph = graph
        self._closing = len(arcs.costs)  # Its arc.
        self._tails = np.append(arcs.tails, (0, 0)).repeat(2)  # These three are of the drives.
        self._heads = np.append(arcs.heads, (0, 0)).repeat(2)
        is_alike = arcs.costs[::2] == arcs.costs[1::2]
        self._is_loop = np.append(arcs.tails == arcs.heads, (True, True)).repeat(2)
        self._is_reversible = np.append(is_alike, False).repeat(4)
        if graph.turns is None:
            self._is_reversible |= self._is_loop
        elif not graph.turns.are_symmetric:
            self._is_reversible[:] = False
        self._is_marked = np.zeros(self._tails.max() + 1, bool)

    def count_u_turns(self, drives: Ints) -> int:
        return int(np.count_nonzero(self._are_u_turns(drives[:-1], drives[1:])))

    def with_fewer_u_turns(self, drives: Ints) -> Ints:
        """Return the drives in an order with as few U-turns as is found, whose turns cost no more."""
        closing = 2 * self._closing
        self._tails[closing:] = self._heads[drives[-1]]
        self._heads[closing:] = self._tails[drives[0]]
        self._is_reversible[closing:] = self._tails[closing] == self._heads[closing]
        cycle = self._descended(np.append(drives, closing))
        if self._needless_u_turns(cycle):
            cycle = self._after_shuffles(cycle)
        place = np.flatnonzero(cycle >= closing)[0]
        return np.concatenate((cycle[place + 1 :], cycle[:place])).astype(np.int32)

    def _descended(self, cycle: Ints) -> Ints:
        """Return the cycle once no single change removes a U-turn."""
        while True:
            before = cycle
            for turn in self._needless_u_turns(cycle):
                if (place := self._place_of(turn, cycle)) is not None:
                    cycle = self._changed_at(cycle, place, least_gain=1)
            if cycle is before:
                return cycle

    def _place_of(self, turn: Turn, cycle: Ints) -> int | None:
        """Return the place of the drive after a turn. An earlier change may have reversed or removed it."""
        for arriving, leaving in (turn, self._reversed(np.array(turn))):
            for place in np.flatnonzero(cycle == leaving):
                if cycle[place - 1] == arriving:
                    return int(place)
        return None

    def _after_shuffles(self, cycle: Ints) -> Ints:
        rng = np.random.default_rng(0)
        for _ in range(min(SHUFFLES, SHUFFLED_DRIVES // len(cycle))):
            nodes = self._tails[cycle]
            place = rng.choice(np.flatnonzero(np.bincount(nodes)[nodes] > 1))
            cycle = self._descended(self._changed_at(cycle, place, least_gain=0, rng=rng))
            if not self._needless_u_turns(cycle):
                break
        return cycle

    def _are_u_turns(self, arriving: Any, leaving: Any) -> Any:
        leads_back = self._tails[arriving] == self._heads[leaving]
        return leads_back & ~self._is_loop[arriving] & ~self._is_loop[leaving]

    def _needless_u_turns(self, cycle: Ints) -> list[Turn]:
        """Return the U-turns that their nodes, each on its own, could do without."""
        arriving = np.roll(cycle, 1)
        nodes = self._tails[cycle]
        are_u_turns = self._are_u_turns(arriving, cycle)
        size = np.int64(len(self._is_marked))
        exits = nodes * size + self._heads[cycle]  # A node, and a neighbour of it.
        entries = nodes * size + self._tails[arriving]
        uses = np.concatenate((exits[~self._is_loop[cycle]], entries[~self._is_loop[arriving]]))
        turns = exits[are_u_turns]
        # If a node's visits are fewer than the drives between it and one neighbour, some visit has two.
        forced = _counts(uses, turns) - _counts(nodes, nodes[are_u_turns])
        chosen = np.flatnonzero(are_u_turns)[_counts(turns, turns) > forced]
        return list(zip(arriving[chosen].tolist(), cycle[chosen].tolist(), strict=True))

    def _changed_at(
        self, cycle: Ints, place: int, least_gain: int, rng: np.random.Generator | None = None
    ) -> Ints:
        """Cut the cycle before this drive, and join it to save so many U-turns. Else return it as it is."""
        turned = np.concatenate((cycle[place:], cycle[:place]))
        nodes = self._tails[turned]
        options = (
            joined
            for cut in np.flatnonzero(nodes == nodes[0])[1:]
            for parts in self._orientations(turned[:cut], turned[cut:])
            for joined in self._rejoined(
                *parts, [(turned[-1], turned[0]), (turned[cut - 1], turned[cut])], least_gain
            )
        )
        if rng is None:
            return next(options, cycle)
        some = [*itertools.islice(options, MOST_OPTIONS)] or [cycle]
        return some[rng.integers(len(some))]

    def _orientations(self, one: Ints, other: Ints) -> Iterator[tuple[Ints, Ints]]:
        if self._is_reversible[one].all():
            yield self._reversed(one), other
        elif self._is_reversible[other].all():
            yield one, self._reversed(other)
        yield one, other

    def _reversed(self, part: Ints) -> Ints:
        return np.where(self._is_loop[part], part, part ^ BACKWARDS)[::-1]

    def _rejoined(self, one: Ints, other: Ints, undone: list[Turn], least_gain: int) -> Iterator[Ints]:
        """Yield the ways to join two closed parts that gain so much, given the turns undone to part them."""
        closings = [(one[-1], one[0]), (other[-1], other[0])]
        anywhere = self._count(undone) - self._count(closings) >= least_gain
        for place, other_place in self._meetings(one, other, anywhere=anywhere):
            removed = [*undone]
            added = [(one[place - 1], other[other_place]), (other[other_place - 1], one[place])]
            for part, at, closing in zip((one, other), (place, other_place), closings, strict=True):
                if at:
                    removed.append((part[at - 1], part[at]))
                    added.append(closing)
            gain = self._count(removed) - self._count(added)
            if gain >= least_gain and self._cost(added) <= self._cost(removed):
                yield np.concatenate((one[place:], one[:place], other[other_place:], other[:other_place]))

    def _meetings(self, one: Ints, other: Ints, *, anywhere: bool) -> Iterator[tuple[int, int]]:
        """Yield the places in both parts at which they leave the same node, starting with their first."""
        yield 0, 0
        nodes, other_nodes = self._tails[one], self._tails[other]
        marked = other_nodes if anywhere else other_nodes[:1]
        self._is_marked[marked] = True
        places = np.flatnonzero(self._is_marked[nodes])
        self._is_marked[marked] = False
        for place in places:
            yield from itertools.product([place], np.flatnonzero(other_nodes == nodes[place]))

    def _count(self, turns: list[Turn]) -> int:
        """Return how many of the turns are U-turns."""
        return sum(self._are_u_turns(*turn) for turn in turns)

    def _cost(self, turns: list[Turn]) -> float:
        arcs = [(arriving // 2, leaving // 2) for arriving, leaving in turns]
        return math.fsum(self._graph.turn_cost(*turn) for turn in arcs if max(turn) < self._closing)


def _counts(values: Any, wanted: Any) -> Any:
    """Return how often each of the wanted numbers is among the values."""
    ordered = np.sort(values)
    return np.searchsorted(ordered, wanted, "right") - np.searchsorted(ordered, wanted, "left")
