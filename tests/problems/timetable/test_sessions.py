"""Rooms, lengths, rules and costs: what they mean, and what is said when they cannot be met."""

import concurrent.futures
import itertools
import json
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import INSTANCES, ROOT, needs_instances, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.solving import read_instance
from kempe.problems.timetable.check.faults import evaluate_timetable
from kempe.problems.timetable.goal import TimetableGoal
from kempe.problems.timetable.methods.annealing import SessionAnnealer
from kempe.problems.timetable.parameters import TimetableParameters
from kempe.problems.timetable.portfolio import METHODS, place_briefly
from kempe.problems.timetable.solve import TIMETABLE
from kempe.search.run import Run
from kempe.search.settings import Settings

SAMPLE = ROOT / "examples" / "session.xlsx"
WEEKEND = ["2027-05-21 09:00", "2027-05-21 14:00", "2027-05-24 09:00"]


def sitting(**sizes):
    """Return students who take one exam each, and one who links two others."""
    students = {f"{exam}{number}": [exam] for exam, size in sizes.items() for number in range(size)}
    return students | {"both": ["x", "y"]}


def generated(students=600, exams=90, seed=0):
    """Return a session with every kind of rule and cost, and with exams that must be split."""
    rng = np.random.default_rng(seed)
    popularity = 1 / np.arange(6, exams + 6)
    takes = [rng.choice(exams, 3, False, popularity / popularity.sum()).tolist() for _ in range(students)]
    takes += [[exam] for exam in range(exams + 4)]
    starts = [f"2027-05-{day} {hour}:00" for day in range(10, 20) for hour in (9, 13, 17)]
    return takes, {
        "slots": [
            {"slot": at, "date": start, "minutes": 180 - at % 3 * 30, "penalty": at // 28}
            for at, start in enumerate(starts)
        ],
        "rooms": [("hall", 70, 0), ("gym", 50, 3), ("attic", 30, 0), ("cellar", 12, 1)],
        "exams": {exam: (60, 120, 150)[exam % 3] for exam in range(exams + 4)},
        "rules": [(90, "together", 91), (91, "before", 5), (92, "apart", 93), (7, "after", 8), (40, "alone")],
        "costs": {
            "back_to_back": 5,
            "same_day": 2,
            "three_in_24_hours": 9,
            "spread": 3,
            "mixed_lengths": 4,
            "large_late": 6,
        },
    }


def test_exams_share_a_room_and_a_large_one_is_split_over_the_fewest():
    rooms = {"hall": 50, "gym": 40, "attic": 30, "cellar": 10}
    result = kempe.timetable(sitting(big=85, a=12, b=15), 2, rooms=rooms, fixed={"big": 0, "a": 0, "b": 0})
    assert set(result.rooms["big"]) == {"hall", "gym"}
    assert sum(result.seated["big"]) == 85
    assert (result.rooms["a"], result.rooms["b"], result.seated["a"]) == (["attic"], ["attic"], [12])
    assert list(result.to_frame().columns) == ["exam", "slot", "room", "students"]
    assert kempe.Result.from_json(result.to_json()) == result == pickle.loads(pickle.dumps(result))


def test_an_exam_waits_for_the_room_that_holds_it_unless_it_cannot():
    rooms = [
        {"room": "hall", "seats": 50, "slots": "Tue"},
        {"room": "a", "seats": 30},
        {"room": "b", "seats": 30},
    ]
    result = kempe.timetable(sitting(big=45), "Mon,Tue,Wed", rooms=rooms)
    assert (result.solution["big"], result.rooms["big"]) == ("Tue", ["hall"])
    result = kempe.timetable(sitting(big=45), "Mon,Tue,Wed", rooms=rooms, fixed={"big": "Mon"})
    assert sorted(result.rooms["big"]) == ["a", "b"]


def test_an_exam_fits_its_slot():
    slots = [{"slot": "short", "minutes": 120}, {"slot": "long", "minutes": "3:00"}]
    assert kempe.timetable([["a", "b"]], slots, exams={"a": 180, "b": 90}).solution == {
        "b": "short",
        "a": "long",
    }


def test_a_weekend_is_not_back_to_back():
    result = kempe.timetable([["a", "b"]], WEEKEND, costs={"back_to_back": 1}, fixed={"a": WEEKEND[1]})
    assert (result.value, result.solution["b"]) == (0, WEEKEND[2])


@pytest.mark.parametrize(
    ("costs", "value"),
    [
        ({"back_to_back": 5}, 10),
        ({"back_to_back": 5, "same_day": 2}, 12),
        ({"same_day": 2}, 6),
        ({"three_in_24_hours": 1}, 2),
        ({"spread": 2}, 5),
        ({"large_late": 3, "large_exams": 2, "late_slots": 3}, 3),
        ({"front_load": (2, 3, 3)}, 3),
        ("TWOINAROW=5, TWOINADAY=0.5", 10.5),
        ({}, 0),
    ],
)
def test_each_cost(costs, value):
    slots = ["2027-05-20 09:00", "2027-05-20 13:00", "2027-05-20 17:00", "2027-05-21 09:00"]
    answer = dict(zip("abcd", slots, strict=True))
    assert kempe.verify([list("abcd")], answer, "timetable", slots=slots, costs=costs) == kempe.Verdict(value)


def test_dates_that_the_penalty_does_not_use_are_mentioned():
    slots = [{"slot": at, "date": date} for at, date in enumerate(WEEKEND)]
    with pytest.warns(kempe.KempeWarning, match="does not use the slots' dates"):
        assert kempe.timetable([["a", "b"]], slots).value == 8
    assert kempe.timetable([["a", "b"]], slots, penalties=[16, 8]).value == 8


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"rules": [("x", "alone")]}, "the rule alone needs rooms"),
        ({"costs": {"same_day": 1}}, "same_day needs slots with dates"),
        ({"slots": ["Mon", "Tue"], "costs": {"three_in_24_hours": 1}}, "dates and times"),
        ({"costs": {"mixed_lengths": 1}, "rooms": {"a": 9}}, "needs exams with minutes"),
        ({"costs": {"spread": 1}, "penalties": [1]}, "give only one"),
        ({"costs": {"back_to_bak": 1}}, "no cost 'back_to_bak'; is it back_to_back"),
        ({"costs": {"back_to_back": -1}}, "must be a number from 0"),
        ({"costs": {"late_slots": 1}}, "no effect without large_late"),
        ({"costs": "back_to_back"}, "NAME=NUMBER"),
        ({"rooms": 3}, "rooms must be a table"),
        ({"rooms": ["hall"]}, "must hold room, seats"),
    ],
)
def test_what_cannot_apply_is_refused(terms, cause):
    with pytest.raises(kempe.InputError, match=cause):
        kempe.timetable([["x", "y"]], **{"slots": 3} | terms)


def chain(*exams):
    return [(one, "before", other) for one, other in itertools.pairwise(exams)]


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        (
            {"rules": chain(*"abca")},
            "the rules 'a' before 'b', 'b' before 'c' and 'c' before 'a' go round in a circle",
        ),
        ({"rules": [*chain(*"abc"), ("a", "together", "c")]}, "'c' together with 'a' go round"),
        ({"rules": chain(*"abcd")}, "'c' before 'd' cannot hold in only 3 slots"),
        ({"rules": chain(*"ab"), "fixed": {"a": 2}}, "'a' before 'b' cannot hold in the slots"),
        ({"rules": [("a", "together", "b; c"), ("b", "apart", "c")]}, "'b' apart from 'c', .* contradict"),
        (
            {"rules": [("x", "together", "a"), ("a", "together", "y")]},
            "'x' and 'y' share 1 student, such as 'both'",
        ),
        ({"rules": [("a", "together", "b")], "fixed": {"a": 0, "b": 1}}, "'a' and 'b' must be together"),
        (
            {"exams": dict.fromkeys("abcdxy", 60) | {"c": 200}},
            "'c' lasts 200 minutes, and no slot has more than 120",
        ),
        (
            {"rooms": {"hall": 5, "gym": 4}},
            "'a' has 10 students, and no slot has more than 9 seats in all its rooms",
        ),
        ({"rooms": {"hall": 12, "p": 5, "q": 5}}, "'a', 'b', 'c' and 'd' have 10 .* need the room 'hall'"),
        (
            {"rooms": {"hall": 90}, "rules": [("a; b; c; d", "alone")]},
            "must each be alone in the room 'hall'",
        ),
        (
            {
                "rooms": {"hall": 25, "box": 5},
                "rules": [("a", "together", "b"), ("b", "together", "c"), ("d", "apart", "a")],
            },
            "the exams 'a', 'b' and 'c' have no timetable in 3 slots, given the rules 'a' together with 'b'"
            " and 'b' together with 'c' and their 10, 10 and 10 students in the room 'hall'$",
        ),
    ],
)
def test_an_impossible_session_is_explained(terms, cause):
    slots = [{"slot": slot, "minutes": 120} for slot in range(3)]
    with pytest.raises(kempe.ImpossibleError, match=cause):
        kempe.timetable(sitting(a=10, b=10, c=10, d=10), slots, **terms, time_limit=100)


def test_a_few_culprits_are_found_among_many_exams():
    takes, terms = generated()
    takes += [[exam] for exam in "pqr" for _ in range(55)]
    terms["exams"] |= dict.fromkeys("pqr", 60)
    terms["rules"] += [("p", "together", "q")]
    with pytest.raises(kempe.ImpossibleError, match=r"^the exams 'p' and 'q' have no timetable .* 'hall'$"):
        kempe.timetable(takes, **terms, time_limit=100)


def test_verify_lists_every_broken_rule_with_the_students():
    takes = {"Ada": ["a", "b"], "Bo": ["a", "b", "c"], "Cy": ["c"], "Di": ["d"]}
    answer = {
        "problem": "timetable",
        "solution": {"a": "Mon", "b": "Mon", "c": "Tue", "d": "Tue"},
        "rooms": {"a": ["hall"], "b": ["hall"], "c": ["hall", "gym"], "d": []},
    }
    verdict = kempe.verify(
        takes,
        answer,
        slots=[{"slot": "Mon", "minutes": 60}, {"slot": "Tue", "minutes": 60}],
        rooms=[{"room": "hall", "seats": 3}, {"room": "gym", "seats": 3, "slots": "Mon"}],
        exams={"a": 90, "b": 60, "c": 60, "d": 60},
        rules=[("c", "before", "a"), ("c", "apart", "d"), ("b", "alone")],
    )
    assert verdict.reason.splitlines() == [
        "the exams 'a' and 'b' share 2 students and slot 'Mon': 'Ada' and 'Bo'",
        "the exam 'a' lasts 90 minutes, and its slot 'Mon' only 60",
        "the rule 'c' apart from 'd' is broken: both are in slot 'Tue'",
        "the rule 'c' before 'a' is broken: they are in 'Tue' and 'Mon'",
        "the exam 'c' is split over 2 rooms, though 1 can hold it",
        "the exam 'd' has no room",
        "the room 'hall' in slot 'Mon' has 3 seats for the 4 students of 'a' and 'b'",
        "the rule 'b' alone in its room is broken: the room 'hall' in slot 'Mon' has 'a' and 'b'",
        "the room 'gym' in slot 'Tue' is not free, but has 'c'",
    ]


def test_an_answer_may_leave_out_how_many_sit_in_each_room():
    terms = {"slots": 2, "rooms": {"p": 5, "q": 5, "r": 5, "s": 1}}
    answer = {"problem": "timetable", "solution": {"a": 0, "b": 0, "x": 0, "y": 1}}
    rooms = {"a": ["q", "p"], "b": ["q", "r"], "x": ["s"], "y": ["s"]}
    assert kempe.verify(sitting(a=7, b=8), answer | {"rooms": rooms}, **terms)
    assert "has 5 seats" in kempe.verify(sitting(a=8, b=8), answer | {"rooms": rooms}, **terms).reason
    seated = {"a": [1, 1], "b": [3, 5], "x": [1], "y": [1]}
    verdict = kempe.verify(sitting(a=7, b=8), answer | {"rooms": rooms, "seated": seated}, **terms)
    assert verdict.reason == "the exam 'a' has 7 students, but 2 are seated"


def test_the_annealers_state_matches_a_recount():
    takes, terms = generated()
    session = read_instance(TIMETABLE, takes, TimetableParameters(**terms), Hints())
    goal, rng = TimetableGoal(session, Run("timetable", Settings({}, METHODS))), np.random.default_rng(0)
    place_briefly(goal, rng)
    annealer, first = SessionAnnealer(goal, rng), goal.incumbent.best
    state, triples = annealer._state, annealer._session.triples
    assert goal.layout.room_counts.max() > 1
    for temperature in (300.0, 10.0, 0.0):
        annealer.take_steps(temperature, 3000)
        for plan, cost in ((annealer.plan, state.cost[0]), (state.best.values, state.best.cost[0])):
            assert evaluate_timetable(session, goal.layout.timetable(plan)) == kempe.Verdict(cost)
        involved = triples.involved.copy()
        annealer.jump_to(annealer.plan)
        assert np.array_equal(triples.involved, involved)
    assert state.cost[0] < first.value / 2
    annealer.jump_to(first.solution)
    assert state.cost[0] == first.value


def test_a_session_resumes_from_a_result_a_checkpoint_or_its_slots_alone(tmp_path):
    takes, terms = generated()
    first = kempe.timetable(takes, **terms, max_steps=20_000, workers=1, checkpoint=tmp_path / "run")
    assert kempe.timetable(takes, **terms, max_steps=20_000, workers=1).rooms == first.rooms
    for start in ({"initial": first}, {"initial": first.to_frame()}, {"checkpoint": tmp_path / "run"}):
        again = kempe.timetable(takes, **terms, max_steps=0, **start)
        assert (again.value, again.rooms, again.seated) == (first.value, first.rooms, first.seated)
    assert kempe.timetable(takes, **terms, max_steps=0, initial=first.solution).solution == first.solution
    for change in ({"costs": {"spread": 3}}, {"rules": []}, {"rooms": [*terms["rooms"], ("shed", 5)]}):
        with pytest.raises(kempe.InputError, match="another instance"):
            kempe.timetable(takes, **terms | change, checkpoint=tmp_path / "run")


def test_islands_pass_the_rooms_on():
    takes, terms = generated()
    with concurrent.futures.ThreadPoolExecutor(2) as executor:
        result = kempe.timetable(takes, **terms, max_steps=20_000, executor=executor, workers=2)
    assert kempe.verify(takes, result, **terms).value == result.value < result.history[0].value


def test_an_experiment_takes_costs(tmp_path):
    flags = ["--costs", "same_day=1", "--costs", "spread=1", "--seeds", 1, "--steps", 100, "-o", "rows.jsonl"]
    done = run_kempe("bench", "timetable", SAMPLE, *flags, "--ignore", "Costs", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    with pytest.warns(kempe.KempeWarning, match="sheet 'Costs'"):
        alone = kempe.timetable(SAMPLE, costs={"same_day": 1, "spread": 1}, max_steps=100, workers=1)
    assert json.loads((tmp_path / "rows.jsonl").read_text())["value"] == alone.value


def test_the_picture_takes_the_slots_of_a_workbook():
    ax = Figure().add_subplot()
    kempe.plot.timetable(SAMPLE, kempe.timetable(SAMPLE, max_steps=100), ax)
    assert [label.get_text() for label in ax.get_yticklabels()][::7] == ["Thu am", "Tue pm"]
    assert len(ax.get_yticklabels()) == 8


def test_the_stored_session_opens(tmp_path):
    stored = ROOT / "tests" / "stored" / "session"
    (tmp_path / "run").write_bytes((stored / "run.checkpoint").read_bytes())
    result = kempe.Result.from_json((stored / "answer.json").read_text())
    starts = [{"initial": stored / f"answer.{suffix}"} for suffix in ("json", "csv", "xlsx")]
    for start in (*starts, {"checkpoint": tmp_path / "run"}):
        again = kempe.timetable(stored / "session.xlsx", max_steps=0, **start)
        assert (again.value, again.rooms, again.seated) == (result.value, result.rooms, result.seated)


@needs_instances
def test_the_tightest_session_of_itc_2007_gets_a_timetable():
    path = INSTANCES / "sessions" / "exam_comp_set4.exam.gz"
    result = kempe.timetable(path, target=10**9, time_limit=100)
    assert kempe.verify(path, result)
    assert set(result.solution) == set(range(273))
