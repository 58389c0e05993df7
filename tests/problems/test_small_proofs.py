"""The exact searches for small instances: each alone against a plain recursion, and as a part of `auto`."""

import functools
import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import random_graphs

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import ints
from kempe.problems.coloring.bounds import partitions
from kempe.problems.coloring.bounds.dolls import nested_search
from kempe.problems.coloring.goal import FewestConflicts
from kempe.problems.densest.bounds import branch_and_bound
from kempe.problems.sum_coloring.bounds.exhaustive import exhaust
from kempe.problems.sum_coloring.goal import LeastSum
from kempe.problems.tours.bounds.branching import one_tree_bound
from kempe.problems.tours.goal import ShortestTour
from kempe.problems.tours.instance import Visits
from kempe.search.incumbent import MAXIMISE, Incumbent
from kempe.search.work import StepBudget, finish


def cores_of(graph):
    return Cores(adjacency_of(kempe.Graph(graph)))


def edges_in_subsets(graph):
    subsets = np.arange(1 << len(graph))
    return sum((subsets >> u & subsets >> v & 1 for u, v in graph.edges), 0 * subsets)


def parts_of(subset):
    part = subset
    while part:
        yield part
        part = part - 1 & subset


def fewest_conflicts(graph, k):
    fewest = inside = edges_in_subsets(graph).tolist()
    for _ in range(k - 1):
        fewest = [
            min((inside[part] + fewest[left ^ part] for part in parts_of(left)), default=0)
            for left in range(len(inside))
        ]
    return fewest[-1]


@given(random_graphs(9, min_size=1), st.integers(2, 5))
def test_conflicts_by_dolls_and_by_partitions(graph, k):
    goals = [FewestConflicts(cores_of(graph), Incumbent.private(), StepBudget(None), k) for _ in range(2)]
    for goal in goals:
        goal.offer(ints(len(graph)))
    finish(nested_search(goals[0], StepBudget(None)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(partitions, "SIZES", range(1, 10))
        patch.setattr(partitions, "FEWEST_COLORS", 2)
        finish(partitions.cheapest_partition(goals[1]))
    assert goals[0].incumbent.optimal
    assert [goal.incumbent.bound for goal in goals] == [fewest_conflicts(graph, k)] * 2


@given(random_graphs(14, min_size=1), st.data())
def test_densest_subgraphs(graph, data):
    k, incumbent = data.draw(st.integers(1, len(graph))), Incumbent.private(MAXIMISE)
    incumbent.offer(-1, None)
    finish(branch_and_bound(cores_of(graph), k, incumbent))
    most = edges_in_subsets(graph)[np.bitwise_count(np.arange(1 << len(graph))) == k].max()
    assert incumbent.bound == most == graph.subgraph(np.flatnonzero(incumbent.best.solution).tolist()).size()


@given(random_graphs(10, min_size=1))
def test_least_sums(graph):
    inside = edges_in_subsets(graph).tolist()

    @functools.cache
    def least(left):
        return left.bit_count() + min(
            (least(left ^ part) for part in parts_of(left) if not inside[part]), default=0
        )

    goal = LeastSum(cores_of(graph), Incumbent.private(), StepBudget(None))
    goal.offer(np.arange(len(graph), dtype=np.int32))
    finish(exhaust(goal))
    assert goal.incumbent.bound == goal.incumbent.best.value == least(len(inside) - 1)


@given(st.integers(4, 11), st.sampled_from([3, 100, 10**12]), st.sampled_from([1, 7]), st.integers(0, 10**6))
def test_tours(size, longest, divisor, seed):
    matrix = np.triu(np.random.default_rng(seed).integers(longest, size=(size, size)), 1) / divisor
    lengths = (matrix := matrix + matrix.T).tolist()

    @functools.cache
    def shortest(city, left):
        return min(
            (lengths[city][other] + shortest(other, left - {other}) for other in left),
            default=lengths[city][0],
        )

    goal = ShortestTour(Visits(range(size), "EXPLICIT", matrix), Incumbent.private(), StepBudget(None))
    goal.offer(np.arange(size, dtype=np.int32))
    finish(one_tree_bound(goal))
    assert goal.incumbent.optimal
    assert goal.incumbent.bound == pytest.approx(shortest(0, frozenset(range(1, size))), rel=1e-12)


@pytest.mark.parametrize(("density", "seed"), list(itertools.product([0.3, 0.6, 0.9], range(2))))
def test_auto_proves_small_instances(density, seed):
    rng, graph = np.random.default_rng(seed), functools.partial(nx.gnp_random_graph, p=density, seed=seed)
    streets = [(stop, (stop + 1) % 12, rng.integers(1, 20), rng.integers(1, 9)) for stop in range(12)]
    calls = [
        *(functools.partial(kempe.k_color, graph(20), k) for k in (2, 3, 5, 8)),
        functools.partial(kempe.densest_subgraph, graph(25), 12),
        functools.partial(kempe.sum_color, graph(20)),
        functools.partial(kempe.route, streets, depot=0, capacity=40 * density),
        functools.partial(kempe.tour, rng.random((40, 2))),
    ]
    assert all(call(workers=1, time_limit=100).optimal for call in calls)


def test_two_colours_for_the_petersen_graph_and_four_vertices_of_a_ring():
    for result in kempe.k_color(nx.petersen_graph(), 2), kempe.densest_subgraph(nx.cycle_graph(6), 4):
        assert (result.value, result.optimal) == (3, True)
