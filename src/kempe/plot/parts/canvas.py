"""What all pictures share: axes, colours, lines and titles."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from kempe.errors import MissingExtraError
from kempe.inputs.positions import Positions
from kempe.kernels import Floats
from kempe.outputs.shades import SHADES
from kempe.problems.catalogue import solver_of
from kempe.search.result import Result
from kempe.wording import figure

BLUE, VERMILION, GREY = SHADES[0], SHADES[5], "0.8"
SQUARE, WIDE = (6.5, 6.0), (8.0, 4.8)  # Inches.
MOST_EDGES = 40_000  # More only hide what lies under them.


def require_pyplot() -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise MissingExtraError("plots need Matplotlib: pip install 'kempe[plot]'") from None
    return pyplot


def new_axes(size: tuple[float, float] | None = None, projection: str | None = None) -> Any:
    return require_pyplot().figure(figsize=size, layout="constrained").add_subplot(projection=projection)


def size_for_rows(rows: int) -> tuple[float, float]:
    return WIDE[0], float(np.clip(1.3 + 0.3 * rows, 2.5, 9))


def shade(number: int) -> str:
    return SHADES[number % len(SHADES)]


def ink_on(background: str) -> str:
    red, green, blue = bytes.fromhex(background[1:])
    return "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else "white"


def strokes(lines: Iterable[Any]) -> Any:
    """Return the x and y of several lines as one, with gaps, which Matplotlib draws far more quickly."""
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for line in lines for part in (line, gap))]).T


def draw_edges(ax: Any, points: Floats, tails: Any, heads: Any, **style: Any) -> None:
    """Draw edges, by default as a grey background that is paler the more there are."""
    from matplotlib.collections import LineCollection

    shown = slice(None, None, -(-len(tails) // MOST_EDGES) or 1)
    faint = {
        "color": "0.6",
        "linewidth": 0.6,
        "alpha": float(np.clip(9 / (1 + len(tails)) ** 0.5, 0.15, 0.7)),
    }
    lines: Any = np.stack((points[tails[shown]], points[heads[shown]]), axis=1)
    ax.add_collection(LineCollection(lines, **({"zorder": 1} | (style or faint))))


def dot_area(count: int, most: float = 260) -> float:
    return float(np.clip(11_000 / max(1, count), 3, most))


def aspect_of(positions: Positions) -> float:
    """Return the aspect ratio at which a map of these positions is not distorted.

    Away from the equator, a degree of longitude is shorter than one of latitude.
    """
    known = positions.points[~np.isnan(positions.points[:, 0])]
    if not positions.are_degrees or not len(known) or np.any(np.abs(known) > (360, 85)):
        return 1.0
    return 1 / math.cos(math.radians(known[:, 1].mean()))


def frame_map(ax: Any, aspect: float = 1.0, margin: float = 0.06) -> None:
    ax.margins(margin)
    ax.autoscale_view()
    ax.set_aspect(aspect, adjustable="datalim")
    ax.set_axis_off()


def add_legend(ax: Any) -> Any:
    return ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8)


def whole_ticks(axis: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))


def entitle(ax: Any, result: Result[Any], *remarks: str) -> Any:
    """Give the axes a title with the result's value and bound, and a line for each remark."""
    if result.optimal:
        proof = ", proven optimal"
    elif result.bound:
        proof = f", bound {result.bound:,.8g}"
    else:
        proof = ""
    value = figure(result.value) if isinstance(result.value, int) else f"{result.value:,.8g}"
    headline = f"{solver_of(result.problem).unit}: {value}{proof}"
    ax.set_title("\n".join(filter(None, [headline, *remarks])), fontsize=10)
    return ax
