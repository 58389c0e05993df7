"""The ways of taking large independent sets out of a graph."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import examples, random_graphs

import kempe
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import NONE
from kempe.problems.cliques.engine import by_annealing, by_coverage
from kempe.problems.cliques.extraction.coverage import most_profitable
from kempe.search.work import StepBudget, finish

EXTRACTORS = pytest.mark.parametrize("extract", [by_annealing, by_coverage])


def extracted(extract, graph, residual, effort):
    adjacency = adjacency_of(kempe.Graph(graph))
    return finish(extract(adjacency, residual, effort, StepBudget(None), np.random.default_rng(0)))


@EXTRACTORS
@examples(60)
@given(random_graphs(30, 1), st.integers(0, 10), st.sampled_from([1, 40]))
def test_the_classes_are_independent_and_leave_few_vertices(extract, graph, residual, effort):
    colors = extracted(extract, graph, residual, effort)
    assert np.count_nonzero(colors == NONE) <= residual
    assert all(colors[u] != colors[v] or colors[u] == NONE for u, v in graph.edges)


@EXTRACTORS
def test_hidden_classes_come_out_whole(extract):
    graph = nx.gnp_random_graph(200, 0.5, seed=0)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if u % 10 == v % 10])
    assert np.bincount(extracted(extract, graph, 0, 1000)).tolist() == [20] * 10


@pytest.mark.parametrize("seed", range(5))
def test_the_most_profitable_sets_are_those_that_enumeration_finds(seed):
    rng = np.random.default_rng(seed)
    pool = [np.sort(rng.choice(25, 5, replace=False)).astype(np.int32) for _ in range(12)]
    weights, prices = rng.integers(5, 10, 25), rng.integers(15, 30, 12)

    def profit(indices):
        covered = {vertex for index in indices for vertex in pool[index]}
        return weights[list(covered)].sum() - prices[list(indices)].sum()

    sets = finish(most_profitable(pool, weights, prices, 20_000, StepBudget(None), rng))
    chosen = [index for index, members in enumerate(pool) if any(members is one for one in sets)]
    subsets = (each for size in range(1, 13) for each in itertools.combinations(range(12), size))
    assert profit(chosen) == max(map(profit, subsets))
