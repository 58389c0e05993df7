"""The least shortfall within k colours."""

import enumeration
import numpy as np
import pytest

import kempe

TRIANGLE = [("a", "b", 3), ("b", "c", 3), ("a", "c", 3)]


def network(size, unit=1):
    rng = np.random.default_rng(size)
    pairs = [(u, v) for u in range(size) for v in range(u, size) if rng.random() < 0.3]
    return {pair: int(rng.integers(1, 6)) * unit for pair in pairs}


def edges(separations):
    return [(*pair, gap) for pair, gap in separations.items()]


def test_it_reaches_zero_where_the_narrowest_plan_fits():
    terms = {"demands": {0: 3, 5: 2}, "fixed": {1: 4}, "allowed": {2: range(3, 40, 2)}}
    narrowest = kempe.bandwidth_color(edges(network(30)), **terms, max_steps=20_000, workers=1)
    result = kempe.k_bandwidth_color(edges(network(30)), narrowest.value, **terms, time_limit=100)
    assert (result.value, result.optimal) == (0, True)


@pytest.mark.parametrize("unit", [1, 10**8])
def test_annealing_does_as_well_on_any_scale(unit):
    separations, demands = network(14, unit), {0: 2, 1: 3}
    best = kempe.k_bandwidth_color(edges(network(14)), 7, demands=demands, max_steps=10**5, workers=1)
    result = kempe.k_bandwidth_color(
        edges(separations), 6 * unit + 1, demands=demands, method="annealing", max_steps=10**6, workers=1
    )
    assert result.value == enumeration.shortfall(separations, result.solution)
    assert 0 < result.value <= best.value * unit


def test_fixed_colours_that_interfere_are_counted():
    result = kempe.k_bandwidth_color(TRIANGLE, 9, fixed={"a": 1, "b": 2})
    assert (result.value, result.optimal, result.to_array()[:2].tolist()) == (2, True, [[1], [2]])


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"fixed": {"a": 6}}, "vertex 'a' is fixed to colour 6, which is above k = 5"),
        ({"demands": {"a": 6}}, "vertex 'a' demands 6, but may take 5 colours"),
        ({"allowed": {"b": [7, 8]}}, "vertex 'b' demands 1, but may take 0 colours"),
    ],
)
def test_what_cannot_fit_is_named(terms, cause):
    with pytest.raises(kempe.ImpossibleError, match=cause):
        kempe.k_bandwidth_color(TRIANGLE, 5, **terms)


def test_verify():
    def verdict(c, **terms):
        return kempe.verify(TRIANGLE, {"a": [1], "b": [4], "c": c}, "k-bandwidth-color", **terms)

    assert verdict([7], k=7) == kempe.Verdict(0)
    assert verdict([7], k=6).reason == "it uses colour 7, which is above k = 6"
    assert verdict([5]) == kempe.Verdict(2, "colour 4 of 'b' is nearer than 3 to one of 'c'")
    assert verdict([7, 7], demands={"c": 2}).reason == "vertex 'c' has a colour twice"
