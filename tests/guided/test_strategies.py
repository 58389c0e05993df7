"""The strategies on small problems in plain Python, where every step can be watched."""

import collections
import itertools
import re

import numpy as np
import pytest
from support import ROOT, run_python

import kempe
from kempe import guided
from kempe.guided.population import Population
from kempe.guided.spheres import ListArchive, SphereQueue
from kempe.guided.stepper import Stepper
from kempe.guided.walker import Point, Visit
from kempe.methods import Dgls, EvoDiv, TsDiv, TsInt


class Line:
    """Solutions are integers, and the search follows a script of moves from any start."""

    stride = 1

    def __init__(self, cost=abs, moves=(1,)):
        self.cost, self.moves = cost, moves
        self.starts, self.pressures, self.measured = [], [], 0

    def distance(self, a, b):
        self.measured += 1
        return abs(a - b)

    def steps(self, start, pressure):
        self.starts.append(start)
        for move in itertools.cycle(self.moves):
            self.pressures.append(pressure())
            yield (start := start + move)


def first(visits, count):
    return list(itertools.islice(visits, count))


def test_dgls_runs_from_each_centre_to_the_edge_of_its_sphere():
    line = Line()
    visits = first(guided.dgls(line, -10, Dgls(radius=3, runs_per_sphere=2)), 7)
    assert [(visit.solution, visit.parent) for visit in visits] == [
        (-10, None),
        (-6, 0),
        (-6, 0),
        (-2, 1),
        (-2, 1),
        (0, 3),
        (0, 3),
    ]
    assert (line.starts, visits[-1].steps) == ([-10, -10, -6, -6, -2, -2], 24)


def test_dgls_keeps_the_furthest_of_equal_solutions():
    assert first(guided.dgls(Line(lambda x: abs(x - 3) > 2), 0, Dgls(radius=9)), 2)[1].solution == 5


def test_distances_are_skipped_while_the_radius_is_out_of_reach():
    line = Line()
    assert first(guided.dgls(line, 0, Dgls(radius=100)), 2)[1].steps == 101
    assert line.measured == 1


def test_eager_dgls_moves_to_a_better_centre_at_once():
    assert [visit.solution for visit in first(guided.dgls(Line(), -3, Dgls(radius=9, eager=True)), 4)] == [
        -3,
        -2,
        -1,
        0,
    ]


def test_the_three_mechanisms_against_stagnation():
    looping = Line(lambda _: 0, moves=(1, -1))
    assert first(guided.dgls(looping, 0, Dgls(radius=9, max_run_steps=50)), 2)[1].steps == 50
    assert not any(looping.pressures)
    first(guided.dgls(looping, 0, Dgls(radius=9, max_run_steps=50, repel_after=20)), 2)
    assert looping.pressures[69] == 0 < looping.pressures[70] < looping.pressures[99]
    assert first(guided.dgls(Line(), 0, Dgls(radius=8)), 2)[1].solution == 0
    assert first(guided.dgls(Line(), 0, Dgls(radius=8, avoid_near=True)), 2)[1].solution == 7


@pytest.mark.parametrize(("by_spread", "order"), [(False, [5, 1, 90, 2]), (True, [5, 90, 1, 2])])
def test_the_queue_ranks_by_cost_and_then_by_spread_or_age(by_spread, order):
    queue = SphereQueue(Stepper(Line()), 4, by_spread=by_spread)
    for number, (solution, cost) in enumerate([(7, 9), (1, 1), (90, 1), (5, 0), (2, 3)]):
        queue.push(Visit(solution, cost, 0, number, None))
    assert [queue.pop().solution for _ in range(len(queue))] == order


def test_the_archive_forgets_its_oldest_sphere():
    archive = ListArchive(Stepper(Line()), 2, capacity=100)
    for centre in range(0, 1010, 10):
        archive.record(centre)
    assert [archive.covers(solution) for solution in (0, 12, 13, 1002)] == [False, True, False, True]


def test_ts_div_raises_the_tenure_in_known_spheres_and_restarts_share_them():
    line = Line(lambda _: 0)
    visits = list(guided.ts_div(line, [0, 0, 100], TsDiv(radius=2, threshold=1, restart_steps=9)))
    assert [visit.solution for visit in visits] == [0, 3, 6, 9, 0, 3, 6, 9, 100, 103, 106, 109]
    assert line.pressures == [0] * 9 + [0, 0, 0, 1, 1, 1, 2, 2, 2] + [0] * 9


def test_ts_div_recentres_and_ignores_poor_exits():
    visits = guided.ts_div(Line(), [-2], TsDiv(radius=5, threshold=3, restart_steps=50))
    assert [visit.solution for visit in visits] == [-2, -1, 0]


def test_the_threshold_keeps_distances_in_proportion_to_steps():
    def measured(threshold):
        line = Line(lambda x: x * 7919 % 1000)
        list(guided.ts_div(line, [0], TsDiv(radius=3, threshold=threshold, restart_steps=5000)))
        return line.measured

    assert 5000 / 10 < measured(None) < 2 * 5000 < measured(1000) / 5


def test_ts_int_clears_a_sphere_after_its_first_runs_and_more_for_each_exit():
    line = Line(lambda x: 0 if x in (0, 4, 9) else 5)
    visits = list(guided.ts_int(line, [0], TsInt(radius=3, threshold=1)))
    assert [(visit.solution, visit.parent) for visit in visits] == [(0, None), (4, 0), (9, 1)]
    assert collections.Counter(line.starts) == {0: 25, 4: 25, 9: 15}


def population_of(*members):
    population = Population(len(members), 10)
    for member in members:
        population.add_founder(Stepper(Line()), Point(*member))
    return population


def admits(population, child, spacing=10):
    return population.admit(Stepper(Line()), Point(*child), spacing, np.random.default_rng(child))


def test_a_close_child_is_rejected_or_replaces_its_neighbour():
    population = population_of((0, 5), (50, 5), (100, 9))
    assert not admits(population, (2, 6))
    assert not admits(population, (52, 5))
    assert [member.solution for member in population.members] == [0, 52, 100]


def test_replacement_first_repairs_the_spacing_and_spares_the_best():
    population = population_of((0, 1), (3, 2), (100, 9), (200, 9))
    assert admits(population, (300, 9))
    assert [member.solution for member in population.members] == [0, 300, 100, 200]
    for place in range(400, 4000, 100):
        assert admits(population, (place, 5))
    assert population.members[0] == (0, 1)


def test_a_dispersion_ends_however_many_rejections_it_causes():
    population = population_of((0, 1), (100, 2))
    for _ in range(10):
        assert not population.needs_dispersion()
        admits(population, (1, 9))
    assert population.needs_dispersion()
    assert not any(admits(population, (15, 9), spacing=20) for _ in range(100))
    assert admits(population, (300, 9), spacing=20)
    assert not population.needs_dispersion()


def test_a_child_is_a_random_one_of_its_best_solutions():
    line, params = Line(lambda x: x not in (2, 3, 5, 8)), EvoDiv(radius=0, population=200, child_steps=10)
    founders = first(guided.evo_div(line, None, itertools.repeat(0), params), 200)
    counts = collections.Counter(visit.solution for visit in founders)
    assert counts.keys() == {2, 3, 5, 8}
    assert min(counts.values()) > 30


def test_evo_div_mutates_ever_harder_after_rejections_and_sooner_when_confined():
    class Cloner:
        def __init__(self):
            self.events = []

        def crossover(self, parents):
            self.events.append("cross")
            return parents[0]

        def mutate(self, solution, strength):
            self.events.append(strength)
            return solution

    def events(starts, count):
        cloner, params = Cloner(), EvoDiv(radius=10, population=2, child_steps=1, max_rejections=10)
        first(guided.evo_div(Line(lambda _: 0, moves=(0,)), cloner, starts, params), 2 + count)
        return cloner.events

    assert events([0, 100], 12) == ["cross"] * 11 + [10, "cross", 20]
    assert events([0, 15], 2) == ["cross", "cross", 20]


def test_a_users_problem_needs_a_radius():
    with pytest.raises(kempe.InputError, match="radius"):
        guided.dgls(Line(), 0, Dgls())


def test_the_linear_ordering_example_improves():
    start, best, _ = map(int, re.findall(r"\d+", run_python(ROOT / "examples" / "linear_ordering.py").stdout))
    assert best < 0.9 * start


class PricedLine(Line):
    def steps(self, start, pressure):
        return ((point, abs(point)) for point in super().steps(start, pressure))


def test_a_cost_that_comes_with_a_step_is_not_recounted():
    counted = []
    priced = PricedLine(lambda point: counted.append(point) or abs(point))
    visits = first(guided.dgls(priced, -10, Dgls(radius=3)), 7)
    assert visits == first(guided.dgls(Line(), -10, Dgls(radius=3)), 7)
    assert counted == [-10]


class Growing:
    """Each step wraps or lengthens a tuple, so that some solutions look like a solution with a cost."""

    def __init__(self, grow):
        self.grow = grow

    def cost(self, solution):
        return -len(str(solution))

    def distance(self, a, b):
        return abs(self.cost(a) - self.cost(b))

    def steps(self, start, pressure):
        while True:
            yield (start := self.grow(start))


@pytest.mark.parametrize(
    ("start", "grow", "expected"),
    [((7,), lambda items: (*items, 7), (7, 7)), (((), 7), lambda pair: (pair, 7), (((), 7), 7))],
)
def test_a_solution_that_is_a_pair_stays_whole(start, grow, expected):
    assert first(guided.dgls(Growing(grow), start, Dgls(radius=1)), 2)[1].solution == expected


def test_a_solution_that_is_changed_in_place_is_noticed():
    def lengthen(items):
        items.append(7)
        return items

    with pytest.warns(kempe.KempeWarning, match="changed a solution after yielding") as caught:
        first(guided.dgls(Growing(lengthen), [], Dgls(radius=1, max_run_steps=5)), 4)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "strategy",
    [
        lambda line: guided.dgls(line, 0, Dgls(radius=99)),
        lambda line: guided.ts_div(line, [0], TsDiv(radius=99)),
        lambda line: guided.ts_int(line, [0], TsInt(radius=99)),
    ],
)
def test_a_radius_that_is_never_reached_does_not_silence_a_strategy(strategy):
    steps = [visit.steps for visit in first(strategy(Line(moves=(1, -1))), 3)]
    assert steps[0] < steps[1] < steps[2] < 25_000


def test_a_sample_of_ones_own_solutions():
    sample = kempe.landscape.Sample.of(iter([(1,), (1, 2), (1, 2, 3)]), Growing(None))
    assert list(sample.solutions) == [(1,), (1, 2), (1, 2, 3)]
    assert sample.costs.tolist() == [-4, -6, -9]
    assert sample.distances.tolist() == [[0, 2, 5], [2, 0, 3], [5, 3, 0]]
    assert sample.parents.tolist() == [-1, -1, -1]
