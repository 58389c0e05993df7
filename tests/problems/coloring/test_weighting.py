import networkx as nx
import numpy as np
import pytest
from support import subproblem_of

from kempe.graph.adjacency import twin_arcs
from kempe.kernels.arrays import ints
from kempe.kernels.best_seen import start_from
from kempe.kernels.indexed_set import new_set, set_of
from kempe.problems.coloring.methods.weighting.edge_form import repair_edges
from kempe.problems.coloring.methods.weighting.lists import Arcs, list_conflicts
from kempe.problems.coloring.methods.weighting.matrix import first_weights, new_loads
from kempe.problems.coloring.methods.weighting.state import new_state
from kempe.problems.coloring.methods.weighting.vertex_form import as_bit_rows, color_vertices, new_noise

GRAPH, K = nx.gnp_random_graph(40, 0.5, seed=0), 5


def faults(state):
    return sorted(state.faults.members[: state.faults.size[0]])


@pytest.mark.parametrize("in_bits", [False, True])
@pytest.mark.parametrize("noisy", [False, True])
def test_the_vertex_form_evicts_the_least_weight_and_raises_it(in_bits, noisy):
    subproblem, matrix = subproblem_of(GRAPH, K)
    graph = as_bit_rows(subproblem.bit_rows) if in_bits else subproblem.graph
    noise = new_noise(K, 0.12 * noisy, np.random.default_rng(0))
    excesses = []
    colors = subproblem.opening_without_conflicts()
    state = new_state(
        K, subproblem.barred, colors, set_of(colors == K), ints(len(colors), 1), np.random.default_rng(0)
    )
    start_from(state.best, colors, state.faults.size[0])
    for _ in range(300):
        before, weights = colors.copy(), state.weights.copy()
        color_vertices(state, graph, noise, 1)
        (vertex,) = np.flatnonzero((before == K) & (colors != K))
        evicted = (before != K) & (colors == K)
        assert np.array_equal(evicted, matrix[vertex] * (before == colors[vertex]))
        cheapest = np.bincount(before, matrix[vertex] * weights)[:K].min()
        assert weights[evicted].sum() * noise.min() <= cheapest * noise.max()
        excesses.append(weights[evicted].sum() - cheapest)
        assert np.array_equal(state.weights, weights + evicted)
        assert faults(state) == np.flatnonzero(colors == K).tolist()
        assert state.best.cost[0] == np.sum(state.best.values == K) <= len(faults(state))
    assert any(excesses) == noisy


def test_the_edge_form_moves_to_the_cheapest_colour_and_raises_new_conflicts():
    subproblem, _ = subproblem_of(GRAPH, K)
    graph, colors = subproblem.graph, subproblem.opening()
    tails, heads, twins = np.repeat(np.arange(graph.size), graph.degrees), graph.heads, twin_arcs(graph)
    assert np.array_equal(heads[twins], tails)
    state = new_state(
        K, subproblem.barred, colors, new_set(len(twins)), ints(len(twins), 1), np.random.default_rng(0)
    )
    list_conflicts(state, Arcs(graph, twins))
    start_from(state.best, colors, state.faults.size[0])
    for _ in range(300):
        before, weights = colors.copy(), state.weights.copy()
        repair_edges(state, Arcs(graph, twins), 1)
        (vertex,) = np.flatnonzero(before != colors)
        prices = np.bincount(before[heads], weights * (tails == vertex), minlength=K)
        assert prices[before[vertex]] > 0
        assert prices[colors[vertex]] == np.delete(prices, before[vertex]).min()
        clashing = colors[tails] == colors[heads]
        assert np.array_equal(state.weights, weights + (clashing & (before[tails] != before[heads])))
        assert faults(state) == np.flatnonzero(clashing & (tails < heads)).tolist()
        assert 2 * state.best.cost[0] == np.sum(state.best.values[tails] == state.best.values[heads])


def test_the_dense_edge_form_does_the_same_and_keeps_its_table():
    subproblem, matrix = subproblem_of(nx.gnp_random_graph(70, 0.5, seed=0), K)
    size, colors = subproblem.graph.size, subproblem.opening()
    state = new_state(K, subproblem.barred, colors, new_set(size * size), ints(0), np.random.default_rng(0))
    table = new_loads(state, first_weights(subproblem.graph), subproblem.bit_rows)
    start_from(state.best, colors, state.faults.size[0])
    weights = table.weights[:, :size]
    assert np.array_equal(weights, matrix)
    for _ in range(300):
        before, old_weights = colors.copy(), weights.copy()
        repair_edges(state, table, 1)
        (vertex,) = np.flatnonzero(before != colors)
        prices = np.bincount(before, old_weights[vertex], minlength=K)
        assert prices[before[vertex]] > 0
        assert prices[colors[vertex]] == np.delete(prices, before[vertex]).min()
        clashing = matrix * (colors == colors[:, None])
        assert np.array_equal(weights, old_weights + clashing * (before != before[:, None]))
        assert faults(state) == np.flatnonzero(np.triu(clashing)).tolist()
        assert np.array_equal(table.loads[:, :size], (colors == np.arange(K)[:, None]) @ weights)
