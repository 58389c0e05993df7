"""Coordinate systems, and metres on the ground."""

import re
import reprlib
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.kernels import Floats

DEGREES = re.compile(r"(\+init=)?(epsg:)?4326|(ogc:)?crs84|wgs ?84", re.IGNORECASE)
WGS84 = "EPSG:4326"
EQUATORIAL_RADIUS, SQUARED_ECCENTRICITY = 6_378_137.0, 6.69437999014e-3  # Of WGS 84.
INSTALL_GIS = "install the extra: pip install 'kempe[gis]'"


def could_be_degrees(points: Any) -> Any:
    """Return for each point whether it is in the range of a longitude and a latitude."""
    return (np.abs(points) <= (180, 90)).all(axis=-1)


def in_degrees(points: Floats, crs: str | None) -> Floats:
    """Return longitudes and latitudes. Without a reference system, numbers that could be degrees are."""
    if crs is not None and not DEGREES.fullmatch(crs):
        points = _converted(points, crs)
    for x, y in points[~could_be_degrees(points)][:1].tolist():
        advice = "" if crs else "; export the streets in EPSG:4326, or name their system in the graph's crs"
        raise InputError(f"a map needs longitudes and latitudes, and {x:.10g}, {y:.10g} are none{advice}")
    return points


def _converted(points: Floats, crs: str) -> Floats:
    system = reprlib.repr(crs)
    try:
        import pyproj
    except ImportError:
        raise InputError(f"converting the coordinates from {system} needs pyproj; {INSTALL_GIS}") from None
    try:
        transformer = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"the coordinates cannot be converted from {system} to degrees") from None
    return np.column_stack(transformer.transform(*points.T.tolist()))


def in_space(degrees: Any) -> Floats:
    """Return points of the ellipsoid in metres from the earth's centre.

    Over 10 km, the straight line between two is a millimetre shorter than the way on the ground.
    """
    longitude, latitude = np.radians(degrees).T
    radius = EQUATORIAL_RADIUS / np.sqrt(1 - SQUARED_ECCENTRICITY * np.sin(latitude) ** 2)
    from_axis = radius * np.cos(latitude)
    height = radius * (1 - SQUARED_ECCENTRICITY) * np.sin(latitude)
    return np.stack((from_axis * np.cos(longitude), from_axis * np.sin(longitude), height), axis=-1)


def step_lengths(degrees: Floats) -> Floats:
    """Return the metres from each point to the next."""
    lengths: Floats = np.linalg.norm(np.diff(in_space(degrees), axis=0), axis=1)
    return lengths


def position_text(longitude: float, latitude: float, decimals: int = 5) -> str:
    """Return a position as a depot may be typed."""
    return f"{longitude:z.{decimals}f},{latitude:z.{decimals}f}"


def distance_text(metres: float) -> str:
    if metres >= 10_000:
        return f"{metres / 1000:,.0f} km"
    return f"{metres:.1f} m" if metres < 10 else f"{metres:,.0f} m"
