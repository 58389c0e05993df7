"""The drivers' sheets: their words and figures, and the workbook and GeoJSON that hold them."""

import csv
import json
import math

import openpyxl
import pyproj
import pytest
import shapely
from support import ROOT, run_kempe

import kempe
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import keeping_ledger
from kempe.problems.arc_routing.documents.sheets import MOST_TABS, sheets_of
from kempe.problems.arc_routing.instance import read_network
from kempe.problems.arc_routing.parameters import RouteParameters
from kempe.search.result import Trip

TOWN = ROOT / "examples" / "town.csv"
GRITTING = ("--depot", "yard", "--demand", "salt", "--capacity", 400)
QUICKLY = ("--steps", 500, "--workers", 1)
GLOBE = pyproj.Geod(ellps="WGS84")


def lon_lat(east, north):
    """Return the place so many metres from 10 E, 60 N."""
    return GLOBE.fwd(10, 60, math.degrees(math.atan2(east, north)), math.hypot(east, north))[:2]


def table_of(folder, places, streets, project=lon_lat):
    """Write streets (from, to, name, one-way, bends...) that cost 1 each, with shapes if any places."""
    with (folder / "streets.csv").open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["from", "to", "cost", "name", "oneway", "geometry"])
        for tail, head, name, one_way, *bends in streets:
            points = [places[tail], *bends, places[head]] if places else []
            shape = shapely.LineString([project(*point) for point in points]).wkt if points else ""
            writer.writerow([tail, head, 1, name, one_way, shape])
    return folder / "streets.csv"


def sheets_for(source, walks, passed=(), turns=0, **terms):
    """Return the sheets of trips along these walks, which serve all but the steps with these numbers."""
    with keeping_ledger("*"):
        network = read_network(source, RouteParameters(depot=walks[0][0], **terms), Hints())
    steps = [[(walk[at], walk[at + 1]) for at in range(len(walk) - 1) if at not in passed] for walk in walks]
    trips = tuple(Trip(0, len(walk) - 1 + turns, list(walk)) for walk in walks)
    stored = kempe.route([("a", "b", 1)], depot="a", workers=1).to_json()
    fields = {"solution": steps, "trips": [trip._asdict() for trip in trips]}
    value = sum(trip.cost for trip in trips)
    result = kempe.Result.from_json(json.dumps(json.loads(stored) | fields | {"value": value}))
    return sheets_of(network, result)


def columns(table, *names):
    return [tuple(row[table.header.index(name)] for name in names) for row in table.rows]


def test_a_sheet_reads_as_directions(tmp_path):
    places = {"y": (0, 0), "a": (100, 0), "b": (300, 0), "c": (300, 50), "d": (100, -80), "e": (400, 0)}
    streets = [("y", "a", "High St", 0), ("b", "a", "High St", 0), ("b", "c", "Mill Lane", 0)]
    streets += [("a", "d", "Back Row", 0), ("b", "e", "High St", 0)]
    sheet = sheets_for(table_of(tmp_path, places, streets), ["yabcbebay"], passed=(3, 5, 6, 7))["Trip 1"]
    assert columns(
        sheet, "turn", "street", "as far as", "action", "metres", "metres so far", "cost so far"
    ) == [
        ("start at y", "", "", "", "", 0, 0),
        ("head east", "High St", "Mill Lane", "serve", 300, 300, 2),
        ("turn left", "Mill Lane", "c", "serve", 50, 350, 3),
        ("U-turn (dead end)", "Mill Lane", "High St", "pass", 50, 400, 4),
        ("turn left", "High St", "e", "serve", 100, 500, 5),
        ("U-turn (dead end)", "High St", "y", "pass", 400, 900, 8),
        ("arrive at y", "", "", "", "", 900, 8),
    ]


def test_ids_give_way_to_the_names_of_streets(tmp_path):
    places = {71: (0, 0), 72: (0, 90), 73: (0, 200), 74: (50, 0), 75: (-50, 90)}
    streets = [(71, 72, "Hill", 0), (72, 73, "Hill", 0), (71, 74, "Quay", 0), (72, 75, "Yard", 0)]
    sheet = sheets_for(table_of(tmp_path, places, streets), [[71, 72, 73, 72, 71, 72, 71]], passed=(0,))
    assert columns(sheet["Trip 1"], "turn", "as far as") == [
        ("start at the corner of Hill and Quay", ""),
        ("head north", "Yard"),
        ("straight on", "the dead end"),
        ("U-turn (dead end)", "Quay"),
        ("U-turn", "Yard"),
        ("U-turn", "the finish"),
        ("arrive at the corner of Hill and Quay", ""),
    ]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Elm Way", [("head east", "Elm Way", "turn left after 100 m")]),
        ("", [("head east", "unnamed road", ""), ("turn left", "unnamed road", "")]),
    ],
)
def test_a_turn_within_one_street_is_told(tmp_path, name, expected):
    places = {"y": (0, 0), "a": (100, 0), "b": (100, 100), "c": (0, 100), "d": (200, 0)}
    streets = [("y", "a", name, 0), ("a", "b", name, 0), ("b", "c", name, 0), ("a", "d", "Other", 0)]
    sheet = sheets_for(table_of(tmp_path, places, streets), ["yabc"], end="c")["Trip 1"]
    notes = columns(sheet, "note")[1:-1] if "note" in sheet.header else [("",)] * 2
    assert [
        (*words, *note) for words, note in zip(columns(sheet, "turn", "street")[1:-1], notes, strict=True)
    ] == expected


@pytest.mark.parametrize(
    ("way", "turn"), [("l", "keep left"), ("r", "keep right"), ("s", "turn sharp right")]
)
def test_a_fork(tmp_path, way, turn):
    places = {"y": (0, 0), "a": (0, 100), "l": (-30, 200), "r": (30, 200), "s": (30, 20)}
    streets = [("y", "a", "Stem", 0), *(("a", end, end.upper(), 0) for end in "lrs")]
    sheet = sheets_for(table_of(tmp_path, places, streets), [f"ya{way}"], end=way)["Trip 1"]
    assert columns(sheet, "turn")[2] == (turn,)


@pytest.mark.parametrize(
    ("walk", "leaving"),
    [
        ("SseE", "take exit 1"),
        ("SsenwW", "take exit 3"),
        ("SsenwsenN", "full circle, then exit 2"),
    ],
)
def test_a_roundabout(tmp_path, walk, leaving):
    def at(degrees, radius):
        return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))

    places, streets = {}, []
    for quarter, (node, following) in enumerate(["en", "nw", "ws", "se"]):
        places |= {node: at(90 * quarter, 15), node.upper(): at(90 * quarter, 100)}
        bends = [at(90 * quarter + degrees, 15) for degrees in (30, 60)]
        streets += [(node, following, "", 1, *bends), (node, node.upper(), f"Road {node}", 0)]
    sheet = sheets_for(table_of(tmp_path, places, streets), [walk], end=walk[-1])["Trip 1"]
    assert columns(sheet, "turn", "street")[1:-1] == [
        ("head north", "Road s"),
        ("enter the roundabout", "roundabout"),
        (leaving, f"Road {walk[-2]}"),
    ]


def test_turnings_without_names_are_counted_and_numbers_are_roads(tmp_path):
    places = {1: (0, 0), 2: (0, 100), 3: (0, 200), 4: (0, 300), 5: (-90, 100), 6: (90, 200), 7: (-90, 300)}
    streets = [(node, node + 1, "7;15", 0) for node in (1, 2, 3)]
    streets += [(2, 5, "", 0), (3, 6, "", 0), (4, 7, "", 0), (4, 6, "", 0)]
    sheet = sheets_for(table_of(tmp_path, places, streets), [[1, 2, 3, 4, 7]], end=7)["Trip 1"]
    assert columns(sheet, "street", "as far as")[1] == ("road 7/15", "the second left")


def test_a_block_of_one_way_streets_is_no_roundabout(tmp_path):
    places = {"a": (0, 0), "b": (40, 0), "c": (40, 40), "d": (0, 40)}
    streets = [(tail, head, tail.upper(), 1) for tail, head in ("ab", "bc", "cd", "da")]
    sheet = sheets_for(table_of(tmp_path, places, streets), ["abcda"])["Trip 1"]
    assert columns(sheet, "turn")[2:-1] == [("turn left",)] * 3


def test_without_coordinates_or_names_a_sheet_has_nodes_and_costs():
    sheet = sheets_for([(1, 2, 1), (2, 3, 1)], [[1, 2, 3, 2, 1]], passed=(2, 3))["Trip 1"]
    assert sheet.header == ["step", "turn", "as far as", "action", "cost", "cost so far"]
    assert sheet.rows[1:-1] == [
        (1, "start", "2", "serve", 1, 1),
        (2, "", "3", "serve", 1, 2),
        (3, "U-turn (dead end)", "2", "pass", 1, 3),
        (4, "", "1", "pass", 1, 4),
    ]


def test_a_plane_has_turns_but_no_metres(tmp_path):
    places = {"a": (0, 0), "b": (3, 0), "c": (3, -4)}
    source = table_of(tmp_path, places, [("a", "b", "P", 0), ("b", "c", "Q", 0)], lambda *point: point)
    sheet = sheets_for(source, ["abc"], end="c")["Trip 1"]
    assert columns(sheet, "turn", "distance so far")[1:3] == [("start", 3), ("turn right", 7)]


def test_the_running_cost_ends_at_the_trips_cost_with_its_turns():
    sheet = sheets_for([("a", "b", 1)], ["aba"], turns=5, turn_costs={"u": 5})["Trip 1"]
    assert columns(sheet, "cost so far")[-1] == (7,)


def test_a_geometry_that_is_no_line_does_not_cost_the_workbook(tmp_path):
    (tmp_path / "s.csv").write_text("from,to,cost,geometry\na,b,1,POINT (1 2)\n")
    with pytest.warns(kempe.KempeWarning, match="no turns or metres, as the geometry .* is no line"):
        assert columns(sheets_for(tmp_path / "s.csv", ["aba"])["Trip 1"], "cost so far")[-1] == (2,)


def test_very_many_trips_share_a_sheet():
    spokes = range(1, MOST_TABS + 2)
    sheets = sheets_for([(0, end, 1) for end in spokes], [[0, end, 0] for end in spokes], passed=(1,))
    assert list(sheets) == ["Answer", "Trips", "Directions"]
    served = [
        row for row in columns(sheets["Directions"], "trip", "as far as", "action") if row[2] == "serve"
    ]
    assert served == [(end, str(end), "serve") for end in spokes]


@pytest.fixture(scope="module")
def gritted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gritted")
    outputs = [flag for suffix in ("xlsx", "json", "geojson") for flag in ("-o", f"a.{suffix}")]
    done = run_kempe("route", TOWN, *GRITTING, *QUICKLY, "--strict", *outputs, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder, json.loads((folder / "a.json").read_text())


def test_the_workbook_starts_with_the_answer_and_its_sheets_add_up(gritted):
    folder, answer = gritted
    book = openpyxl.load_workbook(folder / "a.xlsx")
    numbers = range(1, len(answer["trips"]) + 1)
    assert book.sheetnames == ["Answer", "Trips", *(f"Trip {number}" for number in numbers)]
    served = [(number, *street) for number in numbers for street in answer["solution"][number - 1]]
    assert list(book["Answer"].values) == [("trip", "from", "to"), *served]
    for number, trip in enumerate(answer["trips"], 1):
        header, *rows = book[f"Trip {number}"].values
        last = dict(zip(header, rows[-1], strict=True))
        assert (last["turn"], last["load so far"]) == ("arrive at yard", trip["load"])
        assert last["metres so far"] == pytest.approx(trip["cost"], rel=0.01)
        assert "cost" not in header


def test_the_workbook_is_read_back_without_a_warning(gritted):
    folder, answer = gritted
    done = run_kempe("verify", TOWN, "a.xlsx", "--problem", "route", *GRITTING, "--strict", cwd=folder)
    assert (done.stdout, done.stderr) == (f"valid, with value {answer['value']}\n", "")
    done = run_kempe("route", TOWN, *GRITTING, *QUICKLY, "--initial", "a.xlsx", "--strict", cwd=folder)
    assert (done.returncode, "warning" in done.stderr) == (0, False)


def test_geojson_has_the_trips_and_then_their_stretches(gritted):
    folder, answer = gritted
    features = json.loads((folder / "a.geojson").read_text())["features"]
    trips, stretches = features[: len(answer["trips"])], features[len(answer["trips"]) :]
    for number, trip in enumerate(trips, 1):
        assert list(trip["properties"]) == ["name", "trip", "cost", "load", "streets"]
        own = [each for each in stretches if each["properties"]["trip"] == number]
        assert [each["properties"]["order"] for each in own] == list(range(1, len(own) + 1))
        points = [point for each in own for point in each["geometry"]["coordinates"][1:]]
        assert points == trip["geometry"]["coordinates"][1:]
    for each in stretches:
        metres = GLOBE.geometry_length(shapely.geometry.shape(each["geometry"]))
        assert each["properties"]["metres"] == pytest.approx(metres, abs=0.06)
    with TOWN.open() as stream:
        required = sum(float(row["length"]) for row in csv.DictReader(stream) if float(row["salt"]))
    served = sum(each["properties"]["metres"] for each in stretches if each["properties"]["served"])
    assert served == pytest.approx(required, rel=0.01)


def test_skipped_streets_are_listed_and_text_stays_text(tmp_path):
    streets = [("=yard", "b", "=1+1", 0), ("c", "d", "@Island", 0)]
    source = table_of(tmp_path, None, streets)
    done = run_kempe(
        "route", source, "--depot", "=yard", "--skip-unreachable", *QUICKLY, "-o", tmp_path / "a.xlsx"
    )
    assert done.returncode == 0, done.stderr
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert list(book["Skipped"].values) == [("street", "from", "to", "cost"), ("@Island", "c", "d", 1)]
    assert book["Trip 1"]["C3"].value == "=1+1"
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_documents_of_no_trips(tmp_path):
    (tmp_path / "s.csv").write_text("from,to,cost,demand,x1,y1,x2,y2\na,b,1,0,8,47,8.001,47\n")
    outputs = ("-o", "a.xlsx", "-o", "a.html", "-o", "a.geojson")
    done = run_kempe("route", "s.csv", "--depot", "a", *QUICKLY, *outputs, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames == ["Answer", "Trips"]
    assert "0 trips" in (tmp_path / "a.html").read_text("utf-8")
    assert json.loads((tmp_path / "a.geojson").read_text())["features"] == []
