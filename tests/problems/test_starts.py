"""A start that the search does not beat comes back as it was."""

import networkx as nx
import pytest
from hypothesis import given
from support import random_graphs

import kempe

PATH, CYCLE = nx.path_graph(6), nx.cycle_graph(5)


@pytest.mark.parametrize(
    ("solve", "graph", "terms", "colors"),
    [
        (kempe.k_color, PATH, {"k": 3}, [2, 1, 0, 2, 0, 1]),
        (kempe.k_color, PATH, {"k": 9}, [8, 1, 8, 4, 1, 4]),
        (kempe.k_color, PATH, {"k": 3, "balanced": True}, [2, 1, 0, 2, 0, 1]),
        (kempe.k_color, PATH, {"k": 3, "method": "annealing"}, [2, 1, 0, 2, 0, 1]),
        (kempe.k_color, CYCLE, {"k": 2}, [1, 1, 0, 1, 0]),
        (kempe.color, CYCLE, {}, [2, 0, 1, 2, 1]),
        (kempe.color, CYCLE, {"fixed": {0: 7}}, [7, 3, 1, 7, 1]),
        (kempe.color, CYCLE, {"allowed": {0: [1, 2]}}, [2, 0, 1, 2, 1]),
        (kempe.sum_color, CYCLE, {}, [2, 3, 1, 2, 1]),
        (kempe.sum_color, PATH, {}, [2, 1, 2, 1, 2, 1]),
    ],
)
def test_an_optimal_colouring_keeps_its_names(solve, graph, terms, colors):
    start, seen = dict(enumerate(colors)), []
    assert solve(graph, initial=start, on_improve=seen.append, **terms).solution == start
    assert [result.solution for result in seen] == [start]


def test_colours_that_no_answer_may_have_are_renamed_in_their_order():
    assert kempe.color(CYCLE, initial=[9, 1, 5, 9, 5]).to_array().tolist() == [2, 0, 1, 2, 1]
    assert kempe.k_color(CYCLE, 3, initial=[3, 1, 2, 3, 2]).to_array().tolist() == [2, 0, 1, 2, 1]


@pytest.mark.parametrize("solve", [kempe.color, kempe.edge_color])
@given(graph=random_graphs(8))
def test_any_optimal_colouring_stays(solve, graph):
    best = solve(graph, workers=1)
    start = {item: best.value - 1 - color for item, color in best.solution.items()}
    assert solve(graph, initial=start, workers=1).solution == start


def test_channels_stay_off_the_grid_of_the_separations():
    start = {"a": [1], "b": [5], "c": [2]}
    assert kempe.bandwidth_color([("a", "b", 4), ("b", "c", 2)], initial=start).solution == start


@pytest.mark.parametrize("cost", [1, 0.1])
@pytest.mark.parametrize("step", [1, -1])
def test_an_optimal_round_keeps_its_direction(cost, step):
    streets = [(u, v, cost * (1 + u)) for u, v in CYCLE.edges]
    start = [[(step * place % 5, step * (place + 1) % 5) for place in range(5)]]
    assert kempe.route(streets, depot=0, initial=start).solution == start


def test_the_copies_of_an_edge_keep_their_colours():
    edges = [("a", "b"), ("b", "c"), ("b", "a")]
    start = {("a", "b", 0): 2, ("b", "c", 0): 0, ("b", "a", 1): 1}
    given = dict(sorted(start.items()))
    assert kempe.edge_color(edges, initial=given).solution == start
    assert kempe.edge_color(edges, initial=start).solution == start
