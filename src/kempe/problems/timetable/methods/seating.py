"""Which exams sit in which rooms, what that costs, and the greedy choice of rooms for one more."""

from typing import NamedTuple

import numpy as np

from kempe.graph.limits import require_memory
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, ints, kernel_state, longs
from ..layout import Layout

RESERVED = 2**40  # The further seats that an exam takes up if it must be alone.


@kernel_state
class Seating(NamedTuple):
    first_sittings: Longs  # [exam], and the end.
    sizes: Longs
    is_alone: Bytes
    lengths: Longs  # [exam]: a number from 0 for its length.
    room_prices: Longs
    mixing_price: int
    rooms: Ints  # [sitting]; a part of the plan.
    seated: Ints  # [sitting]; likewise.
    free: Longs  # [slot, room]: below 0 if it is closed or reserved.
    occupants: Ints  # [slot, room]: its exams.
    alike: Ints  # [slot, length, room]: those of one length.


def empty_seating(layout: Layout, plan: Ints, lengths: Longs, room_prices: Longs, mixing: int) -> Seating:
    """Return rooms in which nobody sits. Whoever does is written into the plan."""
    k, room_count = layout.room_seats.shape
    kinds = int(lengths.max(initial=0)) + 1
    require_memory(4 * k * kinds * room_count, f"{kinds:,} lengths in {room_count:,} rooms")
    rooms, seated = np.split(plan[layout.size :], 2)
    return Seating(
        first_sittings=np.append(longs(1), layout.room_counts.cumsum()),
        sizes=layout.clashes.sizes,
        is_alone=layout.is_alone,
        lengths=lengths,
        room_prices=room_prices,
        mixing_price=int(mixing),
        rooms=rooms,
        seated=seated,
        free=np.where(layout.room_seats, layout.room_seats, NONE),
        occupants=ints((k, room_count)),
        alike=ints((k, kinds, room_count)),
    )


@inline
def room_count(seating: Seating, exam: int) -> int:
    return int(seating.first_sittings[exam + 1] - seating.first_sittings[exam])


@inline
def enter(seating: Seating, exam: int, slot: int) -> int:
    """Let an exam sit in the rooms that the plan has for it, and return the cost."""
    cost = 0
    for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
        cost += _price(seating, exam, slot, seating.rooms[sitting])
        _count(seating, exam, sitting, slot, 1)
    return cost


@inline
def leave(seating: Seating, exam: int, slot: int) -> int:
    """Take an exam out of its rooms, which the plan keeps, and return what that saves."""
    saving = 0
    for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
        _count(seating, exam, sitting, slot, -1)
        saving += _price(seating, exam, slot, seating.rooms[sitting])
    return saving


@inline
def most_saving(seating: Seating, exam: int, slot: int) -> int:
    """Return what `leave` would."""
    saving = 0
    for sitting in range(seating.first_sittings[exam], seating.first_sittings[exam + 1]):
        room = seating.rooms[sitting]
        mixes = (seating.occupants[slot, room] > 1) & (seating.alike[slot, seating.lengths[exam], room] == 1)
        saving += seating.room_prices[room] + seating.mixing_price * mixes
    return saving


@inline
def has_room(seating: Seating, exam: int, slot: int) -> bool:
    count = room_count(seating, exam)
    return bool(count == 0 or most_seats(seating, exam, slot, count) >= seating.sizes[exam])


@inline
def seat(seating: Seating, exam: int, slot: int, wish: int) -> int:
    """Let an exam sit in the room that is wished for if it can, or else in the cheapest that fit best.

    Return the cost, or HUGE if the exam does not fit. The slot must not be barred to it.
    """
    first, count = seating.first_sittings[exam], room_count(seating, exam)
    left = seating.sizes[exam]
    if count > 1 and not has_room(seating, exam, slot):
        return HUGE
    cost = 0
    for done in range(count):
        least = left - most_seats(seating, exam, slot, count - 1 - done)
        room = wish
        if wish == NONE or usable_seats(seating, exam, slot, wish) < least:
            room = _cheapest_room(seating, exam, slot, least)
        if room == NONE:
            return HUGE
        seating.rooms[first + done] = room
        seating.seated[first + done] = min(left, seating.free[slot, room])
        left -= seating.seated[first + done]
        cost += _price(seating, exam, slot, room)
        _count(seating, exam, first + done, slot, 1)
    return cost


@inline
def usable_seats(seating: Seating, exam: int, slot: int, room: int) -> int:
    """Return the seats that a room has for an exam, or NONE if the exam may not even enter."""
    is_refused = (seating.is_alone[exam] > 0) & (seating.occupants[slot, room] > 0)
    return NONE if is_refused else int(max(seating.free[slot, room], NONE))


@inline
def most_seats(seating: Seating, exam: int, slot: int, count: int) -> int:
    """Return the usable seats of so many rooms that have most."""
    total, below = 0, HUGE
    while count > 0:
        highest, ties = NONE, count
        for room in range(len(seating.room_prices)):
            seats = usable_seats(seating, exam, slot, room)
            if highest <= seats < below:
                ties = ties + 1 if seats == highest else 1
                highest = seats
        total += highest * min(ties, count)
        count -= ties
        below = highest
    return total


@inline
def _cheapest_room(seating: Seating, exam: int, slot: int, least: int) -> int:
    """Of the rooms with at least so many seats, return the cheapest; of those, the fullest."""
    best, lowest_price, fewest_seats = NONE, HUGE, HUGE
    for room in range(len(seating.room_prices)):
        seats = usable_seats(seating, exam, slot, room)
        price = _price(seating, exam, slot, room)
        is_better = (price < lowest_price) | ((price == lowest_price) & (seats < fewest_seats))
        if is_better & (seats >= least):
            best, lowest_price, fewest_seats = room, price, seats
    return best


@inline
def _price(seating: Seating, exam: int, slot: int, room: int) -> int:
    mixes = (seating.occupants[slot, room] > 0) & (seating.alike[slot, seating.lengths[exam], room] == 0)
    return int(seating.room_prices[room] + seating.mixing_price * mixes)


@inline
def _count(seating: Seating, exam: int, sitting: int, slot: int, change: int) -> None:
    room = seating.rooms[sitting]
    seating.free[slot, room] -= change * (
        seating.seated[sitting] + RESERVED * np.int64(seating.is_alone[exam])
    )
    seating.occupants[slot, room] += change
    seating.alike[slot, seating.lengths[exam], room] += change
