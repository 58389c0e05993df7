"""A complete search for a cover by k sets. A set wastes what its new vertices cost below the limit."""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.search.work import NANOSECOND, SLICE, Sliced
from .prices import Prices

LOOK_EFFORT = 3 * NANOSECOND  # For one member of one set.


class Cursor:
    depth: int  # NONE when every branch has failed.
    covered: int


@kernel_state
class Cover(NamedTuple):
    sets: Adjacency
    prices: Longs
    limit: int
    cursor: Cursor
    colors: Ints  # The depth at which each vertex was covered, or NONE.
    order: Ints  # The sets. At each depth, the first so many are still possible...
    possible: Longs  # ...and the next is the one that was taken there.
    slack: Longs  # [depth]
    choices: Longs  # Scratch: each vertex's possible sets...
    best_place: Longs  # ...where in `order` the least wasteful stands...
    best_waste: Longs  # ...and its waste.


def cover_by(k: int, sets: Adjacency, prices: Prices) -> Sliced[Ints | None]:
    """Return a colouring with at most k colours, or None if there is none."""
    size = len(prices.of_vertices)
    cover = Cover(
        sets=sets,
        prices=prices.of_vertices,
        limit=prices.limit,
        cursor=record(Cursor),
        colors=ints(size, NONE),
        order=np.arange(sets.size, dtype=np.int32),
        possible=longs(k + 1),
        slack=longs(k + 1),
        choices=longs(size),
        best_place=longs(size),
        best_waste=longs(size),
    )
    cover.possible[0] = sets.size
    cover.slack[0] = prices.slack(k)
    while cover.cursor.depth != NONE and cover.cursor.covered < size:
        yield _explore(cover, int(SLICE / LOOK_EFFORT)) * LOOK_EFFORT
    return None if cover.cursor.depth == NONE else cover.colors


@kernel
def _explore(cover: Cover, most_looks: int) -> int:
    """Cover the vertex with the fewest choices by its best set. On the way back, that set is ruled out."""
    cursor, looks = cover.cursor, 0
    while looks < most_looks and cursor.depth != NONE and cursor.covered < len(cover.colors):
        looks += _drop_wasteful_sets(cover) + len(cover.colors)
        tightest, fewest = NONE, HUGE
        for vertex, color in enumerate(cover.colors):
            if color == NONE and cover.choices[vertex] < fewest:
                tightest, fewest = vertex, cover.choices[vertex]
        if fewest:
            _take(cover, cover.best_place[tightest], cover.best_waste[tightest])
        else:
            _go_back(cover)
    return looks


@inline
def _drop_wasteful_sets(cover: Cover) -> int:
    """Count each vertex's choices among the sets that are left, and return the members looked at."""
    depth, place, looks = cover.cursor.depth, 0, 0
    for vertex in range(len(cover.colors)):
        cover.choices[vertex], cover.best_waste[vertex] = 0, HUGE
    while place < cover.possible[depth]:
        members, waste = neighbours(cover.sets, cover.order[place]), cover.limit
        for vertex in members:
            waste -= cover.prices[vertex] * (cover.colors[vertex] == NONE)
        looks += len(members)
        if waste > cover.slack[depth]:
            _rule_out(cover, place)
            continue
        for vertex in members:
            cover.choices[vertex] += 1
            if waste < cover.best_waste[vertex]:
                cover.best_place[vertex], cover.best_waste[vertex] = place, waste
        place += 1
    return looks


@inline
def _rule_out(cover: Cover, place: int) -> None:
    last = cover.possible[cover.cursor.depth] = cover.possible[cover.cursor.depth] - 1
    cover.order[place], cover.order[last] = cover.order[last], cover.order[place]


@inline
def _take(cover: Cover, place: int, waste: int) -> None:
    cursor, depth = cover.cursor, cover.cursor.depth
    for vertex in neighbours(cover.sets, cover.order[place]):
        if cover.colors[vertex] == NONE:
            cover.colors[vertex] = depth
            cursor.covered += 1
    _rule_out(cover, place)
    cover.possible[depth + 1], cover.slack[depth + 1] = cover.possible[depth], cover.slack[depth] - waste
    cursor.depth += 1


@inline
def _go_back(cover: Cover) -> None:
    cursor = cover.cursor
    cursor.depth -= 1
    if cursor.depth != NONE:
        for vertex in neighbours(cover.sets, cover.order[cover.possible[cursor.depth]]):
            if cover.colors[vertex] == cursor.depth:
                cover.colors[vertex] = NONE
                cursor.covered -= 1
