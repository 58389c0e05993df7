"""Draws colours that keep a separation, uniformly, by the survey's counting recursion."""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.limits import require_memory
from kempe.kernels import Floats, Ints, Longs, inline, ints, kernel_state
from kempe.kernels.random import random_fraction


@kernel_state
class Choices(NamedTuple):
    colors: Ints  # The survey's F, ascending. A draw leaves its colours at the front.
    following: Ints  # For each index, the first whose colour is far enough above.
    log_counts: Floats  # [h, i]: of the ways to choose h colours from index i on. Counts would overflow.


def new_choices(k: int, demand: int) -> Choices:
    require_memory(8 * (demand + 1) * (k + 1), f"reassigning {demand:,} colours among {k:,}")
    return Choices(ints(k), ints(k), np.zeros((demand + 1, k + 1)))


@inline
def draw_apart(choices: Choices, count: int, wanted: int, separation: int, stream: Longs) -> bool:
    """Draw uniformly from the sets of `wanted` among the first `count` colours that keep the separation."""
    later = 0
    for index in range(count):
        while later < count and choices.colors[later] - choices.colors[index] < separation:
            later += 1
        choices.following[index] = later
    index = 0
    for _ in range(wanted):  # The lowest set exists if any does.
        if index == count:
            return False
        index = choices.following[index]
    _count_sets(choices, count, wanted)
    index = 0
    for left in range(wanted, 0, -1):
        counts = choices.log_counts[left]
        while random_fraction(stream) <= math.exp(counts[index + 1] - counts[index]):
            index += 1
        choices.colors[wanted - left] = choices.colors[index]
        index = choices.following[index]
    return True


@inline
def _count_sets(choices: Choices, count: int, wanted: int) -> None:
    """Fill `log_counts` with the number of sets of each size.

    A set either holds the colour at an index, or starts later (the survey's equation 5).
    """
    counts = choices.log_counts
    for size in range(1, wanted + 1):
        counts[size, count] = -math.inf
        for index in range(count - 1, -1, -1):
            counts[size, index] = np.logaddexp(
                counts[size - 1, choices.following[index]], counts[size, index + 1]
            )
