"""What the benchmarks share. Each takes the folder that holds the benchmark graphs as its argument."""

import sys
import time
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

import kempe

Outcome = TypeVar("Outcome")

warnings.simplefilter("ignore", kempe.KempeWarning)


def instance(name: str) -> kempe.Graph:
    """Read the graph of this name, in whatever format the folder has it."""
    if len(sys.argv) < 2:
        sys.exit(f"usage: {sys.argv[0]} FOLDER_OF_GRAPHS")
    paths = sorted(Path(sys.argv[1]).rglob(f"{name}.[a-z]*"))
    if not paths:
        sys.exit(f"{sys.argv[1]} holds no graph called {name}")
    return kempe.read_graph(paths[0])


def timed(function: Callable[..., Outcome], *arguments: object, **options: object) -> tuple[Outcome, float]:
    started = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - started


def print_header(*titles: str) -> None:
    print_row(titles)
    print_row(["---"] * len(titles))


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
