"""A set of small integers that adds, removes and draws a random member in constant time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.kernels.arrays import Ints, Longs, ints, longs
from kempe.kernels.jit import inline
from kempe.kernels.random import random_below
from kempe.kernels.state import kernel_state


@kernel_state
class IndexedSet(NamedTuple):
    members: Ints  # The first `size[0]` entries are the set.
    place: Ints  # One more than each integer's index in `members`; 0 if it is absent.
    size: Longs


def new_set(capacity: int) -> IndexedSet:
    return IndexedSet(ints(capacity), ints(capacity), longs(1))


def set_of(is_member: NDArray[np.bool_]) -> IndexedSet:
    items = new_set(len(is_member))
    members = np.flatnonzero(is_member)
    items.members[: len(members)] = members
    items.place[members] = np.arange(1, len(members) + 1)
    items.size[0] = len(members)
    return items


@inline
def include(items: IndexedSet, item: int) -> None:
    if not items.place[item]:
        items.members[items.size[0]] = item
        items.size[0] += 1
        items.place[item] = items.size[0]


@inline
def exclude(items: IndexedSet, item: int) -> None:
    place = items.place[item]
    if place:
        items.size[0] -= 1
        last = items.members[items.size[0]]
        items.members[place - 1] = last
        items.place[last] = place
        items.place[item] = 0


@inline
def draw(items: IndexedSet, stream: Longs) -> int:
    return int(items.members[random_below(stream, items.size[0])])
