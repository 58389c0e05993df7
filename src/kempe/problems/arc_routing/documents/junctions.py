"""What a driver sees at a node: the ways on, their angles, and the names on the signs."""

import collections
import math
import re

from kempe.wording import listing
from ..network import Network
from ..turns import STRAIGHT_ON, turn_angles
from .layout import Layout

ONLY_NUMBERS = re.compile(r"[-+\d\s.,()]*")  # An id or a position, which is on no sign.
ROAD_NUMBERS = re.compile(r"\d+(;\d+)*")  # As OpenStreetMap lists them.


class Junctions:
    """Arcs are numbered as in a `Drive`."""

    def __init__(self, network: Network, layout: Layout) -> None:
        assert network.atlas is not None
        self.network = network
        self.layout = layout
        self.names = [_spoken(network.atlas.name(street.row)) for street in network.streets]
        # A node's number is then all that a driver has to go by.
        self._needs_numbers = not network.atlas.is_map and (layout.lines is None or not any(self.names))
        self._leaving = collections.defaultdict[int, list[int]](list)
        self._meeting = collections.defaultdict[int, list[int]](list)
        for number, street in enumerate(network.streets):
            for backwards, (tail, _) in enumerate(street.directions):
                self._leaving[tail].append(2 * number + backwards)
            for node in street.arc(False):
                self._meeting[node].append(number)

    def head(self, arc: int) -> int:
        return self.network.streets[arc // 2].arc(arc % 2)[1]

    def ways_on(self, arc: int) -> list[int]:
        """Return the arcs that may follow this one, but for the way back along it."""
        return [onward for onward in self._leaving[self.head(arc)] if onward != arc ^ 1]

    def is_dead_end(self, node: int) -> bool:
        return len(self._meeting[node]) == 1

    def has_side_roads(self, node: int) -> bool:
        return len(self._meeting[node]) > 2

    def angle(self, arriving: int, leaving: int) -> float | None:
        """Return the degrees of a turn, to the left, or None if they are unknown."""
        angle = float(turn_angles(self.layout.headings, arriving, leaving))
        return None if math.isnan(angle) else angle

    def has_turning(self, arriving: int, leaving: int, side: str) -> bool:
        """Return whether a driver who goes from one arc into the next passes a way on to that side."""
        angles = (self.angle(arriving, arc) or 0 for arc in self.ways_on(arriving) if arc != leaving)
        return any(side_of(angle) == side for angle in angles)

    def names_at(self, node: int) -> list[str]:
        return list(dict.fromkeys(name for street in self._meeting[node] if (name := self.names[street])))

    def label(self, node: int) -> str:
        """Return a node's label, or nothing if it would only puzzle a driver."""
        label = str(self.network.labels[node])
        return label if self._needs_numbers or not ONLY_NUMBERS.fullmatch(label) else ""

    def address(self, node: int) -> str:
        """Return what to call the node where a trip starts or ends."""
        if label := self.label(node):
            return label
        names = self.names_at(node)
        if len(names) > 1:
            return f"the corner of {listing(names[:2])}"
        if names:
            return f"the end of {names[0]}" if self.is_dead_end(node) else names[0]
        return str(self.network.labels[node])


def side_of(angle: float) -> str | None:
    """Return "left" or "right", or None for a turn that counts as straight on."""
    if abs(angle) <= STRAIGHT_ON:
        return None
    return "left" if angle > 0 else "right"


def _spoken(name: str | None) -> str | None:
    """Return a street's name. A bare number would be taken for a distance, so it becomes "road 7"."""
    if name and ROAD_NUMBERS.fullmatch(name):
        return f"road {name.replace(';', '/')}"
    return name or None
