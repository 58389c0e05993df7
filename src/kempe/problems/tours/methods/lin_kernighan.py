"""Chained Lin-Kernighan, with neighbour lists (Chiarandini, Dumitrescu and Stützle, section 2.3).

Where distances are asymmetric, the exchange of two neighbouring pieces stands in for its move.
"""

import functools
import math

from kempe.kernels import Ints, inline, kernel
from kempe.kernels.indexed_set import exclude, include
from kempe.kernels.random import random_below, random_fraction
from kempe.search.work import NANOSECOND, Rng, Sliced, Work
from ..goal import ShortestTour
from ..space import distance
from .chain import Chain, new_chain
from .moves import exchange_pieces, reverse_in_depth
from .ring import reverse, take_back, wrapped

KICK_WALK = 12  # Hops between near cities that lead from one cut of a kick to the next.


def lin_kernighan(goal: ShortestTour, near: Ints, rng: Rng) -> Work:
    """Improve the tour from each city in turn; then kick it with a double bridge, and improve from there."""
    while True:
        yield from _search_from_best(goal, near, rng)


def _search_from_best(goal: ShortestTour, near: Ints, rng: Rng) -> Work:
    chain = new_chain(goal, near, goal.best, rng)
    size = len(near)
    progress = chain.progress
    first = reported = chain.progress.length
    unreported = math.inf
    while not goal.has_halved(first):
        effort = goal.budget.spend(functools.partial(take_steps, chain, True), _step_effort(chain))
        unreported += effort
        shortest = min(progress.lowest, progress.length)
        is_due = unreported > 1000 * NANOSECOND * size or goal.budget.exhausted
        if shortest < reported and is_due:
            reported = shortest
            unreported = 0
            goal.offer(chain.ring.order if progress.length <= progress.lowest else chain.best)
        yield effort


def descend(goal: ShortestTour, near: Ints, order: Ints, rng: Rng) -> Sliced[Ints]:
    chain = new_chain(goal, near, order, rng)
    while chain.active.size[0]:
        yield goal.budget.spend(functools.partial(take_steps, chain, False), _step_effort(chain))
    return chain.ring.order


def _step_effort(chain: Chain) -> float:
    return ((1500 if chain.space.is_directed else 4000) + len(chain.near) / 10) * NANOSECOND


@kernel
def take_steps(chain: Chain, kicks: bool, steps: int) -> int:
    for step in range(steps):
        if not chain.active.size[0]:
            if not kicks:
                return step
            _judge_kick(chain)
            _kick(chain)
        city = chain.active.members[random_below(chain.stream, chain.active.size[0])]
        exclude(chain.active, city)
        if chain.space.is_directed:
            exchange_pieces(chain, city)
        else:
            for direction in (1, -1):
                if reverse_in_depth(chain, city, direction):
                    break
    return steps


@inline
def _judge_kick(chain: Chain) -> None:
    progress, ring = chain.progress, chain.ring
    tolerance = -progress.tolerance * math.log(random_fraction(chain.stream))
    if progress.length > progress.marked + tolerance and ring.reversals[0] <= len(ring.journal):
        take_back(ring)
        progress.length = progress.marked
    if progress.length < progress.lowest - progress.least_gain:
        progress.lowest = progress.length
        for place, city in enumerate(ring.order):
            chain.best[place] = city
    progress.marked, ring.reversals[0] = progress.length, 0


@inline
def _kick(chain: Chain) -> None:
    """Cut the tour after four nearby cities, and put the three shorter pieces in the opposite order."""
    ring = chain.ring
    cuts = chain.cuts
    size = len(chain.ring.order)
    skipped = int(chain.space.is_path)  # The gap is near to every city, and would lead anywhere.
    city, count = random_below(chain.stream, size), 0
    while count < 4:
        for _ in range(KICK_WALK):
            city = chain.near[city, skipped + random_below(chain.stream, chain.near.shape[1] - skipped)]
        while chain.active.place[city] and count < 4:  # It may be a cut already.
            city = ring.order[wrapped(ring, ring.place[city] + 1)]
        include(chain.active, city)
        slot, count = count, count + 1
        while slot and cuts[slot - 1] > ring.place[city]:
            cuts[slot], slot = cuts[slot - 1], slot - 1
        cuts[slot] = ring.place[city]
    first = 0
    for piece in range(4):
        ends = ring.order[cuts[piece]], ring.order[wrapped(ring, cuts[piece] + 1)]
        opposite = ring.order[wrapped(ring, cuts[piece ^ 2] + 1)]
        added, removed = distance(chain.space, ends[0], opposite), distance(chain.space, ends[0], ends[1])
        chain.progress.length += added - removed
        include(chain.active, ends[1])
        first = piece if _span(chain, piece - 1, piece) > _span(chain, first - 1, first) else first
    for piece in range(first, first + 3):
        reverse(ring, cuts[piece & 3] + 1, _span(chain, piece, piece + 1))
    reverse(ring, cuts[first] + 1, _span(chain, first, first + 3))


@inline
def _span(chain: Chain, cut: int, later_cut: int) -> int:
    return wrapped(chain.ring, chain.cuts[later_cut & 3] - chain.cuts[cut & 3])
