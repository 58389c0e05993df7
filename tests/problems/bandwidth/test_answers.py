import contextlib
import itertools
import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from support import DAMAGE, ROOT, damaged, examples, run_kempe, run_python

import kempe
from kempe.methods import Lhs, TsR

METHODS = ["auto", Lhs(patience=50, repair_runs=2), "tabu", "ts-r", TsR(starred=True), "weighting", "exact"]
TRIANGLE = [("a", "b", 2), ("b", "c", 3), ("a", "c", 1), ("a", "a", 4)]


@st.composite
def instances(draw, with_lists):
    size = draw(st.integers(1, 4))
    pairs = itertools.combinations_with_replacement(range(size), 2)
    edges = [(u, v, draw(st.integers(0, 5))) for u, v in pairs]
    terms = {"demands": {vertex: draw(st.integers(0, 2)) for vertex in range(size)}}
    if with_lists:
        vertices, colors = st.integers(0, size - 1), st.integers(1, 12)
        terms["fixed"] = draw(st.dictionaries(vertices, st.lists(colors, max_size=1), max_size=2))
        terms["allowed"] = draw(st.dictionaries(vertices, st.sets(colors, min_size=3), max_size=3))
    return edges, terms


def is_apart(edges, plan):
    return all(
        abs(a - b) >= gap
        for u, v, gap in edges
        if u in plan and v in plan
        for a, b in (itertools.combinations(plan[u], 2) if u == v else itertools.product(plan[u], plan[v]))
    )


def narrowest(edges, demands, fixed=None, allowed=None):
    """Every plan is some order of the slots, each at its lowest colour above the ones before it."""
    fixed, allowed, best = fixed or {}, allowed or {}, None
    free = [vertex for vertex in demands for _ in range(demands[vertex] - len(fixed.get(vertex, ())))]
    if any(len(own) > demands[v] or set(own) - set(allowed.get(v, own)) for v, own in fixed.items()):
        return None
    for order in set(itertools.permutations(free)):
        plan, color = {vertex: list(fixed.get(vertex, ())) for vertex in demands}, 1
        for vertex in order:
            while color < 60 and (
                color in plan[vertex]
                or color not in allowed.get(vertex, [color])
                or not is_apart(edges, {**plan, vertex: [*plan[vertex], color]})
            ):
                color += 1
            plan[vertex].append(color)
        if color < 60 and is_apart(edges, plan):
            best = min(best or 99, max([0, *itertools.chain(*plan.values())]))
    return best


@pytest.mark.parametrize("method", METHODS, ids=repr)
@examples(40)
@given(instances(False) | instances(True))
def test_value_and_bound_against_brute_force(method, instance):
    edges, terms = instance
    best = narrowest(edges, **terms)
    if best is None:
        with pytest.raises(kempe.ImpossibleError if method in ("auto", "exact") else kempe.KempeError):
            kempe.bandwidth_color(
                edges, method=method, max_steps=1_000_000 if method == "auto" else 20_000, **terms
            )
        return
    target = None if method == "exact" else best
    result = kempe.bandwidth_color(edges, method=method, max_steps=300_000, workers=1, target=target, **terms)
    assert is_apart(edges, result.solution)
    assert kempe.verify(edges, result, **terms)
    assert result.bound <= best <= result.value
    assert result.value == best or method in ("tabu", "ts-r", TsR(starred=True))
    assert result.optimal or method != "exact"


def test_every_source_gives_the_same_plan(tmp_path):
    graph, matrix = nx.MultiDiGraph(), np.array([[4, 2, 1], [2, 0, 3], [1, 3, 0]])
    graph.add_edges_from((u, v, {"d": gap}) for u, v, gap in [*TRIANGLE, ("c", "b", 1)])
    graph.nodes["a"]["demand"] = 3
    (tmp_path / "a.col").write_text("p band 3 5\ne 1 2 2\ne 2 3 3\ne 3 2 1\ne 1 3 1\ne 1 1 4\nn 1 3\n")
    (tmp_path / "a.csv").write_text(
        "Plan\nSeparation;note;To;From\n2;;a;b\n3,0;x;b;c\n1;;a;c\n4;;a;a", "utf-16"
    )
    (tmp_path / "d.csv").write_text("cell,demand\na,3\n")
    np.savetxt(tmp_path / "m.csv", matrix, delimiter=",")
    results = [
        kempe.bandwidth_color(TRIANGLE, demands={"a": 3}),
        kempe.bandwidth_color(graph, separation="d"),
        kempe.bandwidth_color(tmp_path / "a.col"),
        kempe.bandwidth_color(tmp_path / "a.csv", demands=tmp_path / "d.csv"),
        kempe.bandwidth_color(
            pd.DataFrame(TRIANGLE, columns=["from", "to", "separation"]), demands=[3, 1, 1]
        ),
        kempe.bandwidth_color(matrix, demands={0: 3}),
        kempe.bandwidth_color(tmp_path / "m.csv", demands={0: 3}),
        kempe.bandwidth_color(pd.DataFrame(matrix, list("abc"), list("abc")), demands={"a": 3}),
        kempe.bandwidth_color(scipy.sparse.csr_array(matrix), demands={0: 3}),
    ]
    assert {(result.value, result.optimal) for result in results} == {(9, True)}
    assert kempe.bandwidth_color(tmp_path / "a.col", ignore_demands=True).value == 4
    assert kempe.bandwidth_color(kempe.Graph(nx.cycle_graph(5), vertices=["lone"])).solution["lone"] == [1]
    assert results[0].to_array().shape == (3, 3)
    assert kempe.Result.from_json(results[0].to_json()) == results[0]


@pytest.mark.parametrize(
    ("edges", "terms", "message"),
    [
        ([(1, 2, -1)], {}, r"edge \(1, 2\): a separation must be a whole number"),
        ([(1, 2, 1.5)], {}, "whole number"),
        ([(1, 2, 10**11)], {}, "from 0 to 10000000000"),
        ([(1, 2, 1), (2, 3)], {}, r"edge \(2, 3\): it has no separation"),
        (nx.Graph([(1, 2, {"spacing": 3})]), {}, "it has no separation"),
        (TRIANGLE, {"demands": {"a": 0.5}}, "demand of 'a' must be a whole number"),
        (TRIANGLE, {"demands": {"z": 1}}, "no vertex 'z'"),
        (TRIANGLE, {"demands": [10**7] * 3}, "total demand"),
        (TRIANGLE, {"fixed": {"a": 0}}, "from 1 to"),
        (TRIANGLE, {"fixed": {"a": 3, "b": 4}}, "colour 3 of 'a' is nearer than 2 to one of 'b'"),
        (TRIANGLE, {"fixed": {"a": [1, 9]}}, "'a' demands 1, but has 2 fixed"),
        (TRIANGLE, {"demands": {"a": 2}, "allowed": {"a": [1, 2, 3]}}, "'a' cannot meet its demand"),
        (TRIANGLE, {"initial": {"a": 1, "b": 2, "c": 9}}, "cannot start the search"),
        ([*TRIANGLE, ("c", "d", 10**9)], {"method": "lhs"}, "too large for lhs"),
    ],
)
def test_errors_name_the_cause(edges, terms, message):
    with pytest.raises(kempe.InputError, match=message):
        kempe.bandwidth_color(edges, **terms)


def test_a_separation_of_a_billion_is_solved():
    result = kempe.bandwidth_color([*TRIANGLE, ("c", "d", 10**9)], time_limit=1)
    assert (result.value, result.optimal) == (10**9 + 1, True)
    scaled = [(u, v, 10**9) for u, v in nx.petersen_graph().edges]
    assert kempe.bandwidth_color(scaled, method="exact").bound == 2 * 10**9 + 1


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        ({"a": [1, 5], "b": [3], "c": [6]}, None),
        ({"a": [1, 4], "b": [7], "c": [2]}, "another of its own"),
        ({"a": [1, 1], "b": [7], "c": [2]}, "another of its own"),
        ({"a": [1, 5], "b": [3], "c": [5]}, "nearer than"),
        ({"a": [1], "b": [3], "c": [6]}, "demands 2"),
        ({"a": [0, 5], "b": [3], "c": [6]}, "may not take colour 0"),
        ({"a": [1, 5], "b": [3]}, "'c' demands 1"),
    ],
)
def test_verify(plan, reason):
    verdict = kempe.verify(TRIANGLE, plan, "bandwidth-color", demands={"a": 2})
    assert verdict.valid if reason is None else reason in verdict.reason


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize(
    "content", [b"p band 3 3\ne 1 2 2\ne 2 3 3\ne 1 1 4\nn 1 3\n", b"from,to,sep\na,b,2\nb,b,3\n"]
)
@examples(150)
@given(damage=DAMAGE)
def test_a_damaged_file(tmp_path, content, damage):
    (tmp_path / "plan").write_bytes(damaged(content, damage))
    with pytest.MonkeyPatch.context() as patch, contextlib.suppress(kempe.InputError):
        patch.setattr("kempe.graph.limits.MAX_VERTICES", 10_000)
        assert kempe.verify(
            tmp_path / "plan", kempe.bandwidth_color(tmp_path / "plan", max_steps=100, workers=1)
        )


def test_commands(tmp_path):
    table, demands, answer = tmp_path / "s.csv", tmp_path / "d.json", tmp_path / "a.csv"
    table.write_text("from,to,separation\n" + "".join(f"{u},{v},{gap}\n" for u, v, gap in TRIANGLE))
    demands.write_text('{"a": 2}')
    solved = run_kempe(
        "bandwidth-color", "-", "--demands", demands, "--json", "-o", answer, input=table.read_text()
    )
    assert len(json.loads(solved.stdout)["solution"]["a"]) == 2
    checks = [
        run_kempe("verify", table, answer, "--problem", "bandwidth-color", *more)
        for more in (["--demands", demands], [])
    ]
    assert [check.returncode for check in checks] == [0, 1]


def test_the_example(tmp_path):
    printed = run_python(ROOT / "examples" / "cells.py", tmp_path / "cells.png").stdout
    value, bound, pinned = map(int, re.findall(r"\d+", printed)[:3])
    assert (pinned, bound <= value <= 40, (tmp_path / "cells.png").exists()) == (1, True, True)
