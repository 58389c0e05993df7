"""A partition into cliques that finds those a graph was built from, however its vertices are numbered."""

import numpy as np

from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, longs
from kempe.kernels.bits import WORD, flip_bit, full_row, popcount, trailing_zeros
from kempe.search.work import CALL_EFFORT, NANOSECOND, Sliced

MAX_PARTITIONED = 5000  # Vertices.


def clique_partition(rows: Longs) -> Sliced[Ints]:
    """Return each vertex's clique, for a graph that is given as bit rows."""
    cliques = ints(len(rows), NONE)
    uncovered = full_row(len(rows))
    candidates = longs(len(uncovered))
    count = 0
    while uncovered.any():
        first = int(np.argmax(cliques == NONE))
        words_read = _grow(rows, first, count, cliques, uncovered, candidates)
        count += 1
        yield CALL_EFFORT + words_read * NANOSECOND
    return cliques


@kernel
def _grow(rows: Longs, first: int, clique: int, cliques: Ints, uncovered: Longs, candidates: Longs) -> int:
    """Grow a clique from a vertex, each time by the candidate that keeps the most. Return the words read."""
    words_read = 0
    for word in range(len(candidates)):
        candidates[word] = uncovered[word]
    vertex = first
    while vertex != NONE:
        cliques[vertex] = clique
        flip_bit(uncovered, vertex)
        for word in range(len(candidates)):
            candidates[word] &= rows[vertex, word]
            words_read += popcount(candidates[word]) * len(candidates)
        vertex = _best_connected(rows, candidates)
    return words_read


@inline
def _best_connected(rows: Longs, candidates: Longs) -> int:
    """Return the candidate that is joined to the most others, or NONE."""
    chosen = NONE
    most = -1
    for word in range(len(candidates)):
        left = candidates[word]
        while left:
            vertex = word * WORD + trailing_zeros(left)
            left &= left - 1
            joined = 0
            for other in range(len(candidates)):
                joined += popcount(rows[vertex, other] & candidates[other])
            if joined > most:
                chosen = vertex
                most = joined
    return chosen
