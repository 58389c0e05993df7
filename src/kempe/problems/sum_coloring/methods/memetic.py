"""`auto`'s search: several ways to a new colouring from the elite, each ending in a run of annealing."""

import numpy as np

from kempe.graph.greedy import color_count
from kempe.kernels import NONE, Ints, ints
from kempe.kernels.random import new_stream
from kempe.methods import Masc
from kempe.problems.cliques.engine import one_by_one
from kempe.problems.coloring.engine import gpx
from kempe.search.work import Rng, Sliced, Work
from ..goal import Individual, LeastSum, Objective, Remainder
from .annealing import Recipe, anneal
from .crossovers import mgpx
from .dense_annealing import anneal_densely, anneal_regions, suits
from .double_neighbourhood import double_neighbourhood_search
from .elite import Elite
from .greedy import low_degrees_first

FIRST_VISITS, FEWEST_SWEEPS, MOST_SWEEPS = 100_000, 20, 1_000_000
# Ranges of heat, for each colour: the first melts a colouring, and the last only stirs it.
HOT, WARM, COOL = (0.07, 0.13), (0.05, 0.1), (0.015, 0.04)
CONFLICTS, LEARNING = (0.01, 0.02, 0.03, 0.08), (0, 1, 1, 4)
MAX_POLISHED = 5000  # Vertices. A step of the polish, or of SBTS, looks at them all.
MEMORY, LEAST_MERIT = 0.8, 0.05
LEGAL_SHARE = 0.75  # Of the runs on a dense graph.


class Breeder:
    """Makes new colourings from those of the elite. Each of its runs of annealing has `sweeps` sweeps."""

    def __init__(self, goal: LeastSum, elite: Elite, rng: Rng) -> None:
        self._goal, self._elite, self._rng = goal, elite, rng
        self.sweeps = max(FEWEST_SWEEPS, FIRST_VISITS / max(1, goal.graph.size))

    def breed(self, growth: float) -> Work:
        """Make children of the elite for ever, more often in the ways that have succeeded.

        Each run is longer than the last by `growth`, so that the search suits any time limit.
        """
        ways = [self._melted, self.stirred, self._crossed, self._merged, self._with_new_tail]
        if self._goal.graph.size <= MAX_POLISHED:
            ways.append(self._with_extracted_tail)
        if suits(self._goal.graph, self._goal.best):
            ways.append(self._reworked)
        merits = np.full(len(ways), 0.5)
        while True:
            way = self._rng.choice(len(ways), p=merits / merits.sum())
            child = yield from ways[way](self._elite.draw(self._rng))
            child = yield from self.polished(child)
            won = self._elite.admit(child)
            merits[way] = max(LEAST_MERIT, MEMORY * merits[way] + (1 - MEMORY) * won)
            self.sweeps = min(self.sweeps * (1 + growth), MOST_SWEEPS)

    def _melted(self, parent: Ints) -> Sliced[Individual]:
        """Anneal the parent from a high temperature."""
        return self._annealed(self._goal, parent, HOT)

    def stirred(self, parent: Ints) -> Sliced[Individual]:
        """Anneal the parent from a low temperature."""
        return self._annealed(self._goal, parent, COOL)

    def _crossed(self, parent: Ints) -> Sliced[Individual]:
        other = self._elite.draw(self._rng)
        k = max(color_count(parent), color_count(other))
        return self._annealed(self._goal, gpx(parent, other, k, new_stream(self._rng)), WARM)

    def _merged(self, parent: Ints) -> Sliced[Individual]:
        return self.stirred(mgpx([parent, self._elite.draw(self._rng)], self._rng))

    def _reworked(self, parent: Ints) -> Sliced[Individual]:
        recipe = Recipe(int(self.sweeps), 2 * self._rng.uniform(*HOT), 0, 0)
        return anneal_regions(self._goal, parent, recipe, self._rng)

    def _with_new_tail(self, parent: Ints) -> Sliced[Individual]:
        return self.finished(self._head(parent))

    def _with_extracted_tail(self, parent: Ints) -> Sliced[Individual]:
        rest = Remainder(self._goal, self._head(parent))
        colors = yield from one_by_one(rest.graph, rest.budget, self._rng)
        child = rest.joined(colors)
        stirred = yield from self.stirred(child.colors)
        return stirred if stirred.cost <= child.cost else child

    def _head(self, parent: Ints) -> Ints:
        """Keep up to two thirds of the classes, the largest, and more often few."""
        kept = int(self._rng.random() ** 2 * color_count(parent) * 2 / 3)
        return np.where(parent < kept, parent, np.int32(NONE))

    def finished(self, partial: Ints) -> Sliced[Individual]:
        """Complete a partial colouring by annealing its uncoloured vertices."""
        rest = Remainder(self._goal, partial)
        if not rest.graph.size:
            return rest.joined(ints(0))
        annealed = yield from self._annealed(rest, low_degrees_first(rest.graph), HOT)
        return rest.joined(annealed.colors)

    def _annealed(self, objective: Objective, start: Ints, heats: tuple[float, float]) -> Sliced[Individual]:
        rng = self._rng
        recipe = Recipe(int(self.sweeps), rng.uniform(*heats), rng.choice(CONFLICTS), rng.choice(LEARNING))
        if suits(objective.graph, start) and rng.random() < LEGAL_SHARE:
            return anneal_densely(objective, start, recipe, rng)
        return anneal(objective, start, recipe, rng)

    def polished(self, child: Individual) -> Sliced[Individual]:
        """Improve a child by a brief run of MASC's tabu search.

        Kempe chains reorder the colours in one part of the graph, which single moves rarely achieve.
        """
        if self._goal.graph.size > MAX_POLISHED:
            return child
        patience = 5 + int(self.sweeps) // 500
        brief = Masc(child_steps=5 * patience, chain_patience=patience, move_patience=patience)
        return (yield from double_neighbourhood_search(self._goal, child.colors, brief, self._rng))
