"""A first timetable for 50,000 students and 3,000 exams, by the whole command from a CSV file."""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from common import print_header, print_row, timed

STUDENTS, EXAMS, DEPARTMENTS = 50_000, 3000, 100
PARAMETERS = ("--slots", "45", "--seats", "7000")


def enrolments() -> str:
    """Each student takes five exams of a department, of which some are popular, and one of any."""
    rng, width = np.random.default_rng(0), EXAMS // DEPARTMENTS
    popularity = 1 / np.arange(2, width + 2)
    lines = ["student,exam"]
    for student in range(STUDENTS):
        own = student % DEPARTMENTS * width + rng.choice(width, 5, False, popularity / popularity.sum())
        lines += [f"S{student},E{exam}" for exam in (*own, rng.integers(EXAMS))]
    return "\n".join(lines)


def solve(path: Path, *flags: str) -> Any:
    command = [
        sys.executable,
        "-m",
        "kempe",
        "timetable",
        str(path),
        *PARAMETERS,
        *flags,
        "--json",
        "--quiet",
    ]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "enrolments.csv")).write_text(enrolments())
        solve(path, "--time", "1")  # Compiles the kernels.
        print_header("Run", "Penalty", "Seconds", "Peak MB so far")
        for title, flags in (("First timetable", ("--target", "1e18")), ("Limit 10 s", ())):
            result, seconds = timed(solve, path, *flags)
            peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
            print_row([title, f"{result['value']:,}", f"{seconds:.1f}", peak])
