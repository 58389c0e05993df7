"""Branch and bound on one part, whose roots the workers share."""

import bisect
import functools
import math
import threading
from collections.abc import Callable

import numpy as np

from kempe.kernels import Ints
from kempe.search.work import Sliced, StepBudget
from ..part import Part
from .branch_and_bound import explore, new_tree
from .exact import explored
from .propagation import explore_by_reasoning, new_reasoner
from .splitting import explore_by_splitting, new_splitter

PLAIN_UP_TO = 64  # Vertices. So few need no stronger kernel, and no sharing.
MOST_CLAIMS = 2000
TELLING_EFFORT = 0.05  # Before that much, nothing can be foreseen.
# By the effort that the whole search is foreseen to take: the factor on the effort that it reports.
EAGERNESS = ((100.0, 0.1), (1e4, 1.0), (math.inf, 5.0))


class SharedSearch:
    def __init__(self, part: Part) -> None:
        self._part = part
        self._claim_size = part.size if part.size <= PLAIN_UP_TO else 1 + part.size // MOST_CLAIMS
        self._claimed = self._done = 0
        self._efforts = [0.0]  # All that had been spent at each claim, and by now.
        self._lock = threading.Lock()

    def join(self, budget: StepBudget | None) -> Sliced[None]:
        """Work until no root is left to claim. Whoever finishes the last one has the proof."""
        part = self._part
        search_roots = None
        while not part.is_settled and (roots := self._claim()):
            search_roots = search_roots or self._new_searcher(budget)
            for effort in search_roots(roots):
                self._efforts[-1] += effort
                yield effort * self._reluctance()
                if part.is_settled:
                    return
            with self._lock:
                self._done += len(roots)
            if self._done == part.size:
                part.limit(part.enough)

    def _claim(self) -> range:
        with self._lock:
            roots = range(self._claimed, min(self._claimed + self._claim_size, self._part.size))
            self._claimed = roots.stop
            self._efforts.append(self._efforts[-1])
        return roots

    def _reluctance(self) -> float:
        """Return a factor for the effort that is reported, which is higher the further off a proof seems.

        The effort grows about as a power of the roots that are done, which shows in its last doubling.
        """
        spent = self._efforts[-1]
        claims = len(self._efforts)
        if spent < TELLING_EFFORT:
            return 0.5
        at_half = min(bisect.bisect(self._efforts, spent / 2) + 1, claims - 1)
        doublings = math.log(self._part.size / self._claimed) / math.log(claims / at_half)
        return next(factor for most, factor in EAGERNESS if spent * 2 ** min(doublings, 100) <= most)

    def _new_searcher(self, budget: StepBudget | None) -> Callable[[range], Sliced[None]]:
        """Return a function that searches a range of roots, with the kernel that suits the weights."""
        part = self._part
        cores, names = part.agreements
        graph = cores.prefix(part.size)
        weights = part.weights[names]

        def found(members: Ints) -> None:
            part.offer(names[members])

        unit = int(weights[0]) if weights[0] and not np.ptp(weights) else None
        front = part.size if part.size <= PLAIN_UP_TO else 0
        tree = new_tree(graph, weights // (unit or 1), max(front, cores.degeneracy), cores.degeneracy, front)
        if front:
            explore_for = functools.partial(explore, tree)
        elif unit:
            explore_for = functools.partial(explore_by_reasoning, new_reasoner(tree))
        else:
            explore_for = functools.partial(explore_by_splitting, new_splitter(tree))

        def search_roots(roots: range) -> Sliced[None]:
            tree.cursor.next_root, tree.cursor.end_root = roots.start, roots.stop
            return explored(tree, explore_for, lambda: part.enough // (unit or 1), found, budget)

        return search_roots
