"""A street's line, as a Shapely object, well-known text, well-known binary or a list of points."""

import re
import struct
from typing import Any

import numpy as np

from kempe.kernels import Floats

TEXT = re.compile(r"\s*(?:SRID=(\d+);)?\s*(?:MULTI)?LINESTRING[\sZM]*\((.*)\)\s*", re.IGNORECASE | re.DOTALL)
LINE, LINES = 2, 5  # The binary's codes of a line string and of several.
HAS_Z, HAS_M, HAS_SRID = 1 << 31, 1 << 30, 1 << 29  # PostGIS's flags on that code.


def parsed_line(shape: Any) -> tuple[Floats, int | None]:
    """Return the points, and the EPSG code if the shape names one. A line in parts is taken as one.

    Raises ValueError if it is no line.
    """
    try:
        points, code = _parsed(shape)
        line = np.array([point[:2] for point in points], float)
    except (IndexError, KeyError, TypeError, struct.error):
        raise ValueError from None
    if line.ndim != 2 or line.shape[1] != 2 or not np.isfinite(line).all():
        raise ValueError
    return line, code


def _parsed(shape: Any) -> tuple[Any, int | None]:
    if isinstance(shape, str):
        if text := TEXT.fullmatch(shape):
            points = [point.strip("() \t\r\n").split() for point in text[2].split(",")]
            return points, int(text[1]) if text[1] else None
        shape = bytes.fromhex(shape.removeprefix("\\x"))
    if isinstance(shape, bytes | memoryview):
        return _from_binary(bytes(shape), 0)[:2]
    shape = getattr(shape, "__geo_interface__", shape)
    if not isinstance(shape, dict):
        return shape, None
    parts = shape["coordinates"] if shape["type"] == "MultiLineString" else [shape["coordinates"]]
    return [point for part in parts for point in part], None


def _from_binary(data: bytes, offset: int) -> tuple[list[Any], int | None, int]:
    """Also return where the shape ends."""
    order = "><"[data[offset]]
    kind, first = struct.unpack_from(f"{order}II", data, offset + 1)
    offset += 13 if kind & HAS_SRID else 9
    (count,) = struct.unpack_from(f"{order}I", data, offset - 4)
    code = first if kind & HAS_SRID else None
    thousands, plain_kind = divmod(kind & 0xFFFF, 1000)  # ISO adds 1000 for Z, 2000 for M, 3000 for both.
    if plain_kind == LINE:
        width = 2 + bool(kind & HAS_Z) + bool(kind & HAS_M) + (thousands + 1) // 2
        numbers = np.frombuffer(data, f"{order}f8", count * width, offset)
        return list(numbers.reshape(count, width)), code, offset + numbers.nbytes
    if plain_kind != LINES or offset > 13:
        raise ValueError
    points = []
    for _ in range(count):
        part, _, offset = _from_binary(data, offset)
        points += part
    return points, code, offset
