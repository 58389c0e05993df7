"""`auto`'s colourings that start from large independent sets, which annealing the whole graph misses."""

import dataclasses
import math
from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import NONE, Ints, ints
from kempe.problems.cliques.engine import by_annealing, by_coverage
from kempe.problems.coloring.engine import independent_sets
from kempe.search.portfolio import overstated
from kempe.search.work import Rng, Sliced, StepBudget, Work, in_turns
from ..bounds.relaxation import dive, relax
from ..goal import Individual, LeastSum, Remainder
from .elite import Elite
from .memetic import Breeder

EXTRACTION_SIZES = range(200, 10_000)  # Vertices. A pool of larger sets would not hold two that are disjoint.
QUICKLY_PRICED = 100_000  # Sets. With more, extraction has good answers long before the prices settle.
DIVE_RESIDUAL = (0.05, 0.4)  # Shares of the vertices.
RESIDUAL = 200  # Vertices that an extraction leaves to annealing, or a third of the graph if that is less.
FIRST_BURSTS, FIRST_SWEEPS, FIRST_FINISHING_SWEEPS = 40, 150, 300
GROWTH = 2.0  # Of the effort, from one epoch to the next.
LAG = 4  # Epochs that the worse way of extracting stays behind the better.
LAG_FOR_A_GAP = 50  # So many more for each share by which its sums are higher.
TAIL_RATIO = 0.8  # Each tail that is built again has at most this share of the last one's vertices.
MORE_TRIES = 1.5  # For each shorter tail.
TOLERATED_GAP = 0.005  # With sums so far above the answer's, as a share, extraction gets half its time.
MOST_HANDICAP = 15.0
PRICING_HANDICAP = 3.0


@dataclasses.dataclass
class Extractor:
    """A way of extracting sets, and how it has fared."""

    extract: Callable[[Adjacency, int, int, StepBudget, Rng], Sliced[Ints]]
    first_effort: int  # In its own unit.
    tail_power: int  # A tail's effort is less by this power of its share of the vertices.
    epochs: int = 0  # That were begun.
    cost: float = math.inf


def new_extractors() -> list[Extractor]:
    """Return the extractors that all workers share.

    Coverage tends to win where the degrees are alike, and annealing where they are not.
    """
    return [
        Extractor(by_coverage, FIRST_BURSTS, tail_power=2),
        Extractor(by_annealing, FIRST_SWEEPS, tail_power=0),
    ]


class SetBuilder:
    """Builds colourings for the elite, with sets as their first classes and annealing for the rest."""

    def __init__(self, goal: LeastSum, elite: Elite, extractors: list[Extractor], rng: Rng) -> None:
        self._goal, self._elite, self._rng = goal, elite, rng
        self._extractors = extractors
        self._breeder = Breeder(goal, elite, rng)
        self._residual = min(RESIDUAL, goal.graph.size // 3)

    def build(self) -> Work:
        sets = yield from independent_sets(self._goal.graph, maximal=False)
        searches = [] if sets is None else [overstated(self._follow_prices(sets), PRICING_HANDICAP)]
        if self._goal.graph.size in EXTRACTION_SIZES and (sets is None or sets.size > QUICKLY_PRICED):
            searches.append(self._extract())
        yield from in_turns(searches)

    def _follow_prices(self, sets: Adjacency) -> Sliced[None]:
        """Where the independent sets are few, start from those that the linear relaxation uses."""
        graph, rng = self._goal.graph, self._rng
        relaxed = yield from relax(self._goal, sets)
        while True:
            partial = yield from dive(relaxed, int(graph.size * rng.uniform(*DIVE_RESIDUAL)), rng)
            child = yield from self._breeder.finished(partial)
            stirred = yield from self._breeder.stirred(child.colors)
            better = min(child, stirred, key=lambda one: one.cost)
            polished = yield from self._breeder.polished(better)
            self._elite.admit(polished)

    def _extract(self) -> Sliced[None]:
        """Run ever longer epochs, mostly of the better extractor, and give way if they do not keep up."""
        while True:
            better, worse = sorted(self._extractors, key=lambda extractor: extractor.cost)
            lag = LAG + LAG_FOR_A_GAP * (worse.cost / better.cost - 1)
            is_due = not worse.epochs or worse.epochs + lag < better.epochs
            extractor = worse if is_due else better
            scale = GROWTH**extractor.epochs
            extractor.epochs += 1
            gap = better.cost / self._goal.incumbent.best.value - 1 if worse.cost < math.inf else 0.0
            handicap = min(1 + (gap / TOLERATED_GAP) ** 2, MOST_HANDICAP)
            child = yield from overstated(self._epoch(extractor, scale), handicap)
            self._elite.admit(child)
            extractor.cost = min(extractor.cost, child.cost)

    def _epoch(self, extractor: Extractor, scale: float) -> Sliced[Individual]:
        """Extract a colouring, and then build ever shorter tails of it again, keeping what is better."""
        size = self._goal.graph.size
        self._breeder.sweeps = FIRST_FINISHING_SWEEPS * scale**0.7
        best = yield from self._completed(ints(size, NONE), extractor, scale)
        tail_size = size
        tries = 1.0
        while tail_size > self._residual:
            head = _head(best.colors, int(TAIL_RATIO * tail_size))
            tail_size = int(np.count_nonzero(head == NONE))
            for _ in range(round(tries)):
                child = yield from self._completed(head, extractor, scale)
                best = min(child, best, key=lambda one: one.cost)
            tries *= MORE_TRIES
        return (yield from self._breeder.polished(best))

    def _completed(self, head: Ints, extractor: Extractor, scale: float) -> Sliced[Individual]:
        rest = Remainder(self._goal, head)
        share = rest.graph.size / self._goal.graph.size
        effort = math.ceil(extractor.first_effort * scale * share**extractor.tail_power)
        colors = yield from extractor.extract(rest.graph, self._residual, effort, rest.budget, self._rng)
        return (yield from self._breeder.finished(rest.extended(colors)))


def _head(colors: Ints, most_left: int) -> Ints:
    """Keep the largest classes, so that at most so many vertices are left, as NONE.

    Classes of one size stay or go together, as they were chosen to fit each other.
    """
    sizes = np.bincount(colors)
    smallest_kept = sizes[np.searchsorted(np.cumsum(sizes), len(colors) - most_left)]
    return np.where(sizes[colors] >= smallest_kept, colors, np.int32(NONE))
