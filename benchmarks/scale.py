"""Time and peak memory on large sparse random graphs, a process for each run. Needs `kempe[peers]`."""

import multiprocessing
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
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
    value, wall = solve(random_matrix(size, edges), *arguments)
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024
    return f"{value:,} in {wall:.2f} s, {peak} MB"


def measure(*arguments: object) -> str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(in_this_process, arguments).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return f"none in {PATIENCE} s"


if __name__ == "__main__":
    print_header("Problem", "A million vertices, five million edges, limit 10 s")
    for solver in ("max_clique", "max_independent_set"):
        print_row([solver, measure(10**6, 5 * 10**6, by_kempe, solver, 10)])
    print_header("Vertices", "Kempe, first answer", "Kempe, limit 10 s", "rustworkx", "igraph")
    for size in (10**4, 10**5, 10**6):
        runs = [(by_kempe, "color", 0), (by_kempe, "color", 10), (by_rustworkx,), (by_igraph,)]
        print_row([f"{size:,}", *(measure(size, 10 * size, *run) for run in runs)])
