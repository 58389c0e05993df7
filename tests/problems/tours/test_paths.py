"""Asymmetric distances, forbidden legs, and tours with a start or an end."""

import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import INSTANCES, needs_instances, run_kempe

import kempe

INF = math.inf
ONE_WAY_RING = [[0, 1, 9, 9], [9, 0, 1, 9], [9, 9, 0, 1], [1, 9, 9, 0]]
LINE = {name: (place, 0) for place, name in enumerate("abcdefgh")}
SEEDED = {"max_steps": 20_000, "workers": 1}


def test_a_matrix_is_read_from_its_rows_to_its_columns():
    result = kempe.tour(ONE_WAY_RING)
    assert (result.value, result.optimal, result.solution) == (4, True, [0, 1, 2, 3])
    assert kempe.verify(ONE_WAY_RING, [3, 2, 1, 0], "tour").value == 36


def test_legs_that_differ_with_the_direction():
    legs = [("a", "b", 1), ("b", "a", 5), ("b", "c", 1), ("c", "b", 5), ("c", "a", 2)]
    assert kempe.tour(legs).solution == ["a", "b", "c"]
    ring = nx.DiGraph([(city, (city + 1) % 6, {"length": 2}) for city in range(6)])
    assert kempe.tour(ring, start=4).solution == [4, 5, 0, 1, 2, 3]


@pytest.mark.parametrize("mark", ["", "inf", "Inf", "∞", "-", "NA", "nan"])
def test_a_marked_entry_is_never_used(tmp_path, mark):
    path = tmp_path / "m.csv"
    path.write_text(f",a,b,c,d\na,0,{mark},3,4\nb,{mark},0,4,3\nc,3,4,0,1\nd,4,3,1,0\n", "utf-8")
    assert kempe.tour(path).value == 14
    assert kempe.verify(path, list("abdc"), "tour").reason == "the leg from 'a' to 'b' is forbidden"
    path.write_text(f"from,to,distance\na,b,{mark}\na,c,3\na,d,4\nb,c,4\nb,d,3\nc,d,1\n", "utf-8")
    assert kempe.tour(path).value == 14


@pytest.mark.parametrize("mark", [INF, math.nan, None])
@pytest.mark.parametrize("convert", [list, pd.DataFrame])
def test_one_direction_of_an_asymmetric_matrix_may_be_forbidden(mark, convert):
    matrix = [[0, mark, 9, 9], *ONE_WAY_RING[1:]]
    assert kempe.tour(convert(matrix)).value == 28


def test_a_lone_gap_in_a_symmetric_table_is_questioned():
    frame = pd.DataFrame([[0, None, 3], [5, 0, 4], [3, 4, 0]], list("abc"), list("abc"))
    with pytest.warns(kempe.KempeWarning, match="from 'a' to 'b' is read as the distance back"):
        assert kempe.verify(frame, list("abc"), "tour").value == 12


@pytest.mark.parametrize(
    ("ends", "cause"),
    [
        ({}, "visit 3: it has"),
        ({"start": 3, "end": 4}, "visit 5: it has"),
        ({"start": 4, "closed": False}, "visit 3 and 5: each has"),
        ({"closed": False}, "visit 3, 4 and 5: each has"),
    ],
)
def test_cities_with_a_single_neighbour_are_named(ends, cause):
    net = nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (1, 4), (2, 5)])
    with pytest.raises(kempe.ImpossibleError, match=cause):
        kempe.tour(nx.to_numpy_array(net, nonedge=INF), **ends)


@pytest.mark.parametrize("ends", [{"closed": False}, {"start": 3, "closed": False}, {"start": 3, "end": 0}])
def test_a_path_may_end_at_cities_with_a_single_neighbour(ends):
    assert kempe.tour(nx.to_numpy_array(nx.path_graph(4), nonedge=INF), **ends).value == 3


def test_forbidden_legs_that_leave_no_tour():
    apart = np.where(np.kron(np.eye(2), np.ones((3, 3))), 1, INF)
    with pytest.raises(kempe.ImpossibleError, match="no legs lead from 0 to 3"):
        kempe.tour(apart)
    petersen = nx.to_numpy_array(nx.petersen_graph(), nonedge=INF)
    with pytest.raises(kempe.ImpossibleError):
        kempe.tour(petersen)
    with pytest.raises(kempe.NotFoundError):
        kempe.tour(petersen, max_steps=0)
    assert kempe.tour(petersen, closed=False).value == 9


@pytest.mark.parametrize(
    ("terms", "value", "order"),
    [
        ({"start": "h", "closed": False}, 7, "hgfedcba"),
        ({"end": "a"}, 7, "hgfedcba"),
        ({"start": "b", "closed": False}, 8, "bacdefgh"),
        ({"start": "b", "end": "g"}, 9, "bacdefhg"),
    ],
)
def test_a_path(terms, value, order):
    result = kempe.tour(LINE, **terms)
    assert (result.value, result.optimal, "".join(result.solution)) == (value, True, order)
    assert kempe.verify(LINE, result, **terms)
    assert not kempe.verify(LINE, result)
    assert kempe.tour(LINE, initial=result, max_steps=0, **terms).value == value


def test_a_round_trip_from_a_start():
    result = kempe.tour(LINE, start="d", end="d", initial=list(LINE))
    assert (result.value, result.solution[0]) == (14, "d")
    assert kempe.verify(LINE, list(LINE), "tour", start="d").reason == "it starts at 'a', not at 'd'"


@pytest.mark.parametrize("method", ["auto", "eax", "lin-kernighan"])
def test_a_long_path_keeps_its_ends(method):
    points = np.random.default_rng(0).random((400, 2))
    result = kempe.tour(points, start=7, end=9, method=method, **SEEDED)
    assert (result.solution[0], result.solution[-1]) == (7, 9)
    assert result.value < 1.02 * kempe.tour(points, **SEEDED).value


@pytest.mark.parametrize(
    ("cities", "terms", "message"),
    [
        (LINE, {"start": "z"}, "start: there is no city 'z'"),
        (LINE, {"start": "a", "end": "a", "closed": False}, "cannot end where it starts"),
        (LINE, {"closed": "no"}, "closed"),
        (LINE, {"end": "a", "initial": list(LINE)}, "cannot start the search: it ends at 'h'"),
        (ONE_WAY_RING, {"method": "dynasearch"}, "needs symmetric distances"),
    ],
)
def test_terms_that_cannot_apply(cities, terms, message):
    with pytest.raises(kempe.InputError, match=message):
        kempe.tour(cities, **terms)


def test_a_checkpoint_knows_the_ends(tmp_path):
    kempe.tour(LINE, start="b", closed=False, checkpoint=tmp_path / "run")
    assert kempe.tour(LINE, start="b", closed=False, checkpoint=tmp_path / "run", max_steps=0).optimal
    with pytest.raises(kempe.InputError):
        kempe.tour(LINE, start="b", checkpoint=tmp_path / "run")


def test_the_flags(tmp_path):
    (path := tmp_path / "line.txt").write_text("".join(f"{name} {x} {y}\n" for name, (x, y) in LINE.items()))
    run_kempe("tour", path, "--start", "b", "--open", "-o", answer := tmp_path / "a.json")
    assert json.loads(answer.read_text())["value"] == 8
    assert run_kempe("verify", path, answer, "--start", "b", "--open").returncode == 0
    assert run_kempe("verify", path, answer, "--start", "b").returncode == 1


@needs_instances
def test_an_asymmetric_file_is_proven():
    result = kempe.tour(INSTANCES / "tsp" / "ftv33.atsp", time_limit=60)
    assert (result.value, result.optimal) == (1286, True)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,distance,oneway\na,b,1,yes\nb,c,1,yes\na,c,1,yes\nc,a,50,yes\n",
        "from,to,cost,reverse_cost\n1,2,1,50\n2,3,1,50\n1,3,1,50\n",
        "start_vid,end_vid,agg_cost,reverse_cost\n1,2,1,-1\n2,3,1,-1\n1,3,-1,50\n",
    ],
)
def test_a_table_of_legs_may_say_which_way_they_run(tmp_path, text):
    (path := tmp_path / "legs.csv").write_text(text)
    assert kempe.tour(path).value == kempe.tour(pd.read_csv(path)).value == 52


def test_a_masked_entry_is_empty():
    assert (
        kempe.tour(np.ma.masked_equal([[0, 1, 0, 80], [70, 0, 1, 0], [0, 6, 0, 1], [20, 0, 5, 0]], 0)).value
        == 23
    )


def test_distances_that_pass_for_coordinates_are_questioned(tmp_path):
    with pytest.warns(kempe.KempeWarning, match="look like distances"):
        kempe.tour([[999, 1, 2], [3, 999, 4], [5, 6, 999]])
    with pytest.raises(kempe.InputError, match="coordinates or distances"):
        kempe.tour([[INF, 1, 2], [3, INF, 4], [5, 6, INF]])
    (path := tmp_path / "qgis.csv").write_text("InputID,TargetID,Distance\n1,2,5\n1,3,6\n2,3,7\n")
    with pytest.warns(kempe.KempeWarning, match="may be the ends of legs"):
        kempe.tour(path, columns=["InputID", "TargetID"])
    assert kempe.tour(path, columns=["InputID", "TargetID"], format="edges").value == 18


def test_a_tsplib_file_means_its_zeros(tmp_path):
    header = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    (tmp_path / "a.atsp").write_text(header + "EDGE_WEIGHT_SECTION\n9999 0 0\n5 9999 0\n7 8 9999\nEOF\n")
    assert kempe.tour(tmp_path / "a.atsp").value == 7
