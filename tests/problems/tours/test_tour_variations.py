import itertools
import math
import warnings
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import kempe
from kempe.graph import distance_list
from kempe.inputs.hints import Hints
from kempe.problems.tours.check import evaluate_order
from kempe.problems.tours.instance import read_instance
from kempe.problems.tours.parameters import TourParameters
from kempe.problems.tours.variations import annealing
from kempe.problems.tours.variations.insertion import with_new_cities
from kempe.problems.tours.variations.layout import Layout
from kempe.problems.tours.variations.state import new_walk
from kempe.search.work import StepBudget
from kempe.variations.protocol import Brief

pytestmark = pytest.mark.filterwarnings("ignore:.*(is it the right one|found .* alternative)")

TO_THE_END = {"time_limit": 600, "workers": 1}


class Case(NamedTuple):
    matrix: Any
    ends: dict
    earlier: list  # Cities from 100 on are gone.

    @property
    def is_path(self):
        return "end" in self.ends or "closed" in self.ends

    def solve(self, **options):
        return kempe.tour(self.matrix, format="matrix", **self.ends, **TO_THE_END, **options)

    def legs(self, order):
        return list(itertools.pairwise(order if self.is_path else [*order, order[0]]))

    def leg_set(self, order):
        is_symmetric = np.array_equal(self.matrix, self.matrix.T)
        return frozenset(tuple(sorted(leg)) if is_symmetric else leg for leg in self.legs(order))

    def changes(self, order):
        before = [city for city in self.earlier if city in order]
        after = [city for city in order if city in before]
        successors = [dict(self.legs(each)) for each in (before, after)]
        return sum(successors[0].get(city) != successors[1].get(city) for city in before)

    def tours(self):
        """Return every valid order with its length."""
        start = self.ends.get("start", None if self.is_path else 0)
        lengths = {
            order: sum(self.matrix[leg] for leg in self.legs(order))
            for order in itertools.permutations(range(len(self.matrix)))
            if start in (None, order[0]) and self.ends.get("end") in (None, order[-1])
        }
        return {order: length for order, length in lengths.items() if length < math.inf}


@st.composite
def cases(draw, least=2, most=7):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    size = int(rng.integers(least, most + 1))
    matrix = rng.integers(1, rng.choice([4, 50]), (size, size)) * rng.choice([1, 0.25])
    matrix[rng.random((size, size)) < rng.choice([0, 0.25])] = math.inf
    if rng.random() < 0.5:
        matrix = np.triu(matrix) + np.triu(matrix).T
    np.fill_diagonal(matrix, 0)
    start, end = rng.permutation(size)[:2].tolist()
    kinds = [{}, {}, {"start": start}, {"end": end}, {"start": start, "end": end}]
    kinds += [{"closed": False}, {"start": start, "closed": False}]
    kept = rng.permutation(size)[: max(1, size - rng.choice([0, 0, 1, 2, 4]))]
    earlier = rng.permutation([*kept, *range(100, 100 + rng.integers(2))]).tolist()
    return Case(matrix, kinds[rng.integers(len(kinds))], earlier)


def points(size, seed=0):
    return dict(enumerate(np.random.default_rng(seed).integers(10_000, size=(size, 2)).tolist()))


@given(cases())
def test_near_gives_the_fewest_changes_and_then_the_least_length(case):
    if not (tours := case.tours()):
        with pytest.raises(kempe.ImpossibleError):
            case.solve(near=case.earlier)
        return
    result = case.solve(near=case.earlier)
    best = min((case.changes(order), length) for order, length in tours.items())
    assert (len(result.changes), result.value) == best
    assert case.changes(result.solution) == result.fewest_changes == best[0]
    assert result.bound is None or result.bound <= min(tours.values())
    assert result.stopped != "time"


@given(cases(), st.integers(0, 5))
def test_max_changes_gives_the_least_length_or_says_how_many_it_takes(case, most):
    assume(tours := case.tours())
    fewest = min(map(case.changes, tours))
    if fewest > most:
        with pytest.raises(kempe.ImpossibleError, match=f"it takes {fewest} changes"):
            case.solve(near=case.earlier, max_changes=most)
        return
    result = case.solve(near=case.earlier, max_changes=most)
    assert result.value == min(length for order, length in tours.items() if case.changes(order) <= most)
    assert case.changes(result.solution) == len(result.changes) <= most


@given(cases())
def test_alternatives_can_be_all_optimal_tours(case):
    assume(tours := case.tours())
    shortest = min(tours.values())
    result = case.solve(alternatives=1000, min_distance=1, within=0)
    found = [case.leg_set(each.solution) for each in (result, *result.alternatives)]
    assert len(found) == len(set(found))
    assert set(found) == {case.leg_set(order) for order, length in tours.items() if length == shortest}


@given(cases(4), st.integers(1, 4), st.sampled_from([0.05, 0.5]), st.sampled_from([None, 4]))
def test_alternatives_keep_their_distance_and_their_limits(case, least, within, most):
    tours = case.tours()
    tours = {order: tours[order] for order in tours if most is None or case.changes(order) <= most}
    assume(tours)
    near = {} if most is None else {"near": case.earlier, "max_changes": most}
    result = case.solve(alternatives=3, min_distance=least, within=within, **near)
    answers = [result, *result.alternatives]
    values = [each.value for each in answers]
    assert values == sorted(values) == [tours[tuple(each.solution)] for each in answers]
    assert values[0] == min(tours.values())
    assert values[-1] <= (1 + within) * values[0]
    for one, other in itertools.combinations(answers, 2):
        assert len(case.leg_set(one.solution) - case.leg_set(other.solution)) >= least


@given(cases(5, 30), st.booleans())
def test_the_annealing_counts_as_a_recount_does(case, lowers_changes):
    visits = read_instance(case.matrix, TourParameters(**case.ends), Hints(format="matrix"))
    layout = Layout(visits, np.array([city for city in case.earlier if city < 100], np.int32))
    tour = with_new_cities(layout)
    rng = np.random.default_rng(0)
    rivals = [layout.as_cities(tour), rng.permutation(len(case.matrix))]
    brief = Brief(None, 0, StepBudget(None), print, lowers_changes, 4, rivals=rivals, least_distance=3)
    walk = new_walk(layout, tour, brief, rng)
    walk.tally.fault_price = walk.tally.change_price = walk.tally.distance_price = 5
    for _ in range(20):
        annealing.take_steps(walk, 10.0, 50)
        order = layout.as_cities(walk.ring.order).tolist()
        legs = [case.matrix[leg] for leg in case.legs(order)]
        assert walk.tally.faults == legs.count(math.inf)
        assert walk.tally.length == sum(leg for leg in legs if leg < math.inf)
        assert walk.tally.changes == case.changes(order)
        apart = [len(case.leg_set(order) - case.leg_set(rival.tolist())) for rival in rivals]
        assert walk.distances.tolist() == apart
        assert walk.tally.missing == sum(max(0, 3 - each) for each in apart)
    if walk.tally.best_length < math.inf:
        assert evaluate_order(visits, layout.as_cities(walk.best)).value == walk.tally.best_length


def test_a_valid_earlier_tour_ends_the_run_at_any_size():
    earlier = list(range(3000, -1, -1))
    result = kempe.tour(points(3000), near=[*earlier, 3000], start=2999, **TO_THE_END)
    assert result.solution == earlier[1:]
    assert (result.changes, result.stopped, result.steps) == ([], "complete", 0)


def test_several_new_cities_share_a_leg_of_a_long_tour():
    on_a_line = {city: (10 * city, 0) for city in range(500)}
    earlier = [city for city in range(499, -1, -1) if city not in (0, 7, 8, 9, 300, 301)]
    result = kempe.tour(on_a_line, closed=False, near=earlier, **TO_THE_END)
    assert result.solution == list(range(499, -1, -1))
    assert result.stopped != "time"


def test_few_changes_are_exhausted_on_more_cities():
    cities = points(20)
    earlier = list(cities)
    swaps = (
        earlier[:a] + earlier[b:c] + earlier[a:b] + earlier[c:]
        for a, b, c in itertools.combinations(range(1, 21), 3)
    )
    result = kempe.tour(cities, near=earlier, max_changes=3, **TO_THE_END)
    assert result.value == pytest.approx(
        min(kempe.verify(cities, each, problem="tour").value for each in swaps)
    )
    assert result.stopped == "complete"


def test_one_exchange_avoids_three_forbidden_legs():
    matrix = np.random.default_rng(0).integers(1, 100, (200, 200)).astype(float)
    matrix[[10, 90, 150], [11, 91, 151]] = math.inf
    result = kempe.tour(matrix, near=list(range(200)), max_steps=500_000, workers=1)
    assert sorted(result.changes) == [10, 90, 150]
    assert result.fewest_changes == 3


def test_a_large_tour_has_spaced_alternatives():
    result = kempe.tour(points(300), alternatives=3, max_steps=600_000, workers=1)
    answers = [result, *result.alternatives]
    assert len(answers) == 4
    legs = [{frozenset(leg) for leg in itertools.pairwise([*each.solution, 0])} for each in answers]
    assert min(len(one - other) for one, other in itertools.combinations(legs, 2)) >= 30
    assert answers[-1].value <= 1.02 * result.value


@pytest.mark.parametrize("ends", [{}, {"start": 0, "end": 39}])
def test_a_network_without_a_matrix(monkeypatch, ends):
    monkeypatch.setattr(distance_list, "MOST_IN_MATRIX", 0)
    monkeypatch.setattr(distance_list, "CELLS_A_ROW", 0)
    ring = [(city, (city + 1) % 40, 1) for city in range(40)]
    earlier = [city for city in range(40) if city % 3 != 1]
    earlier.insert(20, earlier.pop(5))
    result = kempe.tour(
        ring, format="edges", near=earlier, max_changes=3, max_steps=300_000, workers=1, **ends
    )
    assert result.solution == list(range(40))


def test_an_earlier_tour_in_tsplibs_format(saved):
    earlier = saved("TYPE : TOUR\nTOUR_SECTION\n1\n9\n4\n3\n2\n-1\nEOF\n", "earlier.tour")
    cities = {1: (0, 0), 2: (0, 4), 3: (4, 4), 4: (4, 0), 5: (2, 4)}
    assert kempe.tour(cities, near=earlier).solution == [1, 4, 3, 5, 2]


def test_a_checkpoint_keeps_the_revision_and_its_alternatives(tmp_path):
    options = {"near": list(range(80)), "max_changes": 12, "alternatives": 2, "min_distance": 3}
    options |= {"checkpoint": tmp_path / "run", "workers": 1}
    first = kempe.tour(points(90), max_steps=400_000, **options)
    with warnings.catch_warnings(action="error"):
        again = kempe.tour(points(90), max_steps=0, **options)
    assert len(first.alternatives) == 2
    assert (again.solution, again.changes) == (first.solution, first.changes)
    assert [each.value for each in again.alternatives] == [each.value for each in first.alternatives]


def test_an_executor_revises_a_tour():
    cities = points(90)
    unchanged = kempe.verify(cities, list(cities), problem="tour").value
    with ThreadPoolExecutor(2) as executor:
        result = kempe.tour(cities, near=list(cities), max_changes=9, executor=executor, max_steps=300_000)
    assert 0 < len(result.changes) <= 9
    assert result.value < unchanged
