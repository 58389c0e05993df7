"""Proven rounds of a town of about 20,000 streets, from a table in memory to the checked answer."""

import random

import networkx as nx
from common import print_header, print_row, timed

import kempe

SIDE = 116


def two_way_town(cost):
    """A grid that has lost a quarter of its streets."""
    rng, grid = random.Random(0), nx.convert_node_labels_to_integers(nx.grid_2d_graph(SIDE, SIDE))
    grid.remove_edges_from([street for street in grid.edges if rng.random() < 0.25])
    town = grid.subgraph(max(nx.connected_components(grid), key=len))
    return [(u, v, cost(rng)) for u, v in town.edges]


def one_way_town():
    """Its avenues run in turns one way and the other, and it has lost a sixth of its streets."""
    rng, grid = random.Random(0), nx.grid_2d_graph(SIDE, SIDE)
    turned = ((u, v)[:: (-1) ** (u[0] if u[0] == v[0] else u[1])] for u, v in grid.edges)
    arcs = nx.convert_node_labels_to_integers(nx.DiGraph(arc for arc in turned if rng.random() > 1 / 6))
    town = arcs.subgraph(max(nx.strongly_connected_components(arcs), key=len))
    return [(u, v, rng.uniform(20, 300), None, True) for u, v in town.edges]


if __name__ == "__main__":
    towns = {
        "Two-way, fractional lengths": two_way_town(lambda rng: rng.uniform(20, 300)),
        "Two-way, all of one length": two_way_town(lambda _: 1),
        "One-way": one_way_town(),
    }
    kempe.route([(0, 1, 1)], depot=0)  # Compiles the kernels.
    print_header("Town", "Streets", "Proven", "Seconds")
    for title, streets in towns.items():
        result, seconds = timed(kempe.route, streets, depot=streets[0][0])
        print_row([title, f"{len(streets):,}", result.optimal, f"{seconds:.1f}"])
