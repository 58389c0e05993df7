import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, linprog, milp
from support import examples

import kempe
from kempe.inputs.labelled_graph import adjacency_of
from kempe.problems.coloring.bounds.covering import listing
from kempe.problems.coloring.bounds.covering.prices import rising_prices
from kempe.problems.coloring.bounds.covering.search import cover_by
from kempe.search.work import finish

densities = st.sampled_from([0.3, 0.6, 0.9])
graphs = st.builds(nx.gnp_random_graph, st.integers(1, 22), densities, st.integers(0, 999))


def sets_of(graph, maximal=True):
    sets = finish(listing.independent_sets(adjacency_of(kempe.Graph(graph)), maximal=maximal))
    return sets, [sorted(members.tolist()) for members in np.split(sets.heads, sets.starts[1:])]


@pytest.mark.parametrize(("size", "density"), [(1, 0), (5, 0), (30, 0.3), (64, 0.7), (150, 0.9)])
def test_the_sets_are_those_of_networkx(size, density):
    graph = nx.gnp_random_graph(size, density, seed=0)
    assert sorted(sets_of(graph)[1]) == sorted(map(sorted, nx.find_cliques(nx.complement(graph))))
    every = nx.enumerate_all_cliques(nx.complement(graph))
    assert sorted(sets_of(graph, maximal=False)[1]) == sorted(map(sorted, every))


@pytest.mark.parametrize("limit", ["MAX_SETS", "MAX_MEMBERS"])
def test_too_many_sets_are_not_listed(monkeypatch, limit):
    monkeypatch.setattr(listing, limit, 50)
    assert (
        finish(listing.independent_sets(adjacency_of(kempe.Graph(nx.cycle_graph(20))), maximal=True)) is None
    )


@examples(30)
@given(graphs)
def test_prices_and_covers_agree_with_linear_and_integer_programming(graph):
    sets, members = sets_of(graph)
    holds, ones = (
        np.array([[vertex in each for each in members] for vertex in graph], int),
        np.ones(sets.size),
    )
    fractional = linprog(ones, -holds, -np.ones(len(graph))).fun
    fewest = round(milp(ones, integrality=ones, constraints=LinearConstraint(holds, lb=1)).fun)
    prices = max(rising_prices(sets, len(graph)), key=lambda each: each.colors)
    assert 0.98 * fractional <= prices.colors <= fractional + 1e-6
    assert finish(cover_by(fewest - 1, sets, prices)) is None
    assert kempe.verify(graph, finish(cover_by(fewest, sets, prices)), k=fewest)


def test_nine_colours_are_too_few_for_queens_on_nine_by_nine():
    squares = itertools.combinations(itertools.product(range(9), repeat=2), 2)
    graph = [((a, b), (c, d)) for (a, b), (c, d) in squares if a == c or b == d or abs(a - c) == abs(b - d)]
    result = kempe.color(graph, max_steps=10**8, workers=1)
    assert (result.value, result.optimal) == (10, True)
