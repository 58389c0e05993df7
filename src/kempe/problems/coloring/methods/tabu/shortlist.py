"""The few moves that may be best, kept up to date so that no neighbourhood is scanned.

Each vertex has a *gain*, the cost that it saves by leaving where it is; one without a gain stays. A move
changes the cost by its entry in the table, less the gain. Every move whose change is at most the *ceiling* is
on one of two lists: those below the ceiling, and those at it. A move that has become worse stays listed until
it is next looked at.
"""

from typing import NamedTuple

from kempe.kernels import Ints, Longs, inline, ints, kernel_state, longs
from kempe.kernels.bits import flip_bit, has_bit, words_for
from kempe.kernels.indexed_set import IndexedSet, exclude, include, new_set
from .table import Table, entry, list_low

BELOW, AT = range(2)


@kernel_state
class Shortlist(NamedTuple):
    gains: Ints
    active: IndexedSet  # The vertices with a gain.
    ceiling: Longs
    moves: Longs  # [list, place]. A move is its vertex, shifted by `color_bits`, plus its colour.
    sizes: Longs
    listed: Longs  # [list, word]: a bit for each move.
    color_bits: int


def new_shortlist(size: int, k: int) -> Shortlist:
    bits = k.bit_length()
    moves, listed = longs((2, size * k + 1)), longs((2, words_for(size << bits)))
    return Shortlist(ints(size), new_set(size), longs(1), moves, longs(2), listed, bits)


def clear_shortlist(shortlist: Shortlist) -> None:
    for zeroed in (shortlist.gains, *shortlist.active, shortlist.ceiling, shortlist.sizes, shortlist.listed):
        zeroed.fill(0)


@inline
def as_move(shortlist: Shortlist, vertex: int, color: int) -> int:
    return vertex << shortlist.color_bits | color


@inline
def vertex_and_color(shortlist: Shortlist, move: int) -> tuple[int, int]:
    return move >> shortlist.color_bits, move & ((1 << shortlist.color_bits) - 1)


@inline
def set_gain(shortlist: Shortlist, table: Table, vertex: int, gain: int) -> None:
    has_risen = gain > shortlist.gains[vertex]
    shortlist.gains[vertex] = gain
    if gain:
        include(shortlist.active, vertex)
    else:
        exclude(shortlist.active, vertex)
    _set_limit(shortlist, table, vertex)
    if has_risen:
        _consider_all(shortlist, table, vertex)


@inline
def consider(shortlist: Shortlist, table: Table, vertex: int, color: int) -> None:
    """List a move that may have become better. It has no branch, which the processor would mispredict."""
    count, move = entry(table, vertex, color), as_move(shortlist, vertex, color)
    which = int(count - shortlist.gains[vertex] >= shortlist.ceiling[0])
    is_new = int(count < table.limits[vertex]) & ~int(has_bit(shortlist.listed[which], move))
    shortlist.moves[which, shortlist.sizes[which]] = move
    shortlist.sizes[which] += is_new
    shortlist.listed[which, move >> 6] |= is_new << (move & 63)


@inline
def drop(shortlist: Shortlist, which: int, place: int) -> None:
    """Remove a move from a list. The list's last move takes its place."""
    flip_bit(shortlist.listed[which], shortlist.moves[which, place])
    shortlist.sizes[which] -= 1
    shortlist.moves[which, place] = shortlist.moves[which, shortlist.sizes[which]]


@inline
def set_ceiling(shortlist: Shortlist, table: Table, ceiling: int) -> None:
    shortlist.ceiling[0] = ceiling
    for which in range(2):
        while shortlist.sizes[which]:
            drop(shortlist, which, 0)
    for index in range(shortlist.active.size[0]):
        _set_limit(shortlist, table, shortlist.active.members[index])
        _consider_all(shortlist, table, shortlist.active.members[index])


@inline
def _set_limit(shortlist: Shortlist, table: Table, vertex: int) -> None:
    gain = shortlist.gains[vertex]
    table.limits[vertex] = min(gain + shortlist.ceiling[0] + 1, table.blocked) if gain else 0


@inline
def _consider_all(shortlist: Shortlist, table: Table, vertex: int) -> None:
    for index in range(list_low(table, vertex)):
        consider(shortlist, table, vertex, table.low[index])
