"""For each rule of each check, an answer that breaks that rule alone."""

import math

import pytest

import kempe

PATH = [("a", "b"), ("b", "c")]
STAR = [("hub", leaf) for leaf in "abc"]
MASTS = [("a", "b", 2), ("a", "a", 3)]
TWO = {"demands": {"a": 2}}
TAKES = {"s": ["art", "law"], "t": ["maths"]}
STREETS = [(0, 1, 2, 1), (1, 2, 3, 1), (2, 0, 4, 0)]
EACH_ALONE = [[(0, 1)], [(1, 2)]]
LEGS = [[0, 1, math.inf], [1, 0, 1], [1, 1, 0]]

CASES = [
    ("color", PATH, {"a": 0, "b": 0, "c": 1}, {}, "'a' and 'b' share a colour"),
    ("color", PATH, {"a": 0, "b": 1}, {}, "'c' no colour"),
    ("color", PATH, {"a": 0, "b": 1, "c": 0}, {"allowed": {"c": [2]}}, "'c' may not take colour 0"),
    ("color", PATH, {"a": 0, "b": 1, "c": 2}, {"k": 2}, "3 colours"),
    ("color", PATH, {"a": 0, "b": 1, "c": 0}, {"distance": 2}, "'a' and 'c' share"),
    ("color", STAR, {"hub": 0, "a": 1, "b": 1, "c": 1}, {"balanced": True}, "from 1 to 3 vertices"),
    ("k-color", PATH, {"a": 0, "b": 1, "c": 0}, {"k": 3, "balanced": True}, "from 0 to 2 vertices"),
    ("k-color", PATH, {"a": 0, "b": 0, "c": 1}, {"k": 2}, "share a colour"),
    ("edge-color", PATH, [["a", "b", 0], ["b", "c", 0]], {}, "two edges at 'b'"),
    ("edge-color", PATH, [["a", "b", 0]], {}, "no colour"),
    ("edge-color", PATH, [["a", "b", 0], ["b", "a", 1]], {}, "more often"),
    ("sum-color", PATH, {"a": 1, "b": 1, "c": 2}, {}, "share a colour"),
    ("sum-color", PATH, {"a": 0, "b": 1, "c": 2}, {}, "start at 1"),
    ("bandwidth-color", MASTS, {"a": [1], "b": [2]}, {}, "nearer than 2 to one of 'b'"),
    ("bandwidth-color", MASTS, {"a": [1, 3], "b": [9]}, TWO, "another of its own"),
    ("bandwidth-color", MASTS, {"a": [1], "b": [9]}, TWO, "demands 2, but has 1"),
    ("bandwidth-color", MASTS, {"a": [1], "b": [9]}, {"fixed": {"b": 5}}, "lacks its fixed colour 5"),
    ("bandwidth-color", MASTS, {"a": [1], "b": [9]}, {"allowed": {"b": [5]}}, "may not take colour 9"),
    ("bandwidth-color", MASTS, {"a": [0], "b": [9]}, {}, "may not take colour 0"),
    ("bandwidth-color", MASTS, {"a": [1], "b": [9]}, {"k": 8}, "above k = 8"),
    ("k-bandwidth-color", MASTS, {"a": [1, 1], "b": [9]}, TWO, "a colour twice"),
    ("k-bandwidth-color", MASTS, {"a": [1], "b": [9]}, {"k": 8}, "above k = 8"),
    ("k-bandwidth-color", MASTS, {"a": [1], "b": [2]}, {"k": 8}, "nearer than 2"),
    ("timetable", TAKES, {"art": 0, "law": 0, "maths": 1}, {}, "share 1 student and slot 0"),
    ("timetable", TAKES, {"art": 0, "law": 1}, {}, "'maths' no slot"),
    ("timetable", TAKES, {"art": 0, "law": 1, "maths": 1}, {"fixed": {"art": 2}}, "may not take slot 0"),
    ("timetable", TAKES, {"art": 0, "law": 1, "maths": 1}, {"seats": 1}, "2 students and 1 seat"),
    ("clique", PATH, ["a", "c"], {}, "are not joined"),
    ("clique", PATH, ["a", "b"], {"include": ["c"]}, "included, but is missing"),
    ("clique", PATH, ["a", "b"], {"exclude": ["a"]}, "excluded, but is there"),
    ("independent-set", PATH, ["a", "b"], {}, "are joined"),
    ("vertex-cover", PATH, ["a"], {}, "neither is in the cover"),
    ("vertex-cover", [*PATH, ("c", "c")], ["b"], {}, "has a loop"),
    ("densest-subgraph", PATH, ["a", "b"], {"k": 3}, "2 vertices, not 3"),
    ("route", STREETS, [[(0, 1)]], {"depot": 0}, "served 0 times"),
    ("route", STREETS, [[(0, 1), (1, 2), (1, 0)]], {"depot": 0}, "served 2 times"),
    ("route", STREETS, [[(0, 1), (1, 2)]], {"depot": 0, "capacity": 1}, "carries 2"),
    ("route", STREETS, EACH_ALONE, {"depot": 0, "max_cost": 8}, "trip 2 costs 9"),
    ("route", STREETS, EACH_ALONE, {"depot": 0, "vehicles": 1}, "2 trips"),
    ("route", [(0, 1, 2, 1, True)], [[(0, 1)]], {"depot": 0}, "no way"),
    ("route", [(0, 1, 2, 1, True), (1, 0, 2, 0)], [[(1, 0)]], {"depot": 0}, "no required street runs"),
    ("tour", LEGS, [0, 2, 1], {"format": "matrix"}, "from 0 to 2"),
    ("tour", LEGS, [0, 1], {"format": "matrix"}, "does not visit 2"),
    ("tour", LEGS, [0, 1, 2], {"format": "matrix", "start": 1, "closed": False}, "starts at 0"),
    ("tour", LEGS, [0, 1, 2], {"format": "matrix", "end": 1}, "ends at 2"),
]


@pytest.mark.parametrize(("problem", "instance", "answer", "keywords", "reason"), CASES)
def test_a_broken_rule_is_named(problem, instance, answer, keywords, reason):
    assert reason in (kempe.verify(instance, answer, problem, **keywords).reason or "it is valid")


@pytest.mark.parametrize(
    ("keywords", "initial", "reason"),
    [
        ({"fixed": {"a": 1}}, [0, 1, 0, 1], "may not take colour 0"),
        ({"edge_weight": True, "balanced": True}, [0, 0, 0, 1], "from 1 to 3 vertices"),
    ],
)
def test_a_start_keeps_the_rules_of_every_answer(keywords, initial, reason):
    with pytest.raises(kempe.InputError, match=reason):
        kempe.k_color([("a", "b", 1), ("c", "d", 1)], 2, initial=initial, **keywords)
