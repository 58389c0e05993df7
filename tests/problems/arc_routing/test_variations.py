import functools
import itertools
import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import examples, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.arc_routing.driving import distances
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.methods.limits import COMMITTED, count_afresh, new_limits
from kempe.problems.arc_routing.methods.string_removal import ruin_and_recreate
from kempe.problems.arc_routing.methods.trial import new_ruin
from kempe.problems.arc_routing.methods.trips import RING, linked
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.problems.arc_routing.tasks import tasks_of
from kempe.shapes.trips import Trips

QUICK = {"workers": 1, "max_steps": 20_000}
TO_THE_END = {"workers": 1, "time_limit": 60}
STAR = [("yard", "a", 1, 1), ("yard", "b", 2, 1), ("yard", "c", 3, 1), ("yard", "d", 4, 1)]
STAR_TERMS = {"depot": "yard", "capacity": 2}


class Small:
    """A few required streets on a ring of nodes, with the cost of every way to share them among trips."""

    def __init__(self, ring, tasks, terms):
        self.tasks = tasks
        self.terms = terms
        self.streets = [*tasks, *((node, (node + 1) % 6, cost, 0, True) for node, cost in enumerate(ring))]
        roads = nx.MultiDiGraph()
        for tail, head, cost, _, one_way in self.streets:
            roads.add_weighted_edges_from([(tail, head, cost), (head, tail, cost)][: 2 - one_way])
        self.apart = nx.floyd_warshall(roads)
        self.rest = functools.cache(self.rest)

    def rest(self, at, left, end):
        options = (
            self.apart[at][tail] + task[2] + self.rest(head, left - {task}, end)
            for task in left
            for tail, head in [task[:2], task[1::-1]][: 2 - task[4]]
        )
        return min(options, default=self.apart[at][end])

    def cost(self, trip):
        depots = self.terms["depots"]
        cost = min(self.rest(depot, trip, self.terms.get("end", depot)) for depot in depots)
        fits = sum(task[3] for task in trip) <= self.terms["capacity"]
        return cost if fits and cost <= self.terms.get("max_cost", math.inf) + 1e-9 else math.inf

    def plans(self):
        for plan in partitions(self.tasks):
            cost = sum(map(self.cost, plan))
            if cost < math.inf and len(plan) <= self.terms.get("vehicles", math.inf):
                yield round(cost, 9), plan

    def solve(self, **options):
        return kempe.route(self.streets, **self.terms, **TO_THE_END, **options)


def partitions(items):
    if not items:
        yield []
        return
    for others in partitions(items[1:]):
        yield [frozenset(items[:1]), *others]
        for place, part in enumerate(others):
            yield [*others[:place], part | {items[0]}, *others[place + 1 :]]


def changes_of(plan, earlier):
    padded = [*plan, *[frozenset()] * len(earlier)]
    kept = (
        sum(len(now & set(before)) for now, before in zip(matched, earlier, strict=True))
        for matched in set(itertools.permutations(padded, len(earlier)))
    )
    return sum(map(len, earlier)) - max(kept)


def shares(solution):
    return frozenset(frozenset(frozenset(street[:2]) for street in trip) for trip in solution if trip)


@st.composite
def small_instances(draw):
    unit = draw(st.sampled_from([1, 0.37]))
    costs = st.integers(1, 5).map(lambda cost: cost * unit)
    pairs = st.sampled_from(list(itertools.combinations(range(6), 2)))
    tasks = [
        (*ends, draw(costs), draw(st.integers(1, 3)), draw(st.booleans()))
        for ends in draw(st.lists(pairs, min_size=2, max_size=6, unique=True))
    ]
    limits = [{}, {"vehicles": 2}, {"vehicles": 3}, {"max_cost": 24 * unit}, {"end": 4}, {"depots": [0, 3]}]
    terms = {"depots": [0], "capacity": draw(st.integers(3, 7))}
    return Small([draw(costs) for _ in range(6)], tasks, terms | draw(st.sampled_from(limits)))


@st.composite
def revisions(draw):
    """An instance, and three earlier trips that lack some of its tasks."""
    small = draw(small_instances())
    numbers = [draw(st.integers(0, 3)) for _ in small.tasks]
    trips = [[task for task, own in zip(small.tasks, numbers, strict=True) if own == n] for n in range(3)]
    return small, trips


def test_a_revision_may_pass_the_ordinary_optimum_in_its_last_digit():
    ring = [(node, (node + 1) % 6, 0.37 * cost, 0, True) for node, cost in enumerate((2, 5, 4, 2, 5, 1))]
    streets = [(2, 5, 1.48, 1), (0, 3, 1.48, 1), *ring]
    result = kempe.route(streets, depot=0, capacity=5, near=[[(2, 5), (0, 3)]], **TO_THE_END)
    assert (result.value, result.optimal, list(result.changes)) == (pytest.approx(7.4), True, [])


def named(trips):
    return [[task[:2] for task in trip] for trip in trips]


@pytest.mark.filterwarnings("ignore:.*both directions", "ignore:.*says nothing of any street")
@examples(60)
@given(revisions(), st.none() | st.integers(0, 3))
def test_near_against_enumeration(revision, limit):
    small, earlier = revision
    options = {"near": named(earlier), "max_changes": limit}
    plans = [(changes_of(plan, earlier), cost) for cost, plan in small.plans()]
    if not plans:
        with pytest.raises(kempe.ImpossibleError):
            small.solve(**options)
        return
    fewest, cost = min(plans)
    if limit is not None and limit < fewest:
        with pytest.raises(kempe.ImpossibleError, match=f"it takes {fewest} change"):
            small.solve(**options)
        return
    result = small.solve(**options)
    if limit is None:
        assert len(result.changes) == result.fewest_changes == fewest
    else:
        cost = min(cost for changes, cost in plans if changes <= limit)
        assert result.fewest_changes <= fewest <= len(result.changes) <= limit
    assert result.value == pytest.approx(cost)
    assert result.stopped in ("complete", "optimal")
    assert kempe.verify(small.streets, result, **small.terms)
    before = {frozenset(task[:2]): number for number, trip in enumerate(earlier) for task in trip}
    moved = {
        street
        for number, trip in enumerate(result.solution)
        for street in trip
        if before.get(frozenset(street[:2]), number) != number
    }
    assert set(result.changes) == moved


@pytest.mark.filterwarnings("ignore:.*both directions", "ignore:found .* alternatives")
@examples(40)
@given(small_instances())
def test_all_optimal_alternatives_against_enumeration(small):
    if plans := list(small.plans()):
        least = min(cost for cost, _ in plans)
        result = small.solve(alternatives=300, min_distance=1, within=0)
        found = [shares(answer.solution) for answer in (result, *result.alternatives)]
        assert len(found) == len(set(found))
        assert set(found) == {shares(plan) for cost, plan in plans if cost == least}


def town(side=6):
    rng = np.random.default_rng(1)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return [(*ends, int(rng.integers(1, 10)), int(rng.integers(1, 4))) for ends in grid.edges]


def with_more_demand(streets, raised):
    ends = set(map(frozenset, raised))
    return [(*street[:3], 8) if frozenset(street[:2]) in ends else street for street in streets]


@pytest.fixture(scope="module")
def published():
    return kempe.route(town(), depot=0, capacity=20, **QUICK)


@pytest.fixture
def busier(published):
    """The town, where the fullest trip has a street with much more demand."""
    fullest = max(range(len(published.trips)), key=lambda number: published.trips[number].load)
    return with_more_demand(town(), published.solution[fullest][:1])


def test_ten_streets_are_revised_exactly_and_the_run_ends():
    streets = town(3)[:10]
    earlier = [[street[:2] for street in streets[:6]], [street[:2] for street in streets[6:]]]
    result = kempe.route(streets, depot=0, capacity=8, near=earlier, **TO_THE_END)
    assert result.stopped in ("complete", "optimal")
    assert len(result.changes) == result.fewest_changes > 0


def test_an_answer_that_still_holds_is_kept(published):
    result = kempe.route(town(), depot=0, capacity=20, near=published, **QUICK)
    assert not result.changes
    for now, before, trip, earlier in zip(
        result.solution, published.solution, result.trips, published.trips, strict=True
    ):
        assert now == before or trip.cost < earlier.cost


def test_an_overloaded_trip_sheds_one_street(published, busier):
    result = kempe.route(busier, depot=0, capacity=20, near=published, **QUICK)
    assert len(result.changes) == result.fewest_changes == 1
    freer = kempe.route(busier, depot=0, capacity=20, near=published, max_changes=8, **QUICK)
    assert len(freer.changes) <= 8
    assert freer.value < result.value
    with pytest.raises(kempe.ImpossibleError, match="it takes 1 change"):
        kempe.route(busier, depot=0, capacity=20, near=published, max_changes=0, **QUICK)


@pytest.mark.parametrize(
    "terms",
    [
        {"turn_costs": {"u": 5}},
        {"turn_costs": {"u": math.inf}},
        {"depots": [0, 35], "depot": None},
        {"end": 35},
        {"max_cost": 90},
        {"capacity": 32, "vehicles": 4},
    ],
    ids=str,
)
def test_new_terms_are_met_near_an_earlier_answer_with_alternatives(published, terms):
    terms = {"depot": 0, "capacity": 20} | terms
    result = kempe.route(town(), near=published, max_changes=30, alternatives=2, within=0.2, **terms, **QUICK)
    assert len(result.alternatives) == 2
    for answer in (result, *result.alternatives):
        assert kempe.verify(town(), answer, **terms)
        assert result.fewest_changes <= len(answer.changes) <= 30


def test_alternatives_keep_their_distance():
    result = kempe.route(town(), depot=0, capacity=20, alternatives=3, min_distance=15, **QUICK)
    answers = [result, *result.alternatives]
    assert len(answers) == 4
    assert all(answer.value <= 1.05 * result.value for answer in answers)
    for one, other in itertools.combinations(answers, 2):
        assert Trips().distance(one.solution, other.solution) >= 15


def test_near_with_estimated_distances(published, busier, monkeypatch):
    monkeypatch.setattr(distances, "FEW_ROWS", 0)
    monkeypatch.setattr(distances, "MOST_CELLS", 0)
    monkeypatch.setattr(distances, "SLOTS", 16)
    result = kempe.route(busier, depot=0, capacity=20, near=published, **QUICK)
    assert len(result.changes) == 1


def test_the_kernel_counts_changes_and_distances_as_a_recount_does():
    rng = np.random.default_rng(0)
    tasks = tasks_of(read_network(town(), RouteParameters(depot=0, capacity=20), Hints()))
    trips = linked(tasks, np.array_split(2 * np.arange(tasks.size, dtype=np.int32), 7))
    rings = trips.links[: tasks.size, RING]
    rivals = np.column_stack((rings - tasks.size, np.arange(tasks.size) % 5))
    limits, recounted = (new_limits(rings.copy(), rivals, len(trips.links)) for _ in range(2))
    count_afresh(limits, rings)
    state = new_ruin(trips, rng, limits)
    state.annealing.temperature = state.annealing.price = 3.0
    ruin_and_recreate(state, 500)
    count_afresh(recounted, rings)
    assert limits.tally.changes == recounted.tally.changes > 0
    assert limits.distances.tolist() == recounted.distances.tolist()
    assert limits.distances[0, COMMITTED] <= kempe.distances.partition(rings, rivals[:, 0])


def with_an_empty_trip(**options):
    earlier = [[("yard", "a"), ("b", "yard")], [("yard", "gone")], [("yard", "c"), ("yard", "d")]]
    return kempe.route(STAR, near=earlier, vehicles=2, **STAR_TERMS, **TO_THE_END, **options)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_an_empty_trip_keeps_the_later_numbers(tmp_path, suffix):
    result = with_an_empty_trip()
    assert [len(trip) for trip in result.solution] == [2, 0, 2]
    assert result.trips[1] == kempe.Trip(0, 0, [])
    assert not result.changes
    path = tmp_path / f"trips.{suffix}"
    pd.DataFrame(STAR, columns=["from", "to", "cost", "demand"]).to_csv(tmp_path / "streets.csv", index=False)
    (tmp_path / "earlier.json").write_text(result.to_json())
    terms = ["--depot", "yard", "--capacity", "2", "--near", str(tmp_path / "earlier.json")]
    assert run_kempe("route", tmp_path / "streets.csv", *terms, "-o", path).returncode == 0
    assert kempe.verify(STAR, path, "route", vehicles=2, **STAR_TERMS)
    assert kempe.route(STAR, near=path, **STAR_TERMS, **QUICK).solution == result.solution
    assert with_an_empty_trip(initial=path).solution == result.solution
    assert len(kempe.route(STAR, initial=path, **STAR_TERMS, **QUICK).solution) == 2


def test_a_table_gives_the_trips_their_numbers():
    rows = [(5, "yard", "a"), (2, "yard", "b"), (5, "c", "yard"), (None, "yard", "d")]
    table = pd.DataFrame(rows, columns=["trip", "from", "to"])
    result = kempe.route(STAR, near=table, vehicles=2, **STAR_TERMS, **TO_THE_END)
    assert [len(trip) for trip in result.solution] == [0, 2, 0, 0, 2]
    assert not result.changes
    with pytest.warns(kempe.KempeWarning, match="'north' is now trip 1"):
        kempe.route(STAR, near=table.assign(trip=["north", "south"] * 2), **STAR_TERMS, **TO_THE_END)


def test_a_street_that_is_listed_twice_is_named():
    with pytest.warns(kempe.KempeWarning, match="'yard'. more than once"):
        kempe.route(STAR, near=[[("yard", "a")], [("a", "yard")]], **STAR_TERMS, **TO_THE_END)


def test_an_answer_for_another_network_is_refused():
    with pytest.raises(kempe.InputError, match="names nothing that exists today"):
        kempe.route(STAR, near=[[("x", "y")]], **STAR_TERMS)


@pytest.mark.filterwarnings("ignore:.*both directions")
@pytest.mark.parametrize(
    "streets",
    [
        [(0, 1, 2, 1, True), (1, 0, 3, 1, True)],
        [(0, 1, 2, 1, True), (0, 1, 3, 1, False)],
        [(0, 1, 2, 1, False), (0, 1, 3, 1, False)],
    ],
)
def test_streets_between_the_same_nodes_are_told_apart(streets):
    earlier = kempe.route(streets, depot=0, capacity=1, **QUICK)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*more than once")
        assert not kempe.route(streets, depot=0, capacity=1, near=earlier, **TO_THE_END).changes
    joined = kempe.route(streets, depot=0, capacity=2, vehicles=1, near=earlier, **TO_THE_END)
    assert len(joined.changes) == 1
    assert Trips().distance(earlier.solution, joined.solution) == 1


def test_a_street_that_is_now_one_way_against_its_trip_stays_in_it():
    streets = [(0, 1, 1, 1, True), (1, 2, 1, 1, True), (2, 0, 1, 1, True)]
    result = kempe.route(streets, depot=0, near=[[(1, 0)], [(0, 2), (2, 1)]], **TO_THE_END)
    assert result.solution == [[(0, 1)], [(1, 2), (2, 0)]]


def test_a_checkpoint_keeps_the_numbers_and_the_alternatives(tmp_path, published, busier):
    options = {"near": [[], *published.solution], "max_changes": 20, "alternatives": 2, "workers": 1}
    options |= {"depot": 0, "capacity": 20, "checkpoint": tmp_path / "run"}
    first = kempe.route(busier, max_steps=20_000, **options)
    resumed = kempe.route(busier, max_steps=0, **options)
    assert resumed.moves == first.moves
    assert resumed.value == first.value
    assert [each.value for each in resumed.alternatives] == [each.value for each in first.alternatives]


def test_islands_keep_the_numbers(published, busier):
    with ThreadPoolExecutor(2) as executor:
        result = kempe.route(
            busier, depot=0, capacity=20, near=[[], [], *published.solution], executor=executor, **QUICK
        )
    assert len(result.changes) == result.fewest_changes == 1
    assert result.solution[1] == []
