"""The annealing's step in a session with rooms, rules or further costs.

It takes two slots apart into their Kempe chains, in which a rule links exams as a shared student does. Each
chain may be exchanged, alone or with a partner that makes room, and so may all at once. Then some exams of
one slot try other rooms.
"""

from kempe.kernels import NONE, Ints, inline, kernel
from kempe.kernels.bits import WORD, flip_bit, trailing_zeros
from kempe.kernels.random import random_below
from kempe.search.annealing.cooling import tolerance
from ..layout import tie_holds
from .chains import end_step, fits, grow, move, price_changes, rise_of_pairs
from .relocation import SessionState, own_room, relocate
from .seating import enter, leave, most_saving
from .triples import count_triples

FORBIDDEN = 2**55  # The rise of a chain that would break a rule.
PARTNERS = 3  # That a chain tries if it does not fit alone.


@kernel
def take_session_steps(state: SessionState, temperature: float, steps: int) -> int:
    walk = state.walk
    k = len(walk.loads)
    for _ in range(steps):
        first, second = random_below(walk.stream, k), random_below(walk.stream, k - 1)
        if k > 1:
            _exchange_chains(state, first, second + (second >= first), temperature)
        if len(state.seating.room_prices) > 1 and walk.counts[first]:
            _change_rooms(state, first, temperature)
        end_step(walk)
    return steps


@kernel
def jump_to_plan(state: SessionState, plan: Ints, is_seated: bool) -> None:
    """Go to a plan, and count its cost afresh. At first, the state's own exams are not yet seated."""
    walk, size = state.walk, len(state.is_large)
    for exam in range(size):
        if is_seated:
            leave(state.seating, exam, walk.slots[exam])
        if plan[exam] != walk.slots[exam]:
            move(walk, exam, plan[exam])
    for place in range(size, len(plan)):
        walk.slots[place] = plan[place]
    twice_pairs = thrice_triples = own = 0
    for exam in range(size):
        slot = plan[exam]
        for other in range(len(walk.loads)):
            twice_pairs += walk.prices[slot, other] * walk.shared_in[exam, other]
        own += state.slot_prices[state.is_large[exam], slot] + enter(state.seating, exam, slot)
        state.triples.involved[exam] = count_triples(state.triples, walk.slots, exam, 0)
        thrice_triples += state.triples.involved[exam]
    walk.cost[0] = twice_pairs // 2 + thrice_triples // 3 * state.triples.price + own
    walk.summed_costs[0] = 0
    walk.best.moves_since[0] = len(plan) + 1  # More than its journal holds.


@inline
def _exchange_chains(state: SessionState, first: int, second: int, temperature: float) -> None:
    walk = state.walk
    count = _list_chains(state, first, second)
    for chain in range(count):
        tolerated = tolerance(walk.exponential, walk.stream, temperature)
        if state.chain_rises[chain] - state.chain_hopes[chain] > tolerated:
            continue
        partner = chain
        for _ in range(1 + min(PARTNERS, count - 1)):
            if _exchange(state, chain, partner, first, second, tolerated):
                break
            partner = random_below(walk.stream, count - 1)
            partner += partner >= chain
    if count > 1:
        _exchange_all(state, count, first, second, tolerance(walk.exponential, walk.stream, temperature))


@inline
def _list_chains(state: SessionState, first: int, second: int) -> int:
    """List and price the chains, and return how many there are."""
    walk, ties = state.walk, state.ties
    price_changes(walk, first, second)
    count = 0
    for side in range(2):
        slot, other = (second, first) if side else (first, second)
        for exam in walk.members[slot, : walk.counts[slot]]:
            if walk.shared_in[exam, other] == 0 and ties.starts[exam] == ties.starts[exam + 1]:
                walk.chains[count] = exam
                count += 1
                state.chain_starts[count] = count
            else:
                flip_bit(walk.unseen, exam)
    for word in range(len(walk.unseen)):
        while walk.unseen[word]:
            exam = word * WORD + trailing_zeros(walk.unseen[word])
            state.chain_starts[count + 1] = grow(walk, exam, state.chain_starts[count])
            count += 1
    for chain in range(count):
        _price_chain(state, chain, first, second)
    return count


@inline
def _price_chain(state: SessionState, chain: int, first: int, second: int) -> None:
    walk = state.walk
    rise = shift = hope = 0
    is_forbidden = False
    for exam in walk.chains[state.chain_starts[chain] : state.chain_starts[chain + 1]]:
        slot, large = walk.slots[exam], state.is_large[exam]
        sign = 1 if slot == first else -1
        rise += sign * (
            rise_of_pairs(walk, exam) + state.slot_prices[large, second] - state.slot_prices[large, first]
        )
        shift += sign * walk.clashes.sizes[exam]
        hope += most_saving(state.seating, exam, slot) + state.triples.price * state.triples.involved[exam]
        is_forbidden |= _is_forbidden(state, exam, first, second)
    state.chain_rises[chain] = FORBIDDEN if is_forbidden else rise
    state.chain_shifts[chain] = shift
    state.chain_hopes[chain] = hope


@inline
def _is_forbidden(state: SessionState, exam: int, first: int, second: int) -> bool:
    """Return whether an exam may not change sides, when all that are tied to it in the two slots do too."""
    slots, ties, barred = state.walk.slots, state.ties, state.walk.limits.barred
    target = first + second - slots[exam]
    is_forbidden = len(barred) > 0 and barred[exam, target] > 0
    for tie in range(ties.starts[exam], ties.starts[exam + 1]):
        theirs = slots[ties.others[tie]]
        if theirs == first or theirs == second:  # noqa: SIM109
            theirs = first + second - theirs
        is_forbidden |= not tie_holds(ties.kinds[tie], target, theirs)
    return bool(is_forbidden)


@inline
def _exchange(
    state: SessionState, chain: int, partner: int, first: int, second: int, tolerated: float
) -> bool:
    """Exchange a chain and its partner, which may be itself, if they fit and are cheap enough."""
    is_pair = partner != chain
    rise = state.chain_rises[chain] + is_pair * state.chain_rises[partner]
    hope = state.chain_hopes[chain] + is_pair * state.chain_hopes[partner]
    shift = state.chain_shifts[chain] + is_pair * state.chain_shifts[partner]
    if rise - hope > tolerated or not fits(state.walk, first, second, shift):
        return False
    count = _add_moving(state, chain, 0)
    if is_pair:
        count = _add_moving(state, partner, count)
    keeps_rooms = 2 * count > state.walk.counts[first] + state.walk.counts[second]
    for exam in state.moving[:count]:
        state.wishes[exam] = own_room(state.seating, exam) if keeps_rooms else NONE
    if not relocate(state, count, first + second, rise, tolerated):
        return False
    _turn(state, chain)
    if is_pair:
        _turn(state, partner)
    return True


@inline
def _exchange_all(state: SessionState, chains: int, first: int, second: int, tolerated: float) -> None:
    """Let the two slots change places. Their exams keep their rooms, so only triples can be saved."""
    walk = state.walk
    rise = shift = count = hope = 0
    for chain in range(chains):
        rise = min(rise + state.chain_rises[chain], FORBIDDEN)
        shift += state.chain_shifts[chain]
        hope += state.chain_hopes[chain] * (state.triples.price > 0)
    if rise - hope <= tolerated and fits(walk, first, second, shift):
        for exam in walk.chains[: state.chain_starts[chains]]:
            state.moving[count] = exam
            state.wishes[exam] = own_room(state.seating, exam)
            count += 1
        relocate(state, count, first + second, rise, tolerated)


@inline
def _add_moving(state: SessionState, chain: int, count: int) -> int:
    """Insert a chain's exams among so many that move, the largest first, and return the new count."""
    sizes = state.walk.clashes.sizes
    for exam in state.walk.chains[state.chain_starts[chain] : state.chain_starts[chain + 1]]:
        place = count
        while place and sizes[state.moving[place - 1]] < sizes[exam]:
            state.moving[place] = state.moving[place - 1]
            place -= 1
        state.moving[place] = exam
        count += 1
    return count


@inline
def _turn(state: SessionState, chain: int) -> None:
    """An exchanged chain is still one, and may go back as another's partner."""
    state.chain_rises[chain] = -state.chain_rises[chain]
    state.chain_shifts[chain] = -state.chain_shifts[chain]


@inline
def _change_rooms(state: SessionState, slot: int, temperature: float) -> None:
    """Let one exam take another's room or any, and the other then the cheapest that is left."""
    walk, seating = state.walk, state.seating
    one = walk.members[slot, random_below(walk.stream, walk.counts[slot])]
    other = walk.members[slot, random_below(walk.stream, walk.counts[slot])]
    state.moving[0], state.moving[1] = one, other
    state.wishes[other] = NONE
    state.wishes[one] = own_room(seating, other)
    if one == other or state.wishes[one] == own_room(seating, one):
        state.wishes[one] = random_below(walk.stream, len(seating.room_prices))
    tolerated = tolerance(walk.exponential, walk.stream, temperature)
    relocate(state, 1 if one == other else 2, 2 * slot, 0, tolerated)
