"""What the driver does with any problem's parts, and what each shape of answer knows of itself."""

import dataclasses
import pickle
from typing import NamedTuple

import numpy as np
import pytest
from instances import EDGES

import kempe
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.candidates import Candidate
from kempe.long_runs.fingerprints import digest
from kempe.problems.catalogue import PROBLEMS, solver_of
from kempe.problems.driver import Driver
from kempe.problems.legacy_checkpoints import legacy_fingerprint
from kempe.problems.solving import read_instance, solve
from kempe.search.run import Search
from kempe.search.shape import shape_of

COLOR = solver_of("color")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_solver_can_be_sent_to_another_process(problem):
    solver = solver_of(problem)
    assert pickle.loads(pickle.dumps(solver)).prepare is solver.prepare
    assert set(solver.reference_methods) < set(solver.methods)


@pytest.mark.parametrize(("colors", "value"), [([0, 0], 1), ([0, 1], 1)])
def test_a_wrong_answer_or_value_never_leaves_a_solver(colors, value):
    def prepare(_instance, run, _start):
        run.incumbent.offer(value, np.array(colors))
        return Search([])

    with pytest.raises(kempe.KempeError, match="wrong answer"):
        solve(dataclasses.replace(COLOR, prepare=prepare), [(1, 2)], COLOR.parameters(), {})


def test_an_answer_is_checked_without_a_search():
    instance = read_instance(COLOR, [(1, 2)], COLOR.parameters(), Hints())
    driver = Driver(dataclasses.replace(COLOR, prepare=None), instance)
    assert driver.checked(Candidate({1: 0, 2: 1})).value == 2
    with pytest.raises(kempe.InputError, match="share a colour"):
        driver.checked(Candidate({1: 0, 2: 0}))


def test_a_fingerprint_knows_fields_by_name():
    class Before(NamedTuple):
        k: int
        size: int

    class After(NamedTuple):
        size: int
        k: int
        more: int | None = None

    assert digest(Before(k=1, size=2)) == digest(After(k=1, size=2))
    assert digest(Before(k=1, size=2)) not in (digest(Before(k=2, size=1)), digest(After(2, 1, 0)))


def test_an_old_checkpoint_fits_no_instance_with_a_newer_field():
    class Newer(NamedTuple):
        graph: kempe.Graph
        k: int
        more: int | None = None

    graph = kempe.Graph(EDGES)
    assert legacy_fingerprint("densest-subgraph", Newer(graph, 3)) is not None
    assert legacy_fingerprint("densest-subgraph", Newer(graph, 3, 1)) is None


@pytest.mark.parametrize(
    ("problem", "one", "other", "distance"),
    [
        ("color", {"a": 0, "b": 1, "c": 1}, {"a": 1, "b": 0, "c": 0}, 0),
        ("color", {"a": 0, "b": 1, "c": 1}, {"a": 1, "b": 0, "c": 1}, 1),
        ("timetable", {"art": 0, "law": 1}, {"law": 0, "art": 1}, 2),
        ("bandwidth-color", {"a": [1, 4], "b": [2]}, {"a": [1, 5], "b": [2]}, 1),
        ("clique", [1, 2, 3], [3, 2, 4], 2),
        ("tour", [1, 2, 3, 4, 5], [3, 2, 1, 5, 4], 0),
        ("tour", [1, 2, 3, 4, 5], [1, 3, 2, 4, 5], 2),
        ("route", [[(0, 1), (1, 2)], [(2, 3)]], [[(3, 2)], [(2, 1), (1, 0)]], 0),
        ("route", [[(0, 1), (1, 2)], [(2, 3)]], [[(0, 1)], [(1, 2), (2, 3)]], 1),
    ],
)
def test_names_that_mean_nothing_make_no_distance(problem, one, other, distance):
    assert shape_of(problem).distance(one, other) == distance
