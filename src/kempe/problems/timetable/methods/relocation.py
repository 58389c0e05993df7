"""Moves some exams to their other slot or to other rooms, all or none, with every cost counted."""

from typing import NamedTuple

from kempe.kernels import HUGE, NONE, Ints, Longs, inline, kernel_state
from kempe.kernels.best_seen import note_move
from ..layout import Ties
from .chains import ChainState, move
from .seating import Seating, enter, leave, room_count, seat
from .triples import Triples, count_triples


@kernel_state
class SessionState(NamedTuple):
    walk: ChainState
    seating: Seating
    ties: Ties
    triples: Triples
    slot_prices: Longs  # [is the exam large, slot]
    is_large: Longs
    # For each chain of the two slots whose turn it is:
    chain_starts: Longs  # In `walk.chains`; and the end.
    chain_rises: Longs  # In the cost of pairs and of slots.
    chain_shifts: Longs  # The students that the second slot gains.
    chain_hopes: Longs  # What it may save in rooms and triples.
    # For one relocation:
    moving: Ints
    wishes: Ints  # [exam]: the room that it takes if it can, or NONE.
    former_rooms: Ints  # [sitting]
    former_seated: Ints  # [sitting]


@inline
def relocate(state: SessionState, count: int, both: int, rise: int, tolerated: float) -> bool:
    """Give the first so many of `moving` the slot `both` less their own, and rooms there in their order.

    Their pairs and slots add `rise` to the cost. If they do not fit or all adds too much, nothing changes.
    """
    slots, seating = state.walk.slots, state.seating
    changes_slots = 2 * slots[state.moving[0]] != both
    hope = 0
    for exam in state.moving[:count]:
        _remember(state, exam)
        rise -= leave(seating, exam, slots[exam])
        hope += state.triples.price * state.triples.involved[exam] * changes_slots
    seated = 0
    while seated < count and rise - hope <= tolerated:
        exam = state.moving[seated]
        cost = seat(seating, exam, both - slots[exam], state.wishes[exam])
        if cost == HUGE:
            break
        rise += cost
        seated += 1
    has_triples = changes_slots and state.triples.price > 0
    if seated == count and has_triples and rise - hope <= tolerated:
        rise += state.triples.price * _change_in_triples(state, count, both, 0)
    if seated < count or rise > tolerated:
        _take_back(state, count, seated, both)
        return False
    if has_triples:
        _change_in_triples(state, count, both, 1)
    for exam in state.moving[:count]:
        _note_rooms(state, exam)
        if changes_slots:
            move(state.walk, exam, both - slots[exam])
    state.walk.cost[0] += rise
    return True


@inline
def own_room(seating: Seating, exam: int) -> int:
    """Return an exam's room, or NONE if it has none or several."""
    return int(seating.rooms[seating.first_sittings[exam]]) if room_count(seating, exam) == 1 else NONE


@inline
def _change_in_triples(state: SessionState, count: int, both: int, records: int) -> int:
    """Return how many more triples the move makes. If `records` is 1, each exam's count is updated."""
    slots, change = state.walk.slots, 0
    for exam in state.moving[:count]:
        change -= count_triples(state.triples, slots, exam, -records)
        slots[exam] = both - slots[exam]
        change += count_triples(state.triples, slots, exam, records)
    for exam in state.moving[:count]:
        slots[exam] = both - slots[exam]
    return change


@inline
def _remember(state: SessionState, exam: int) -> None:
    seating = state.seating
    for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
        state.former_rooms[sitting] = seating.rooms[sitting]
        state.former_seated[sitting] = seating.seated[sitting]


@inline
def _take_back(state: SessionState, count: int, seated: int, both: int) -> None:
    slots, seating = state.walk.slots, state.seating
    for exam in state.moving[:seated]:
        leave(seating, exam, both - slots[exam])
    for exam in state.moving[:count]:
        for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
            seating.rooms[sitting] = state.former_rooms[sitting]
            seating.seated[sitting] = state.former_seated[sitting]
        enter(seating, exam, slots[exam])


@inline
def _note_rooms(state: SessionState, exam: int) -> None:
    """Tell the best plan's journal where the plan has changed."""
    seating = state.seating
    for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
        note_move(state.walk.best, len(seating.sizes) + sitting)
        note_move(state.walk.best, len(seating.sizes) + len(seating.rooms) + sitting)
