"""Wall time of the command on a small graph, with an empty and with a warm kernel cache."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import print_header, print_row, timed

EXAMPLE = str(Path(__file__).parents[1] / "examples" / "queens.col")
COLOR = ["-m", "kempe", "color", EXAMPLE]
CASES = [
    ("The first run ever, with a second of search", [*COLOR, "--time", "1"], 1),
    ("`kempe color` afterwards, to its proof", COLOR, 5),
    ("`kempe --help`", ["-m", "kempe", "--help"], 5),
    ("`import kempe`", ["-c", "import kempe"], 5),
]


def main() -> None:
    print_header("Command", "Seconds")
    with tempfile.TemporaryDirectory() as cache:
        options = {"env": {**os.environ, "NUMBA_CACHE_DIR": cache}, "capture_output": True, "check": True}
        for title, arguments, runs in CASES:
            seconds = median(
                timed(subprocess.run, [sys.executable, *arguments], **options)[1] for _ in range(runs)
            )
            print_row([title, f"{seconds:.2f}"])


if __name__ == "__main__":
    main()
