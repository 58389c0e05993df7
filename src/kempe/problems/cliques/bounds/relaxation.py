"""Branch and cut on the linear relaxation of an independent set. Each bound is recounted in whole numbers."""

import heapq
import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.exact.linear import LinearProgramme
from kempe.kernels import Floats, longs
from kempe.search.work import NANOSECOND, Sliced
from ..methods.set_tools import greedy_in_order
from ..part import Part
from .cuts import Rows, covering_cliques, heavy_cliques, joined, odd_cycles
from .rounded_sums import rounded_sums

FREE, OUT, IN = range(3)
PRICE_BITS = 56  # Of the total weight, in the recount.
GAIN_BITS = 20  # Of the largest weight, in HiGHS, whose tolerances are absolute.
VIOLATED, FRACTIONAL = 0.01, 1e-6
PROGRESS = 0.03  # A round stalls if it closes less than this share of the gap.
ROOT_STALLS, NODE_STALLS = 8, 1
IDLE_SOLVES = 10  # A row that has been slack for so long is dropped.
TELLING_EFFORT, EVEN_GAP = 0.3, 0.07
FEW_ROWS, TRIED_SUMS = 600, 60
DENSE = 0.5  # Above this density, covering all the edges takes too many cliques.
MAX_OPEN_BYTES = 200_000_000


class Node(NamedTuple):
    minus_bound: int
    age: int  # Breaks ties, the youngest first.
    states: NDArray[np.int8]  # FREE, OUT or IN.


class Solved(NamedTuple):
    bound: int
    shares: Floats


def branch_and_cut(part: Part) -> Sliced[None]:
    """Bound the part by branch and cut. The narrower the gap, the more time this gets."""
    spent = 0.0
    for effort in _search(part):
        spent += effort
        gap = (part.bound - part.enough) / max(1, part.enough)
        if spent < TELLING_EFFORT:
            yield effort
        else:
            yield effort * min(0.2 + (gap / EVEN_GAP) ** 2, 20)


def _search(part: Part) -> Sliced[None]:
    """Search best first. The node with the highest bound gives a bound on all sets."""
    is_dense = part.conflicts.mean_degree > DENSE * part.size
    pool = joined([]) if is_dense else (yield from covering_cliques(part.conflicts))
    relaxation = Relaxation(part, pool)
    ages = itertools.count(0, -1)
    nodes = [Node(-part.bound, next(ages), np.zeros(part.size, np.int8))]
    while nodes and not part.is_settled and len(nodes) * (200 + part.size) < MAX_OPEN_BYTES:
        node = heapq.heappop(nodes)
        part.limit(max(-node.minus_bound, part.enough))
        solved = yield from relaxation.tighten(node.states, is_root=node.age == 0)
        if solved is None:
            return
        bound = min(solved.bound, -node.minus_bound)
        if bound > part.enough:
            for child in _children(part, node.states, solved.shares):
                heapq.heappush(nodes, Node(-bound, next(ages), child))
    if not nodes:
        part.limit(part.enough)


def _children(part: Part, states: NDArray[np.int8], shares: Floats) -> list[NDArray[np.int8]]:
    """Branch on a free vertex: return the states without it and, if it fits, with it."""
    graph = part.conflicts
    if not len(free := np.flatnonzero(states == FREE)):
        part.offer(np.flatnonzero(states == IN))
        return []
    doubt = np.maximum(np.minimum(shares, 1 - shares), FRACTIONAL)
    around = np.add.reduceat(np.append((doubt * part.weights)[graph.heads], 0), graph.starts)
    vertex = free[np.argmax((doubt * around)[free])]
    without, within = states.copy(), states.copy()
    without[vertex], within[vertex] = OUT, IN
    near = graph.heads[graph.starts[vertex] : graph.ends[vertex]]
    if np.any(states[near] == IN):
        return [without]
    within[near] = OUT
    return [without, within]


class Relaxation:
    """The programme with the rows that matter now. Its prices are held in finer units than the weights."""

    def __init__(self, part: Part, pool: Rows) -> None:
        self._part = part
        self._pool = pool
        self._rows = joined([])
        self._idle = longs(0)
        self._shift = PRICE_BITS - int(part.weights.sum()).bit_length()
        weights = part.weights
        self._weights = weights << self._shift if self._shift >= 0 else -(-weights >> -self._shift)
        self._gain_shift = GAIN_BITS - int(self._weights.max()).bit_length()
        self._programme = LinearProgramme(np.ldexp(self._weights, self._gain_shift), 0, 1)
        self._states = np.zeros(part.size, np.int8)

    def tighten(self, states: NDArray[np.int8], *, is_root: bool) -> Sliced[Solved | None]:
        """Add rows for as long as that pays, and leave out what the prices rule out. None if HiGHS fails."""
        part = self._part
        stalls = ROOT_STALLS if is_root else NODE_STALLS
        bound = None
        while True:
            self._impose(states)
            if (solved := (yield from self._programme.solve())) is None:
                return None
            shares, prices = solved
            before = bound
            bound = self._recount(prices, states)
            if is_root:
                part.limit(max(bound, part.enough))
            order = np.lexsort((-part.weights, -shares.round(6)))
            part.offer(np.flatnonzero(greedy_in_order(part.conflicts, order)))
            yield (300_000 + 30 * len(self._rows.members) + 150 * part.size) * NANOSECOND
            if bound <= part.enough:
                return Solved(bound, shares)
            cuts = self._violated(self._pool, shares)
            if not len(cuts.sizes):
                if before is not None and before - bound < PROGRESS * (before - part.enough):
                    stalls -= 1
                if stalls:
                    cliques = yield from heavy_cliques(part.conflicts, shares)
                    cycles = yield from odd_cycles(part.conflicts, shares)
                    cuts = self._violated(joined([cliques, cycles, self._rounded_sums(shares)]), shares)
            if not len(cuts.sizes):
                return Solved(bound, shares)
            self._renew_rows(cuts, shares)

    def _rounded_sums(self, shares: Floats) -> Rows:
        """Return Chvátal-Gomory cuts that these shares violate.

        These cuts are dense, so they only pay in a programme of few rows.
        """
        if len(self._rows.sizes) > FEW_ROWS:
            return joined([])
        doubtful = np.argsort(np.abs(shares - 0.5), kind="stable")[:TRIED_SUMS]
        return rounded_sums(
            self._rows, self._programme.combinations(doubtful[shares[doubtful] % 1 > VIOLATED]), shares
        )

    def _impose(self, states: NDArray[np.int8]) -> None:
        changed = np.flatnonzero(states != self._states)
        self._programme.set_bounds(changed, 1.0 * (states[changed] == IN), 1.0 * (states[changed] != OUT))
        self._states = states.copy()

    def _recount(self, prices: Floats, states: NDArray[np.int8]) -> int:
        """Return the exact bound that the prices give, and leave out the vertices that they rule out.

        A set weighs at most the prices times the limits, plus what its vertices weigh beyond those.
        """
        rows = self._rows
        prices = np.nan_to_num(np.ldexp(prices, -self._gain_shift)).clip(0, 2.0**PRICE_BITS).astype(np.int64)
        if prices.astype(float) @ rows.sizes > 2.0**62:
            prices[:] = 0
        beyond = self._weights.copy()
        np.subtract.at(beyond, rows.members, np.repeat(prices, rows.sizes))
        counted = (states == IN) | ((states == FREE) & (beyond > 0))
        total = int(prices @ rows.limits) + int(beyond[counted].sum())
        room = total - self._in_prices(self._part.enough + 1)
        if room >= 0:
            states[(states == FREE) & (-beyond > room)] = OUT
        return total >> self._shift if self._shift >= 0 else total << -self._shift

    def _in_prices(self, units: int) -> int:
        return units << self._shift if self._shift >= 0 else units >> -self._shift

    def _violated(self, rows: Rows, shares: Floats) -> Rows:
        """Return the most violated rows, each once."""
        excesses = rows.sums(shares) - rows.limits
        violated = np.flatnonzero(excesses > VIOLATED)
        fingerprints = rows.sums(np.sqrt(np.arange(2.0, 2 + len(shares)))).round(7)
        _, firsts = np.unique(fingerprints[violated], return_index=True)
        violated = violated[firsts]
        kept = np.zeros(len(excesses), np.bool_)
        kept[violated[np.argsort(-excesses[violated], kind="stable")[: max(100, len(shares) // 2)]]] = True
        return rows.only(kept)

    def _renew_rows(self, cuts: Rows, shares: Floats) -> None:
        """Add the cuts, and drop the rows that have long been slack."""
        self._idle = (self._idle + 1) * (self._rows.sums(shares) < self._rows.limits - FRACTIONAL)
        kept = self._idle < IDLE_SOLVES
        self._programme.drop_rows(np.flatnonzero(~kept))
        self._programme.add_rows(cuts.starts, cuts.members, cuts.limits.astype(float))
        self._rows = joined([self._rows.only(kept), cuts])
        self._idle = np.append(self._idle[kept], longs(len(cuts.sizes)))
