"""The reductions against brute force, and each search's incremental state against a recount."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import examples, heaviest_independent_set, random_graphs, weights_for

import kempe
from kempe.distances import hamming
from kempe.graph.adjacency import edge_ends
from kempe.guided.walker import Point
from kempe.guided.watch import Rules
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels.arrays import ints
from kempe.methods import DlsMc, Sbts
from kempe.problems.cliques.methods import annealing, cover_weighting, dls_mc, sbts
from kempe.problems.cliques.methods.arena import Arena
from kempe.problems.cliques.methods.set_tools import best_of_both, clique_cover, greedy_set
from kempe.problems.cliques.reductions.rounds import reduced_once, unreduced
from kempe.problems.densest.methods.walker import SwapWalker
from kempe.search.clock import Clock
from kempe.search.incumbent import MAXIMISE, Incumbent
from kempe.search.work import StepBudget, finish

GRAPH = nx.gnp_random_graph(130, 0.15, seed=0)
MATRIX = nx.to_numpy_array(GRAPH, dtype=int)
WEIGHTS = np.arange(130) % 7 + 1


def problem_of(graph, weights=None):
    return unreduced(adjacency_of(kempe.Graph(graph)), np.array(weights or [1] * len(graph), np.int64))


def as_networkx(adjacency):
    graph = nx.empty_graph(adjacency.size)
    graph.add_edges_from(zip(*(ends.tolist() for ends in edge_ends(adjacency)), strict=True))
    return graph


@st.composite
def sparse_graphs_with_twins(draw):
    size = draw(st.integers(1, 16))
    graph = nx.gnm_random_graph(size, draw(st.integers(size, 3 * size)), seed=draw(st.integers(0, 10**6)))
    for original in draw(st.lists(st.integers(0, size - 1), max_size=3)):
        graph.add_node(twin := len(graph))
        graph.add_edges_from((twin, neighbour) for neighbour in list(graph[original]))
    return graph


@examples(800)
@given(sparse_graphs_with_twins(), st.sampled_from([None, "small"]))
def test_each_round_of_reductions_keeps_the_optimum_and_lifts_any_set(graph, kind):
    weights = weights_for(graph, kind)
    whole = problem = problem_of(graph, weights)
    for _ in range(3):
        problem = reduced_once(problem)
        left = heaviest_independent_set(as_networkx(problem.graph), problem.weights.tolist())
        assert problem.gained + left == heaviest_independent_set(graph, weights)
        for inside in (ints(problem.graph.size), greedy_set(problem.graph, problem.weights)):
            chosen = problem.lift(inside)
            assert not graph.subgraph(np.flatnonzero(chosen).tolist()).edges
            assert whole.weights @ chosen == problem.gained + problem.weights @ inside


@pytest.mark.parametrize(
    ("graph", "size"),
    [
        (nx.balanced_tree(3, 3), 30),
        (nx.cycle_graph(51), 25),
        (nx.complete_graph(20), 1),
        (nx.complete_bipartite_graph(4, 4), 4),
    ],
    ids=["low degree", "folding", "domination", "twins"],
)
def test_each_rule_solves_its_own_family(graph, size):
    problem = problem_of(graph)
    for _ in range(8):
        problem = reduced_once(problem)
    assert (problem.graph.size, problem.gained) == (0, size)


@given(random_graphs(16))
def test_merging_and_the_clique_cover(graph):
    adjacency, weights, *_ = problem_of(graph, weights_for(graph, "small"))
    first, second = greedy_set(adjacency, weights), greedy_set(adjacency, weights[::-1].copy())
    merged = best_of_both(adjacency, weights, first, second)
    assert not graph.subgraph(np.flatnonzero(merged).tolist()).edges
    most = heaviest_independent_set(graph, weights.tolist())
    assert (
        max(weights @ first, weights @ second)
        <= weights @ merged
        <= most
        <= clique_cover(adjacency, weights).sum()
    )


def arena_of(graph, weights):
    adjacency = adjacency_of(kempe.Graph(graph))
    return Arena(adjacency, weights, offer=print, budget=StepBudget(None), whole_size=0)


def walk(module, *params):
    """Yield the state after each of many steps, checking its best set."""
    state = module.new_state(arena_of(GRAPH, WEIGHTS), *params, np.random.default_rng(0))
    if module is annealing:
        state.progress.sweeps_left, state.progress.temperature, state.progress.cooling = 10**6, 1, 1
    for steps in [1] * 200 + [499] * 100:
        module.take_steps(state, steps)
        assert state.best.values @ MATRIX @ state.best.values == 0
        assert state.best.cost[0] == -WEIGHTS @ state.best.values
        yield state
    assert state.best.cost[0] < -100


def bits(row):
    return np.unpackbits(row.view(np.uint8), bitorder="little")[:130].astype(int)


@pytest.mark.parametrize("delay", [1, 4, None])
def test_dls_mc(delay):
    for state in walk(dls_mc, DlsMc(penalty_delay=delay)):
        members = bits(state.members)
        assert np.array_equal(state.misses[:130], MATRIX @ members)
        assert (state.progress.size, state.progress.weight) == (members.sum(), WEIGHTS @ members)
        assert not np.any(members * (1 - bits(state.used) + MATRIX @ members))
    assert state.penalties.any() == (delay != 1)


def test_dls_mc_is_right_when_its_byte_counters_wrap():
    graph = nx.complete_bipartite_graph(256, 257)
    state = dls_mc.new_state(arena_of(graph, np.ones(513, np.int64)), DlsMc(), np.random.default_rng(0))
    dls_mc.take_steps(state, 20_000)
    assert np.flatnonzero(state.best.values).tolist() == list(range(256, 513))


def test_sbts():
    for state in walk(sbts, Sbts(restart_steps=3000)):
        blockers = MATRIX @ state.inside
        assert np.array_equal(state.blockers, blockers)
        assert np.array_equal(state.expanding, state.inside * (MATRIX @ (blockers == 1)))
        assert np.array_equal(state.free.place > 0, blockers + state.inside == 0)
        assert np.array_equal(state.swappable.place > 0, blockers == 1)


def test_cover_weighting():
    for state in walk(cover_weighting):
        tails, heads = np.repeat(np.arange(130), state.graph.degrees), state.graph.heads
        assert np.array_equal(state.burden, np.bincount(tails, state.arc_weights * state.inside[heads]))
        assert np.array_equal(
            state.uncovered.place > 0, state.inside[tails] * state.inside[heads] * (tails < heads)
        )
        assert state.progress.edge_weight * 2 == state.arc_weights.sum()


def test_annealing():
    for state in walk(annealing):
        assert np.array_equal(
            state.loss,
            MATRIX @ (WEIGHTS * state.inside) - WEIGHTS + annealing.MEMBER * state.inside.astype(int),
        )


def test_the_swap_search_keeps_its_cost_and_its_distance():
    budget, start = StepBudget(None), (np.arange(130) < 12).astype(np.int32)
    incumbent = Incumbent(MAXIMISE, Clock(), budget, announce=False)
    walker = SwapWalker(adjacency_of(kempe.Graph(GRAPH)), 12, incumbent, budget, np.random.default_rng(0))
    centre = Point(start, walker.cost(start))
    for turn in range(100):
        last = finish(walker.walk(centre, Rules(max_steps=1 + turn), resume=turn > 0)).last
        assert last.cost == math.comb(12, 2) - last.solution @ MATRIX @ last.solution / 2
        assert walker.sphere.away[0] == hamming(start, last.solution)
