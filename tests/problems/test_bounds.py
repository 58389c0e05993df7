"""Numbers that make a careless bound false, or a careful one useless."""

import hashlib
import json
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from support import run_kempe

import kempe
from kempe.search.arithmetic import exact_sum, least_in_rows
from kempe.search.incumbent import Incumbent

SEEDED = {"max_steps": 30_000, "workers": 1}


def planted(seed, short, long, size=200):
    rng = np.random.default_rng(seed)
    matrix, order = np.full((size, size), float(long)), rng.permutation(size)
    matrix[order, np.roll(order, 1)] = matrix[tuple(rng.integers(size, size=(2, 40)))] = short
    return np.minimum(matrix, matrix.T)


@pytest.mark.parametrize(("short", "long"), [(0, 1), (1, 10**12)])
def test_a_tours_bound_does_not_pass_a_planted_one(short, long):
    results = [kempe.tour(planted(seed, short, long), **SEEDED) for seed in range(30)]
    assert {result.bound for result in results} == {200 * short}


def test_a_long_tour_of_whole_numbers_is_proven():
    places = np.arange(12) ** 2 * 10**9 + np.arange(12)
    result = kempe.tour(np.abs(places[:, None] - places), **SEEDED)
    assert result.value == result.bound == 2 * places[-1]


def test_whole_distances_that_nearly_agree_stay_asymmetric():
    matrix = np.full((4, 4), 10**12)
    matrix[0, 1] -= 1
    assert kempe.tour(matrix).value == 4 * 10**12 - 1


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("number", [int, lambda weight: np.uint64(weight)])
def test_huge_whole_weights_stay_exact(seed, number):
    graph = nx.gnp_random_graph(14, 0.5, seed=seed)
    weights = [2**62 - less for less in np.random.default_rng(seed).integers(9, size=14).tolist()]
    heaviest = max(sum(weights[vertex] for vertex in clique) for clique in nx.find_cliques(graph))
    given = {"weight": list(map(number, weights)), "max_steps": 10**7, "workers": 1}
    for result in kempe.max_clique(graph, **given), kempe.max_independent_set(nx.complement(graph), **given):
        assert result.value == result.bound == heaviest
    cover = kempe.min_vertex_cover(nx.complement(graph), **given)
    assert cover.value == cover.bound == sum(weights) - heaviest


def test_a_heavy_lone_vertex_hides_no_light_cover():
    graph = kempe.Graph([(0, 1), (1, 2), (2, 3)], vertices=[4])
    result = kempe.min_vertex_cover(graph, weight=[1e-305, 5e-305, 1e-305, 5e-305, 1e100], **SEEDED)
    assert (result.solution, result.value, result.bound) == ([0, 2], 2e-305, 2e-305)


def test_a_fractional_routes_bound_never_passes_its_value():
    rng = np.random.default_rng(0)
    for _ in range(150):
        streets = [(node - 1, node, rng.random() * 10, 1) for node in range(1, 7)]
        result = kempe.route(streets, depot=0, **SEEDED)
        assert result.value == result.bound == pytest.approx(2 * sum(street[2] for street in streets), 1e-15)


def test_two_orders_of_adding_cannot_put_a_bound_above_its_value():
    streets = [(1, 0, 0.2, 1), (2, 1, 0.3, 1), (3, 0, 0.1, 1)]
    result = kempe.route(streets, depot=0, initial=[[(0, 3), (2, 1), (1, 0)]], **SEEDED)
    assert result.bound == result.value == pytest.approx(1.2, 1e-15)


def test_whole_costs_add_up_exactly_or_are_refused():
    star = [(0, leaf, 10**12 - 1, 1) for leaf in range(1, 4)] * 1700 + [(0, 4, 1, 1), (0, 0, 1, 1)]
    assert kempe.route(star, depot=0, capacity=1, max_steps=0).value == 10200 * (10**12 - 1) + 3
    road = [(node, node + 1, 10**12, node == 9100) for node in range(9101)]
    with pytest.raises(kempe.InputError, match=r"exact below 2\^53"):
        kempe.route([(*street[:3], int(street[3])) for street in road], depot=0)


def test_a_bound_that_passes_an_answer_is_reported_as_a_bug(monkeypatch):
    monkeypatch.setattr("kempe.problems.arc_routing.solve.bound_by_rings", lambda goal, _: goal.needs(102))
    with pytest.raises(kempe.KempeError, match=r"the bound 102 passes the value 4 .* please report"):
        kempe.route([(0, 1, 2, 1)], depot=0)


def test_only_rounding_may_close_the_gap():
    incumbent = Incumbent.private()
    incumbent.offer(1.0, None)
    incumbent.prove(1 - 1e-11, slack=math.inf)
    incumbent.prove(1 - 1e-11)
    assert not incumbent.optimal
    incumbent.prove(1 - 1e-13, slack=1e-12)
    assert incumbent.bound == 1.0


@given(st.lists(st.floats(0, 1e100)))
def test_sums_can_be_exact(numbers):
    assert exact_sum(numbers) == sum(map(Fraction, numbers))


def test_ties_in_rows_go_to_the_first():
    table = np.random.default_rng(0).integers(3, size=(30, 40)).astype(float)
    assert np.array_equal(least_in_rows(table, 9), np.argsort(table, axis=1, kind="stable")[:, :9])


def as_unmarked(path, **changes):
    """Rewrite a checkpoint as the first release would have written it."""
    header, body = map(json.loads, path.read_text().splitlines())
    del body["version"]
    body["result"] |= changes
    header["sha256"] = hashlib.sha256(json.dumps(body).encode()).hexdigest()
    path.write_text(f"{json.dumps(header)}\n{json.dumps(body)}\n")


def test_a_doubtful_bound_of_an_old_checkpoint_is_not_believed(tmp_path):
    first = kempe.tour(planted(0, 0, 1), checkpoint=tmp_path / "run", max_steps=0)
    as_unmarked(tmp_path / "run", bound=1)
    resumed = kempe.tour(planted(0, 0, 1), checkpoint=tmp_path / "run", max_steps=0)
    assert (resumed.value, resumed.bound) == (first.value, None)


def test_a_fractional_tour_that_an_old_checkpoint_calls_optimal_is_searched_on(tmp_path):
    upper = np.triu(1 + 9e-11 * np.random.default_rng(0).random((8, 8)), 1)
    first = kempe.tour(upper + upper.T, checkpoint=tmp_path / "run", max_steps=0)
    as_unmarked(tmp_path / "run", bound=first.value)
    assert not kempe.tour(upper + upper.T, checkpoint=tmp_path / "run", max_steps=0).optimal


def test_a_grid_of_fractions_is_proven():
    assert kempe.tour(
        [(x / 10, y / 10) for x in range(5) for y in range(5)], max_steps=10**7, workers=1
    ).optimal


LOOPED = [(0, 0), (0, 1), (1, 2)]


@pytest.mark.parametrize("graph", [LOOPED, nx.Graph(LOOPED), {0: [0, 1], 1: [2]}])
def test_a_vertex_with_a_loop_is_in_every_cover(graph):
    result = kempe.min_vertex_cover(graph, initial=[1])
    assert (result.value, result.bound, result.solution[0]) == (2, 2, 0)
    assert kempe.verify(graph, result)
    assert kempe.verify(graph, [1], "vertex-cover").reason == "0 has a loop, and is not in the cover"


def test_a_graph_and_a_file_keep_their_loops_for_a_cover(tmp_path):
    with pytest.warns(kempe.KempeWarning, match="dropped 1 self-loop"):
        graph = kempe.Graph(LOOPED)
    assert kempe.min_vertex_cover(kempe.Graph(graph, vertices=[7])).value == 2
    assert kempe.max_independent_set(graph).solution == [0, 2]
    (tmp_path / "g.col").write_text("p edge 3 3\ne 1 1\ne 1 2\ne 2 3\n")
    solved = run_kempe("vertex-cover", tmp_path / "g.col", "--json", "-q")
    assert (json.loads(solved.stdout)["value"], solved.stderr) == (2, "")


@pytest.mark.parametrize(
    "convert", [np.array, scipy.sparse.csr_array, pd.DataFrame, lambda rows: pd.DataFrame(rows).to_dict()]
)
def test_a_matrixs_diagonal_is_no_loop(convert):
    with pytest.warns(kempe.KempeWarning, match="dropped"):
        assert kempe.min_vertex_cover(convert(np.array([[1, 1, 0], [1, 1, 1], [0, 1, 1]]))).solution == [1]


def test_a_checkpoint_knows_the_loops_unless_it_is_older_than_they(tmp_path):
    kempe.min_vertex_cover(LOOPED[1:], checkpoint=tmp_path / "run")
    with pytest.raises(kempe.InputError, match="another instance"):
        kempe.min_vertex_cover(LOOPED, checkpoint=tmp_path / "run")
    as_unmarked(tmp_path / "run")
    assert kempe.min_vertex_cover(LOOPED, checkpoint=tmp_path / "run").value == 2
