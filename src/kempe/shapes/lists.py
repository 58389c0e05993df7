"""Answers that list labels: a subset, or an order."""

import itertools
from typing import Any

from kempe.search.shape import Shape


class Subset(Shape):
    def distance(self, one: Any, other: Any) -> int:
        """Return how many vertices are in just one of the two."""
        return len(set(one) ^ set(other))


class Order(Shape):
    def distance(self, one: Any, other: Any) -> int:
        """Return how many legs of one round trip the other lacks, in either direction."""
        return len(_legs(one) - _legs(other))


def _legs(order: Any) -> set[frozenset[Any]]:
    return set(map(frozenset, itertools.pairwise([*order, *order[:1]])))
