"""Trips as a driver is told them: a stretch for each street, with the turn that leads into it."""

import dataclasses
import itertools
import math
from collections.abc import Sequence

from kempe.search.result import Result
from ..drives import Drive, drives_of
from ..network import Network
from ..presentation import Served
from ..turns import STRAIGHT_ON, TURNING_BACK
from .junctions import Junctions, side_of
from .layout import Layout
from .roundabouts import roundabouts_of

SHARP = 135.0  # Degrees.
AHEAD = "straight on"
ORDINALS = ("first", "second", "third", "fourth")  # Nobody counts further while driving.
COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


@dataclasses.dataclass
class Stretch:
    """Consecutive parts of one street, which are all served or all passed."""

    turn: str
    name: str | None
    is_roundabout: bool
    drives: list[Drive] = dataclasses.field(default_factory=list)
    length: float = 0.0  # As in the layout, or 0 without one.
    forks: list[str] = dataclasses.field(default_factory=list)  # Where it is not plain how it goes on.
    until: str = ""

    @property
    def serves(self) -> bool:
        return self.drives[0].serves

    @property
    def cost(self) -> float:
        return math.fsum(drive.street.cost_of(drive.backwards) for drive in self.drives)

    @property
    def demand(self) -> float:
        return math.fsum(drive.street.demand for drive in self.drives if drive.serves)


class Guide:
    """Tells the trips through one network."""

    def __init__(self, network: Network, layout: Layout) -> None:
        self.junctions = Junctions(network, layout)
        self._layout = layout
        self._rings = roundabouts_of(self.junctions)

    def trips(self, result: Result[Served]) -> list[list[Stretch]]:
        trips = drives_of(self.junctions.network, result)
        return [self._stretches(drives) if drives else [] for drives in trips]

    def _stretches(self, drives: Sequence[Drive]) -> list[Stretch]:
        stretches = [self._begun(self._heading(drives[0]), drives[0])]
        circled = list[int]()  # The arcs since a roundabout was entered.
        for before, drive in itertools.pairwise(drives):
            circled = [*circled, before.arc] if before.arc in self._rings else []
            last = stretches[-1]
            turn = self._turn(before.arc, drive.arc, circled)
            if self._goes_on(before, drive, turn):
                self._note_fork(last, drive, turn)
                self._extend(last, drive)
            else:
                last.until = self._landmark(last, drive.arc)
                stretches.append(self._begun(turn, drive))
        stretches[-1].until = self.junctions.label(self.junctions.head(drives[-1].arc)) or "the finish"
        return stretches

    def _begun(self, turn: str, drive: Drive) -> Stretch:
        stretch = Stretch(turn, self._name(drive.arc), drive.arc in self._rings)
        self._extend(stretch, drive)
        return stretch

    def _extend(self, stretch: Stretch, drive: Drive) -> None:
        stretch.drives.append(drive)
        if self._layout.lengths is not None:
            stretch.length += self._layout.lengths[drive.arc // 2]

    def _name(self, arc: int) -> str | None:
        return self.junctions.names[arc // 2]

    def _heading(self, first: Drive) -> str:
        heading = self._layout.headings.ravel()[first.arc]
        if not self._layout.are_degrees or math.isnan(heading):
            return "start"
        return f"head {COMPASS[round(heading / 45) % len(COMPASS)]}"

    def _goes_on(self, before: Drive, drive: Drive, turn: str) -> bool:
        """Return whether a drive belongs to the same stretch as the one before."""
        on_rings = before.arc in self._rings, drive.arc in self._rings
        if before.serves != drive.serves or self._is_u_turn(before.arc, drive.arc):
            return False
        if any(on_rings):
            return all(on_rings)
        if self._name(before.arc) != self._name(drive.arc):
            return False
        if self._name(drive.arc) is not None:
            return True
        # Nothing says that two roads without names are one, unless there is no turn to tell.
        is_only_a_bend = bool(turn) and not self.junctions.has_side_roads(self.junctions.head(before.arc))
        return turn == AHEAD or is_only_a_bend

    def _note_fork(self, stretch: Stretch, drive: Drive, turn: str) -> None:
        """Say how a street goes on where it turns off at a junction, or where it branches."""
        before = stretch.drives[-1].arc
        if stretch.is_roundabout or not self.junctions.has_side_roads(self.junctions.head(before)):
            return
        if turn not in ("", AHEAD):
            place = self.junctions.address(self.junctions.head(before))
            where = f"after {stretch.length:,.0f} m" if self._layout.are_degrees else f"at {place}"
            stretch.forks.append(f"{turn} {where}")
        elif not turn and list(map(self._name, self.junctions.ways_on(before))).count(stretch.name) > 1:
            stretch.forks.append(f"go through {self.junctions.address(self.junctions.head(drive.arc))}")

    def _is_u_turn(self, arriving: int, leaving: int) -> bool:
        if self.junctions.head(leaving) != self.junctions.head(arriving ^ 1):
            return False
        if self.junctions.head(leaving) == self.junctions.head(arriving):  # A loop leads on.
            return False
        angle = self.junctions.angle(arriving, leaving)
        return leaving == arriving ^ 1 or angle is None or abs(angle) >= TURNING_BACK

    def _turn(self, arriving: int, leaving: int, circled: Sequence[int]) -> str:
        """Return the words for a turn, or none if its angle is unknown."""
        if self._is_u_turn(arriving, leaving):
            is_dead_end = self.junctions.is_dead_end(self.junctions.head(arriving))
            return "U-turn (dead end)" if is_dead_end else "U-turn"
        if leaving in self._rings:
            return "stay on the roundabout" if circled else "enter the roundabout"
        if circled:
            return self._exit(circled)
        angle = self.junctions.angle(arriving, leaving)
        if angle is None:
            return ""
        if side := side_of(angle):
            return f"turn sharp {side}" if abs(angle) > SHARP else f"turn {side}"
        return self._at_a_fork(arriving, leaving, angle)

    def _at_a_fork(self, arriving: int, leaving: int, angle: float) -> str:
        """Return the side to keep to, if another way on is about as straight."""
        others = (
            self.junctions.angle(arriving, arc) for arc in self.junctions.ways_on(arriving) if arc != leaving
        )
        rivals = [
            other
            for other in others
            if other is not None and abs(other) <= STRAIGHT_ON and abs(other) < abs(angle) + STRAIGHT_ON / 3
        ]
        if rivals and angle > max(rivals):
            return "keep left"
        return "keep right" if rivals and angle < min(rivals) else AHEAD

    def _exit(self, circled: Sequence[int]) -> str:
        circles, rest = divmod(len(circled) - 1, self._rings[circled[0]])
        last_round = circled[len(circled) - 1 - rest :]
        exits = sum(any(way not in self._rings for way in self.junctions.ways_on(arc)) for arc in last_round)
        return f"full circle, then exit {exits}" if circles else f"take exit {exits}"

    def _landmark(self, stretch: Stretch, leaving: int) -> str:
        """Return how a driver knows the end of a stretch: best by the name of a street that meets it."""
        junctions = self.junctions
        arriving = stretch.drives[-1].arc
        node = junctions.head(arriving)
        if leaving in self._rings and arriving not in self._rings:
            return "the roundabout"
        own = None if arriving in self._rings else self._name(arriving)
        for name in (self._name(leaving), *junctions.names_at(node)):
            if name not in (None, own):
                return str(name)
        if label := junctions.label(node):
            return label
        if junctions.is_dead_end(node):
            return "the dead end"
        if junctions.has_side_roads(node):
            return self._counted_turning(stretch, leaving)
        return "its end" if own != self._name(leaving) else ""

    def _counted_turning(self, stretch: Stretch, leaving: int) -> str:
        """Return which turning leads into a road that has no name of its own, such as "the second left"."""
        arcs = [drive.arc for drive in stretch.drives]
        side = side_of(self.junctions.angle(arcs[-1], leaving) or 0)
        if side is None or stretch.forks or self._is_u_turn(arcs[-1], leaving):
            return "a junction"
        passed = sum(self.junctions.has_turning(*turn, side) for turn in itertools.pairwise(arcs))
        return f"the {ORDINALS[passed]} {side}" if passed < len(ORDINALS) else "a junction"
