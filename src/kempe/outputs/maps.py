"""Lines on the globe as GeoJSON (RFC 7946) or as GPX 1.1."""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import Floats

DIGITS = 7  # Of a degree: about a centimetre.
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
GPX_START = '<gpx version="1.1" creator="Kempe" xmlns="http://www.topografix.com/GPX/1/1">'


class Line(NamedTuple):
    name: str
    points: Floats  # Longitudes and latitudes.
    places: dict[int, str]  # The names of some of the points.
    figures: dict[str, float]
    lists: dict[str, list[Any]]  # Only GeoJSON has room for them.


def as_geojson(lines: Sequence[Line]) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"name": line.name, **line.figures, **line.lists},
            # A line needs two points, even if it stays in one place.
            "geometry": {"type": "LineString", "coordinates": _rounded(line) * (1 + (len(line.points) == 1))},
        }
        for line in lines
    ]
    return (json.dumps({"type": "FeatureCollection", "features": features}) + "\n").encode()


def as_gpx(lines: Sequence[Line]) -> bytes:
    rows = ['<?xml version="1.0" encoding="UTF-8"?>', GPX_START]
    for line in lines:
        figures = ", ".join(f"{name} {figure:.12g}" for name, figure in line.figures.items())
        rows.append(f"<trk>{_element('name', line.name)}{_element('desc', figures)}<trkseg>")
        for index, (x, y) in enumerate(_rounded(line)):
            name = _element("name", line.places[index]) if index in line.places else ""
            rows.append(f'<trkpt lat="{y:.{DIGITS}f}" lon="{x - 360 * (x == 180):.{DIGITS}f}">{name}</trkpt>')
        rows.append("</trkseg></trk>")
    return "\n".join([*rows, "</gpx>", ""]).encode()


def _rounded(line: Line) -> list[list[float]]:
    points: list[list[float]] = np.round(line.points, DIGITS).tolist()
    return points


def _element(tag: str, text: str) -> str:
    from xml.sax.saxutils import escape

    return f"<{tag}>{escape(NOT_IN_XML.sub(chr(0xFFFD), text))}</{tag}>"


MAP_FORMATS = {".geojson": as_geojson, ".gpx": as_gpx}
