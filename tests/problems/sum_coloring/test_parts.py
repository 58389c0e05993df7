import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import random_graphs

import kempe
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels.arrays import HUGE, NONE, record
from kempe.problems.cliques.engine import by_packings
from kempe.problems.sum_coloring.goal import Individual, ranked
from kempe.problems.sum_coloring.methods import annealing, dense_annealing, double_neighbourhood, double_phase
from kempe.problems.sum_coloring.methods.classes import classes_of, shift_change
from kempe.problems.sum_coloring.methods.crossovers import dgx, ggx, mgpx
from kempe.problems.sum_coloring.methods.greedy import low_degrees_first
from kempe.problems.sum_coloring.methods.hsa import replaced
from kempe.problems.sum_coloring.methods.masc import eliminated
from kempe.search.work import StepBudget, finish


def rng(seed=0):
    return np.random.default_rng(seed)


def start_of(graph):
    adjacency = adjacency_of(kempe.Graph(graph))
    return adjacency, ranked(low_degrees_first(adjacency)).colors


def colors_of(*classes):
    color_of = {vertex: color for color, members in enumerate(classes) for vertex in members}
    return np.array([color_of[vertex] for vertex in sorted(color_of)], np.int32)


def assert_counted(graph, state):
    rivals = nx.to_numpy_array(graph, dtype=int) @ np.eye(len(state.sizes), dtype=int)[state.colors]
    own, sizes = rivals[np.arange(len(graph)), state.colors], np.bincount(state.colors)
    assert np.array_equal(state.rivals, rivals)
    assert np.array_equal(state.closed, np.count_nonzero(rivals, axis=1))
    assert state.tally.conflicts == own.sum() // 2
    assert sorted(state.conflicting.members[: state.conflicting.size[0]]) == np.flatnonzero(own).tolist()
    assert state.tally.cost == (
        -(sizes @ (sizes + 1)) // 2 if state.tally.of_cliques else ranked(state.colors).cost
    )


@pytest.mark.parametrize("of_cliques", [False, True])
@given(random_graphs(30, 2))
def test_the_double_phase_search_keeps_its_counts(of_cliques, graph):
    state, phase = classes_of(*start_of(graph), rng(), of_cliques=of_cliques), record(double_phase.Phase)
    phase.patience, phase.perturbations_left, phase.lowest = 3, 1000, HUGE
    for _ in range(5):
        double_phase.take_steps(state, phase, 77)
        assert_counted(graph, state)


@given(random_graphs(25, 2))
def test_chains_are_those_that_shift_the_most(graph):
    state = classes_of(*start_of(graph), rng())
    chains = double_neighbourhood.chains_of(state)
    double_neighbourhood.exchange_chains(state, chains, 2, HUGE, 20)
    assert_counted(graph, state)
    assert not state.tally.conflicts
    for a, b in itertools.permutations(range(state.tally.k), 2):
        parts = nx.connected_components(graph.subgraph(np.flatnonzero(np.isin(state.colors, (a, b)))))
        shifts = [sum(1 if state.colors[v] == a else -1 for v in part) for part in parts if len(part) > 1]
        assert (None if chains.member[a, b] == NONE else chains.shift[a, b]) == max(shifts, default=None)
        for count in range(state.sizes[a] + 1):
            moved = state.colors.copy()
            moved[np.flatnonzero(moved == a)[:count]] = b
            assert shift_change(state, a, b, count) == ranked(moved).cost - state.tally.cost


@given(random_graphs(40, 2))
def test_annealing_keeps_its_loads(graph):
    adjacency, colors = start_of(graph)
    state = annealing.new_state(adjacency, colors, annealing.Recipe(100, 0.3, 0.2, 3), rng())
    annealing.visit_vertices(state, 40 * len(graph))
    tails, loads = np.repeat(np.arange(len(graph)), adjacency.degrees), np.zeros_like(state.load)
    np.add.at(loads, (tails, state.colors[adjacency.heads]), state.weights)
    assert np.array_equal(state.load, loads)
    assert state.progress.conflicts == sum(state.colors[u] == state.colors[v] for u, v in graph.edges)
    assert state.progress.cost == ranked(state.colors).cost


@given(random_graphs(90, 1))
def test_dense_annealing_stays_legal(graph):
    state = dense_annealing.new_state(*start_of(graph), rng())
    dense_annealing.fill_classes(state, 2.0, 3000)
    assert all(state.colors[u] != state.colors[v] for u, v in graph.edges)
    assert state.progress.cost == ranked(state.colors).cost
    assert np.array_equal(state.own_size[: len(graph)], np.bincount(state.colors)[state.colors])


def test_dense_annealing_stops_a_class_short_of_overflow():
    adjacency = adjacency_of(kempe.Graph(nx.star_graph(400)))
    state = dense_annealing.new_state(
        adjacency, ranked(np.append(4, np.arange(400, dtype=np.int32) % 4)).colors, rng()
    )
    dense_annealing.fill_classes(state, 0.1, 20_000)
    assert state.sizes.max() == dense_annealing.LARGEST_CLASS
    assert state.sizes[state.colors[0]] == 1


def test_mgpx_gives_the_child_of_the_thesis():
    """The text names each class taken and its parent. The parents' other classes are only in the figure."""
    parents = [
        colors_of("abcde", "hr", "mu", "gn"),
        colors_of("abhg", "cdm", "en", "ru"),
        colors_of("ahmn", "bcg", "der", "u"),
    ]
    for seed in range(10):
        assert np.array_equal(mgpx(parents, rng(seed)), colors_of("abcde", "hmn", "ru", "g"))


def test_dgx_takes_four_to_six_of_nine_disputed_vertices_from_the_first_parent():
    first, second = np.arange(10, dtype=np.int32) * 2, np.append(np.int32(0), np.ones(9, np.int32))
    largest = {np.bincount(dgx(first, second, rng(seed)))[0] for seed in range(40)}
    assert largest == {3, 4, 5}


def test_ggx_keeps_the_largest_classes_of_one_parent():
    first, second = colors_of("ABCD", "EFG", "HIJ"), colors_of("AEHIJ", "BCF", "DG")
    children = {tuple(ggx(first, second, rng(seed))) for seed in range(20)}
    assert children == {tuple(colors_of("AEHIJ", "BCD", "FG")), tuple(colors_of("AEHIJ", "BCF", "D", "G"))}


def test_population_updates():
    population = [Individual(np.full(50, color, np.int32), cost) for color, cost in enumerate((10, 30, 20))]
    far, near = np.full(50, 9, np.int32), np.append(np.zeros(49, np.int32), 9)
    assert replaced(population, Individual(far, 30), rng()) == 1
    assert replaced(population, Individual(near, 10), rng()) == 0
    assert {replaced(population, Individual(near, 11), rng(seed)) for seed in range(60)} == {None, 1}
    assert eliminated([*population, Individual(far, 15)], rng()) == 1
    assert {eliminated([*population, Individual(far, 40)], rng(seed)) for seed in range(40)} == {1, 3}
    assert eliminated([Individual(near, 12), *population], rng()) == 0  # Crowded, though good.


def test_packing_takes_disjoint_sets_where_one_at_a_time_could_spoil_them():
    cliques = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6)]
    graph = nx.complement(nx.Graph(pair for clique in cliques for pair in itertools.combinations(clique, 2)))
    for seed in range(5):
        colors = finish(
            by_packings(adjacency_of(kempe.Graph(graph)), 0, 100, 2000, StepBudget(None), rng(seed))
        )
        assert np.bincount(colors).tolist() == [3, 3, 3]
