"""Earlier colourings, frequency plans and sets, read against a graph that has changed."""

import json

import pandas as pd
import polars as pl
import pytest

import kempe

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.mark.parametrize("problem", ["color", "k-color"])
@pytest.mark.parametrize(
    "form",
    [
        {"x": 5, "a": 0, "b": 0, "c": 1, "d": None},
        pd.Series({"x": 5, "a": 0, "b": 0, "c": 1, "d": None}),
        pd.DataFrame({"vertex": list("xabcd"), "color": [5, 0, 0, 1, None]}),
        pl.DataFrame({"vertex": list("xabcd"), "color": [5, 0, 0, 1, None]}),
        "vertex,color\nx,5\na,0\nb,0\nc,1\nd,\n",
        "Knoten;Farbe\nx;5\na;0\nb;0\nc;1\n",
        "x,5\na,0\nb,0\nc,1\n",
        "vertex,color,notes\nc,1,moved on request\nb,0\na,0\nx,5\n",
        '{"x": 5, "a": 0, "b": 0, "c": 1, "d": null}',
    ],
)
def test_a_colouring_in_any_form(read_near, saved, problem, form):
    answer = saved(form) if isinstance(form, str) else form
    earlier, report, warning = read_near(problem, PATH, answer, **({"k": 2} if problem == "k-color" else {}))
    assert (earlier.solution, earlier.gone, earlier.details) == ({"a": 0, "b": 0, "c": 1}, ["x"], {"size": 3})
    assert "the earlier answer: 1 vertex is new ('d'); 1 vertex is gone ('x')" in report
    assert not warning


@pytest.mark.parametrize("label", ["Total", "All", "A", "0a"])
def test_a_gone_vertex_is_no_total_and_no_other_vertex(read_near, saved, label):
    earlier = read_near("color", PATH, saved(f"vertex,color\na,0\nb,1\nc,2\n{label},3\n")).earlier
    assert (earlier.solution, earlier.gone) == ({"a": 0, "b": 1, "c": 2}, [label])


def test_another_spelling_is_the_same_vertex(read_near, saved):
    assert read_near("color", PATH, saved("A,0\nB,1\n")).earlier.solution == {"a": 0, "b": 1}


def test_a_sequence_may_be_short_but_not_long(read_near):
    assert read_near("color", PATH, [1, None, 1]).earlier.solution == {"a": 1, "c": 1}
    with pytest.raises(kempe.InputError, match="5 entries for 4 vertices"):
        read_near("color", PATH, [0, 1, 0, 1, 0])


@pytest.mark.parametrize("labels", [(1, 2, 3), ((0, 1), (0, 2), (0, 3))])
def test_json_has_text_for_keys(read_near, saved, labels):
    first, second, _ = labels
    answer = saved(json.dumps({str(label): color for color, label in enumerate(labels)}))
    earlier = read_near("color", [(first, second)], answer).earlier
    assert (earlier.solution, list(map(str, earlier.gone))) == ({first: 0, second: 1}, [str(labels[2])])


@pytest.mark.parametrize(
    "form", [{"a": [9, 1], "b": 4, "c": None, "x": [20]}, "vertex,color\nx,20\na,9\nb,4\na,1\nc,\n"]
)
def test_channels_of_any_number(read_near, saved, form):
    earlier = read_near("bandwidth-color", PATH, saved(form) if isinstance(form, str) else form).earlier
    assert (earlier.solution, earlier.gone, earlier.new) == ({"a": [1, 9], "b": [4]}, ["x"], ["c", "d"])


@pytest.mark.parametrize("problem", ["clique", "independent-set", "vertex-cover"])
@pytest.mark.parametrize(
    "form",
    [
        {"x", "d", "a"},
        "x\nd\na\n",
        "vertex\nd\na\nx\n",
        "vertex,notes\nx,left in May\nd\na\n",
        pd.DataFrame({"notes": ["left in May", None, None], "vertex": ["x", "d", "a"]}),
    ],
)
def test_a_set_in_any_form(read_near, saved, problem, form):
    earlier, _, warning = read_near(problem, PATH, saved(form) if isinstance(form, str) else form)
    assert (earlier.solution, earlier.gone, warning) == (["a", "d"], ["x"], "")


def test_the_wrong_file_is_questioned(read_near):
    assert "2 of its 3 vertices do not exist" in read_near("color", PATH, {"a": 0, "x": 1, "y": 0}).warning
    assert "says nothing of any vertex" in read_near("color", PATH, {}).warning
    with pytest.raises(kempe.InputError, match="names nothing that exists today, such as 'x'"):
        read_near("color", PATH, {"x": 1})


def test_the_answer_to_another_problem_is_refused(read_near):
    with pytest.raises(kempe.InputError, match="an answer to tour, which does not fit clique"):
        read_near("clique", PATH, {"problem": "tour", "solution": list("abcd")})


def test_verify_and_initial_refuse_a_gone_vertex():
    answer = {"a": 0, "b": 1, "c": 0, "d": 1, "x": 0}
    assert "no vertex 'x'" in kempe.verify(PATH, answer).reason
    with pytest.raises(kempe.InputError, match="no vertex 'x'"):
        kempe.color(PATH, initial=answer)
