"""Slots, rules, explanations and the command."""

import concurrent.futures
import datetime
import io
import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.solving import read_instance
from kempe.problems.timetable.check.faults import evaluate_timetable
from kempe.problems.timetable.goal import TimetableGoal
from kempe.problems.timetable.methods.annealing import ChainAnnealer
from kempe.problems.timetable.parameters import TimetableParameters
from kempe.problems.timetable.portfolio import METHODS, place_briefly
from kempe.problems.timetable.solve import TIMETABLE
from kempe.search.run import Run
from kempe.search.settings import Settings

TAKES = {"Ada": ["maths", "law", "art"], "Bo": ["law", "art"], "Cy": ["maths"], "Di": ["art", "music"]}


def cohort(students, exams, each, seed=0):
    rng = np.random.default_rng(seed)
    return [rng.choice(exams, each, replace=False).tolist() for _ in range(students)]


def sharing(graph):
    """Return a student for each edge."""
    return [[f"e{u}", f"e{v}"] for u, v in graph.edges]


@pytest.mark.parametrize(("slots", "value"), [(2, 16), (3, 8), (6, 1), (7, 0)])
def test_carters_penalty(slots, value):
    result = kempe.timetable([["a", "b", "a"]], slots)
    assert (result.value, result.optimal) == (value, True)


def test_a_night_is_a_jump_in_the_positions(tmp_path):
    (tmp_path / "slots.csv").write_text("slot,seats,position\nTue am,9,5\nMon am,1,1\nMon pm,9,2\n")
    result = kempe.timetable([["a", "b"], ["a", "b"]], tmp_path / "slots.csv", fixed={"a": "Tue am"})
    assert (result.value, list(result.solution.items())) == (8, [("b", "Mon pm"), ("a", "Tue am")])
    assert result.classes() == [["b"], ["a"]]


@pytest.mark.parametrize(
    "slots",
    [
        ["Mon 9:00", "Mon 14:00", "Tue 9:00"],
        {"Mon 9:00": 5, "Mon 14:00": 5, "Tue 9:00": 5},
        {"slot": ["Mon 9:00", "Mon 14:00", "Tue 9:00"], "seats": [5, None, 5]},
        pd.DataFrame({"day": ["Mon", "Mon", "Tue"], "time": ["9:00", "14:00", "9:00"]}),
        "Mon 9:00, Mon 14:00, Tue 9:00",
        "slot\nMon 9:00\nMon 14:00\nTue 9:00\n",
        "Mon 9:00\nMon 14:00\nTue 9:00\n",
        "Slot;Capacity\nMon 9:00;5\nMon 14:00;5\nTue 9:00;5\n",
    ],
)
def test_slots_in_any_shape(tmp_path, slots):
    if isinstance(slots, str) and "\n" in slots:
        (path := tmp_path / "slots.csv").write_text(slots)
        slots = path
    result = kempe.timetable([["a", "b"]], slots, fixed={"a": "Mon 9:00"})
    assert result.solution == {"a": "Mon 9:00", "b": "Tue 9:00"}


@pytest.mark.parametrize(
    "slots", [[("Mon", 1), ("Mon", 2), ("Tue", 1)], [datetime.date(2030, 6, day) for day in (3, 4, 5)]]
)
def test_any_name_of_a_slot_survives_json(slots):
    result = kempe.timetable(TAKES, slots, allowed={"law": slots[:1]}, fixed={"art": slots[2]})
    assert (result.solution["law"], result.solution["art"]) == (slots[0], slots[2])
    assert kempe.verify(TAKES, kempe.Result.from_json(result.to_json()), slots=slots).value == result.value


def test_side_files(tmp_path):
    (tmp_path / "fixed.csv").write_text("exam,slot\nlaw,Wed\n")
    (tmp_path / "allowed.csv").write_text("exam,slot\nart,Mon;Tue\nmusic,Tue\nmusic,Wed\nmaths,Tue\n")
    files = {name: tmp_path / f"{name}.csv" for name in ("fixed", "allowed")}
    result = kempe.timetable(TAKES, ["Mon", "Tue", "Wed"], **files)
    assert result.solution == {"art": "Mon", "maths": "Tue", "law": "Wed", "music": "Wed"}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"slots": 0}, "slots must be a whole number from 1"),
        ({"slots": []}, "there must be from 1 to 2,000 slots"),
        ({"slots": ["Mon", "Mon"]}, "the slot 'Mon' is listed twice"),
        ({"slots": {"Mon": 0}}, "the seats of slot 'Mon' must be a whole number from 1"),
        ({"slots": [{"slot": name, "position": 1} for name in "ab"]}, "two slots have the position 1"),
        ({"seats": 0}, "seats must be a whole number from 1"),
        ({"penalties": [4, -1]}, "the cost of 2 slots apart must be a number from 0"),
        ({"penalties": 4}, "penalties must list"),
        ({"slots": 4, "fixed": {"law": 4}}, "there is no slot 4"),
        ({"slots": ["Mon"], "allowed": {"law": ["Sun"]}}, "there is no slot 'Sun'"),
        ({"fixed": {"latin": 0}}, "there is no exam 'latin'"),
        ({"slots": 4, "initial": dict.fromkeys(["maths", "law", "art", "music"], 0)}, "cannot start"),
    ],
)
def test_bad_input(terms, cause):
    with pytest.raises(kempe.InputError, match=cause) as error:
        kempe.timetable(TAKES, **terms)
    assert not isinstance(error.value, kempe.ImpossibleError)


BYSTANDERS = [["x1", "x2"], ["x2", "e0"]]


@pytest.mark.parametrize(
    ("students", "terms", "cause"),
    [
        (TAKES, {"slots": 2}, "the 3 exams 'maths', 'law' and 'art', so they share students pairwise"),
        (TAKES, {"seats": 2}, "the exam 'art' has 3 students, and no slot has more than 2 seats"),
        (TAKES, {"fixed": {"law": 1, "art": 1}}, "'law' and 'art' are fixed to slot 1, and share 2 students"),
        (TAKES, {"seats": 3, "fixed": {"maths": 0, "music": 0, "art": 0}}, "share 1 student"),
        ([["a"], ["a"], ["b", "c"]], {"seats": 2, "fixed": {"a": 0, "b": 0}}, "3 students for its 2 seats"),
        ([["a", "b"], ["c", "d"]], {"seats": 1, "slots": 3}, "need 4 seats in all, and the 3 slots have 3"),
        ([["a", "b"], ["a", "c"], ["b"], ["c"]], {"seats": 3, "slots": 2}, "seats for only 2 such exams"),
        (TAKES, {"allowed": {"law": []}}, "the exam 'law' is allowed no slot"),
        (
            sharing(nx.complete_graph(4)) + BYSTANDERS,
            {"slots": 3},
            "the 4 exams 'e0', 'e1', 'e2' and 'e3' share students pairwise, and outnumber the 3 slots",
        ),
        (
            sharing(nx.wheel_graph(6)) + BYSTANDERS,
            {"slots": 3},
            "the 6 exams .* cannot be kept apart in 3 slots",
        ),
        (
            sharing(nx.complete_graph(3)) + BYSTANDERS,
            {"slots": 9, "allowed": {f"e{exam}": [0, 1] for exam in range(3)}},
            "the 3 exams 'e0', 'e1' and 'e2' share students pairwise, and may take only 2 slots",
        ),
    ],
)
def test_an_impossible_timetable_is_explained(students, terms, cause):
    with pytest.raises(kempe.ImpossibleError, match=cause) as error:
        kempe.timetable(students, **terms, time_limit=100)
    assert "'x" not in str(error.value)


def test_a_clique_is_found_among_many_exams():
    hidden = [[f"h{one}", f"h{other}"] for one, other in itertools.combinations(range(13), 2)]
    students = [*cohort(600, 300, 3), *hidden, *([f"h{exam}", exam] for exam in range(13))]
    with pytest.raises(kempe.ImpossibleError, match=r"the 13 exams ('h\d+',? )+and 'h12' share students"):
        kempe.timetable(students, 12, time_limit=100)


def test_none_found_in_time_is_another_error():
    with pytest.raises(kempe.NotFoundError, match="there may still be one"):
        kempe.timetable(sharing(nx.gnp_random_graph(200, 0.5, seed=1)), 20, max_steps=1000)


def test_tight_seats_are_met_and_the_exams_still_spread():
    students, terms = cohort(300, 120, 3), {"slots": 15, "seats": 61}
    first = kempe.timetable(students, **terms, max_steps=10**5, target=10**9, workers=1)
    result = kempe.timetable(students, **terms, max_steps=10**5, workers=1)
    assert kempe.verify(students, result, **terms)
    assert result.value < first.history[0].value / 2


def test_the_fewest_slots_are_found_first():
    result = kempe.timetable(sharing(nx.mycielski_graph(4)), time_limit=100)
    assert (set(result.solution.values()), result.optimal) == ({0, 1, 2, 3}, True)
    assert len(kempe.timetable(TAKES, seats=3, time_limit=100).classes()) == 3


def test_no_bound_is_claimed_while_fewer_slots_may_do():
    result = kempe.timetable(sharing(nx.gnp_random_graph(120, 0.5, seed=1)), penalties=[], max_steps=4000)
    assert (result.value, result.bound, result.optimal) == (0, None, False)


def test_islands_agree_on_the_fewest_slots():
    students = cohort(200, 60, 3)
    with concurrent.futures.ThreadPoolExecutor(2) as executor:
        result = kempe.timetable(students, max_steps=20_000, executor=executor, workers=2)
    assert kempe.verify(students, result).value == result.value


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"law": 0}, "the exams 'law' and 'art' share 2 students and slot 0: 'Ada' and 'Bo'"),
        ({"music": 2}, "slot 2 has 3 students and 2 seats"),
        ({"maths": 3, "music": 1}, "the exam 'maths' may not take slot 3"),
        ({"law": 9}, "the answer, exam 'law': there is no slot 9"),
        ({"law": None}, "the answer gives the exam 'law' no slot"),
    ],
)
def test_verify(change, reason):
    answer, terms = {"art": 0, "maths": 1, "law": 2, "music": 3}, {"slots": {0: 9, 1: 9, 2: 2, 3: 9}}
    assert kempe.verify(TAKES, answer, "timetable", **terms) == kempe.Verdict(52)
    assert kempe.verify(TAKES, answer | change, "timetable", **terms, fixed={"maths": 1}).reason == reason


@pytest.mark.parametrize("seats", [None, 40])
def test_the_annealers_state_matches_a_recount(seats):
    students, allowed = cohort(400, 600, 2), {exam: range(exam % 5, 22) for exam in range(50)}
    students += [[exam] for exam in allowed]
    session = read_instance(
        TIMETABLE, students, TimetableParameters(slots=22, seats=seats, allowed=allowed), Hints()
    )
    goal, rng = (
        TimetableGoal(session, Run("timetable", Settings({}, METHODS))),
        np.random.default_rng(0),
    )
    place_briefly(goal, rng)
    annealer, first = ChainAnnealer(goal, rng), goal.incumbent.best
    for temperature in (100.0, 5.0, 0.0):
        annealer.take_steps(temperature, 2000)
        assert evaluate_timetable(session, goal.layout.timetable(annealer.plan)) == kempe.Verdict(
            annealer._state.cost[0]
        )
    annealer.jump_to(first.solution)
    assert annealer._state.cost[0] == first.value


def test_the_picture_has_a_block_for_each_exam_and_keeps_names_as_text():
    takes, slots = {**TAKES, "Ed": ["$x^$"]}, ["$a^$", "b", "c", "d"]
    ax = Figure().add_subplot()
    kempe.plot.timetable(takes, kempe.timetable(takes, slots), ax, slots=slots).figure.savefig(io.BytesIO())
    assert sorted(text.get_text() for text in ax.texts) == ["$x^$", "art", "law", "maths", "music"]
    assert [label.get_text() for label in ax.get_yticklabels()] == slots
