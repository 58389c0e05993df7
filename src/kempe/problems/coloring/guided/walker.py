"""Tabu search on one level, as the guided strategies see it."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from kempe.distances.partitions import new_overlaps, partition_distances
from kempe.guided.walker import Point, Sliced, Walk
from kempe.guided.watch import IMPROVED, WALKING, Rules, begin, new_watch
from kempe.kernels.arrays import Ints, ints, longs
from kempe.methods import TabuCol
from kempe.problems.coloring.best_seen import BestSeen, new_best_seen, start_from
from kempe.problems.coloring.goal import Level
from kempe.problems.coloring.greedy import count_conflicts
from kempe.problems.coloring.guided.sphere_walk import Sphere, walk_in_sphere
from kempe.problems.coloring.tabu.conflict_moves import fill_conflicts
from kempe.problems.coloring.tabu.preferred_moves import by_degree, indifferent
from kempe.problems.coloring.tabu.search import Moves, TabuSearch


class ColoringWalker:
    steps_per_walk = 200.0

    def __init__(self, level: Level, rng: np.random.Generator, *, use_degrees: bool = False) -> None:
        size = level.graph.size
        self._sphere = Sphere(
            new_watch(),
            ints(size),
            ints(size),
            longs(1),
            new_best_seen(size),
            new_best_seen(size),
            new_overlaps(size, level.k),
        )
        preference = by_degree(level.graph) if use_degrees else indifferent(size)
        take_steps = functools.partial(walk_in_sphere, self._sphere, preference)
        self._search = TabuSearch(
            level, rng, TabuCol(), Moves(fill_conflicts, take_steps, (1 + preference.draws) / 2)
        )
        self.steps = 0
        self.steps_per_distance = 5 + size / 25

    def cost(self, solution: Ints) -> float:
        return count_conflicts(self._search.level.graph, solution)

    def distances(self, solution: Ints, others: Sequence[Ints], radius: float) -> Sequence[float]:
        distances, stacked = ints(len(others)), np.array(others, np.int32).reshape(len(others), len(solution))
        partition_distances(
            solution, stacked, int(min(radius, len(solution))), self._sphere.overlaps, distances
        )
        found: list[float] = distances.tolist()
        return found

    def walk(self, centre: Point[Ints], rules: Rules, *, resume: bool = False) -> Sliced[Walk[Ints]]:
        search, sphere, watch = self._search, self._sphere, self._sphere.watch
        if not resume:
            search.start(centre.solution)
        begin(watch, rules, centre.cost)
        sphere.centre[:] = sphere.home[:] = centre.solution
        sphere.away[0] = np.count_nonzero(search.table.colors != centre.solution)
        for kept in (sphere.best, sphere.best_far):
            start_from(kept, search.table.colors, search.tally.cost)
        yield search.advance()
        while watch.ending == WALKING and search.tally.cost:
            yield search.advance()
        self.steps += int(watch.steps)
        return Walk(
            best=_point(sphere.best) if watch.best_cost < centre.cost or watch.best_distance else centre,
            best_distance=watch.best_distance,
            best_far=_point(sphere.best_far) if watch.far_cost < math.inf else None,
            last=Point(search.table.colors.copy(), int(search.tally.cost)),
            steps=int(watch.steps),
            ending=int(watch.ending) or IMPROVED,
            repelled=watch.repulsion > 0,
        )


def _point(kept: BestSeen) -> Point[Ints]:
    return Point(kept.colors.copy(), int(kept.cost[0]))
