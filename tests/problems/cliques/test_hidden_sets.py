"""The searches and the bound for graphs that are made of cliques, and for sets of a fixed size."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import random_graphs

import kempe
from kempe.graph.adjacency import bit_rows
from kempe.inputs.labelled_graph import adjacency_of
from kempe.problems.cliques.methods.arena import Arena
from kempe.problems.cliques.methods.clique_partition import clique_partition
from kempe.problems.cliques.methods.fixed_size import fixed_size_search
from kempe.problems.cliques.methods.one_from_each import one_from_each_clique
from kempe.search.work import StepBudget, finish

VARIABLES, VALUES = 20, 11


def made_of_cliques(seed):
    """Return a graph of Xu and Li's model RB, numbered at random. Its largest set has a vertex a clique."""
    rng = np.random.default_rng(seed)
    variable, value = np.divmod(np.arange(VARIABLES * VALUES), VALUES)
    constrained = rng.random((VARIABLES, VARIABLES)) < 0.7
    forbidden = constrained[variable][:, variable] & (rng.random((len(value), len(value))) < 0.25)
    forbidden &= (value[:, None] + value) > 0
    edges = np.triu(forbidden | (variable[:, None] == variable), 1)
    order = rng.permutation(len(value))
    return nx.from_numpy_array((edges | edges.T)[order][:, order])


def sets_found(search, graph, slices):
    found = []
    adjacency = adjacency_of(kempe.Graph(graph))
    weights = np.ones(len(graph), np.int64)
    arena = Arena(adjacency, weights, lambda chosen: found.append(chosen.copy()), StepBudget(None), 0)
    taken = len(list(itertools.islice(search(arena, np.random.default_rng(0)), slices)))
    return [np.flatnonzero(chosen).tolist() for chosen in found], taken


@given(random_graphs(70, 1))
def test_a_partition_into_cliques_is_one(graph):
    cliques = finish(clique_partition(bit_rows(adjacency_of(kempe.Graph(graph)))))
    assert cliques.min() == 0
    for u, v in itertools.combinations(graph, 2):
        assert cliques[u] != cliques[v] or graph.has_edge(u, v)


@pytest.mark.parametrize("seed", range(3))
def test_the_cliques_are_found_whatever_the_numbering(seed):
    rows = bit_rows(adjacency_of(kempe.Graph(made_of_cliques(seed))))
    assert np.bincount(finish(clique_partition(rows))).tolist() == [VALUES] * VARIABLES


@pytest.mark.parametrize("search", [one_from_each_clique, fixed_size_search])
def test_a_search_reaches_the_hidden_set_through_independent_ones(search):
    graph = made_of_cliques(0)
    sets, _ = sets_found(search, graph, 200)
    assert not any(graph.subgraph(members).edges for members in sets)
    assert max(map(len, sets)) == VARIABLES


def test_ulsa_gives_up_on_a_graph_of_another_kind():
    sets, slices = sets_found(one_from_each_clique, nx.gnp_random_graph(200, 0.1, 0), 1000)
    assert not sets
    assert slices < 200
