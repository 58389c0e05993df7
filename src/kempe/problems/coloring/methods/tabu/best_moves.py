"""Finds the best moves that are not tabu: on the shortlist, or else above its ceiling."""

from kempe.kernels import HUGE, NONE, Longs, inline
from kempe.kernels.indexed_set import draw
from kempe.kernels.random import random_below
from .shortlist import AT, BELOW, as_move, consider, drop, set_ceiling, vertex_and_color
from .state import WINDOW, TabuState
from .table import Table, entry

RELISTINGS = 4  # The ceiling moves once the strain has cost as much as listing all moves so many times.
LEAST_STRAIN = 2000


@inline
def draw_best(table: Table, state: TabuState, sample: int) -> tuple[int, int, int]:
    """Return a uniformly drawn best move or NONE, the number of its rivals, and its change in cost.

    At the ceiling, the rivals are the rest of that list, some of which are no longer as good. Otherwise they
    are in `ties`; above the ceiling only a sample is sought. Either way the drawn move stands before them.
    """
    shortlist, ties, change = state.shortlist, 0, 0
    _balance_ceiling(table, state)
    while shortlist.sizes[BELOW] and not ties:
        ties, change = _sift_below(table, state)
    if not ties and _draw_at_ceiling(table, state):
        return shortlist.moves[AT, 0], shortlist.sizes[AT] - 1, shortlist.ceiling[0]
    if not ties:
        ties, change = _search_above(table, state, sample)
    return draw_next(state.ties, 0, ties, state.stream) if ties else NONE, ties - 1, change


@inline
def draw_next(moves: Longs, drawn: int, size: int, stream: Longs) -> int:
    """Take one step of a shuffle."""
    place = drawn + random_below(stream, size - drawn)
    moves[drawn], moves[place] = moves[place], moves[drawn]
    return int(moves[drawn])


@inline
def _sift_below(table: Table, state: TabuState) -> tuple[int, int]:
    shortlist = state.shortlist
    spare = shortlist.sizes[BELOW] - WINDOW
    first = random_below(state.stream, spare + 1) if spare > 0 else 0
    best, ties = HUGE, 0
    for place in range(min(first + WINDOW, shortlist.sizes[BELOW]) - 1, first - 1, -1):
        move = shortlist.moves[BELOW, place]
        vertex, color = vertex_and_color(shortlist, move)
        count = entry(table, vertex, color)
        change = count - shortlist.gains[vertex]
        if count < table.limits[vertex] and change < shortlist.ceiling[0]:
            ties, best = 0 if change < best else ties, min(best, change)
            state.ties[ties] = move
            ties += change == best
        else:
            drop(shortlist, BELOW, place)
            consider(shortlist, table, vertex, color)
    return ties, best


@inline
def _draw_at_ceiling(table: Table, state: TabuState) -> bool:
    shortlist = state.shortlist
    while shortlist.sizes[AT]:
        move = draw_next(shortlist.moves[AT], 0, shortlist.sizes[AT], state.stream)
        vertex, color = vertex_and_color(shortlist, move)
        if entry(table, vertex, color) < table.limits[vertex]:
            return True
        drop(shortlist, AT, 0)
    return False


@inline
def _search_above(table: Table, state: TabuState, sample: int) -> tuple[int, int]:
    """Find the best moves above the ceiling, and return their number and their change in cost.

    No move is at the ceiling, so any that is just above it is best. Random tries mostly find one soon.
    """
    shortlist, ties, tries = state.shortlist, 0, 0
    active, change = shortlist.active, shortlist.ceiling[0] + 1
    while ties < sample and 2 * tries < active.size[0] * table.k:
        vertex, color = draw(active, state.stream), random_below(state.stream, table.k)
        count = entry(table, vertex, color)
        if count == shortlist.gains[vertex] + change and count < table.blocked:
            state.ties[ties] = as_move(shortlist, vertex, color)
            ties += 1
        tries += 1
    state.tally.strain += tries if ties else 3 * tries
    return (ties, change) if ties else _scan(table, state)


@inline
def _scan(table: Table, state: TabuState) -> tuple[int, int]:
    """Draw one best move from all."""
    shortlist, best, ties = state.shortlist, HUGE, 0
    for index in range(shortlist.active.size[0]):
        vertex = shortlist.active.members[index]
        for color in range(table.k):
            count = entry(table, vertex, color)
            change = count - shortlist.gains[vertex]
            if change <= best and count < table.blocked:
                ties, best = 1 if change < best else ties + 1, change
                if not random_below(state.stream, ties):
                    state.ties[0] = as_move(shortlist, vertex, color)
    return min(ties, 1), best


@inline
def _balance_ceiling(table: Table, state: TabuState) -> None:
    """Raise or lower the shortlist's ceiling.

    A low ceiling makes for searches above it, and a high one for long lists. Keep both costs alike.
    """
    shortlist, tally = state.shortlist, state.tally
    bearable = LEAST_STRAIN + RELISTINGS * shortlist.active.size[0] * table.k
    tally.strain = max(tally.strain - table.k - shortlist.sizes[BELOW], -bearable)
    if tally.strain > bearable or (shortlist.ceiling[0] and tally.strain == -bearable):
        set_ceiling(shortlist, table, shortlist.ceiling[0] + (1 if tally.strain > 0 else -1))
        tally.strain = 0
