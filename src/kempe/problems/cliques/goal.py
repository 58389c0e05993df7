"""What the clique and the independent set problems share: the best set, and the bound."""

import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from kempe.errors import warn
from kempe.graph.adjacency import bit_rows
from kempe.graph.cores import Cores
from kempe.kernels import Bytes, Ints, longs
from kempe.search.incumbent import Incumbent
from kempe.search.work import Rng, StepBudget, Work, in_turns
from .bounds.edge_flow import edge_relaxation
from .bounds.exact import heavier_cliques
from .bounds.relaxation import branch_and_cut
from .bounds.shared_search import PLAIN_UP_TO, SharedSearch
from .methods.arena import Arena
from .methods.clique_partition import MAX_PARTITIONED, clique_partition
from .part import Part
from .scale import Scale

# A part is bounded by a flow if it has at least so many vertices, and is below this density.
FLOW_FROM = 1000
SPARSE = 0.05
# The limits on a part that is bounded by linear programming, and on the number of such parts.
MAX_VERTICES = 50_000
MAX_ARCS = 4_000_000
MOST_RELAXED = 200

LocalSearch = Callable[[Arena, Rng], Work]


class SetGoal(ABC):
    """The goal of a heaviest set of vertices, with weights in the whole units of a `Scale`.

    A set is a byte for each vertex of the whole graph. A cover is what the set leaves out.
    """

    arena: Arena | None = None  # Where the local searches work, if that is one place.

    def __init__(self, scale: Scale, incumbent: Incumbent, budget: StepBudget) -> None:
        self.scale = scale
        self.incumbent = incumbent
        self.budget = budget
        self.best_units = -1
        self._bound_units = scale.total_units
        self.tolerance = 0  # The units by which a bound may pass the best set's, and still prove it.
        self.best_set = np.zeros(len(scale.units), np.uint8)
        self._parts: Sequence[Part] | None = None
        self._searches: dict[Part, SharedSearch] = {}
        self._lock = threading.RLock()

    @abstractmethod
    def prepare(self, initial: Bytes | None) -> Work:
        """Shrink the problem. A first answer is offered before this returns."""

    def search(self, method: LocalSearch, rng: Rng) -> Work:
        """Run a local search until it ends, or the best set meets the bound."""
        slices = self._search_in_units(method, rng)
        while self.best_units < self._bound_units and (effort := next(slices, None)) is not None:
            yield effort
        yield from self._break_ties(self.budget)

    def prove(self, budget: StepBudget | None) -> Work:
        """Search exhaustively, with the steps taken from the budget if there is one."""
        for part in self.parts():
            if part.is_searchable:
                yield from self._searches.setdefault(part, SharedSearch(part)).join(budget)
            elif budget is not None and not part.is_settled:
                warn(f"exact skips a sparse component of {part.size:,} vertices; try auto")
        yield from self._break_ties(budget)

    def relax(self) -> Work:
        yield from self._bound_by_cliques()
        yield from self.relax_by_flow()
        yield from self.relax_by_cuts()

    def _bound_by_cliques(self) -> Work:
        """Bound the parts by partitions into cliques of conflicts, each of which holds one member at most."""
        for part in self.parts():
            if PLAIN_UP_TO < part.size <= MAX_PARTITIONED and not part.is_settled:
                cliques = yield from clique_partition(bit_rows(part.conflicts))
                heaviest = longs(part.size)
                np.maximum.at(heaviest, cliques, part.weights)
                part.limit(int(heaviest.sum()))

    def relax_by_flow(self) -> Work:
        """Bound the large and sparse parts by a maximum flow."""
        for part in self.parts():
            if part.size >= FLOW_FROM and part.mean_conflicts < SPARSE * part.size:
                yield from edge_relaxation(part)

    def relax_by_cuts(self) -> Work:
        """Bound the largest parts by linear programming, in turns."""
        parts = [
            part
            for part in self.parts()
            if PLAIN_UP_TO < part.size <= MAX_VERTICES
            and not part.is_settled
            and part.size * part.mean_conflicts < MAX_ARCS
        ]
        yield from in_turns(map(branch_and_cut, parts[-MOST_RELAXED:]))
        yield from self._break_ties(None)

    def parts(self) -> Sequence[Part]:
        """Return the parts that are to be proven, the smallest first."""
        with self._lock:
            if self._parts is None:
                self._parts = self._split()
            return self._parts

    @abstractmethod
    def _search_in_units(self, method: LocalSearch, rng: Rng) -> Work: ...

    @abstractmethod
    def _split(self) -> Sequence[Part]: ...

    @abstractmethod
    def _as_cliques(self) -> tuple[Cores, Ints] | None:
        """Return a graph whose cliques are the sets, and its vertices' names, unless it is too large."""

    def offer(self, chosen: Bytes) -> None:
        """Offer a set to the incumbent, and keep it if it has the most units so far."""
        with self._lock:
            answer = self.scale.answer(chosen)
            self.incumbent.offer(self.scale.value(answer), answer)
            units = int(self.scale.units @ chosen)
            if units > self.best_units:
                self.best_units = units
                self.best_set = chosen
            self.limit(self._bound_units)

    def limit(self, units: int) -> None:
        """Record the proof that no set has more units."""
        with self._lock:
            self._bound_units = min(self._bound_units, units)
            bound = self.scale.bound(self._bound_units)
            # The tolerance must never shrink, so it goes by whichever of the two lies below the optimum.
            self.tolerance = self.scale.tolerance(min(bound, self.incumbent.best.value))
            only_rounding_is_left = (
                self._bound_units <= self.best_units + 2 * self.tolerance and not self.scale.whole
            )
            self.incumbent.prove(bound, math.inf if only_rounding_is_left else 0)

    def _offer_vertices(self, vertices: Ints) -> None:
        chosen = np.zeros(len(self.scale.units), np.uint8)
        chosen[vertices] = 1
        self.offer(chosen)

    def _break_ties(self, budget: StepBudget | None) -> Work:
        """Weigh exactly every set that the units cannot tell from the best."""
        tied = self._bound_units <= self.best_units + self.tolerance and not self.incumbent.optimal
        if tied and (cliques := self._as_cliques()) is not None:
            cores, names = cliques
            yield from heavier_cliques(
                cores,
                lambda: self.scale.units_to_beat(self.incumbent.best.value),
                lambda members: self._offer_vertices(names[members]),
                self.scale.units[names],
                budget,
                every=True,
            )
            self.incumbent.prove(self.incumbent.best.value)
