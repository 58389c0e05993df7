"""Fixed and allowed colours, balance, distance 2 and groups."""

import itertools
import json

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from samples import read
from support import conflicts, edge_set, random_graphs, run_kempe, write_dimacs

import kempe
from kempe.problems.coloring.portfolio import METHODS

LISTS = st.dictionaries(st.integers(0, 5), st.sets(st.sampled_from([0, 1, 2, 5]), min_size=1, max_size=3))
BRIEFLY = {"max_steps": 200_000, "workers": 1}


def colorings(graph, lists, others):
    return np.array(list(itertools.product(*(lists.get(vertex, others) for vertex in graph))))


def conflicts_of_each(graph, rows):
    return sum((rows[:, u] == rows[:, v] for u, v in graph.edges), np.zeros(len(rows), int))


@pytest.mark.parametrize("method", ["auto", "exact"])
@given(graph=random_graphs(6, min_size=6), lists=LISTS, singletons=st.booleans())
def test_the_fewest_colours_within_lists(graph, lists, singletons, method):
    lists = {vertex: {min(colors)} for vertex, colors in lists.items()} if singletons else lists
    rows = colorings(graph, lists, range(7))
    proper = np.sort(rows[conflicts_of_each(graph, rows) == 0])
    constraints = (
        {"fixed": {v: min(colors) for v, colors in lists.items()}} if singletons else {"allowed": lists}
    )
    if not len(proper):
        with pytest.raises(kempe.ImpossibleError):
            kempe.color(graph, method=method, time_limit=600, **constraints)
        return
    result = kempe.color(graph, method=method, time_limit=600, **constraints)
    assert result.value == result.bound == 1 + np.count_nonzero(np.diff(proper), axis=1).min()
    assert all(result.solution[vertex] in colors for vertex, colors in lists.items())
    assert kempe.verify(graph, result, **constraints)


@given(graph=random_graphs(6, min_size=6), lists=LISTS)
def test_the_fewest_conflicts_within_lists(graph, lists):
    lists = {vertex: colors - {5} or {0, 1} for vertex, colors in lists.items()}
    if any(len(lists.get(u, ())) == 1 and lists[u] == lists.get(v) for u, v in graph.edges):
        with pytest.raises(kempe.ImpossibleError, match="must both take"):
            kempe.k_color(graph, 3, allowed=lists)
        return
    result = kempe.k_color(graph, 3, allowed=lists, **BRIEFLY)
    assert result.bound <= result.value == conflicts_of_each(graph, colorings(graph, lists, range(3))).min()


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_every_method_keeps_to_the_lists(method):
    graph, rng = nx.gnp_random_graph(80, 0.3, seed=0), np.random.default_rng(0)
    allowed, options = (
        {vertex: rng.permutation(8)[:4] for vertex in range(60)},
        {"method": method.name, "max_steps": 20_000},
    )
    listed = kempe.k_color(graph, 8, allowed=allowed, **options).solution
    assert all(listed[vertex] in colors for vertex, colors in allowed.items())
    pinned = kempe.color(graph, fixed={0: 30, 1: 2}, **options).solution
    assert (pinned[0], pinned[1], conflicts(graph, pinned)) == (30, 2, 0)
    wide = kempe.color(
        graph, allowed={vertex: range(vertex % 3, 40, 2) for vertex in graph}, **options
    ).solution
    assert all(wide[vertex] % 2 == vertex % 3 % 2 for vertex in graph)


def test_the_search_brings_in_colours_that_many_lists_share():
    allowed = {vertex: [vertex % 50, 100, 101] for vertex in range(100)}
    assert kempe.color(nx.path_graph(100), allowed=allowed, method="tabucol", **BRIEFLY).value == 2


def test_a_sudoku():
    solved = [(3 * (row % 3) + row // 3 + column) % 9 for row in range(9) for column in range(9)]
    clues = {cell: solved[cell] for cell in range(81) if cell * 7 % 10 < 4}
    for result in (
        kempe.color(nx.sudoku_graph(), fixed=clues),
        kempe.k_color(nx.sudoku_graph(), 9, fixed=clues),
    ):
        assert (result.optimal, set(result.solution.values())) == (True, set(range(9)))
        assert clues.items() <= result.solution.items()


@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        ({"fixed": {"a": 0, "b": 0}}, "neighbours 'a' and 'b' must both take colour 0"),
        ({"fixed": {"a": 0}, "allowed": {"a": [1]}}, "'a' is fixed to colour 0, which it is not allowed"),
        ({"allowed": {"c": []}}, "'c' is allowed no colour"),
        (
            {"fixed": {"a": 0, "c": 1}, "allowed": {"b": [0, 1]}},
            "neighbours 'a', 'c' take every colour that 'b'",
        ),
    ],
)
def test_a_clash_names_its_vertices(constraints, cause):
    with pytest.raises(kempe.ImpossibleError, match=cause):
        kempe.color(nx.path_graph("abc"), **constraints)


@pytest.mark.parametrize(
    "options",
    [
        {"fixed": {9: 0}},
        {"fixed": {0: -1}},
        {"allowed": {0: 1}},
        {"allowed": {0: [0.5]}},
        {"allowed": {0: range(10**18)}},
        {"allowed": [[0]]},
        {"distance": 3},
        {"weight": [1, 1]},
    ],
)
def test_a_bad_constraint_is_refused(options):
    with pytest.raises(kempe.InputError):
        kempe.color(nx.path_graph(2), **options)


def test_not_found_differs_from_impossible():
    graph = nx.mycielski_graph(5)
    with pytest.raises(kempe.NotFoundError):
        kempe.color(graph, allowed=dict.fromkeys(graph, range(4)), method="tabucol", max_steps=1000)
    with pytest.raises(kempe.ImpossibleError):
        kempe.color(graph, allowed=dict.fromkeys(graph, range(4)), time_limit=600)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", json.dumps({"1": [4, 5], "2": [4]})),
        ("a.csv", "vertex,allowed\n1,4 5\n2,4\n"),
        ("a.csv", 'Colours;Note;Vertex\n"4, 5";x;1\n4;;2\n'),
        ("a.csv", "1,4,5\n2,4\n"),
        ("a.csv", "exam,slot\n1,4\n2,4\n1,5\n"),
    ],
)
def test_lists_from_files(tmp_path, name, content):
    (tmp_path / name).write_text(content)
    assert kempe.color([(1, 2)], allowed=tmp_path / name).solution == {1: 5, 2: 4}


def test_constraints_on_the_command_line(tmp_path):
    write_dimacs(tmp_path / "g.col", nx.path_graph(3))
    (tmp_path / "fixed.csv").write_text("vertex,color\n1,0\n3,0\n")
    assert (
        run_kempe(
            "color", "g.col", "--fixed", "fixed.csv", "--balanced", "-o", "a.json", cwd=tmp_path
        ).returncode
        == 0
    )
    assert run_kempe("verify", "g.col", "a.json", "--fixed", "fixed.csv", cwd=tmp_path).returncode == 0
    assert run_kempe("verify", "g.col", "a.json", "--distance", 2, cwd=tmp_path).returncode == 1
    clash = run_kempe("color", "g.col", "--fixed", "fixed.csv", "--distance", 2, cwd=tmp_path)
    assert (clash.returncode, "neighbours 1 and 3" in clash.stderr) == (1, True)


def sizes(result):
    return sorted(map(len, result.classes()))


def test_balanced_classes():
    assert sizes(kempe.color(nx.cycle_graph(4), balanced=True)) == [2, 2]
    with pytest.warns(kempe.KempeWarning, match="not equitable"):
        assert sizes(kempe.color(nx.star_graph(5), balanced=True)) == [1, 5]
    assert sizes(kempe.k_color(nx.empty_graph(9), 3, balanced=True)) == [3, 3, 3]
    graph = nx.random_geometric_graph(400, 0.1, seed=0)
    plain, even = kempe.color(graph), kempe.color(graph, balanced=True, fixed={7: 3})
    assert (even.value, even.solution[7]) == (plain.value, 3)
    assert np.ptp(sizes(even)) <= 1 < np.ptp(sizes(plain))


def test_balanced_weights():
    graph, weights = nx.gnp_random_graph(60, 0.05, seed=1), [1 + vertex**2 % 17 for vertex in range(60)]
    result = kempe.color(graph, balanced=True, weight=weights)
    assert np.ptp(np.bincount(result.to_array(), weights)) <= 1


@given(random_graphs(10))
def test_distance_two_colours_the_square(graph):
    result = kempe.color(graph, distance=2, time_limit=600)
    assert conflicts(nx.power(graph, 2), result.solution) == 0
    assert result.value == kempe.color(nx.power(graph, 2), time_limit=600).value


def test_the_columns_of_a_jacobian(tmp_path):
    arrowhead = np.eye(5)
    arrowhead[0] = arrowhead[:, 0] = 1
    assert kempe.color(kempe.Graph.from_jacobian(scipy.sparse.csr_array(arrowhead))).value == 5
    band = scipy.sparse.diags_array([1.0, 1.0, 1.0], offsets=[0, 1, 2], shape=(6, 8))
    assert (kempe.color(band, distance=2).value, len(kempe.color(band, distance=2).solution)) == (3, 8)
    content = "%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n1 3\n2 2\n"
    assert read(content, format="jacobian") == ([1, 2, 3], edge_set([(1, 3)]))


def test_groups_and_enrolment_lists():
    expected = (
        ["0001", "0007", "0002", "0009"],
        edge_set([("0001", "0007"), ("0001", "0002"), ("0002", "0007")]),
    )
    assert read("0001 0007 0002 \r\n\r\n0007 0001\r\n0009\r\n", "exams.stu") == expected
    with pytest.raises(kempe.InputError, match=r"GB of memory|more than the limit"):
        kempe.Graph.from_groups([range(10**5)])
