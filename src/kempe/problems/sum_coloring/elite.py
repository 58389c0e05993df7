"""The good colourings that `auto`'s searches share."""

import itertools
import threading

import numpy as np

from kempe.distances.partitions import new_overlaps, partition_distance
from kempe.kernels.arrays import Ints
from kempe.problems.coloring.greedy import color_count
from kempe.problems.sum_coloring.goal import Individual

SIZE = 8
SPACING = 0.04  # Of the vertices.


class Elite:
    def __init__(self, first: Individual) -> None:
        self.members = [first]  # The best first.
        self._lock = threading.Lock()

    def admit(self, child: Individual) -> bool:
        """The child competes with any member near it, or else with the worst. Return whether it won."""
        size = len(child.colors)
        with self._lock:
            members = self.members
            k = max(color_count(member.colors) for member in (child, *members))
            overlaps, radius = new_overlaps(size, k), int(SPACING * size)
            near = [
                partition_distance(child.colors, one.colors, radius, overlaps) <= radius for one in members
            ]
            rivals = list(itertools.compress(members, near))
            if all(child.cost <= rival.cost for rival in rivals):
                others = [member for member, is_near in zip(members, near, strict=True) if not is_near]
                self.members = sorted([child, *others], key=lambda member: member.cost)[:SIZE]
            return all(child.cost < rival.cost for rival in rivals or members[-1:])

    def draw(self, rng: np.random.Generator) -> Ints:
        """The better a member, the likelier."""
        members = self.members
        return members[int(rng.integers(len(members), size=2).min())].colors
