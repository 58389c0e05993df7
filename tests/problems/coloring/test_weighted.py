"""Conflicts with costs, and equitable colourings."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import kempe

TRIANGLE = [(0, 1, 5), (1, 2, 2), (0, 2, 9)]
MATRIX = np.array([[0, 5, 9], [5, 0, 2], [9, 2, 0]])


def sizes(result):
    return sorted(map(len, result.classes()))


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (TRIANGLE, True),
        (TRIANGLE + [(v, u, cost) for u, v, cost in TRIANGLE], True),
        (MATRIX, True),
        (MATRIX + np.eye(3), True),
        (scipy.sparse.csr_array(np.triu(MATRIX)), True),
        (nx.from_numpy_array(MATRIX), True),
        (nx.from_numpy_array(MATRIX, edge_attr="dislike"), "dislike"),
        (pd.DataFrame(TRIANGLE, columns=["guest1", "guest2", "dislike"]), "dislike"),
        (pd.DataFrame(MATRIX, index=list("abc"), columns=list("abc")), True),
        ("from,to,cost\na,b,5\nb,c,2\na,c,9\n", True),
        (",a,b,c\na,,5,9\nb,5,,2\nc,9,2,\n", True),
        ("p edge 3 3\ne 1 2 5\ne 2 3 2\ne 1 3 9\n", True),
        ("%%MatrixMarket matrix coordinate integer symmetric\n3 3 3\n2 1 5\n3 2 2\n3 1 9\n", True),
    ],
)
def test_costs_in_any_shape(tmp_path, source, name):
    if isinstance(source, str):
        (path := tmp_path / "costs.txt").write_text(source)
        source = path
    result = kempe.k_color(source, 2, edge_weight=name)
    assert (result.value, result.optimal) == (2, True)
    assert kempe.verify(source, result, edge_weight=name).value == 2


def test_repeated_pairs_add_up_with_a_warning():
    with pytest.warns(kempe.KempeWarning, match="added up"):
        assert kempe.k_color([*TRIANGLE, (2, 1, 1)], 2, edge_weight=True).value == 3
    with pytest.warns(kempe.KempeWarning, match="added up"):
        assert kempe.k_color(np.array([[0, 1, 2], [3, 0, 1], [2, 2, 0]]), 1, edge_weight=True).value == 11


def test_two_who_are_fixed_together_pay():
    result = kempe.k_color(TRIANGLE, 2, edge_weight=True, fixed={0: 1, 2: 1})
    assert (result.value, result.solution) == (9, {0: 1, 1: 0, 2: 1})


@pytest.mark.parametrize(
    ("source", "terms", "cause"),
    [
        ([(0, 1, -1)], {}, r"the edge \(0, 1\): a weight must be a number from 0"),
        ([(0, 1, float("inf"))], {}, "a weight must be a number from 0"),
        ([(0, 1, 1), (1, 2)], {}, r"the edge \(1, 2\): it has no weight"),
        (nx.path_graph(2), {"edge_weight": "cost"}, "it has no cost"),
        (TRIANGLE, {"edge_weight": 3}, "edge_weight must be True"),
        (TRIANGLE, {"distance": 2}, "distance must be 1"),
        (TRIANGLE, {"method": "tabucol"}, "tabucol counts conflicts"),
        (
            TRIANGLE,
            {"balanced": True, "fixed": dict.fromkeys(range(3), 0)},
            "no way to make the classes even",
        ),
    ],
)
def test_bad_input(source, terms, cause):
    with pytest.raises(kempe.InputError, match=cause):
        kempe.k_color(source, 2, **{"edge_weight": True} | terms)


def test_a_planted_seating_plan_is_found():
    rng = np.random.default_rng(0)
    pairs = itertools.combinations(range(60), 2)
    edges = [(u, v, rng.random() * (1 if (u - v) % 6 else 0.01)) for u, v in pairs]
    result = kempe.k_color(edges, 6, edge_weight=True, balanced=True, max_steps=200_000, workers=1)
    assert all(len({guest % 6 for guest in table}) == 1 for table in result.classes())


def test_two_sides_of_four_make_four_pairs():
    assert sizes(kempe.k_color(nx.complete_bipartite_graph(4, 4), 4, balanced=True)) == [2, 2, 2, 2]


@pytest.mark.parametrize("seed", range(3))
def test_an_equitable_colouring_is_found_where_chains_are_stuck(seed):
    graph = nx.complete_multipartite_graph(6, 12, 18)
    result = kempe.k_color(graph, 6, balanced=True, seed=seed)
    assert (result.value, sizes(result)) == (0, [6] * 6)
    assert kempe.verify(graph, result, k=6, balanced=True)


def test_a_colouring_that_is_not_equitable_is_called_so():
    graph = nx.complete_bipartite_graph(3, 3)
    with pytest.warns(kempe.KempeWarning, match="not equitable: its classes have from 1 to 3 vertices"):
        result = kempe.k_color(graph, 3, balanced=True)
    assert result.value == 0
    assert kempe.verify(graph, result, balanced=True).reason == "its classes have from 1 to 3 vertices"
