"""Tables as people keep them are read as meant, or the part that is not read is named."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import kempe
from kempe.outputs.answers import write_answer

TAKES = {"a": ["X", "Y"], "b": ["Y", "Z"]}


@pytest.fixture
def table(saved):
    """A slash ends a row."""
    return lambda text, name="table.csv": saved(text.replace("/", "\n") + "\n", name)


def solved(solve, source, **options):
    return solve(source, max_steps=2000, **options)


@pytest.mark.parametrize(
    ("solve", "text", "options", "named"),
    [
        (
            kempe.timetable,
            "student,exam,status/a,X,enrolled/a,Y,withdrawn/b,Y,enrolled",
            {},
            "status.*withdrawn",
        ),
        (kempe.timetable, "student,exam,Zustand/a,X,dabei/a,Y,abgemeldet", {}, "Zustand.*abgemeldet"),
        (kempe.timetable, "student,exam,resit exam/a,X,Z/a,Y,/b,Y,", {}, "resit exam"),
        (kempe.timetable, "student,exam,again/a,MA101,PH202/b,CS110,EN300", {}, "again"),
        (kempe.timetable, "student,exam,duration,room/a,X,120,Hall/a,Y,180,Gym", {}, "duration.*room"),
        (kempe.timetable, "Nombre,Asignatura/Ana,Arte/Ana,Latín/Luis,Arte", {}, "header="),
        (kempe.timetable, "Ana,Arte,Derecho/Ana,Latín,Derecho/Luis,Arte,Medicina", {}, "columns="),
        (kempe.timetable, "student,exam/a,X/a,Y//Note: X must be in the morning", {}, "line 5"),
        (kempe.color, "source,target,,source,target/a,b,,c,d/b,c,,d,a", {}, "column 'source'"),
        (kempe.color, "source,target,,source,target/1,2,,3,4/2,3,,4,1", {}, "column 'source'"),
        (kempe.color, "from,to,,from,to/a,b,,a,d/b,c,,b,d", {}, "column 'from'"),
        (kempe.color, "from,to/a,b/b,c//Resolved:,/a,c", {}, "line 5.*heading"),
        (kempe.timetable, "Fach,Wer/X,a/X,b/Y,a/Y,c", {"header": True}, "columns=.'Wer', 'Fach'"),
        (kempe.color, "who,foe,also/a,b,c/b,c,", {"columns": ["who", "foe"]}, "'also'"),
        (kempe.route, "from,to,cost,sens unique/a,b,1,non/b,a,1,oui", {"depot": "a"}, "call it oneway"),
        (kempe.k_color, "guest1,guest2,likes/Ann,Bo,5/Bo,Cy,2", {"k": 2}, "likes"),
        (kempe.k_color, ",a,b,c/a,0,-50,1/b,-50,0,1/c,1,1,0", {"k": 2}, "-50 between 'a' and 'b'"),
        (
            kempe.k_color,
            "Guest,Keep away from/Ann,Bo; Cy/Bo,/Cy,Ann",
            {"k": 2, "columns": ["Guest", "Keep away from"]},
            "'Bo; Cy'",
        ),
        (kempe.route, "from,to,cost,status/a,b,1,open/b,c,2,closed", {"depot": "a"}, "status.*closed"),
        (kempe.route, "from,to,cost,note/a,b,1,/b,c,2,Closed for works", {"depot": "a"}, "note.*Closed"),
        (kempe.route, "Capacity,10//from,to,cost/a,b,1/b,c,2", {"depot": "a"}, "line 1.*Capacity"),
        (kempe.tour, "city,x,y,visit/a,0,0,yes/b,1,1,no/c,2,0,yes", {}, "visit.*no"),
    ],
)
def test_a_part_that_is_not_read_is_named(table, solve, text, options, named):
    with pytest.warns(kempe.KempeWarning, match=named):
        solved(solve, table(text), **options)


@pytest.mark.parametrize(
    ("keyword", "text", "named"),
    [
        ("slots", "slot,seats,available/Mon,5,yes/Tue,5,no/Wed,5,yes", "available"),
        ("slots", "slot,seats/Mon,5/Tue,/Wed,5", "line 3: the slot 'Tue' has no seats"),
        ("allowed", "exam,not on/X,1", "not on"),
        ("allowed", "Prüfung,gesperrt/X,1", "gesperrt"),
        ("fixed", "exam,slot,after/X,1,Y", "after"),
    ],
)
def test_a_part_of_a_side_table_is_named(table, keyword, text, named):
    with pytest.warns(kempe.KempeWarning, match=named):
        solved(kempe.timetable, TAKES, **{"slots": 3, keyword: table(text)})


@pytest.mark.parametrize(
    "text",
    [
        "Date,Start,Room,Seats/2027-05-21,09:30,Hall,10/2027-05-21,09:30,Gym,10",
        "Datum,Beginn,Raum/21.05.2027,09:30,Aula/21.05.2027,09:30,Halle",
        "slot,room,seats/Mon am,Hall,10/Mon am,Gym,10",
    ],
)
def test_two_rooms_at_one_time_are_not_two_slots(table, text):
    with pytest.raises(kempe.InputError, match="line 3: a second slot is at"):
        kempe.timetable(TAKES, slots=table(text))


def test_a_rule_for_all_is_no_total(table):
    with pytest.raises(kempe.InputError, match="line 4: there is no exam 'All'"):
        kempe.timetable(TAKES, slots=3, allowed=table("exam,slot,slot 2/X,0,1/Y,1,1/All,,2"))
    with pytest.warns(kempe.KempeWarning, match="line 4 .'All', '2'"):
        solved(kempe.route, table("from,to,cost/a,b,1/b,c,5/All,,2"), depot="a")


def test_slots_with_a_date_and_a_time(table):
    result = solved(kempe.timetable, TAKES, slots=table("Date,Time/2027-05-21,09:30/2027-05-21,14:00"))
    assert set(result.solution.values()) == {"2027-05-21 09:30", "2027-05-21 14:00"}


@pytest.mark.parametrize(
    "header", ["course1,course2,students", "Course 1,Course 2,Number of Students", "Kurs1,Kurs2,Anzahl"]
)
def test_pairs_of_exams_with_the_students_that_they_share(table, header):
    students = [["Maths", "Art"]] * 30 + [["Art", "Law"]]
    for rows in ("Maths,Art,30/Art,Law,1", "Maths,Art,30/Art,Law,1/Art,Maths,30/Law,Maths,0"):
        result = solved(kempe.timetable, table(f"{header}/{rows}"), slots=3)
        assert result.value == solved(kempe.timetable, students, slots=3).value


@pytest.mark.parametrize(
    "text",
    [
        "Maths/S1;S2;S3//Art/S1;S4",
        "Maths/S1/S2/S3//Art/S1/S4",
        "Maths/S1,S2,S3/Art/S1,S4",
        "Maths,Art/S1,S1/S2,S4/S3",
    ],
)
def test_a_roster_under_each_exam(table, text):
    assert solved(kempe.timetable, table(text)).solution.keys() == {"Maths", "Art"}


@pytest.mark.parametrize(
    ("solve", "text", "question", "options", "value"),
    [
        (
            kempe.timetable,
            "Nombre,Asignatura,Carrera/Ana,Física,Medicina/Ana,Química,Medicina/Luis,Física,Derecho",
            "header.*'Nombre'.*'Ana'.*columns=",
            {"columns": ["Nombre", "Asignatura"], "ignore": "*", "penalties": [1]},
            1,
        ),
        (
            kempe.tour,
            "waypoint1,waypoint2,distance_m,duration_s/a,b,300,20/b,c,400,30/c,a,500,40",
            r"ignore=\['duration_s'\] for distance_m",
            {"ignore": ["duration_s"]},
            1200,
        ),
        (kempe.color, "Name,Gender,Skill/Ann,F,3/Bo,M,5/Cy,F,5", "'Ann', 'F', '3'", {"format": "edges"}, 2),
    ],
)
def test_a_question_and_its_answer(table, solve, text, question, options, value):
    with pytest.raises(kempe.InputError, match=question):
        solve(table(text))
    assert solved(solve, table(text), **options).value == value


def test_an_undirected_table_of_osmnx(table):
    rows = [
        f"{ends},{way},False,False,{length}"
        for way, (ends, length) in enumerate({"a,b": 10, "b,c": 10, "c,a": 10, "a,d": 1, "d,b": 1}.items())
    ]
    streets = table("/".join(["from,to,osmid,oneway,reversed,length", *rows]))
    assert solved(kempe.route, streets, depot="a").value == 34


def test_a_header_of_paired_names_and_a_guest_without_an_enemy(table):
    path = table("guest1,guest2/Ann,Bo/Cy,/Di,Ed")
    for source in (path, pd.read_csv(path), pl.read_csv(path)):
        graph = kempe.read_graph(source)
        assert (graph.vertices, graph.edge_count) == (("Ann", "Bo", "Cy", "Di", "Ed"), 2)


def test_two_places_of_one_name(table):
    rows = [("The Crown", 0, 0), ("Mill", 3, 0), ("The Crown", 3, 4)]
    for source in (
        rows,
        pd.DataFrame(rows, columns=["pub", "x", "y"]),
        table("name,x,y/The Crown,0,0/Mill,3,0/The Crown,3,4"),
    ):
        assert sorted(kempe.tour(source).solution) == ["Mill", "The Crown", "The Crown (2)"]


def test_options_with_letters(table):
    choices = table("Name,Option A,Option B/Amy,Art,Law/Bo,Law,Maths")
    assert solved(kempe.timetable, choices).solution.keys() == {"Art", "Law", "Maths"}


def test_totals_in_another_language(table):
    assert kempe.tour(table(",a,b,c,Yhteensä/a,0,2,4,6/b,2,0,3,5/c,4,3,0,7")).value == 9
    grid = table("Junio//Alumno,Correo,Arte,Latín,Total/Ana,a@x.es,x,x,2/Luis,l@x.es,x,,1/Total,,2,1,3")
    assert solved(kempe.timetable, grid).solution.keys() == {"Arte", "Latín"}


def test_a_triangle_with_a_note(table):
    assert kempe.tour(table(",a,b,c/a,0/b,2,0/c,4,3,0//Distances in km")).value == 9


def test_money_and_narrow_floats(table):
    prices = table('vertex,price/a,"£1,410"/b,£90.50')
    assert kempe.max_clique([("a", "b")], weight=prices).value == 1500.5
    with pytest.raises(kempe.InputError, match=r"mixes \$ and £"):
        kempe.max_clique([("a", "b")], weight=table("vertex,price/a,£1/b,$2"))
    columns = {"from": [0, 1, 2], "to": [1, 2, 0], "cost": [1, 1, 1], "demand": np.float32([0.1] * 3)}
    for streets in (pd.DataFrame(columns), pl.DataFrame(columns), list(zip(*columns.values(), strict=True))):
        for capacity in (0.3, np.float32(0.3)):
            assert len(solved(kempe.route, streets, depot=0, capacity=capacity).solution) == 1


def test_costs_as_hours_and_minutes(tmp_path, table):
    book = openpyxl.Workbook()
    for row in (
        ["from", "to", "cost"],
        ["a", "b", datetime.time(0, 30)],
        ["b", "c", datetime.timedelta(hours=25)],
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert solved(kempe.route, tmp_path / "a.xlsx", depot="a").value == 2 * (30 + 1500)
    assert kempe.tour(table(",a,b/a,0:00,1:30/b,1:30,0:00")).value == 180


@pytest.mark.parametrize("is_array", [False, True])
def test_a_formula_that_was_never_calculated(tmp_path, is_array):
    streets = pd.DataFrame({"from": ["a"], "to": ["b"], "km": [2], "cost": ["=C2*1000"]})
    with pd.ExcelWriter(path := tmp_path / "a.xlsx", engine="xlsxwriter") as book:
        streets.to_excel(book, index=False)
        if is_array:
            book.sheets["Sheet1"].write_array_formula("D2:D2", "{=C2*1000}")
    with pytest.raises(kempe.InputError, match=r"cell D2: .*UNCALCULATED"):
        kempe.route(path, depot="a", ignore="*")


@pytest.mark.parametrize("error", ["#NV", "#CALC!", "Err:502"])
def test_a_cell_whose_type_is_an_error(tmp_path, error):
    book = openpyxl.Workbook()
    for row in (["source", "target"], ["a", "b"], ["b", error]):
        book.active.append(row)
    book.active["B3"].data_type = "e"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(kempe.InputError, match="cell B3: a vertex is a spreadsheet's error"):
        kempe.color(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"SQLite format 3\0" + bytes(52) + b"GPKG", "GeoPackage"),
        (b"\0\0\x27\x0a" + bytes(96), "shapefile"),
        (b'<?xml version="1.0"?>\n<osm version="0.6">', "OpenStreetMap"),
        (b"\0\0\0\x0d\x0a\x09OSMHeader", "OpenStreetMap"),
        (b'{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"[Exams:607]\n195, 2829\n", "ITC 2007"),
    ],
)
@pytest.mark.parametrize("solve", [kempe.color, kempe.route, kempe.tour, kempe.timetable])
def test_a_file_of_another_kind_is_named(saved, solve, content, kind):
    with pytest.raises(kempe.InputError, match=kind):
        solve(saved(content))


def test_a_zipped_shapefile_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("roads/roads.shp", b"\0\0\x27\x0a")
    with pytest.raises(kempe.InputError, match="shapefile"):
        kempe.color(tmp_path / "a.zip")


def test_a_label_like_a_comment_in_a_workbook_of_one_column(tmp_path):
    graph = [("# 1", "b")]
    write_answer(tmp_path / "a.xlsx", kempe.max_clique(graph))
    assert kempe.verify(graph, tmp_path / "a.xlsx", "clique") == kempe.Verdict(2)


@pytest.mark.parametrize("footer", ["Total,,6", "Итого,,6", ",,6", "/Checked by the surveyor"])
def test_a_footer_that_means_nothing(table, footer):
    assert solved(kempe.route, table(f"from,to,cost/a,b,1/b,c,5/{footer}"), depot="a").value == 12
