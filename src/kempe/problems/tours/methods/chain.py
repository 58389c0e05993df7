"""The state of a chain of improvements and kicks."""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, Longs, ints, kernel_state, record
from kempe.kernels.indexed_set import IndexedSet, set_of
from kempe.kernels.random import new_stream
from kempe.search.work import Rng
from ..goal import ShortestTour
from ..space import Space
from .ring import Ring, ring_of

MAX_DEPTH = 25
DOUBT = 1e-10  # Of a fractional length: a smaller gain may be rounding alone.
TOLERANCE = 0.1  # Of a mean edge: a kick may leave the tour about so much longer.
LOOSE, JOINED, FREED, LENGTH, TRIES, TRIED = range(6)  # The columns of a step.


class Progress:
    length: float
    marked: float  # The length before the latest kick.
    lowest: float
    least_gain: float
    tolerance: float
    origin: int  # The fixed city's place.
    direction: int  # In which the path runs from it.


@kernel_state
class Chain(NamedTuple):
    space: Space
    near: Ints
    ring: Ring
    progress: Progress
    steps: Ints  # The path's loose end is joined to a city, whose edge to the freed one goes.
    gains: Floats  # Before each step, without the edge that would close the path.
    active: IndexedSet
    cuts: Ints
    best: Ints
    stream: Longs


def new_chain(goal: ShortestTour, near: Ints, order: Ints, rng: Rng) -> Chain:
    progress = record(Progress)
    size = len(near)
    progress.length = progress.marked = progress.lowest = length = goal.offer(order)
    progress.least_gain = least_gain(goal, length)
    progress.tolerance = TOLERANCE * length / size
    return Chain(
        space=goal.space,
        near=near,
        ring=ring_of(order),
        progress=progress,
        steps=ints((MAX_DEPTH + 1, 6)),
        gains=np.zeros(MAX_DEPTH + 1),
        active=set_of(np.ones(size, np.bool_)),
        cuts=ints(4),
        best=order.copy(),
        stream=new_stream(rng),
    )


def least_gain(goal: ShortestTour, length: float) -> float:
    """Return the smallest gain that cannot be rounding alone.

    A path's reward is rounded with its legs, and may be far longer than they.
    """
    scale = max(length, goal.reward / 1000)
    return min(DOUBT * scale / math.sqrt(goal.space.size), 0.5 if goal.whole and scale < 2**50 else math.inf)
