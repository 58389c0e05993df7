"""Plain colouring as a source of starts: where a graph hides a colouring, the least sum is near it."""

from kempe.kernels import Ints, ints
from kempe.methods import Auto
from kempe.problems.coloring.engine import FewestColors, arms
from kempe.search.incumbent import Incumbent
from kempe.search.portfolio import nested
from kempe.search.work import Rng, Work
from ..goal import LeastSum
from .elite import Elite


class _Relay(FewestColors):
    """Passes on each colouring, and each proof that so many colours are needed."""

    def __init__(self, goal: LeastSum, elite: Elite) -> None:
        super().__init__(goal.cores, Incumbent.private(), goal.budget)
        self._goal, self._elite = goal, elite

    def offer(self, colors: Ints) -> None:
        super().offer(colors)
        self._elite.admit(self._goal.offer(self.incumbent.best.solution))

    def needs_colors(self, count: int) -> None:
        super().needs_colors(count)
        self._goal.needs_colors(count)


def use_few_colors(goal: LeastSum, elite: Elite, rng: Rng) -> Work:
    coloring = _Relay(goal, elite)
    coloring.offer(ints(0))
    coloring.needs_colors(1)
    yield from nested(arms(coloring, Auto()), coloring.incumbent, rng)
