"""A tour as an array, whose reversals since the last mark can be taken back."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import inverse
from kempe.kernels import Ints, Longs, inline, ints, kernel_state, longs

JOURNAL = 10_000


@kernel_state
class Ring(NamedTuple):
    order: Ints
    place: Ints
    journal: Ints  # Each reversal's first place and length.
    reversals: Longs  # Since the mark. If the journal is full, there is no way back.


def ring_of(order: Ints) -> Ring:
    return Ring(order.astype(np.int32), inverse(order), ints((JOURNAL, 2)), longs(1))


@inline
def wrapped(ring: Ring, place: int) -> int:
    """Return a place modulo the tour's size. It must be within one turn of the array."""
    size = len(ring.order)
    return place + size if place < 0 else place - size if place >= size else place


@inline
def reverse(ring: Ring, first: int, length: int) -> None:
    if ring.reversals[0] < len(ring.journal):
        ring.journal[ring.reversals[0], 0], ring.journal[ring.reversals[0], 1] = first, length
    ring.reversals[0] += 1
    _reverse(ring, first, length)


@inline
def swap(ring: Ring, place: int, one: int, other: int) -> None:
    """Exchange two neighbouring pieces of these lengths, from this place on.

    Any two of a tour's three pieces will do, so the longest stays.
    """
    third = len(ring.order) - one - other
    if one > max(other, third):
        place, one, other = place + one, other, third
    elif other > third:
        place, one, other = place - third, third, one
    place = wrapped(ring, place)
    reverse(ring, place, one)
    reverse(ring, place + one, other)
    reverse(ring, place, one + other)


@inline
def take_back(ring: Ring) -> None:
    for entry in range(ring.reversals[0] - 1, -1, -1):
        _reverse(ring, ring.journal[entry, 0], ring.journal[entry, 1])


@inline
def _reverse(ring: Ring, first: int, length: int) -> None:
    low = wrapped(ring, first)
    high = wrapped(ring, wrapped(ring, first) + length - 1)
    for _ in range(length >> 1):
        ring.order[low], ring.order[high] = ring.order[high], ring.order[low]
        ring.place[ring.order[low]], ring.place[ring.order[high]] = low, high
        low = wrapped(ring, low + 1)
        high = wrapped(ring, high - 1)
