"""The fewest conflicts of a small dense graph, as its cheapest partition into k classes.

Prices on the vertices and on a class, from a linear programme, leave every class an excess of its conflicts
over its price. The conflicts of a colouring are all the prices and its classes' excesses, so only classes
of little excess can be in a better one. Sets of vertices are bit masks.
"""

from typing import NamedTuple

import numpy as np

from kempe.exact.linear import LinearProgramme
from kempe.graph.adjacency import bit_rows
from kempe.kernels import Ints, Longs, ints, kernel, kernel_state, longs
from kempe.kernels.bits import trailing_zeros
from kempe.search.work import NANOSECOND, SLICE, Sliced
from ..goal import Goal

# With other sizes or fewer colours, Russian doll search is quicker.
SIZES = range(14, 23)
FEWEST_COLORS = 3
UNIT = 1 << 12  # To a conflict.
NEW_ROWS, MOST_ROUNDS = 100, 60
UNREACHED = 2**30


@kernel_state
class Classes(NamedTuple):
    members: Longs  # By lowest vertex, and then by excess.
    excesses: Longs
    firsts: Longs  # [lowest vertex]


def cheapest_partition(goal: Goal) -> Sliced[None]:
    size = goal.cores.core_size(goal.k)
    k = goal.k
    if size not in SIZES or k < FEWEST_COLORS or len(goal.barred):
        return
    members, conflicts = yield from _possible_classes(bit_rows(goal.cores.prefix(size))[:, 0], k)
    floor, excesses = yield from _priced(members, conflicts, size, k)
    goal.incumbent.prove(-(-floor // UNIT))
    # Low limits are far quicker to refute, and the first that holds is the optimum.
    while (fewest := int(goal.incumbent.bound or 0)) < goal.incumbent.best.value:
        if (yield from _has_partition(members, excesses, size, k, fewest * UNIT - floor)):
            return
        goal.incumbent.prove(fewest + 1)


def _possible_classes(rows: Longs, k: int) -> Sliced[tuple[Longs, Longs]]:
    """Return the sets that can be a class of a best colouring, and the conflicts in each.

    In a best colouring, no vertex has more than its share of its neighbours in its own class.
    """
    members, conflicts = longs(1), longs(1)
    shares = np.bitwise_count(rows) // k
    for vertex, row in enumerate(rows.tolist()):
        larger = members | 1 << vertex
        fits = np.ones(len(members), np.bool_)
        for other in range(vertex + 1):
            if other == vertex or row >> other & 1:
                fits &= (np.bitwise_count(larger & rows[other]) <= shares[other]) | (larger >> other & 1 == 0)
        conflicts = np.append(conflicts, conflicts[fits] + np.bitwise_count(members[fits] & row))
        members = np.append(members, larger[fits])
        yield len(members) * (1 + vertex) * 3 * NANOSECOND
    return members, conflicts


def _priced(members: Longs, conflicts: Longs, size: int, k: int) -> Sliced[tuple[int, Longs]]:
    """Return the sum of the prices, and the excesses, in units. Any prices would give a true bound."""
    programme = LinearProgramme(np.append(np.ones(size), k), -float(size**2), float(size**2))
    prices = longs(size)
    joining = np.flatnonzero(np.bitwise_count(members) <= 2)
    excesses = UNIT * conflicts
    for _ in range(MOST_ROUNDS):
        rows, columns = np.nonzero((members[joining, None] | 1 << size) >> np.arange(size + 1) & 1)
        starts = np.searchsorted(rows, np.arange(len(joining)))
        programme.add_rows(starts, columns.astype(np.int32), conflicts[joining].astype(float))
        solved = yield from programme.solve()
        if solved is None:
            break
        prices = np.floor(solved[0][:size] * UNIT).astype(np.int64)
        excesses = UNIT * conflicts - _sums(prices, members)
        overpriced = np.flatnonzero(excesses < solved[0][size] * UNIT - 1)
        joining = overpriced[np.argsort(excesses[overpriced], kind="stable")[:NEW_ROWS]]
        yield len(members) * 20 * NANOSECOND
        if not len(joining):
            break
    return int(prices.sum() + k * excesses.min()), excesses - excesses.min()


def _sums(prices: Longs, members: Longs) -> Longs:
    """Return the price of each set, from two tables for half of the vertices each."""
    half = len(prices) // 2
    low, high = (
        (np.arange(1 << len(part))[:, None] >> np.arange(len(part)) & 1) @ part
        for part in (prices[:half], prices[half:])
    )
    sums: Longs = low[members & (1 << half) - 1] + high[members >> half]
    return sums


def _has_partition(members: Longs, excesses: Longs, size: int, k: int, most_excess: int) -> Sliced[bool]:
    """Return whether k of the classes partition the vertices with at most so much excess.

    Class by class, find the least excess with which each set of vertices can be left over.
    """
    kept = np.flatnonzero(excesses <= most_excess)
    lowest = np.minimum(np.bitwise_count((members[kept] & -members[kept]) - 1), size)
    lowest[members[kept] == 0] = size
    order = np.lexsort((excesses[kept], lowest))
    firsts = np.searchsorted(lowest[order], np.arange(size + 2))
    classes = Classes(members[kept[order]], excesses[kept[order]], firsts)
    left = np.array([(1 << size) - 1])
    spent = ints(1)
    following = ints(1 << size, UNREACHED)
    for _ in range(k):
        done = 0
        while done < len(left):
            done = _take_a_class(classes, left, spent, following, most_excess, done)
            yield SLICE / 2
        left = np.flatnonzero(following < UNREACHED)
        spent = following[left]
        following[left] = UNREACHED
    return 0 in left[:1]


@kernel
def _take_a_class(
    classes: Classes, left: Longs, spent: Ints, following: Ints, most_excess: int, done: int
) -> int:
    """Extend the partial partitions by one class, and return how many of them have been done.

    The next class holds the lowest vertex that is left.
    """
    work = 0
    while done < len(left) and work < SLICE / NANOSECOND:
        vertices = left[done]
        lowest = trailing_zeros(vertices) if vertices else len(classes.firsts) - 2
        for index in range(classes.firsts[lowest], classes.firsts[lowest + 1]):
            excess, work = spent[done] + classes.excesses[index], work + 1
            if excess > most_excess:
                break
            if not classes.members[index] & ~vertices:
                rest = vertices ^ classes.members[index]
                following[rest] = min(following[rest], excess)
        done += 1
    return done
