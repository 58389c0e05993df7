"""Time and peak memory on large sparse random graphs, a process for each run. Needs the extra `peers`."""

import multiprocessing
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
import scipy.spatial
from common import print_header, print_row, timed

import kempe

PATIENCE = 75  # Seconds, with the making of the graph.


def random_matrix(size: int, edges: int) -> Any:
    ends = np.random.default_rng(0).integers(size, size=(2, edges), dtype=np.int32)
    ends = ends[:, ends[0] != ends[1]]
    matrix = scipy.sparse.csr_array((np.ones(ends.shape[1], np.int8), ends), shape=(size, size))
    return matrix + matrix.T


def by_kempe(matrix: Any, solver: str, seconds: float) -> tuple[float, float]:
    getattr(kempe, solver)(random_matrix(3000, 30_000), time_limit=0.5)  # Compile and load.
    result, wall = timed(getattr(kempe, solver), matrix, time_limit=seconds)
    return result.value, wall


def transmitters() -> tuple[float, float]:
    """2,000 in a square, each with about 30 neighbours and a demand of up to 10."""
    rng = np.random.default_rng(0)
    pairs = scipy.spatial.KDTree(rng.random((2000, 2))).query_pairs(0.07)
    edges = [(u, v, int(rng.integers(1, 11))) for u, v in sorted(pairs)] + [(v, v, 10) for v in range(2000)]
    demands = dict(enumerate(rng.integers(1, 11, 2000).tolist()))
    kempe.bandwidth_color(edges[:200], time_limit=0.5)  # Compile and load.
    result, wall = timed(kempe.bandwidth_color, edges, demands=demands)
    return result.value, wall


def streets() -> tuple[float, float]:
    """5,000 required ones in a grid of 10,000."""
    rng, side = np.random.default_rng(0), 71
    pairs = [((x, y), (x + dx, y + 1 - dx)) for x in range(side) for y in range(side) for dx in (0, 1)][
        :10_000
    ]
    demands = rng.permutation(np.append(rng.integers(1, 10, 5000), np.zeros(5000, int))).tolist()
    edges = [(*pair, rng.uniform(50, 150), demand) for pair, demand in zip(pairs, demands, strict=True)]
    kempe.route(edges[:100], depot=(0, 0), capacity=300, time_limit=0.1)  # Compile and load.
    result, wall = timed(kempe.route, edges, depot=(35, 35), capacity=300)
    return round(result.value), wall


def by_rustworkx(matrix: Any) -> tuple[float, float]:
    import rustworkx

    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(
        list(zip(*(ends.tolist() for ends in scipy.sparse.triu(matrix).nonzero()), strict=True))
    )
    colors, wall = timed(rustworkx.graph_greedy_color, graph, strategy=rustworkx.ColoringStrategy.Saturation)
    return len(set(colors.values())), wall


def by_igraph(matrix: Any) -> tuple[float, float]:
    import igraph

    graph = igraph.Graph(matrix.shape[0], np.column_stack(scipy.sparse.triu(matrix).nonzero()))
    colors, wall = timed(graph.vertex_coloring_greedy, "dsatur")
    return len(set(colors)), wall


def in_this_process(
    size: int, edges: int, solve: Callable[..., tuple[float, float]], *arguments: object
) -> str:
    value, wall = solve(random_matrix(size, edges), *arguments) if size else solve()
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024
    return f"{value:,} in {wall:.2f} s, {peak} MB"


def measure(*arguments: object) -> str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(in_this_process, arguments).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return f"none in {PATIENCE} s"


if __name__ == "__main__":
    print_header("Problem, with a limit of 10 s", "Value, whole time and peak memory")
    for solver, size in (("sum_color", 10**5), ("max_clique", 10**6), ("max_independent_set", 10**6)):
        print_row(
            [
                f"`{solver}`, {size:,} vertices and {5 * size:,} edges",
                measure(size, 5 * size, by_kempe, solver, 10),
            ]
        )
    print_row(["`bandwidth_color`, 2,000 transmitters", measure(0, 0, transmitters)])
    print_row(["`route`, 5,000 required streets", measure(0, 0, streets)])
    print_header("Vertices", "Kempe, first answer", "Kempe, limit 10 s", "rustworkx", "igraph")
    for size in (10**4, 10**5, 10**6):
        runs = [(by_kempe, "color", 0), (by_kempe, "color", 10), (by_rustworkx,), (by_igraph,)]
        print_row([f"{size:,}", *(measure(size, 10 * size, *run) for run in runs)])
