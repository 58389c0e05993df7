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
    rows: Longs  # The clashes in bits. Rows of bits and of counters fill whole vectors.
    prices: Ints  # [slot, slot]
    slots: Ints
    members: Longs  # [slot]: its exams, in bits.
    shared_in: Ints  # [exam, slot]: its students in that slot's exams.
    loads: Longs
    cost: Longs
    best: BestSeen
    # For the two slots whose turn it is:
    rises: Ints  # [slot]: what a student there pays more if an exam moves from the first to the second.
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
        _try_chains(state, first, second + (second >= first), temperature)
        if state.cost[0] < state.best.cost[0]:
            save(state.best, state.slots, state.cost[0])
    return steps


@kernel
def jump_to(state: ChainState, timetable: Ints) -> None:
    for exam, slot in enumerate(timetable):
        if slot != state.slots[exam]:
            for other in range(len(state.loads)):
                change = state.prices[slot, other] - state.prices[state.slots[exam], other]
                state.cost[0] += change * state.shared_in[exam, other]
            _move(state, exam, slot)


@inline
def _try_chains(state: ChainState, first: int, second: int, temperature: float) -> None:
    """A chain that lacks seats is held, in case a later one makes room for it."""
    _begin(state, first, second)
    nothing = held = Chain(0, 0, 0, 0)
    end = 0
    for word in range(len(state.unseen)):
        while state.unseen[word]:
            start = end
            end = _grow(state, word * WORD + trailing_zeros(state.unseen[word]), first + second, start)
            chain, is_allowed = _priced(state, start, end, first, second)
            partner = nothing if _fits(state, first, second, chain.shift) else held
            rise = chain.rise + partner.rise
            if not is_allowed:
                continue
            if not _fits(state, first, second, chain.shift + partner.shift):
                held = chain if not held.end or random_below(state.stream, 2) else held
            elif rise <= tolerance(state.exponential, state.stream, temperature):
                for part in (chain, partner):
                    for exam in state.chains[part.start : part.end]:
                        _move(state, exam, first + second - state.slots[exam])
                state.cost[0] += rise
                held = nothing if partner.end else held


@inline
def _begin(state: ChainState, first: int, second: int) -> None:
    width, words = len(state.rises), len(state.unseen)
    for lane in range(0, width, counters.LANES):
        before = vector.load(state.prices, first * width + lane)
        after = vector.load(state.prices, second * width + lane)
        vector.store(state.rises, lane, counters.add_multiple(after, before, -1))
    state.rises[first] = state.rises[second] = 0
    for word in range(0, words, WORDS):
        either = vector.union(
            vector.load(state.members, first * words + word),
            vector.load(state.members, second * words + word),
        )
        vector.store(state.unseen, word, either)


@inline
def _grow(state: ChainState, exam: int, both: int, start: int) -> int:
    """List the exam's chain from `start` on, wave by wave, and return its end."""
    flip_bit(state.unseen, exam)
    state.chains[start] = exam
    end, words = start + 1, len(state.unseen)
    if not state.shared_in[exam, both - state.slots[exam]]:
        return end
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
def _priced(state: ChainState, start: int, end: int, first: int, second: int) -> tuple[Chain, bool]:
    width, rise, shift, barred = len(state.rises), 0, 0, 0
    for lane in range(0, width, counters.LANES):
        moving = vector.splat(0)
        for exam in state.chains[start:end]:
            side = 1 if state.slots[exam] == first else -1
            moving = counters.add_multiple(moving, vector.load(state.shared_in, exam * width + lane), side)
        rise += counters.dot(moving, vector.load(state.rises, lane))
    for exam in state.chains[start:end]:
        shift += state.clashes.sizes[exam] * (1 if state.slots[exam] == first else -1)
        barred += (
            state.rules.barred[exam, first + second - state.slots[exam]] if len(state.rules.barred) else 0
        )
    return Chain(start, end, rise, shift), not barred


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
    flip_bit(state.members[former], exam)
    flip_bit(state.members[slot], exam)
    state.loads[former] -= state.clashes.sizes[exam]
    state.loads[slot] += state.clashes.sizes[exam]
    state.slots[exam] = slot
    note_move(state.best, exam)
