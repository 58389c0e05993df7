"""Edge assembly: a child takes one alternating cycle of the edges in which its parents differ."""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.random import new_stream, random_below
from kempe.search.arithmetic import elementwise
from kempe.search.work import Rng
from .child import ADDED, REMOVED, Child, change, copy_parent, join_subtours, relink, undo

CHILDREN = 30
BUCKETS = 64  # For each city's edges. Those that share one are counted together, which does little harm.
NO_LOSS = 1e-9  # Of diversity.


class Choice:
    """The best child of a pair so far."""

    merit: float
    rise: float
    changes: int
    starts: int
    least_gain: float


@kernel_state
class Crossing(NamedTuple):
    child: Child
    tours: Ints  # [tour, city, side]: the population's links.
    lengths: Floats
    counts: Ints  # [city, bucket]: how many tours have an edge. Workers may lose an update between them.
    crowding: Floats  # The entropy that an edge with so many copies loses by one more, but for a constant.
    choice: Choice
    chosen: Ints  # Its changes.
    unshared: Ints  # [parent, city, side]: the edges that only one has, and that are in no cycle yet.
    starts: Ints  # The cities that have such edges.
    path: Ints  # It alternates between the parents' edges.
    seen: Ints  # [parity, city]: where a city is on the path.
    stream: Longs


def new_crossing(child: Child, tours: Ints, lengths: Floats, counts: Ints, rng: Rng) -> Crossing:
    size = len(child.links)
    entropies = elementwise(lambda count: count * math.log(count or 1), np.arange(len(tours) + 2))
    return Crossing(
        child=child,
        tours=tours,
        lengths=lengths,
        counts=counts,
        crowding=np.diff(entropies),
        choice=record(Choice),
        chosen=np.zeros_like(child.changes),
        unshared=ints((2, size, 2)),
        starts=ints(size),
        path=ints(2 * size + 1),
        seen=ints((2, size), NONE),
        stream=new_stream(rng),
    )


@kernel
def count_edges(links: Ints, counts: Ints, sign: int) -> None:
    for city in range(len(links)):
        for other in links[city]:
            counts[city, other % BUCKETS] += sign * (city < other)


@kernel
def list_cities(child: Child, links: Ints) -> None:
    copy_parent(child, links)


@kernel
def cross(crossing: Crossing, tour: int, mate: int) -> None:
    """Replace a tour with its child that gains most for the diversity that it costs, if any gains."""
    child, choice = crossing.child, crossing.choice
    copy_parent(child, crossing.tours[tour])
    _list_differences(crossing, crossing.tours[tour], crossing.tours[mate])
    choice.merit, choice.rise, choice.changes = 0.0, 0.0, 0
    end = 0
    for _ in range(CHILDREN):
        if not end and not _start_anew(crossing):
            break
        first, last = _walk_to_a_cycle(crossing, end)
        for sign in (REMOVED, ADDED):
            for place in range(first + ((first & 1) ^ (sign == ADDED)), last, 2):
                change(child, crossing.path[place], crossing.path[place + 1], sign)
        join_subtours(child)
        if abs(crossing.lengths[tour] + child.trial.rise - crossing.lengths[mate]) > choice.least_gain:
            _judge(crossing)
        undo(child)
        end = first
    for place in range(end + 1):
        crossing.seen[place & 1, crossing.path[place]] = NONE
    for index in range(choice.changes):
        a, b, sign = crossing.chosen[index, 0], crossing.chosen[index, 1], crossing.chosen[index, 2]
        relink(crossing.tours[tour], a, b, sign)
        crossing.counts[min(a, b), max(a, b) % BUCKETS] += sign
    crossing.lengths[tour] += choice.rise


@inline
def _list_differences(crossing: Crossing, mine: Ints, theirs: Ints) -> None:
    count = 0
    for city in range(len(mine)):
        a, b, c, d = mine[city, 0], mine[city, 1], theirs[city, 0], theirs[city, 1]
        if (a + b != c + d) | ((a != c) & (a != d)):
            for side, (own, other) in enumerate(((a, c), (b, d))):
                crossing.unshared[0, city, side] = NONE if (own == c) | (own == d) else own
                crossing.unshared[1, city, side] = NONE if (other == a) | (other == b) else other
            crossing.starts[count], count = city, count + 1
    crossing.choice.starts = count


@inline
def _start_anew(crossing: Crossing) -> bool:
    choice, starts = crossing.choice, crossing.starts
    crossing.seen[0, crossing.path[0]] = NONE
    while choice.starts:
        index = random_below(crossing.stream, choice.starts)
        city = starts[index]
        if max(crossing.unshared[0, city, 0], crossing.unshared[0, city, 1]) != NONE:
            crossing.path[0], crossing.seen[0, city] = city, 0
            return True
        choice.starts -= 1
        starts[index] = starts[choice.starts]
    return False


@inline
def _walk_to_a_cycle(crossing: Crossing, end: int) -> tuple[int, int]:
    """Extend the path at random until it closes a cycle, and return the places at which that lies."""
    path, seen = crossing.path, crossing.seen
    while True:
        edges, city = crossing.unshared[end & 1], path[end]
        side = random_below(crossing.stream, 2)
        following = edges[city, side] if edges[city, side] != NONE else edges[city, 1 - side]
        relink(edges, city, following, REMOVED)
        end += 1
        path[end], first = following, seen[end & 1, following]
        if first != NONE:
            for place in range(first + 1, end):
                seen[place & 1, path[place]] = NONE
            return int(first), end
        seen[end & 1, following] = end


@inline
def _judge(crossing: Crossing) -> None:
    trial, changes, choice = crossing.child.trial, crossing.child.changes, crossing.choice
    if trial.rise >= -choice.least_gain:
        return
    loss = 0.0
    for index in range(trial.changes):
        a, b, sign = changes[index, 0], changes[index, 1], changes[index, 2]
        others = crossing.counts[min(a, b), max(a, b) % BUCKETS] - (sign == REMOVED)
        loss += sign * crossing.crowding[max(0, min(others, len(crossing.tours)))]
    merit = -trial.rise / max(loss, NO_LOSS)
    if merit > choice.merit:
        choice.merit, choice.rise, choice.changes = merit, trial.rise, trial.changes
        for index in range(trial.changes):
            for column in range(3):
                crossing.chosen[index, column] = changes[index, column]
