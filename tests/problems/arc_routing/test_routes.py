import contextlib
import itertools
import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DAMAGE, INSTANCES, damaged, examples, needs_instances, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.kernels.arrays import longs
from kempe.kernels.random import new_stream
from kempe.problems.arc_routing.goal import CheapestTrips
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.methods.decoder import decode, new_splits, split
from kempe.problems.arc_routing.methods.greedy import nearest_first
from kempe.problems.arc_routing.methods.permutations import carry_tasks
from kempe.problems.arc_routing.methods.string_removal import ruin_and_recreate
from kempe.problems.arc_routing.methods.trial import new_ruin
from kempe.problems.arc_routing.methods.trips import linked, unlinked
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.problems.arc_routing.tasks import tasks_of
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

SQUARE = [(1, 2, 3, 1), (2, 3, 4, 1), (3, 4, 3, 1), (4, 1, 4, 0)]
VALENCIA = """ NOMBRE : square
 ARISTAS_REQ : 3
 ARISTAS_NOREQ : 1
 CAPACIDAD : 2
 COSTE_TOTAL_REQ : 99
 LISTA_ARISTAS_REQ :
 ( 1, 2)  coste 3  demanda 1
 ( 2, 3)  coste 4  demanda 1
 ( 3, 4)  coste 3  demanda 1
 LISTA_ARISTAS_NOREQ :
 ( 4, 1)  coste 4
 DEPOSITO : 1
"""


@st.composite
def networks(draw, most=4):
    """A one-way ring keeps all nodes in reach. The required streets may be loops, parallel or free."""
    size, unit = draw(st.integers(1, most + 1)), draw(st.sampled_from([1, 0.37]))
    nodes, costs = st.integers(0, size - 1), st.integers(0, 9).map(lambda cost: cost * unit)
    ring = [(node, (node + 1) % size, draw(costs), 0, True) for node in range(size)]
    tasks = draw(
        st.lists(st.tuples(nodes, nodes, costs, st.integers(1, 3), st.booleans()), min_size=1, max_size=most)
    )
    return ring + tasks, draw(st.sampled_from([3, 5, None]))


def road_map(streets):
    graph = nx.MultiDiGraph()
    for u, v, cost, _, one_way in streets:
        graph.add_weighted_edges_from([(u, v, cost), (v, u, cost)][: 2 - one_way])
    return graph


def cheapest_in_order(streets, capacity, tasks):
    apart, best = nx.floyd_warshall(road_map(streets)), math.inf
    for turns in itertools.product(*([1] if task[4] else [1, -1] for task in tasks)):
        for homes in itertools.product([False, True], repeat=len(tasks) - 1):
            at, load, total = 0, 0, 0
            for task, turn, home in zip(tasks, turns, [*homes, True], strict=True):
                start, end = task[:2][::turn]
                load, total = load + task[3], total + apart[at][start] + task[2]
                total += math.inf if load > (capacity or math.inf) else apart[end][0] if home else 0
                at, load = (0, 0) if home else (end, load)
            best = min(best, total)
    return best


def goal_of(streets, capacity):
    network = read_network(streets, RouteParameters(depot=0, capacity=capacity), Hints())
    tasks = tasks_of(network)
    return CheapestTrips(network, tasks, Incumbent.private(), StepBudget(None), float)


@pytest.mark.filterwarnings("ignore:.*both directions")
@pytest.mark.parametrize("method", ["auto", "ils", "dgls"])
@examples(40)
@given(networks())
def test_value_bound_and_walks_against_brute_force(method, instance):
    streets, capacity = instance
    best = min(
        cheapest_in_order(streets, capacity, order)
        for order in itertools.permutations(s for s in streets if s[3])
    )
    terms = {"depot": 0, "capacity": capacity}
    result = kempe.route(streets, method=method, max_steps=3000, workers=1, **terms)
    assert result.bound - 1e-9 <= best <= result.value + 1e-9
    assert method != "auto" or result.value == pytest.approx(best)
    assert kempe.verify(streets, result, **terms)
    assert sum(trip.cost for trip in result.trips) == pytest.approx(result.value)
    for served, (load, _, walk) in zip(result.solution, result.trips, strict=True):
        driven = iter(itertools.pairwise(walk))
        assert all(street[:2] in driven for street in served)
        assert walk[0] == walk[-1] == 0
        assert nx.is_path(road_map(streets), walk)
        assert load <= (capacity or math.inf)


@pytest.mark.filterwarnings("ignore:.*both directions")
@given(networks(5))
def test_the_decoder_against_brute_force(instance):
    goal = goal_of(*instance)
    goal.offer(decode(goal.tasks, np.arange(goal.tasks.size)))
    assert goal.incumbent.best.value == pytest.approx(
        cheapest_in_order(*instance, [s for s in instance[0] if s[3]])
    )


@pytest.mark.filterwarnings("ignore:.*both directions")
@given(networks(25))
def test_the_searches_keep_their_costs(instance):
    goal, rng = goal_of(*instance), np.random.default_rng(0)
    splits = new_splits(goal.tasks, rng.permutation(goal.tasks.size))
    split(splits)
    carry_tasks(splits, longs(1), 10**6, 4, new_stream(rng), 100)
    assert splits.before[-1] == pytest.approx(goal.offer(decode(goal.tasks, splits.order))) == splits.after[0]
    state = new_ruin(linked(goal.tasks, nearest_first(goal.tasks, goal.network.graph.lone_costs)), rng)
    state.annealing.temperature, state.annealing.price = 3, 1
    ruin_and_recreate(state, 200)
    trips = unlinked(state.trips.codes, goal.tasks.size)
    overloads = [max(0, goal.tasks.demands[trip // 2].sum() - goal.tasks.capacity) for trip in trips]
    assert sorted(np.concatenate(trips) // 2) == list(range(goal.tasks.size))
    assert state.trips.totals.deadheading == pytest.approx(goal.offer(trips), abs=1e-9)
    assert state.trips.totals.overload == pytest.approx(sum(overloads), abs=1e-9)


def test_every_source_gives_the_same_cost(tmp_path):
    (tmp_path / "a.dat").write_text(VALENCIA)
    rows = "".join(f"{demand};{v};x;{u};{cost},0\n" for u, v, cost, demand in SQUARE)
    (tmp_path / "a.csv").write_text("Streets\nDemand;To;Name;From;Cost\n" + rows, "utf-16")
    graph = nx.Graph((u, v, {"metres": cost, "salt": demand}) for u, v, cost, demand in SQUARE)
    terms = {"depot": 1, "capacity": 2, "max_steps": 1000}
    results = [
        kempe.route(tmp_path / "a.dat", max_steps=1000),
        kempe.route(tmp_path / "a.csv", **terms),
        kempe.route(SQUARE, **terms),
        kempe.route(pd.DataFrame(SQUARE, columns=["u", "v", "length", "demand"]), **terms),
        kempe.route(graph, cost="metres", demand="salt", **terms),
    ]
    assert {result.value for result in results} == {20}
    assert kempe.Result.from_json(results[0].to_json()) == results[0]
    assert kempe.route(SQUARE, depot=1).value == 14
    assert kempe.route(SQUARE, **{**terms, "max_steps": 0}, initial=results[0]).value == 20
    assert (
        len(kempe.plot.trips(results[0], positions={1: (0, 0), 2: (0, 3), 3: (4, 3), 4: (4, 0)}).lines) == 5
    )


def test_tables_with_more_than_is_needed(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,cost,x1,x2,demand\n1,2,5,1,4,1\n2,3,5,4,7,NA\n")
    assert kempe.route(tmp_path / "a.csv", depot=1).solution in ([[(1, 2)]], [[(2, 1)]])
    frame = pd.DataFrame({"u": [1, 2], "v": [2, 1], "length": [1.2, 1.2], "oneway": False}).set_index(
        ["u", "v"]
    )
    with pytest.warns(kempe.KempeWarning, match="both directions"):
        assert kempe.route(frame, depot=1).optimal
    (tmp_path / "a.csv").write_text("from;to;cost\n1;2;1.200\n2;3;3,5\n")
    with pytest.raises(kempe.InputError, match=r"line 2: is 1\.200 in thousands"):
        kempe.route(tmp_path / "a.csv", depot=1)


def test_nothing_to_serve():
    result = kempe.route([(1, 2, 1, 0)], depot=1)
    assert (result.value, result.solution, result.optimal) == (0, [], True)


def test_a_two_way_street_of_osmnx_is_served_once():
    graph = nx.MultiDiGraph()
    for u, v, length, one_way in [
        (1, 2, 1.5, False),
        (2, 1, 1.5, False),
        (2, 3, 2.25, True),
        (2, 3, 4.0, True),
        (3, 1, 1.0, True),
    ]:
        graph.add_edge(u, v, length=length, oneway=one_way)
    result = kempe.route(graph, depot=1, max_steps=1000)
    assert sorted(result.solution[0]) == [(1, 2), (2, 3, 0), (2, 3, 1), (3, 1)]
    assert result.value == 11.25
    assert len(kempe.route(graph, depot=1, demand="length", capacity=5, max_steps=1000).trips) == 2


@pytest.mark.parametrize(
    ("streets", "terms", "message"),
    [
        (SQUARE, {}, "name the depot"),
        (SQUARE, {"depot": 9}, "the depot: there is no node 9"),
        (SQUARE, {"depot": 1, "capacity": 0.5}, "from 1 to 2 has a demand of 1, which is more than"),
        ([(1, 2, -3, 1)], {"depot": 1}, r"street \(1, 2\): a cost must be a number from 0"),
        ([(1, 2, 3, math.inf)], {"depot": 1}, "a demand must be"),
        ([(1, 2)], {"depot": 1}, "it has no cost"),
        ([(1, 2, 3)], {"depot": 1, "capacity": 5}, "no street has a 'demand'"),
        ([(1, 2, 3, 1, "maybe")], {"depot": 1}, "one-way must be true or false"),
        ([*SQUARE, (7, 8, 1, 1)], {"depot": 1}, "from 7 to 8 cannot be reached"),
        ([*SQUARE, (3, 5, 1, 1, True)], {"depot": 1}, "from 3 to 5 cannot be left"),
        (SQUARE, {"depot": 1, "initial": [[[1, 2]]]}, "from 2 to 3 is served 0 times"),
    ],
)
def test_errors_name_the_cause(streets, terms, message):
    with pytest.raises(kempe.InputError, match=message):
        kempe.route(streets, **terms)


@pytest.mark.parametrize(
    ("trips", "reason"),
    [
        ([[[1, 2], [2, 3], [3, 4]]], "carries 3"),
        ([[[1, 2], [2, 1]], [[2, 3], [3, 4]]], "served 2 times"),
        ([[[1, 2], [4, 1]], [[2, 3], [3, 4]]], "no required street runs from 4 to 1"),
    ],
)
def test_verify_rejects(trips, reason):
    assert reason in kempe.verify(SQUARE, trips, "route", depot=1, capacity=2).reason


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize(
    "content", [VALENCIA.encode(), b"from,to,cost,demand,oneway\n1,2,2.5,1,no\n2,1,3,1,yes\n"]
)
@examples(150)
@given(damage=DAMAGE)
def test_a_damaged_file(tmp_path, content, damage):
    (tmp_path / "streets").write_bytes(damaged(content, damage))
    with contextlib.suppress(kempe.InputError):
        assert kempe.verify(
            tmp_path / "streets", kempe.route(tmp_path / "streets", depot=1, max_steps=50, workers=1), depot=1
        )


def test_commands(tmp_path):
    streets, answer = tmp_path / "s.csv", tmp_path / "a.csv"
    streets.write_text('from,to,cost,demand\n=yard,a,2,1\n=yard,a,3,2\na,"b, c",1,1\n')
    terms = ["--depot", "=yard", "--capacity", 2]
    solved = json.loads(run_kempe("route", streets, *terms, "--steps", 1000, "--json", "-o", answer).stdout)
    assert (solved["value"], [trip["load"] for trip in solved["trips"]]) == (11, [2, 2])
    assert "valid, with value 11" in run_kempe("verify", streets, answer, "--problem", "route", *terms).stdout


@needs_instances
def test_the_portuguese_form_is_the_same_instance():
    one, other = (
        read_network(INSTANCES / "arc-routing" / name, RouteParameters(), Hints())
        for name in ("egl-g1-A.dat", "other-formats/EGL-G1-A.dat")
    )
    assert sorted(street[2:5] for street in one.streets) == sorted(street[2:5] for street in other.streets)


@needs_instances
def test_ils_gains_by_abandoning_bad_local_optima():
    def total(method):
        path = INSTANCES / "arc-routing" / "egl-s1-A.dat"
        return sum(
            kempe.route(path, method=method, max_steps=20_000, seed=seed, workers=1).value
            for seed in range(3)
        )

    assert total("ils") < 0.99 * total(kempe.methods.Ils(tolerance=math.inf))
