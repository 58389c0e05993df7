import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kempe
from kempe.graph import distance_list
from kempe.inputs.hints import Hints
from kempe.problems.tours import check_legs
from kempe.problems.tours.instance import read_instance
from kempe.problems.tours.methods.near import near_cities
from kempe.problems.tours.parameters import TourParameters
from kempe.problems.tours.space import lengths, reversed_space, space_of


def without_a_matrix(function, *arguments, **keywords):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(distance_list, "MOST_IN_MATRIX", 0)
        patch.setattr(distance_list, "CELLS_A_ROW", 0)
        return function(*arguments, **keywords)


def read(legs):
    return read_instance(legs, TourParameters(), Hints(format="edges"))


def grid(side, length=lambda: 1):
    cities = np.arange(side * side).reshape(side, side)
    starts = np.append(cities[:, :-1], cities[:-1]).tolist()
    ends = np.append(cities[:, 1:], cities[1:]).tolist()
    return [(start, end, length()) for start, end in zip(starts, ends, strict=True)]


@st.composite
def networks(draw, most):
    """Legs that may be free, forbidden, repeated, longer than a detour, or different on the way back."""
    size = draw(st.integers(2, most))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    pairs = [*itertools.pairwise(range(size)), *rng.integers(size, size=(size, 2)).tolist()]
    if draw(st.booleans()):
        pairs = [sorted(pair) for pair in pairs]
    unit = draw(st.sampled_from([1, 0.1]))
    return [(start, end, unit * float(rng.choice([0, 1, 2, 3, 7, 40, math.inf]))) for start, end in pairs]


def plain_distances(legs):
    size = 1 + max(max(leg[:2]) for leg in legs)
    listed = {}
    for start, end, length in legs:
        listed[start, end] = min(length, listed.get((start, end), math.inf))
    listed = {pair[::-1]: length for pair, length in listed.items()} | listed
    matrix = np.full((size, size), math.inf)
    for pair, length in listed.items():
        matrix[pair] = length
    for city in range(size):
        matrix = np.minimum(matrix, matrix[:, [city]] + matrix[city])
    for pair, length in listed.items():
        matrix[pair] = length
    np.fill_diagonal(matrix, 0)
    return matrix


@given(networks(70), st.sampled_from([0, 2000]))
def test_every_distance_against_floyd_and_warshall(legs, most_arcs):
    visits = without_a_matrix(read, legs)
    expected = plain_distances(legs)[np.ix_(visits.labels, visits.labels)]
    assert np.allclose(read(legs).numbers, expected)
    space = space_of(visits)
    starts, ends = np.divmod(np.arange(expected.size), len(expected))
    penalised = np.minimum(expected, space.forbidden).ravel()
    assert np.allclose(lengths(space, starts, ends), penalised)
    assert np.allclose(lengths(reversed_space(space), ends, starts), penalised)
    assert space.forbidden > 2 * expected.max(axis=1, where=np.isfinite(expected), initial=0).sum()

    order = np.random.default_rng(0).permutation(len(expected))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(check_legs, "MOST_ARCS", most_arcs)
        checked = check_legs.leg_lengths(len(order), visits.numbers, order, np.roll(order, 1))
    assert np.allclose(checked, expected[order, np.roll(order, 1)])

    for city, near in enumerate(near_cities(space).tolist()):
        assert len({city, *near}) == len(near) + 1


@given(networks(9), st.sampled_from([{}, {"closed": False}, {"start": 1, "end": 0}, {"end": 1}]))
def test_hubs_and_a_matrix_prove_the_same(legs, terms):
    def outcome():
        try:
            result = kempe.tour(legs, format="edges", workers=1, **terms)
        except kempe.ImpossibleError:
            return math.inf
        assert result.optimal
        return result.value

    assert without_a_matrix(outcome) == pytest.approx(outcome())


@pytest.mark.parametrize("method", ["auto", "eax"])
@pytest.mark.parametrize("is_directed", [False, True])
def test_a_grid_without_a_matrix(method, is_directed):
    legs = grid(8)
    if is_directed:
        legs += [(end, start, 1 + (start == 20)) for start, end, _ in legs]
    options = {"format": "edges", "method": method, "max_steps": 100_000, "workers": 1}
    assert without_a_matrix(kempe.tour, legs, **options).value == 64


def test_a_large_network_holds_no_matrix():
    legs = grid(90)
    visits = read(legs)
    assert sum(array.nbytes for rows in visits.network for array in rows) < 30e6
    result = kempe.tour(legs, format="edges", max_steps=20_000, workers=1)
    rows, columns = np.divmod(result.solution, 90)
    assert result.value == sum(np.abs(line - np.roll(line, 1)).sum() for line in (rows, columns))
    assert result.value < 1.05 * 90**2
    assert kempe.verify(legs, result, format="edges")


def test_a_depot_is_the_hub_of_its_spokes():
    legs = [(0, city, city % 7) for city in range(1, 8000)]
    assert len(read(legs).network.to_hubs.columns) < 5 * len(legs)
    result = kempe.tour(legs, format="edges", max_steps=0, workers=1)
    assert result.value == 2 * sum(length for _, _, length in legs)


@pytest.mark.parametrize("terms", [{}, {"start": 3, "closed": False}])
def test_a_checkpoint_of_the_matrix_opens_without_one(tmp_path, terms):
    legs = grid(6, np.random.default_rng(0).random)
    options = {"format": "edges", "checkpoint": tmp_path / "run", "workers": 1, **terms}
    first = kempe.tour(legs, max_steps=1000, **options)
    for other in ([*legs, (0, 35, 99)], grid(6), grid(5)):
        with pytest.raises(kempe.InputError, match="another instance"):
            without_a_matrix(kempe.tour, other, max_steps=0, **options)
    for _ in range(2):  # The second opens what the first has saved.
        again = without_a_matrix(kempe.tour, legs, max_steps=0, **options)
        assert again.value == pytest.approx(first.value)


def test_directions_that_differ_by_rounding_are_symmetric():
    legs = [(0, 1, 0.3), (1, 0, 0.1 + 0.2), (1, 2, 1.5)]
    assert not without_a_matrix(read, legs).cities.is_asymmetric
    assert without_a_matrix(read, [*legs, (2, 1, 1.6)]).cities.is_asymmetric


@pytest.mark.parametrize(
    ("legs", "error", "message"),
    [
        ([(0, 1, 0), (2, 3, 1)], kempe.ImpossibleError, "no legs lead from 0 to 2"),
        ([(city, city + 1, 1e12) for city in range(5)], kempe.InputError, "longer than 1e\\+12"),
    ],
)
def test_a_network_is_refused_by_its_cause(legs, error, message):
    with pytest.raises(error, match=message):
        without_a_matrix(kempe.tour, legs, format="edges")


def test_a_network_is_drawn_by_its_distances():
    plot = pytest.importorskip("kempe.plot")
    figure = pytest.importorskip("matplotlib.figure")
    result = kempe.tour(grid(4), format="edges")
    assert without_a_matrix(plot.tour, grid(4), result, figure.Figure().add_subplot(), format="edges").lines
