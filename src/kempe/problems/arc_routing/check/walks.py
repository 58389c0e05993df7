"""The walk that an answer gives for a trip: whether it can be driven, and along which streets."""

import collections
import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from kempe.inputs.side_data.candidates import MismatchError
from ..network import Arc
from .driving import Driving


class Step(NamedTuple):
    """The last step of one way to drive the beginning of a walk."""

    total: float  # The cost so far.
    turn_cost: float
    arc: int
    serves: bool
    before: Any  # The step before it, or None.


class WalkReader:
    def __init__(self, driving: Driving) -> None:
        self._driving = driving
        self._between = collections.defaultdict[Arc, list[int]](list)
        for arc, ends in driving.ends.items():
            self._between[ends].append(arc)

    def steps(self, walk: Sequence[int], served: Sequence[int]) -> list[Step]:
        """Return the cheapest steps along the nodes that serve these arcs in turn. Streets may be parallel.

        Raises MismatchError with the rest of a sentence about the walk.
        """
        ways = list(itertools.pairwise(walk))
        self._check_ends(walk)
        for way in ways:
            if way not in self._between:
                raise MismatchError(f"goes {self._named(way)}, where no street leads")
        states: dict[tuple[int, int], Step | None] = {(0, 0): None}  # By the last arc and the services made.
        for way, due in zip(ways, self._services_due(ways, served), strict=True):
            states = self._advanced(states, way, served, due)
        step = min(filter(None, states.values()), key=lambda step: step.total)
        steps = []
        while step is not None:
            steps.append(step)
            step = step.before
        return steps[::-1]

    def _check_ends(self, walk: Sequence[int]) -> None:
        network = self._driving.network
        if (*walk[:1], *walk[-1:]) not in network.homes:
            depot = "the depot" if len(network.depots) == 1 else "one depot"
            ends = f"and end at {depot}" if network.end is None else f"at {depot} and stop at the end"
            raise MismatchError(f"does not start {ends}")

    def _services_due(self, ways: list[Arc], served: Sequence[int]) -> list[int]:
        """Return how many services must be made by the end of each step, if the rest are to follow."""
        ways_left = iter(ways)  # Each search goes on where the last one ended.
        for arc in served:
            if (ends := self._driving.ends[arc]) not in ways_left:
                raise MismatchError(f"does not serve the street {self._named(ends)} in its turn")
        due = []
        count = len(served)
        for way in reversed(ways):
            due.append(count)
            if count and self._driving.ends[served[count - 1]] == way:
                count -= 1
        return due[::-1]

    def _advanced(
        self, states: dict[tuple[int, int], Step | None], way: Arc, served: Sequence[int], due: int
    ) -> dict[tuple[int, int], Step | None]:
        driving = self._driving
        following: dict[tuple[int, int], Step | None] = {}
        for ((_, made), before), arc in itertools.product(states.items(), self._between[way]):
            serves = made < len(served) and served[made] == arc
            turn_cost = 0.0 if before is None else driving.turn_cost(before.arc, arc)
            total = (before.total if before else 0.0) + turn_cost + driving.costs[arc]
            rival = following.get((arc, made + serves))
            if made + serves >= due and total < (rival.total if rival else math.inf):
                following[arc, made + serves] = Step(total, turn_cost, arc, serves, before)
        if not following:
            raise MismatchError(f"makes a banned turn into the street {self._named(way)}")
        return following

    def _named(self, way: Arc) -> str:
        return "from {} to {}".format(*map(self._driving.network.place, way))
