"""The moves that improve a tour from one city.

Lin and Kernighan's cuts the tour into a path from a fixed city, and each of its steps reverses a prefix of
that path. So a move under trial is only a list of lengths, and the tour changes only when the move gains.
"""

import math

from kempe.kernels import NONE, inline
from kempe.kernels.indexed_set import include
from ..space import distance
from .chain import FREED, JOINED, LENGTH, LOOSE, MAX_DEPTH, TRIED, TRIES, Chain
from .ring import reverse, swap, wrapped

BREADTHS = (5, 3, 2)  # Choices that are tried at the first steps. Later ones try one.


@inline
def exchange_pieces(chain: Chain, city: int) -> bool:
    """Let the two pieces that follow a city change places. No leg is turned round."""
    space, ring = chain.space, chain.ring
    origin = ring.place[city]
    first = ring.order[wrapped(ring, origin + 1)]
    for second in chain.near[city]:
        opened = distance(space, city, first) - distance(space, city, second)
        if opened <= 0:
            break
        middle = wrapped(ring, ring.place[second] - origin - 1)
        first_end = ring.order[wrapped(ring, origin + middle)]
        for rest in chain.near[first_end]:
            gain = opened + distance(space, first_end, second) - distance(space, first_end, rest)
            if gain <= 0:
                break
            both = wrapped(ring, ring.place[rest] - origin - 1)
            second_end = ring.order[wrapped(ring, origin + both)]
            gain += distance(space, second_end, rest) - distance(space, second_end, first)
            if both > middle and gain > chain.progress.least_gain:
                chain.progress.length -= gain
                swap(ring, origin + 1, middle, both - middle)
                for end in (city, first_end, second_end):
                    include(chain.active, end)
                return True
    return False


@inline
def reverse_in_depth(chain: Chain, city: int, direction: int) -> bool:
    """Search depth first. Once a closed tour gains, go on only while the path could gain more."""
    progress, steps = chain.progress, chain.steps
    progress.origin = chain.ring.place[city]
    progress.direction = direction
    steps[0, LOOSE] = _city_at(chain, 1, 0)
    steps[0, TRIES] = 0
    steps[0, TRIED] = 0
    chain.gains[0] = distance(chain.space, city, steps[0, LOOSE])
    depth, best_depth, best_gain = 0, 0, progress.least_gain
    while depth >= best_depth:
        breadth = BREADTHS[depth] if depth < len(BREADTHS) else int(depth < MAX_DEPTH)
        if steps[depth, TRIES] < breadth and _choose_step(chain, depth, best_gain):
            depth += 1
            closed_gain = chain.gains[depth] - distance(chain.space, steps[depth, LOOSE], city)
            if closed_gain > best_gain:
                best_depth, best_gain = depth, closed_gain
        else:
            depth = NONE if best_depth else depth - 1
    if best_depth:
        progress.length -= best_gain
        _apply(chain, city, best_depth)
    return best_depth > 0


@inline
def _choose_step(chain: Chain, depth: int, best_gain: float) -> bool:
    """Take the untried near city whose lost edge is longest beside the new one."""
    steps = chain.steps
    space = chain.space
    loose = chain.steps[depth, LOOSE]
    chosen, highest = NONE, -math.inf
    for rank, city in enumerate(chain.near[loose]):
        gain = chain.gains[depth] - distance(space, loose, city)
        if gain <= best_gain:
            break
        index = 0 if steps[depth, TRIED] >> rank & 1 else _index_of(chain, city, depth)
        if index > 2:
            freed = _city_at(chain, index - 1, depth)
            gain += distance(space, city, freed)
            if gain > highest and not _undoes_a_step(chain, depth, city, freed):
                chosen, highest = rank, gain
                steps[depth, JOINED] = city
                steps[depth, FREED] = freed
                steps[depth, LENGTH] = index - 1
    if chosen != NONE:
        steps[depth, TRIES], steps[depth, TRIED] = steps[depth, TRIES] + 1, steps[depth, TRIED] | 1 << chosen
        steps[depth + 1, LOOSE] = steps[depth, FREED]
        steps[depth + 1, TRIES] = 0
        steps[depth + 1, TRIED] = 0
        chain.gains[depth + 1] = highest
    return chosen != NONE


@inline
def _undoes_a_step(chain: Chain, depth: int, city: int, freed: int) -> bool:
    """Return whether the next step would remove an edge that the move added, or add one that it removed."""
    steps, loose, undoes = chain.steps, chain.steps[depth, LOOSE], False
    for step in range(depth):
        undoes |= _is_edge(steps[step, LOOSE], steps[step, JOINED], city, freed)
        undoes |= _is_edge(steps[step, JOINED], steps[step, FREED], loose, city)
    return undoes


@inline
def _is_edge(end: int, other_end: int, a: int, b: int) -> bool:
    return ((end == a) & (other_end == b)) | ((end == b) & (other_end == a))


@inline
def _index_of(chain: Chain, city: int, depth: int) -> int:
    """Return where a city stands on the path after so many steps. The loose end is at 1."""
    index = wrapped(chain.ring, (chain.ring.place[city] - chain.progress.origin) * chain.progress.direction)
    for step in range(depth):
        index = chain.steps[step, LENGTH] + 1 - index if 0 < index <= chain.steps[step, LENGTH] else index
    return index


@inline
def _city_at(chain: Chain, index: int, depth: int) -> int:
    for step in range(depth - 1, -1, -1):
        index = chain.steps[step, LENGTH] + 1 - index if index <= chain.steps[step, LENGTH] else index
    return int(
        chain.ring.order[wrapped(chain.ring, chain.progress.origin + index * chain.progress.direction)]
    )


@inline
def _apply(chain: Chain, city: int, depth: int) -> None:
    """Reverse each prefix, or the rest of the tour if that is shorter, which turns the direction round."""
    ring, direction = chain.ring, chain.progress.direction
    include(chain.active, city)
    for step in range(depth):
        origin, length = ring.place[city], chain.steps[step, LENGTH]
        first = wrapped(ring, origin + 1 if direction > 0 else origin - length)
        if 2 * length > len(ring.order):
            first = wrapped(ring, first + length)
            length = len(ring.order) - length
            direction = -direction
        reverse(ring, first, length)
        for column in (LOOSE, JOINED, FREED):
            include(chain.active, chain.steps[step, column])
