"""Annealing on partial colourings, against a recount."""

import itertools

import networkx as nx
import numpy as np
from support import subproblem_of

from kempe.problems.coloring.methods import impasse


def test_the_state_agrees_with_a_recount():
    k = 9
    subproblem, matrix = subproblem_of(nx.gnp_random_graph(130, 0.3, seed=0), k)
    state = impasse.new_state(subproblem, np.random.default_rng(0))
    state.allowances[:] = impasse.HOT * impasse.QUANTILES
    for _ in range(10):
        assert impasse.take_steps(state, 500) == 500
        members = state.colors == np.arange(k)[:, None]
        assert not (members @ matrix * members).any()
        assert np.array_equal(state.loads[:, : len(matrix)], (members * state.weights) @ matrix)
        assert set(state.waiting[: state.progress.uncolored]) == set(np.flatnonzero(state.colors == k))
        assert np.count_nonzero(state.best.values == k) == state.best.cost[0] <= state.progress.uncolored


def test_it_colours_a_graph_that_the_greedy_start_does_not():
    subproblem, _ = subproblem_of(nx.gnp_random_graph(130, 0.3, seed=0), 12)
    goal = subproblem.goal
    assert goal.incumbent.best.value > 0
    list(itertools.islice(impasse.impasse_annealing(goal, np.random.default_rng(0)), 1000))
    assert goal.incumbent.best.value == 0
