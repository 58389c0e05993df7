"""Fleets, shifts, ends elsewhere, the postman's exact rounds, and the bounds."""

import itertools
import json
import math
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import INSTANCES, ROOT, needs_instances, run_kempe

import kempe
from kempe.exact.matching import cheapest_matching
from kempe.inputs.hints import Hints
from kempe.problems.arc_routing.bounds.cuts import bound_by_cuts
from kempe.problems.arc_routing.bounds.postman import postman
from kempe.problems.arc_routing.bounds.rings import bound_by_rings
from kempe.problems.arc_routing.bounds.roads import Roads
from kempe.problems.arc_routing.goal import LeastCost
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.search.incumbent import Incumbent
from kempe.search.work import finish

STAR = [("yard", leaf, 5, 2) for leaf in "abcd"]
SEEDED = {"max_steps": 30_000, "workers": 1}


def town(side, seed, cost=lambda rng: rng.randint(1, 99)):
    rng, grid = random.Random(seed), nx.grid_2d_graph(side, side)
    grid.remove_edges_from([edge for edge in grid.edges if rng.random() < 0.2])
    graph = nx.convert_node_labels_to_integers(grid.subgraph(max(nx.connected_components(grid), key=len)))
    for *_, street in graph.edges(data=True):
        street.update(cost=cost(rng), demand=rng.randint(1, 9))
    return graph


@given(st.integers(1, 20), st.sampled_from([1, 3, 100, 10**20]), st.floats(0, 1), st.randoms())
def test_the_matching_is_as_cheap_as_that_of_networkx(pairs, dearest, density, rng):
    graph = nx.gnp_random_graph(2 * pairs, density, rng.randrange(999))
    graph.add_edges_from((vertex, vertex + pairs) for vertex in range(pairs))
    edges = [(a, b, rng.randint(0, dearest)) for a, b in graph.edges]
    graph.add_weighted_edges_from(edges)
    *_, mates = cheapest_matching(2 * pairs, edges)
    assert [mates[mate] for mate in mates] == list(range(2 * pairs))
    least = sum(graph.edges[pair]["weight"] for pair in nx.min_weight_matching(graph))
    assert sum(graph.edges[pair]["weight"] for pair in enumerate(mates)) == 2 * least


@pytest.mark.parametrize("cost", [lambda rng: rng.randint(0, 3), lambda rng: rng.uniform(1, 99)])
@pytest.mark.parametrize("end", [0, 17])
@pytest.mark.parametrize("seed", range(3))
def test_two_way_streets_are_solved_by_matching(seed, end, cost):
    graph = town(11, seed, cost)
    graph.add_edges_from(((5, node) for node in range(40, 47)), cost=9, demand=1)
    odd = {node for node, degree in graph.degree if degree % 2} ^ {0} ^ {end}
    far = dict(nx.all_pairs_dijkstra_path_length(graph, weight="cost"))
    pairs = nx.Graph((a, b, {"weight": far[a][b]}) for a, b in itertools.combinations(odd, 2))
    least = graph.size("cost") + sum(far[a][b] for a, b in nx.min_weight_matching(pairs))
    result = kempe.route(graph, depot=0, end=end, vehicles=1, max_steps=0)
    assert (result.value, result.optimal) == (pytest.approx(least), True)
    assert kempe.verify(graph, result, depot=0, end=end)


@pytest.mark.parametrize("seed", range(4))
def test_one_way_streets_are_solved_by_a_flow(seed):
    rng, graph = random.Random(seed), nx.gnm_random_graph(80, 200, seed, directed=True)
    nx.add_cycle(graph, range(80))
    nx.set_edge_attributes(graph, {arc: rng.randint(0, 50) for arc in graph.edges}, "weight")
    nx.set_node_attributes(
        graph, {node: graph.out_degree(node) - graph.in_degree(node) for node in graph}, "demand"
    )
    result = kempe.route(graph, depot=0, max_steps=0)
    assert (result.value, result.optimal) == (graph.size("weight") + nx.min_cost_flow_cost(graph), True)
    assert kempe.verify(graph, result, depot=0)


def test_a_shift_limits_each_trip():
    result = kempe.route(STAR, depot="yard", max_cost=20)
    assert (result.value, result.optimal) == (40, True)
    assert max(trip.cost for trip in result.trips) <= 20
    whole = kempe.route(STAR, depot="yard")
    assert "trip 1 costs 40" in kempe.verify(STAR, whole, depot="yard", max_cost=20).reason
    assert "more than the limit of 1" in kempe.verify(STAR, result, depot="yard", vehicles=1).reason
    with pytest.raises(kempe.InputError, match="cannot start the search: trip 1 costs 40"):
        kempe.route(STAR, depot="yard", max_cost=20, initial=whole)


def test_trips_may_end_elsewhere():
    ring = [(node, (node + 1) % 4, 1) for node in range(4)]
    assert [trip.walk[::2] for trip in kempe.route(ring, depot=0, end=2).trips] == [[0, 2], [0, 2]]
    result = kempe.route(ring, depot=0, end=2, vehicles=1)
    assert (result.value, result.optimal, result.trips[0].walk[-1]) == (6, True, 2)
    assert not kempe.verify(ring, result, depot=0)


@pytest.mark.parametrize("method", ["auto", "ils"])
def test_all_the_limits_on_a_town(method):
    graph, terms = town(9, 0), {"depot": 0, "end": 30, "capacity": 120, "max_cost": 1900}
    terms |= {"vehicles": 6} if method == "auto" else {}
    result = kempe.route(graph, method=method, **terms, **SEEDED)
    assert kempe.verify(graph, result, **terms)
    assert kempe.route(graph, initial=result, max_steps=0, **terms).value == result.value


def test_a_tight_fleet_is_found_by_the_search():
    graph = town(9, 1)
    terms = {"depot": 0, "capacity": math.ceil(graph.size("demand") / 12), "vehicles": 12}
    with pytest.raises(kempe.NotFoundError, match="in time"):
        kempe.route(graph, max_steps=0, **terms)
    assert len(kempe.route(graph, **terms, **SEEDED).trips) == 12


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"capacity": 3, "vehicles": 2}, "cannot carry the total demand of 8; that takes at least 3"),
        ({"capacity": 3, "vehicles": 3}, "cannot serve 4 streets that each fill more than half"),
        ({"max_cost": 9}, "from 'yard' to 'a' alone costs 10"),
        ({"max_cost": 19, "vehicles": 2}, "cost at least 40, more than 2 vehicles can drive"),
        (
            {"max_cost": 19, "vehicles": 3},
            "proven that 3 vehicles cannot serve all streets within max_cost 19",
        ),
    ],
)
def test_what_cannot_be_met_is_explained(terms, message):
    with pytest.raises(kempe.ImpossibleError, match=message):
        kempe.route(STAR, depot="yard", **terms)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"vehicles": 0}, "vehicles must be"),
        ({"max_cost": -1}, "max_cost must be"),
        ({"end": "tip"}, "the end: there is no node 'tip'"),
        ({"vehicles": 2, "method": "ils"}, "vehicles needs auto"),
    ],
)
def test_terms_that_cannot_be_used(terms, message):
    with pytest.raises(kempe.InputError, match=message):
        kempe.route(STAR, depot="yard", **terms)


def test_the_flags_and_a_checkpoint(tmp_path):
    (path := tmp_path / "s.csv").write_text("from,to,cost\n" + "".join(f"yard,{leaf},5\n" for leaf in "abcd"))
    terms = ["--depot", "yard", "--end", "d", "--max-cost", 25, "--checkpoint", tmp_path / "run"]
    for _ in range(2):
        assert json.loads(run_kempe("route", path, *terms, "--vehicles", 2, "--json").stdout)["value"] == 40
    assert run_kempe("route", path, *terms, "--vehicles", 3).returncode == 2
    assert run_kempe("route", path, *terms[:-2], "--vehicles", 1).returncode == 1


@needs_instances
@pytest.mark.parametrize(("name", "optimum"), [("egl-e1-A", 3548), ("egl-s1-C", 8518), ("val4A", 400)])
def test_the_cuts_come_near_a_known_optimum(name, optimum):
    result = kempe.route(INSTANCES / "arc-routing" / f"{name}.dat", max_steps=600_000, workers=1)
    assert 0.96 * optimum <= result.bound <= optimum


@pytest.mark.filterwarnings("ignore:.*both directions")
@given(st.data(), st.sampled_from([1, 0.37, 1e11]), st.sampled_from([None, 3]), st.sampled_from([3, 5, 50]))
def test_no_bound_passes_the_optimum_of_the_subsets(data, unit, end, capacity):
    nodes, costs = st.integers(0, 6), st.integers(0, 9).map(lambda cost: cost * unit)
    streets = [(node, (node + 1) % 7, data.draw(costs), 0, node % 2) for node in range(7)]
    streets += data.draw(
        st.lists(st.tuples(nodes, nodes, costs, st.integers(1, 3), st.booleans()), min_size=1, max_size=9)
    )
    terms = {"depot": 0, "end": end, "capacity": capacity}
    network = read_network(streets, RouteParameters(**terms), Hints())
    goal, roads = LeastCost(network, Incumbent.private()), Roads(network)
    bound_by_rings(goal, roads)
    finish(postman(goal, roads))
    finish(bound_by_cuts(goal, roads))
    assert goal.incumbent.bound <= kempe.route(streets, **terms).value


@needs_instances
@pytest.mark.parametrize(
    "answer", sorted((ROOT / "benchmarks" / "answers").iterdir()), ids=lambda path: path.name
)
def test_a_kept_answer_costs_what_the_benchmarks_say(answer):
    name = answer.name.removesuffix(".csv.gz")
    verdict = kempe.verify(next(INSTANCES.rglob(f"{name}.dat*")), answer, "route")
    assert verdict
    assert f"| {name} | {verdict.value:,} |" in (ROOT / "docs" / "benchmarks.md").read_text("utf-8")
