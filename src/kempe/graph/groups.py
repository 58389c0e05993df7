"""Graphs that join the members of each group: enrolments, Jacobians, squares and line graphs."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.graph.adjacency import Adjacency, edge_ends, from_pairs, neighbours
from kempe.graph.edges import Edges, indexed_edges
from kempe.graph.limits import BYTES_PER_EDGE, MAX_EDGES, check_size
from kempe.kernels import NONE, Ints, ints, kernel
from kempe.machine import memory_limit


def joined_within_groups(labels: Sequence[Hashable], members: NDArray[Any], groups: NDArray[Any]) -> Edges:
    """Return the graph that joins the members of each group, with each edge once.

    Vertex `members[i]` is in group `groups[i]`.
    """
    size = len(labels)
    group_count = int(groups.max(initial=NONE)) + 1
    check_size(size + group_count, len(members))
    membership = from_pairs(size + group_count, members.astype(np.int32), (groups + size).astype(np.int32))
    check_size(size, math.comb(int(membership.degrees[size:].max(initial=0)), 2))
    most = min(MAX_EDGES, memory_limit() // BYTES_PER_EDGE)
    count = _list_pairs(membership, ints(size, NONE), ints((2, 0)), most)
    if count > most:
        raise InputError(f"the groups make more than {most:,} edges, which is more than fit in memory")
    ends = ints((2, count))
    _list_pairs(membership, ints(size, NONE), ends, most)
    return indexed_edges(labels, *ends)


def from_memberships(rows: Edges) -> Edges:
    """Return the graph that joins the members of each group, from rows of a group and a member.

    A group may be a student, for example, and its members the student's exams.
    """
    present, members = np.unique(rows.heads, return_inverse=True)
    return joined_within_groups([rows.labels[member] for member in present], members, rows.tails)


def square(labels: Sequence[Hashable], graph: Adjacency) -> Edges:
    """Join the vertices that are at most two steps apart."""
    tails, heads = edge_ends(graph)
    selves = np.arange(graph.size, dtype=np.int32)
    return joined_within_groups(
        labels, np.concatenate((tails, heads, selves)), np.concatenate((heads, tails, selves))
    )


def line_graph(tails: Ints, heads: Ints) -> Edges:
    edges = np.arange(len(tails), dtype=np.int32)
    return joined_within_groups(range(len(edges)), np.tile(edges, 2), np.concatenate((tails, heads)))


@kernel
def _list_pairs(membership: Adjacency, last_partner: Ints, ends: Ints, most: int) -> int:
    """Count the pairs that share a group, stopping past `most`, and list those that `ends` has room for."""
    count = 0
    for vertex in range(len(last_partner)):
        for group in neighbours(membership, vertex):
            for other in neighbours(membership, group):
                if other >= vertex:
                    break
                if last_partner[other] != vertex:
                    if count < ends.shape[1]:
                        ends[0, count], ends[1, count] = other, vertex
                    last_partner[other], count = vertex, count + 1
        if count > most:
            break
    return count
