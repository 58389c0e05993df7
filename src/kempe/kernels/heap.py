"""A max-heap of small integers whose keys can change."""

from typing import NamedTuple

import numpy as np

from kempe.kernels.arrays import Ints, Longs, ints, longs
from kempe.kernels.jit import inline
from kempe.kernels.state import kernel_state


@kernel_state
class Heap(NamedTuple):
    items: Ints  # The top is at index 1.
    keys: Longs  # Beside `items`.
    place: Ints  # Each integer's index in `items`; 0 if it is absent.
    size: Longs


def new_heap(capacity: int) -> Heap:
    return Heap(ints(capacity + 2), longs(capacity + 2), ints(capacity), longs(1))


def heap_of(keys: Longs) -> Heap:
    """Return a heap of every index into `keys`."""
    heap = new_heap(len(keys))
    order = np.argsort(-keys, kind="stable")
    heap.items[1:-1] = order
    heap.keys[1:-1] = keys[order]
    heap.size[0] = len(keys)
    heap.place[order] = np.arange(1, len(keys) + 1)
    return heap


@inline
def set_key(heap: Heap, item: int, key: int) -> None:
    """Insert the item, or move it to where its new key belongs."""
    place = heap.place[item]
    if not place:
        place = heap.size[0] = heap.size[0] + 1
    while place > 1 and heap.keys[place >> 1] < key:
        _put(heap, place, heap.items[place >> 1], heap.keys[place >> 1])
        place >>= 1
    while 2 * place <= heap.size[0]:
        child = 2 * place
        child += (child < heap.size[0]) & (heap.keys[child + 1] > heap.keys[child])
        if heap.keys[child] <= key:
            break
        _put(heap, place, heap.items[child], heap.keys[child])
        place = child
    _put(heap, place, item, key)


@inline
def remove(heap: Heap, item: int) -> None:
    last, key = heap.items[heap.size[0]], heap.keys[heap.size[0]]
    heap.size[0] -= 1
    if last != item:
        heap.place[last] = heap.place[item]
        set_key(heap, last, key)
    heap.place[item] = 0


@inline
def _put(heap: Heap, place: int, item: int, key: int) -> None:
    heap.items[place], heap.keys[place], heap.place[item] = item, key, place
