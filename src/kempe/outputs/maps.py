"""Lines on the globe as GeoJSON (RFC 7946) or as GPX 1.1."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import Floats

DIGITS = 7  # Of a degree: about a centimetre.
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
GPX_START = '<gpx version="1.1" creator="Kempe" xmlns="http://www.topografix.com/GPX/1/1">'


class Part(NamedTuple):
    points: Floats
    properties: Mapping[str, Any]


class Line(NamedTuple):
    name: str
    points: Floats  # Longitudes and latitudes.
    places: dict[int, str]  # The names of some of the points.
    figures: dict[str, float]
    # Only GeoJSON has room for these.
    lists: dict[str, list[Any]]
    parts: Sequence[Part] = ()


def as_geojson(answers: Sequence[Sequence[Line]]) -> bytes:
    """Return for each answer a feature for each line, and after all of those one for each part."""
    features = []
    for number, lines in enumerate(answers, 1):
        own = {"answer": number} if len(answers) > 1 else {}
        for line in lines:
            features.append(_feature(line.points, {"name": line.name, **own, **line.figures, **line.lists}))
        features += [
            _feature(part.points, {**own, **part.properties}) for line in lines for part in line.parts
        ]
    return (json.dumps({"type": "FeatureCollection", "features": features}) + "\n").encode()


def _feature(points: Floats, properties: Mapping[str, Any]) -> dict[str, Any]:
    coordinates = _rounded(points)
    if len(coordinates) == 1:  # A line needs two points, even if it stays in one place.
        coordinates *= 2
    geometry = {"type": "LineString", "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def as_gpx(answers: Sequence[Sequence[Line]]) -> bytes:
    """Return a track for each line. Among several answers, its name says whose it is."""
    lines = [
        line._replace(name=f"Answer {number}: {line.name}") if len(answers) > 1 else line
        for number, own in enumerate(answers, 1)
        for line in own
    ]
    rows = ['<?xml version="1.0" encoding="UTF-8"?>', GPX_START]
    for line in lines:
        figures = ", ".join(f"{name} {figure:.12g}" for name, figure in line.figures.items())
        rows.append(f"<trk>{_element('name', line.name)}{_element('desc', figures)}<trkseg>")
        for index, (x, y) in enumerate(_rounded(line.points)):
            name = _element("name", line.places[index]) if index in line.places else ""
            rows.append(f'<trkpt lat="{y:.{DIGITS}f}" lon="{x - 360 * (x == 180):.{DIGITS}f}">{name}</trkpt>')
        rows.append("</trkseg></trk>")
    return "\n".join([*rows, "</gpx>", ""]).encode()


def _rounded(points: Floats) -> list[list[float]]:
    rounded: list[list[float]] = np.round(points, DIGITS).tolist()
    return rounded


def _element(tag: str, text: str) -> str:
    from xml.sax.saxutils import escape

    return f"<{tag}>{escape(NOT_IN_XML.sub(chr(0xFFFD), text))}</{tag}>"


MAP_FORMATS = {".geojson": as_geojson, ".gpx": as_gpx}
