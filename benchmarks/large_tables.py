"""Time and peak memory of whole commands on large tables, with two seconds of search. It writes its own."""

import functools
import tempfile
from pathlib import Path

import numpy as np
import scipy.spatial
from common import compile_kernels, print_header, print_row, run_command, write_apart

CITIES = 19_600


def matrix(path: Path) -> None:
    points = np.random.default_rng(0).random((3000, 2)) * 10_000
    np.savetxt(path, np.linalg.norm(points[:, None] - points, axis=2).round(), "%d", ",")


def separations(path: Path) -> None:
    rows = np.random.default_rng(0).integers(1, (100_000, 100_000, 6), (10**6, 3))
    np.savetxt(path, rows, "%d", ",", header="from,to,separation", comments="")


def edges(path: Path) -> None:
    rows = np.random.default_rng(0).integers(1, 100_000, (10**6, 2))
    np.savetxt(path, rows, "%d", ",", header="source,target", comments="")


def write_legs(path: Path, *columns: np.ndarray) -> None:
    names = ["from", "to", "distance", "reverse_cost"][: len(columns)]
    np.savetxt(path, np.column_stack(columns), "%d", ",", header=",".join(names), comments="")


def grid(path: Path, side: int) -> None:
    cities = np.arange(side * side).reshape(side, side)
    tails = np.concatenate((cities[:-1], cities[:, :-1]), axis=None)
    heads = np.concatenate((cities[1:], cities[:, 1:]), axis=None)
    write_legs(path, tails, heads, np.random.default_rng(0).integers(10, 100, len(tails)))


def triangulation(path: Path) -> None:
    points = np.random.default_rng(0).random((CITIES, 2)) * 100_000
    starts, heads = scipy.spatial.Delaunay(points).vertex_neighbor_vertices
    tails = np.repeat(np.arange(CITIES), np.diff(starts))
    tails, heads = tails[tails < heads], heads[tails < heads]
    write_legs(path, tails, heads, np.ceil(np.linalg.norm(points[tails] - points[heads], axis=1)))


def ring(path: Path) -> None:
    """Each city is also joined to a random one, so the network has no small separators."""
    rng = np.random.default_rng(0)
    tails = np.tile(np.arange(CITIES), 2)
    jumps = np.append(np.ones(CITIES, int), rng.integers(2, CITIES // 2, CITIES))
    write_legs(path, tails, (tails + jumps) % CITIES, *rng.integers(10, 100, (2, len(tails))))


CASES = {
    "`bandwidth-color`, a million separations": (separations, "bandwidth-color"),
    "`edge-color --plot`, a million edges": (edges, "edge-color --plot a.png"),
    "`tour`, a matrix of 3,000 cities": (matrix, "tour"),
    "`tour`, the edges of a grid of 19,600 cities": (functools.partial(grid, side=140), "tour"),
    "`tour`, the edges of a grid of 102,400 cities": (functools.partial(grid, side=320), "tour"),
    "`tour`, a triangulation of 19,600 random points": (triangulation, "tour"),
    "`tour`, a ring of 19,600 cities with a random edge from each, asymmetric": (ring, "tour"),
}


def main() -> None:
    compile_kernels("bandwidth-color", "edge-color", "tour")
    print_header("Command", "Seconds", "Peak MB")
    for title, (write, command) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            write_apart(write, Path(folder, "table.csv"))
            run = run_command(f"{command} table.csv --time 2 --workers 1", Path(folder))
        print_row([title, f"{run.seconds:.1f}", run.megabytes])


if __name__ == "__main__":
    main()
