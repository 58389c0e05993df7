"""The good colourings that `auto`'s searches share."""

import itertools
import threading

from kempe.distances.partitions import new_overlaps, partition_distance
from kempe.graph.greedy import color_count, count_conflicts
from kempe.kernels import Ints
from kempe.search.work import Rng
from ..goal import Individual, LeastSum, ranked

SIZE = 12
SPACING = 0.07  # Of the vertices.


class Elite:
    def __init__(self, goal: LeastSum) -> None:
        self.members = [ranked(goal.best)]  # The best first.
        self._pool = goal.pool
        self._lock = threading.Lock()
        inherited, _ = self._pool.take("elite")
        for colors in inherited:
            if len(colors) == goal.graph.size and not count_conflicts(goal.graph, colors):
                self.admit(ranked(colors))

    def admit(self, child: Individual) -> bool:
        """Let a child compete with any member near it, or else with the worst. Return whether it won."""
        size = len(child.colors)
        with self._lock:
            members = self.members
            k = max(color_count(member.colors) for member in (child, *members))
            overlaps = new_overlaps(size, k)
            radius = int(SPACING * size)
            near = [
                partition_distance(child.colors, one.colors, radius, overlaps) <= radius for one in members
            ]
            rivals = list(itertools.compress(members, near))
            if all(child.cost <= rival.cost for rival in rivals):
                others = [member for member, is_near in zip(members, near, strict=True) if not is_near]
                self.members = sorted([child, *others], key=lambda member: member.cost)[:SIZE]
                self._pool.keep("elite", (member.colors for member in self.members))
            if not rivals:
                return child.cost < members[-1].cost
            return all(child.cost < rival.cost for rival in rivals)

    def draw(self, rng: Rng) -> Ints:
        """Return a random member's colours. The better a member, the likelier."""
        members = self.members
        return members[int(rng.integers(len(members), size=2).min())].colors
