"""Lists the independent sets, or by Bron and Kerbosch's method the maximal ones, on an explicit stack."""

from typing import NamedTuple

from kempe.graph.adjacency import Adjacency, complement_rows
from kempe.kernels import NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.kernels.bits import WORD, flip_bit, full_row, trailing_zeros
from kempe.search.work import NANOSECOND, Sliced, steps_per_slice

MAX_SETS, MAX_MEMBERS = 400_000, 4_000_000
MAX_VERTICES, MAX_NON_NEIGHBOURS = 2000, 110  # With more, the sets are nearly always too many.


class Cursor:
    depth: int  # NONE when all are listed.
    sets: int
    full: int


@kernel_state
class Listing(NamedTuple):
    apart: Longs  # Bit rows of the complement.
    maximal: bool
    cursor: Cursor
    chosen: Ints  # [depth]
    candidates: Longs  # [depth, word]: the vertices that may still join the chosen ones...
    passed_over: Longs  # ...and those that could, but whose sets are listed already.
    pivots: Ints  # [depth]: every maximal set holds this vertex or one of its neighbours.
    firsts: Longs  # Where each set starts in `members`.
    members: Ints


def _may_have_few_sets(graph: Adjacency) -> bool:
    return 0 < graph.size <= min(MAX_VERTICES, graph.mean_degree + MAX_NON_NEIGHBOURS)


def independent_sets(graph: Adjacency, *, maximal: bool) -> Sliced[Adjacency | None]:
    """Return lists in which a set's "neighbours" are its members, or None if there are too many."""
    if not _may_have_few_sets(graph):
        return None
    everyone = full_row(graph.size)
    depths = graph.size + 2
    listing = Listing(
        apart=complement_rows(graph),
        maximal=maximal,
        cursor=record(Cursor),
        chosen=ints(depths),
        candidates=longs((depths, len(everyone))),
        passed_over=longs((depths, len(everyone))),
        pivots=ints(depths),
        firsts=longs(MAX_SETS + 1),
        members=ints(MAX_MEMBERS),
    )
    listing.candidates[0] = everyone
    cursor = listing.cursor
    step_effort = (15 + 2 * len(everyone)) * NANOSECOND
    while cursor.depth != NONE:
        _take_steps(listing, steps_per_slice(step_effort))
        if cursor.full:
            return None
        yield steps_per_slice(step_effort) * step_effort
    firsts = listing.firsts[: cursor.sets + 1]
    return Adjacency(firsts[:-1].copy(), firsts[1:].copy(), listing.members[: firsts[-1]].copy())


@kernel
def _take_steps(listing: Listing, steps: int) -> None:
    cursor = listing.cursor
    for _ in range(steps):
        if cursor.depth == NONE or cursor.full:
            return
        vertex = _next_branch(listing, cursor.depth)
        if vertex == NONE:
            cursor.depth -= 1
        else:
            _descend(listing, vertex)


@inline
def _next_branch(listing: Listing, depth: int) -> int:
    for word in range(listing.apart.shape[1]):
        needless = listing.apart[listing.pivots[depth], word] if listing.maximal else 0
        branches = listing.candidates[depth, word] & ~needless
        if branches:
            return int(word * WORD + trailing_zeros(branches))
    return NONE


@inline
def _descend(listing: Listing, vertex: int) -> None:
    depth, pivot = listing.cursor.depth, NONE
    listing.chosen[depth] = vertex
    flip_bit(listing.candidates[depth], vertex)
    flip_bit(listing.passed_over[depth], vertex)
    for rows in (listing.candidates, listing.passed_over):
        for word in range(rows.shape[1]):
            rows[depth + 1, word] = rows[depth, word] & listing.apart[vertex, word]
            if rows[depth + 1, word]:
                pivot = word * WORD + trailing_zeros(rows[depth + 1, word])
    if pivot == NONE or not listing.maximal:
        _record_set(listing, depth + 1)
    if pivot != NONE:
        listing.pivots[depth + 1], listing.cursor.depth = pivot, depth + 1


@inline
def _record_set(listing: Listing, size: int) -> None:
    cursor = listing.cursor
    first = listing.firsts[cursor.sets]
    cursor.full = cursor.sets + 1 == len(listing.firsts) or first + size > len(listing.members)
    if not cursor.full:
        for index in range(size):
            listing.members[first + index] = listing.chosen[index]
        cursor.sets += 1
        listing.firsts[cursor.sets] = first + size
