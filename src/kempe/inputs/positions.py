"""Where an input says that its vertices lie. It is only asked when a picture is drawn."""

import math
import warnings
from collections.abc import Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError, KempeWarning
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.formats import tsplib
from kempe.inputs.formats.detection import detect_format
from kempe.inputs.formats.gml import gml_node_fields
from kempe.inputs.formats.graphml import read_attributed_graphml
from kempe.inputs.formats.pajek import pajek_coordinates
from kempe.inputs.hints import Hints
from kempe.inputs.matrices.numbers import as_floats
from kempe.inputs.objects.libraries import attributes_of_vertices, vertices_of
from kempe.inputs.recognition import is_library_graph, is_path
from kempe.inputs.tables.opening import opened
from kempe.kernels import Floats

GLOBE_AXES = (("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))


class Positions(NamedTuple):
    points: Floats
    are_degrees: bool = False  # Said to be: small numbers alone do not tell.


def positions_in(source: Any, hints: Hints, labels: Sequence[Hashable]) -> Positions | None:
    """Return None unless every vertex has coordinates, and they are not all one point."""
    of_vertices: Sequence[Any] = ()
    if is_library_graph(source):
        known = dict(zip(vertices_of(source), attributes_of_vertices(source), strict=True))
        of_vertices = [known.get(label) for label in labels]
    elif is_path(source) and Path(source).is_file():  # A pipe cannot be read twice.
        of_vertices = _attributes_in_file(source, hints)
    if not labels or len(of_vertices) != len(labels):
        return None
    points = np.array([as_point(position_in(attributes)) for attributes in of_vertices])
    if np.isnan(points).any() or not np.ptp(points, axis=0).any():
        return None
    return Positions(points, _axes_of(_in_lower_case(of_vertices[0])) in GLOBE_AXES)


def _attributes_in_file(path: Any, hints: Hints) -> Sequence[Any]:
    """Return them in the vertices' order. What is wrong with the file was said when it was first read."""
    try:
        with warnings.catch_warnings(action="ignore", category=KempeWarning):
            text = opened(read_source(path), hints)
            if not isinstance(text, Source):
                return ()
            if tsplib.SIGNATURE.search(text.content):
                return [{"pos": point} for point in tsplib.display_data(text)]
            match hints.format or detect_format(text):
                case "graphml":
                    return read_attributed_graphml(text).of_nodes
                case "gml":
                    return gml_node_fields(text)
                case "pajek":
                    return [{"pos": point} for point in pajek_coordinates(text)]
    except InputError:
        pass
    return ()


def position_in(attributes: Any) -> Any:
    named = _in_lower_case(attributes)
    axes = _axes_of(named)
    return tuple(map(named.get, axes)) if axes else named.get("pos")


def _in_lower_case(attributes: Any) -> dict[str, Any]:
    """Of two names that differ only in case, the lower one counts."""
    if not isinstance(attributes, Mapping):
        return {}
    return {str(name).lower(): value for name, value in attributes.items()} | dict(attributes)


def _axes_of(named: Mapping[str, Any]) -> tuple[str, str] | None:
    return next(((x, y) for x, y in (("x", "y"), *GLOBE_AXES) if x in named and y in named), None)


def as_point(position: Any) -> Floats:
    """Return two NaNs if it is none. Text may have a decimal comma."""
    if isinstance(position, tuple):
        position = [part.replace(",", ".") if isinstance(part, str) else part for part in position]
    point = as_floats(position)
    is_sound = point is not None and point.shape == (2,) and np.isfinite(point).all()
    return point if point is not None and is_sound else np.full(2, math.nan)
