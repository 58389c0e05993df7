"""A result's trips street by street, for documents and pictures."""

import collections
import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from kempe.errors import InputError
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.search.result import Result, Trip
from .check.driving import Driving
from .check.walks import WalkReader
from .network import Arc, Network, Street
from .presentation import Named, Served


class Drive(NamedTuple):
    street: Street
    arc: int  # Twice the street's index in the network, and 1 more if it is driven backwards.
    serves: bool

    @property
    def backwards(self) -> int:
        return self.arc % 2


def drives_of(network: Network, result: Result[Served]) -> list[list[Drive]]:
    """Return each trip's drives. Of parallel streets, one that is only passed is the cheapest."""
    nodes = VertexIndex(network.labels, "node")
    between = collections.defaultdict[Arc, list[int]](list)
    for number, street in enumerate(network.streets):
        for backwards, ends in enumerate(street.directions):
            between[ends].append(2 * number + backwards)

    def drive(step: tuple[Hashable, Hashable], served: Named | None) -> Drive:
        def rank(arc: int) -> tuple[bool, bool, float]:
            street = network.streets[arc // 2]
            keys = () if served is None else served[2:]
            is_unfit = served is not None and not street.required
            return is_unfit, any(key != street.key for key in keys), street.cost_of(arc % 2)

        arcs = between[nodes.find(step[0], "the answer"), nodes.find(step[1], "the answer")]
        if not arcs:
            raise InputError(f"no street leads from {step[0]!r} to {step[1]!r}, as a trip does")
        arc = min(arcs, key=rank)
        return Drive(network.streets[arc // 2], arc, served is not None)

    trips = [list(itertools.starmap(drive, steps)) for steps in map(steps_of, result.solution, result.trips)]
    if network.turns is None:
        return trips
    reader = WalkReader(Driving(network))
    with mismatch_as_bad_input():
        return [_with_cheapest_turns(network, reader, drives) if drives else [] for drives in trips]


def _with_cheapest_turns(network: Network, reader: WalkReader, drives: list[Drive]) -> list[Drive]:
    """Choose among parallel streets again, since a costlier one may save a turn."""
    ways = [drive.street.arc(drive.backwards) for drive in drives]
    walk = [ways[0][0], *(head for _, head in ways)]
    steps = reader.steps(walk, [drive.arc for drive in drives if drive.serves])
    return [Drive(network.streets[step.arc // 2], step.arc, step.serves) for step in steps]


def steps_of(served: Sequence[Named], trip: Trip) -> Iterator[tuple[tuple[Hashable, Hashable], Named | None]]:
    """Yield each step of a walk, and the street that it serves, if any."""
    left = collections.deque(served)
    for step in itertools.pairwise(trip.walk):
        yield step, left.popleft() if left and left[0][:2] == step else None
