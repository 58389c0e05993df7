"""Time and peak memory of whole commands on large tables, with two seconds of search. It writes its own."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from common import print_header, print_row


def matrix(path: Path) -> None:
    points = np.random.default_rng(0).random((3000, 2)) * 10_000
    np.savetxt(path, np.linalg.norm(points[:, None] - points, axis=2).round(), "%d", ",")


def separations(path: Path) -> None:
    rows = np.random.default_rng(0).integers(1, (100_000, 100_000, 6), (10**6, 3))
    np.savetxt(path, rows, "%d", ",", header="from,to,separation", comments="")


def edges(path: Path) -> None:
    rows = np.random.default_rng(0).integers(1, 100_000, (10**6, 2))
    np.savetxt(path, rows, "%d", ",", header="source,target", comments="")


def legs(path: Path) -> None:
    cities = np.arange(140 * 140).reshape(140, 140)
    tails = np.concatenate((cities[:-1], cities[:, :-1]), axis=None)
    heads = np.concatenate((cities[1:], cities[:, 1:]), axis=None)
    lengths = np.random.default_rng(0).integers(10, 100, len(tails))
    np.savetxt(
        path, np.column_stack((tails, heads, lengths)), "%d", ",", header="from,to,distance", comments=""
    )


CASES = {
    "`tour`, a matrix of 3,000 cities": (matrix, ["tour"]),
    "`bandwidth-color`, a million separations": (separations, ["bandwidth-color"]),
    "`edge-color --plot`, a million edges": (edges, ["edge-color", "--plot", "a.png"]),
    "`tour`, 19,600 cities joined by 39,000 legs": (legs, ["tour"]),
}


def measure(arguments: list[str], folder: str) -> list[str]:
    command = [sys.executable, "-m", "kempe", *arguments, "table.csv", "--time", "2", "--workers", "1"]
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return [f"{time.perf_counter() - started:.1f} s", f"{usage.ru_maxrss // 1024} MB"]


def main() -> None:
    print_header("Command", "Time", "Memory")
    for title, (write, arguments) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            with ProcessPoolExecutor(1) as pool:  # A command would inherit this process's peak of memory.
                pool.submit(write, Path(folder, "table.csv")).result()
            measure(arguments, folder)  # The first run may compile.
            print_row([title, *measure(arguments, folder)])


if __name__ == "__main__":
    main()
