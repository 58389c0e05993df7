"""What people see of changes and alternatives. The searches are tested elsewhere."""

import base64
import csv
import dataclasses
import io
import json
import re
from functools import partial

import networkx as nx
import openpyxl
import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from support import ROOT, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.outputs.answers import Documents, write_answer
from kempe.outputs.changes import CHANGED, DIFFERS, count_of_changes
from kempe.outputs.comparison import Comparison
from kempe.problems.catalogue import solver_of
from kempe.problems.driver import Driver
from kempe.problems.solving import read_instance
from kempe.search.result import Move, Trip
from kempe.search.showing.display import standing
from kempe.variations.protocol import Earlier

EXAMPLES = ROOT / "examples"
QUICK = {"max_steps": 300, "workers": 1}
MARKUP = "</template><img src=x>"


def revised(result, earlier, **details):
    """Return a result as if it had been found near an earlier answer."""
    now = Earlier(result.solution, {"rooms": result.rooms})
    moves = tuple(solver_of(result.problem).parameters.shape.moves(Earlier(earlier, details), now))
    return dataclasses.replace(result, moves=moves, fewest_changes=len(moves))


def write(folder, result, source, *suffixes, **keywords):
    solver = solver_of(result.problem)
    instance = read_instance(solver, source, solver.parameters(**keywords), Hints(ignore="*"))
    documents = Documents(
        solver.chart and solver.chart(instance),
        solver.sheets and partial(solver.sheets, instance),
        solver.page and partial(solver.page, instance),
        Comparison(solver.unit, Driver(solver, instance).shape, partial(solver.changes, instance)),
    )
    for suffix in suffixes:
        write_answer(folder / f"a.{suffix}", result, documents)


def marked_rows(sheet):
    rows = list(sheet.iter_rows(min_row=2))
    assert all((cell.fill.fill_type == "solid") == bool(row[0].font.b) for row in rows for cell in row)
    return [tuple(cell.value for cell in row) for row in rows if row[0].font.b]


def texts(browser, selector):
    return [node.text for node in browser.find_elements(By.CSS_SELECTOR, selector)]


def choose(browser, number):
    Select(browser.find_element(By.ID, "choice")).select_by_index(number - 1)


def printed(browser):
    return base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {})["data"])


@pytest.fixture
def page(browser, tmp_path):
    def opened():
        browser.get((tmp_path / "a.html").as_uri())
        return browser

    yield opened
    assert browser.get_log("browser") == []


@pytest.fixture(scope="module")
def coloring():
    return kempe.color([("=a", "b"), ("b", "c")], **QUICK)


@pytest.mark.parametrize(
    ("count", "fewest", "allowed", "text"),
    [
        (0, 0, None, "no changes"),
        (1, 1, None, "1 change, proven to be the fewest"),
        (3, 2, None, "3 changes; at least 2 are needed"),
        (3, 0, None, "3 changes, not proven to be the fewest"),
        (3, 1, 5, "3 changes of at most 5; at least 1 is needed"),
    ],
)
def test_the_count_of_changes_says_what_is_proven(coloring, count, fewest, allowed, text):
    result = dataclasses.replace(coloring, moves=(Move("b", 0, 1),) * count, fewest_changes=fewest)
    assert count_of_changes(result, allowed) == text


@pytest.mark.parametrize("limits", [{}, {"max_changes": 2}, {"alternatives": 1}, {"alternatives": 2}])
def test_a_complete_search_reads_as_optimal_only_if_the_bound_says_so(coloring, limits):
    others = (coloring,) if "alternatives" in limits else ()
    proven = dataclasses.replace(coloring, stopped="complete", fewest_changes=0, alternatives=others)
    assert "proven optimal" in standing("colours", proven, **limits)[-1]
    assert "optimal" not in standing("colours", dataclasses.replace(proven, bound=1), **limits)[-1]


def test_a_notebook_counts_changes_and_alternatives(coloring):
    result = dataclasses.replace(revised(coloring, {"b": 7}), alternatives=(coloring, coloring))
    assert "changes=1, alternatives=2," in repr(result)
    assert "1 change &middot; 2 alternatives" in result._repr_html_()
    assert "change" not in repr(coloring) + coloring._repr_html_()


def test_tables_hold_the_changes_and_every_answer(coloring, tmp_path):
    best = revised(dataclasses.replace(coloring, solution={"=a": 0, "b": 1, "c": 0}), {"=a": 1, "b": 1})
    other = revised(dataclasses.replace(best, solution={"=a": 1, "b": 0, "c": 2}, value=3), {"=a": 1, "b": 1})
    write(
        tmp_path, dataclasses.replace(best, alternatives=(other,)), [("=a", "b"), ("b", "c")], "csv", "xlsx"
    )
    header, *rows = csv.reader(io.StringIO((tmp_path / "a.csv").read_text()))
    assert header == ["vertex", "color", "answer"]
    assert [row[1] + row[2] for row in rows] == ["01", "11", "01", "12", "02", "22"]
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Answer", "Changes", "Alternatives", "Alternative 2"]
    assert list(book["Changes"].values) == [("item", "before", "after"), ("=a", "colour 1", "colour 0")]
    assert book["Changes"]["A2"].data_type == "s"
    assert list(book["Alternatives"].values) == [
        ("answer", "colours", "changes", "distance from 1", "distance from 2"),
        (1, 2, 1, 0, 1),
        (2, 3, 1, 1, 0),
    ]
    assert (marked_rows(book["Answer"]), marked_rows(book["Alternative 2"])) == ([("=a", 0)], [("b", 0)])


def test_a_vertex_enters_or_leaves_a_set():
    result = revised(kempe.max_clique(nx.complete_graph(2), **QUICK), [0, 5])
    changes = solver_of(result.problem).changes(None, result)
    assert [(change.item, change.text) for change in changes] == [(5, "leaves"), (1, "enters")]


def test_a_timetable_marks_a_moved_exam_everywhere_and_its_search_follows_the_choice(tmp_path, page):
    source = EXAMPLES / "session.xlsx"
    best, other = (kempe.timetable(source, seed=seed, **QUICK) for seed in (1, 2))
    earlier = {**best.solution, "MA101": MARKUP}
    result = dataclasses.replace(revised(best, earlier, rooms=best.rooms), alternatives=(other,))
    write(tmp_path, result, source, "xlsx", "html")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for name in ("Answer", "Timetable", "Rooms", "Students"):
        assert marked_rows(book[name]) == [row for row in book[name].values if "MA101" in row] != []
    assert next(book["Alternative 2"].values) == ("exam", "slot", "room", "students")
    browser = page()
    rooms = " + ".join(best.rooms["MA101"])
    change = f"MA101: from {MARKUP} in {rooms} to {best.solution['MA101']} in {rooms}"
    assert texts(browser, "#changes li") == [change]
    assert [text.split()[0] for text in texts(browser, "#grid .marked")] == [f"{CHANGED}MA101"]
    browser.find_element(By.ID, "search").send_keys("MA101")
    choose(browser, 2)
    assert f"penalty {other.value:,}" in texts(browser, "#answer")[0]
    moved = {exam for exam, slot in other.solution.items() if slot != best.solution[exam]}
    assert moved <= set(texts(browser, "#grid .marked b"))
    assert set(texts(browser, "#grid .sign")) == {DIFFERS}
    assert texts(browser, "#found td:last-child")[0].startswith(other.rooms["MA101"][0])
    choose(browser, 1)
    assert texts(browser, "#changes li") == [change]


def test_groups_differ_only_in_what_no_renaming_mends(tmp_path, page):
    people = ["Ann", "Bo", "Cy", "Di", "Ed", MARKUP]
    found = kempe.group(people, 2, **QUICK)
    best, other = (
        dataclasses.replace(found, solution=dict(zip(people, groups, strict=True)))
        for groups in ([1, 1, 1, 2, 2, 2], [2, 2, 1, 1, 1, 2])
    )
    result = dataclasses.replace(revised(best, {"Bo": 2}), alternatives=(other,))
    write(tmp_path, result, people, "html", "xlsx", groups=2)
    assert marked_rows(openpyxl.load_workbook(tmp_path / "a.xlsx")["By group"]) == [(1, "Bo")]
    browser = page()
    assert texts(browser, "#changes li") == ["Bo: from group 2 to group 1"]
    assert texts(browser, ".card .marked") == [f"{CHANGED}Bo"]
    choose(browser, 2)
    assert texts(browser, ".card .marked") == [f"{DIFFERS}Cy", DIFFERS + MARKUP]
    assert "distance 2 from the best" in texts(browser, "#answer")[0]


def test_only_the_rounds_that_differ_are_told():
    people = list("abcd")
    result = kempe.group(people, 2, rounds=3, **QUICK)
    solver = solver_of("group")
    gathering = read_instance(solver, people, solver.parameters(groups=2, rounds=3), Hints())
    (change,) = solver.changes(
        gathering, dataclasses.replace(result, moves=(Move("a", (1, 1, 2), (1, 2, 2)),))
    )
    assert change.text == "from group 1 in round 2 to group 2 in round 2"


def test_a_route_keeps_its_numbers_after_an_empty_trip(tmp_path, page):
    source, terms = EXAMPLES / "town.csv", {"depot": "yard", "demand": "salt", "capacity": 400}
    found, other = (kempe.route(source, seed=seed, ignore="*", **terms, **QUICK) for seed in (1, 2))
    street = found.solution[0][0]
    best = dataclasses.replace(found, solution=[[], *found.solution], trips=(Trip(0, 0, []), *found.trips))
    result = dataclasses.replace(revised(best, [[street]]), alternatives=(other,))
    write(tmp_path, result, source, "xlsx", "html", "geojson", "gpx", **terms)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert "Trip 1" not in book.sheetnames
    assert marked_rows(book["Answer"]) == [(2, *street)]
    ((name, before, after),) = list(book["Changes"].values)[1:]
    (stretch,) = marked_rows(book["Trip 2"])
    assert (name.startswith(stretch[2]), before, after) == (True, "trip 1", "trip 2")
    features = [each["properties"] for each in json.loads((tmp_path / "a.geojson").read_text())["features"]]
    answers = [each["answer"] for each in features]
    assert (answers == sorted(answers), set(answers), features[0]["name"]) == (True, {1, 2}, "Trip 2")
    assert "<name>Answer 2: Trip 1</name>" in (tmp_path / "a.gpx").read_text()
    legend = kempe.plot.trips(best, streets=source, ignore="*", **terms).get_legend()
    assert legend.get_texts()[0].get_text() == "trip 2"
    browser = page()
    count = "return [...document.querySelectorAll(arguments[0])].map((path) => path.getAttribute('d'))"

    def strokes(kind):
        return "".join(browser.execute_script(count, f"#map .{kind}")).count("M")

    assert (strokes("changed"), strokes("differs"), texts(browser, ".sheet h2")[0]) == (1, 0, "Trip 2")
    choose(browser, 2)
    distance = solver_of("route").parameters.shape.distance(found.solution, other.solution)
    assert (strokes("changed"), strokes("differs"), texts(browser, ".sheet h2")[0]) == (0, distance, "Trip 1")
    assert printed(browser).startswith(b"%PDF")
    assert len(browser.find_elements(By.CSS_SELECTOR, ".small .journey")) == len(other.trips)


def test_a_tour_marks_new_successors_and_the_legs_that_the_best_lacks(tmp_path, page):
    source = tmp_path / "cities.csv"
    source.write_text("name,lat,lon\na,50,0\nb,50,1\nc,51,1\nd,51,0\n")
    best = dataclasses.replace(kempe.tour(source, **QUICK), solution=list("abcd"))
    other = dataclasses.replace(best, solution=list("adbc"), value=999.0)
    write(tmp_path, dataclasses.replace(revised(best, list("abdc")), alternatives=(other,)), source, "html")
    browser = page()
    assert texts(browser, "#changes li")[0] == "b: is followed by c instead of d"
    assert texts(browser, "tr.marked td:nth-child(2)") == ["b", "c", "d"]
    choose(browser, 2)
    assert texts(browser, "tr.marked td:nth-child(2)") == ["d", "c"]
    assert texts(browser, "header .facts") == ["4 stops · 999.0 km"]


@pytest.mark.parametrize("flag", ["-o", "--checkpoint"])
def test_nothing_may_replace_the_earlier_answer(tmp_path, flag):
    (tmp_path / "old.json").write_text("{}")
    done = run_kempe("color", "-", "--near", "old.json", flag, "./old.json", cwd=tmp_path, input="a b\n")
    assert (done.returncode, (tmp_path / "old.json").read_text()) == (2, "{}")
    assert "would overwrite the earlier answer" in done.stderr


def run_quickly(folder, *arguments):
    done = run_kempe(*arguments, "--steps", 2000, "--workers", 1, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done


def test_the_summary_lists_changes_and_alternatives_and_too_few_are_no_fault_of_the_input(tmp_path):
    (tmp_path / "path.txt").write_text("a b\nb c\nc d\nd e\n")
    (tmp_path / "old.csv").write_text("vertex,color\na,0\nb,0\nc,1\nd,0\ne,2\n")
    flags = ("--near", "old.csv", "--alternatives", 5, "--strict")
    done = run_quickly(tmp_path, "color", "path.txt", *flags)
    lines = done.stdout.splitlines()
    assert lines[1] == "colours: 3   bound: 2   no further alternative fits the limits"
    assert lines[3] == "1 change, proven to be the fewest"
    assert re.fullmatch(r"  [ab]: from colour 0 to colour [12]", lines[4])
    assert lines[5] == "2 alternatives of the 5 asked for"
    assert re.fullmatch(
        r"  answer 3: colours 3, 1 change, distance \d from the best, \d from the .*", lines[8]
    )
    assert {"answer 1", "answer 2", "answer 3"} <= set(lines)
    piped = run_quickly(tmp_path, "color", "path.txt", *flags, "-o", "-")
    assert (piped.stderr.count("2 of 5"), piped.stderr.count("asked for")) == (1, 0)
    assert [row[-1] for row in piped.stdout.splitlines()[1:]] == sorted("123" * 5)


def test_a_long_list_of_changes_ends_in_a_count(tmp_path):
    (tmp_path / "pairs.txt").write_text("".join(f"a{pair} b{pair}\n" for pair in range(23)))
    (tmp_path / "all.json").write_text(json.dumps([end + str(pair) for end in "ab" for pair in range(23)]))
    summary = run_quickly(tmp_path, "independent-set", "pairs.txt", "--near", "all.json").stdout
    assert (summary.count(": leaves\n"), "\n  and 3 more\n" in summary) == (20, True)


def test_a_new_stop_before_a_successor_is_mentioned():
    points = {"a": (0, 0), "b": (0, 1), "c": (1, 1), "d": (1, 0), "new": (2, 2)}
    solver = solver_of("tour")
    result = dataclasses.replace(kempe.tour(points, **QUICK), solution=["a", "b", "new", "c", "d"])
    visits = read_instance(solver, points, solver.parameters(), Hints())
    change = solver.changes(visits, revised(result, list("abdc")))[0]
    assert change.text == "is followed by c (after new stops) instead of d"


@pytest.mark.parametrize(
    "problem",
    [
        ("timetable", EXAMPLES / "session.xlsx"),
        ("group", EXAMPLES / "pupils.csv", "--groups", 3, "--ignore", "*"),
        ("clique", EXAMPLES / "queens.col"),
    ],
    ids=lambda problem: problem[0],
)
def test_files_with_changes_and_alternatives_are_read_back_as_their_best_answer(tmp_path, problem):
    run_quickly(tmp_path, *problem, "-o", "old.json")
    wishes = (
        "--near",
        "old.json",
        "--max-changes",
        6,
        "--alternatives",
        2,
        "--min-distance",
        1,
        "--within",
        1,
    )
    run_quickly(tmp_path, *problem, *wishes, "-o", "a.json", "-o", "a.csv", "-o", "a.xlsx")
    best = json.loads((tmp_path / "a.json").read_text())
    assert len(best["alternatives"]) == 2
    for name in ("a.csv", "a.xlsx"):
        again = json.loads(run_quickly(tmp_path, *problem, "--near", name, "--strict", "--json").stdout)
        assert (again["changes"], again["value"], again.get("rooms")) == (
            [],
            best["value"],
            best.get("rooms"),
        )
        assert again["solution"] == best["solution"]


@pytest.mark.parametrize(("within", "values"), [("0.25", [4, 3]), ("25%", [4, 3]), ("20%", [4])])
def test_the_share_may_be_a_percentage(tmp_path, within, values):
    (tmp_path / "edges.txt").write_text("1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n5 6\n6 7\n5 7\n")
    wishes = ("--alternatives", 1, "--min-distance", 3, "--within", within)
    done = run_kempe("clique", "edges.txt", *wishes, "--json", cwd=tmp_path)
    best = json.loads(done.stdout)
    assert [answer["value"] for answer in (best, *best.get("alternatives", ()))] == values
