"""Wall time of the command on a small graph, with an empty and with a warm kernel cache."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import print_header, print_row, timed

EXAMPLE = str(Path(__file__).parents[1] / "examples" / "queens.col")
RANDOM_GRAPH = "\n".join(
    f"{u} {v}" for u in range(200) for v in range(u) if random.Random(u * 200 + v).random() < 0.5
)
CASES = [
    (
        "The first run ever: a hard graph, which needs every kernel, for 1 s",
        ["-m", "kempe", "color", "-", "--time", "1"],
        1,
    ),
    ("`kempe color` on the example, afterwards", ["-m", "kempe", "color", EXAMPLE], 5),
    ("`kempe --help`", ["-m", "kempe", "--help"], 5),
    ("`import kempe`", ["-c", "import kempe"], 5),
]


def main() -> None:
    print_header("Command", "Seconds")
    with tempfile.TemporaryDirectory() as cache:
        options = {
            "env": {**os.environ, "NUMBA_CACHE_DIR": cache},
            "capture_output": True,
            "check": True,
            "input": RANDOM_GRAPH.encode(),
        }
        for title, arguments, runs in CASES:
            seconds = median(
                timed(subprocess.run, [sys.executable, *arguments], **options)[1] for _ in range(runs)
            )
            print_row([title, f"{seconds:.2f}"])


if __name__ == "__main__":
    main()
