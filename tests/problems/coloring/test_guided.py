import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import conflicts, fewest_conflicts, subproblem_of

import kempe
from kempe.distances import partition
from kempe.guided.walker import Point
from kempe.guided.watch import EXITED, Rules
from kempe.methods import Dgls, EvoDiv, Rcts, TabuCol, TsDiv, TsInt
from kempe.problems.coloring.methods import rcts
from kempe.problems.coloring.methods.guided import methods as guided_methods
from kempe.problems.coloring.methods.guided.walker import ColoringWalker
from kempe.problems.coloring.methods.guided.wipx import ColoringBreeder
from kempe.problems.coloring.methods.tabu.preferred_moves import by_degree, indifferent, reduce_conflicts_by
from kempe.problems.coloring.methods.tabu.search import TabuSearch
from kempe.search.work import finish

GRAPH = nx.gnp_random_graph(70, 0.5, seed=0)
METHODS = [
    Rcts(),
    Rcts(evaluation="frequency", learning_steps=100),
    Rcts(evaluation="frequency"),
    Dgls(),
    Dgls(max_run_steps=50, avoid_near=True, repel_after=10, eager=True, ranking="fifo"),
    TsDiv(restart_steps=5000),
    *(TsInt(start=start, scouting_steps=300) for start in ("ts-div", "tabu", "legal")),
    EvoDiv(population=5, child_steps=200),
    EvoDiv(population=5, child_steps=200, crossover="basic"),
    EvoDiv(population=5, child_steps=200, independent_sets=True, radius=0),
]


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_each_method_beats_greedy_and_repeats_itself(method):
    first, second = (kempe.color(GRAPH, method=method, max_steps=40_000, workers=1) for _ in range(2))
    assert conflicts(GRAPH, first.solution) == 0
    assert first.value <= kempe.color(GRAPH, method="dsatur").value - 1
    assert (first.steps, first.solution) == (40_000, second.solution)


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
@pytest.mark.parametrize("size", [3, 5])
def test_a_tiny_graph_cannot_stall_a_method(method, size):
    wheel = nx.wheel_graph(2 * size)
    result = kempe.k_color(wheel, 2, method=method, max_steps=3000)
    assert (result.steps, result.value) == (3000, fewest_conflicts(wheel, 2))


@given(st.integers(0, 1000), st.integers(0, 45))
def test_a_walk_ends_on_the_first_step_beyond_the_true_radius(seed, radius):
    subproblem, _ = subproblem_of(GRAPH, 10)
    start = subproblem.random_colors(np.random.default_rng(seed))

    def walk(rules):
        walker = ColoringWalker(subproblem, np.random.default_rng(seed))
        done = finish(walker.walk(Point(start, walker.cost(start)), rules))
        assert all(
            walker.cost(point.solution) == point.cost
            for point in (done.best, done.best_far, done.last)
            if point
        )
        return done

    whole = walk(Rules(radius, far=radius / 2, max_steps=3000))
    assert (whole.ending == EXITED) == (partition(start, whole.last.solution) == radius + 1)
    if whole.steps > 1:
        assert partition(start, walk(Rules(max_steps=whole.steps - 1)).last.solution) <= radius


def test_the_degree_evaluation_leaves_conflicts_on_easier_vertices():
    subproblem, matrix = subproblem_of(nx.random_geometric_graph(150, 0.4, seed=0), 24)

    def mean_ease(preference):
        search, eases = TabuSearch(subproblem, np.random.default_rng(0), TabuCol()), []
        search.start(subproblem.opening())
        for _ in range(300):
            reduce_conflicts_by(preference, search.table, search.state, 50)
            clashes = (matrix * (search.table.colors == search.table.colors[:, None])).sum(axis=1)
            eases.append(np.average(1 / matrix.sum(axis=1), weights=clashes))
        return np.mean(eases)

    assert mean_ease(by_degree(subproblem.graph)) > mean_ease(indifferent(subproblem.graph.size))


@pytest.mark.parametrize("independent_sets", [False, True])
@pytest.mark.parametrize("parent_count", [2, 4])
def test_wipx_takes_the_best_class_that_is_left(parent_count, independent_sets):
    (subproblem, matrix), rng = subproblem_of(GRAPH, 11), np.random.default_rng(0)
    parents = [subproblem.random_colors(rng) for _ in range(parent_count - 1)] + [subproblem.opening()]
    child = ColoringBreeder(subproblem, rng, EvoDiv(independent_sets=independent_sets)).crossover(parents)

    def score(members):
        return (
            matrix[members][:, members].sum(),
            -members.sum(),
            0 if independent_sets else -matrix[members].sum(),
        )

    for color in range(subproblem.k - 1):
        classes = [
            (parent == other) & (child >= color) for parent in parents for other in range(subproblem.k)
        ]
        if independent_sets and not np.any(child == color):
            assert all(score(members)[0] for members in classes if members.any())
            break
        assert any(np.array_equal(members, child == color) for members in classes)
        assert score(child == color) == min(score(members) for members in classes if members.any())


def test_the_basic_crossover_takes_the_largest_class_whatever_its_conflicts():
    (subproblem, _), rng = subproblem_of(GRAPH, 11), np.random.default_rng(0)
    parents = [subproblem.opening(), np.minimum(subproblem.random_colors(rng), 5)]
    child = ColoringBreeder(subproblem, rng, EvoDiv(crossover="basic")).crossover(parents)
    assert np.array_equal(child == 0, parents[1] == 5)


@pytest.mark.parametrize("kind", [Dgls, TsDiv, TsInt, EvoDiv])
def test_the_tenure_can_be_set(kind):
    def answer(**tenure):
        return kempe.k_color(
            nx.gnp_random_graph(200, 0.5, seed=0), 20, method=kind(**tenure), max_steps=30_000, workers=1
        ).solution

    assert answer() == answer(tenure_factor=0.6, tenure_spread=10)
    assert answer() != answer(tenure_factor=0) != answer(tenure_factor=0, tenure_spread=50)


def test_a_tenure_is_refused_where_it_cannot_apply():
    with pytest.raises(kempe.InputError, match="only apply to colouring"):
        kempe.densest_subgraph(GRAPH, 5, method=Dgls(tenure_factor=1))
    with pytest.raises(kempe.InputError, match="only apply to colouring"):
        kempe.route([(0, 1, 1), (1, 2, 1)], depot=0, method=Dgls(tenure_spread=1))


@pytest.mark.parametrize(
    ("shared", "method"),
    [("Population", EvoDiv(population=5, child_steps=200)), ("Frontier", TsInt(scouting_steps=300))],
)
def test_workers_share_one_population_or_queue(monkeypatch, shared, method):
    made, walkers, kind = [], [], getattr(guided_methods, shared)
    initialise, new_walker = kind.__init__, guided_methods._walker
    monkeypatch.setattr(kind, "__init__", lambda *given: made.append(initialise(*given)))
    monkeypatch.setattr(guided_methods, "_walker", lambda *given: walkers.append(given) or new_walker(*given))
    kempe.k_color(GRAPH, 9, method=method, max_steps=500_000, workers=2)
    assert (len(made), len({id(rng) for *_, rng in walkers})) == (1, 2)


def test_rcts_learns_frequencies_for_half_the_run(monkeypatch):
    learnt, preferring = [], rcts.preferring
    monkeypatch.setattr(rcts, "preferring", lambda ease: learnt.append(sum(1 / ease - 1)) or preferring(ease))
    kempe.k_color(GRAPH, 9, method=Rcts(evaluation="frequency"), max_steps=1_000_000, workers=1)
    assert learnt == [pytest.approx(500_000, rel=0.1)]


def test_the_ease_of_a_run_is_that_of_its_conflicts():
    subproblem, matrix = subproblem_of(GRAPH, 9)
    search, preference = (
        TabuSearch(subproblem, np.random.default_rng(0), TabuCol()),
        by_degree(subproblem.graph),
    )
    for _ in range(2):
        search.start(subproblem.opening())
        reduce_conflicts_by(preference, search.table, search.state, 2000)
        clashes = (matrix * (search.table.colors == search.table.colors[:, None])).sum(axis=1)
        assert preference.of_run.lowest <= preference.of_run.now == pytest.approx(clashes @ preference.ease)
