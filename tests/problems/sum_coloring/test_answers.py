import functools
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import examples, random_graphs, run_kempe, write_dimacs

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.methods import Extraction, Hsa, Masc
from kempe.problems.cliques.engine import leading_clique
from kempe.problems.sum_coloring.bounds import counting as bounds
from kempe.problems.sum_coloring.bounds.clique_cover import annealed_covers
from kempe.problems.sum_coloring.bounds.exhaustive import exhaust
from kempe.problems.sum_coloring.goal import LeastSum
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

QUICK = [
    "auto",
    Masc(population=4, child_steps=200, chain_patience=20, move_patience=20, perturb_after=50),
    Hsa(population=4, perturbations=30),
    Extraction(population=4, perturbations=30, residual=4),
]


def least_sum(graph):
    @functools.cache
    def of(left):
        sets = nx.find_cliques(nx.complement(graph.subgraph(left)))
        return len(left) + min((of(left - frozenset(members)) for members in sets), default=0)

    return of(frozenset(graph))


def goal_of(graph):
    goal = LeastSum(Cores(adjacency_of(kempe.Graph(graph))), Incumbent.private(), StepBudget(None))
    goal.offer(np.arange(len(graph), dtype=np.int32))
    return goal


@pytest.mark.parametrize("method", QUICK, ids=lambda method: getattr(method, "name", method))
@examples(25)
@given(random_graphs(8), random_graphs(3))
def test_small_graphs_get_their_least_sum(method, one, other):
    graph = nx.disjoint_union(one, other)
    best = least_sum(graph)
    result = kempe.sum_color(graph, method=method, max_steps=3_000_000, workers=1, target=best)
    assert result.bound <= result.value == best == sum(result.solution.values())
    assert all(result.solution[u] != result.solution[v] for u, v in graph.edges)


PROOFS = {
    "counting": lambda goal, _: [bounds.prove_by_counting(goal)],
    "clique": lambda goal, _: bounds.prove_by_clique(goal),
    "class size": lambda goal, _: bounds.prove_by_class_size(goal),
    "hsa": lambda goal, rng: bounds.prove_by_hsa(goal, QUICK[2], rng),
    "covers": annealed_covers,
}


@pytest.mark.parametrize("proof", PROOFS)
@examples(30)
@given(random_graphs(8, 1), random_graphs(4))
def test_no_bound_is_above_the_least_sum(proof, one, other):
    graph = nx.disjoint_union(one, other)
    goal = goal_of(graph)
    list(zip(range(150), PROOFS[proof](goal, np.random.default_rng(0)), strict=False))
    if proof == "clique" and goal.incumbent.bound is None:  # It only reports a clique that beats the first.
        assert nx.max_weight_clique(graph, None)[1] == leading_clique(goal.cores)
    else:
        assert len(graph) <= goal.incumbent.bound <= least_sum(graph)


@pytest.mark.parametrize(
    ("proof", "graph", "bound"),
    [
        ("counting", nx.complete_bipartite_graph(5, 5), 15),
        ("class size", nx.cycle_graph(7), 12),
        ("class size", nx.complement(nx.petersen_graph()), 30),
        ("hsa", nx.ring_of_cliques(5, 4), 50),
        ("covers", nx.cartesian_product(nx.complete_graph(6), nx.complete_graph(6)), 126),
    ],
)
def test_each_bound_is_tight_somewhere(proof, graph, bound):
    goal = goal_of(graph)
    list(zip(range(300), PROOFS[proof](goal, np.random.default_rng(0)), strict=False))
    assert goal.incumbent.bound == bound


@given(random_graphs(10, 1))
def test_the_exhaustive_search_proves_the_least_sum(graph):
    goal = goal_of(graph)
    list(exhaust(goal))
    assert goal.incumbent.bound == goal.incumbent.best.value == least_sum(graph)


def test_a_tree_may_need_three_colours():
    tree = nx.Graph([("u", "v"), *(("u", leaf) for leaf in "abc"), *(("v", leaf) for leaf in "xyz")])
    result = kempe.sum_color(tree)
    assert (result.value, result.optimal, len(result.classes())) == (11, True, 3)


@pytest.mark.parametrize("density", [0.03, 0.6])
def test_a_run_repeats_and_improves_on_its_start(density):
    graph = nx.gnp_random_graph(220, density, seed=1)
    start = nx.greedy_color(graph)
    first, second = (kempe.sum_color(graph, max_steps=3_000_000, workers=1, initial=start) for _ in range(2))
    assert first.solution == second.solution
    assert first.value < 0.9 * (sum(start.values()) + len(graph))
    assert kempe.sum_color(graph, max_steps=0, initial=first).value <= first.value


def test_verify_and_initial_reject_wrong_answers():
    assert "start at 1" in kempe.verify([(1, 2)], {1: 0, 2: 1}, "sum-color").reason
    assert kempe.verify([(1, 2)], {1: 7, 2: 1}, "sum-color") == kempe.Verdict(8)
    with pytest.raises(kempe.InputError, match="share a colour"):
        kempe.sum_color([(1, 2)], initial={1: 1, 2: 1})


def test_commands(tmp_path):
    path = write_dimacs(tmp_path / "g.col", nx.petersen_graph())
    assert json.loads(run_kempe("sum-color", path, "--json", "-o", tmp_path / "a.csv").stdout)["bound"] == 19
    assert "value 19" in run_kempe("verify", path, tmp_path / "a.csv", "--problem", "sum-color").stdout
    mapped = run_kempe(
        "landscape", path, "--problem", "sum-color", "--count", 8, "--steps", 2000, "-o", tmp_path
    )
    assert "best cost: 19" in mapped.stdout
    assert (tmp_path / "fitness-distance.png").exists()


@pytest.mark.parametrize("bound", [False, True])
def test_sampled_optima_have_their_costs(bound):
    graph = nx.gnp_random_graph(40, 0.4, seed=0)
    sample = kempe.landscape.sum_optima(graph, count=6, max_steps=3000, bound=bound)
    for colors, cost in zip(sample.solutions, sample.costs, strict=True):
        sizes = np.bincount(colors)
        assert cost == (-(sizes @ (sizes + 1)) / 2 if bound else colors.sum())
        assert all(colors[u] != colors[v] for u, v in (nx.complement(graph) if bound else graph).edges)
