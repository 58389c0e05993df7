"""A first timetable: each exam takes the slot where it evicts least, and an evicted exam gains weight."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import neighbours
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng
from ..layout import Clashes, Layout, SlotLimits, Ties, tie_holds
from .seating import (
    Seating,
    empty_seating,
    enter,
    has_room,
    leave,
    most_seats,
    room_count,
    seat,
    usable_seats,
)

SHUFFLED = 50


@kernel_state
class Victims(NamedTuple):
    """For each slot, the exam that frees the seats that are lacking at the least cost, and that cost."""

    exams: Ints
    costs: Longs


@kernel_state
class PlacingState(NamedTuple):
    clashes: Clashes
    limits: SlotLimits
    ties: Ties
    seating: Seating
    room_seats: Longs
    slots: Ints  # NONE for an exam that waits.
    loads: Longs
    weights: Longs
    waiting: Ints  # A stack.
    waiting_count: Longs
    wishes: Ints  # The slot that each exam tries first, or NONE.
    last_slots: Ints  # From which each exam was evicted.
    # For the exam whose turn it is:
    clashing: Bytes  # [exam]
    costs: Longs  # [slot]: the weight of the exams that clash with it, or break a rule with it.
    excess: Longs  # [slot]: the students beyond the slot's seats, once those that clash are gone.
    lacking: Longs  # [slot]: likewise, its students who find no seat in the rooms.
    for_seats: Victims
    for_rooms: Victims
    stream: Longs


class Placing:
    def __init__(self, layout: Layout, rng: Rng, wishes: Ints | None = None) -> None:
        """Begin with no exam placed. Each tries its wished slot first, if that exists."""
        clashes, limits, size, k = layout.clashes, layout.limits, layout.size, layout.k
        wishes = ints(size, NONE) if wishes is None else np.where(wishes < k, wishes, NONE).astype(np.int32)
        choices = k - limits.barred.sum(axis=1, dtype=np.int64) if len(limits.barred) else longs(size)
        urgency = clashes.graph.degrees / k + clashes.sizes / layout.capacities.max() * np.sqrt(size)
        order = np.lexsort((urgency, -choices, layout.room_counts, wishes != NONE)).astype(np.int32)
        self.step_effort = (50 + 4 * clashes.graph.busy_degree + 3 * k + layout.room_seats.size) * NANOSECOND
        if layout.capacities.min() < clashes.sizes.sum():
            self.step_effort += 3 * size * NANOSECOND
        self._plan = ints(size + 2 * int(layout.room_counts.sum()), NONE)
        self._state = PlacingState(
            clashes=clashes,
            limits=limits,
            ties=layout.ties,
            seating=empty_seating(layout, self._plan, longs(size), longs(layout.room_seats.shape[1]), 0),
            room_seats=np.ascontiguousarray(layout.room_seats),
            slots=self._plan[:size],
            loads=longs(k),
            weights=np.ones(size, np.int64),
            waiting=order,
            waiting_count=np.array([size]),
            wishes=wishes,
            last_slots=ints(size, NONE),
            clashing=np.zeros(size, np.uint8),
            costs=longs(k),
            excess=longs(k),
            lacking=longs(k),
            for_seats=Victims(ints(k), longs(k)),
            for_rooms=Victims(ints(k), longs(k)),
            stream=new_stream(rng),
        )

    @property
    def plan(self) -> Ints | None:
        return None if self._state.waiting_count[0] else self._plan

    def most_evicted(self, count: int) -> Longs:
        return np.sort(np.argsort(-self._state.weights, kind="stable")[:count])

    def take_steps(self, steps: int) -> int:
        return _place(self._state, steps)


@kernel
def _place(state: PlacingState, steps: int) -> int:
    for step in range(steps):
        if not state.waiting_count[0]:
            return step
        state.waiting_count[0] -= 1
        exam = state.waiting[state.waiting_count[0]]
        _price_conflicts(state, exam)
        slot = _free_slot(state, exam)
        if slot == NONE:
            _price_seats(state)
            _price_rooms(state, exam)
            slot = _cheapest_slot(state, exam)
        _evict_conflicts(state, exam, slot)
        _free_seats(state, exam, slot)
        _free_rooms(state, exam, slot)
        seat(state.seating, exam, slot, NONE)
        state.slots[exam] = slot
        state.loads[slot] += state.clashes.sizes[exam]
    return steps


@inline
def _free_slot(state: PlacingState, exam: int) -> int:
    """Return the exam's wished slot if it is free, or else the first that is, or NONE."""
    for turn in range(-1, len(state.loads)):
        slot = state.wishes[exam] if turn < 0 else turn
        is_free = slot != NONE and not state.costs[slot] and state.excess[slot] <= 0
        if is_free and _may_take(state, exam, slot) and has_room(state.seating, exam, slot):
            return int(slot)
    return NONE


@inline
def _cheapest_slot(state: PlacingState, exam: int) -> int:
    """Return a cheapest slot at random, seldom the one just left."""
    cheapest, least, ties = NONE, HUGE, 0
    for slot in range(len(state.loads)):
        cost = state.costs[slot] + max(state.for_seats.costs[slot], state.for_rooms.costs[slot])
        cost += (slot == state.last_slots[exam]) * state.weights[exam]
        if _may_take(state, exam, slot) and cost <= least:
            ties = ties + 1 if cost == least else 1
            least = cost
            cheapest = cheapest if random_below(state.stream, ties) else slot
    return cheapest


@inline
def _may_take(state: PlacingState, exam: int, slot: int) -> bool:
    is_barred = len(state.limits.barred) > 0 and state.limits.barred[exam, slot] > 0
    return bool(not is_barred and state.clashes.sizes[exam] <= state.limits.seats[slot])


@inline
def _price_conflicts(state: PlacingState, exam: int) -> None:
    for slot in range(len(state.loads)):
        state.costs[slot] = 0
        state.excess[slot] = state.loads[slot] + state.clashes.sizes[exam] - state.limits.seats[slot]
    for other in neighbours(state.clashes.graph, exam):
        state.clashing[other] = True
        if state.slots[other] != NONE:
            state.costs[state.slots[other]] += state.weights[other]
            state.excess[state.slots[other]] -= state.clashes.sizes[other]
    for tie in range(state.ties.starts[exam], state.ties.starts[exam + 1]):
        other = state.ties.others[tie]
        for slot in range(len(state.loads) if state.slots[other] != NONE else 0):
            if not tie_holds(state.ties.kinds[tie], slot, state.slots[other]):
                state.costs[slot] += state.weights[other]


@inline
def _price_seats(state: PlacingState) -> None:
    for exam in range(len(state.slots) if _reset(state.for_seats, state.excess) else 0):
        slot, size = state.slots[exam], state.clashes.sizes[exam]
        if slot != NONE and state.excess[slot] > 0 and size and not state.clashing[exam]:
            _consider(state.for_seats, slot, exam, state.weights[exam] * _times(size, state.excess[slot]))


@inline
def _price_rooms(state: PlacingState, exam: int) -> None:
    """Find the victims for the rooms, as those would be without the exams that clash."""
    seating, count = state.seating, room_count(state.seating, exam)
    if count:
        for other in neighbours(state.clashes.graph, exam):
            if state.slots[other] != NONE:
                leave(seating, other, state.slots[other])
        for slot in range(len(state.loads)):
            state.lacking[slot] = seating.sizes[exam] - most_seats(seating, exam, slot, count)
    for other in range(len(state.slots) if _reset(state.for_rooms, state.lacking) else 0):
        slot = state.slots[other]
        if slot != NONE and state.lacking[slot] > 0 and not state.clashing[other]:
            _price_victim(state, exam, other, slot)
    for other in neighbours(state.clashes.graph, exam):
        if state.slots[other] != NONE:
            enter(seating, other, state.slots[other])


@inline
def _price_victim(state: PlacingState, exam: int, victim: int, slot: int) -> None:
    """The cost is the weight of as many such exams as would have to leave the victim's room."""
    seating = state.seating
    is_split = room_count(seating, exam) > 1
    for sitting in range(seating.first_sittings[victim], seating.first_sittings[victim + 1]):
        room = seating.rooms[sitting]
        if is_split or state.room_seats[slot, room] >= seating.sizes[exam]:
            usable = usable_seats(seating, exam, slot, room)
            lacking = state.lacking[slot] if is_split else seating.sizes[exam] - usable
            leaving = (
                seating.occupants[slot, room] if usable < 0 else _times(seating.seated[sitting], lacking)
            )
            _consider(state.for_rooms, slot, victim, state.weights[victim] * leaving)


@inline
def _times(size: int, lacking: int) -> int:
    return -(-lacking // max(size, 1))


@inline
def _reset(victims: Victims, lacking: Longs) -> bool:
    """Forget the victims, and return whether any slot needs one."""
    most = 0
    for slot in range(len(lacking)):
        victims.exams[slot] = NONE
        victims.costs[slot] = 0
        most = max(most, lacking[slot])
    return most > 0


@inline
def _consider(victims: Victims, slot: int, exam: int, cost: int) -> None:
    if victims.exams[slot] == NONE or cost < victims.costs[slot]:
        victims.exams[slot] = exam
        victims.costs[slot] = cost


@inline
def _evict_conflicts(state: PlacingState, exam: int, slot: int) -> None:
    for other in neighbours(state.clashes.graph, exam):
        state.clashing[other] = False
        if state.slots[other] == slot:
            _evict(state, other)
    for tie in range(state.ties.starts[exam], state.ties.starts[exam + 1]):
        other = state.ties.others[tie]
        if state.slots[other] != NONE and not tie_holds(state.ties.kinds[tie], slot, state.slots[other]):
            _evict(state, other)


@inline
def _free_seats(state: PlacingState, exam: int, slot: int) -> None:
    victim = state.for_seats.exams[slot]
    while state.loads[slot] + state.clashes.sizes[exam] > state.limits.seats[slot]:
        if state.slots[victim] == slot:
            _evict(state, victim)
        victim = random_below(state.stream, len(state.slots))


@inline
def _free_rooms(state: PlacingState, exam: int, slot: int) -> None:
    """Evict the victim, and then others at random: from its room, unless one of the two is split."""
    seating, chosen = state.seating, state.for_rooms.exams[slot]
    victim = chosen
    while not has_room(seating, exam, slot):
        if state.slots[victim] == slot:
            is_any_split = (
                room_count(seating, exam) + room_count(seating, chosen) + room_count(seating, victim) > 3
            )
            rooms, firsts = seating.rooms, seating.first_sittings
            if is_any_split or rooms[firsts[victim]] == rooms[firsts[chosen]]:
                _evict(state, victim)
        victim = random_below(state.stream, len(state.slots))


@inline
def _evict(state: PlacingState, exam: int) -> None:
    """Take an exam out of its slot, and put it near the top of the stack of those that wait."""
    slot, top = state.slots[exam], state.waiting_count[0]
    leave(state.seating, exam, slot)
    state.loads[slot] -= state.clashes.sizes[exam]
    state.slots[exam], state.last_slots[exam] = NONE, slot
    state.weights[exam] += 1
    place = top - random_below(state.stream, min(top + 1, SHUFFLED))
    state.waiting[top] = state.waiting[place]
    state.waiting[place] = exam
    state.waiting_count[0] += 1
