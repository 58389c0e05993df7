"""Input is read as it was meant, or a warning says why it may not be and what settles that."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse
from samples import read
from support import INSTANCES, edge_set, needs_instances

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.catalogue import solver_of

ENROLMENTS = [(1, "algebra"), (1, "physics"), (1, "art"), (2, "art"), (2, "law")]
LEGS = [(0, 1, 3), (1, 2, 4), (2, 3, 5), (3, 0, 6), (0, 2, 10), (1, 3, 10)]
TSPLIB = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4"
ORIGINS = ("text", "pandas", "polars", "records")


def as_text(names, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [names, *rows])


@pytest.fixture(params=ORIGINS)
def table(request, saved):
    return {
        "text": lambda names, rows: saved(as_text(names, rows), "table.csv"),
        "pandas": lambda names, rows: pd.DataFrame(rows, columns=names),
        "polars": lambda names, rows: pl.DataFrame(rows, names, orient="row"),
        "records": lambda names, rows: np.array(rows, [(name, object) for name in names]),
    }[request.param]


def warned(match, solve, source, **options):
    with pytest.warns(kempe.KempeWarning, match=match):
        return solve(source, max_steps=1000, **options).value


def silent(solve, source, **options):
    """Any warning is an error in these tests."""
    return solve(source, max_steps=1000, **options).value


@pytest.mark.parametrize("names", [("student", "exam"), ("Schüler", "Fach")])
def test_enrolments_are_questioned(table, names):
    source = table(names, ENROLMENTS)
    assert warned("no value is in both columns.*format='groups'", kempe.color, source) == 2
    assert warned("format='groups'", kempe.max_clique, source) == 2
    assert [silent(kempe.color, source, format=format) for format in ("groups", "edges")] == [3, 2]
    assert silent(kempe.edge_color, source) == 3


def test_enrolments_whose_numbers_overlap_or_whose_columns_are_swapped(table):
    source = table(("exam_id", "student_id"), [(2, 1), (3, 1), (4, 1), (3, 2)])
    assert warned(r"columns=\['student_id', 'exam_id'\]", kempe.color, source) == 3
    assert warned("each exam_id is read as a group", kempe.color, source, format="groups") == 2
    assert silent(kempe.color, source, format="groups", columns=["student_id", "exam_id"]) == 3


def test_enrolments_without_a_header(saved):
    assert warned("format='groups'", kempe.color, ENROLMENTS) == 2
    assert warned("format='groups'", kempe.color, saved("ann,art\nann,law\nbo,art\nbo,maths\n")) == 2


def test_enrolments_as_a_mapping():
    exams = {"Al": ["algebra", "physics", "art"], "Bo": ["art", "law"]}
    assert warned("format='groups'.*format='adjacency-list'", kempe.color, exams) == 2
    assert [silent(kempe.color, exams, format=format) for format in ("groups", "adjacency-list")] == [3, 2]


def test_a_bipartite_graph_is_ordinary(table):
    assert silent(kempe.color, table(("source", "target"), ENROLMENTS)) == 2
    assert silent(kempe.color, list(nx.complete_bipartite_graph(3, 3).edges)) == 2
    assert silent(kempe.color, [("a", "x"), ("a", "y"), ("b", "x")]) == 2


def test_a_row_with_several_exams(table):
    source = table(("student", "exam1", "exam2", "exam3"), [("Al", "a", "b", "c"), ("Bo", "c", "d", "")])
    assert warned("nothing reads column 'exam3'.*format='groups'", kempe.color, source) == 2
    assert silent(kempe.color, source, format="groups") == 3


def test_third_names_are_not_dropped_in_silence(saved):
    rows = [("a", "b", "c"), ("c", "d", "e")]
    assert warned("Graph.from_groups", kempe.color, rows) == 2
    assert warned("Graph.from_groups", kempe.color, pd.DataFrame(rows)) == 2
    assert silent(kempe.color, rows, format="edges") == 2
    path = saved("Art,Roman Law,Maths\nArt,Greek,Latin\n")
    assert warned("format='toronto'", kempe.color, path) == 2
    assert set(kempe.color(path, format="toronto").solution) == {
        "Art",
        "Roman Law",
        "Maths",
        "Greek",
        "Latin",
    }


@pytest.mark.parametrize("third", ["friend", 2.5, "2.5", {"weight": 1}, None])
def test_a_third_item_that_describes_the_edge_is_ordinary(third):
    assert silent(kempe.color, [("a", "b", third), ("b", "c", third)]) == 2


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Ann", "ann"),
        ("Ann Lee", "Ann\xa0Lee"),
        ("Ann", "Ann."),
        ("A  B", "A B"),
        ("Zo\xeb", "Zoe\u0308"),
        ("O'Neil", "O\u2019Neil"),
        ("Ann", "An\u200bn"),
        ("7", "7.0"),
    ],
)
def test_two_spellings_of_a_vertex(table, one, other):
    source = table(("from", "to", "weight"), [(one, "Bo", 1), ("Bo", "Cy", 1), ("Cy", other, 1)])
    with pytest.warns(kempe.KempeWarning, match="spelling='loose'") as caught:
        assert kempe.color(source).value == 2
    assert all(
        repr(label) in str(caught[0].message) or ascii(label) in str(caught[0].message)
        for label in (one, other)
    )
    assert [silent(kempe.color, source, spelling=choice) for choice in ("loose", "exact")] == [3, 2]
    assert warned("spelling", kempe.route, source, depot="Bo") == 6
    assert silent(kempe.route, source, depot="Bo", spelling="loose") == 3
    assert silent(kempe.bandwidth_color, source, spelling="loose") == 3


def test_spellings_among_tuples():
    assert warned("1 and '1'", kempe.color, [(1, 2), (2, 3), (3, "1")]) == 2
    assert silent(kempe.color, [("a", "A"), ("b", "B"), ("a", "b")]) == 2
    assert silent(kempe.color, nx.Graph([("Ann", "ann")]).edges) == 2


def test_a_missing_value_among_numbers(saved):
    path = saved("source,target\n1,2\n2,NA\n3,NA\n")
    assert warned("'NA' is read as a vertex", kempe.color, path) == silent(kempe.color, path, format="edges")
    with pytest.raises(kempe.InputError, match="line 3: a vertex is a spreadsheet's error"):
        kempe.color(saved("source,target\na,b\nb,#REF!\n"))


@pytest.mark.parametrize("third", ['"x, y"', '"x; y, z"'])
def test_spaces_split_a_row_whose_comma_is_in_quotes(third):
    assert read(f"a b {third}\nb c {third}\n") == (["a", "b", "c"], edge_set(["ab", "bc"]))


def test_the_keys_of_gml_keep_their_case():
    nodes = "node [ id 1 ID 7 ] node [ ID 7 id 2 ] node [ ID 3 ]"
    content = f'graph [ {nodes} edge [ source 1 Source "web" target 2 ] edge [ Source 2 Target 3 ] ]'
    assert read(content) == ([1, 2, 3], edge_set([(1, 2), (2, 3)]))


@pytest.mark.parametrize(
    "content",
    [
        "*Description a path\n*Vertices 3\n*Edges\n1 2\n1 3\n",
        "*Network path\n*Description of it\n*Vertices 3\n*Edges\n1 2\n1 3\n",
        "My network, 1 2\n*Vertices 3\n*Edges\n1 2\n1 3\n",
        "*Vertices 3 1\n*Matrix\n1 1\n",
        "*Vertices 3 1\n*Matrix\n0 1 1\n1 0 0\n1 0 0\n",
    ],
)
def test_pajek_as_it_is_found(content):
    assert read(content) == ([1, 2, 3], edge_set([(1, 2), (1, 3)]))


def test_entries_that_are_stored_twice_add_up():
    matrix = scipy.sparse.coo_array(([2, 3], ([0, 0], [1, 1])), shape=(2, 2))
    assert (silent(kempe.bandwidth_color, matrix), matrix.nnz) == (6, 2)
    assert kempe.Graph(scipy.sparse.coo_array(([2, -2], ([0, 0], [1, 1])), shape=(2, 2))).edge_count == 0


def test_legs_are_not_taken_for_points_in_silence(saved):
    for source in (LEGS, np.array(LEGS), saved(as_text(LEGS[0], LEGS[1:]))):
        assert warned("look like legs.*format='edges'", kempe.tour, source) != 18
        assert silent(kempe.tour, source, format="edges") == 18
        assert silent(kempe.tour, source, format="coordinates") != 18
    assert silent(kempe.tour, [(0, 0, 0), (1, 1, 0), (0, 1, 0), (1, 0, 0)]) == 4


def test_legs_that_can_be_nothing_else(table):
    named = [("abcd"[u], "abcd"[v], length) for u, v, length in LEGS]
    graph = nx.Graph((u, v, {"weight": length}) for u, v, length in LEGS)
    sources = table(("from", "to", "distance"), LEGS), named, graph, nx.get_edge_attributes(graph, "weight")
    assert [silent(kempe.tour, source) for source in sources] == [18] * 4


def test_a_missing_leg_is_a_shortest_path():
    assert silent(kempe.tour, [("a", "b", 1), ("b", "c", 0), ("b", "d", 4)]) == 10
    with pytest.raises(kempe.ImpossibleError, match="no legs lead from 'a' to 'c'"):
        kempe.tour([("a", "b", 1), ("c", "d", 1)])


def test_a_square_jacobian_is_questioned(tmp_path):
    dense = np.eye(5, k=1)
    scipy.io.mmwrite(path := tmp_path / "a.mtx", sparse := scipy.sparse.csr_array(dense))
    for source, advice, format in (
        (sparse, "Graph.from_jacobian", "matrix"),
        (dense, "Graph.from_jacobian", "matrix"),
        (path, "format='jacobian'", "matrix-market"),
    ):
        assert warned(f"{advice}.*format='{format}'", kempe.color, source, distance=2) == 3
        assert silent(kempe.color, source, distance=2, format=format) == 3
    assert silent(kempe.color, nx.to_scipy_sparse_array(nx.path_graph(5)), distance=2) == 3


@pytest.mark.parametrize("cells", [(2.5, 0), ("yes", "no"), (True, False)])
def test_a_column_that_nothing_reads(table, cells):
    source = table(("from", "to", "cost", "salt"), [("a", "b", 1, cells[0]), ("b", "c", 50, cells[1])])
    assert warned("'salt'.*(demand='salt'|required).*ignore=", kempe.route, source, depot="a") == 102
    assert silent(kempe.route, source, depot="a", demand="salt") == 2
    assert silent(kempe.route, source, depot="a", columns=["from", "to"]) == 102


def test_columns_that_are_no_amounts_or_were_passed_over(table):
    source = table(
        ("id", "street_id", "from", "to", "name", "length", "minutes"), [(1, 7, "a", "b", "High St", 9, 2)]
    )
    assert silent(kempe.route, source, depot="a", cost="minutes") == 4


def test_a_second_column_of_separations(table):
    source = table(("from", "to", "distance", "channels_apart"), [("a", "b", 40, 2)])
    assert warned("separation='channels_apart'", kempe.bandwidth_color, source) == 41
    assert silent(kempe.bandwidth_color, source, separation="channels_apart") == 3


def test_a_table_without_rows(table):
    assert warned("no edges", kempe.color, source := table(("source", "target"), [])) == 0
    assert silent(kempe.color, source, format="edges") == 0
    assert warned("no edges", kempe.bandwidth_color, table(("from", "to", "separation"), [])) == 0
    assert warned("no cities", kempe.tour, source := table(("x", "y"), [])) == 0
    assert silent(kempe.tour, source, format="coordinates") == 0


@pytest.mark.parametrize(
    "number", ["1 300,25", "1\xa0300,25", "1\u202f300.25", "1'300.25", "1,300.25", "1.300,25", "\uff11300.25"]
)
def test_numbers_as_people_type_them(saved, number):
    assert silent(kempe.route, saved(f"from;to;cost\na;b;{number}\n"), depot="a") == 2600.5
    assert silent(kempe.tour, saved(f"x;y\n{number};0\n\u2212{number};0\n")) == 5201
    assert silent(kempe.max_clique, [("a", "b")], weight=saved(f"a;{number}\nb;1\n")) == 1301.25
    assert silent(kempe.route, pd.DataFrame({"u": [1], "v": [2], "cost": [number]}), depot=1) == 2600.5


@pytest.mark.parametrize("content", ["a\tb\t1,300\nb\tc\t2,000.5\n", "a;b;1.300\nb;c;2.000,5\n"])
def test_one_number_shows_how_the_others_are_written(saved, content):
    assert silent(kempe.route, saved(content), depot="a") == 2 * 3300.5


@pytest.mark.parametrize(
    ("solve", "content", "cause", "format", "value"),
    [
        (kempe.tour, TSPLIB, "line 6: .* cut short", "tsplib", 12),
        (kempe.bandwidth_color, "p band 2 1\ne 1 2 3 4\n", "line 2: .* extra field", "dimacs", 4),
    ],
)
def test_what_may_be_damage(saved, solve, content, cause, format, value):
    assert warned(f"{cause}.*format='{format}'", solve, saved(content)) == value
    assert silent(solve, saved(content), format=format) == value


@pytest.mark.parametrize("end", ["\n", "\nEOF"])
def test_a_whole_tsplib_file(saved, end):
    assert silent(kempe.tour, saved(TSPLIB + end)) == 12


def test_an_option_that_cannot_apply(saved):
    with pytest.raises(kempe.InputError, match="sheet does not apply"):
        kempe.color(saved("1 2\n"), sheet=1)
    with pytest.raises(kempe.InputError, match="spelling does not apply"):
        kempe.color(nx.path_graph(2), spelling="loose")
    assert warned("format does not apply", kempe.color, [(1, 2)], format="dimacs") == 2


@needs_instances
@pytest.mark.parametrize(
    ("problem", "pattern"),
    [
        ("route", "arc-routing/*"),
        ("tour", "tsp/[!l]*.tsp*"),
        ("bandwidth-color", "bandwidth/GEOM*"),
        ("color", "networks/*.txt*"),
    ],
)
def test_published_files_earn_no_warning(problem, pattern):
    solver = solver_of(problem)
    paths = sorted(INSTANCES.glob(pattern), key=lambda path: path.stat().st_size)[:20]
    assert [solver.read(path, solver.parameters(), Hints()) for path in paths]


def test_a_row_of_totals_is_no_data(saved):
    assert silent(kempe.tour, saved("city,x,y\na,1,1\nb,4,5\nTotal,5,6\n")) == 10
    assert silent(kempe.tour, saved("city,x,y\na,1,1\nb,4,5\nTotal,7,9\n")) == 20
    assert silent(kempe.route, saved("from,to,cost\na,b,1\nb,c,2\nTotal:,,3\n"), depot="a") == 6
    weights = saved("vertex,weight\na,1\nb,2\nsum,3\n")
    assert silent(kempe.max_clique, [("a", "b")], weight=weights) == 3
    assert silent(kempe.max_clique, [("a", "b"), ("b", "sum")], weight=weights) == 5


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c,Grand Total\na,,2,4,6\nb,2,,3,5\nc,4,3,,7\nGrand Total,6,5,7,18\n",
        ",a,b,c,Remarks\na,0,2,4,new\nb,2,0,3,\nc,4,3,0,\n",
        "c,b,a,\n4,2,0,a\n3,0,2,b\n0,3,4,c\n",
        ",A,B,C\na,0,2,4\nb,2,0,3\nc,4,3,0\n",
    ],
)
def test_a_matrix_with_margins(saved, content):
    assert [silent(solve, saved(content)) for solve in (kempe.color, kempe.bandwidth_color, kempe.tour)] == [
        3,
        6,
        9,
    ]


@pytest.mark.parametrize(
    ("solve", "names", "rows", "doubt"),
    [
        (
            kempe.color,
            ("Exam 1", "Exam 2", "Clash"),
            [("a", "b", "yes"), ("a", "c", "no")],
            "'Clash' .'yes', 'no'",
        ),
        (kempe.color, ("from", "to", "weight"), [(1, 2, 0), (1, 3, 0), (1, 4, 2)], "'weight' .'0', '2'"),
        (
            kempe.color,
            ("student", "exams"),
            [("Al", "art;law"), ("Bo", "art;maths")],
            "'art;law' is read as one",
        ),
        (kempe.edge_color, ("teacher", "class", "lessons"), [("Al", "7a", 3), ("Bo", "7a", 1)], "'lessons'"),
    ],
)
def test_a_row_that_may_be_no_edge_or_several(table, solve, names, rows, doubt):
    source, chosen = table(names, rows), {"columns": names[:2]} if solve is kempe.edge_color else {}
    assert warned(doubt, solve, source, **chosen) == silent(solve, source, format="edges", **chosen) == 2


def test_a_footer_under_an_edge_list(saved):
    for footer in ("Total,3\n", "\nChecked by,Al\n"):
        assert warned("footer", kempe.color, saved("source,target\na,b\nb,c\nc,a\n" + footer)) == 3


def test_three_members_are_not_a_group_and_a_member():
    assert warned("Graph.from_groups", kempe.color, [("a", "b", "c")], format="groups") == 1


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Direction", ("one-way", "two-way")),
        ("Einbahn", ("ja", "nein")),
        ("grit", ("x", "")),
        ("salt", ("6", "-")),
    ],
)
def test_other_ways_to_fill_a_column_that_nothing_reads(table, name, cells):
    source = table(("from", "to", "Length (m)", name), [("a", "b", 1, cells[0]), ("b", "c", 5, cells[1])])
    assert warned(name, kempe.route, source, depot="a") == 12


def test_degrees_under_other_names(table):
    rows = [("a", 0, 0.5), ("b", 0, 90.5)]
    assert silent(kempe.tour, table(("stop", "stop_lat", "GPS Long"), rows)) == pytest.approx(
        20015.1, abs=0.1
    )
    assert warned("may be degrees", kempe.tour, table(("stop", "N", "E"), rows), columns=["N", "E"]) == 180


def test_cities_that_are_numbered(saved):
    rows = [(1, 0, 0), (2, 3, 4), (3, 3, 0), (4, 0, 4)]
    for source in (rows, np.array(rows), saved(as_text(rows[0], rows[1:]))):
        with pytest.raises(kempe.InputError, match=r"columns=\[2, 3\]"):
            kempe.tour(source)
        result = kempe.tour(source, columns=[2, 3])
        assert (result.value, sorted(result.solution)) == (14, [1, 2, 3, 4])


def test_the_marks_of_a_spreadsheet(saved):
    assert silent(kempe.color, saved(",a,b,c\na,-,x,X\nb,x,-,x\nc,x,x,-\n")) == 3
    assert silent(kempe.tour, saved(",a,b\na,-,2\nb,2,-\n")) == 4
    side = {
        "fixed": saved("exam,slot\na,\nb,2\n", "fixed.csv"),
        "allowed": saved("exam,allowed\na,2-3\n", "allowed.csv"),
    }
    assert kempe.color([("a", "b")], **side).solution == {"a": 3, "b": 2}


def test_a_streets_direction_is_never_passed_over(table):
    rows = [("a", "b", 1, "yes"), ("b", "a", 5, "no")]
    assert (
        silent(
            kempe.route, table(("From junction", "To junction", "cost", "One-way street"), rows), depot="a"
        )
        == 6
    )
    source = table(("here", "there", "cost", "is it one way"), rows)
    assert (
        warned(
            "'is it one way' marks one-way streets, call it oneway",
            kempe.route,
            source,
            depot="a",
            columns=[1, 2],
        )
        == 6
    )
    assert (
        warned(
            "call it oneway",
            kempe.route,
            table(("from", "to", "cost", "is it one way"), rows),
            depot="a",
        )
        == 6
    )


def test_seats_under_another_name_are_questioned(table):
    takes = {"s": ["art"], "t": ["law"]}
    slots = table(("session", "week", "hall size"), [("Mon", 1, 1), ("Tue", 1, 1)])
    assert warned("'hall size'.*call it seats", kempe.timetable, takes, slots=slots) == 0
    assert silent(kempe.timetable, takes, slots=slots, seats=1) == 0
    assert silent(kempe.timetable, takes, slots=table(("session", "week"), [("Mon", 1), ("Tue", 1)])) == 0
