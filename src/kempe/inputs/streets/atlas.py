"""Where a network's nodes and streets lie. Nothing is parsed until a map or a picture is wanted."""

import math
import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.edges import Edges
from kempe.inputs.positions import as_point, position_in
from kempe.inputs.streets.columns import Columns
from kempe.inputs.streets.shapes import parsed_line
from kempe.inputs.tables.marks import as_list
from kempe.kernels import Floats

DEGREES = re.compile(r"(\+init=)?(epsg:)?4326|(ogc:)?crs84|wgs ?84", re.IGNORECASE)


class Drawing(NamedTuple):
    points: Floats  # Of the nodes, NaN if unknown.
    lines: list[Floats]  # Of the rows, each from its tail to its head.
    crs: str | None


class Atlas(NamedTuple):
    edges: Edges
    columns: Columns[list[Any]]
    of_nodes: Sequence[Any] = ()  # Their attributes.
    crs: str | None = None

    def name(self, row: int) -> str | None:
        name = self.columns.name[row]
        return None if name is None else " / ".join(map(str, as_list(name)))

    def street_title(self, row: int, tail: int, head: int) -> str:
        """Return what a message calls a street."""
        return f"the street from {self.node_title(tail)} to {self.node_title(head)}"

    def node_title(self, node: int) -> str:
        """Return what a message calls a node."""
        return repr(self.edges.labels[node])

    def drawing(self, positions: Mapping[Hashable, Any] | None = None) -> Drawing:
        """Positions replace all that the input says. A street without a shape is straight."""
        labels, tails, heads, *_ = self.edges
        points, crs, shapes = np.full((len(labels), 2), math.nan), self.crs, dict[int, Floats]()
        given = map(position_in, self.of_nodes) if positions is None else map(positions.get, labels)
        for node, position in enumerate(given):
            points[node] = as_point(position)
        pairs = list(zip(tails.tolist(), heads.tolist(), strict=True))
        if positions is None:
            shapes, crs = self._shapes()
            self._place_ends(points, pairs, shapes)
        lines = [_from(points[pair[0]], shapes.get(row, points[[*pair]])) for row, pair in enumerate(pairs)]
        return Drawing(points, lines, crs)

    def _shapes(self) -> tuple[dict[int, Floats], str | None]:
        shapes, crs = {}, self.crs
        for row, shape in enumerate(self.columns.shape):
            if shape is None or (isinstance(shape, str) and shape.endswith("EMPTY")):
                continue
            try:
                shapes[row], code = parsed_line(shape)
            except ValueError:
                tail, head = (self.edges.labels[ends[row]] for ends in self.edges[1:3])
                raise InputError(
                    f"the geometry of the street from {tail!r} to {head!r} is no line: {reprlib.repr(shape)}"
                ) from None
            crs = crs or (f"EPSG:{code}" if code else None)
        return shapes, crs

    def _place_ends(self, points: Floats, pairs: list[tuple[int, int]], shapes: dict[int, Floats]) -> None:
        """Give a node without coordinates those of a street's end."""
        columns = self.columns
        ends = zip(columns.tail_x, columns.tail_y, columns.head_x, columns.head_y, strict=True)
        for row, (pair, given) in enumerate(zip(pairs, ends, strict=True)):
            for side, node in enumerate(pair):
                if math.isnan(points[node, 0]):
                    points[node] = shapes[row][-side] if row in shapes else as_point(given[2 * side :][:2])


def _from(start: Floats, line: Floats) -> Floats:
    return line[::-1] if math.dist(start, line[-1]) < math.dist(start, line[0]) else line


def in_degrees(points: Floats, crs: str | None) -> Floats:
    """Return longitudes and latitudes. Without a reference system, numbers that could be degrees are."""
    if crs is not None and not DEGREES.fullmatch(crs):
        points = _converted(points, crs)
    for x, y in points[~(np.abs(points) <= (180, 90)).all(axis=1)][:1].tolist():
        advice = "" if crs else "; export the streets in EPSG:4326, or name their system in the graph's crs"
        raise InputError(f"a map needs longitudes and latitudes, and {x:.10g}, {y:.10g} are none{advice}")
    return points


def _converted(points: Floats, crs: str) -> Floats:
    system = reprlib.repr(crs)
    try:
        import pyproj
    except ImportError:
        raise InputError(f"converting the coordinates from {system} needs pyproj: install it") from None
    try:
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"the coordinates cannot be converted from {system} to degrees") from None
    return np.column_stack(transformer.transform(*points.T))
