"""Values and bounds through the public functions: brute force, and cases that defeat other libraries."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import heaviest_independent_set, random_graphs, run_kempe, weights_for

import kempe
from kempe.methods import DlsMc

METHODS = ["auto", "dls-mc", DlsMc(penalty_delay=3), "sbts", "weighting", "annealing", "exact"]
KINDS = st.sampled_from([None, "small", "float", "huge"])
BRIEFLY = {"max_steps": 20_000, "workers": 1}


@pytest.mark.parametrize("method", METHODS, ids=str)
@given(graph=random_graphs(14), kind=KINDS)
def test_all_three_problems_against_brute_force(graph, kind, method):
    weights = weights_for(graph, kind)
    most, total = heaviest_independent_set(graph, weights), sum(weights) if kind else len(graph)
    options = {"weight": weights, "method": method, **BRIEFLY}
    clique = kempe.max_clique(nx.complement(graph), **options)
    independent, cover = kempe.max_independent_set(graph, **options), kempe.min_vertex_cover(graph, **options)
    assert not graph.subgraph(clique.solution).edges
    assert not graph.subgraph(independent.solution).edges
    assert not graph.subgraph(set(graph) - set(cover.solution)).edges
    slack = 1e-12 * total
    for result in (clique, independent):
        assert result.value - slack <= most <= result.bound + slack
    assert cover.bound - slack <= total - most <= cover.value + slack
    if kind is None or method in ("auto", "exact"):
        assert [clique.value, independent.value, total - cover.value] == pytest.approx([most] * 3, abs=slack)
    if method in ("auto", "exact"):
        assert clique.optimal
        assert independent.optimal
        assert cover.optimal


@pytest.mark.parametrize("kind", ["small", "huge", "float"])
def test_annealing_nearly_always_finds_the_heaviest_set_of_a_small_graph(kind):
    graphs = [nx.gnp_random_graph(12, density / 21, seed=density) for density in range(1, 21)]
    hits = 0
    for graph in graphs:
        weights = weights_for(graph, kind)
        result = kempe.max_independent_set(graph, weight=weights, method="annealing", **BRIEFLY)
        hits += result.value == pytest.approx(heaviest_independent_set(graph, weights))
    assert hits >= 19


@pytest.mark.parametrize("method", ["auto", "exact", "dls-mc", "weighting"])
def test_a_clique_hidden_in_a_large_sparse_graph(method):
    graph = nx.random_regular_graph(14, 3000, seed=0)
    graph.add_edges_from(itertools.combinations(range(0, 3000, 400), 2))
    result = kempe.max_clique(graph, method=method, target=8, time_limit=600)
    assert set(result.solution) == set(range(0, 3000, 400))


@pytest.mark.parametrize("method", ["auto", "dgls", "tabu"])
@given(graph=random_graphs(11), share=st.floats(0, 1))
def test_densest_subgraph_against_brute_force(graph, share, method):
    k = round(share * len(graph))
    result = kempe.densest_subgraph(graph, k, method=method, max_steps=3000, workers=1)
    most = max(graph.subgraph(chosen).number_of_edges() for chosen in itertools.combinations(graph, k))
    assert len(result.solution) == k
    assert graph.subgraph(result.solution).number_of_edges() == result.value <= most <= result.bound
    # On a tiny graph the paper's tenure outlasts the outsiders, so plain tabu search may go in circles.
    assert result.value == most or method == "tabu"


def test_plain_tabu_search_mostly_finds_the_densest_subgraph_of_a_tiny_graph():
    hits = 0
    for seed in range(100):
        graph = nx.gnp_random_graph(11, 0.3, seed=seed)
        most = max(graph.subgraph(chosen).number_of_edges() for chosen in itertools.combinations(graph, 4))
        hits += kempe.densest_subgraph(graph, 4, method="tabu", max_steps=3000, workers=1).value == most
    assert hits >= 95  # The start alone is optimal in 86.


def test_rounding_never_proves_a_wrong_cover():
    result = kempe.min_vertex_cover([(0, 1), (2, 3)], weight=[1e18, 0.0, 0.1, 0.4], max_steps=100)
    assert result.bound <= 0.1 <= result.value


def test_isolated_vertices():
    assert kempe.max_independent_set(nx.empty_graph(1100)).value == 1100
    assert kempe.max_clique(nx.empty_graph(1100)).value == 1


def test_a_sparse_graph_needs_no_complement(monkeypatch):
    monkeypatch.setattr("kempe.graph.limits.memory_limit", lambda: 20 << 20)
    assert (
        kempe.max_independent_set(nx.gnm_random_graph(15_000, 21_000, seed=0), max_steps=10**6).value > 8000
    )


def test_a_dense_method_refuses_what_does_not_fit(monkeypatch):
    monkeypatch.setattr("kempe.graph.limits.memory_limit", lambda: 20 << 20)
    with pytest.raises(kempe.InputError, match="a dense method on 20,000 vertices"):
        kempe.max_independent_set(nx.random_regular_graph(8, 20_000, seed=0), method="dls-mc")


def test_easy_cliques_end_with_a_proof():
    assert kempe.max_clique(nx.complete_graph(4), time_limit=600).stopped == "optimal"
    matrix = np.triu(np.random.default_rng(0).random((2000, 2000)) < 0.5, 1)
    matrix[:1800, :1800] = np.triu(np.ones(1800), 1)
    result = kempe.max_clique(matrix, time_limit=600)
    assert (result.solution, result.optimal) == (list(range(1800)), True)


def test_weights_from_an_attribute_a_file_and_n_lines(tmp_path):
    graph = nx.path_graph([1, 2, 3])
    nx.set_node_attributes(graph, {1: 0.4, 2: 1.5, 3: 1}, "worth")
    (tmp_path / "g.clq").write_text("p edge 3 2\nn 1 0.4\nn 2 1.5\ne 1 2\ne 2 3\n")
    (tmp_path / "w.csv").write_text("Weight;Node\n0,4;1\n1;3\n1,5;2\n")
    for source, weight in [(graph, "worth"), (graph, tmp_path / "w.csv"), (tmp_path / "g.clq", True)]:
        result = kempe.max_independent_set(source, weight=weight)
        assert (result.solution, result.value, result.optimal) == ([2], 1.5, True)
        assert kempe.verify(source, result, weight=weight)
    summary = run_kempe("vertex-cover", "g.clq", "--weighted", "-o", "a.csv", cwd=tmp_path).stdout
    assert summary.splitlines()[1].startswith("cover: 1.4 ")
    checked = run_kempe(
        "verify", "g.clq", "a.csv", "--problem", "vertex-cover", "--weights", "w.csv", cwd=tmp_path
    )
    assert checked.stdout == "valid, with value 1.4\n"


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        ({0: 1}, "vertex 1 has no weight"),
        ("worth", "no node has the attribute"),
        ([1, -1], "not between 0"),
        ([1, math.inf], "not between 0"),
        ([1, math.nan], "not a number"),
        ([1, "2"], "not a number"),
    ],
)
def test_a_bad_weight_is_named(weight, cause):
    with pytest.raises(kempe.InputError, match=cause):
        kempe.max_clique(nx.path_graph(2), weight=weight)


@pytest.mark.parametrize("solver", [kempe.max_clique, kempe.max_independent_set, kempe.min_vertex_cover])
def test_initial_answers_are_checked_and_kept(solver):
    graph = nx.gnp_random_graph(150, 0.5, seed=0)
    good = solver(graph, max_steps=100_000)
    assert solver(graph, max_steps=0).value != good.value == solver(graph, max_steps=0, initial=good).value
    for wrong in (range(75), [0, 0], [150], 3, {0: 1}):
        with pytest.raises(kempe.InputError):
            solver(graph, initial=wrong)


@pytest.mark.parametrize(
    ("problem", "answer", "reason"),
    [
        ("clique", "abc", "'a' and 'c' are not joined"),
        ("independent-set", "ab", "'a' and 'b' are joined"),
        ("vertex-cover", "a", "'b' and 'c' are joined, and neither is in the cover"),
        ("densest-subgraph", "a", "it has 1 vertices, not 2"),
    ],
)
def test_verify_names_the_fault(problem, answer, reason):
    assert kempe.verify(nx.path_graph("abc"), list(answer), problem, k=2).reason == reason


def test_small_components_do_not_keep_the_search_from_a_large_one():
    """Each improvement costs a pass over the whole graph, so they must come in bulk."""
    pieces = [nx.random_regular_graph(5, size, seed=seed) for seed, size in enumerate([12_000, *[40] * 300])]
    result = kempe.max_independent_set(nx.disjoint_union_all(pieces), max_steps=100_000, workers=1)
    assert 1 < len(result.history) < 50
