"""What the local searches work on: a graph of conflicts, in which they look for a heavy independent set."""

import functools
from collections.abc import Callable

import numpy as np

from kempe.graph.adjacency import Adjacency, bit_rows, complement, complement_rows
from kempe.kernels import Ints, Longs, ints
from kempe.kernels.best_seen import BestSeen, new_best_seen, start_from
from kempe.search.work import NANOSECOND, StepBudget, Work

REPORT_EFFORT = 60 * NANOSECOND  # For each vertex of the whole instance.


class Arena:
    """A graph of conflicts with its weights, in the forms that the searches need, each built on demand.

    The conflicts are the graph's edges, or with `inverted`, for a clique, its missing ones.
    """

    def __init__(
        self,
        graph: Adjacency,
        weights: Longs,
        offer: Callable[[Ints], None],
        budget: StepBudget,
        whole_size: int,
        *,
        inverted: bool = False,
    ) -> None:
        self._graph = graph
        self._inverted = inverted
        self.budget = budget
        self._report_effort = whole_size * REPORT_EFFORT
        self.size = graph.size
        self.weights = weights
        self.offer = offer
        self.mean_conflicts = graph.size - 1 - graph.mean_degree if inverted else graph.mean_degree
        self.weighted = bool(np.ptp(weights)) if len(weights) else False
        self.start = ints(self.size)  # The best independent set known here, as 0 or 1 for each vertex.

    @functools.cached_property
    def conflicts(self) -> Adjacency:
        return complement(self._graph) if self._inverted else self._graph

    @functools.cached_property
    def conflict_rows(self) -> Longs:
        return complement_rows(self._graph) if self._inverted else bit_rows(self._graph)

    def new_best(self) -> BestSeen:
        """Return a record of the empty set. A set's cost is the negative of its weight."""
        best = new_best_seen(self.size)
        start_from(best, ints(self.size), 0)
        return best

    def search(self, take_steps: Callable[[int], int], step_effort: float, best: BestSeen) -> Work:
        """Run a kernel until it has no step to take, and offer its best sets as often as that pays."""
        unreported = self._report_effort
        ended = False

        def take_or_end(steps: int) -> int:
            nonlocal ended
            taken = take_steps(steps)
            ended = taken < steps
            return taken

        while not ended:
            effort = self.budget.spend(take_or_end, step_effort)
            unreported += effort
            due = unreported > self._report_effort or ended or self.budget.exhausted
            if due and best.cost[0] < best.reported_cost[0]:
                best.reported_cost[0] = best.cost[0]
                unreported = 0
                self.offer(best.values)
            yield effort
