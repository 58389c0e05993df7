"""Random small instances on one core: how soon `auto` has its proof, and what a call costs in a loop."""

import statistics
import sys
import time
from functools import partial

import networkx as nx
import numpy as np
from common import print_header, print_row

import kempe

DENSITIES = (0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95)


def graphs(size, seeds):
    return [nx.gnp_random_graph(size, density, seed=seed) for density in DENSITIES for seed in seeds]


def streets(required, seed):
    rng, town = np.random.default_rng(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5))
    demands = rng.permutation(np.append(rng.integers(1, 10, required), [0] * (town.size() - required)))
    costs = rng.integers(1, 30, town.size()) if seed % 2 else rng.uniform(1, 30, town.size())
    rows = [
        (*edge, *values) for edge, *values in zip(town.edges, costs.tolist(), demands.tolist(), strict=True)
    ]
    return partial(kempe.route, rows, depot=0, capacity=int(rng.integers(10, 50)))


def cities(size, seed):
    rng = np.random.default_rng(seed)
    points, matrix = rng.random((size, 2)), np.triu(rng.integers(1, 1000, (size, size)), 1)
    clustered = 20 * points[rng.integers(5, size=size)] + rng.random((size, 2))
    on_a_grid = np.column_stack(np.divmod(rng.choice(100, size, replace=False), 10))
    return partial(kempe.tour, [points, matrix + matrix.T, clustered, on_a_grid][seed % 4])


def timetable(size, seed):
    rng = np.random.default_rng(seed)
    students = [rng.choice(size, rng.integers(2, 4), replace=False).tolist() for _ in range(2 * size)]
    return partial(kempe.timetable, dict(enumerate(students)), slots=7)


def valued(graph):
    return [(u, v, 1 + (u * v) % 4) for u, v in graph.edges]


def weighted(solver, graph):
    return partial(solver, graph, weight=np.random.default_rng(graph.size()).random(len(graph)))


def families(seeds):
    many = range(seeds.start, seeds.start + 8 * len(seeds))
    plain = (kempe.color, kempe.max_clique, kempe.max_independent_set, kempe.edge_color)
    for solver in plain:
        for size in (20, 30):
            yield f"{solver.__name__}, {size}", [partial(solver, graph) for graph in graphs(size, seeds)]
    yield (
        "weighted min_vertex_cover, 30",
        [weighted(kempe.min_vertex_cover, graph) for graph in graphs(30, seeds)],
    )
    yield (
        "bandwidth_color, 10",
        [partial(kempe.bandwidth_color, valued(graph)) for graph in graphs(10, seeds)],
    )
    yield (
        "k_bandwidth_color, 10",
        [partial(kempe.k_bandwidth_color, valued(graph), k) for graph in graphs(10, seeds) for k in (4, 8)],
    )
    yield (
        "k_color with costs, 15",
        [
            partial(kempe.k_color, valued(graph), k, edge_weight=True)
            for graph in graphs(15, seeds)
            for k in (2, 4)
        ],
    )
    yield "timetable, 10", [timetable(10, seed) for seed in many]
    yield (
        "k_color, 20",
        [partial(kempe.k_color, graph, k) for graph in graphs(20, seeds) for k in range(2, 15)],
    )
    yield (
        "densest_subgraph, 25",
        [partial(kempe.densest_subgraph, graph, k) for graph in graphs(25, seeds) for k in range(4, 24, 3)],
    )
    yield "sum_color, 20", [partial(kempe.sum_color, graph) for graph in graphs(20, seeds)]
    yield "route, 12", [streets(12, seed) for seed in many]
    yield "tour, 40", [cities(40, seed) for seed in many]


def timed(calls, **options):
    """Return the milliseconds of each call, and how many ended without a proof."""
    times, unproven = [], 0
    for call in calls:
        started = time.perf_counter()
        unproven += not call(workers=1, time_limit=0.5, **options).optimal
        times.append(1000 * (time.perf_counter() - started))
    return times, unproven


def main(only=""):
    print_header("Problem, size", "Calls", "Unproven", "Median ms", "Mean ms", "Most ms", "Mean of `exact`")
    for (name, calls), (_, warming) in zip(families(range(5)), families(range(100, 103)), strict=True):
        if only not in name:
            continue
        timed(warming)
        times, unproven = timed(calls)
        try:
            timed(warming, method="exact")
            exact = f"{statistics.mean(timed(calls, method='exact')[0]):.1f}"
        except kempe.InputError:
            exact = ""
        figures = (f"{figure(times):.1f}" for figure in (statistics.median, statistics.mean, max))
        print_row([name, len(calls), unproven, *figures, exact])


if __name__ == "__main__":
    main(*sys.argv[1:])
