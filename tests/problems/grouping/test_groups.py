"""Groups: sizes, rules, balance and rounds, the searches' state, and why rules cannot hold."""

import collections
import itertools

import numpy as np
import pandas as pd
import pytest
from support import ROOT

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.grouping.check import evaluate_plan
from kempe.problems.grouping.goal import GroupGoal
from kempe.problems.grouping.methods import moves, swaps
from kempe.problems.grouping.methods.annealing import GroupAnnealer
from kempe.problems.grouping.portfolio import METHODS, start_briefly
from kempe.problems.grouping.solve import GROUP
from kempe.problems.solving import read_instance
from kempe.search.run import Run
from kempe.search.settings import Settings
from kempe.search.shape import shape_of

RNG = np.random.default_rng(0)
CLASS = pd.DataFrame(
    {
        "name": [f"p{person}" for person in range(60)],
        "mark": RNG.integers(40, 100, 60),
        "side": RNG.choice(list("xyz"), 60),
        "friends": [
            [f"p{(person + step) % 60}" for step in RNG.choice(59, 3, False) + 1] for person in range(60)
        ],
    }
)


def sizes(result):
    return sorted(map(len, result.classes()))


def goal_of(people, **terms):
    gathering = read_instance(GROUP, people, GROUP.parameters(**terms), Hints(ignore="*"))
    goal = GroupGoal(gathering, Run("group", Settings({}, METHODS)))
    start_briefly(goal, np.random.default_rng(0))
    return goal


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"groups": 3}, [4, 4, 5]),
        ({"groups": ["red", "blue"]}, [6, 7]),
        ({"size": 4}, [3, 3, 3, 4]),
        ({"size": 4, "together": [[0, 1, 2], [3, 4, 5], [6, 7, 8], [9, 10], [11, 12]]}, [3, 3, 3, 4]),
        ({"groups": {"top": 3, "long": 10}}, [3, 10]),
        (
            {"groups": [{"table": "top", "seats": 9, "min": 8}, {"table": "rest", "seats": 9, "min": 5}]},
            [5, 8],
        ),
        ({"groups": 2, "size": 11, "likes": list(itertools.combinations(range(11), 2))}, [2, 11]),
    ],
)
def test_sizes(terms, expected):
    assert sizes(kempe.group(range(13), **terms, max_steps=10_000)) == expected


def test_the_value_is_the_likes_split_and_the_dislikes_together():
    terms = {"groups": 2, "likes": [("a", "b", 3), ("b", "a"), ("a", "c", 7)], "dislikes": {"a": "c; d (4)"}}
    assert kempe.verify(list("abcd"), {"a": 1, "b": 2, "c": 1, "d": 2}, "group", **terms) == kempe.Verdict(5)


def test_means_and_shares_are_evened_out_while_each_has_a_friend():
    result = kempe.group(
        CLASS, 3, likes="friends", min_likes=1, balance=["mark", "side"], max_steps=10**6, workers=1
    )
    placed = CLASS.assign(group=CLASS["name"].map(result.solution))
    assert np.ptp(placed.groupby("group")["mark"].mean()) < CLASS["mark"].std() / 10
    assert np.ptp(pd.crosstab(placed["group"], placed["side"]).to_numpy(), axis=0).max() <= 2
    assert all(row.group in map(result.solution.get, row.friends) for row in placed.itertuples())


def test_equal_means_are_proven():
    people = {
        name: {"skill": skill} for name, skill in zip("abcdef", (0.1, 0.2, 0.3, 0.4, 0.5, 0.6), strict=True)
    }
    result = kempe.group(people, 3, balance="skill")
    assert (result.value, result.optimal, result.solution["a"]) == (0, True, result.solution["f"])


def test_a_planted_plan_with_couples_is_found():
    tables = np.random.default_rng(1).permutation(120).reshape(15, 8).tolist()
    couples = [table[seat : seat + 2] for table in tables for seat in (0, 2, 4)]
    likes = [(table[seat], table[(seat + 3) % 8]) for table in tables for seat in range(8)]
    dislikes = [(one[0], other[1]) for one, other in itertools.pairwise(tables)]
    terms = {"together": couples, "likes": likes, "dislikes": dislikes}
    assert kempe.group(range(120), 15, **terms, max_steps=10**7, workers=1).value == 0


@pytest.mark.parametrize(("people", "groups", "rounds"), [(15, 5, 7), (32, 8, 9), (81, 9, 10), (23, 5, 5)])
def test_rounds_without_a_repeat(people, groups, rounds):
    result = kempe.group(range(people), groups, rounds=rounds, max_steps=10**8, workers=1)
    met = collections.Counter(pair for own in result.classes() for pair in itertools.combinations(own, 2))
    assert (result.value, max(met.values()), result.to_array().shape) == (0, 1, (people, rounds))
    assert kempe.Result.from_json(result.to_json()) == result
    assert kempe.verify(range(people), result.to_frame(), "group", groups=groups, rounds=rounds)


def test_repeats_that_counting_forces_are_proven():
    result = kempe.group(range(40), 4, rounds=2, max_steps=10**6)
    assert (result.value, result.optimal) == (32, True)


def test_a_dozen_are_proven_without_a_step():
    likes = np.random.default_rng(0).integers(-9, 9, (12, 12))
    assert kempe.group(
        likes, dict.fromkeys("wxyz", 3), fixed={0: "x", 5: "z"}, max_steps=1, workers=1
    ).optimal


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"groups": {"x": 3, "y": 4}}, "there are 8 people, and the groups have 7 seats"),
        (
            {"together": [["a", "b"], ["b", "c"]], "apart": [("a", "c")]},
            "'a', 'b' and 'c' must be together, but 'a' and 'c' must be apart",
        ),
        ({"together": [list("abcde")]}, "the 5 people 'a', .* no group for them has more than 4 seats"),
        ({"together": [["a", "b"]], "fixed": {"a": 1, "b": 2}}, "'a' and 'b' must be together, and no group"),
        ({"fixed": dict.fromkeys("abcde", 1)}, "the 5 people .* must be in group 1, with 4 seats"),
        ({"apart": [list("abc")]}, "^'a', 'b' and 'c' cannot be kept apart as asked in 2 groups"),
        ({"groups": 3, "together": ["ab", "cd", "ef", "gh"]}, "'ab' is not in the list"),
        (
            {"groups": 3, "together": list(map(list, ["ab", "cd", "ef", "gh"]))},
            "4 parties of 2 or more, and the groups can seat only 3",
        ),
        (
            {"likes": [("a", "b")], "apart": [("a", "b")], "min_likes": 1},
            "'a' needs 1 of those they like, but must be apart from 'b'",
        ),
        ({"likes": list(itertools.pairwise("abcde")), "min_likes": 1}, "'e' must be together for min_likes"),
        (
            {"likes": {"a": "b; c", "g": "h; f"}, "min_likes": 1, "fixed": {"a": 1, "b": 2, "c": 2, "h": 1}},
            "in 2 groups of 4: 'a' in group 1; 'b' in group 2; 'c' in group 2; 'a' with 1 of 'b' and 'c'$",
        ),
    ],
)
def test_impossible_rules_are_explained(terms, cause):
    with pytest.raises(kempe.InputError, match=cause) as error:
        kempe.group(list("abcdefgh"), **{"groups": 2} | terms, time_limit=100)
    assert isinstance(error.value, kempe.ImpossibleError) == ("not in the list" not in cause)


def test_verify_lists_every_broken_rule():
    terms = {
        "groups": 2,
        "together": [("a", "d")],
        "apart": [("a", "b")],
        "fixed": {"c": 2},
        "likes": [("d", "b")],
    }
    verdict = kempe.verify(list("abcd"), {"a": 1, "b": 1, "c": 1, "d": 2}, "group", **terms, min_likes=1)
    assert verdict.reason.splitlines() == [
        "group 1 has 3 people, and must have at most 2",
        "group 2 has 1 person, and must have at least 2",
        "'a' and 'd' must be together, and are not",
        "'a' and 'b' must be apart, and share group 1",
        "'c' may not be in group 1",
        "'d' is with 0 of those they like, and needs 1",
    ]


@pytest.mark.parametrize("balance", [["side"], ["side", "mark"]])
def test_the_walk_matches_a_recount(balance):
    terms = {
        "together": [["p0", "p1", "p2"], ["p8", "p9"]],
        "apart": [["p3", "p4", "p5"]],
        "allowed": {"p7": [1, 2]},
    }
    goal = goal_of(CLASS, groups=4, size=17, likes="friends", min_likes=1, balance=balance, rounds=3, **terms)
    annealer, layout = GroupAnnealer(goal, np.random.default_rng(0)), goal.layout
    walk, valid = annealer.walk, []
    for temperature, price in ((0.3, 50), (3, 0.1), (0.5, 1), (0, 50)):
        moves.take_steps(walk, temperature * layout.unit, 1.0, price * layout.unit, 100_000)
        verdict = evaluate_plan(goal.gathering, layout.of_people(walk.plan))
        assert verdict.value == pytest.approx(walk.totals.cost / layout.unit, rel=1e-9)
        assert verdict.valid == (walk.totals.faults == 0)
        valid.append(verdict.valid)
    assert valid[:2] == [True, False]
    assert evaluate_plan(goal.gathering, layout.of_people(walk.best.values)).value < goal.incumbent.best.value


def test_the_swaps_match_a_recount():
    goal = goal_of(np.random.default_rng(0).integers(-20, 50, (50, 50)), groups=4)
    assert swaps.suits(goal)
    annealer = swaps.SwapAnnealer(goal, np.random.default_rng(0), (1, 1))
    state = annealer._state
    for temperature in (500.0, 30.0, 0.0):
        annealer.take_steps(temperature, 2000)
        for plan, cost in ((annealer.plan, state.cost[0]), (state.best.values, state.best.cost[0])):
            assert evaluate_plan(goal.gathering, plan[None]) == kempe.Verdict(cost)
    assert state.cost[0] < goal.incumbent.best.value
    annealer.jump_to(goal.incumbent.best.solution)
    assert state.cost[0] == goal.incumbent.best.value


def test_only_named_groups_count_in_a_distance():
    distance = shape_of("group").distance
    assert distance({"a": [1, 1], "b": [2, 1]}, {"a": [2, 1], "b": [1, 2]}) == 1
    assert distance({"a": "x", "b": "y"}, {"a": "y", "b": "x"}) == 2


def test_the_stored_rounds_open():
    for suffix in ("json", "csv", "xlsx"):
        stored = ROOT / "tests" / "stored" / f"rounds.{suffix}"
        assert kempe.group(range(15), 5, rounds=7, initial=stored, max_steps=0).value == 0


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("name\nAnn\nBo Lee\nCy\n", {}),
        ("name,age,gender\nAnn,5,f\nBo,7,m\nCy,5,m\n", {}),
        ("guest1,guest2,likes\nAnn,Bo,5\nBo,Cy,2\n", {}),
        ("guest1,guest2,likes\nAnn,Bo,5\nBo,Cy,2\n", {"edge_weight": "likes"}),
        (",a,b,c\na,0,-50,1\nb,-50,0,1\nc,1,1,0\n", {}),
    ],
)
def test_k_color_points_to_group(saved, text, terms):
    with pytest.raises((kempe.InputError, kempe.KempeWarning), match="use group"):
        kempe.k_color(saved(text, "a.csv"), 2, **terms)
