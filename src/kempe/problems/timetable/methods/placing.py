"""A first timetable: each exam takes the slot where it evicts least, and an evicted exam gains weight."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import neighbours
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.random import new_stream, random_below
from kempe.search.work import NANOSECOND, Rng
from ..layout import Clashes, Rules

SHUFFLED = 50


@kernel_state
class PlacingState(NamedTuple):
    clashes: Clashes
    rules: Rules
    slots: Ints  # NONE for an exam that waits.
    loads: Longs
    weights: Longs
    waiting: Ints  # A stack.
    waiting_count: Longs
    last_slots: Ints  # From which each exam was evicted.
    # For the exam whose turn it is:
    clashing: Bytes  # [exam]
    costs: Longs  # [slot]: the weight of the exams that clash.
    excess: Longs  # [slot]: the students without a seat, once those exams are gone.
    lightest: Ints  # [slot]: the exam that frees those seats at the least cost.
    stream: Longs


class Placing:
    def __init__(self, clashes: Clashes, rules: Rules, rng: Rng, start: Ints | None = None) -> None:
        """Begin with no exam placed, or from a start that has no clashes but may break the rules."""
        size = clashes.graph.size
        k = len(rules.seats)
        slots = ints(size, NONE) if start is None else _within_rules(clashes, rules, start)
        choices = k - rules.barred.sum(axis=1, dtype=np.int64) if len(rules.barred) else longs(size)
        urgency = clashes.graph.degrees / k + clashes.sizes / rules.seats.max() * np.sqrt(size)
        order = np.lexsort((urgency, -choices, slots >= 0)).astype(np.int32)
        self.step_effort = (50 + 4 * clashes.graph.busy_degree + 3 * k) * NANOSECOND
        if rules.seats.min() < clashes.sizes.sum():
            self.step_effort += 3 * size * NANOSECOND
        self._state = PlacingState(
            clashes=clashes,
            rules=rules,
            slots=slots,
            loads=np.bincount(slots[slots >= 0], clashes.sizes[slots >= 0], k).astype(np.int64),
            weights=np.ones(size, np.int64),
            waiting=order,
            waiting_count=np.array([np.count_nonzero(slots < 0)]),
            last_slots=ints(size, NONE),
            clashing=np.zeros(size, np.uint8),
            costs=longs(k),
            excess=longs(k),
            lightest=ints(k),
            stream=new_stream(rng),
        )

    @property
    def timetable(self) -> Ints | None:
        return None if self._state.waiting_count[0] else self._state.slots

    def take_steps(self, steps: int) -> int:
        return _place(self._state, steps)


def _within_rules(clashes: Clashes, rules: Rules, start: Ints) -> Ints:
    """Return a copy of the start, with NONE for each exam whose slot is missing, barred or overfull."""
    slots = np.where(start < len(rules.seats), start, NONE).astype(np.int32)
    if len(rules.barred):
        slots[rules.barred[np.arange(len(slots)), slots] > 0] = NONE
    loads = np.bincount(slots + 1, clashes.sizes, len(rules.seats) + 1)[1:]
    slots[(loads > rules.seats)[slots]] = NONE
    return slots


@kernel
def _place(state: PlacingState, steps: int) -> int:
    for step in range(steps):
        if not state.waiting_count[0]:
            return step
        state.waiting_count[0] -= 1
        exam = state.waiting[state.waiting_count[0]]
        slot = _cheapest_slot(state, exam)
        for other in neighbours(state.clashes.graph, exam):
            state.clashing[other] = False
            if state.slots[other] == slot:
                _evict(state, other)
        if state.excess[slot] > 0:
            _free_seats(state, slot, state.rules.seats[slot] - state.clashes.sizes[exam])
        state.slots[exam] = slot
        state.loads[slot] += state.clashes.sizes[exam]
    return steps


@inline
def _cheapest_slot(state: PlacingState, exam: int) -> int:
    """Return the exam's first free slot, or else a cheapest one at random, seldom the one just left."""
    _price_clashes(state, exam)
    for slot in range(len(state.loads)):
        if not state.costs[slot] and state.excess[slot] <= 0 and _may_take(state, exam, slot):
            return slot
    _price_seats(state)
    cheapest, least, ties = NONE, HUGE, 0
    for slot in range(len(state.loads)):
        cost = state.costs[slot] + (slot == state.last_slots[exam]) * state.weights[exam]
        if _may_take(state, exam, slot) and cost <= least:
            ties = ties + 1 if cost == least else 1
            least = cost
            cheapest = cheapest if random_below(state.stream, ties) else slot
    return cheapest


@inline
def _may_take(state: PlacingState, exam: int, slot: int) -> bool:
    is_barred = len(state.rules.barred) > 0 and state.rules.barred[exam, slot] > 0
    return bool(not is_barred and state.clashes.sizes[exam] <= state.rules.seats[slot])


@inline
def _price_clashes(state: PlacingState, exam: int) -> None:
    for slot in range(len(state.loads)):
        state.costs[slot], state.lightest[slot] = 0, NONE
        state.excess[slot] = state.loads[slot] + state.clashes.sizes[exam] - state.rules.seats[slot]
    for other in neighbours(state.clashes.graph, exam):
        state.clashing[other] = True
        if state.slots[other] != NONE:
            state.costs[state.slots[other]] += state.weights[other]
            state.excess[state.slots[other]] -= state.clashes.sizes[other]


@inline
def _price_seats(state: PlacingState) -> None:
    most = 0
    for excess in state.excess:
        most = max(most, excess)
    for exam in range(len(state.slots) if most else 0):
        slot = state.slots[exam]
        if slot != NONE and state.excess[slot] > 0 and state.clashes.sizes[exam] and not state.clashing[exam]:
            rival = state.lightest[slot]
            if rival == NONE or _seat_cost(state, exam) < _seat_cost(state, rival):
                state.lightest[slot] = exam
    for slot in range(len(state.loads)):
        if state.lightest[slot] != NONE:
            state.costs[slot] += _seat_cost(state, state.lightest[slot])


@inline
def _seat_cost(state: PlacingState, exam: int) -> int:
    """Return the weight of as many such exams as would free the seats that are lacking."""
    return int(state.weights[exam] * -(-state.excess[state.slots[exam]] // state.clashes.sizes[exam]))


@inline
def _free_seats(state: PlacingState, slot: int, most_load: int) -> None:
    exam = state.lightest[slot]
    while state.loads[slot] > most_load:
        if state.slots[exam] == slot:
            _evict(state, exam)
        exam = random_below(state.stream, len(state.slots))


@inline
def _evict(state: PlacingState, exam: int) -> None:
    """Take an exam out of its slot, and put it near the top of the stack of those that wait."""
    slot, top = state.slots[exam], state.waiting_count[0]
    state.loads[slot] -= state.clashes.sizes[exam]
    state.slots[exam], state.last_slots[exam] = NONE, slot
    state.weights[exam] += 1
    place = top - random_below(state.stream, min(top + 1, SHUFFLED))
    state.waiting[top] = state.waiting[place]
    state.waiting[place] = exam
    state.waiting_count[0] += 1
