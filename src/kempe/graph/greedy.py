"""Greedy completion of a partial colouring, and the ways to a starting colouring that rest on it."""

from collections.abc import Mapping, Set

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels import NONE, Bytes, Ints, ints, kernel

# `barred[vertex, colour]` is 1 where the vertex may not take the colour. Without rows, nothing is barred.
NOTHING_BARRED: Bytes = np.zeros((0, 0), np.uint8)


def barred_from(lists: Mapping[int, Set[int]], palette: Ints, size: int) -> Bytes:
    """Return the table for these lists, with a column for each colour of the palette."""
    barred = np.zeros((size if lists else 0, len(palette)), np.uint8)
    names = palette.tolist()
    for vertex, allowed in lists.items():
        barred[vertex] = [color not in allowed for color in names]
    return barred


def completed(graph: Adjacency, partial: Ints, k: int, barred: Bytes = NOTHING_BARRED) -> Ints:
    """Give each vertex that has no colour below k the lowest colour with the fewest conflicts, in order."""
    colors = padded(partial, graph.size, k)
    if len(barred):
        colors[barred[np.arange(graph.size), np.minimum(colors, k - 1)] > 0] = k
    _complete(graph, colors, k, barred, ints(k + 1))
    return colors


def padded(partial: Ints, size: int, k: int) -> Ints:
    """Return a copy of the given size, in which k stands for every missing colour."""
    colors = ints(size, k)
    known = partial[:size]
    colors[: len(known)] = np.where(known == NONE, k, np.minimum(known, k))
    return colors


def by_class_size(colors: Ints) -> Ints:
    """Rename the colours from 0 without gaps, so that the smallest classes come last."""
    order = np.argsort(-np.bincount(colors), kind="stable")
    renamed: Ints = np.argsort(order, kind="stable").astype(np.int32)[colors]
    return renamed


def by_class_size_within(components: Ints, colors: Ints) -> Ints:
    """Rename the colours of each component by itself."""
    if not components.any():
        return by_class_size(colors)
    keys = components.astype(np.int64) * color_count(colors) + colors
    _, firsts, classes, sizes = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    owners = components[firsts]  # Ascending, so sorting by size within them moves no class out of its run.
    ranks = ints(len(sizes))
    ranks[np.lexsort((-sizes, owners))] = np.arange(len(sizes)) - np.searchsorted(owners, owners)
    return ranks[classes]


def without_gaps(colors: Ints) -> Ints:
    """Rename the colours from 0, in their own order."""
    return np.unique(colors, return_inverse=True)[1].astype(np.int32)


def color_count(colors: Ints) -> int:
    return int(colors.max(initial=NONE)) + 1


@kernel
def count_conflicts(graph: Adjacency, colors: Ints) -> int:
    ends = 0
    for vertex in range(len(colors)):
        for neighbour in neighbours(graph, vertex):
            ends += colors[neighbour] == colors[vertex]
    return ends // 2


@kernel
def mark_conflicts(graph: Adjacency, colors: Ints, marks: Bytes) -> None:
    for vertex in range(len(colors)):
        for neighbour in neighbours(graph, vertex):
            marks[vertex] |= colors[neighbour] == colors[vertex]


@kernel
def uncolor_conflicts(graph: Adjacency, colors: Ints, k: int) -> None:
    """Give colour k to one end of each conflict."""
    for vertex in range(len(colors)):
        for neighbour in neighbours(graph, vertex):
            if colors[neighbour] == colors[vertex]:
                colors[neighbour] = k


@kernel
def _complete(graph: Adjacency, colors: Ints, k: int, barred: Bytes, conflicts: Ints) -> None:
    for vertex in range(len(colors)):
        if colors[vertex] == k:
            for neighbour in neighbours(graph, vertex):
                conflicts[colors[neighbour]] += 1
            for color in range(k if len(barred) else 0):
                conflicts[color] += barred[vertex, color] * len(colors)
            best = color = 0
            while color < k and conflicts[best]:
                if conflicts[color] < conflicts[best]:
                    best = color
                color += 1
            for neighbour in neighbours(graph, vertex):
                conflicts[colors[neighbour]] = 0
            for color in range(k if len(barred) else 0):
                conflicts[color] = 0
            colors[vertex] = best
