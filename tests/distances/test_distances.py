import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from support import examples

import kempe
from kempe.distances import hamming, kendall_tau, partition


def by_scipy(a, b):
    table = np.zeros((a.max(initial=0) + 1, b.max(initial=0) + 1))
    np.add.at(table, (a, b), 1)
    return len(a) - table[linear_sum_assignment(table, maximize=True)].sum()


@examples(1500)
@given(st.integers(0, 10**6), st.integers(0, 90), st.integers(1, 25), st.integers(1, 25), st.floats(0, 1))
def test_partition_equals_scipy(seed, size, first_classes, second_classes, changed):
    rng = np.random.default_rng(seed)
    a = rng.integers(first_classes, size=size)
    b = np.where(rng.random(size) < changed, rng.integers(second_classes, size=size), rng.permutation(25)[a])
    expected, radius = by_scipy(a, b), int(rng.integers(size + 1))
    assert partition(a, b) == partition(b, a) == partition([f"class {label}" for label in a], -b) == expected
    early = partition(a, b, radius=radius)
    assert early == expected if expected <= radius else radius < early <= expected


def test_partition_needs_no_table_of_all_classes():
    items = np.arange(200_000)
    assert partition(items // 2, (items + 1) // 2) == 100_000


def test_mappings_are_matched_by_key():
    assert partition({"a": 0, "b": 0, "c": 1}, {"c": 5, "a": 7, "b": 7}) == 0
    assert hamming({"a": 0, "b": 1}, {"b": 1, "a": 2}) == 1


@given(st.permutations(range(12)), st.permutations(range(12)))
def test_kendall_tau_and_hamming_by_their_definitions(a, b):
    assert kendall_tau(a, np.array(b)) == sum(
        b.index(x) > b.index(y) for x, y in itertools.combinations(a, 2)
    )
    assert hamming(a, b) == hamming(np.array(a), np.array(b)) == len(set(enumerate(a)) - set(enumerate(b)))


@pytest.mark.parametrize(
    ("distance", "a", "b"),
    [
        (partition, [1], [1, 2]),
        (partition, [[1]], [[1]]),
        (partition, {1: 0}, {2: 0}),
        (partition, np.zeros((2, 2)), np.zeros((2, 2))),
        (hamming, 1, 2),
        (hamming, {1}, [1]),
        (kendall_tau, "aab", "aba"),
        (kendall_tau, "abc", "abd"),
    ],
)
def test_unlike_solutions_are_refused(distance, a, b):
    with pytest.raises(kempe.InputError):
        distance(a, b)
