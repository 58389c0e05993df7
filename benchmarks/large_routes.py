"""Whole commands on a grid of 20,200 required streets, with a time limit of 5 s."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
from common import print_header, print_row

SIDE = 101
CASES = {
    "Two-way": (False, []),
    "One-way but for the rim": (True, []),
    "Two-way, with turn costs": (False, ["--turn-costs", "u=100,left=10"]),
}


def write_grid(path, is_one_way):
    rng = random.Random(0)
    rows = ["from,to,cost,demand,oneway,x1,y1,x2,y2"]
    for ends in nx.grid_2d_graph(SIDE, SIDE).edges:
        line = ends[0][ends[0][1] == ends[1][1]]
        (x1, y1), (x2, y2) = ends[:: (-1) ** line]
        street = [x1 * SIDE + y1, x2 * SIDE + y2, rng.randint(50, 150), rng.randint(1, 9)]
        rows.append(",".join(map(str, [*street, is_one_way and 0 < line < SIDE - 1, x1, y1, x2, y2])))
    path.write_text("\n".join(rows))


def run(path, *flags):
    """Return the answer, the seconds and the peak memory in MB."""
    command = [
        sys.executable,
        "-m",
        "kempe",
        "route",
        path,
        "--depot",
        "5100",
        "--capacity",
        "1000",
        "--json",
    ]
    started = time.perf_counter()
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE) as process:
        answer = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return answer, time.perf_counter() - started, usage.ru_maxrss // 1000


if __name__ == "__main__":
    print_header("Streets", "With `--time 0`", "With `--time 5`", "MB", "Cost, below the first", "A step")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "grid.csv")
        for title, (is_one_way, flags) in CASES.items():
            write_grid(path, is_one_way)
            run(path, *flags, "--steps", "1")  # Compiles the kernels.
            first, first_seconds, _ = run(path, *flags, "--time", "0")
            answer, seconds, memory = run(path, *flags, "--time", "5")
            step = (answer["seconds"] - first["seconds"]) / answer["steps"]
            gain = 1 - answer["value"] / first["value"]
            print_row(
                [
                    title,
                    f"{first_seconds:.1f} s",
                    f"{seconds:.1f} s",
                    memory,
                    f"{gain:.1%}",
                    f"{1e6 * step:.0f} µs",
                ]
            )
