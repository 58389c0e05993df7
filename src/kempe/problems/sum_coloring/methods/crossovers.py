"""The crossovers of MASC and HSA. A parent's classes are numbered from the largest."""

import math
from collections.abc import Sequence

import numpy as np

from kempe.graph.greedy import by_class_size, color_count
from kempe.kernels import NONE, Ints, ints
from kempe.search.work import Rng


def mgpx(parents: Sequence[Ints], rng: Rng) -> Ints:
    """Take the largest class that is left, from a parent that has not just given one (section 3.2.3)."""
    child = ints(len(parents[0]), NONE)
    left = np.arange(len(parents[0]))
    rests_until = [0] * len(parents)
    color = 0
    while len(left):
        sizes = np.zeros((len(parents), max(map(color_count, parents))))
        for index, parent in enumerate(parents):
            if rests_until[index] <= color:
                sizes[index] = np.bincount(parent[left], minlength=sizes.shape[1])
        giver, given = divmod(int(rng.choice(np.flatnonzero(sizes == sizes.max()))), sizes.shape[1])
        taken = parents[giver][left] == given
        child[left[taken]] = color
        left = left[~taken]
        color += 1
        rests_until[giver] = color + len(parents) // 2
    return child


def dgx(first: Ints, second: Ints, rng: Rng) -> Ints:
    """Keep the colours that the parents share. Of the others, a third to two thirds follow the first."""
    disputed = np.flatnonzero(first != second)
    third = len(disputed) // 3
    followers = rng.choice(disputed, third + rng.integers(min(1, third), third + 1), replace=False)
    child = second.copy()
    child[followers] = first[followers]
    return by_class_size(child)


def ggx(first: Ints, second: Ints, rng: Rng) -> Ints:
    """Take up to two thirds of the second parent's classes, the largest, and what is left of the first's."""
    kept = int(rng.integers(math.ceil(2 * color_count(second) / 3))) + 1
    return by_class_size(np.where(second < kept, second, first + kept))
