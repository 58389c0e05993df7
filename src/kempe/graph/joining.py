"""What a few pairs join, in plain Python: for rules that hold things together."""

import collections
from collections.abc import Iterable, Sequence

import numpy as np

from kempe.kernels import Longs


def joined_labels(size: int, pairs: Iterable[Sequence[int]]) -> Longs:
    """Return a label for each vertex, which those share that are joined: the least of their numbers."""
    parents = list(range(size))

    def root(vertex: int) -> int:
        while parents[vertex] != vertex:
            parents[vertex] = parents[parents[vertex]]
            vertex = parents[vertex]
        return vertex

    for pair in pairs:
        lower, higher = sorted(map(root, pair))
        parents[higher] = lower
    return np.array([root(vertex) for vertex in range(size)], np.int64)


def shortest_link(pairs: Iterable[Sequence[int]], start: int, end: int) -> list[tuple[int, int]]:
    """Return the fewest pairs that lead from one vertex to another that is joined to it."""
    neighbours = collections.defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    towards_end = {end: end}
    queue = collections.deque([end])
    while start not in towards_end:
        vertex = queue.popleft()
        for other in neighbours[vertex]:
            if other not in towards_end:
                towards_end[other] = vertex
                queue.append(other)
    link = []
    while start != end:
        link.append((start, towards_end[start]))
        start = towards_end[start]
    return link
