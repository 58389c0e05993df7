"""Greedy completion of a partial colouring, and the ways to a starting colouring that rest on it."""

import numpy as np

from kempe.graph.adjacency import Adjacency, neighbours
from kempe.kernels.arrays import NONE, Ints, ints
from kempe.kernels.jit import kernel


def completed(graph: Adjacency, partial: Ints, k: int) -> Ints:
    """Give each vertex that has no colour below k the lowest colour with the fewest conflicts, in order."""
    colors = padded(partial, graph.size, k)
    _complete(graph, colors, k, ints(k + 1))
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
    renamed: Ints = np.argsort(order).astype(np.int32)[colors]
    return renamed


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
def uncolor_conflicts(graph: Adjacency, colors: Ints, k: int) -> None:
    """Give colour k to one end of each conflict."""
    for vertex in range(len(colors)):
        for neighbour in neighbours(graph, vertex):
            if colors[neighbour] == colors[vertex]:
                colors[neighbour] = k


@kernel
def _complete(graph: Adjacency, colors: Ints, k: int, conflicts: Ints) -> None:
    for vertex in range(len(colors)):
        if colors[vertex] == k:
            for neighbour in neighbours(graph, vertex):
                conflicts[colors[neighbour]] += 1
            best = color = 0
            while color < k and conflicts[best]:
                if conflicts[color] < conflicts[best]:
                    best = color
                color += 1
            for neighbour in neighbours(graph, vertex):
                conflicts[colors[neighbour]] = 0
            colors[vertex] = best
