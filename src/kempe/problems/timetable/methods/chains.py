"""The Kempe chains of two slots, and what their exchange costs in pairs of exams.

No exchange changes that cost for another chain, as exams in different chains share no student.
"""

from typing import NamedTuple

from kempe.kernels import Floats, Ints, Longs, counters, inline, kernel_state, vector
from kempe.kernels.best_seen import BestSeen, note_move, save
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros
from ..layout import Clashes, SlotLimits

WORDS = vector.LANES // 8  # In a vector.


@kernel_state
class ChainState(NamedTuple):
    clashes: Clashes
    limits: SlotLimits
    is_crowded: bool  # Whether seats may lack, so that even an expensive chain is of use as a partner.
    rows: Longs  # The clashes and ties in bits. Rows of bits and of counters fill whole vectors.
    prices: Ints  # [slot, slot]
    slots: Ints  # The whole plan, which starts with them.
    members: Ints  # [slot]: its first `counts[slot]` entries are its exams.
    counts: Longs
    places: Ints  # Among the members.
    shared_in: Ints  # [exam, slot]: its students in that slot's exams.
    loads: Longs
    cost: Longs
    summed_costs: Floats
    best: BestSeen
    # For the two slots whose turn it is:
    changes: Ints  # [slot]: what a student there pays more if an exam moves from the first to the second.
    rises: Longs  # [exam]: what its move adds to the cost of its chain.
    tolerated: Floats  # [exam]: the highest rise for a chain that starts with it.
    unseen: Longs  # Their exams that are in no chain yet, in bits.
    reached: Longs
    chains: Ints  # One after another.
    exponential: Floats
    stream: Longs


class Chain(NamedTuple):
    start: int  # In `chains`.
    end: int
    rise: int  # In the cost.
    shift: int  # The students that the second slot gains.


@inline
def end_step(state: ChainState) -> None:
    state.summed_costs[0] += state.cost[0]
    if state.cost[0] < state.best.cost[0]:
        save(state.best, state.slots, state.cost[0])


@inline
def price_changes(state: ChainState, first: int, second: int) -> None:
    width = len(state.changes)
    for lane in range(0, width, counters.LANES):
        before = vector.load(state.prices, first * width + lane)
        after = vector.load(state.prices, second * width + lane)
        vector.store(state.changes, lane, counters.add_multiple(after, before, -1))
    state.changes[first] = state.changes[second] = 0


@inline
def rise_of_pairs(state: ChainState, exam: int) -> int:
    """Return what an exam's students pay more if it moves from the first slot to the second."""
    width, total = len(state.changes), vector.splat(0)
    for lane in range(0, width, counters.LANES):
        shared = vector.load(state.shared_in, exam * width + lane)
        total = counters.add_products(total, shared, vector.load(state.changes, lane))
    return int(counters.total(total))


@inline
def grow(state: ChainState, exam: int, start: int) -> int:
    """List the exam's chain from `start` on, wave by wave, and return its end."""
    flip_bit(state.unseen, exam)
    state.chains[start] = exam
    end, words = start + 1, len(state.unseen)
    while start < end:
        wave_end = end
        for word in range(0, words, WORDS):
            near = vector.splat(0)
            for member in state.chains[start:wave_end]:
                near = vector.union(near, vector.load(state.rows, member * words + word))
            end = _list_unseen(state, near, word, end)
        start = wave_end
    return end


@inline
def _list_unseen(state: ChainState, near: vector.VectorType, word: int, end: int) -> int:
    unseen = vector.load(state.unseen, word)
    found = vector.intersection(near, unseen)
    filled = ~vector.equal(found, vector.splat(0))
    vector.store(state.unseen, word, vector.subtract(unseen, found))
    vector.store(state.reached, 0, found)
    while filled:
        index = trailing_zeros(filled) >> 3
        filled &= ~(255 << 8 * index)
        bits = state.reached[index]
        while bits:
            state.chains[end] = (word + index) * WORD + trailing_zeros(bits)
            end, bits = end + 1, bits & (bits - 1)
    return end


@inline
def summed(state: ChainState, start: int, end: int, first: int) -> Chain:
    rise = shift = 0
    for exam in state.chains[start:end]:
        rise += state.rises[exam]
        shift += state.clashes.sizes[exam] * (2 * (state.slots[exam] == first) - 1)
    return Chain(start, end, rise, shift)


@inline
def is_barred(state: ChainState, chain: Chain, both: int) -> bool:
    barred = 0
    for exam in state.chains[chain.start : chain.end if len(state.limits.barred) else chain.start]:
        barred += state.limits.barred[exam, both - state.slots[exam]]
    return barred > 0


@inline
def fits(state: ChainState, first: int, second: int, shift: int) -> bool:
    seats, loads = state.limits.seats, state.loads
    return bool(loads[first] - seats[first] <= shift <= seats[second] - loads[second])


@inline
def move(state: ChainState, exam: int, slot: int) -> None:
    graph, former = state.clashes.graph, state.slots[exam]
    for arc in range(graph.starts[exam], graph.ends[exam]):
        other, shared = graph.heads[arc], state.clashes.shared[arc]
        state.shared_in[other, former] -= shared
        state.shared_in[other, slot] += shared
    state.counts[former] -= 1
    last = state.members[former, state.counts[former]]
    state.members[former, state.places[exam]], state.places[last] = last, state.places[exam]
    state.members[slot, state.counts[slot]], state.places[exam] = exam, state.counts[slot]
    state.counts[slot] += 1
    state.loads[former] -= state.clashes.sizes[exam]
    state.loads[slot] += state.clashes.sizes[exam]
    state.slots[exam] = slot
    note_move(state.best, exam)
