"""One block of streets and a few places, in every format; and what is wrong with others."""

import gzip
import json
import sys
import zipfile

import geopandas
import pandas
import polars
import pytest
import shapely
from hypothesis import given
from map_files import BLOCK, at, collection, feature, line, network_of, text_of
from support import DAMAGE, damaged, run_kempe

import kempe
from kempe.inputs.gis.geometry import parsed_shape
from kempe.inputs.hints import Hints

FRAME = geopandas.GeoDataFrame.from_features(BLOCK, crs=4326)
STOPS = {"Depot": (0, 0), "Inn": (300, 400), "School": (300, 0), "Mill": (0, 400)}
POINTS = [feature("Point", at(*place), name=name) for name, place in STOPS.items()]
PLACES = geopandas.GeoDataFrame.from_features(POINTS, crs=4326)
POLYGON = feature("Polygon", [[at(0, 0), at(9, 0), at(0, 9), at(0, 0)]])


def check_block(source, **hints):
    network, report = network_of(source, hints=Hints(**hints))
    assert [street.cost for street in network.streets] == pytest.approx([100] * 7, abs=0.02)
    assert network.atlas.names_at(network.depot) == ["High Street", "West Road"]
    return report


def zipped(folder, name="all.zip"):
    files = sorted(folder.iterdir())
    with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "Our streets\n" * 500)
        for path in files:
            archive.write(path, f"data/{path.name}")
    return folder / name


def written(frame, folder, name):
    path = folder / name
    if path.suffix in (".csv", ".xlsx"):
        getattr(frame.to_wkt(rounding_precision=-1), "to_csv" if path.suffix == ".csv" else "to_excel")(path)
    else:
        frame.to_file(path.with_suffix(".shp") if path.suffix == ".zip" else path)
    return zipped(folder) if path.suffix == ".zip" else path


FILES = ["a.geojson", "a.gpkg", "a.shp", "a.zip", "a.csv", "a.xlsx"]


@pytest.mark.parametrize("name", FILES)
def test_streets_in_each_format(tmp_path, name):
    check_block(written(FRAME, tmp_path, name))


@pytest.mark.parametrize("name", FILES)
def test_places_in_each_format(tmp_path, name):
    result = kempe.tour(written(PLACES, tmp_path, name), start="Depot", max_steps=0)
    assert result.solution[2] == "Inn"
    assert result.value == pytest.approx(
        kempe.tour(PLACES.assign(lat=PLACES.geometry.y, lon=PLACES.geometry.x)).value
    )


@pytest.mark.parametrize("crs", [27700, 3857, 32630, "+proj=tmerc +lon_0=-2 +datum=WGS84 +units=us-ft"])
@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", None])
def test_lengths_are_metres_on_the_ground_in_any_system(tmp_path, crs, name):
    frame = FRAME.to_crs(crs)
    check_block(written(frame, tmp_path, name) if name else frame)


def test_geojson_and_tables_may_name_their_system(tmp_path):
    frame = FRAME.to_crs(27700)
    check_block(written(frame, tmp_path, "a.geojson"))
    check_block(frame.to_wkt().assign(geometry=lambda table: "SRID=27700;" + table.geometry))
    path = written(frame, tmp_path, "a.csv")
    with pytest.raises(kempe.InputError, match=r"line 2: .* no other coordinate system is named.*\.prj"):
        check_block(path)
    path.with_suffix(".prj").write_text(frame.crs.to_wkt())
    check_block(path)


def test_objects():
    check_block(collection(*BLOCK))
    check_block(FRAME.to_wkb())
    check_block(FRAME.to_wkb(hex=True))
    check_block(pandas.DataFrame(FRAME))
    check_block(polars.DataFrame(FRAME.to_wkt(rounding_precision=-1).to_dict("list")))
    check_block(FRAME.rename_geometry("course"))
    assert len(network_of(FRAME.geometry)[0].streets) == 7


@pytest.mark.parametrize("header", ["", "WKT\n"])
@pytest.mark.parametrize("quote", ['"', ""])
def test_a_file_of_nothing_but_shapes(saved, header, quote):
    path = saved(header + "".join(f"{quote}{shape}{quote}\n" for shape in FRAME.geometry.to_wkt()))
    assert len(network_of(path)[0].streets) == 7


def test_geojson_however_it_is_saved(saved):
    check_block(saved(gzip.compress(text_of(*BLOCK).encode()), "a.geojson.gz"))
    check_block(saved(json.dumps(collection(*BLOCK), sort_keys=True, indent=80).encode("utf-16")))


@pytest.mark.parametrize("ends", [("from", "to"), ("u", "v"), ("Here", "There")])
def test_a_table_that_names_its_ends_keeps_them(ends):
    table = pandas.DataFrame({ends[0]: ["a", "b"], ends[1]: ["b", "c"], "length": [1, 2]})
    table["geometry"] = ["LINESTRING (0 0, 1 1)", "LINESTRING (1 1, 2 2)"]
    assert kempe.route(table, depot="a").value == 6


def test_two_attributes_are_not_taken_for_ends():
    table = FRAME.drop(columns="highway").assign(length=[200, 200, 100, 100, 100], ward="North", kind="road")
    check_block(table)


@pytest.mark.parametrize(
    "text",
    [
        "POINT Z (1 2 3)",
        "MULTIPOINT ((1 2), (3 4))",
        "MULTILINESTRING ZM ((0 0 1 1, 1e-7 1 2 2), (5 5 0 0, 6 6 0 0))",
        "GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 1 1, 0 0)), LINESTRING (0 0, 2 1), POINT (4 5))",
        "LINESTRING EMPTY",
        "POINT EMPTY",
    ],
)
def test_each_spelling_of_a_shape_agrees_with_shapely(text):
    shape = shapely.from_wkt(text)
    parts = [part for part in shapely.get_parts(shape) if not part.is_empty]
    expected = [
        [] if part.geom_type == "Polygon" else shapely.get_coordinates(part).tolist() for part in parts
    ]
    for spelling in (text, shape, shape.wkb_hex, shapely.to_wkb(shape, flavor="iso", byte_order=0)):
        assert [points.tolist() for _, points in parsed_shape(spelling).parts] == expected


@pytest.mark.parametrize("name", ["a.gpkg", "all.zip"])
def test_layers(tmp_path, name):
    def save(**frames):
        (tmp_path / "all.zip").unlink(missing_ok=True)
        for layer, frame in frames.items():
            frame.to_file(tmp_path / (name if name == "a.gpkg" else f"{layer}.shp"), layer=layer)
        return tmp_path / name if name == "a.gpkg" else zipped(tmp_path)

    assert "layer 'stops'" in check_block(save(stops=PLACES, roads=FRAME)).splitlines()[-1]
    assert len(kempe.tour(tmp_path / name, max_steps=0).solution) == 4
    path = save(rivers=FRAME[:1])
    with pytest.raises(kempe.InputError, match=r"which of the layers .*'rivers'.* Choose one with sheet"):
        check_block(path)
    check_block(path, sheet="Roads")
    with pytest.raises(kempe.InputError, match="no layer 'paths', only"):
        check_block(path, sheet="paths")


def osm(*ways):
    """Return ways in a row, each 100 m long."""
    nodes = [
        '<node id="-{}" lon="{}" lat="{}"/>'.format(n + 1, *at(100 * n, 0)) for n in range(len(ways) + 1)
    ]
    for number, tags in enumerate(ways, 1):
        tagged = "".join('<tag k="{}" v="{}"/>'.format(*tag.split("=")) for tag in tags.split())
        nodes.append(f'<way id="{number}"><nd ref="-{number}"/><nd ref="-{number + 1}"/>{tagged}</way>')
    return f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(nodes)}</osm>'


@pytest.mark.parametrize(
    ("tags", "ways"),
    [
        ("highway=residential", "both"),
        ("highway=primary oneway=yes", "along"),
        ("highway=primary oneway=-1", "against"),
        ("highway=primary junction=roundabout", "along"),
        ("highway=motorway", "along"),
        ("highway=motorway oneway=no", "both"),
        ("highway=service access=no motor_vehicle=yes", "both"),
        ("highway=service access=private", "private or closed"),
        ("highway=service service=driveway", "driveways"),
        ("highway=service area=yes", "areas"),
        ("highway=footway", "not for cars: footway"),
    ],
)
def test_the_tags_of_openstreetmap(saved, tags, ways):
    network, report = network_of(saved(osm("highway=road", tags, "building=yes")))
    directions = {"both": [(1, 2), (2, 1)], "along": [(1, 2)], "against": [(2, 1)]}
    if ways in directions:
        assert [street.directions for street in network.streets[1:]] == [directions[ways]]
    else:
        assert len(network.streets) == 1
        assert f"1 way ({ways}" in report


def test_paths_are_taken_if_they_are_to_be_served_and_motorways_not_on_foot(saved):
    path = saved(osm("highway=road surface=sett", "highway=footway", "highway=steps", "highway=motorway"))
    network, report = network_of(path, serve={"highway": "footway"}, two_way=True)
    assert [street.required for street in network.streets] == [False, True, False]
    assert "1 way (motorways)" in report
    assert len(network_of(path, serve={"surface": "sett"})[0].tasks) == 1


def pbf(*blocks):
    """Return an OpenStreetMap PBF file, from each block's type and its message as fields by number."""

    def varint(number):
        return bytes([number & 127 | 128]) + varint(number >> 7) if number > 127 else bytes([number])

    def message(fields):
        content = b""
        for number, value in fields:
            if isinstance(value, int):
                content += varint(number << 3) + varint(value)
            else:
                value = value if isinstance(value, bytes) else message(value)
                content += varint(number << 3 | 2) + varint(len(value)) + value
        return content

    content = b""
    for kind, fields in blocks:
        blob = message([(1, fields)])
        header = message([(1, kind), (3, len(blob))])
        content += len(header).to_bytes(4) + header + blob
    return content


def test_a_pbf_file(saved):
    texts = [b"", b"highway", b"primary", b"name", b"Inn Road", b"oneway", b"-1"]
    name = [(2, b"\3"), (3, b"\4")]
    # Signed numbers are doubled, and coordinates count in 1e-7 degrees.
    nodes = [(1, [(1, 2), *name, (8, 2), (9, 0)]), (1, [(1, 4), (8, 2), (9, 20_000)])]
    way = [(3, [(1, 9), (2, b"\1\3\5"), (3, b"\2\4\6"), (8, b"\2\2")])]
    data = [(1, [(1, text) for text in texts]), (2, nodes), (2, way)]
    path = saved(pbf((b"OSMHeader", [(4, b"OsmSchema-V0.6")]), (b"OSMData", data)), "a.osm.pbf")
    network, _ = network_of(path, depot=(0, 0))
    assert [(*street[:3], street.one_way) for street in network.streets] == [(1, 0, 111.319, True)]
    assert network.atlas.name(0) == "Inn Road"
    assert kempe.tour(path).solution == ["Inn Road"]


def test_gpx_waypoints_make_a_tour_that_can_be_written_as_a_map(saved, tmp_path):
    points = (
        '<wpt lon="{}" lat="{}"><name>{}</name></wpt>'.format(*at(*xy), name) for name, xy in STOPS.items()
    )
    path = saved(f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{"".join(points)}<trk/></gpx>')
    done = run_kempe("tour", path, "--start", "Depot", "--steps", 0, "-o", tmp_path / "a.gpx", "--strict")
    assert "1 track (no waypoints)" in done.stdout
    assert "School" in (tmp_path / "a.gpx").read_text()


def test_places_without_names_or_with_the_same():
    assert sorted(kempe.tour(PLACES.geometry).solution) == [0, 1, 2, 3]
    named = PLACES.assign(name=["Inn", "Inn", None, "Mill"])
    assert sorted(kempe.tour(named).solution) == ["Inn", "Inn (2)", "Mill", "point 3"]


def test_what_is_no_street_is_accounted_for():
    shapeless = {"type": "Feature", "properties": None, "geometry": None}
    with pytest.warns(kempe.KempeWarning, match=r"1 polygon \(feature 6\) and 1 row without a shape"):
        report = check_block(collection(*BLOCK, POLYGON, shapeless, POINTS[0], line((5, 5), (5, 5))))
    assert "1 point (no lines) and feature 9 (no length)" in report
    check_block(collection(*BLOCK, POLYGON), ignore=["polygons"])


def test_attributes_that_could_matter_are_questioned():
    check_block(
        FRAME.assign(surface=["sett", "sett", "asphalt", "sett", "sett"], Shape_Leng=[2, 2, 1, 1, 1.5])
    )
    with pytest.warns(kempe.KempeWarning, match="nothing reads column 'route'.*pass serve"):
        check_block(FRAME.assign(route=["red", "red", "blue", "red", "blue"]))
    with pytest.warns(kempe.KempeWarning, match="5 paths .* would be served"):
        check_block(FRAME.assign(highway="footway"))


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (text_of(POLYGON), "a.geojson", "only 1 polygon, but route needs the streets as lines"),
        (text_of(*POINTS), "a.geojson", "only 4 points.*use tour"),
        (text_of(*BLOCK)[:-40], "a.geojson", "not valid JSON"),
        (text_of(feature("LineString", [[1, 2], [3]])), "a.geojson", "feature 1: the geometry is not"),
        (text_of(feature("LineString", [[4e5, 2e5], [4e5, 3e5]])), "a.json", "no other coordinate system"),
        (text_of(feature("LineString", [[35, 139], [35, 139.1]])), "a.json", "swapped"),
        (text_of(line((0, 0), (0, 0))), "a.json", "none of its lines has a length"),
        ('name,wkt\nA,"LINESTRING (0 0, 50 0)"\n', "a.csv", "names no coordinate system"),
        ('name,wkt\nA,"LINESTRING (0 0, 0.1 0)"\nB,"LINESTRING (0 0"\n', "a.csv", "line 3: the geometry"),
        (b"SQLite format 3\0" + bytes(52) + b"GPKG" + bytes(999), "a.gpkg", "GeoPackage, but is damaged"),
        (b"<html>Not found</html>", "a.osm.pbf", "does not begin as an OpenStreetMap file does"),
        (osm("highway=path"), "a.osm", "no way that can be driven.*highway=path"),
        ("<gpx><wpt/></gpx>", "a.gpx", "no street network"),
        ("<kml></kml>", "a.kml", "KML.*save it as GeoJSON"),
        ("<OGRVRTDataSource/>", "a.shp", "does not begin as a shapefile does"),
    ],
)
def test_a_bad_map_is_refused_with_its_cause(saved, content, name, cause):
    with pytest.raises(kempe.InputError, match=cause):
        network_of(saved(content, name))


def test_a_map_for_another_problem_or_with_a_wrong_option(saved):
    path = saved(text_of(*BLOCK))
    with pytest.raises(kempe.InputError, match=r"only 5 lines, but tour needs .* use route"):
        kempe.tour(path)
    with pytest.raises(kempe.InputError, match="GeoJSON file, and a map is only read as the streets"):
        kempe.color(path)
    with pytest.raises(kempe.InputError, match="sheet does not apply"):
        kempe.route(path, depot=at(0, 0), sheet=2)


def test_a_shapefile_needs_all_its_files(tmp_path):
    path = written(FRAME, tmp_path, "a.shp")
    path.with_suffix(".prj").unlink()
    with pytest.raises(kempe.InputError, match=r"names no coordinate system; put its \.prj"):
        check_block(path)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(kempe.InputError, match="cut short"):
        check_block(path)
    path.with_suffix(".dbf").unlink()
    with pytest.raises(kempe.InputError, match=r"\.dbf file is missing"):
        check_block(path)


def test_a_frame_needs_a_system():
    with pytest.raises(kempe.InputError, match="names no coordinate system; name it with set_crs"):
        check_block(geopandas.GeoDataFrame.from_features(BLOCK))


def test_a_path_of_gdal_is_only_a_name(tmp_path):
    with pytest.raises(kempe.InputError, match="cannot be read: No such file"):
        check_block(f"/vsizip/{written(FRAME, tmp_path, 'a.zip')}/data/a.shp")


def test_without_the_extra(tmp_path, monkeypatch):
    paths = [written(FRAME, tmp_path, name) for name in ("a.geojson", "a.csv", "a.gpkg")]
    projected = written(FRAME.to_crs(27700), tmp_path, "b.geojson")
    for library in ("pyogrio", "pyproj", "shapely"):
        monkeypatch.setitem(sys.modules, library, None)
    check_block(paths[0])
    check_block(paths[1])
    for path in (paths[2], projected):
        with pytest.raises(kempe.InputError, match=r"pip install 'kempe\[gis\]'"):
            check_block(path)


@pytest.mark.filterwarnings("ignore::kempe.KempeWarning")
@pytest.mark.parametrize("name", ["a.geojson", "a.csv", "a.zip", "a.osm"])
def test_damage_gives_a_network_or_an_input_error(tmp_path, name):
    content = osm("highway=road").encode() if name == "a.osm" else written(FRAME, tmp_path, name).read_bytes()

    @given(DAMAGE)
    def check(damage):
        (tmp_path / name).write_bytes(damaged(content, damage))
        try:
            network, _ = network_of(tmp_path / name)
        except kempe.InputError:
            return
        assert all(street.cost >= 0 for street in network.streets)

    check()
