"""The nodes where trips start and end, which may be given by their positions."""

import functools
import reprlib
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.inputs.gis.globe import could_be_degrees, distance_text, in_space
from kempe.inputs.gis.noding import components
from kempe.inputs.ledger import located
from kempe.inputs.recognition import in_stable_order, is_collection
from kempe.inputs.side_data.candidates import MismatchError
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.inputs.streets.ground import Ground, Position, as_position
from kempe.wording import option
from ..network import Street
from ..parameters import RouteParameters

FARTHEST = 1000.0  # Metres from a position to the nearest street.
ABOUT_AS_NEAR = 100.0  # Metres that it is worth going further, for a junction that is not cut off.
TINY = 0.1  # A part of the network with less than this share of the largest part's nodes.


def named_depots(parameters: RouteParameters, in_file: Any) -> list[Any]:
    depots = parameters.depots
    if depots is None:
        depot = in_file if parameters.depot is None else parameters.depot
        if depot is None:
            raise InputError(f"name the depot, with {option('depot', ...)}")
        return [depot]
    if parameters.depot is not None:
        raise InputError("pass either depot or depots, not both")
    if not is_collection(depots) or not (listed := list(in_stable_order(depots))):
        raise InputError(f"depots must list at least one depot, not be {reprlib.repr(depots)}")
    return listed


class NodeFinder:
    """Finds a node by its label, or else by its position."""

    def __init__(self, ground: Ground, streets: list[Street], file: str) -> None:
        self.ground = ground
        self.streets = streets
        self.file = file
        self.notes: list[str] = []  # What each position became.
        self._nodes = VertexIndex(ground.atlas.edges.labels, "node")

    def find(self, given: Any, role: str) -> int:
        is_map = self.ground.atlas.is_map
        find = self._nodes.find if is_map else self._nodes.find_loosely
        try:
            return find(given, located(self.file, role))
        except MismatchError as mismatch:
            position = as_position(given)
            if position is None or not self.streets or not self.ground.is_known:
                advice = "; on a map, give a position as LON,LAT" if is_map else ""
                if position is not None and isinstance(given, str):
                    advice = "; a position needs streets with coordinates"
                raise InputError(f"{mismatch}{advice}") from None
        what = f"{role} at {position[0]:.10g},{position[1]:.10g}"
        self._check_near(position, what)
        metres, node = self._nearest(position)
        self.notes.append(f"{what} is {self.ground.atlas.node_title(node)}, {distance_text(metres)} away")
        return node

    def _check_near(self, position: Position, what: str) -> None:
        metres = self._to_street(position)
        if metres <= FARTHEST:
            return
        cause = (
            f"is {distance_text(metres)} from the nearest street" if metres < np.inf else "is not in degrees"
        )
        advice = f"give it as LON,LAT, such as {self.ground.position_of(self.streets[0].tail)}"
        if self._to_street(position[::-1]) <= FARTHEST:
            advice = f"are the two swapped? The longitude comes first: {position[1]:.10g},{position[0]:.10g}"
        raise InputError(located(self.file, f"{what} {cause}; {advice}"))

    def _to_street(self, position: Position) -> float:
        return self.ground.nearest_street(in_space(position))[0] if could_be_degrees(position) else np.inf

    def _nearest(self, position: Position) -> tuple[float, int]:
        """Return the metres to the junction to use, and that junction."""
        on_streets, well_joined = self._junctions
        nearest = self.ground.nearest_node(position, on_streets)
        better = self.ground.nearest_node(position, well_joined)
        return better if better[0] <= nearest[0] + ABOUT_AS_NEAR else nearest

    @functools.cached_property
    def _junctions(self) -> tuple[Any, Any]:
        """The nodes on open streets; and those of them from which a trip can reach many and return."""
        arcs = np.array([arc for street in self.streets for arc in street.directions])
        nodes = np.unique(arcs)
        parts = components(len(self.ground.nodes), arcs[:, 0], arcs[:, 1], "strong")[nodes]
        sizes = np.bincount(parts)[parts]
        return nodes, nodes[(sizes >= TINY * sizes.max()) & (sizes >= min(2, sizes.max()))]
