import itertools

import networkx as nx
import numpy as np
from support import conflicts

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import ints
from kempe.problems.coloring.goal import FewestColors
from kempe.problems.coloring.methods import tabucol
from kempe.problems.coloring.methods.tabucol import probes
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

HIDDEN = 10


def goal_with_a_hidden_colouring():
    graph = nx.gnp_random_graph(150, 0.55, seed=0)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if u % HIDDEN == v % HIDDEN])
    goal = FewestColors(Cores(adjacency_of(kempe.Graph(graph))), Incumbent.private(), StepBudget(None))
    goal.offer(ints(0))
    return graph, goal


def test_probes_alone_come_within_a_colour_of_a_hidden_colouring():
    _, goal = goal_with_a_hidden_colouring()
    assert goal.incumbent.best.value > HIDDEN + 4
    list(itertools.islice(probes(goal, np.random.default_rng(0)), 300))
    assert goal.incumbent.best.value <= HIDDEN + 1


def test_a_probe_with_a_colour_too_few_still_finds_the_hidden_colouring(monkeypatch):
    graph, goal = goal_with_a_hidden_colouring()
    monkeypatch.setattr(tabucol, "PROBES", [(goal.k - (HIDDEN - 1), 0.6)])
    list(itertools.islice(probes(goal, np.random.default_rng(0)), 300))
    value, colors, *_ = goal.incumbent.best
    assert value == HIDDEN
    assert conflicts(graph, dict(zip(goal.cores.original_name.tolist(), colors, strict=True))) == 0


def test_there_is_no_probe_below_the_bound():
    _, goal = goal_with_a_hidden_colouring()
    goal.colors_needed = goal.k
    assert not list(probes(goal, np.random.default_rng(0)))
