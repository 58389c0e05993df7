"""The step of the annealing: it takes two slots apart into all their Kempe chains, and may exchange each.

No exchange changes what another costs, as exams in different chains share no student.
"""

from typing import NamedTuple

from kempe.kernels import Floats, Ints, Longs, counters, inline, kernel, kernel_state, vector
from kempe.kernels.best_seen import BestSeen, note_move, save
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros
from kempe.kernels.random import random_below
from kempe.search.cooling import tolerance
from ..layout import Clashes, Rules

WORDS = vector.LANES // 8  # In a vector.


@kernel_state
class ChainState(NamedTuple):
    clashes: Clashes
    rules: Rules
    is_crowded: bool  # Whether seats may lack, so that even an expensive chain is of use as a partner.
    rows: Longs  # The clashes in bits. Rows of bits and of counters fill whole vectors.
    prices: Ints  # [slot, slot]
    slots: Ints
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


@kernel
def exchange_chains(state: ChainState, temperature: float, steps: int) -> int:
    k = len(state.loads)
    for _ in range(steps):
        first, second = random_below(state.stream, k), random_below(state.stream, k - 1)
        _exchange(state, first, second + (second >= first), temperature)
        state.summed_costs[0] += state.cost[0]
        if state.cost[0] < state.best.cost[0]:
            save(state.best, state.slots, state.cost[0])
    return steps


@kernel
def jump_to(state: ChainState, timetable: Ints) -> None:
    state.summed_costs[0] = 0
    for exam, slot in enumerate(timetable):
        if slot != state.slots[exam]:
            for other in range(len(state.loads)):
                change = state.prices[slot, other] - state.prices[state.slots[exam], other]
                state.cost[0] += change * state.shared_in[exam, other]
            _move(state, exam, slot)


@inline
def _exchange(state: ChainState, first: int, second: int, temperature: float) -> None:
    singles = _price_exams(state, first, second, temperature)
    held = Chain(0, 0, 0, 0)
    for place in range(singles):
        exam = state.chains[place]
        held = _decide(
            state, _summed(state, place, place + 1, first), held, first, second, state.tolerated[exam]
        )
    end = singles
    for word in range(len(state.unseen)):
        while state.unseen[word]:
            exam = word * WORD + trailing_zeros(state.unseen[word])
            start, end = end, _grow(state, exam, end)
            held = _decide(
                state, _summed(state, start, end, first), held, first, second, state.tolerated[exam]
            )


@inline
def _price_exams(state: ChainState, first: int, second: int, temperature: float) -> int:
    """Price the move of each exam in two slots, and return how many single exams may move.

    Most exams are a chain by themselves. Those that may move are listed without a branch for each.
    """
    width, singles = len(state.changes), 0
    for lane in range(0, width, counters.LANES):
        before = vector.load(state.prices, first * width + lane)
        after = vector.load(state.prices, second * width + lane)
        vector.store(state.changes, lane, counters.add_multiple(after, before, -1))
    state.changes[first] = state.changes[second] = 0
    for side in range(2):
        slot, other, sign = (second, first, -1) if side else (first, second, 1)
        for exam in state.members[slot, : state.counts[slot]]:
            rise, is_single = sign * _rise(state, exam), state.shared_in[exam, other] == 0
            tolerated = tolerance(state.exponential, state.stream, temperature)
            state.rises[exam], state.tolerated[exam], state.chains[singles] = rise, tolerated, exam
            singles += is_single & ((rise <= tolerated) | state.is_crowded)
            state.unseen[exam >> 6] |= int(not is_single) << (exam & 63)
    return singles


@inline
def _rise(state: ChainState, exam: int) -> int:
    width, total = len(state.changes), vector.splat(0)
    for lane in range(0, width, counters.LANES):
        shared = vector.load(state.shared_in, exam * width + lane)
        total = counters.add_products(total, shared, vector.load(state.changes, lane))
    return int(counters.total(total))


@inline
def _decide(state: ChainState, chain: Chain, held: Chain, first: int, second: int, tolerated: float) -> Chain:
    """Exchange a chain if it is allowed and cheap enough, and return the chain that is then held.

    A chain that lacks seats is held, in case a later one makes room for it.
    """
    nothing = Chain(0, 0, 0, 0)
    partner = nothing if _fits(state, first, second, chain.shift) else held
    if not _fits(state, first, second, chain.shift + partner.shift):
        return held if held.end and random_below(state.stream, 2) else chain
    if (
        chain.rise + partner.rise > tolerated
        or _is_barred(state, chain, first + second)
        or _is_barred(state, partner, first + second)
    ):
        return held
    for part in (chain, partner):
        for exam in state.chains[part.start : part.end]:
            _move(state, exam, first + second - state.slots[exam])
        state.cost[0] += part.rise
    return nothing if partner.end else held


@inline
def _grow(state: ChainState, exam: int, start: int) -> int:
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
def _summed(state: ChainState, start: int, end: int, first: int) -> Chain:
    rise = shift = 0
    for exam in state.chains[start:end]:
        rise += state.rises[exam]
        shift += state.clashes.sizes[exam] * (2 * (state.slots[exam] == first) - 1)
    return Chain(start, end, rise, shift)


@inline
def _is_barred(state: ChainState, chain: Chain, both: int) -> bool:
    barred = 0
    for exam in state.chains[chain.start : chain.end if len(state.rules.barred) else chain.start]:
        barred += state.rules.barred[exam, both - state.slots[exam]]
    return barred > 0


@inline
def _fits(state: ChainState, first: int, second: int, shift: int) -> bool:
    seats, loads = state.rules.seats, state.loads
    return bool(loads[first] - seats[first] <= shift <= seats[second] - loads[second])


@inline
def _move(state: ChainState, exam: int, slot: int) -> None:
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
