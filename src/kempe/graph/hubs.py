"""Shortest distances in a large sparse graph, without a matrix of them.

Each vertex lists a few *hubs* with its distances to them, so that any two vertices share a hub on a shortest
path between them. This is the pruned landmark labelling of Akiba, Iwata and Yoshida (2013).
"""

import math
from typing import NamedTuple

import numpy as np

from kempe.graph.dijkstra import Rows, Search, forget, new_search, reach, scan, settle
from kempe.graph.limits import require_memory
from kempe.kernels import Floats, Ints, inline, ints, kernel, kernel_state

FIRST_WIDTH, GROWTH = 32, 1.5  # Of the table in which the lists grow.
VISITS_AT_ONCE = 100_000  # Ctrl-C is seen between them.
SAMPLED_TREES = 32


@kernel_state
class Lists(NamedTuple):
    """The hubs of each vertex so far. A hub is known by its rank."""

    counts: Ints
    hubs: Ints  # [vertex, place]
    distances: Floats
    via_hub: Floats  # Scratch: one vertex's distances by the ranks of its hubs, and otherwise infinite.


def hub_distances(onward: Rows, back: Rows | None) -> tuple[Rows, Rows]:
    """Return each vertex's distances to its hubs, and from its hubs.

    `back` has the arcs of `onward` reversed, or is None if that makes no difference.
    """
    size = len(onward.starts) - 1
    graphs = [onward] if back is None else [onward, back]
    lists = [Lists(ints(size), ints((size, 0)), np.zeros((size, 0)), np.full(size, math.inf)) for _ in graphs]
    search = new_search(size)
    order = busiest_first(graphs, search)
    done = 0
    while done < size:
        lists = [_with_room(each) for each in lists]
        done = _add_hubs(graphs[0], graphs[-1], lists[0], lists[-1], back is not None, search, order, done)
    rows = [_packed(each) for each in lists]
    return rows[0], rows[-1]


@inline
def through_hubs(to_hubs: Rows, from_hubs: Rows, start: int, end: int) -> float:
    """Return the length of a shortest path, or infinity if there is none."""
    one = to_hubs.starts[start]
    other = from_hubs.starts[end]
    shortest = math.inf
    while one < to_hubs.starts[start + 1] and other < from_hubs.starts[end + 1]:
        hub, other_hub = to_hubs.columns[one], from_hubs.columns[other]
        length = to_hubs.lengths[one] + from_hubs.lengths[other]
        shortest = min(shortest, length if hub == other_hub else math.inf)
        one += hub <= other_hub
        other += other_hub <= hub
    return float(shortest)


def busiest_first(graphs: list[Rows], search: Search) -> Ints:
    """Return the vertices in a random order that favours those on many shortest paths.

    In strict order, the vertices of a long road would come in a row, and each be a hub of half of it.
    """
    size = len(search.distances)
    rng = np.random.default_rng(0)
    traffic = np.ones(size)
    for graph in graphs:
        for source in rng.integers(size, size=SAMPLED_TREES).tolist():
            _add_traffic(graph, search, source, np.ones(size), traffic)
    traffic *= 1 + sum(np.diff(graph.starts) for graph in graphs)  # The count misses the centre of a star.
    return np.argsort(rng.random(size) / traffic**2, kind="stable").astype(np.int32)


def _with_room(lists: Lists) -> Lists:
    size, width = lists.hubs.shape
    if lists.counts.max() < width:
        return lists
    wider = max(FIRST_WIDTH, int(GROWTH * width))
    require_memory(12 * size * (width + wider), f"a table of the shortest paths between {size:,} places")
    added = ((0, 0), (0, wider - width))
    return lists._replace(hubs=np.pad(lists.hubs, added), distances=np.pad(lists.distances, added))


def _packed(lists: Lists) -> Rows:
    used = np.arange(lists.hubs.shape[1]) < lists.counts[:, None]
    starts = np.append(0, np.cumsum(lists.counts, dtype=np.int64))
    return Rows(starts, lists.hubs[used], lists.distances[used])


@kernel
def _add_traffic(graph: Rows, search: Search, source: int, beyond: Floats, traffic: Floats) -> None:
    """Count the paths through each vertex within the source's tree of shortest paths."""
    count = 0
    reach(search, source, source, 0.0)
    while search.frontier.size[0]:
        scan(graph, search, settle(search, count))
        count += 1
    for place in range(count - 1, 0, -1):
        vertex = search.settled[place]
        beyond[search.parents[vertex]] += beyond[vertex]
        traffic[vertex] += min(beyond[vertex], count - beyond[vertex])
    forget(search, count)


@kernel
def _add_hubs(
    onward: Rows,
    back: Rows,
    to_hubs: Lists,
    from_hubs: Lists,
    is_directed: bool,
    search: Search,
    order: Ints,
    rank: int,
) -> int:
    """Add the hubs from this rank on, for a while or until a list is full. Return the next rank."""
    visits = 0
    while rank < len(order) and visits < VISITS_AT_ONCE:
        visits += _spread(onward, to_hubs, from_hubs, search, order[rank], rank)
        if is_directed:
            visits += _spread(back, from_hubs, to_hubs, search, order[rank], rank)
        rank += 1
    return rank


@inline
def _spread(graph: Rows, own: Lists, others: Lists, search: Search, hub: int, rank: int) -> int:
    """List a hub for the vertices that no earlier hub joins to it as closely.

    Return the number of visits, or as many as end the batch if a list is now full.
    """
    for place in range(own.counts[hub]):
        own.via_hub[own.hubs[hub, place]] = own.distances[hub, place]
    count = 0
    is_full = False
    reach(search, hub, hub, 0.0)
    while search.frontier.size[0]:
        vertex = settle(search, count)
        count += 1
        if not _is_covered(others, own.via_hub, vertex, search.distances[vertex]):
            last = others.counts[vertex]
            others.hubs[vertex, last] = rank
            others.distances[vertex, last] = search.distances[vertex]
            others.counts[vertex] += 1
            is_full |= last + 1 == others.hubs.shape[1]
            scan(graph, search, vertex)
    for place in range(own.counts[hub]):
        own.via_hub[own.hubs[hub, place]] = math.inf
    forget(search, count)
    return VISITS_AT_ONCE if is_full else count


@inline
def _is_covered(lists: Lists, via_hub: Floats, vertex: int, distance: float) -> bool:
    """Return whether a path through one of the vertex's hubs is no longer than this."""
    for place in range(lists.counts[vertex] - 1, -1, -1):  # The latest hubs are the nearest.
        if via_hub[lists.hubs[vertex, place]] + lists.distances[vertex, place] <= distance:
            return True
    return False
