"""The cheapest rooms for the exams of one slot, by branch and bound."""

import itertools
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from kempe.exact.dolls import NEVER
from kempe.kernels import Longs
from ..goal import TimetableGoal
from ..solution import head_counts
from .counting import least_room_costs

MOST_REMEMBERED = 100_000


class Packing(NamedTuple):
    cost: int
    sittings: dict[int, list[tuple[int, int]]]  # Each exam's rooms, with its students there.


class Packings:
    """Remembers each answer, for all slots in which the same rooms are free."""

    def __init__(self, goal: TimetableGoal) -> None:
        self._goal = goal
        self._least_costs = least_room_costs(goal)
        self._known: dict[tuple[bytes, frozenset[int]], Packing | None] = {}

    def cheapest(self, slot: int, exams: Sequence[int]) -> Generator[None, None, Packing | None]:
        """Return None if the exams do not fit. It yields once for each choice that it tries."""
        seats = self._goal.layout.room_seats[slot]
        key = seats.tobytes(), frozenset(exams)
        if key not in self._known:
            search = _RoomSearch(self._goal, seats, exams, self._least_costs)
            yield from search.descend(0, 0)
            if len(self._known) > MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = search.best
        return self._known[key]


class _RoomSearch:
    def __init__(self, goal: TimetableGoal, seats: Longs, exams: Sequence[int], least_costs: Longs) -> None:
        self._goal = goal
        self._seats = seats
        self._sizes = goal.clashes.sizes
        self._exams = sorted(exams, key=lambda exam: -self._sizes[exam])
        self._least_costs = least_costs[self._exams].tolist()
        self._present: list[list[int]] = [[] for _ in seats]
        self._chosen: list[tuple[int, ...]] = []
        self.best: Packing | None = None

    def descend(self, depth: int, cost: int) -> Iterator[None]:
        if depth == len(self._exams):
            self._keep_if_all_fit(cost)
            return
        exam = self._exams[depth]
        count = int(self._goal.layout.room_counts[exam])
        free = self._free_seats(exam)
        for rooms in itertools.combinations(self._worth_trying(free, count), count):
            yield
            if cost + sum(self._least_costs[depth:]) >= (NEVER if self.best is None else self.best.cost):
                return
            total = cost + sum(self._price(exam, room) for room in rooms)
            if sum(free[room] for room in rooms) >= self._sizes[exam] and (
                self.best is None or total < self.best.cost
            ):
                self._chosen.append(rooms)
                for room in rooms:
                    self._present[room].append(exam)
                yield from self.descend(depth + 1, total)
                for room in self._chosen.pop():
                    self._present[room].pop()

    def _free_seats(self, exam: int) -> dict[int, int]:
        """Return the most seats that each room may offer the exam. Split exams may yet sit elsewhere."""
        layout = self._goal.layout
        free = {}
        for room, present in enumerate(self._present):
            is_shareable = not present or not layout.is_alone[[exam, *present]].any()
            if self._seats[room] and is_shareable:
                whole = [other for other in present if layout.room_counts[other] == 1]
                free[room] = int(self._seats[room] - self._sizes[whole].sum())
        return free

    def _worth_trying(self, free: dict[int, int], count: int) -> list[int]:
        """Return the rooms, the cheapest first. Of empty ones that are alike, `count` stand for all."""
        prices = self._goal.prices.rooms
        alike: dict[tuple[int, ...], list[int]] = {}
        for room in sorted(free, key=lambda room: (prices[room], -free[room])):
            key = (room,) if self._present[room] else (free[room], prices[room])
            alike.setdefault(key, []).append(room)
        return [room for rooms in alike.values() for room in rooms[:count]]

    def _price(self, exam: int, room: int) -> int:
        goal, present = self._goal, self._present[room]
        mixes = bool(present) and goal.length_kinds[exam] not in goal.length_kinds[present]
        return int(goal.prices.rooms[room]) + (goal.prices.mixing if mixes else 0)

    def _keep_if_all_fit(self, cost: int) -> None:
        sizes = self._sizes[self._exams].tolist()
        counts = [[size] for size in sizes]
        if max(map(len, self._chosen)) > 1:
            counts = head_counts(sizes, self._chosen, self._seats)
        if list(map(sum, counts)) == sizes:
            sittings = (list(zip(*own, strict=True)) for own in zip(self._chosen, counts, strict=True))
            self.best = Packing(cost, dict(zip(self._exams, sittings, strict=True)))
