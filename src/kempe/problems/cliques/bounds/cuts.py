"""Rows for the relaxation: an independent set has one vertex of a clique, and under half of an odd cycle."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Bytes, Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.heap import Heap, new_heap, remove, set_key
from kempe.search.work import CALL_EFFORT, NANOSECOND, SLICE, Sliced

WHOLE = 1 << 20  # A share of 1, as the kernels hold it.
NEGLIGIBLE = WHOLE >> 10
MOST_SETTLED = 2000  # In the search for one cycle.


class Rows(NamedTuple):
    sizes: Longs
    members: Ints  # Row by row.
    limits: Longs

    @property
    def starts(self) -> Longs:
        return np.cumsum(self.sizes) - self.sizes

    def sums(self, shares: Floats) -> Floats:
        return np.add.reduceat(shares[self.members], self.starts) if len(self.sizes) else np.zeros(0)

    def only(self, kept: NDArray[np.bool_]) -> "Rows":
        return Rows(self.sizes[kept], self.members[np.repeat(kept, self.sizes)], self.limits[kept])


def joined(parts: Iterable[Rows]) -> Rows:
    return Rows(*map(np.concatenate, zip(Rows(longs(0), ints(0), longs(0)), *parts, strict=True)))


class Cursor:
    vertex: int
    rows: int
    filled: int
    stamp: int
    work: int


@kernel_state
class Finder(NamedTuple):
    graph: Adjacency
    cursor: Cursor
    shares: Longs
    sizes: Longs  # Of the rows that this slice has found...
    members: Ints  # ...and their vertices.
    stamps: Longs  # [vertex], or for cycles [2 * vertex + parity of the path]
    scores: Longs  # Likewise: a candidate's merit, or a path's length.
    candidates: Ints
    covered: Bytes  # [arc], or [vertex] for cycles.
    previous: Ints
    frontier: Heap


def covering_cliques(graph: Adjacency) -> Sliced[Rows]:
    """Return large cliques that cover all the edges."""
    return _found(_cover_edges, graph, np.zeros(graph.size))


def heavy_cliques(graph: Adjacency, shares: Floats) -> Sliced[Rows]:
    return _found(_grow_by_shares, graph, shares)


def odd_cycles(graph: Adjacency, shares: Floats) -> Sliced[Rows]:
    cycles = yield from _found(_find_cycles, graph, shares)
    return cycles._replace(limits=cycles.sizes // 2)


def _found(find: Callable[[Finder], None], graph: Adjacency, shares: Floats) -> Sliced[Rows]:
    size = graph.size
    room = 4 * size + 10_000
    finder = Finder(
        graph=graph,
        cursor=record(Cursor),
        shares=np.rint(shares * WHOLE).astype(np.int64),
        sizes=longs(room),
        members=ints(room),
        stamps=longs(2 * size),
        scores=longs(2 * size),
        candidates=ints(size),
        covered=np.zeros(max(size, len(graph.heads)), np.uint8),
        previous=ints(2 * size),
        frontier=new_heap(2 * size),
    )
    cursor = finder.cursor
    parts = []
    while cursor.vertex < size:
        cursor.rows = cursor.filled = cursor.work = 0
        find(finder)
        rows = slice(cursor.rows)
        parts.append(
            Rows(finder.sizes[rows].copy(), finder.members[: cursor.filled].copy(), longs(cursor.rows) + 1)
        )
        yield CALL_EFFORT + cursor.work * NANOSECOND
    return joined(parts)


@inline
def _goes_on(finder: Finder) -> bool:
    cursor, size = finder.cursor, len(finder.shares)
    has_room = cursor.filled + 2 * size < len(finder.members)
    return cursor.vertex < size and has_room and cursor.work < SLICE / NANOSECOND


@kernel
def _cover_edges(finder: Finder) -> None:
    graph, cursor = finder.graph, finder.cursor
    while _goes_on(finder):
        arc = graph.starts[cursor.vertex]
        while arc < graph.ends[cursor.vertex] and finder.covered[arc]:
            arc += 1
        cursor.work += 1 + arc - graph.starts[cursor.vertex]
        if arc == graph.ends[cursor.vertex]:
            cursor.vertex += 1
            continue
        first = cursor.filled
        count = _admit(finder, graph.heads[arc], _start_clique(finder))
        _stamp(finder, finder.candidates[:count])
        for vertex in finder.candidates[:count]:
            finder.scores[vertex] = 0
            for other in neighbours(graph, vertex):
                finder.scores[vertex] += finder.stamps[other] == cursor.stamp
            cursor.work += graph.ends[vertex] - graph.starts[vertex]
        _complete_clique(finder, finder.scores, count, first)
        _stamp(finder, finder.members[first : cursor.filled])
        for vertex in finder.members[first : cursor.filled]:
            for arc in range(graph.starts[vertex], graph.ends[vertex]):
                finder.covered[arc] |= finder.stamps[graph.heads[arc]] == cursor.stamp


@kernel
def _grow_by_shares(finder: Finder) -> None:
    cursor = finder.cursor
    while _goes_on(finder):
        if finder.shares[cursor.vertex] > NEGLIGIBLE:
            first = cursor.filled
            _complete_clique(finder, finder.shares, _start_clique(finder), first)
        cursor.vertex += 1


@inline
def _start_clique(finder: Finder) -> int:
    cursor, count = finder.cursor, 0
    finder.members[cursor.filled], cursor.filled = cursor.vertex, cursor.filled + 1
    for vertex in neighbours(finder.graph, cursor.vertex):
        finder.candidates[count], count = vertex, count + 1
    return count


@inline
def _complete_clique(finder: Finder, merits: Longs, count: int, first: int) -> None:
    while count:
        best = finder.candidates[0]
        for vertex in finder.candidates[:count]:
            best = vertex if merits[vertex] > merits[best] else best
        count = _admit(finder, best, count)
    finder.sizes[finder.cursor.rows] = finder.cursor.filled - first
    finder.cursor.rows += 1


@inline
def _admit(finder: Finder, member: int, count: int) -> int:
    """Add to the clique, and return how many candidates are left."""
    cursor, kept = finder.cursor, 0
    finder.members[cursor.filled], cursor.filled = member, cursor.filled + 1
    _stamp(finder, neighbours(finder.graph, member))
    for vertex in finder.candidates[:count]:
        finder.candidates[kept] = vertex
        kept += finder.stamps[vertex] == cursor.stamp
    return kept


@inline
def _stamp(finder: Finder, vertices: Ints) -> None:
    finder.cursor.stamp += 1
    finder.cursor.work += 10 + 2 * len(vertices)
    for vertex in vertices:
        finder.stamps[vertex] = finder.cursor.stamp


@kernel
def _find_cycles(finder: Finder) -> None:
    """List the odd cycles whose rows are violated.

    A cycle is violated if its edges' slacks add up to under 1. Dijkstra's search finds the least.
    """
    cursor = finder.cursor
    while _goes_on(finder):
        start = cursor.vertex
        is_open = NEGLIGIBLE < finder.shares[start] < WHOLE - NEGLIGIBLE and not finder.covered[start]
        if is_open and _reaches_itself(finder, start):
            first, node = cursor.filled, 2 * start + 1
            while node != 2 * start:
                finder.members[cursor.filled], cursor.filled = node >> 1, cursor.filled + 1
                node = finder.previous[node]
            _keep_if_simple(finder, first)
        cursor.vertex += 1


@inline
def _reaches_itself(finder: Finder, start: int) -> bool:
    """Search from the start's even node to its odd one."""
    cursor, frontier, shares = finder.cursor, finder.frontier, finder.shares
    cursor.stamp += 1
    for node in frontier.items[1 : frontier.size[0] + 1]:
        frontier.place[node] = 0
    frontier.size[0] = 0
    _reach(finder, 2 * start, 0, NONE)
    for _ in range(MOST_SETTLED):
        if not frontier.size[0]:
            break
        node = frontier.items[1]
        if node == 2 * start + 1:
            return True
        remove(frontier, node)
        for vertex in neighbours(finder.graph, node >> 1):
            length = finder.scores[node] + 1 + max(0, WHOLE - shares[node >> 1] - shares[vertex])
            other = 2 * vertex + 1 - (node & 1)
            is_shorter = finder.stamps[other] != cursor.stamp or length < finder.scores[other]
            if is_shorter and length < WHOLE - 20 * NEGLIGIBLE and shares[vertex] > NEGLIGIBLE:
                _reach(finder, other, length, node)
        cursor.work += 60 + 3 * len(neighbours(finder.graph, node >> 1))
    return False


@inline
def _reach(finder: Finder, node: int, length: int, previous: int) -> None:
    set_key(finder.frontier, node, -length)
    finder.stamps[node], finder.scores[node], finder.previous[node] = finder.cursor.stamp, length, previous


@inline
def _keep_if_simple(finder: Finder, first: int) -> None:
    """Keep the latest walk as a row, unless it meets a vertex twice.

    A walk that meets a vertex twice holds a shorter cycle, which that vertex's own search finds.
    """
    cursor = finder.cursor
    cursor.stamp += 1
    for vertex in finder.members[first : cursor.filled]:
        if finder.stamps[vertex] == cursor.stamp:
            cursor.filled = first
            return
        finder.stamps[vertex] = cursor.stamp
    for vertex in finder.members[first : cursor.filled]:
        finder.covered[vertex] = True
    finder.sizes[cursor.rows], cursor.rows = cursor.filled - first, cursor.rows + 1
