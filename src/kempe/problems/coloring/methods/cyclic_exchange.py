"""Cyclic and path exchanges, and TS-VLSN (Chiarandini, Dumitrescu and Stützle, sections 2.2, 3.3 and 3.4)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.limits import require_memory
from kempe.kernels import Bytes, Ints, Longs
from kempe.methods import TsVlsn
from kempe.search.work import NANOSECOND, Rng, Work
from ..goal import Goal, Subproblem

NO_ARC = 1 << 29
MAX_LABELS = 1_000_000  # Of one length, in an exact search.


class ImprovementGraph:
    """The graph whose negative cycles are the exchanges that remove conflicts.

    An arc (i, j) puts i in j's class and takes j out. A dummy in each class makes paths cycles.
    """

    def __init__(self, adjacent: Bytes, colors: Ints, rivals: Ints, closed: NDArray[np.bool_]) -> None:
        """Build the graph of a colouring.

        `rivals[v, c]` counts v's neighbours in class c, and `closed[v, c]` forbids that move.
        """
        size, k = rivals.shape
        self._adjacent, self.size = adjacent, size
        self.classes: Longs = np.append(colors, np.arange(k))
        self._joining = np.vstack((np.where(closed, NO_ARC, rivals), np.zeros((k, k), np.int32)))
        self.conflicts = np.append(rivals[np.arange(size), colors], np.zeros(k, np.int32))

    def costs(self, tails: Longs, heads: Longs) -> Ints:
        """Return the costs of the arcs.

        The arguments broadcast. Within a class the result means nothing.
        """
        costs: Ints = (
            self._joining[tails, self.classes[heads]] - self.conflicts[heads] - self._adjacent[tails, heads]
        )
        return costs


class Exchange(NamedTuple):
    change: int
    cycle: Longs


def best_exchange(graph: ImprovementGraph, label_limit: int | None) -> Exchange | None:
    """Return the most negative cycle that visits no class twice (Algorithm 16), if there is one.

    Such a cycle can be read from a start that makes every partial sum negative, so only those paths grow.
    With a limit, only the cheapest paths of each length do, and a cycle may be missed.
    """
    everyone = np.arange(len(graph.classes))
    best = None
    paths = everyone[:, None]
    costs = np.zeros(len(everyone), np.int32)
    while len(paths):
        heads = everyone if paths.shape[1] > 1 else np.flatnonzero(graph.conflicts)
        visited = np.zeros((len(paths), len(everyone) - graph.size), bool)
        np.put_along_axis(visited, graph.classes[paths], True, axis=1)
        extended = costs[:, None] + graph.costs(paths[:, -1:], heads)
        rows, columns = np.nonzero((extended < 0) & ~visited[:, graph.classes[heads]])
        costs = extended[rows, columns]
        closed = costs + graph.costs(heads[columns], paths[rows, 0])
        if closed.min(initial=0) < (best.change if best else 0):
            label = closed.argmin()
            best = Exchange(int(closed[label]), np.append(paths[rows[label]], heads[columns[label]]))
        kept = np.argsort(costs, kind="stable")[: 2 * (label_limit or MAX_LABELS)]
        paths = np.column_stack((paths[rows[kept]], heads[columns[kept]]))
        costs = costs[kept]
        kept = _undominated(graph, paths)[:label_limit]
        paths, costs = paths[kept], costs[kept]
    return best


def _undominated(graph: ImprovementGraph, paths: Longs) -> Longs:
    """Of the paths with the same ends and classes, keep the first."""
    keys = np.column_stack((paths[:, 0], paths[:, -1], np.sort(graph.classes[paths], axis=1)))
    return np.sort(np.unique(keys.view(f"V{keys.itemsize * keys.shape[1]}"), return_index=True)[1])


class VlsnSearch:
    def __init__(self, subproblem: Subproblem, params: TsVlsn, rng: Rng) -> None:
        size, k = subproblem.graph.size, subproblem.k
        require_memory(2 * (size + k) ** 2, f"ts-vlsn on {size:,} vertices")
        self._params = params
        self._rng = rng
        self.colors = subproblem.opening()
        self.step = 0
        matrix = np.unpackbits(subproblem.bit_rows.view(np.uint8), axis=1, count=size, bitorder="little")
        self._adjacent = np.pad(matrix, (0, k))
        self.rivals = np.stack(
            [matrix[self.colors == color].sum(axis=0, dtype=np.int32) for color in range(k)], 1
        )
        self._tabu_until = (
            np.where(subproblem.barred, np.inf, 0) if len(subproblem.barred) else np.zeros((size, k))
        )
        self.cost = self.lowest = int(self.rivals[np.arange(size), self.colors].sum()) // 2

    def take_steps(self, steps: int) -> int:
        """Take steps until a new best colouring is found, and return how many."""
        for taken in range(steps):
            if self.cost < self.lowest or not self.cost:
                return taken
            self._take_step()
        return steps

    def _take_step(self) -> None:
        own = self.rivals[np.arange(len(self.colors)), self.colors]
        faulty = np.flatnonzero(own)
        closed = self._tabu_until > self.step
        changes = np.where(closed[faulty], NO_ARC, self.rivals[faulty] - own[faulty, None])
        changes[np.arange(len(faulty)), self.colors[faulty]] = NO_ARC
        row, color = divmod(self._rng.choice(np.flatnonzero(changes == changes.min())), changes.shape[1])
        moves = [(faulty[row], color)] if changes.min() < NO_ARC else []
        if changes.min() == 0:
            graph = ImprovementGraph(self._adjacent, self.colors, self.rivals, closed)
            if exchange := best_exchange(graph, self._params.label_limit or None):
                pairs = zip(exchange.cycle, graph.classes[np.roll(exchange.cycle, -1)], strict=True)
                moves = [(vertex, color) for vertex, color in pairs if vertex < graph.size]
        self.step += 1
        for vertex, color in moves:
            tenure = int(self._rng.integers(11)) + int(self._params.tenure_factor * len(faulty))
            self._move(vertex, color, tenure)

    def _move(self, vertex: int, color: int, tenure: int) -> None:
        old_color = self.colors[vertex]
        row = self._adjacent[vertex, : len(self.colors)]
        self.cost += int(self.rivals[vertex, color] - self.rivals[vertex, old_color])
        self.rivals[:, old_color] -= row
        self.rivals[:, color] += row
        self.colors[vertex] = color
        self._tabu_until[vertex, old_color] = self.step + tenure


def ts_vlsn(goal: Goal, params: TsVlsn, rng: Rng) -> Work:
    """Run TS-VLSN on each subproblem.

    Tabu search without aspiration. Where its best move gains nothing, it looks for an exchange.

    Departure: an arc's cost leaves out an edge between its two ends, which the survey's formula counts
    although the one has left when the other arrives.
    """
    for subproblem in goal.subproblems():
        search = VlsnSearch(subproblem, params, rng)
        while subproblem.open:
            if search.cost <= search.lowest:
                search.lowest = search.cost
                if goal.wants(search.cost):
                    subproblem.offer(search.colors)
            yield goal.budget.spend(search.take_steps, (100_000 + 2000 * subproblem.graph.size) * NANOSECOND)
