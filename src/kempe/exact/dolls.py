"""The cheapest colours for items whose pairs have costs: Russian doll search (Verfaillie, Lemaître, Schiex).

Each doll has one item more than the last. Its search colours the newest item first, so the uncoloured ones
always make a smaller doll, whose least cost is known.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.kernels import HUGE, NONE, Bytes, Ints, Longs, inline, ints, kernel, kernel_state, longs, record
from kempe.search.work import NANOSECOND, Sliced, StepBudget

MAX_ITEMS, MAX_COLORS = 200, 2000
NEVER = 2**54  # The cost of what is forbidden. That of `MAX_ITEMS` items adds up without overflow.


@kernel_state
class WeightedCsp(NamedTuple):
    """A weighted constraint problem: items take colours, which cost alone and in pairs."""

    graph: Adjacency
    weights: Longs  # [arc]: what its price is multiplied by.
    kinds: Ints  # [arc]
    prices: Longs  # [kind, tail's colour, head's colour]: NONE if the two are forbidden together.
    own_costs: Longs  # [item, colour]
    sizes: Longs  # [item]
    room: Longs  # [colour]
    stretches: int = 0  # So many colours may hold 1 more than their room.
    are_alike: bool = False  # Whether colours can be renamed at will.


def barring(barred: Bytes) -> Longs:
    """Return the costs that forbid the barred colours."""
    return NEVER * barred.astype(np.int64)


def puzzle_of_conflicts(graph: Adjacency, weights: Longs, k: int, barred: Bytes) -> WeightedCsp:
    """Return the constraint problem in which an edge costs its weight if its ends have the same colour."""
    return WeightedCsp(
        graph=graph,
        weights=weights,
        kinds=ints(len(weights)),
        prices=np.eye(k, dtype=np.int64)[None],
        own_costs=barring(barred[: graph.size]) if len(barred) else longs((graph.size, k)),
        sizes=np.ones(graph.size, np.int64),
        room=np.full(k, HUGE),
        are_alike=not len(barred),
    )


class Cursor:
    item: int  # The one whose colour changes next.
    newest: int
    to_beat: int
    stretches: int


@kernel_state
class Dolls(NamedTuple):
    csp: WeightedCsp
    spans: Longs  # [kind, colour]: from the first colour whose price is not 0, to past the last.
    is_plain: bool  # Only equal colours have a price, of 1. A shorter loop does for that.
    cursor: Cursor
    least: Longs  # [number of first items]
    costs: Longs  # [item, colour]: its own, and with the later items.
    room: Longs
    colors: Ints
    best: Ints
    spent: Longs  # [item]: among the later items.
    choices: Ints  # [item]: how many colours to try. One that is not in use may stand for all such.


def nested_search(
    csp: WeightedCsp, budget: StepBudget, prove: Callable[[int], object]
) -> Sliced[Ints | None]:
    """Return the cheapest colours, or None if every way is forbidden.

    Every doll's cost is a bound, which is passed to `prove`.
    """
    size, k = csp.own_costs.shape
    dolls = _new_dolls(csp)
    cursor = dolls.cursor
    for newest in range(size):
        dolls.best[newest], added = _cheapest_addition(dolls, newest)
        dolls.spent[newest] = 0
        dolls.choices[newest] = 1 if csp.are_alike else k
        cursor.item = cursor.newest = newest
        cursor.to_beat = min(NEVER, dolls.least[newest] + added)
        node_effort = (10 + newest * (1 + k) / 2) * NANOSECOND
        while added and cursor.item <= newest:
            yield budget.spend(lambda allowed: _search(dolls, allowed), node_effort)
        if cursor.to_beat == NEVER:
            return None
        dolls.least[newest + 1] = cursor.to_beat
        prove(int(cursor.to_beat))
    return dolls.best


def _new_dolls(csp: WeightedCsp) -> Dolls:
    size, k = csp.own_costs.shape
    priced = csp.prices != 0
    dolls = Dolls(
        csp=csp,
        spans=np.stack((priced.argmax(axis=2), k - priced[:, :, ::-1].argmax(axis=2)), axis=2),
        is_plain=np.array_equal(csp.prices, np.eye(k)[None]),
        cursor=record(Cursor),
        least=longs(size + 1),
        costs=csp.own_costs.copy(),
        room=csp.room.copy(),
        colors=ints(size, NONE),
        best=ints(size),
        spent=longs(size),
        choices=ints(size),
    )
    dolls.cursor.stretches = csp.stretches
    return dolls


def _cheapest_addition(dolls: Dolls, newest: int) -> tuple[int, int]:
    """Return the colour with which the item adds least to the last doll's answer, and what it adds."""
    csp, graph = dolls.csp, dolls.csp.graph
    arcs = np.arange(graph.starts[newest], graph.ends[newest])
    arcs = arcs[graph.heads[arcs] < newest]
    prices = csp.prices[csp.kinds[arcs], :, dolls.best[graph.heads[arcs]]]
    added = csp.own_costs[newest] + csp.weights[arcs] @ np.maximum(prices, 0)
    room = csp.room.copy()
    np.subtract.at(room, dolls.best[:newest], csp.sizes[:newest])
    may_stretch = np.count_nonzero(room < 0) < csp.stretches
    added[(prices == NONE).any(axis=0) | (room + may_stretch < csp.sizes[newest])] = NEVER
    return int(added.argmin()), int(added.min())


@kernel
def _search(dolls: Dolls, most_nodes: int) -> int:
    cursor, nodes = dolls.cursor, 0
    while nodes < most_nodes and cursor.item <= cursor.newest:
        item, nodes = cursor.item, nodes + 1
        color = _next_color(dolls, item)
        if color == NONE:
            cursor.item += 1
            continue
        spent = dolls.spent[item] + dolls.costs[item, color]
        if item == 0:
            cursor.to_beat = spent
            for other in range(cursor.newest + 1):
                dolls.best[other] = dolls.colors[other]
        elif spent + dolls.least[item] + _least_costs(dolls, item) < cursor.to_beat:
            cursor.item, dolls.spent[item - 1] = item - 1, spent
            dolls.choices[item - 1] = min(max(dolls.choices[item], color + 2), len(dolls.room))
    return nodes


@inline
def _next_color(dolls: Dolls, item: int) -> int:
    """Give the item its next colour that may lead to a lower cost, or else none."""
    color, cursor = dolls.colors[item], dolls.cursor
    if color != NONE:
        _count(dolls, item, color, -1)
    dolls.colors[item] = NONE
    if cursor.to_beat > dolls.least[cursor.newest]:
        affordable = cursor.to_beat - dolls.spent[item] - dolls.least[item]
        least_room = dolls.csp.sizes[item] - (cursor.stretches > 0)
        for later in range(color + 1, dolls.choices[item]):
            if dolls.costs[item, later] < affordable and dolls.room[later] >= least_room:
                dolls.colors[item] = later
                _count(dolls, item, later, 1)
                break
    return int(dolls.colors[item])


@inline
def _count(dolls: Dolls, item: int, color: int, change: int) -> None:
    csp, was_stretched = dolls.csp, dolls.room[color] < 0
    dolls.room[color] -= change * csp.sizes[item]
    dolls.cursor.stretches -= int(dolls.room[color] < 0) - int(was_stretched)
    for arc in range(csp.graph.starts[item], csp.graph.ends[item]):
        other = csp.graph.heads[arc]
        if other > item:
            break
        if dolls.is_plain:
            dolls.costs[other, color] += change * csp.weights[arc]
            continue
        kind = csp.kinds[arc]
        for theirs in range(dolls.spans[kind, color, 0], dolls.spans[kind, color, 1]):
            price = csp.prices[kind, color, theirs]
            dolls.costs[other, theirs] += change * (NEVER if price == NONE else price * csp.weights[arc])


@inline
def _least_costs(dolls: Dolls, count: int) -> int:
    """Return what the first items pay at least with the later ones. Their doll has their own costs."""
    total = 0
    for item in range(count):
        least = NEVER
        for color in range(len(dolls.room)):
            least = min(least, dolls.costs[item, color] - dolls.csp.own_costs[item, color] % NEVER)
        total += least
    return total
