"""Turns from one street into the next: their angles, their kinds, and the rules for them."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.inputs.streets.atlas import Drawing
from kempe.kernels import Floats
from kempe.long_runs.fingerprints import Fields

STRAIGHT_ON = 45.0  # Degrees to either side.
TURNING_BACK = 160.0  # Degrees. Onto a parallel street, a wider turn is no U-turn.
SIGHT = 15.0  # Metres. A heading is taken over this much of a street, so that a kink does not count.
METRES_A_DEGREE = 111_320.0


@dataclasses.dataclass(frozen=True)
class TurnRules:
    """What turns cost, and which are banned. An infinite cost bans a kind."""

    u: float = 0.0
    left: float = 0.0
    right: float = 0.0
    banned: tuple[tuple[int, int, int], ...] = ()  # The nodes from, via and to, sorted.
    headings: Floats | None = None  # Of the network's streets, as `headings_of` gives them.

    @property
    def costs(self) -> tuple[float, float, float]:
        return self.u, self.left, self.right

    @property
    def bans_any(self) -> bool:
        return bool(self.banned) or math.inf in self.costs

    @property
    def are_symmetric(self) -> bool:
        """Whether a stretch of two-way streets costs the same when it is driven backwards."""
        return self.left == self.right and not self.banned

    @property
    def identity(self) -> Fields:
        """What a checkpoint's fingerprint covers. Other machines may round an angle differently."""
        headings = None if self.headings is None else np.nan_to_num(self.headings, nan=360).round(3) + 0.0
        return Fields(costs=list(self.costs), banned=list(self.banned), headings=headings)


def headings_of(drawing: Drawing, rows: Sequence[int], tails: Sequence[int]) -> Floats:
    """Return the direction in which each street leaves its tail and its head, in degrees anticlockwise.

    The streets have these rows of the drawing. A direction is NaN without coordinates, or without a length.
    """
    are_degrees = drawing.is_in_degrees
    steps = np.zeros((len(rows), 2, 2))
    for street, (row, tail) in enumerate(zip(rows, tails, strict=True)):
        line = drawing.lines[row]
        if math.dist(line[-1], drawing.points[tail]) < math.dist(line[0], drawing.points[tail]):
            line = line[::-1]
        if are_degrees:
            line = line * (METRES_A_DEGREE * math.cos(math.radians(line[0, 1])), METRES_A_DEGREE)
        steps[street] = _first_step(line), _first_step(line[::-1])
    headings: Floats = np.degrees(np.arctan2(steps[..., 1], steps[..., 0]))
    headings[~steps.any(axis=2)] = math.nan
    return headings


def _first_step(line: Floats) -> Any:
    """Return the vector from a line's start to a point a little way along it."""
    if len(line) == 2:
        return line[1] - line[0]
    along = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    sight = min(SIGHT, along[-1] / 3)
    return [np.interp(sight, along, axis) - axis[0] for axis in line.T]


def turn_angles(headings: Floats, arriving: Any, leaving: Any) -> Any:
    """Return by how many degrees a vehicle turns from one arc into the next: left is positive.

    Arc 2s runs along street s, and 2s + 1 against it.
    """
    of_arcs = headings.ravel()
    return (of_arcs[leaving] - of_arcs[arriving ^ 1]) % 360 - 180
