"""Labels that can be read: plain text, shortened, and clear of each other."""

import math
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.kernels import Floats
from kempe.wording import shortened
from .canvas import frame_map

MOST_LABELS, MOST_LETTERS = 80, 24
SIZE = 8  # Points.
LETTER_WIDTH = 0.62  # As a share of the size.
RING_POINTS = 385  # The height of the axes.
PLAIN = {"fontsize": SIZE, "parse_math": False}
# A white stroke around the letters would turn them into outlines, which an SVG viewer's fonts cannot replace.
BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}
SIDES = np.array([(0, 1), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def text_of(label: object) -> str:
    return shortened(label, MOST_LETTERS)


def _width(text: str) -> int:
    """Return the room that it takes, in Latin letters. Chinese and Japanese ones are twice as wide."""
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in text)


def label_rows(ax: Any, heights: Any, labels: Sequence[object], most: int = 50) -> None:
    every = -(-len(labels) // most) or 1
    ax.set_yticks(heights[::every], map(text_of, labels[::every]), **PLAIN)


def label_points(ax: Any, points: Floats, labels: Sequence[object], area: float) -> None:
    """Put each label on the freest side of its dot. One that finds no room is left out: the first come first.

    The axes must be complete, as this measures them.
    """
    if not 0 < len(labels) <= MOST_LABELS:
        return
    ax.figure.draw_without_rendering()
    centres = ax.transData.transform(points) * 72 / ax.figure.dpi
    radius = math.sqrt(area) / 2
    low, high = ax.bbox.get_points() * 72 / ax.figure.dpi
    dots = np.hstack((centres - radius, centres + radius))
    taken = np.zeros((0, 4))
    specks = np.tile(_along_lines(ax) * 72 / ax.figure.dpi, 2)  # Boxes without a size.
    style = {"ha": "center", "va": "center", "bbox": BACKING}
    for point, centre, text in zip(points, centres, map(text_of, labels), strict=True):
        half = SIZE * np.array([LETTER_WIDTH * _width(text), 1.1]) / 2
        offsets = SIDES * (half + (radius + 2) / np.hypot(*SIDES.T)[:, None])
        boxes = np.hstack((centre + offsets - half, centre + offsets + half))
        outside = (boxes[:, :2] < low).any(axis=1) | (boxes[:, 2:] > high).any(axis=1)
        on_labels = _overlaps(boxes, taken)
        on_lines = _overlaps(boxes, specks) > 0
        side = np.argmin(1000 * on_labels + 10 * outside + _overlaps(boxes, dots) + 0.5 * on_lines)
        if not on_labels[side]:
            taken = np.vstack((taken, boxes[side]))
            ax.annotate(text, point, offsets[side], textcoords="offset points", zorder=6, **style, **PLAIN)


def _along_lines(ax: Any) -> Any:
    """Return points on the tours and trips that are drawn, in pixels."""
    lines = [ax.transData.transform(line.get_xydata()) for line in ax.lines]
    return np.vstack(
        [np.zeros((0, 2)), *(np.linspace(each[:-1], each[1:], 30).reshape(-1, 2) for each in lines)]
    )


def _overlaps(boxes: Floats, others: Floats) -> Any:
    """Return how many of the others each box overlaps."""
    meet = (boxes[:, None, :2] < others[:, 2:]) & (others[:, :2] < boxes[:, None, 2:])
    return meet.all(axis=2).sum(axis=1)


def label_ring(ax: Any, points: Floats, labels: Sequence[object], area: float) -> None:
    """Write the labels outwards from the unit circle, and frame it with room for them."""
    texts = list(map(text_of, labels))
    longest = max(map(_width, texts), default=0)
    are_spokes = len(texts) * max(longest, 2) > 130  # Level ones would meet at the top and the bottom.
    for point, text in zip(points, texts, strict=True):
        x, y = outwards = point / (math.hypot(*point) or 1)
        turn = math.degrees(math.atan2(y, x)) + (180 if x < 0 else 0)
        spoke = {
            "rotation": turn,
            "rotation_mode": "anchor",
            "ha": "right" if x < 0 else "left",
            "va": "center",
        }
        level = {
            "ha": "center" if abs(x) < 0.2 else "right" if x < 0 else "left",
            "va": "center" if abs(y) < 0.5 else "top" if y < 0 else "bottom",
        }
        offset = outwards * (math.sqrt(area) / 2 + 3)
        style = spoke if are_spokes else level
        ax.annotate(text, point, offset, textcoords="offset points", zorder=6, **style, **PLAIN)
    share = (SIZE * LETTER_WIDTH * longest + math.sqrt(area) / 2 + 6) / RING_POINTS
    ax.update_datalim(np.array([(-1, -1), (1, 1)]) / (1 - 2 * share))
    frame_map(ax, margin=0)
