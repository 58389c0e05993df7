"""Finds cuts that are crossed too seldom, by growing a set one node at a time."""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.kernels.heap import Heap, new_heap, remove, set_key
from kempe.kernels.random import new_stream, random_fraction
from kempe.search.work import Rng
from .roads import Roads

NOISE = 0.5  # In crossings: the most that chance adds to a node's claim to join.
KEY_SCALE = 1 << 20
LEAST_VIOLATION = 0.01


@kernel_state
class Growth(NamedTuple):
    """A link is a street that may be passed or, numbered after those, a task."""

    starts: Ints  # Of each node's entries in the next two.
    heads: Ints
    links: Ints
    passages: Floats  # Of the streets.
    shares: Floats  # Each task's demand, in vehicles.
    depot: int
    order: Ints  # In which the nodes join.
    sizes: Ints  # At which the set's cut is violated.
    joined: Longs  # The number of the last growth that each node joined.
    growths: Longs
    frontier: Heap
    stream: Longs


def new_growth(roads: Roads, pairs: Ints, rng: Rng) -> Growth:
    size = len(roads.network.labels)
    ends = np.vstack((pairs, roads.ends))
    entries = np.argsort(ends.ravel(), kind="stable").astype(np.int32)
    return Growth(
        starts=np.searchsorted(ends.ravel()[entries], np.arange(size + 1)).astype(np.int32),
        heads=ends.ravel()[entries ^ 1],
        links=entries // 2,
        passages=np.zeros(len(pairs)),
        shares=roads.demands / roads.capacity,
        depot=roads.network.depot,
        order=ints(size),
        sizes=ints(size),
        joined=longs(size),
        growths=longs(1),
        frontier=new_heap(size),
        stream=new_stream(rng),
    )


@kernel
def grow(growth: Growth, seed: int, most: int) -> int:
    """Note the most violated cut for each number of trips. Return how many there are."""
    growth.growths[0] += 1
    frontier, outward, every_share = growth.frontier, seed == growth.depot, growth.shares.sum()
    set_key(frontier, seed, 0)
    passed, served, share = 0.0, 0, every_share if outward else 0.0
    size, count, worst, noted_trips = 0, 0, LEAST_VIOLATION, 0.0
    while frontier.size[0]:
        node = frontier.items[1]
        remove(frontier, node)
        if size == most:
            continue
        more_passed, more_served, more_share = _changes(growth, node, outward)
        passed, served, share = passed + more_passed, served + more_served, share + more_share
        growth.order[size], growth.joined[node], size = node, growth.growths[0], size + 1
        trips = max(1.0, np.ceil(share - 1e-9))
        if trips != noted_trips:
            count, worst, noted_trips = count + (worst > LEAST_VIOLATION), LEAST_VIOLATION, trips
        violation = max(2 * trips - served, served & 1) - passed
        if violation > worst and size < len(growth.order) and (served or share > 1e-9):
            growth.sizes[count], worst = size, violation
        _extend_frontier(growth, node, outward)
    return count + (worst > LEAST_VIOLATION)


@inline
def _extend_frontier(growth: Growth, node: int, outward: bool) -> None:
    """Rank the node's neighbours that may still join the set.

    The next to join is the node that leaves the cut with the fewest crossings to spare.
    """
    for other in growth.heads[growth.starts[node] : growth.starts[node + 1]]:
        if growth.joined[other] != growth.growths[0] and other != growth.depot:
            passed, served, share = _changes(growth, other, outward)
            claim = 2 * share - passed - served + NOISE * random_fraction(growth.stream)
            set_key(growth.frontier, other, math.floor(KEY_SCALE * claim))


@inline
def _changes(growth: Growth, node: int, outward: bool) -> tuple[float, int, float]:
    """Return what a node's joining adds to the cut's passages, to its tasks, and to the demand beyond it."""
    passed, served, share = 0.0, 0, 0.0
    for entry in range(growth.starts[node], growth.starts[node + 1]):
        other, link = growth.heads[entry], growth.links[entry]
        sign = 0 if other == node else -1 if growth.joined[other] == growth.growths[0] else 1
        if link < len(growth.passages):
            passed += sign * growth.passages[link]
        else:
            served += sign
            weight = 0.5 if not sign else (sign < 0) == outward  # A loop has two entries.
            share += weight * growth.shares[link - len(growth.passages)]
    return passed, served, -share if outward else share
