"""A colouring problem as a SAT formula that grows vertex by vertex.

It is the order encoding, in which a variable says that a vertex's colour is above c, with a second variable
for "is c" so that an edge takes only two literals a colour (Jabrayilov and Mutzel's hybrid model).
"""

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels.arrays import NONE, Bytes, Ints, ints

ORDERED_VERTICES = 50  # Among the first so many, interchangeable colours must appear in order.


class Formula:
    def __init__(self, graph: Adjacency, k: int, barred: Bytes, clique: Ints, most_used: int) -> None:
        """Either nothing is barred and the clique is precoloured, or at most `most_used` colours are used."""
        from pysat.card import CardEnc
        from pysat.solvers import Glucose4  # Unlike CaDiCaL, it can release the GIL.

        self.solver = Glucose4()
        self.first_variable, self.clauses = ints(graph.size), 0
        self._graph, self._k, self._barred = graph, k, barred
        self._pinned = {} if len(barred) else {vertex: color for color, vertex in enumerate(clique.tolist())}
        self._variables, self._ordered = k, 0  # Variable c + 1 says that colour c is used.
        self._seen: dict[int, int] = {}
        self._counting = most_used < k
        if self._counting:
            limit = CardEnc.atmost(list(range(1, k + 1)), most_used, top_id=k)
            self._variables = max(k, limit.nv)
            self._add(limit.clauses)

    def include(self, vertex: int) -> None:
        k, first = self._k, self._new_variables(2 * self._k + 1)
        is_color, at_least = range(first, first + k), range(first + k, first + 2 * k + 1)
        self._add([[at_least[0]], [-at_least[k]]])
        for color, literal in enumerate(is_color):
            low, high = at_least[color], at_least[color + 1]
            self._add([[-high, low], [-literal, low], [-literal, -high], [literal, -low, high]])
        if len(self._barred):
            self._add([[-is_color[color]] for color in np.flatnonzero(self._barred[vertex])])
        elif vertex in self._pinned:
            self._add([[is_color[self._pinned[vertex]]]])
        elif self._ordered < ORDERED_VERTICES:
            self._break_symmetry(is_color)
        if self._counting:
            self._add([[-literal, color + 1] for color, literal in enumerate(is_color)])
        others = self.first_variable[self._graph.heads[self._graph.starts[vertex] : self._graph.ends[vertex]]]
        self._add(
            [[-first - color, -other - color] for other in others[others > 0].tolist() for color in range(k)]
        )
        self.first_variable[vertex] = first

    def colors(self) -> Ints:
        """Return the model's colours, and NONE for the vertices that are not included."""
        model, included = np.array(self.solver.get_model()), np.flatnonzero(self.first_variable)
        colors = ints(self._graph.size, NONE)
        colors[included] = (model[self.first_variable[included, None] - 1 + np.arange(self._k)] > 0).argmax(
            axis=1
        )
        return colors

    def _break_symmetry(self, is_color: range) -> None:
        """A colour outside the clique may only appear after the one before it has."""
        self._ordered, earlier, self._seen = self._ordered + 1, self._seen, {}
        for color in range(len(self._pinned), self._k - 1):
            before = [earlier[color]] if earlier else []
            seen = self._seen[color] = self._new_variables(1)
            self._add([[-is_color[color + 1], *before], [-seen, is_color[color], *before]])

    def _new_variables(self, count: int) -> int:
        self._variables += count
        return self._variables - count + 1

    def _add(self, clauses: list[list[int]]) -> None:
        self.solver.append_formula(clauses)
        self.clauses += len(clauses)
