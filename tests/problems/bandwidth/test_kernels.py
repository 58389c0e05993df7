import collections
import itertools
import math

import networkx as nx
import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from support import random_graphs

from kempe.graph.adjacency import twin_arcs
from kempe.inputs.hints import Hints
from kempe.kernels.arrays import NONE, ints
from kempe.kernels.jit import kernel
from kempe.kernels.random import new_stream
from kempe.methods import Lhs
from kempe.problems.bandwidth.band import band_of, restricted
from kempe.problems.bandwidth.bounds.counting import edge_bound, vertex_bounds
from kempe.problems.bandwidth.instance import read_network
from kempe.problems.bandwidth.methods import lhs, reassignment, uniform_draw, weighting
from kempe.problems.bandwidth.methods.reordering import reordered
from kempe.problems.bandwidth.methods.sequential import first_plan
from kempe.problems.bandwidth.methods.table import CLOSED, adopt, new_table
from kempe.problems.bandwidth.methods.tabu import new_tabu_state
from kempe.problems.bandwidth.parameters import BandwidthParameters
from kempe.search.work import StepBudget, finish


@kernel
def draw_apart(choices, count, wanted, separation, stream):
    return uniform_draw.draw_apart(choices, count, wanted, separation, stream)


def random_band(graph, widest):
    rng = np.random.default_rng(len(graph))
    edges = [
        (u, v, int(rng.integers(1, widest + 1))) for u, v in [*graph.edges, *zip(graph, graph, strict=True)]
    ]
    return band_of(
        read_network(edges, BandwidthParameters(demands={v: int(rng.integers(1, 4)) for v in graph}), Hints())
    )[0]


def assert_recounted(table):
    band, k = table.band, table.tally.k
    loads, faulty, cost = np.zeros((band.graph.size, k), int), set(), 0
    for arc, (tail, head) in enumerate(zip(band.tails, band.graph.heads, strict=True)):
        for slot in np.flatnonzero((band.owners == tail) & (table.colors != NONE)):
            window = np.clip(
                band.separations[arc] - abs(np.arange(k) - table.colors[slot]), 0, table.tally.cap
            )
            loads[head] += window * table.weights[arc]
            for other in np.flatnonzero((band.owners == head) & (table.colors != NONE)):
                if other != slot and window[table.colors[other]]:
                    faulty.add(slot)
                    cost += window[table.colors[other]] * table.weights[arc]
    assert np.array_equal(table.loads[:, :k], loads)
    assert set(table.faulty.members[: table.faulty.size[0]]) == faulty
    assert table.tally.cost == cost // 2


def tight(band):
    return max(vertex_bounds(band).max(), edge_bound(band))


BANDS = st.builds(random_band, random_graphs(9, 2), st.sampled_from([3, 40]))


@given(BANDS)
def test_lhs_keeps_its_table(band):
    table = new_table(band, tight(band), CLOSED, ints(len(band.separations), 1), np.random.default_rng(0))
    state = lhs.new_state(table, Lhs(patience=7, repair_runs=3))
    for _ in range(4):
        lhs.take_steps(state, 53)
        assert_recounted(table)
        assert state.round.colored == np.count_nonzero(table.colors != NONE)


@pytest.mark.parametrize("reassigning", range(3))
@given(BANDS)
def test_ts_r_keeps_its_table_and_each_vertexs_own_separation(reassigning, band):
    k, weights = tight(band), np.where(band.tails == band.graph.heads, CLOSED, 1).astype(np.int32)
    table, choices = new_table(band, k, 1, weights, np.random.default_rng(0)), uniform_draw.new_choices(k, 3)
    reassignment.start(table, choices, np.full(len(band.owners), k))
    reassignment.take_steps(table, new_tabu_state(table), choices, 1.0, reassigning, 100)
    assert_recounted(table)
    assert table.tally.cost < CLOSED


@given(BANDS)
def test_weighting_keeps_its_table(band):
    table = new_table(band, tight(band), 2, ints(len(band.separations), 3), np.random.default_rng(0))
    adopt(table, np.arange(len(band.owners)))
    weighting.take_steps(table, new_tabu_state(table), twin_arcs(band.graph), 9, 200)
    assert_recounted(table)
    assert table.weights.max(initial=0) <= 9


def test_lhs_checks_forward():
    """With six colours and a separation of 5 still to come, only the two ends are left."""
    band = band_of(
        read_network(
            [("b", "a", 2), ("b", "d", 5), ("b", "g", 3), ("c", "b", 0)], BandwidthParameters(), Hints()
        )
    )[0]
    state = lhs.new_state(new_table(band, 6, CLOSED, ints(6, 1), np.random.default_rng(0)), Lhs())
    state.table.loads[0, 0] = CLOSED
    lhs.take_steps(state, 1)
    assert state.table.colors[0] == 5


@pytest.mark.parametrize(
    ("colors", "wanted", "separation"), [([1, 2, 5, 6, 7, 8, 10], 3, 4), (range(12), 3, 3)]
)
def test_a_reassignment_is_uniform(colors, wanted, separation):
    sets = [c for c in itertools.combinations(colors, wanted) if min(np.diff(c)) >= separation]
    choices, stream = uniform_draw.new_choices(20, wanted), new_stream(np.random.default_rng(0))
    drawn = collections.Counter()
    for _ in range(200 * len(sets)):
        choices.colors[: len(colors)] = colors
        assert draw_apart(choices, len(colors), wanted, separation, stream)
        drawn[tuple(choices.colors[:wanted])] += 1
    assert set(drawn) == set(sets)
    assert scipy.stats.chisquare(list(drawn.values())).pvalue > 0.001
    choices.colors[: len(colors)] = colors
    assert not draw_apart(choices, len(colors), wanted, separation + 3, stream)


def test_counts_beyond_any_float_do_not_overflow():
    choices = uniform_draw.new_choices(6000, 1000)
    choices.colors[:] = range(6000)
    assert draw_apart(choices, 6000, 1000, 2, new_stream(np.random.default_rng(0)))
    assert choices.log_counts[1000, 0] == pytest.approx(math.log(math.comb(5001, 1000)))
    assert np.diff(choices.colors[:1000]).min() >= 2
    assert 2700 < choices.colors[500] < 3300


def test_the_edge_bound_sees_a_guest_that_does_not_fit_between():
    band = band_of(
        read_network(
            nx.Graph([(0, 0, {"sep": 5}), (0, 1, {"sep": 3})]), BandwidthParameters(demands={0: 3}), Hints()
        )
    )[0]
    assert (vertex_bounds(band).max(), edge_bound(band)) == (11, 12)


@given(BANDS)
def test_reordering_a_part_keeps_its_separations(band):
    part, rng = restricted(band, np.arange(band.graph.size) < 4), np.random.default_rng(0)
    k = int(first_plan(part).max()) + 1
    if len(part.separations):
        colors = finish(reordered(part, rng.permutation(len(part.owners)), k, StepBudget(None), rng))
        table = new_table(part, k, 1, ints(len(part.separations), 1), rng)
        adopt(table, colors)
        assert (colors.max() < k, table.tally.cost) == (True, 0)
