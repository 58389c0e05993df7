"""Star colouring against its definition."""

import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from support import run_kempe

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import NONE, ints, longs
from kempe.problems.star_coloring import greedy
from kempe.problems.star_coloring.bounds import counting_bound
from kempe.problems.star_coloring.eviction import EvictionSearch
from kempe.search.work import StepBudget


def graphs(most):
    return st.builds(nx.gnp_random_graph, st.integers(0, most), st.floats(0, 1), st.integers(0, 999))


def is_star_coloring(graph, colors):
    paths = ((a, b, c, d) for b, c in graph.edges for a in graph[b] for d in graph[c] if a != c and d != b)
    is_proper = all(colors[u] != colors[v] for u, v in graph.edges)
    return is_proper and not any(colors[a] == colors[c] and colors[b] == colors[d] for a, b, c, d in paths)


def star_colorings(graph):
    """Return each partition of the vertices that is one."""
    partitions = [[]]
    for _ in graph:
        partitions = [
            [*colors, color] for colors in partitions for color in range(max(colors, default=-1) + 2)
        ]
    return [colors for colors in partitions if is_star_coloring(graph, colors)]


@given(graphs(8), st.sampled_from([0, 3000]), st.integers(0, 99))
def test_value_and_bound_against_enumeration(graph, steps, seed):
    fewest = min(len(set(colors)) for colors in star_colorings(graph))
    result = kempe.star_color(graph, max_steps=steps, seed=seed, workers=1)
    assert is_star_coloring(graph, result.solution)
    assert result.bound <= fewest <= result.value == len(set(result.solution.values()))
    assert counting_bound(Cores(adjacency_of(kempe.Graph(graph)))) <= fewest
    assert kempe.star_color(graph, seed=seed).bound == fewest


@given(graphs(6))
@pytest.mark.filterwarnings("ignore:found")
def test_the_alternatives_are_all_optimal_colourings(graph):
    sizes = [len(set(colors)) for colors in star_colorings(graph)]
    result = kempe.star_color(graph, alternatives=1000, min_distance=1, within=0, workers=1)
    assert 1 + len(result.alternatives) == sizes.count(min(sizes))


@given(graphs(7), st.data())
def test_the_check_against_the_definition(graph, data):
    colors = [data.draw(st.integers(0, 2)) for _ in graph]
    assert bool(kempe.verify(graph, colors, "star-color")) == is_star_coloring(graph, colors)


def test_the_check_names_the_path():
    verdict = kempe.verify(nx.path_graph("abcd"), [0, 1, 0, 1], "star-color")
    assert verdict.reason == "the path 'a', 'b', 'c', 'd' has only two colours"


@given(graphs(25).filter(len), st.integers(1, 6), st.integers(1, 300))
def test_the_search_keeps_a_legal_partial_colouring(graph, k, steps):
    adjacency = adjacency_of(kempe.Graph(graph))
    weights = longs(len(graph)) + 2**33  # They are soon scaled down.
    search = EvictionSearch(
        adjacency, ints(len(graph), NONE), k, weights, weights.copy(), np.random.default_rng(0)
    )
    search.take_steps(StepBudget(steps))
    colored = np.flatnonzero(search.colors != NONE).tolist()
    assert len(colored) == len(graph) - search.waiting
    assert is_star_coloring(graph.subgraph(colored), search.colors)


@pytest.mark.parametrize(
    ("graph", "colors"),
    [
        (nx.cycle_graph(5), 4),
        (nx.petersen_graph(), 5),
        (nx.complete_bipartite_graph(4, 9), 5),
        (nx.grid_2d_graph(20, 20), 5),
        (nx.star_graph(50_000), 2),
    ],
)
def test_known_numbers_are_proven(graph, colors):
    result = kempe.star_color(graph, time_limit=60)
    assert (result.value, result.optimal) == (colors, True)


def test_the_search_improves_on_the_first_answer_and_repeats():
    graph = nx.triangular_lattice_graph(20, 40)
    one, other = (kempe.star_color(graph, max_steps=200_000, workers=1) for _ in range(2))
    assert one.solution == other.solution
    assert one.value < one.history[0].value


def test_a_table_too_large_for_the_memory_still_gives_an_answer(monkeypatch):
    monkeypatch.setattr(greedy, "memory_limit", lambda: 4 * 16 * 40 * 5)
    graph = nx.disjoint_union(nx.complete_graph(10), nx.path_graph(30))
    assert kempe.star_color(graph).value == 10


def test_a_diagonal_earns_no_warning_but_a_loop_does(tmp_path):
    matrix = scipy.sparse.diags_array([1.0, 2.0, 1.0], offsets=[-1, 0, 1], shape=(9, 9))
    assert kempe.star_color(matrix).value == kempe.star_color(matrix.toarray()).value == 3
    scipy.io.mmwrite(tmp_path / "h.mtx", matrix)
    done = run_kempe("star-color", tmp_path / "h.mtx", "--strict", "-o", tmp_path / "a.csv")
    assert (done.returncode, "warning" in done.stderr) == (0, False)
    assert (
        run_kempe("verify", tmp_path / "h.mtx", tmp_path / "a.csv", "--problem", "star-color").returncode == 0
    )
    with pytest.warns(kempe.KempeWarning, match="self-loop"):
        kempe.star_color(list(itertools.combinations_with_replacement("ab", 2)))
