"""NetworkX's functions with `backend="kempe"`."""

import itertools
import math
import random
import re

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networkx import approximation
from support import ROOT, chromatic_number, conflicts, heaviest_independent_set, random_graphs, run_python

import kempe
from kempe.backend import interface
from kempe.backend.info import NOTES

CONFIG = nx.config.backends.kempe
CYCLES = [
    approximation.christofides,
    approximation.greedy_tsp,
    approximation.traveling_salesman_problem,
    lambda graph, **more: approximation.simulated_annealing_tsp(graph, "greedy", seed=1, **more),
    lambda graph, **more: approximation.threshold_accepting_tsp(graph, [*graph, 0], **more),
]


@pytest.fixture
def _patient():
    with CONFIG(patience=math.inf):
        yield


def with_lengths(graph, seed=0):
    rng = random.Random(seed)
    for *_, edge in graph.edges(data=True):
        edge["weight"] = rng.randint(20, 39)
    return graph


def length(graph, walk):
    return nx.path_weight(graph, walk, "weight")


def test_importing_networkx_loads_nothing_heavy():
    modules = run_python("-W", "error", "-c", "import sys, networkx; print(*sys.modules)").stdout.split()
    loaded = sorted(name for name in modules if name.startswith(("kempe", "numba", "numpy")))
    assert loaded == ["kempe", "kempe.backend", "kempe.backend.info", "kempe.errors", "kempe.version"]


def test_a_function_that_kempe_lacks_loads_no_numba():
    code = "import sys, networkx as nx; nx.triangles(nx.path_graph(3)); print('numba' in sys.modules)"
    assert run_python("-c", code, env={"NETWORKX_BACKEND_PRIORITY": "kempe"}).stdout == "False\n"


def test_the_notes_and_the_manual_name_every_function():
    nx.greedy_color(nx.Graph(), backend="kempe")  # Loading the backend adds NetworkX's own hooks to it.
    functions = {name: thing for name, thing in vars(interface).items() if callable(thing)}
    offered = {name for name, thing in functions.items() if thing.__module__.startswith("kempe.")}
    assert offered - {"convert_from_nx", "convert_to_nx"} == NOTES.keys()
    manual = (ROOT / "docs" / "networkx.md").read_text("utf-8")
    assert all(f"`{name}`" in manual for name in NOTES)
    assert NOTES["greedy_color"] in nx.greedy_color.__doc__


@pytest.mark.usefixtures("_patient")
@given(random_graphs(9), st.sampled_from(["largest_first", "DSATUR", nx.coloring.strategy_smallest_last]))
def test_a_colouring_is_greedy_and_least(graph, strategy):
    colors = nx.greedy_color(graph, strategy, backend="kempe")
    assert (type(colors), colors.keys(), conflicts(graph, colors)) == (dict, graph.nodes.keys(), 0)
    assert len(set(colors.values())) == chromatic_number(graph)
    assert all(set(range(colors[node])) <= {colors[other] for other in graph[node]} for node in graph)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_any_kind_of_graph_and_label_is_coloured_twice_without_a_word(kind):
    a, b, c = np.int64(7), frozenset("x"), ("7", 1.5)
    graph = kind([(a, b), (a, b), (b, c), (a, c), (c, c)])
    for _ in range(2):
        colors = nx.greedy_color(G=graph, backend="kempe")
        assert sorted(colors.values()) == [0, 1, 2]
        assert set(map(id, colors)) == set(map(id, graph))


def test_a_graph_that_is_changed_in_place_is_read_afresh():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, 1, "weight")
    assert nx.max_weight_clique(graph, backend="kempe")[1] == 2
    graph.nodes[2]["weight"] = 9
    assert nx.max_weight_clique(graph, backend="kempe") == ([1, 2], 10)


@pytest.mark.usefixtures("_patient")
@given(random_graphs(10), st.randoms(use_true_random=False))
def test_sets_are_best_and_of_networkxs_types(graph, rng):
    nx.set_node_attributes(graph, {node: rng.randint(-2, 9) for node in graph}, "weight")
    clique, weight = nx.max_weight_clique(graph, backend="kempe")
    assert (type(clique), type(weight), weight) == (list, int, nx.max_weight_clique(graph)[1])
    assert weight == sum(graph.nodes[node]["weight"] for node in clique)
    largest, independent = nx.max_weight_clique(graph, None)[1], heaviest_independent_set(graph)
    assert approximation.large_clique_size(graph, backend="kempe") == largest
    for function, size, edges in (
        (approximation.max_clique, largest, math.comb(largest, 2)),
        (approximation.maximum_independent_set, independent, 0),
    ):
        found = function(graph, backend="kempe")
        assert (type(found), len(found), graph.subgraph(found).size()) == (set, size, edges)
    cover = approximation.min_weighted_vertex_cover(graph, backend="kempe")
    assert (len(cover), graph.subgraph(graph.nodes - cover).size()) == (len(graph) - independent, 0)


def test_a_cover_heeds_loops_and_a_missing_weight_is_1():
    graph = nx.DiGraph([(0, 0), (0, 1), (2, 1), (2, 3)])
    nx.set_node_attributes(graph, {0: 9, 2: 2.5}, "cost")
    assert approximation.min_weighted_vertex_cover(graph, "cost", backend="kempe") == {0, 1, 3}


def test_a_clique_that_is_not_proven_says_so():
    with CONFIG(time_limit=0.05), pytest.warns(kempe.KempeWarning, match="not proven.*time_limit = math.inf"):
        nx.max_weight_clique(nx.gnp_random_graph(400, 0.9, seed=0), None, backend="kempe")


@pytest.mark.usefixtures("_patient")
@pytest.mark.parametrize("function", CYCLES)
def test_a_cycle_is_shortest(function):
    graph = with_lengths(nx.complete_graph(7))
    cycle = function(graph, backend="kempe")
    assert (type(cycle), cycle[0], cycle[-1], sorted(cycle[1:])) == (list, 0, 0, [*graph])
    assert length(graph, cycle) == min(
        length(graph, [0, *rest, 0]) for rest in itertools.permutations(range(1, 7))
    )


@pytest.mark.usefixtures("_patient")
@pytest.mark.parametrize("cycle", [True, False])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_walk_through_some_nodes_follows_the_edges(kind, cycle):
    graph, stops = with_lengths(kind(nx.grid_2d_graph(4, 4))), [(0, 0), (3, 1), (1, 3), (2, 2), (3, 3)]
    graph.add_edge((0, 0), (0, 1), weight=0)
    walk = approximation.traveling_salesman_problem(graph, nodes=stops, cycle=cycle, backend="kempe")
    apart = dict(nx.all_pairs_dijkstra_path_length(graph))
    orders = (order + order[:cycle] for order in itertools.permutations(stops))
    assert length(graph, walk) == min(
        sum(apart[u][v] for u, v in itertools.pairwise(each)) for each in orders
    )
    assert (set(stops) <= set(walk), walk[0] == walk[-1]) == (True, cycle)


def test_a_directed_cycle_keeps_its_direction_and_source():
    graph = nx.complete_graph("abcd", nx.DiGraph)
    nx.set_edge_attributes(graph, dict.fromkeys(itertools.pairwise("adcba"), 0.5), "km")
    assert approximation.asadpour_atsp(graph, "km", 3, "c", backend="kempe") == list("cbadc")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (nx.greedy_color, {"strategy": lambda graph, _: reversed(list(graph))}),
        (approximation.christofides, {"tree": nx.path_graph(4)}),
        (approximation.greedy_tsp, {"weight": "negative"}),
        (approximation.min_weighted_vertex_cover, {"weight": "negative"}),
        (approximation.simulated_annealing_tsp, {"init_cycle": "greedy", "temp": 5, "seed": 1}),
        (approximation.traveling_salesman_problem, {"method": lambda *_, **__: [0, 1, 2, 3, 0]}),
        (approximation.densest_subgraph, {}),
    ],
)
def test_what_kempe_cannot_honour_falls_back(function, arguments):
    graph = nx.complete_graph(4)
    graph.nodes[0]["negative"] = graph.edges[0, 1]["negative"] = -1
    with pytest.raises(NotImplementedError):
        function(graph, **arguments, backend="kempe")
    expected = function(graph, **arguments)
    with nx.config.backend_priority(algos=["kempe"]):
        assert function(graph, **arguments) == expected


@pytest.mark.parametrize(
    ("function", "arguments", "error"),
    [
        (nx.greedy_color, {"strategy": "best"}, nx.NetworkXError),
        (nx.max_weight_clique, {}, KeyError),
        (approximation.christofides, {}, nx.NetworkXError),
        (approximation.threshold_accepting_tsp, {"init_cycle": [0, 1, 0]}, nx.NetworkXError),
        (approximation.traveling_salesman_problem, {"nodes": [0, 1, 9]}, KeyError),
    ],
)
def test_wrong_input_gets_networkxs_own_error(function, arguments, error):
    with pytest.raises(error):
        function(nx.path_graph(4), **arguments, backend="kempe")


def test_the_config_reaches_the_solver(monkeypatch):
    calls, solve = [], kempe.max_clique
    monkeypatch.setattr(
        kempe, "max_clique", lambda graph, **given: calls.append(given) or solve(graph), False
    )
    approximation.max_clique(nx.path_graph(3), backend="kempe")
    with CONFIG(time_limit=3, patience=2, seed=5, workers=1):
        approximation.max_clique(nx.path_graph(3), backend="kempe")
    assert [list(call.values()) for call in calls] == [[10, 0.1, 0, None], [3, 2, 5, 1]]


def test_networkxs_own_tests_fail_only_where_the_manual_says(tmp_path):
    names = ["coloring", "clique", "tests.test_max_weight_clique", "community.tests.test_label_propagation"]
    for name in ("clique", "vertex_cover", "traveling_salesman"):
        names += [f"approximation.{name}", f"approximation.tests.test_{name}"]
    done = run_python(
        *("-m", "pytest", "-q", "--tb=no", "-p", "no:cacheprovider", "--doctest-modules", "--pyargs"),
        *(f"networkx.algorithms.{name}" for name in names),
        env={
            "NETWORKX_TEST_BACKEND": "kempe",
            "NETWORKX_FALLBACK_TO_NX": "True",
            "COLUMNS": "300",
            "PYTHONHASHSEED": "0",
        },
        cwd=tmp_path,
    )
    failed = {re.split(r"[:.]", test)[-1] for test in re.findall(r"(?m)^(?:FAILED|ERROR) (\S+)", done.stdout)}
    listed = (ROOT / "docs" / "networkx.md").read_text("utf-8").partition("own tests")[2]
    assert "test_special_cases" in failed, "the tests did not reach Kempe"
    assert failed <= set(re.findall(r"`(\w+)`", listed))
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) > 100


def test_a_declined_call_leaves_its_iterator_whole():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, -1, "weight")
    with nx.config.backend_priority(algos=["kempe"]):
        assert len(approximation.simulated_annealing_tsp(graph, iter([0, 1, 2, 3, 0]), seed=0)) == 5


def test_narrow_floats_are_weights():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(np.float32([1, 2.5, 1]))), "cost")
    assert approximation.min_weighted_vertex_cover(graph, "cost", backend="kempe") == {0, 2}
    assert kempe.max_clique(graph, weight="cost", time_limit=np.float32(9)).value == 3.5
