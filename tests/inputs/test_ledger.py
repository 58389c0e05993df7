"""Whatever is changed in a table, the instance changes, there is an error, or the report names the place."""

import csv
import io
import random
import re
import warnings

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

import kempe
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.problems.catalogue import solver_of

FRIENDS = [("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Di"), ("Di", "Ann")]
TAKES = {"s1": ["art", "law"], "s2": ["law", "maths"], "s3": ["maths", "art"]}
MATRIX = ",a,b,c,d/a,0,2,0,3/b,2,0,4,0/c,0,4,0,5/d,3,0,5,0"

# The problem, the table, and the keyword that takes it beside a fixed input; or its terms and no keyword.
SAMPLES = {
    "edges": ("color", "source,target/Ann,Bo/Bo,Cy/Cy,Di/Di,Ed"),
    "edges without a header": ("color", "1,2/2,3/3,4/4,7/7,9"),
    "weighted edges": ("color", "from,to,weight/Ann,Bo,2/Bo,Cy,3/Cy,Di,5"),
    "parallel edges": ("edge-color", "from,to/Ann,7a/Ann,7b/Bo,7a/Cy,7c"),
    "adjacency matrix": ("color", MATRIX),
    "separations": ("bandwidth-color", "from,to,separation/a,b,2/b,c,3/c,d,4"),
    "separation matrix": ("bandwidth-color", MATRIX),
    "costs": ("k-color", "guest1,guest2,weight/Ann,Bo,2/Bo,Cy,3/Cy,Di,5", {"k": 2, "edge_weight": True}),
    "streets": ("route", "from,to,cost,demand,oneway/a,b,2,1,no/b,c,3,4,yes/c,a,5,2,no", {"depot": "a"}),
    "points": ("tour", "city,x,y/Mill,0,0/Ford,3,0/Inn,3,4/Farm,1,7"),
    "legs": ("tour", "from,to,distance/a,b,2/b,c,3/c,d,4/d,a,5"),
    "distance matrix": ("tour", ",a,b,c,d/a,0,2,7,3/b,2,0,4,6/c,7,4,0,5/d,3,6,5,0"),
    "enrolments": ("timetable", "student,exam/Ann,art/Ann,law/Bo,law/Bo,maths/Cy,art/Cy,music"),
    "wide enrolments": ("timetable", "student,exam1,exam2,exam3/Ann,art,law,maths/Bo,law,music,art"),
    "grid of marks": ("timetable", "student,art,law,maths/Ann,x,x,/Bo,,x,x/Cy,x,,x"),
    "shared students": ("timetable", "exam1,exam2,students/art,law,3/law,maths,2/art,music,4"),
    "slots": ("timetable", "slot,seats,position/Mon,30,1/Tue,20,2/Wed,25,4", TAKES, "slots"),
    "rooms": ("timetable", "room,seats,penalty,slots/Hall,30,1,0;1/Lab,20,2,1;2/Gym,25,4,2", TAKES, "rooms"),
    "exams": ("timetable", "exam,title,minutes/art,Art,90/law,Law,60/maths,Maths,120", TAKES, "exams"),
    "rules": ("timetable", "exam,rule,other/art,before,law/law,apart,maths/maths,after,art", TAKES, "rules"),
    "exam costs": ("timetable", "cost,weight/back_to_back,5/spread,2", TAKES, "costs"),
    "people": ("group", "name,together,likes/Ann,Bo,Cy/Bo,Ann,Di/Cy,,Ann/Di,,Bo", {"groups": 2}),
    "pairs of people": ("group", "person1,person2,like/Ann,Bo,2/Bo,Cy,3/Cy,Di,5", {"groups": 2}),
    "tables": ("group", "table,seats,min/top,3,1/door,2,0/bar,4,2", ["Ann", "Bo", "Cy", "Di"], "groups"),
    "fixed slots": ("timetable", "exam,slot/art,0/law,1", TAKES, "fixed"),
    "allowed slots": ("timetable", "exam,slots/art,0;1/law,1;2", TAKES, "allowed"),
    "fixed colours": ("color", "vertex,color/Ann,0/Bo,1", FRIENDS, "fixed"),
    "allowed colours": ("color", "vertex,allowed/Ann,0 1/Bo,1 2", FRIENDS, "allowed"),
    "weights": ("clique", "vertex,weight/Ann,1/Bo,2/Cy,4/Di,9", FRIENDS, "weight"),
    "demands": ("bandwidth-color", "vertex,demand/Ann,2/Bo,3", FRIENDS, "demands"),
}
MEANINGLESS = {
    # Only whether an entry is 0 matters, and the graph has the edge if either side says so.
    ("adjacency matrix", "cell"): lambda old, new: old.isdigit() and new.isdigit(),
    # A place has no distance from itself. The larger of a pair's two separations holds.
    ("distance matrix", "cell"): lambda old, new: old == "0",
    # Students have no names in an instance: these only tell the rows apart, or stand alone in their row.
    **dict.fromkeys(
        [("wide enrolments", "cell"), ("grid of marks", "cell")], lambda old, new: old in ("Ann", "Bo", "Cy")
    ),
}


def written(rows, form, folder, sheet=None):
    if form == "frame":
        return pd.read_csv(written(rows, "text", folder), keep_default_na=False)
    if form == "text":
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        (folder / "t.csv").write_text(text.getvalue())
        return folder / "t.csv"
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    for row in sheet or ():
        (book["More"] if "More" in book else book.create_sheet("More")).append(row)
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


def plain(value):
    """Return an instance as nested lists, to compare it."""
    if isinstance(value, kempe.Graph):
        return [list(value.vertices), list(value.edges())]
    if hasattr(value, "finder"):
        value = value._replace(finder=None)
    if isinstance(value, dict):
        return sorted(map(repr, map(plain, value.items())))
    if isinstance(value, np.ndarray | list | tuple | range):
        return [plain(item) for item in value]
    return repr(value)


def outcome(sample, table):
    """Return the instance and all that is said of it, or None for an error."""
    problem, _, *rest = SAMPLES[sample]
    source, terms = (rest[0], {rest[1]: table}) if len(rest) == 2 else (table, rest[0] if rest else {})
    solver = solver_of(problem)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            with keeping_ledger() as ledger:
                instance = solver.read(source, solver.parameters(**terms), Hints())
        except kempe.InputError:
            return None
    assert len(caught) <= 1
    return plain(instance), "\n".join([*ledger.report(), *(str(each.message) for each in caught)])


def changed(rows, kind, rng):
    """Return the rows, a further sheet, the old and the new text, and a pattern for the place in a report."""
    rows, width = [list(row) for row in rows], len(rows[0])
    text = rng.choice(["17", "42", "Zed", "closed", "see the other list"])
    if kind == "cell":
        row, column = rng.randrange(1, len(rows)), rng.randrange(width)
        old, rows[row][column] = rows[row][column], text
        return rows, None, old, text, f"column '{rows[0][column]}'|(line|row) {row + 1}"
    if kind == "row":
        row = rng.randint(0, len(rows))
        new = rng.choice(
            [[text], [rng.choice(["Total", "Yan", "11"]), *[text] * (width - 1)], ["All", "", "2"]]
        )
        rows.insert(row, new)
        return rows, None, "", text, f"(line|row) {row + 1}|columns {new[0]}"
    if kind == "column":
        column = rng.randint(1, width)
        cells = rng.choice(
            [[text] * 9, ["", text, *[""] * 7], ["yes", "no"] * 5, list("123456789"), list("qrstuvwxy")]
        )
        for row, cell in zip(rows, ["extra", *cells], strict=False):
            row.insert(column, cell)
        return rows, None, "", text, f"column ('extra'|{column + 1})"
    return rows, [[text, "more"], ["1", "2"]], "", text, "sheet 'More'"


@pytest.mark.parametrize("form", ["text", "workbook", "frame"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_no_change_goes_unnoticed(tmp_path, sample, form):
    rows = [row.split(",") for row in SAMPLES[sample][1].split("/")]
    if form == "frame" and sample == "edges without a header":
        rows.insert(0, ["u", "v"])
    instance, said = outcome(sample, written(rows, form, tmp_path))
    assert "nothing reads" not in said
    rng = random.Random(f"{sample} {form}")
    kinds = {
        "text": ["cell", "row", "column"],
        "workbook": ["cell", "row", "column", "sheet"],
        "frame": ["cell", "column"],
    }
    for kind in kinds[form] * 12:
        other_rows, sheet, old, new, place = changed(rows, kind, rng)
        other = outcome(sample, written(other_rows, form, tmp_path, sheet))
        if other is not None and other[0] == instance and not re.search(place, other[1]):
            assert MEANINGLESS.get((sample, kind), lambda *_: False)(old, new), (other_rows, other[1])


def test_all_doubts_make_one_warning(saved):
    enrolments = saved("student,exam,status\na,X,in\na,Y,out\nb,Y,in\nb,y,in\n", "enrolments.csv")
    slots = saved("slot,seats,available\nMon,9,yes\nTue,9,no\nWed,9,yes\n", "slots.csv")
    with pytest.warns(kempe.KempeWarning) as caught:
        kempe.timetable(enrolments, slots=slots, max_steps=0)
    assert [warning.filename for warning in caught] == [__file__]
    for part in ("'status' ('in', 'out')", "ignore=['status']", "'available'", "spelling="):
        assert part in str(caught[0].message)
    for ignore in (["Status", "available"], "*", [3]):
        assert kempe.timetable(enrolments, slots=slots, max_steps=0, ignore=ignore, spelling="exact")


def test_an_ignored_column_is_not_read(saved):
    streets = saved("from,to,cost,oneway\na,b,1,yes\nb,c,1,no\nc,a,9,no\n")
    assert kempe.route(streets, depot="a", ignore="oneway", max_steps=100).value == 11
    graph = nx.Graph([("a", "b", {"cost": 1, "length": 5})])
    assert kempe.route(graph, depot="a", ignore=["cost"], max_steps=100).value == 10


def test_a_column_that_one_table_needs_may_be_ignored_in_another(saved):
    graph, weights = (
        saved("u,v,weight\n1,2,0\n2,3,1\n", "g.csv"),
        saved("vertex,weight\n1,1\n2,2\n3,5\n", "w.csv"),
    )
    assert kempe.max_clique(graph, weight=weights, ignore=["weight"]).value == 7


@pytest.mark.parametrize("ignore", [["statsu"], [None], 2.5])
def test_what_cannot_be_ignored_is_an_error(saved, ignore):
    with pytest.raises(kempe.InputError, match="ignore"):
        kempe.color(saved("source,target,status\na,b,x\n"), ignore=ignore)


def test_verify_and_a_start_are_accounted_for(saved):
    answer = saved("vertex,color,locked\nAnn,0,yes\nBo,1,no\nCy,0,no\nDi,1,no\n", "answer.csv")
    for call in (kempe.verify, lambda graph, answer, **more: kempe.color(graph, initial=answer, **more)):
        with pytest.warns(kempe.KempeWarning, match="'locked'"):
            call(FRIENDS, answer)
        assert call(FRIENDS, answer, ignore=["locked"]).value == 2


def test_what_a_side_table_uses_is_not_left_over(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame(FRIENDS, columns=["from", "to"]).to_excel(book, sheet_name="Pairs", index=False)
        side = pd.DataFrame(
            {"vertex": ["Ann", "Bo", "Cy", "Di"], "weight": [1, 2, 3, 4], "color": [1, 0, None, None]}
        )
        side.to_excel(book, sheet_name="People", index=False)
    assert kempe.color(path, weight=path, fixed=path, balanced=True, max_steps=100).solution["Ann"] == 1


@pytest.mark.parametrize(("usual", "odd"), [("open", "closed"), ("2.5", "-1"), ("", "7")])
def test_one_odd_cell_far_down_a_large_table(saved, usual, odd):
    rows = [[f"v{row}", f"v{row + 1}", usual] for row in range(30_000)]
    rows[25_000][2] = odd
    name = "weight" if usual == "2.5" else "state"
    path = saved("\n".join(map(",".join, [["source", "target", name], *rows])))
    for source in (path, pd.read_csv(path)):
        with pytest.warns(kempe.KempeWarning, match=f"'{name}'.*'{odd}"):
            assert kempe.read_graph(source).edge_count == 30_000


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (kempe.timetable, "student id,name,exam\n1,Ann Lee,art\n1,Ann Lee,law\n2,Bo Ek,art\n"),
        (
            kempe.timetable,
            "student,Nachname,exam,Titel\n1,Lee,A1,Art\n1,Lee,L2,Law\n2,Ek,A1,Art\n3,Ho,M3,Maths\n",
        ),
        (kempe.timetable, "student,exam,year\na,X,2027\na,Y,2027\nb,Y,2027\n"),
        (kempe.color, "id,source,target,weight,type\n7,a,b,0.5,Undirected\n9,b,c,2,Undirected\n"),
        (kempe.tour, "Cliente,Teléfono,x,y\nSol,600 111 222,0,0\nMar,600 333 444,3,4\n"),
        (kempe.tour, "name,address,x,y\nMill,1 High St,0,0\nInn,9 Low Rd,3,4\n"),
    ],
)
def test_a_column_that_cannot_matter_earns_no_warning(saved, solve, text):
    assert solve(saved(text), max_steps=0)


def test_a_graphs_attributes():
    graph = nx.Graph([(1, 2, {"length": 3, "state": "open"}), (2, 3, {"length": 4, "state": "shut"})])
    assert kempe.color(graph).value == kempe.color(graph.edges(data=True), ignore=["state"]).value == 2
    with pytest.warns(kempe.KempeWarning, match="'state'"):
        kempe.route(graph, depot=1, max_steps=0)
    usual = {"osmid": 5, "highway": "primary", "lanes": "2", "maxspeed": "30 mph", "oneway": False}
    other = usual | {"osmid": 6, "highway": "service", "lanes": "1", "bridge": "yes", "travel_time": 2.5}
    assert (
        kempe.route(
            nx.MultiGraph([(1, 2, usual | {"length": 3}), (2, 3, other | {"length": 4})]), depot=1
        ).value
        == 14
    )
