"""Every library's data frame reads the same, wherever a table is accepted."""

from datetime import date
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import run_python

import kempe

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
LIBRARIES = {
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas on arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "categories": lambda columns: pl.DataFrame(columns).cast({pl.String: pl.Categorical}),
    "arrow": pa.table,
    "batch": pa.record_batch,
}


@pytest.fixture(params=LIBRARIES)
def frame(request):
    return lambda **columns: LIBRARIES[request.param]({name: list(cells) for name, cells in columns.items()})


def test_edges(frame):
    assert kempe.color(frame(source="abc", target="bca")).value == 3
    graph = kempe.read_graph(frame(weight=[0.5, None], to=[2**60 + 1, 3], source=[2**60, 2**60 + 1]))
    assert (graph.vertices, graph.edge_count) == ((3, 2**60, 2**60 + 1), 2)
    assert kempe.color(frame(column_0=[1, 2, 3], column_1=[2, 3, 1], column_2=[7, 7, 8])).value == 3


@pytest.mark.parametrize("targets", [[2, None], ["b", None], ["b", ""]])
def test_a_missing_end(frame, targets):
    assert kempe.read_graph(frame(source=[1, 3], target=targets)).vertices[-1] == 3
    with pytest.raises(kempe.InputError, match="row 1 of the table lacks a vertex"):
        kempe.color(frame(source=targets, target=[1, 2]))


def test_a_matrix_with_its_labels_in_the_first_column(frame):
    matrix = frame(name="cab", a=[4, 0, 2], b=[3, 2, 0], c=[0, 4, 3])
    assert kempe.color(matrix).solution.keys() == set("abc")
    assert kempe.bandwidth_color(matrix, max_steps=1000).value == 6
    assert kempe.tour(matrix).value == 9


def test_streets(frame):
    costs = [Decimal("1.5"), Decimal("50.0")]
    streets = frame(u="ab", v="bc", cost=costs, demand=[3, None], oneway=[False, None])
    assert kempe.route(streets, depot="a", capacity=5).value == 3


def test_cities(frame):
    result = kempe.tour(frame(town="abc", y=[0, 0, 4], x=[0, 3, 3]))
    assert (result.value, set(result.solution)) == (12, set("abc"))
    assert kempe.tour(frame(lon=[0, 90], lat=[0, 0])).value == pytest.approx(20015.1, abs=0.1)
    assert kempe.tour(frame(id=[7, 9], east=[0, 3], north=[0, 4]), columns=["east", "north"]).value == 10


def test_side_tables(frame):
    assert kempe.max_independent_set(TRIANGLE, weight=frame(weight=[1, 5, 2], exam="abc")).solution == ["b"]
    assert kempe.color(TRIANGLE, fixed=frame(vertex="a", color=[2])).solution["a"] == 2
    for allowed in (
        frame(vertex="aab", color=[3, 4, 3]),
        frame(vertex="ab", allowed=[[3, 4], [3]]),
        frame(vertex="ab", allowed=["3 4", "3"]),
    ):
        assert kempe.color(TRIANGLE, allowed=allowed).solution["a"] == 4
    plan = kempe.bandwidth_color(
        [("a", "b", 1)], demands=frame(cell="a", demand=[2]), fixed=frame(cell="b", channel=[2])
    )
    assert plan.solution == {"a": [1, 3], "b": [2]}


def test_answers(frame):
    assert kempe.verify(TRIANGLE, frame(vertex="abc", color=[0, 1, 2])).value == 3
    assert kempe.verify(TRIANGLE, frame(vertex="ab"), "clique").value == 2
    assert kempe.verify(TRIANGLE, frame(source="abc", target="bca", color=[0, 1, 2]), "edge-color").value == 3
    trips = frame(trip=[1, 1], **{"from": "ab", "to": "ba"}, key=[1, 0])
    assert kempe.verify([("a", "b", 1), ("a", "b", 2)], trips, "route", depot="a") == kempe.Verdict(3)


def test_vertices_in_an_index_or_a_column_alone():
    weights = pd.DataFrame({"weight": [1, 5, 2]}, list("abc"))
    for weight in (
        weights,
        weights.assign(room=1),
        weights.rename_axis("exam"),
        pl.Series([1, 5, 2]),
        pa.array([1, 5, 2]),
    ):
        assert kempe.max_independent_set(TRIANGLE, weight=weight).value == 5
    assert kempe.color(TRIANGLE, allowed=pd.Series({"a": [4]})).solution["a"] == 4


def test_a_query_that_fails_is_bad_input():
    with pytest.raises(kempe.InputError, match=r"polars\.LazyFrame cannot be read"):
        kempe.color(pl.LazyFrame({"a": [1]}).select("b"))


def test_no_frame_needs_pandas_and_no_library_is_loaded_unasked():
    program = """
import sys
sys.modules["pandas"] = None
import kempe
kempe.color([(1, 2)])
assert not {"narwhals", "polars", "pyarrow", "python_calamine", "xlsxwriter"} & set(sys.modules)
import polars, pyarrow.csv
text = b"source,target\\n1,2\\n2,3\\n3,1\\n"
for frame in polars.read_csv(text), pyarrow.csv.read_csv(pyarrow.BufferReader(text)):
    print(kempe.color(frame).value)
"""
    done = run_python("-c", program)
    assert done.stdout == "3\n3\n", done.stderr


def test_other_columns_do_not_change_how_cities_are_read(frame):
    cities = frame(
        x=[0, 3, 3, 0],
        y=[0, 4, 0, 4],
        demand=[None, 5, 6, 7],
        day=[date(2020, 1, day) for day in (1, 2, 3, 4)],
    )
    assert kempe.tour(cities, ignore="*").value == 14
    assert (
        kempe.tour(
            frame(id=[1, 2, 3, 4], x=[0, 3, 3, 0], y=[0, 4, 0, 4], demand=[4, 5, 6, 7]), ignore="demand"
        ).value
        == 14
    )


def test_columns_come_before_the_index():
    weights = pd.DataFrame({"label": [0, 1, 2], "weight": [10, 1, 2]}, pd.Index([1, 0, 2], name="id"))
    assert kempe.max_clique([(0, 1), (1, 2)], weight=weights).value == 11
