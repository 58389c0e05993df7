"""GeoJSON, as a file or as Python's objects."""

import re
import reprlib
from collections.abc import Mapping
from typing import Any

from kempe.errors import InputError
from kempe.inputs.gis.globe import WGS84
from kempe.inputs.gis.layer import FeatureTable, Layer
from kempe.inputs.ledger import located

# Such as urn:ogc:def:crs:EPSG::27700. RFC 7946 has dropped the member crs, but GIS programs still write it.
SYSTEM = re.compile(r"(?:.*[:/])?(EPSG|ESRI|OGC)[:/](?:[\d.]*[:/])?(\w+)", re.IGNORECASE)
NAMING_CRS = "export it in EPSG:4326, or name its system in the member crs"


def is_geojson(source: Any) -> bool:
    return isinstance(source, dict) and str(source.get("type")) == "FeatureCollection"


def geojson_layer(document: Any, origin: str) -> Layer:
    features = _features(document, origin)
    records = [feature.get("properties") or {} for feature in features]
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise InputError(located(origin, f"the properties of feature {number} are no JSON object"))
    shapes = [feature.get("geometry") for feature in features]
    return Layer(FeatureTable.of_records(records, origin), shapes, _system(document, origin), NAMING_CRS)


def _features(document: Any, origin: str) -> list[Any]:
    kind = document.get("type") if isinstance(document, Mapping) else None
    if kind == "Feature":
        return [document]
    if kind is not None and ("coordinates" in document or "geometries" in document):
        return [{"geometry": document}]
    features = document.get("features") if kind == "FeatureCollection" else None
    if not isinstance(features, list | tuple) or not all(isinstance(each, Mapping) for each in features):
        raise InputError(
            located(origin, "it is no GeoJSON, which has a FeatureCollection with a list of features")
        )
    if not features:
        raise InputError(located(origin, "the GeoJSON has no features"))
    return list(features)


def _system(document: Mapping[str, Any], origin: str) -> str:
    crs = document.get("crs")
    if crs is None:
        return WGS84
    properties = crs.get("properties") if isinstance(crs, Mapping) else None
    name = (
        properties.get("name", f"EPSG:{properties.get('code')}") if isinstance(properties, Mapping) else crs
    )
    if not (system := SYSTEM.fullmatch(str(name))) or system[2] == "None":
        raise InputError(located(origin, f"its coordinate system is unknown: {reprlib.repr(crs)}"))
    return f"{system[1].upper()}:{system[2]}"
