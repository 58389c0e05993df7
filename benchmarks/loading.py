"""Time and peak memory of reading large text files. It writes its own, and needs no folder of graphs."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from common import print_header, print_row

LINES = {"DIMACS": "e {} {}\n", "Edge list": "{}\t{}\n", "CSV, text labels": "vertex-{},vertex-{}\n"}
MEASURE = """
import re, sys, time
from kempe import read_graph
started = time.perf_counter()
read_graph(sys.argv[1])
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(f"{time.perf_counter() - started:.1f} s, {int(peak) // 1024} MB")
"""


def measure(kind: str, edges: int) -> str:
    pairs = np.random.default_rng(0).integers(1, edges // 10, (2, edges), endpoint=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        header = f"p edge {edges // 10} {edges}\n" if kind == "DIMACS" else ""
        path.write_text(header + "".join(map(LINES[kind].format, *pairs.tolist())))
        runs = [
            subprocess.run([sys.executable, "-c", MEASURE, path], capture_output=True, check=True)
            for _ in "12"
        ]
    return runs[1].stdout.decode().strip()  # The first run may have compiled.


def main() -> None:
    print_header("Format", "1 million edges", "10 million edges")
    for kind in LINES:
        print_row([kind, measure(kind, 10**6), measure(kind, 10**7)])


if __name__ == "__main__":
    main()
