"""Wall time of each command, with an empty kernel cache and with a warm one."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import path_of, print_header, print_row, timed

EXAMPLES = Path(__file__).parents[1] / "examples"
# A small job's arguments; then the name and the arguments of an instance that needs most kernels.
JOBS = {
    "color": ("queens.col", "DSJC250.5"),
    "k-color": ("queens.col -k 4", "DSJC250.5 -k 27"),
    "edge-color": ("queens.col", "DSJC125.5"),
    "sum-color": ("queens.col", "DSJC250.5"),
    "star-color": ("queens.col", "bcsstk13"),
    "bandwidth-color": ("masts.csv", "GEOM80a"),
    "k-bandwidth-color": ("masts.csv -k 5", "GEOM80a -k 340"),
    "timetable": ("enrolments.csv --slots slots.csv", "car-s-91 --slots 35"),
    "group": ("wedding.csv --groups tables.csv --together party", "RanInt_n240_ss_01 --groups 12"),
    "clique": ("queens.col", "C500.9"),
    "independent-set": ("bundles.csv --format groups --header --weights prices.csv", "DSJC500.1"),
    "densest-subgraph": ("queens.col -k 7", "DSJC250.5 -k 30"),
    "route": ("town.csv --depot yard --demand salt --capacity 400", "egl-s4-C"),
    "tour": ("visits.csv", "pcb442"),
}


def seconds(cache: str, *arguments: object, runs: int = 1) -> float:
    options = {"env": {**os.environ, "NUMBA_CACHE_DIR": cache}, "capture_output": True, "cwd": EXAMPLES}
    timings = [timed(subprocess.run, [sys.executable, *map(str, arguments)], **options) for _ in range(runs)]
    for done, _ in timings:
        if done.returncode > 1 or b"Traceback" in done.stderr:
            sys.exit(done.stderr.decode())
    return median(spent for _, spent in timings)


def main() -> None:
    print_header("Command", "Small, first run", "Small, later", "Hard, first run")
    for command, (small, hard) in JOBS.items():
        job, (name, *flags) = ("-m", "kempe", command, "--time", 1), hard.split()
        with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryDirectory() as other:
            times = [seconds(cache, *job, *small.split(), runs=runs) for runs in (1, 3)]
            times.append(seconds(other, *job, path_of(name).resolve(), *flags))
        print_row([f"`{command}`", *(f"{each:.1f}" for each in times)])
    with tempfile.TemporaryDirectory() as cache:
        for arguments in (("-m", "kempe", "--help"), ("-c", "import kempe"), ("-c", "import numba")):
            print(*arguments, f"{seconds(cache, *arguments, runs=5):.2f} s")
        default = ("-m", "kempe", "color", path_of("DSJC500.5").resolve())
        print(*default, f"{seconds(cache, *default):.0f} s at first, then {seconds(cache, *default):.0f} s")
        print(f"kempe compile then takes {seconds(cache, '-m', 'kempe', 'compile'):.0f} s")


if __name__ == "__main__":
    main()
