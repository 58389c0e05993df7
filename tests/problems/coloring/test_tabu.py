"""The tabu kernels' incremental state, and each move they choose, against a naive recomputation."""

import collections

import networkx as nx
import numpy as np
import pytest
from support import subproblem_of

from kempe.kernels import kernel
from kempe.methods import PartialCol, TabuCol
from kempe.problems.coloring.methods.tabu import byte_table, wide_table
from kempe.problems.coloring.methods.tabu.choice import choose_move
from kempe.problems.coloring.methods.tabu.search import EVICTIONS, RECOLORINGS, TabuSearch
from kempe.problems.coloring.methods.tabu.tabu_list import WHEEL


def started(graph, k, *, wide=False, partial=False, colors=None):
    subproblem, matrix = subproblem_of(graph, k)
    params, moves = (PartialCol(), EVICTIONS) if partial else (TabuCol(), RECOLORINGS)
    search = TabuSearch(subproblem, np.random.default_rng(0), params, moves)
    if wide:
        search.bytes = None
    opening = subproblem.opening_without_conflicts() if partial else subproblem.opening()
    search.start(opening if colors is None else colors)
    return search, matrix


def cost_of(search, matrix, colors):
    clashes = matrix * (colors[:, None] == colors) * (colors < search.subproblem.k)
    if search.moves is RECOLORINGS:
        return clashes.sum() // 2
    assert not clashes.any()
    return np.sum(colors == search.subproblem.k)


def tabu_moves(search):
    tabu = search.state.tabu
    return {(tabu.vertices[i], tabu.colors[i]): tabu.until[i] for i in range(tabu.size[0])}


def check_state(search, matrix):
    """Compare the table with a recount, and return the least change in cost that a move may make."""
    table, k, tabu = search.table, search.subproblem.k, tabu_moves(search)
    colors, size = table.colors, len(matrix)
    counts = matrix @ (colors[:, None] == np.arange(k))
    blocked = np.zeros((size, k), bool)
    for move, until in tabu.items():
        blocked[move] = True
        assert until > search.tally.step
    is_tabu = blocked.copy()
    if search.moves is RECOLORINGS:
        blocked[np.arange(size), colors] = True
    if isinstance(table, byte_table.ByteTable):
        entries, flag = table.entries[:k, :size].T, byte_table.BLOCKED
    else:
        entries, flag = table.entries[:, :k], wide_table.BLOCKED
    assert np.array_equal(entries, counts + flag * blocked)
    assert len(tabu) == search.state.tabu.size[0]
    assert search.tally.cost == cost_of(search, matrix, colors)
    assert search.best.cost[0] == cost_of(search, matrix, search.best.values) <= search.tally.cost

    gains = counts[np.arange(size), colors] if search.moves is RECOLORINGS else (colors == k).astype(int)
    changes = counts - gains[:, None]
    aspiring = is_tabu & (search.tally.cost + changes < search.best.cost[0])
    allowed = changes[(gains[:, None] > 0) & (~blocked | aspiring)]
    return allowed.min() if allowed.size else 0


def follow(search, matrix, steps):
    for _ in range(steps):
        expected = search.tally.cost + check_state(search, matrix)
        if not search.tally.cost:
            break
        search.advance(1)
        assert search.tally.cost == expected


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize(
    ("size", "density", "k"), [(12, 0.7, 3), (70, 0.5, 9), (130, 0.9, 36), (129, 0.1, 3)]
)
def test_every_move_is_a_best_one(size, density, k, wide, partial):
    search, matrix = started(nx.gnp_random_graph(size, density, seed=1), k, wide=wide, partial=partial)
    follow(search, matrix, 300)
    search.advance(5000)
    follow(search, matrix, 50)
    assert search.tally.step > 350


@pytest.mark.parametrize("wide", [False, True])
def test_more_than_255_colours(wide):
    search, matrix = started(nx.gnp_random_graph(330, 0.999, seed=2), 270, wide=wide)
    follow(search, matrix, 25)
    assert search.table.colors.max() > 255


@pytest.mark.parametrize("wide", [False, True])
def test_a_tenure_longer_than_the_wheel_lasts_its_full_time(wide):
    search, _ = started(nx.gnp_random_graph(100, 0.5, seed=3), 10, wide=wide)
    search.tally.extra_tenure = 2 * WHEEL + 30
    search.advance(1)
    ((move, until),) = tabu_moves(search).items()
    search.best.cost[0] = 0  # Nothing can aspire.
    while search.tally.step < until:
        assert tabu_moves(search)[move] == until
        search.advance(1)
    assert move not in tabu_moves(search)
    assert until > 2 * WHEEL


def nearly_bipartite():
    graph = nx.complete_bipartite_graph(200, 200)
    graph.add_edges_from(nx.complete_graph(4).edges)
    return graph


def test_a_class_that_outgrows_bytes_moves_the_search_to_wide_counters():
    colors = np.arange(400, dtype=np.int32) % 4
    search, matrix = started(nearly_bipartite(), 4, colors=colors)
    assert isinstance(search.table, byte_table.ByteTable)
    for _ in range(40):
        search.advance(20)
        check_state(search, matrix)
    assert isinstance(search.table, wide_table.WideTable)


def test_a_large_class_at_the_start_gets_wide_counters():
    search, matrix = started(nearly_bipartite(), 4)
    assert isinstance(search.table, wide_table.WideTable)
    follow(search, matrix, 20)


def test_the_search_returns_to_bytes_once_a_large_class_has_shrunk():
    colors = np.zeros(300, np.int32)
    search, matrix = started(nx.gnp_random_graph(300, 0.5, seed=0), 20, colors=colors)
    assert isinstance(search.table, wide_table.WideTable)
    for _ in range(3):
        search.advance()
    assert isinstance(search.table, byte_table.ByteTable)
    follow(search, matrix, 20)


def test_the_uncoloured_may_outnumber_what_a_byte_counts():
    search, matrix = started(nx.gnp_random_graph(400, 0.5, seed=0), 4, partial=True)
    assert isinstance(search.table, byte_table.ByteTable)
    follow(search, matrix, 100)


@pytest.mark.parametrize("wide", [False, True])
def test_moves_stay_best_while_the_ceiling_rises_and_falls(wide):
    search, matrix = started(nx.gnp_random_graph(90, 0.6, seed=0), 4, wide=wide)
    ceilings = []
    for _ in range(3000):
        follow(search, matrix, 1)
        ceilings.append(search.state.shortlist.ceiling[0])
    assert np.diff(ceilings).max() > 0 > np.diff(ceilings).min()


@kernel
def chosen(table, state):
    return choose_move(table, state)


@pytest.mark.parametrize("wide", [False, True])
def test_each_best_move_is_as_likely_as_any_other(wide):
    search, matrix = started(nx.gnp_random_graph(150, 0.5, seed=0), 17, wide=wide)
    size, signs = len(matrix), set()
    search.best.cost[0] = 0  # Nothing can aspire.
    for _ in range(150):
        colors = search.table.colors
        counts = matrix @ (colors[:, None] == np.arange(17))
        gains = counts[np.arange(size), colors]
        changes = np.where(gains[:, None] > 0, counts - gains[:, None], size)
        for move in [*tabu_moves(search), *enumerate(colors)]:
            changes[move] = size
        best = set(map(tuple, np.argwhere(changes == changes.min()).tolist()))
        drawn = collections.Counter(chosen(search.table, search.state)[:2] for _ in range(100 * len(best)))
        assert drawn.keys() == best
        assert 50 < min(drawn.values()) <= max(drawn.values()) < 160
        signs.add(np.sign(changes.min()))
        search.advance(1)
    assert signs == {-1, 0, 1}


def test_a_large_sparse_graph_gets_the_wide_table():
    subproblem, _ = subproblem_of(nx.random_regular_graph(8, 2500, seed=0), 3)
    assert isinstance(TabuSearch(subproblem, np.random.default_rng(0), TabuCol()).table, wide_table.WideTable)
