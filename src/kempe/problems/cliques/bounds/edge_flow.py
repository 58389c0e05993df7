"""The relaxation to one row an edge, as a maximum flow (Nemhauser and Trotter). It scales to any size.

Each vertex is a sender and a receiver, both limited by its weight, and a sender reaches its neighbours'
receivers. No cover weighs less than half of any flow.
"""

from typing import NamedTuple

import numpy as np

from kempe.graph.adjacency import Adjacency, induced, twin_arcs
from kempe.graph.components import search_breadth_first
from kempe.kernels import HUGE, NONE, Ints, Longs, inline, ints, kernel, kernel_state, longs
from kempe.search.work import NANOSECOND, Sliced
from ..methods.set_tools import greedy_in_order
from ..part import Part


@kernel_state
class Network(NamedTuple):
    """Node v is a vertex's sender, and size + v its receiver."""

    graph: Adjacency
    twins: Ints
    flows: Longs  # [arc]: what its tail's receiver gets from its head's sender.
    excesses: Longs  # [node]; negative for a receiver that has room.
    distances: Ints  # [node]: to a receiver with room, or NONE.
    order: Ints  # The nodes, by distance.


def edge_relaxation(part: Part) -> Sliced[None]:
    """Bound the part, and offer the rounded solution. That is a best set if the graph is bipartite."""
    graph = part.conflicts
    size = part.size
    weights = part.weights
    network = Network(
        graph=graph,
        twins=twin_arcs(graph),
        flows=longs(len(graph.heads)),
        excesses=np.append(weights, -weights),
        distances=ints(2 * size),
        order=ints(2 * size),
    )
    total = int(weights.sum())
    has_moved = True
    while has_moved and not part.is_settled:
        has_moved = _push_wave(network)
        received = total + int(np.minimum(network.excesses[size:], 0).sum())
        part.limit(max(total - (received + 1) // 2, part.enough))
        yield (30 * size + 8 * graph.arc_count) * NANOSECOND
    halves = (network.distances[:size] == NONE).astype(np.int64) + (network.distances[size:] != NONE)
    undecided = np.flatnonzero(halves == 1).astype(np.int32)
    sides = ints(size)
    sides[undecided] = search_breadth_first(induced(graph, undecided))[1] % 2
    part.offer(np.flatnonzero(greedy_in_order(graph, np.lexsort((sides, -halves)))))


@kernel
def _push_wave(network: Network) -> bool:
    """Push all excess along shortest paths, from the furthest nodes inwards. Return whether any moved."""
    graph, size, has_moved = network.graph, len(network.graph.starts), False
    for place in range(_measure(network) - 1, -1, -1):
        node = network.order[place]
        vertex, is_sender = node % size, node < size
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            if network.excesses[node] <= 0:
                break
            other = graph.heads[arc] + size * is_sender
            if network.distances[other] == network.distances[node] - 1:
                amount = min(network.excesses[node], _room(network, arc, is_sender, other))
                network.flows[network.twins[arc] if is_sender else arc] += amount if is_sender else -amount
                network.excesses[node] -= amount
                network.excesses[other] += amount
                has_moved |= amount > 0
    return has_moved


@inline
def _room(network: Network, arc: int, is_sender: bool, other: int) -> int:
    """Return how much may be pushed along an arc.

    A receiver gives back what it got. A sender does not overfill a receiver that has room.
    """
    if not is_sender:
        return int(network.flows[arc])
    return HUGE if network.distances[other] else int(max(0, -network.excesses[other]))


@inline
def _measure(network: Network) -> int:
    """Search backwards from the receivers with room. Return how many nodes reach one."""
    graph, size, distances, count = network.graph, len(network.graph.starts), network.distances, 0
    for node in range(2 * size):
        distances[node] = 0 if network.excesses[node] < 0 else NONE
        network.order[count] = node
        count += network.excesses[node] < 0
    done = 0
    while done < count:
        node, done = network.order[done], done + 1
        vertex, is_sender = node % size, node < size
        for arc in range(graph.starts[vertex], graph.ends[vertex]):
            other = graph.heads[arc] + size * is_sender
            if distances[other] == NONE and (not is_sender or network.flows[network.twins[arc]]):
                distances[other], network.order[count] = distances[node] + 1, other
                count += 1
    return count
