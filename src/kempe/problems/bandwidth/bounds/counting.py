"""Proofs that a plan needs so many colours: from single vertices, from edges and from cliques."""

import numpy as np

from kempe.graph.adjacency import from_pairs
from kempe.graph.cores import Cores
from kempe.kernels import HUGE, Ints, Longs, inline, kernel, longs
from kempe.problems.cliques.engine import heavier_cliques
from kempe.search.work import NANOSECOND, Work
from ..band import Band, next_open
from ..goal import Narrowest

MAX_THRESHOLDS = 12
MAX_CLIQUE_SLOTS = 400


def vertex_bounds(band: Band) -> Longs:
    """Return the colours that each vertex needs by itself, or HUGE if its open ones do not suffice."""
    needed = longs(band.graph.size)
    _pack_each_vertex(band, needed)
    return needed


@kernel
def _pack_each_vertex(band: Band, needed: Longs) -> None:
    for vertex in range(len(needed)):
        color = 0
        for _ in range(band.first_slot[vertex], band.first_slot[vertex + 1]):
            color = next_open(band, vertex, color)
            needed[vertex] = min(color + 1, HUGE)
            color = min(color + band.own_separations[vertex], HUGE)


@kernel
def edge_bound(band: Band) -> int:
    needed = 0
    for vertex in range(len(band.own_separations)):
        for arc in range(band.graph.starts[vertex], band.graph.ends[vertex]):
            if band.graph.heads[arc] != vertex:
                needed = max(
                    needed, 1 + _least_span(band, vertex, band.graph.heads[arc], band.separations[arc])
                )
    return needed


@inline
def _least_span(band: Band, host: int, guest: int, separation: int) -> int:
    """Return the least distance from the lowest to the highest colour of two adjacent vertices.

    The guest's colours lie in groups: in some of the gaps between the host's, and beyond either end.
    """
    gaps = band.first_slot[host + 1] - band.first_slot[host] - 1
    guests = band.first_slot[guest + 1] - band.first_slot[guest]
    host_step, least = band.own_separations[host], HUGE
    for ends in range(min(2, guests) + 1):
        for inner in range(0 if ends else 1, min(gaps, guests - ends) + 1):
            crowded = 2 * inner * separation + (guests - inner - ends) * band.own_separations[guest]
            least = min(
                least, (gaps - inner) * host_step + ends * separation + max(inner * host_step, crowded)
            )
    return int(least)


def clique_bounds(goal: Narrowest) -> Work:
    """For each of some separations, find the clique with the most slots that all lie so far apart."""
    band = goal.band
    distinct = np.unique(band.separations)
    spread = np.linspace(0, len(distinct) - 1, min(len(distinct), MAX_THRESHOLDS)).astype(int)
    for threshold in distinct[spread[::-1]].tolist():
        yield from _bound_by_cliques(goal, threshold)


def _bound_by_cliques(goal: Narrowest, threshold: int) -> Work:
    band = goal.band
    wide = band.separations >= threshold
    cores = Cores(from_pairs(band.graph.size, band.tails[wide], band.graph.heads[wide]))
    # A vertex whose own colours may lie closer still has one in every so many that far apart.
    counts = -(-band.demands // -(-threshold // band.own_separations))
    cliques: list[Ints] = []
    yield 50 * NANOSECOND * len(wide)
    for effort in heavier_cliques(cores, lambda: 0, cliques.append, counts[cores.original_name]):
        yield effort
        _use_clique(goal, cores, cliques, counts, threshold)
    _use_clique(goal, cores, cliques, counts, threshold)


def _use_clique(goal: Narrowest, cores: Cores, cliques: list[Ints], counts: Longs, threshold: int) -> None:
    while cliques:
        members = np.sort(cores.original_name[cliques.pop()])
        members = members[counts[members] > 0]
        goal.needs_colors(1 + (int(counts[members].sum()) - 1) * threshold)
        if 1 < goal.band.demands[members].sum() <= MAX_CLIQUE_SLOTS:
            goal.needs_colors(1 + _shortest_path_bound(goal.band, members))


def _shortest_path_bound(band: Band, members: Ints) -> int:
    """Return a lower bound on the distance from a clique's lowest colour to its highest.

    In the order of their colours the slots form a path: it spans a tree, and gives each one successor.
    """
    from scipy.optimize import linear_sum_assignment
    from scipy.sparse.csgraph import minimum_spanning_tree

    between = np.diag(band.own_separations[members])
    for row, vertex in enumerate(members):
        arcs = np.arange(band.graph.starts[vertex], band.graph.ends[vertex])
        arcs = arcs[np.isin(band.graph.heads[arcs], members)]
        between[row, np.searchsorted(members, band.graph.heads[arcs])] = band.separations[arcs]
    slots = np.repeat(np.arange(len(members)), band.demands[members])
    steps = between[np.ix_(slots, slots)].astype(float)
    steps = np.pad(steps, (0, 1))  # The extra slot joins the path's ends.
    tree = minimum_spanning_tree(np.triu(steps[:-1, :-1], 1)).sum()
    np.fill_diagonal(steps, np.inf)
    return int(max(tree, steps[linear_sum_assignment(steps)].sum()))
