"""What `auto` adapts by its observations."""

import collections
import itertools

import networkx as nx
import numpy as np
import pytest
from support import subproblem_of

import kempe
from kempe.inputs.labelled_graph import adjacency_of
from kempe.problems.coloring.methods import tabucol
from kempe.problems.coloring.methods.child_length import RUNG_RATIO, ChildLength
from kempe.problems.coloring.portfolio import _looks_flattened


def test_children_grow_after_a_level_that_needed_a_restart_and_only_then():
    length = ChildLength(None, size=100)
    first = length.steps
    length.note_new_level()
    assert length.steps == first
    length.note_epoch(generations=200, conflicts=1)
    assert length.steps == RUNG_RATIO * first
    length.note_new_level()
    assert length.steps == round(RUNG_RATIO**1.5 * first)


def test_a_tenure_that_does_badly_gets_few_periods(monkeypatch):
    spreads = collections.Counter()
    run = tabucol.TabuSearch.run

    def counted(search, steps):
        spreads[int(search.tally.tenure_spread)] += 1
        return run(search, steps)

    monkeypatch.setattr(tabucol.TabuSearch, "run", counted)
    monkeypatch.setattr(tabucol, "SPREADS", (2000, 10))
    monkeypatch.setattr(tabucol, "HALF_PERIOD", 20)
    subproblem, _ = subproblem_of(nx.gnp_random_graph(100, 0.5, seed=0), 13)
    list(itertools.islice(tabucol.tuned_tabucol(subproblem.goal, np.random.default_rng(0)), 100))
    assert spreads[10] > 10 * spreads[2000] > 0


def nearly_regular(size):
    graph = nx.random_regular_graph(size // 4, size, seed=0)
    graph.remove_edges_from(list(graph.edges)[::7])
    return graph


@pytest.mark.parametrize("size", [100, 200, 400])
def test_only_degrees_that_are_too_even_for_chance_look_flattened(size):
    graphs = nearly_regular(size), nx.gnp_random_graph(size, 0.3, 0), nx.cycle_graph(size), nx.empty_graph(0)
    assert [_looks_flattened(adjacency_of(kempe.Graph(graph))) for graph in graphs] == [True] + 3 * [False]
