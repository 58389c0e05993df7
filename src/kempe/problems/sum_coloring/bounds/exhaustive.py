"""The least sum of a small graph, by branch and bound over its classes. Sets of vertices are bit masks.

In a best colouring each class is maximal among the vertices left, or one could move down into it; and none
is larger than the one before it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import bit_rows
from kempe.kernels import Longs, inline, kernel, kernel_state, longs, record
from kempe.kernels.bits import popcount, trailing_zeros
from kempe.kernels.random import scramble
from kempe.search.work import CALL_EFFORT, NANOSECOND, SLICE, Work
from ..goal import LeastSum

MAX_VERTICES, MAX_SETS = 60, 100_000
SET_EFFORT = 4000 * NANOSECOND
MOST_MEMORY_BITS = 20


class Cursor:
    depth: int
    to_beat: int
    found: int  # The number of classes in `left`, if they are a better colouring.


@kernel_state
class Classes(NamedTuple):
    rows: Longs
    sets: Longs  # The maximal independent ones of the whole graph.
    cursor: Cursor
    left: Longs  # [depth]: the uncoloured vertices.
    paid: Longs  # [depth]: the sum, if those all took the next colour.
    largest: Longs  # [depth]: the size of the last class.
    tried: Longs  # [depth]: how many of the sets.
    reaching: Longs  # Scratch: how many cliques have more than each size.
    seen: Longs  # A lossy hash table of `left`, `paid` and `largest`.


def exhaust(goal: LeastSum) -> Work:
    size = goal.graph.size
    if not 0 < size <= MAX_VERTICES:
        return
    rows = bit_rows(goal.graph)[:, 0].copy()
    sets = []
    for members in _maximal_sets(rows.tolist(), 2**size - 1, 0):
        sets.append(members)
        if len(sets) > MAX_SETS:
            return
        if len(sets) % 500 == 0:
            yield 500 * SET_EFFORT
    sets.sort(key=int.bit_count, reverse=True)
    left, paid, largest, tried, reaching = longs((5, size + 1))
    left[0] = 2**size - 1
    paid[0] = size
    largest[0] = size
    cursor = record(Cursor)
    seen = longs((1 << min(size * 3 // 4, MOST_MEMORY_BITS), 3))
    classes = Classes(rows, np.array(sets), cursor, left, paid, largest, tried, reaching, seen)
    while cursor.depth >= 0:
        cursor.to_beat = int(goal.incumbent.best.value)
        cursor.found = 0
        work = _search(classes)
        if cursor.found:
            goal.offer((left[1 : cursor.found + 1, None] >> np.arange(size) & 1).sum(axis=0, dtype=np.int32))
        yield CALL_EFFORT + work * NANOSECOND
    goal.incumbent.prove(goal.incumbent.best.value)


def _maximal_sets(rows: list[int], candidates: int, passed_over: int) -> Iterator[int]:
    """Yield the maximal independent sets.

    Bron and Kerbosch's enumeration: a maximal set holds the pivot, or one of its neighbours.
    """
    if not candidates:
        if not passed_over:
            yield 0
        return
    pivot = (passed_over or candidates).bit_length() - 1
    branches = candidates & (rows[pivot] | 1 << pivot)
    while branches:
        vertex = branches.bit_length() - 1
        apart = ~rows[vertex] & ~(1 << vertex)
        for others in _maximal_sets(rows, candidates & apart, passed_over & apart):
            yield others | 1 << vertex
        branches ^= 1 << vertex
        candidates ^= 1 << vertex
        passed_over |= 1 << vertex


@kernel
def _search(classes: Classes) -> int:
    cursor, work = classes.cursor, 0
    while work < SLICE / NANOSECOND and cursor.depth >= 0 and not cursor.found:
        depth = cursor.depth
        if classes.tried[depth] == len(classes.sets):
            cursor.depth -= 1
            continue
        members = classes.sets[classes.tried[depth]] & classes.left[depth]
        classes.tried[depth], work = classes.tried[depth] + 1, work + 15
        size, rest = popcount(members), classes.left[depth] ^ members
        if 0 < size <= classes.largest[depth] and _is_maximal(classes.rows, members, rest):
            paid, work = classes.paid[depth] + popcount(rest), work + 60
            if paid + _least_to_pay(classes, rest, size) < cursor.to_beat and _is_new(
                classes, rest, paid, size
            ):
                classes.left[depth + 1], classes.paid[depth + 1] = rest, paid
                classes.largest[depth + 1], classes.tried[depth + 1] = size, 0
                if rest:
                    cursor.depth += 1
                else:
                    cursor.found = depth + 1
    return work


@inline
def _is_maximal(rows: Longs, members: int, rest: int) -> bool:
    while members:
        rest, members = rest & ~rows[trailing_zeros(members)], members & members - 1
    return not rest


@inline
def _least_to_pay(classes: Classes, left: int, largest: int) -> int:
    """Return a lower bound on what the uncoloured vertices will still add to the sum.

    Each further class takes at most so many vertices, and one of each clique.
    """
    by_size = by_cliques = popcount(left)
    reaching, total = classes.reaching, 0
    while left:
        candidates, size = left, 0
        while candidates:
            vertex = trailing_zeros(candidates)
            candidates, left = candidates & classes.rows[vertex], left ^ 1 << vertex
            reaching[size], size = reaching[size] + 1, size + 1
    further = 0
    while by_cliques or by_size > 0:
        by_size, by_cliques = by_size - largest, by_cliques - reaching[further]
        total, reaching[further], further = total + max(by_size, by_cliques), 0, further + 1
    return total


@inline
def _is_new(classes: Classes, left: int, paid: int, largest: int) -> bool:
    entry = classes.seen[scramble(left) & len(classes.seen) - 1]
    if left and entry[0] == left and entry[1] <= paid and entry[2] >= largest:
        return False
    entry[0], entry[1], entry[2] = left, paid, largest
    return True
