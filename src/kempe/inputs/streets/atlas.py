"""Where a network's nodes and streets lie. Nothing is parsed until a map or a picture is wanted."""

import math
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.edges import Edges
from kempe.inputs.gis.geometry import parsed_line
from kempe.inputs.gis.globe import DEGREES, could_be_degrees, position_text
from kempe.inputs.positions import as_point, position_in
from kempe.inputs.streets.columns import Columns
from kempe.inputs.tables.marks import as_list
from kempe.kernels import Floats
from kempe.wording import listing

LONG_STREET = 0.1  # Degrees. If most streets are longer, numbers without a system are no degrees.


class Drawing(NamedTuple):
    points: Floats  # Of the nodes, NaN if unknown.
    lines: list[Floats]  # Of the rows, each from its tail to its head.
    crs: str | None

    @property
    def is_in_degrees(self) -> bool:
        """Whether its numbers are longitudes and latitudes: by its system, or else by their sizes."""
        if self.crs is not None:
            return bool(DEGREES.fullmatch(self.crs))
        spans = [span for line in self.lines if not math.isnan(span := math.dist(line[0], line[-1]))]
        known = self.points[~np.isnan(self.points[:, 0])]
        return bool(spans and np.median(spans) <= LONG_STREET and could_be_degrees(known).all())


class Atlas(NamedTuple):
    edges: Edges
    columns: Columns[list[Any]]
    of_nodes: Sequence[Any] = ()  # Their attributes.
    crs: str | None = None
    drawn: Drawing | None = None  # If the streets were lines on a map. Each label is then a position.

    @property
    def is_map(self) -> bool:
        return self.drawn is not None

    def name(self, row: int) -> str | None:
        name = self.columns.name[row]
        return None if name is None else " / ".join(map(str, as_list(name)))

    def names_at(self, node: int) -> list[str]:
        """Return the names of the streets that meet at a node."""
        return sorted({name for row in self._rows_at(node) if (name := self.name(row))})

    def street_title(self, row: int, tail: int, head: int) -> str:
        """Return what a message calls a street."""
        name = self.name(row)
        if not (self.is_map or name or self.names_at(tail) or self.names_at(head)):
            return f"the street from {self.node_title(tail)} to {self.node_title(head)}"
        start, end = (self._end_title(node, name) for node in (tail, head))
        title = name or "an unnamed street"
        if start != end or not self.is_map:
            title += f" from {start} to {end}"
        if self.drawn is None:
            return title
        line = self.drawn.lines[row]
        middle = (line[len(line) // 2] + line[(len(line) - 1) // 2]) / 2
        return f"{title} (near {position_text(*middle.tolist())})"

    def node_title(self, node: int) -> str:
        """Return what a message calls a node."""
        label, names = self.edges.labels[node], self.names_at(node)
        if not names:
            return repr(label)
        if len(names) > 1:
            place = f"the junction of {listing(names)}"
        else:
            place = f"{'the end of' if len(self._rows_at(node)) == 1 else 'a junction on'} {names[0]}"
        return f"{place} ({label})" if self.is_map else f"{place} (node {label!r})"

    def _rows_at(self, node: int) -> list[int]:
        rows: list[int] = np.flatnonzero((self.edges.tails == node) | (self.edges.heads == node)).tolist()
        return rows

    def _end_title(self, node: int, own_name: str | None) -> str:
        """Return what one end of a street is called: after a street that meets it there, if any does."""
        if others := [name for name in self.names_at(node) if name != own_name]:
            return others[0]
        if not self.is_map:
            return repr(self.edges.labels[node])
        return "its end" if len(self._rows_at(node)) == 1 else "a junction"

    def drawing(self, positions: Mapping[Hashable, Any] | None = None) -> Drawing:
        """Positions replace all that the input says. A street without a shape is straight."""
        if self.drawn is not None and positions is None:
            return Drawing(self.drawn.points.copy(), list(self.drawn.lines), self.drawn.crs)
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
