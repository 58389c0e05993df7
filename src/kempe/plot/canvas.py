"""What all pictures share."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, KempeError

# Okabe and Ito's colours for colour-blind readers, and then some of Tol's.
SHADES = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#332288",
    "#999933",
    "#882255",
    "#44aa99",
)
MOST_LABELS = 50
LABEL_STYLE = {"xytext": (0, 11), "textcoords": "offset points", "ha": "center", "fontsize": 8}


class MissingExtraError(KempeError, ImportError):
    pass


def points_of(vertices: Sequence[Hashable], positions: Mapping[Hashable, Any] | None, ranks: Any) -> Any:
    """Without positions, the vertices stand on a circle in the order of their ranks."""
    if positions is None:
        angles = 2 * np.pi * ranks / max(1, len(ranks))
        return np.column_stack((np.sin(angles), np.cos(angles)))
    if missing := [vertex for vertex in vertices if vertex not in positions]:
        raise InputError(f"vertex {missing[0]!r} has no position")
    try:
        return np.array([positions[vertex] for vertex in vertices], float).reshape(len(vertices), 2)
    except (TypeError, ValueError):
        raise InputError("each position must be a pair of numbers") from None


def new_axes(projection: str | None = None) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise MissingExtraError("plots need Matplotlib: pip install 'kempe[plot]'") from None
    return pyplot.figure(layout="constrained").add_subplot(projection=projection)


def strokes(lines: Iterable[Any]) -> Any:
    """Return the x and y of several lines as one, with gaps, which Matplotlib draws far more quickly."""
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for line in lines for part in (line, gap))]).T


def shade(number: int) -> str:
    return SHADES[number % len(SHADES)]
