"""The way that a trip or a tour runs."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.kernels import Floats


def draw_arrows(ax: Any, lines: Sequence[Floats], aspect: float, color: str, width: float) -> None:
    """Put a head on the longest piece of each line."""
    pieces = [
        max(itertools.pairwise(line), key=lambda ends: math.dist(*ends)) for line in lines if len(line) > 1
    ]
    pieces = [ends for ends in pieces if math.dist(*ends)]
    if not pieces:
        return
    starts, ends = np.array(pieces).transpose(1, 0, 2)
    angles = np.arctan2(*((ends - starts) * (1, aspect)).T[::-1])
    size = (3 + 2.2 * width) / 72
    head = {"width": size / 5, "headwidth": 4.5, "headlength": 5, "headaxislength": 4.5, "minlength": 0}
    style = {"units": "inches", "scale_units": "inches", "scale": 1 / size, "pivot": "middle", "zorder": 4}
    ax.quiver(*((starts + ends) / 2).T, np.cos(angles), np.sin(angles), color=color, **head, **style)


def mark_ends(ax: Any, starts: Floats, ends: Floats) -> None:
    """Mark each start with a square, and each end that is no start with a diamond."""
    starts = np.unique(starts, axis=0)
    ax.plot(*starts.T, "ks", markersize=8, zorder=5)
    for end in np.unique(ends, axis=0):
        if not np.isclose(starts, end, rtol=1e-9).all(axis=1).any():
            ax.plot(*end, "kD", markersize=7, zorder=5)
