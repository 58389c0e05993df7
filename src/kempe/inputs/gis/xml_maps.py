"""GPX and OpenStreetMap's XML.

GDAL is not used for them: it picks a driver by a file's content, and some XML makes it open other files.
"""

import io
import itertools
from collections.abc import Iterator
from xml.etree import ElementTree

from kempe.inputs.files.source import Source
from kempe.inputs.gis.geometry import LINE, POINT
from kempe.inputs.gis.globe import WGS84
from kempe.inputs.gis.layer import FeatureTable, Layer, Wanted, lack_of
from kempe.inputs.gis.osm import Element
from kempe.inputs.ledger import Part
from kempe.wording import counted

Position = tuple[float, float]


def gpx_layer(file: Source, wanted: Wanted) -> Layer:
    """Return the waypoints; or if there are none, the points of the routes."""
    if wanted.kind == LINE:
        raise file.fault("a GPX file holds no street network; to visit its waypoints, use tour")
    found: dict[str, list[ElementTree.Element]] = {"wpt": [], "rtept": [], "rte": [], "trk": []}
    for name, element in _elements(file, "a GPX file"):
        if name in found:
            found[name].append(element)
    points = found["wpt"] or found["rtept"]
    if not points:
        tracks = ", and its tracks are no places to visit" if found["trk"] else ""
        raise file.fault(f"it has no waypoints{tracks}")
    records = [{"name": (point.findtext("{*}name") or "").strip() or None} for point in points]
    table = FeatureTable.of_records(records, file.name)
    for noun, unread in (("track", found["trk"]), ("route", found["rte"] if found["wpt"] else [])):
        if unread:
            table.skipped.append(Part(counted(len(unread), noun), "no waypoints"))
    shapes = [{"type": "Point", "coordinates": _position(file, point)} for point in points]
    return Layer(table, shapes, WGS84, "GPX has only degrees")


def osm_elements(file: Source, kind: str) -> list[Element]:
    """Return the ways, or the nodes that have tags. A way breaks where the file lacks one of its nodes."""
    positions: dict[str | None, Position] = {}
    nodes, ways = [], []
    for name, element in _elements(file, "an OpenStreetMap file"):
        if name not in ("node", "way", "relation"):
            continue
        number = element.get("id", "")
        is_deleted = element.get("action") == "delete" or element.get("visible") == "false"
        tags = {tag.get("k", ""): tag.get("v", "") for tag in element.iterfind("tag")}
        if name == "node" and not is_deleted:
            positions[number] = _position(file, element)
            if tags:
                nodes.append(Element(number, tags, {"type": "Point", "coordinates": positions[number]}))
        elif name == "way" and not is_deleted:
            members = element.findall("nd")
            # Overpass can put the coordinates in the way itself.
            positions |= {each.get("ref"): _position(file, each) for each in members if "lat" in each.attrib}
            ways.append((number, tags, [each.get("ref") for each in members]))
        element.clear()
    if kind == POINT:
        if ways and not nodes:
            raise file.fault(lack_of(POINT, {LINE: len(ways)}))
        return nodes
    return [Element(number, tags, _line(list(map(positions.get, refs)))) for number, tags, refs in ways]


def _line(positions: list[Position | None]) -> dict[str, object]:
    runs = [list(run) for is_known, run in itertools.groupby(positions, key=bool) if is_known]
    return {"type": "MultiLineString", "coordinates": [run for run in runs if len(run) > 1]}


def _elements(file: Source, title: str) -> Iterator[tuple[str, ElementTree.Element]]:
    """Yield each element when it is complete, with its name without a namespace."""
    if b"<!ENTITY" in file.content:
        raise file.fault("XML that declares entities is not read")
    try:
        for _, element in ElementTree.iterparse(io.BytesIO(file.content.lstrip())):
            yield element.tag.rpartition("}")[2], element
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise file.fault(f"it is {title}, but is damaged or cut short ({error})") from None


def _position(file: Source, element: ElementTree.Element) -> Position:
    try:
        return float(element.attrib["lon"]), float(element.attrib["lat"])
    except (KeyError, ValueError):
        raise file.fault(f"a point lacks the numbers lat and lon: {element.attrib!r:.80}") from None
