"""The annealing's step if only pairs of exams have prices and there are no rooms or rules.

It takes two slots apart into all their Kempe chains, and may exchange each.
"""

from kempe.kernels import Ints, inline, kernel
from kempe.kernels.bits import WORD, trailing_zeros
from kempe.kernels.random import random_below
from kempe.search.annealing.cooling import tolerance
from .chains import (
    Chain,
    ChainState,
    end_step,
    fits,
    grow,
    is_barred,
    move,
    price_changes,
    rise_of_pairs,
    summed,
)


@kernel
def exchange_chains(state: ChainState, temperature: float, steps: int) -> int:
    k = len(state.loads)
    for _ in range(steps):
        first, second = random_below(state.stream, k), random_below(state.stream, k - 1)
        _exchange(state, first, second + (second >= first), temperature)
        end_step(state)
    return steps


@kernel
def jump_to(state: ChainState, timetable: Ints) -> None:
    state.summed_costs[0] = 0
    for exam, slot in enumerate(timetable):
        if slot != state.slots[exam]:
            for other in range(len(state.loads)):
                change = state.prices[slot, other] - state.prices[state.slots[exam], other]
                state.cost[0] += change * state.shared_in[exam, other]
            move(state, exam, slot)


@inline
def _exchange(state: ChainState, first: int, second: int, temperature: float) -> None:
    singles = _price_exams(state, first, second, temperature)
    held = Chain(0, 0, 0, 0)
    for place in range(singles):
        exam = state.chains[place]
        held = _decide(
            state, summed(state, place, place + 1, first), held, first, second, state.tolerated[exam]
        )
    end = singles
    for word in range(len(state.unseen)):
        while state.unseen[word]:
            exam = word * WORD + trailing_zeros(state.unseen[word])
            start, end = end, grow(state, exam, end)
            held = _decide(
                state, summed(state, start, end, first), held, first, second, state.tolerated[exam]
            )


@inline
def _price_exams(state: ChainState, first: int, second: int, temperature: float) -> int:
    """Price the move of each exam in two slots, and return how many single exams may move.

    Most exams are a chain by themselves. Those that may move are listed without a branch for each.
    """
    price_changes(state, first, second)
    singles = 0
    for side in range(2):
        slot, other, sign = (second, first, -1) if side else (first, second, 1)
        for exam in state.members[slot, : state.counts[slot]]:
            rise, is_single = sign * rise_of_pairs(state, exam), state.shared_in[exam, other] == 0
            tolerated = tolerance(state.exponential, state.stream, temperature)
            state.rises[exam], state.tolerated[exam], state.chains[singles] = rise, tolerated, exam
            singles += is_single & ((rise <= tolerated) | state.is_crowded)
            state.unseen[exam >> 6] |= int(not is_single) << (exam & 63)
    return singles


@inline
def _decide(state: ChainState, chain: Chain, held: Chain, first: int, second: int, tolerated: float) -> Chain:
    """Exchange a chain if it is allowed and cheap enough, and return the chain that is then held.

    A chain that lacks seats is held, in case a later one makes room for it.
    """
    nothing = Chain(0, 0, 0, 0)
    partner = nothing if fits(state, first, second, chain.shift) else held
    if not fits(state, first, second, chain.shift + partner.shift):
        return held if held.end and random_below(state.stream, 2) else chain
    if (
        chain.rise + partner.rise > tolerated
        or is_barred(state, chain, first + second)
        or is_barred(state, partner, first + second)
    ):
        return held
    for part in (chain, partner):
        for exam in state.chains[part.start : part.end]:
            move(state, exam, first + second - state.slots[exam])
        state.cost[0] += part.rise
    return nothing if partner.end else held
