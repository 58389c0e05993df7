"""What the walkers of the built-in problems share. Their solutions have a value for each vertex."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from kempe.guided.walker import Point, Walk
from kempe.guided.watch import IMPROVED, WALKING, Rules, Watch, begin, new_watch, observe
from kempe.kernels import Ints, Longs, inline, ints, kernel_state, longs
from kempe.kernels.best_seen import BestSeen, new_best_seen, note_move, save, start_from
from kempe.search.work import Sliced


@kernel_state
class Sphere(NamedTuple):
    watch: Watch
    home: Ints  # Each vertex's value in the centre.
    away: Longs  # How many vertices are not at home.
    best: BestSeen
    best_far: BestSeen


@inline
def note_change(sphere: Sphere, vertex: int, old_value: int, new_value: int) -> None:
    sphere.away[0] += int(old_value == sphere.home[vertex]) - int(new_value == sphere.home[vertex])
    note_move(sphere.best, vertex)
    note_move(sphere.best_far, vertex)


@inline
def end_step(sphere: Sphere, values: Ints, cost: int) -> None:
    is_best, is_best_far = observe(sphere.watch, cost, sphere.away[0])
    if is_best:
        save(sphere.best, values, cost)
    if is_best_far:
        save(sphere.best_far, values, cost)


class CompiledWalker(ABC):
    """A walker whose steps run in a kernel.

    A walk is one kernel call, unless it outlasts a slice. It also ends at cost 0.
    """

    steps_per_walk = 200.0

    def __init__(self, size: int) -> None:
        self.sphere = Sphere(new_watch(), ints(size), longs(1), new_best_seen(size), new_best_seen(size))
        self.steps = 0

    @abstractmethod
    def start(self, solution: Ints) -> None:
        """Put the search at this solution, with no memory."""

    @abstractmethod
    def position(self) -> Point[Ints]:
        """Return the search's own array, and its cost."""

    @abstractmethod
    def advance(self) -> float:
        """Run one slice, and return the effort."""

    def walk(self, centre: Point[Ints], rules: Rules, *, resume: bool = False) -> Sliced[Walk[Ints]]:
        sphere, watch = self.sphere, self.sphere.watch
        if not resume:
            self.start(centre.solution)
        begin(watch, rules, centre.cost)
        values, cost = self.position()
        sphere.home[:] = centre.solution
        sphere.away[0] = (values != centre.solution).sum() if resume else 0
        for kept in (sphere.best, sphere.best_far):
            start_from(kept, values, int(cost))
        yield self.advance()
        while watch.ending == WALKING and self.position().cost:
            yield self.advance()
        self.steps += int(watch.steps)
        values, cost = self.position()
        centre_is_replaced = watch.best_cost < centre.cost or watch.best_distance
        return Walk(
            best=_point(sphere.best) if centre_is_replaced else centre,
            best_distance=watch.best_distance,
            best_far=_point(sphere.best_far) if watch.far_cost < math.inf else None,
            last=Point(values.copy(), cost),
            steps=int(watch.steps),
            ending=int(watch.ending) or IMPROVED,
            repelled=watch.repulsion > 0,
        )


def _point(kept: BestSeen) -> Point[Ints]:
    return Point(kept.values.copy(), int(kept.cost[0]))
