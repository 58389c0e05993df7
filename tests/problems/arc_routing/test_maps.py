"""Streets as map tools write them, and routes as they read them."""

import json
import re

import gpxpy
import networkx as nx
import pandas as pd
import pyproj
import pytest
import shapely
from matplotlib.figure import Figure
from support import run_kempe

import kempe
from kempe.inputs.gis.geometry import parsed_line

CORNERS = {1: (8.0, 47.0), 2: (8.01, 47.0), 3: (8.01, 47.01), 4: (8.02, 47.01)}
BEND = [CORNERS[1], (8.005, 46.995), CORNERS[2]]
NAME = 'Mill <Lane> & "Söhne"'


def osmnx_town():
    """A bent two-way street and a slower one beside it, two one-way streets, and a two-way loop."""
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from((node, {"x": x, "y": y}) for node, (x, y) in CORNERS.items() if node < 4)
    loop = [CORNERS[3], (8.012, 47.012), (8.008, 47.012), CORNERS[3]]
    two_way = [
        (1, 2, 9, (4.0, 6.0), BEND, NAME),
        (1, 2, [7, 8], (20.0, 5.5), None, ["A", "B"]),
        (3, 3, 6, (2.0, 3.0), loop, "007"),
    ]
    for u, v, way, times, line, name in two_way:
        for order, time in zip((1, -1), times, strict=True):
            shape = {"geometry": shapely.LineString(line[::order])} if line else {}
            flags = {"oneway": False, "reversed": order < 0 if line else [False, True]}
            graph.add_edge(
                *(u, v)[::order],
                osmid=way,
                length=10.5 + len(name),
                travel_time=time,
                name=name,
                **flags,
                **shape,
            )
    for u, v in ((2, 3), (3, 1)):
        graph.add_edge(u, v, osmid=u, length=1.25, travel_time=1.0, oneway=True, reversed=False)
    return graph


def saved(graph, path):
    """As OSMnx saves it: every value is text."""
    graph = graph.copy()
    for attributes in (graph.graph, *graph.nodes.values(), *graph.edges.values()):
        attributes.update({name: str(value) for name, value in attributes.items()})
    nx.write_graphml(graph, path)
    return path


def walk_of(tmp_path, text, **terms):
    (tmp_path / "s.csv").write_text(text)
    result = kempe.route(tmp_path / "s.csv", depot=1, **terms)
    assert kempe.verify(tmp_path / "s.csv", result, depot=1, **terms)
    return result.value, result.trips[0].walk


def test_osmnx_in_every_form(tmp_path):
    graph = osmnx_town()
    path, frame = saved(graph, tmp_path / "town.graphml"), nx.to_pandas_edgelist(graph)
    frame.to_csv(tmp_path / "edges.csv", index=False)
    for source in (graph, path, nx.read_graphml(path), frame, tmp_path / "edges.csv"):
        result = kempe.route(source, depot=1, cost="travel_time")
        assert (result.value, result.optimal, len(result.solution[0])) == (4 + 5.5 + 4 + 1 + 2 + 1, True, 5)
        assert kempe.verify(source, result, depot=1, cost="travel_time")


def test_an_undirected_graph_of_osmnx_keeps_its_one_way_streets(tmp_path):
    graph = nx.MultiGraph()
    graph.add_nodes_from([1, 2, 3])
    for u, v in ((1, 3), (3, 2), (2, 1)):
        graph.add_edge(u, v, length=1, oneway=True, **{"from": u, "to": v})
    for source in (graph, saved(graph, tmp_path / "g.graphml")):
        assert kempe.route(source, depot=1).trips[0].walk == [1, 3, 2, 1]


def test_only_required_streets_are_served(tmp_path):
    assert walk_of(tmp_path, "from,to,cost,required\n1,2,1,1\n2,3,1,yes\n3,1,1,TRUE\n3,4,50,0\n")[0] == 3
    assert (
        walk_of(tmp_path, "from,to,cost,demand,required\n1,2,1,0,1\n2,3,1,4,\n3,4,50,7,no\n", capacity=5)[0]
        == 4
    )
    with pytest.raises(kempe.InputError, match="required must be true or false, not 'often'"):
        walk_of(tmp_path, "from,to,cost,required\n1,2,1,often\n")


def test_reverse_costs(tmp_path):
    rows = "id,source,target,cost,reverse_cost,length\n1,1,2,9,2,1\n2,2,3,-1,3,1\n3,1,3,4,-1,1\n"
    assert walk_of(tmp_path, rows, cost="cost") == (9, [1, 3, 2, 1])
    assert walk_of(tmp_path, rows, cost="length") == (3, [1, 3, 2, 1])
    with pytest.warns(kempe.KempeWarning, match="closed in both directions: 1 street"):
        assert walk_of(tmp_path, rows + "4,3,4,-1,-1,1\n", cost="cost")[0] == 9
    with pytest.raises(kempe.InputError, match="a cost must be a number from 0"):
        walk_of(tmp_path, "from,to,cost\n1,2,-1\n")


@pytest.mark.parametrize(
    ("along", "against", "both"),
    [
        ("yes", "-1", "no"),
        ("1", "-1", ""),
        ("FT", "TF", "B"),
        ("FT", "TF", ""),
        ("F", "T", "B"),
        ("T", "reverse", "F"),
    ],
)
def test_spellings_of_one_way(tmp_path, along, against, both):
    rows = f"from,to,cost,oneway\n1,3,1,{along}\n2,3,1,{against}\n1,2,1,{both}\n"
    assert walk_of(tmp_path, rows) == (3, [1, 3, 2, 1])
    assert kempe.route(pd.read_csv(tmp_path / "s.csv"), depot=1).trips[0].walk == [1, 3, 2, 1]


def test_english_keywords(tmp_path):
    (tmp_path / "a.dat").write_text(
        "NAME : a\nNODES : 3\nEDGES_REQ : 1\nEDGES_NOREQ : 1\nCAPACITY : 5\nEDGE_REQ_LIST :\n"
        "( 1, 2) cost 3 demand 4\nEDGE_NOREQ_LIST :\n( 0, 1) cost 2\nDEPOT : 0\n"
    )
    assert kempe.route(tmp_path / "a.dat").value == 10


def test_streets_at_the_edge_of_a_cut_out(tmp_path):
    streets = [(1, 2, 1, 1), (2, 3, 1, 1, True), (4, 2, 1, 1, True), (5, 6, 1, 1)]
    with pytest.raises(kempe.ImpossibleError, match=r"3 of the 4 required streets .* skip_unreachable=True"):
        kempe.route(streets, depot=1)
    terms = {"depot": 1, "skip_unreachable": True}
    for _ in range(2):
        with pytest.warns(kempe.KempeWarning, match="left out 3 streets .*: 2 to 3, 4 to 2, 5 to 6"):
            result = kempe.route(streets, checkpoint=tmp_path / "run", **terms)
        assert (result.value, result.skipped) == (2, ((2, 3), (4, 2), (5, 6)))
    assert kempe.Result.from_json(result.to_json()) == result
    assert kempe.verify(streets, result, **terms)
    assert not kempe.verify(streets, result, depot=1)


@pytest.mark.parametrize(
    "line", ["LINESTRING (1 2, 3 4.5, 6 7)", "MULTILINESTRING Z ((1 2 9, 3 4.5 9), (6 7 9, 6 7 9))"]
)
@pytest.mark.parametrize("flavour", ["iso", "extended"])
@pytest.mark.parametrize("byte_order", [0, 1])
def test_every_form_of_a_line(line, flavour, byte_order):
    shape = shapely.set_srid(shapely.from_wkt(line), 2056)
    binary = shapely.to_wkb(shape, byte_order=byte_order, flavor=flavour, include_srid=flavour == "extended")
    for form in (line, shape, binary, binary.hex()):
        assert parsed_line(form)[0].tolist() == shapely.get_coordinates(shape).tolist()
    assert parsed_line(binary)[1] == (2056 if flavour == "extended" else None)
    for damaged in (binary[:-3], line[:-4], "POINT (1 2)", 5):
        with pytest.raises(ValueError):  # noqa: PT011
            parsed_line(damaged)


def test_a_route_as_geojson_and_gpx(tmp_path):
    town = saved(osmnx_town(), tmp_path / "town.graphml")
    for name in ("r.geojson", "r.gpx"):
        assert (
            run_kempe("route", town, "--depot", 1, "--cost", "travel_time", "-o", tmp_path / name).returncode
            == 0
        )
    line, *_ = shapely.from_geojson((tmp_path / "r.geojson").read_text()).geoms
    points = list(line.coords)
    assert (points[0], points[-1], points.count(BEND[1]), len(points)) == (CORNERS[1], CORNERS[1], 2, 11)
    feature, *_ = json.loads((tmp_path / "r.geojson").read_text())["features"]
    assert set(feature["properties"]["streets"]) == {NAME, "A / B", "007"}
    (track,) = gpxpy.parse((tmp_path / "r.gpx").read_text("utf-8")).tracks
    assert [(point.longitude, point.latitude) for point in track.segments[0].points] == points
    assert {point.name for point in track.segments[0].points} == {NAME, "A / B", "007", None}


def test_a_table_with_projected_shapes(tmp_path):
    project = pyproj.Transformer.from_crs(4326, 2056, always_xy=True).transform
    line = shapely.LineString([project(*point) for point in BEND])
    table, answer = tmp_path / "s.csv", tmp_path / "r.geojson"
    table.write_text(f'source,target,cost,geom\n1,2,5,"SRID=2056;{line.wkt}"\n')
    run_kempe("route", table, "--depot", 2, "-o", answer)
    assert (
        shapely.from_geojson(answer.read_text())
        .geoms[0]
        .equals_exact(shapely.LineString(BEND[::-1] + BEND[1:]), 1e-6)
    )
    table.write_text(table.read_text().replace("SRID=2056;", ""))
    assert "needs longitudes and latitudes" in run_kempe("route", table, "--depot", 2, "-o", answer).stderr


@pytest.mark.parametrize(
    ("command", "text", "message"),
    [
        ("route", "from,to,cost\n1,2,5\n", "the node 1 has none"),
        ("route", "from,to,cost,geometry\n1,2,5,POINT (1 2)\n", "from 1 to 2 is no line"),
        ("tour", "x,y\n1,2\n3,4\n", "lie in a plane"),
        ("color", "a,b\n", r"must end in \.json, \.csv or \.xlsx"),
    ],
)
def test_a_map_is_refused_before_the_search(tmp_path, command, text, message):
    terms = ["--depot", 1] * (command == "route")
    ran = run_kempe(
        command, "-", *terms, "-o", tmp_path / "r.gpx", "--checkpoint", tmp_path / "run", input=text
    )
    assert ran.returncode == 2
    assert re.search(message, ran.stderr)
    assert not list(tmp_path.iterdir())


def test_a_tour_as_a_track(tmp_path):
    cities = "city,lat,lon\n<b>,47,8\nR&D\x01,48,9\nfar,47,190\n"
    run_kempe("tour", "-", "--start", "<b>", "--end", "far", "-o", tmp_path / "t.gpx", input=cities)
    points = gpxpy.parse((tmp_path / "t.gpx").read_text("utf-8")).tracks[0].segments[0].points
    assert [(each.name, each.longitude) for each in points] == [("<b>", 8), ("R&D\ufffd", 9), ("far", -170)]
    run_kempe("tour", "-", "-o", tmp_path / "t.geojson", input=cities)
    assert shapely.from_geojson((tmp_path / "t.geojson").read_text()).geoms[0].is_closed


def test_the_picture_follows_the_shapes():
    graph = osmnx_town()
    result = kempe.route(graph, depot=1)
    network, passed, served, _ = kempe.plot.trips(result, Figure().add_subplot(), streets=graph).lines
    assert list(BEND[1]) in network.get_xydata().tolist()
    assert (passed.get_linestyle(), served.get_linestyle()) == (":", "-")
    assert served.get_ydata()[served.get_ydata() > 0].min() == pytest.approx(BEND[1][1], abs=1e-3)


def test_n_beside_ft_is_closed(tmp_path):
    with pytest.warns(kempe.KempeWarning, match="closed in both directions"):
        assert walk_of(tmp_path, "from,to,cost,oneway\n1,2,5,FT\n1,2,5,TF\n1,2,1,N\n")[0] == 10


def test_skipping_every_street_is_an_error():
    streets = [("yard", "gate", 1, 0), ("a", "b", 2, 1)]
    with pytest.raises(kempe.ImpossibleError, match="leaves nothing to serve; check the depot"):
        kempe.route(streets, depot="yard", skip_unreachable=True)


def test_the_picture_reads_the_streets_as_the_solver_did():
    graph = osmnx_town()
    terms = {"two_way": True, "serve": {"osmid": [2]}, "depots": [2, 1]}
    result = kempe.route(graph, max_steps=100, workers=1, **terms)
    assert result.trips[0].walk == [2, 3, 2]  # One way of the two is against the sign.
    depots = kempe.plot.trips(result, Figure().add_subplot(), streets=graph, **terms).lines[-1]
    assert (depots.get_marker(), depots.get_xydata().tolist()) == ("s", [list(CORNERS[1]), list(CORNERS[2])])


def test_the_picture_of_no_trips_has_the_streets():
    streets = [("a", "b", 1, 0)]
    result = kempe.route(streets, depot="b")
    assert len(kempe.plot.trips(result, Figure().add_subplot(), streets=streets).lines) == 1
