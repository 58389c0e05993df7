import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from kempe.kernels.heap import new_heap, remove, set_key
from kempe.kernels.indexed_set import exclude, include, new_set
from kempe.kernels.random import new_stream, random_below


@given(st.lists(st.tuples(st.integers(0, 15), st.none() | st.integers(-9, 9)), max_size=80))
def test_heap_and_set_follow_a_dict(changes):
    heap, members, keys = new_heap(16), new_set(16), {}
    for item, key in changes:
        if key is not None:
            set_key(heap, item, key)
            include(members, item)
            keys[item] = key
        elif keys.pop(item, None) is not None:
            remove(heap, item)
            exclude(members, item)
        assert (
            sorted(heap.items[1 : heap.size[0] + 1])
            == sorted(members.members[: members.size[0]])
            == sorted(keys)
        )
        assert not keys or keys[heap.items[1]] == max(keys.values())


def test_random_numbers_are_uniform():
    draw = njit(lambda stream: [random_below(stream, 7) for _ in range(70_000)])
    counts = np.bincount(draw(new_stream(np.random.default_rng(0))))
    assert len(counts) == 7
    assert np.abs(counts - 10_000).max() < 400
