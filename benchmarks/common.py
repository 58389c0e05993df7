"""What the benchmarks share. Each takes the folder that holds the benchmark graphs as its argument."""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import kempe

Outcome = TypeVar("Outcome")

warnings.simplefilter("ignore", kempe.KempeWarning)


def path_of(name: str) -> Path:
    """Find the instance of this name, in whatever format the folder has it."""
    if len(sys.argv) < 2:
        sys.exit(f"usage: {sys.argv[0]} FOLDER_OF_INSTANCES")
    paths = sorted(
        path
        for path in Path(sys.argv[1]).rglob(f"{name}.[a-z]*")
        if not {".tour", ".crs"} & set(path.suffixes)
    )
    if not paths:
        sys.exit(f"{sys.argv[1]} holds no instance called {name}")
    return paths[0]


def instance(name: str) -> kempe.Graph:
    return kempe.read_graph(path_of(name))


def compare(problem: str, files: Mapping[str, str], methods: Iterable[str], *flags: str) -> None:
    """Run `kempe bench` on instances that are given by their names and texts."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        chosen = [word for method in methods for word in ("--method", method)]
        command = [sys.executable, "-m", "kempe", "bench", problem, *files, *chosen, *flags, "-o", "rows.csv"]
        sys.stdout.flush()
        subprocess.run(command, cwd=folder, check=True)


class Measured(NamedTuple):
    answer: dict[str, Any]
    seconds: float
    megabytes: int  # At the peak.


def compile_kernels(*commands: str) -> None:
    subprocess.run([sys.executable, "-m", "kempe", "compile", *commands], check=True, capture_output=True)


def run_command(arguments: str, folder: Path) -> Measured:
    """Measure a whole command, from the start of Python to its end."""
    command = [sys.executable, "-m", "kempe", *arguments.split(), "--json", "--quiet"]
    started = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as process:
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"kempe {arguments} failed")
    return Measured(json.loads(printed), seconds, usage.ru_maxrss // 1024)


def write_apart(write: Callable[..., None], *arguments: object) -> None:
    """Write an input in another process, since a command would inherit this one's peak of memory."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write, *arguments).result()


def timed(function: Callable[..., Outcome], *arguments: object, **options: object) -> tuple[Outcome, float]:
    started = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - started


def in_a_process(seconds: float, prepare: Callable[..., Callable[[], object]], *arguments: object) -> str:
    """Time the call that `prepare` returns. Some peers ignore their limit, so it is killed after so long."""
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_prepare_and_time, args=(theirs, prepare, *arguments))
    process.start()
    theirs.close()
    ours.recv()
    try:
        return str(ours.recv()) if ours.poll(seconds) else f"none in {seconds} s"
    except EOFError:
        return "crashed"
    finally:
        process.kill()


def _prepare_and_time(
    pipe: Connection, prepare: Callable[..., Callable[[], object]], *arguments: object
) -> None:
    solve = prepare(*arguments)
    pipe.send("ready")
    outcome, seconds = timed(solve)
    pipe.send(f"{format(outcome, ',' if isinstance(outcome, int) else '')} in {seconds:.2f} s")


def run_chosen(experiments: Iterable[Callable[[ProcessPoolExecutor], None]]) -> None:
    """Run those that are named after the folder on the command line, or else all."""
    with ProcessPoolExecutor() as pool:
        for experiment in experiments:
            if experiment.__name__ in sys.argv[2:] or not sys.argv[2:]:
                experiment(pool)


def print_header(*titles: str) -> None:
    print_row(titles)
    print_row(["---"] * len(titles))


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
