"""A page with a map that can be zoomed, and a sheet to print for each journey on it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.kernels import Floats
from kempe.outputs.changes import CHANGED, DIFFERS
from kempe.outputs.pages import SHARED_TEMPLATES, Page
from kempe.outputs.shades import SHADES
from kempe.search.showing.tables import AnswerTable
from kempe.wording import printable

EARTH_RADIUS = 6_371_008.8  # Metres.
MOST_LATITUDE = 85.0  # Mercator's projection has no poles.
GRID = 10**6  # Points are whole numbers up to this, which keeps the page small.
MOST_OPEN_ROWS = 3000  # A browser is slow to lay out more, so longer sheets start folded.


class Mark(NamedTuple):
    point: Floats
    text: str


class Streets(NamedTuple):
    """The lines that journeys follow, and whatever else the map shows when all are switched off."""

    lines: Sequence[Floats]
    are_degrees: bool  # Otherwise they lie in a plane, in unknown units.
    names: Sequence[str | None] = ()  # Of the lines.
    marks: Sequence[Mark] = ()
    depots: Sequence[Mark] = ()
    skipped: Sequence[int] = ()  # Lines that should have been served.


class Leg(NamedTuple):
    arc: int  # Twice a line's index, and 1 more if it is followed backwards.
    serves: bool
    step: int = 0  # The line of the sheet that it belongs to, if the map is to show that.
    signs: str = ""


class Journey(NamedTuple):
    title: str
    facts: Sequence[str]
    sheet: AnswerTable
    legs: Sequence[Leg] = ()
    start: Mark | None = None
    end: Mark | None = None


def map_page(
    title: str,
    facts: Sequence[str],
    streets: Streets | None,
    journeys: Sequence[Journey],
    appendices: Mapping[str, AnswerTable] | None = None,
) -> Page:
    """Return the page. Without streets, it has the sheets alone."""
    legs = [leg for journey in journeys for leg in journey.legs]
    context = {
        "title": title,
        "facts": facts,
        "journeys": journeys,
        "appendices": appendices or {},
        "shades": SHADES,
        "drawing": None if streets is None else _drawing(streets, journeys),
        "has_passing": not all(leg.serves for leg in legs),
        "has_changed": any(CHANGED in leg.signs for leg in legs),
        "has_differing": any(DIFFERS in leg.signs for leg in legs),
        "starts_open": sum(len(list(journey.sheet.rows)) for journey in journeys) <= MOST_OPEN_ROWS,
    }
    return Page(SHARED_TEMPLATES / "map.html", context)


class _Projection:
    """Puts points on a grid whose second axis runs down, as on a screen."""

    def __init__(self, points: Floats, *, are_degrees: bool) -> None:
        self._are_degrees = are_degrees
        self._west = _western_edge(points[:, 0]) if are_degrees else 0.0
        flat = self._flat(points)
        self._corner = flat.min(axis=0)
        self.unit = float(np.ptp(flat, axis=0).max() or 1) / GRID

    @property
    def equator(self) -> float:
        return float(-self._corner[1] / self.unit)

    def on_grid(self, points: Floats) -> Any:
        return np.rint((self._flat(points) - self._corner) / self.unit).astype(int)

    def _flat(self, points: Floats) -> Floats:
        """Return Mercator's projection of degrees, which keeps the angles of turns."""
        if not self._are_degrees:
            return np.asarray(points * (1, -1))
        east = np.radians((points[:, 0] - self._west) % 360)
        north = np.arcsinh(np.tan(np.radians(points[:, 1].clip(-MOST_LATITUDE, MOST_LATITUDE))))
        return np.column_stack((EARTH_RADIUS * east, -EARTH_RADIUS * north))


def _western_edge(longitudes: Floats) -> float:
    """Return the longitude after the widest gap, so that a map may span the date line."""
    ordered = np.sort(longitudes)
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    return float(ordered[gaps.argmax()])


def _drawing(streets: Streets, journeys: Sequence[Journey]) -> dict[str, Any]:
    """Return what the page's script draws."""
    points = np.vstack(streets.lines)
    projection = _Projection(points, are_degrees=streets.are_degrees)
    ends = 2 * np.cumsum([len(line) for line in streets.lines])
    numbers = projection.on_grid(points).ravel().tolist()

    def marked(mark: Mark | None) -> list[object] | None:
        return mark and [*projection.on_grid(mark.point[None])[0].tolist(), printable(mark.text)]

    return {
        "lines": [numbers[start:end] for start, end in zip([0, *ends[:-1]], ends, strict=True)],
        "names": [printable(name or "") for name in streets.names],
        "marks": list(map(marked, streets.marks)),
        "depots": list(map(marked, streets.depots)),
        "skipped": list(streets.skipped),
        "unit": projection.unit,
        "globe": {"equator": projection.equator, "radius": EARTH_RADIUS} if streets.are_degrees else None,
        "journeys": [
            {
                "legs": [(leg.arc, int(leg.serves), leg.step) for leg in journey.legs],
                "changed": [leg.arc for leg in journey.legs if CHANGED in leg.signs],
                "differs": [leg.arc for leg in journey.legs if DIFFERS in leg.signs],
                "start": marked(journey.start),
                "end": marked(journey.end),
            }
            for journey in journeys
        ],
    }
