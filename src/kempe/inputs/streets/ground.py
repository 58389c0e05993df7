"""A network on the ground: which junction or street is near a position."""

import functools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.inputs.gis.globe import in_degrees, in_space, position_text
from kempe.inputs.streets.atlas import Atlas
from kempe.kernels import Floats
from kempe.search.parameters import is_real

NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*"
POSITION = re.compile(rf"\s*[(\[]?{NUMBER},{NUMBER}[)\]]?\s*")

Position = tuple[float, float]  # A longitude and a latitude.


def as_position(given: Any) -> Position | None:
    """Return the numbers of a pair, of a Shapely point or of the text "LON,LAT"; or else None."""
    if isinstance(given, str):
        text = POSITION.fullmatch(given.replace("\N{MINUS SIGN}", "-"))
        return (float(text[1]), float(text[2])) if text else None
    if getattr(given, "geom_type", None) == "Point" and not given.is_empty:
        return given.x, given.y
    pair = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(pair, list | tuple) and len(pair) == 2 and all(is_real(x) and abs(x) < 1e300 for x in pair):
        return float(pair[0]), float(pair[1])
    return None


class Ground:
    """An atlas in metres. Nothing is worked out until it is asked for."""

    def __init__(self, atlas: Atlas) -> None:
        self.atlas = atlas

    @functools.cached_property
    def _drawing(self) -> Any:
        return self.atlas.drawing()

    @property
    def is_known(self) -> bool:
        """Whether the ends of all streets have coordinates."""
        _, tails, heads, *_ = self.atlas.edges
        return len(tails) > 0 and not np.isnan(self._drawing.points[np.append(tails, heads)]).any()

    @functools.cached_property
    def degrees(self) -> Floats:
        """Where the nodes lie, NaN if unknown."""
        points: Floats = self._drawing.points.copy()
        is_placed = ~np.isnan(points[:, 0])
        points[is_placed] = in_degrees(points[is_placed], self._drawing.crs)
        return points

    @functools.cached_property
    def nodes(self) -> Floats:
        return in_space(self.degrees)

    @functools.cached_property
    def _segments(self) -> tuple[Floats, Floats, Any]:
        """The start of each straight part of a street, the vector to its end, and its row."""
        lines = self._drawing.lines
        points = in_space(in_degrees(np.concatenate(lines), self._drawing.crs))
        rows = np.repeat(np.arange(len(lines)), list(map(len, lines)))
        is_step = rows[:-1] == rows[1:]
        return points[:-1][is_step], np.diff(points, axis=0)[is_step], rows[:-1][is_step]

    def position_of(self, node: int) -> str:
        return position_text(*self.degrees[node].tolist())

    def nearest_node(self, position: Position, among: Sequence[int] | Any) -> tuple[float, int]:
        """Return the metres to the nearest of these nodes, and that node."""
        metres = np.linalg.norm(self.nodes[among] - in_space(position), axis=1)
        return float(metres.min()), int(among[metres.argmin()])

    def nearest_street(self, point: Floats, is_wanted: Any = None) -> tuple[float, int]:
        """Return the metres from a point in space to the nearest street, and its row. Rows may be masked."""
        starts, steps, rows = self._segments
        offsets = point - starts
        along = np.einsum("ij,ij->i", offsets, steps) / np.maximum(np.einsum("ij,ij->i", steps, steps), 1e-12)
        metres = np.linalg.norm(offsets - along.clip(0, 1)[:, None] * steps, axis=1)
        if is_wanted is not None:
            metres[~is_wanted[rows]] = np.inf
        return float(metres.min()), int(rows[metres.argmin()])
