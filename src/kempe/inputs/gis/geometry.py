"""A shape, as a Shapely object, GeoJSON, well-known text, well-known binary or a list of points."""

import json
import re
import struct
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import Floats

POINT, LINE, POLYGON = "point", "line", "polygon"
NAMES = "(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION|[A-Z]*(?:CURVE|CIRCULAR|SURFACE)[A-Z]*"
TEXT = re.compile(rf"\s*(?:SRID=(\d+);)?\s*({NAMES})[\sZM]*(\(.*\)|EMPTY)\s*", re.IGNORECASE | re.DOTALL)
TEXT_START = re.compile(rf"\s*(?:SRID=\d+;)?\s*(?:{NAMES})[\sZM]*\(", re.IGNORECASE)
HEXADECIMAL = re.compile(
    r"(?:\\x)?(?:01[0-9a-f]{4}00[02468ace]0|00[02468ace]000[0-9a-f]{4})[0-9a-f]{32,}", re.I
)
JSON_TEXT = re.compile(r'\s*\{.*"coordinates"', re.DOTALL)
MEMBER = re.compile(r"[A-Z]+[\sZM]*(?:\([^A-DF-Z]*\)|EMPTY)", re.IGNORECASE)  # Of a collection.
KINDS = {"point": POINT, "linestring": LINE, "polygon": POLYGON}
CODES = {1: POINT, 2: LINE, 3: POLYGON}  # In binary. Those from 4 to 7 are collections.
HAS_Z, HAS_M, HAS_SRID = 1 << 31, 1 << 30, 1 << 29  # PostGIS's flags on that code.

Part = tuple[str, Any]  # A kind and its points. A polygon's are not read.


class Shape(NamedTuple):
    parts: list[tuple[str, Floats]]  # None if it is empty.
    code: int | None  # In EPSG's list, if it names its coordinate system.


def looks_like_shape(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(TEXT_START.match(cell) or HEXADECIMAL.fullmatch(cell) or JSON_TEXT.match(cell))
    if isinstance(cell, bytes | memoryview):
        return bool(HEXADECIMAL.fullmatch(bytes(cell[:30]).hex()))
    return hasattr(type(cell), "__geo_interface__") or (isinstance(cell, dict) and "coordinates" in cell)


def parsed_shape(shape: Any) -> Shape:
    """Return a shape's parts, without their heights. Raises ValueError if it cannot be read."""
    try:
        parts, code = _parsed(shape)
        return Shape(
            [(kind, _flat(points)) for kind, points in parts if len(points) or kind == POLYGON], code
        )
    except (AttributeError, LookupError, OverflowError, RecursionError, TypeError, struct.error):
        raise ValueError from None


def parsed_line(shape: Any) -> tuple[Floats, int | None]:
    """Return the points, and the EPSG code if the shape names one. A line in parts is taken as one.

    Raises ValueError if it is no line.
    """
    parts, code = parsed_shape(shape)
    if not parts or any(kind != LINE for kind, _ in parts):
        raise ValueError
    line = parts[0][1] if len(parts) == 1 else np.vstack([points for _, points in parts])
    if not np.isfinite(line).all():
        raise ValueError
    return line, code


def _flat(points: Any) -> Floats:
    if not len(points):
        return np.zeros((0, 2))
    flat = np.asarray(points[:, :2] if isinstance(points, np.ndarray) else [at[:2] for at in points], float)
    if flat.ndim != 2 or flat.shape[1] != 2:
        raise ValueError
    return flat


def _parsed(shape: Any) -> tuple[list[Part], int | None]:
    if isinstance(shape, str):
        if text := TEXT.fullmatch(shape):
            return _from_text(text[2].lower(), text[3]), int(text[1]) if text[1] else None
        shape = json.loads(shape) if JSON_TEXT.match(shape) else bytes.fromhex(shape.removeprefix("\\x"))
    if isinstance(shape, bytes | memoryview):
        return _from_binary(bytes(shape), 0)[:2]
    if getattr(shape, "is_empty", False) is True:  # Shapely 2.0 cannot give an empty point as GeoJSON.
        return [], None
    shape = getattr(shape, "__geo_interface__", shape)
    return (_from_geojson(shape) if isinstance(shape, dict) else [(LINE, shape)]), None


def _from_text(name: str, body: str) -> list[Part]:
    if body.upper() == "EMPTY":
        return []
    if body.count("(") != body.count(")"):
        raise ValueError
    if name == "geometrycollection":
        return [part for member in MEMBER.findall(body[1:-1]) for part in _parsed(member)[0]]
    kind = KINDS[name.removeprefix("multi")]
    if kind == POLYGON:
        return [(kind, ())]
    parts = body.split(",") if kind == POINT else re.split(r"\)\s*,", body)
    points = [[point.strip("() \t\r\n").split() for point in part.split(",")] for part in parts]
    if len({len(point) for part in points for point in part}) != 1 or len(points[0][0]) > 4:
        raise ValueError  # A comma is missing, or is a decimal mark.
    return [(kind, part) for part in points]


def _from_geojson(shape: dict[str, Any]) -> list[Part]:
    name = shape["type"].lower().replace("linearring", "linestring")
    if name == "geometrycollection":
        return [part for member in shape["geometries"] for part in _from_geojson(member)]
    kind = KINDS[name.removeprefix("multi")]
    if kind == POLYGON:
        return [(kind, ())]
    parts = shape["coordinates"] if name.startswith("multi") else [shape["coordinates"]]
    return [(kind, [part] if kind == POINT else part) for part in parts if len(part)]


def _from_binary(data: bytes, offset: int) -> tuple[list[Part], int | None, int]:
    """Return the parts, the EPSG code, and where the shape ends."""
    order = "><"[data[offset]]
    flags, first = struct.unpack_from(f"{order}II", data, offset + 1)
    offset += 9 if flags & HAS_SRID else 5
    code = first if flags & HAS_SRID else None
    thousands, number = divmod(flags & 0xFFFF, 1000)  # ISO adds 1000 for Z, 2000 for M, 3000 for both.
    width = 2 + bool(flags & HAS_Z) + bool(flags & HAS_M) + (thousands + 1) // 2
    kind = None if 4 <= number <= 7 else CODES[number]
    count = 1
    if kind != POINT:
        (count,) = struct.unpack_from(f"{order}I", data, offset)
        offset += 4
    if kind in (POINT, LINE):
        points = np.frombuffer(data, f"{order}f8", count * width, offset).reshape(count, width)
        is_empty = kind == POINT and np.isnan(points).all()
        return [] if is_empty else [(kind, points)], code, offset + points.nbytes
    parts: list[Part] = [(POLYGON, ())] if kind == POLYGON else []
    for _ in range(count):
        if kind == POLYGON:
            offset += 4 + 8 * width * struct.unpack_from(f"{order}I", data, offset)[0]
        else:
            members, _, offset = _from_binary(data, offset)
            parts += members
    return parts, code, offset
