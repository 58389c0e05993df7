"""What OpenStreetMap's tags mean: which ways can be driven, and in which direction."""

import collections
from collections.abc import Sequence
from typing import Any, NamedTuple

from kempe.errors import InputError
from kempe.inputs.gis.geometry import LINE
from kempe.inputs.gis.globe import WGS84
from kempe.inputs.gis.layer import FeatureTable, Layer, Wanted
from kempe.inputs.ledger import Part, column_key
from kempe.inputs.tables.marks import WORDS
from kempe.wording import abridged, counted, option

MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")
ROADS = {
    *MAIN_ROADS,
    *(f"{road}_link" for road in MAIN_ROADS),
    *("unclassified", "residential", "living_street", "service", "road"),
}
PATHS = ("footway", "path", "steps", "cycleway", "bridleway", "pedestrian")
PRIVATE_SERVICES = ("driveway", "parking_aisle", "drive-through", "emergency_access")
CLOSED = ("no", "private", "agricultural", "forestry", "emergency", "military", "bus", "psv")
# The keys that say who may pass, the most specific first.
BY_CAR, ON_FOOT = ("motorcar", "motor_vehicle", "vehicle", "access"), ("foot", "access")
ROUNDABOUTS = ("roundabout", "circular")
KEPT_TAGS = ("name", "ref", "highway", "oneway", "junction", "service", "surface", "maxspeed", "lanes")
NOT_FOR_CARS = "not for cars"


class Element(NamedTuple):
    number: str
    tags: dict[str, str]
    shape: Any


def osm_layer(elements: Sequence[Element], wanted: Wanted, origin: str) -> Layer:
    """Return the streets among the ways, or the places among the nodes."""
    if wanted.kind == LINE:
        taken, skipped = _streets(elements, wanted, origin)
        records = [_street_record(way, wanted) for way in taken]
    else:
        taken = [node for node in elements if "name" in node.tags] or list(elements)
        nameless = len(elements) - len(taken)
        skipped = [Part(counted(nameless, "node"), "no name")] if nameless else []
        records = [{"name": node.tags.get("name")} for node in taken]
    table = FeatureTable.of_records(records, origin)
    table.row_names = [f"{'way' if wanted.kind == LINE else 'node'} {each.number}" for each in taken]
    table.skipped = skipped
    shapes = [each.shape for each in taken]
    return Layer(table, shapes, WGS84, "OpenStreetMap has only degrees", read_columns=range(table.width))


def _streets(ways: Sequence[Element], wanted: Wanted, origin: str) -> tuple[list[Element], list[Part]]:
    """Return the ways to take, and the ledger's parts for the others."""
    by_reason = collections.defaultdict[str | None, list[Element]](list)
    for way in ways:
        if "highway" in way.tags:
            by_reason[_reason_to_skip(way.tags, wanted)].append(way)
    taken = by_reason.pop(None, [])
    classes = collections.Counter(way.tags["highway"] for way in by_reason.get(NOT_FOR_CARS, ()))
    names = [name for name, _ in classes.most_common()]
    if not taken:
        advice = f"; to take others, pass {option('serve', ...)} with highway={names[0]}" if names else ""
        raise InputError(f"{origin}: it has no way that can be driven{advice}")
    parts = [
        Part(
            counted(len(own), "way"),
            f"{reason}: {abridged(names, 3)}" if reason == NOT_FOR_CARS else f"{reason}",
        )
        for reason, own in sorted(by_reason.items())
    ]
    return taken, [*parts, Part("any turn restrictions and barriers", "not read")]


def _reason_to_skip(tags: dict[str, str], wanted: Wanted) -> str | None:
    highway = tags["highway"]
    is_asked_for = highway in wanted.highways
    if tags.get("area") == "yes":
        return "areas"
    # Whoever walks along footways can also take the steps between them.
    links_paths = wanted.on_foot and highway in PATHS and any(path in PATHS for path in wanted.highways)
    if highway not in ROADS and not (is_asked_for or links_paths):
        return NOT_FOR_CARS
    if wanted.on_foot and highway.startswith("motorway") and not is_asked_for:
        return "motorways"
    if tags.get("service") in PRIVATE_SERVICES:
        return "driveways and car parks"
    keys = BY_CAR if highway in ROADS else ON_FOOT
    access = next((tags[key] for key in keys if key in tags), "yes")
    return "private or closed" if all(value.strip() in CLOSED for value in access.split(";")) else None


def _street_record(way: Element, wanted: Wanted) -> dict[str, str | None]:
    tags = way.tags
    keys = set(map(column_key, wanted.columns))
    record: dict[str, str | None] = {"osm_id": way.number, **{key: tags.get(key) for key in KEPT_TAGS}}
    if keys:
        record |= {key: value for key, value in tags.items() if column_key(key) in keys}
    record["name"] = tags.get("name") or tags.get("ref")
    if tags.get("oneway") not in WORDS:
        is_implied = tags["highway"] == "motorway" or tags.get("junction") in ROUNDABOUTS
        record["oneway"] = "yes" if is_implied else "no"
    return record
