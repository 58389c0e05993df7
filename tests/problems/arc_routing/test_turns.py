"""Turn costs, banned turns, several depots, and rounds without needless U-turns."""

import collections
import dataclasses
import functools
import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.arc_routing.drives import drives_of
from kempe.problems.arc_routing.driving import distances
from kempe.problems.arc_routing.goal import CheapestTrips
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.methods.greedy import nearest_first
from kempe.problems.arc_routing.methods.string_removal import ruin_and_recreate
from kempe.problems.arc_routing.methods.trial import new_ruin
from kempe.problems.arc_routing.methods.trips import NEXT, SERVICE, linked
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.problems.arc_routing.tasks import links_between, tasks_of
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

pytestmark = pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
SEEDED = {"max_steps": 20_000, "workers": 1}
BLOCKS = nx.grid_2d_graph(3, 2)


def on_the_plane(rows):
    """A row is (from, to, cost, demand, one-way), and a node is its own position."""
    names = ("cost", "demand", "oneway", "x1", "y1", "x2", "y2")
    return [(u, v, dict(zip(names, (*rest, *u, *v), strict=True))) for u, v, *rest in rows]


def grid(side, seed, one_way=0.0, dearest=99):
    rng = random.Random(seed)
    edges = [edge[:: rng.choice([1, -1])] for edge in nx.grid_2d_graph(side, side).edges]
    return [(u, v, rng.randint(1, dearest), rng.randint(1, 5), rng.random() < one_way) for u, v in edges]


def turn_cost(origin, via, destination, costs, banned):
    if (origin, via, destination) in banned:
        return math.inf
    if origin == destination:
        return costs.get("u", 0)
    across = (via[0] - origin[0]) * (destination[1] - via[1]) - (via[1] - origin[1]) * (
        destination[0] - via[0]
    )
    return costs.get({1: "left", -1: "right"}.get(across), 0)


def arcs_of(rows):
    return {arc: cost for u, v, cost, _, one_way in rows for arc in [(u, v), (v, u)][: 2 - one_way]}


def cheapest_by_enumeration(rows, depots, end, capacity, vehicles, max_cost, turn_costs, banned_turns):
    """Search all walks: a state is the last arc and the streets that are served so far."""
    arcs = arcs_of(rows)
    demands = {frozenset(row[:2]): row[3] for row in rows if row[3]}
    subsets = [
        frozenset(part) for size in range(len(demands) + 1) for part in itertools.combinations(demands, size)
    ]
    states = nx.DiGraph()
    for (arc, cost), served in itertools.product(arcs.items(), subsets):
        for after in {served, served | {frozenset(arc)} & demands.keys()}:
            if not served:
                states.add_edge(arc[0], (arc, frozenset(after)), weight=cost)
            for before in arcs:
                if before[1] == arc[0]:
                    weight = cost + turn_cost(*before, arc[1], turn_costs, banned_turns)
                    states.add_edge((before, served), (arc, frozenset(after)), weight=weight)
    trips = collections.defaultdict(lambda: math.inf)
    for depot in set(depots) & set(states):
        for state, cost in nx.single_source_dijkstra_path_length(states, depot).items():
            if state != depot and state[0][1] == (end or depot) and cost <= max_cost:
                trips[state[1]] = min(trips[state[1]], cost)

    @functools.cache
    def plan(left, count):
        parts = [part for part in subsets if count and part and part <= left]
        fitting = [part for part in parts if sum(map(demands.get, part)) <= capacity]
        return min(
            (trips[part] + plan(left - part, count - 1) for part in fitting), default=math.inf if left else 0
        )

    return plan(frozenset(demands), vehicles or len(demands))


@st.composite
def small_towns(draw):
    unit = draw(st.sampled_from([1, 0.37]))
    edges = draw(st.lists(st.sampled_from(list(BLOCKS.edges)), min_size=3, unique=True))
    costs = st.integers(0, 9).map(lambda cost: cost * unit)
    rows = [
        (*edge[:: draw(st.sampled_from([1, -1]))], draw(costs), demand, draw(st.integers(0, 5)) == 0)
        for edge, demand in itertools.zip_longest(
            edges, draw(st.lists(st.integers(1, 3), min_size=1, max_size=min(4, len(edges)))), fillvalue=0
        )
    ]
    nodes = st.sampled_from(sorted({node for edge in edges for node in edge}))
    arcs = arcs_of(rows)
    turns = [(*arc, last) for arc in arcs for via, last in arcs if via == arc[1]]
    return rows, {
        "depots": draw(st.lists(nodes, min_size=1, max_size=3)),
        "end": draw(st.none() | st.none() | nodes),
        "capacity": draw(st.sampled_from([math.inf, 3, 4])),
        "vehicles": draw(st.sampled_from([None, None, 1, 2])),
        "max_cost": draw(st.sampled_from([math.inf, math.inf, 20.1415, 40.1415])),
        "turn_costs": draw(
            st.dictionaries(st.sampled_from(["u", "left", "right"]), costs | costs | st.just(math.inf))
        ),
        "banned_turns": draw(st.lists(st.sampled_from(turns), max_size=3)) if turns else [],
    }


@given(small_towns(), st.sampled_from(["auto", "auto", "ils", "dgls"]))
def test_turns_and_depots_against_enumeration(town, method):
    rows, terms = town
    terms["vehicles"] = terms["vehicles"] if method == "auto" else None
    best = cheapest_by_enumeration(rows, **terms)
    terms["banned_turns"] = terms["banned_turns"] or None
    streets = on_the_plane(rows)
    if best == math.inf:
        with pytest.raises(kempe.ImpossibleError):
            kempe.route(streets, method=method, **terms, **SEEDED)
        return
    result = kempe.route(streets, method=method, max_steps=2000, workers=1, **terms)
    assert result.bound - 1e-9 <= best <= result.value + 1e-9
    assert method != "auto" or (result.optimal and result.value == pytest.approx(best))
    assert kempe.verify(streets, result, **terms)
    arcs = arcs_of(rows)
    for _, cost, walk in result.trips:
        turns = zip(walk, walk[1:], walk[2:], strict=False)
        turning = sum(turn_cost(*turn, terms["turn_costs"], terms["banned_turns"] or ()) for turn in turns)
        assert cost == pytest.approx(sum(map(arcs.get, itertools.pairwise(walk))) + turning)
        assert walk[0] in terms["depots"]
        assert walk[-1] == (terms["end"] or walk[0])


def u_turns(walk):
    return sum(before == after for before, after in zip(walk, walk[2:], strict=False))


def fewest_u_turns(walk, arcs):
    """Try every order of the streets that the walk drives."""

    @functools.cache
    def rest(before, node, left):
        options = [0] if not left and node == walk[-1] else []
        for place, street in enumerate(left):
            if node in street and (node, following := street[street[0] == node]) in arcs:
                options.append(
                    (following == before) + rest(node, following, left[:place] + left[place + 1 :])
                )
        return min(options, default=math.inf)

    return rest(None, walk[0], tuple(sorted(tuple(sorted(arc)) for arc in itertools.pairwise(walk))))


@given(st.integers(0, 10**6), st.sampled_from([0, 0.2, 0.4]), st.sampled_from([None, 12]), st.booleans())
@example(seed=75780, one_way=0, capacity=None, is_open=True)
def test_no_order_of_a_trips_streets_has_fewer_u_turns(seed, one_way, capacity, is_open):
    rng = random.Random(seed)
    rows = [(*row[:3], row[3] * (rng.random() < 0.8), row[4]) for row in grid(3, seed, one_way, 5)]
    terms = {"depot": (1, 0), "end": (2, 2) if is_open else None, "capacity": capacity}
    try:
        result = kempe.route(rows, max_steps=seed % 2 * 2000, workers=1, format="edges", **terms)
    except kempe.ImpossibleError:
        return
    for trip in result.trips:
        assert u_turns(trip.walk) == fewest_u_turns(trip.walk, arcs_of(rows))


@pytest.mark.parametrize("seed", range(3))
def test_an_optimal_round_of_a_town_turns_back_only_at_dead_ends(seed):
    rng = random.Random(seed)
    graph = nx.Graph((u, v, {"cost": cost}) for u, v, cost, *_ in grid(12, seed) if rng.random() < 0.75)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    depot = next(node for node, degree in graph.degree if degree > 2)
    dead_ends = sum(degree == 1 for _, degree in graph.degree)
    plain = kempe.route(graph, depot=depot)
    assert plain.optimal
    assert u_turns(plain.trips[0].walk) == dead_ends > 0
    costly = kempe.route(graph, depot=depot, turn_costs={"u": 50})
    assert (costly.value, costly.optimal) == (plain.value + 50 * dead_ends, True)


def test_a_crescent_saves_a_u_turn():
    streets = nx.MultiGraph()
    streets.add_edge("yard", "a", cost=10, demand=1, geometry="LINESTRING (0 0, 0.001 0)")
    streets.add_edge("yard", "a", cost=12, geometry="LINESTRING (0 0, 0 0.001, 0.001 0.001, 0.001 0)")
    terms = {"depot": "yard", "turn_costs": {"u": 100}}
    result = kempe.route(streets, **terms)
    assert (result.value, result.optimal) == (22, True)
    assert kempe.verify(streets, result, **terms)
    (drives,) = drives_of(read_network(streets, RouteParameters(**terms), Hints()), result)
    assert sorted((drive.street.cost, drive.serves) for drive in drives) == [(10, True), (12, False)]


def test_verify_holds_an_answer_to_the_turns_and_the_depots():
    ring = [("a", "b", 1, 1), ("b", "c", 1, 0), ("c", "d", 1, 0), ("d", "a", 1, 0)]
    back = kempe.route(ring, depot="a", method="ils", max_steps=0)
    assert kempe.verify(ring, back, depot="a")
    assert "claims" in kempe.verify(ring, back, depot="a", turn_costs={"u": 1}).reason
    assert kempe.verify(ring, back.solution, problem="route", depot="a", turn_costs={"u": 9}).value == 4
    twice = dataclasses.replace(back, value=4, bound=None, trips=(kempe.Trip(1, 4, list("ababa")),))
    assert "banned turn" in kempe.verify(ring, twice, depot="a", banned_turns=[tuple("aba")]).reason
    across = dataclasses.replace(back, trips=(kempe.Trip(1, 2, list("abc")),))
    assert "at one depot" in kempe.verify(ring, across, depots=["a", "c"]).reason


def test_a_dead_end_is_impossible_without_u_turns():
    streets = [("a", "b", 1), ("b", "c", 1), ("c", "a", 1), ("c", "farm", 1)]
    with pytest.raises(kempe.ImpossibleError, match=r"'farm' cannot be left .* without a banned turn"):
        kempe.route(streets, depot="a", turn_costs={"u": math.inf})


@pytest.mark.parametrize(
    "other",
    [{"depots": [(0, 0), (3, 3)]}, {"turn_costs": {"left": 1}}, {"banned_turns": [((0, 0), (0, 1), (0, 0))]}],
)
def test_a_checkpoint_knows_its_depots_and_turns(other, tmp_path):
    streets = on_the_plane(grid(5, 0))
    plain = {"depots": [(0, 0)], "capacity": 30, "checkpoint": tmp_path / "run", **SEEDED}
    first = kempe.route(streets, **plain | other)
    assert kempe.route(streets, **plain | other | {"max_steps": 0}).value <= first.value
    with pytest.raises(kempe.InputError, match="another"):
        kempe.route(streets, **plain)


@pytest.fixture
def without_a_matrix(monkeypatch):
    for name, value in {"FEW_ROWS": 0, "MOST_CELLS": 0, "SLOTS": 32}.items():
        monkeypatch.setattr(distances, name, value)


TERMS = [
    {"depots": [(0, 0)]},
    {"depots": [(0, 0), (7, 5)], "max_cost": 2500},
    {"depots": [(0, 0), (7, 5)], "turn_costs": {"u": 200, "left": 20.5}},
    {"depots": [(0, 0)], "end": (9, 9), "turn_costs": {"u": math.inf}},
]


def large_town(terms):
    terms = terms | {"capacity": 60, "skip_unreachable": True}
    return on_the_plane(grid(10, 1, one_way=0.2)), terms


@pytest.mark.parametrize("terms", TERMS)
def test_estimated_distances_are_exact_nearby_and_never_too_short(terms, request):
    streets, terms = large_town(terms)
    network = read_network(streets, RouteParameters(**terms), Hints())
    exact = tasks_of(network)
    request.getfixturevalue("without_a_matrix")
    estimated = tasks_of(read_network(streets, RouteParameters(**terms), Hints()))
    assert isinstance(exact.distances, distances.Matrix)
    assert isinstance(estimated.distances, distances.Nearby)
    services = np.arange(len(exact.starts))
    true, guessed = (links_between(tasks, services[:, None], services) for tasks in (exact, estimated))
    true[true == exact.no_way] = guessed[guessed == estimated.no_way] = math.inf
    assert (guessed >= true).all()
    nearest = true <= np.sort(true, axis=1)[:, 3:4]
    assert (guessed[nearest] == true[nearest]).all()


@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("is_estimated", [False, True])
def test_the_search_keeps_its_costs_and_improves_on_its_start(terms, is_estimated, request):
    if is_estimated:
        request.getfixturevalue("without_a_matrix")
    streets, terms = large_town(terms)
    network = read_network(streets, RouteParameters(**terms), Hints())
    goal = CheapestTrips(network, tasks_of(network), Incumbent.private(), StepBudget(None), float)
    state = new_ruin(
        linked(goal.tasks, nearest_first(goal.tasks, network.graph.lone_costs)), np.random.default_rng(0)
    )
    state.annealing.temperature, state.annealing.price = 30, 50
    ruin_and_recreate(state, 2000)
    services = state.trips.links[:, SERVICE]
    recount = links_between(goal.tasks, services, services[state.trips.links[:, NEXT]]).sum()
    assert state.trips.totals.deadheading == pytest.approx(recount)
    result = kempe.route(streets, **terms, **SEEDED)
    assert result.bound <= result.value < result.history[0].value
    assert kempe.verify(streets, result, **terms)


def test_a_street_is_served_when_the_trip_first_comes_to_it():
    streets = nx.Graph((u, v, {"cost": cost}) for u, v, cost, *_ in grid(6, 3)[8:])
    result = kempe.route(streets, depot=(5, 5), max_cost=1500, **SEEDED)
    for served, trip in zip(result.solution, result.trips, strict=True):
        firsts = {frozenset(step): step for step in reversed(list(itertools.pairwise(trip.walk)))}
        assert [firsts[frozenset(street)] for street in served] == served
