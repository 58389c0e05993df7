"""Linear-time work on independent sets: a greedy one, the best of two, and a bound."""

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import Bytes, Ints, Longs, ints, kernel, longs


def greedy_set(graph: Adjacency, weights: Longs, preferred: Bytes | None = None) -> Ints:
    """Take the preferred vertices where they fit, and then those with the most weight for their degree."""
    order = np.argsort(-weights / (1 + graph.degrees), kind="stable")
    return greedy_in_order(graph, order if preferred is None else np.append(np.flatnonzero(preferred), order))


def greedy_in_order(graph: Adjacency, order: Longs) -> Ints:
    inside = ints(graph.size)
    _fill(graph, order, inside)
    return inside


def best_of_both(graph: Adjacency, weights: Longs, kept: Ints, other: Ints) -> Ints:
    """Return a set that is at least as heavy as either of two.

    They differ in separate pieces. It takes the heavier side of each, and on a tie the other set's.
    """
    merged = kept.copy()
    _merge(graph, weights, merged, other, (kept != other).view(np.uint8), ints(graph.size))
    return merged


def clique_cover(graph: Adjacency, weights: Longs) -> Longs:
    """Split the vertices into cliques, each of which holds one member of a set at most.

    The result has each clique's highest weight at its first vertex, and zeros elsewhere.
    """
    heaviest = longs(graph.size)
    _cover(graph, weights, np.zeros(graph.size, np.uint8), ints(graph.size), heaviest)
    return heaviest


@kernel
def _fill(graph: Adjacency, order: Longs, inside: Ints) -> None:
    for vertex in order:
        inside[vertex] = 1
        for neighbour in neighbours(graph, vertex):
            if inside[neighbour]:
                inside[vertex] = 0
                break


@kernel
def _merge(graph: Adjacency, weights: Longs, merged: Ints, other: Ints, differs: Bytes, piece: Ints) -> None:
    for root in range(len(merged)):
        if differs[root]:
            differs[root], piece[0], size, done, gain = False, root, 1, 0, 0
            while done < size:
                vertex = piece[done]
                done += 1
                gain += weights[vertex] if other[vertex] else -weights[vertex]
                for neighbour in neighbours(graph, vertex):
                    if differs[neighbour]:
                        differs[neighbour], piece[size] = False, neighbour
                        size += 1
            for index in range(size if gain >= 0 else 0):
                merged[piece[index]] = other[piece[index]]


@kernel
def _cover(graph: Adjacency, weights: Longs, covered: Bytes, joined: Ints, heaviest: Longs) -> None:
    """Cover the vertices by cliques, greedily.

    `joined` counts, for the first vertex's neighbours, the further members that they are joined to.
    """
    for first in range(len(weights)):
        if not covered[first]:
            covered[first], heaviest[first], further = True, weights[first], 0
            for vertex in neighbours(graph, first):
                joined[vertex] = 0
            for vertex in neighbours(graph, first):
                if not covered[vertex] and joined[vertex] == further:
                    covered[vertex] = True
                    heaviest[first] = max(heaviest[first], weights[vertex])
                    further += 1
                    for neighbour in neighbours(graph, vertex):
                        joined[neighbour] = min(joined[neighbour] + 1, further)
