"""A colouring problem as a SAT formula that grows vertex by vertex."""

import numpy as np

from kempe.exact.order_encoding import OrderEncoding
from kempe.graph.adjacency import Adjacency
from kempe.kernels import Bytes, Ints

ORDERED_VERTICES = 50  # Among the first so many, interchangeable colours must appear in order.


class Formula(OrderEncoding):
    def __init__(self, graph: Adjacency, k: int, barred: Bytes, clique: Ints, most_used: int) -> None:
        """Start a formula without vertices.

        Either nothing is barred and the clique is precoloured, or at most `most_used` colours are used.
        """
        from pysat.card import CardEnc

        super().__init__(graph.size, k)
        self._graph, self._barred = graph, barred
        self._pinned = {} if len(barred) else {vertex: color for color, vertex in enumerate(clique.tolist())}
        self.variables = k  # Variable c + 1 says that colour c is used.
        self._ordered = 0
        self._seen: dict[int, int] = {}
        self._counting = most_used < k
        if self._counting:
            limit = CardEnc.atmost(list(range(1, k + 1)), most_used, top_id=k)
            self.variables = max(k, limit.nv)
            self.add(limit.clauses)

    def include(self, vertex: int) -> None:
        """Add a vertex, and its edges to the vertices that are already in the formula."""
        is_color, _ = self.new_item(vertex)
        if len(self._barred):
            self.add([[-is_color[color]] for color in np.flatnonzero(self._barred[vertex])])
        elif vertex in self._pinned:
            self.add([[is_color[self._pinned[vertex]]]])
        elif self._ordered < ORDERED_VERTICES:
            self._break_symmetry(is_color)
        if self._counting:
            self.add([[-literal, color + 1] for color, literal in enumerate(is_color)])
        others = self.first_variable[self._graph.heads[self._graph.starts[vertex] : self._graph.ends[vertex]]]
        firsts = others[others > 0].tolist()
        self.add([[-own, -first - color] for first in firsts for color, own in enumerate(is_color)])

    def _break_symmetry(self, is_color: range) -> None:
        """Add clauses that let a colour outside the clique appear only after the one before it."""
        self._ordered += 1
        earlier = self._seen
        self._seen = {}
        for color in range(len(self._pinned), self.k - 1):
            before = [earlier[color]] if earlier else []
            seen = self._seen[color] = self.new_variables(1)
            self.add([[-is_color[color + 1], *before], [-seen, is_color[color], *before]])
