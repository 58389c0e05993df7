"""`auto` on generated graphs of many sizes, each with a hidden colouring. It needs no instances."""

import itertools
from collections.abc import Callable
from statistics import median

import numpy as np
from common import print_header, print_row

import kempe

SECONDS, SEEDS = 10, range(3)
SIZES = (200, 350, 550, 800, 1300)
Block = Callable[[int, int, np.random.Generator], np.ndarray]


def at_random(rows: int, columns: int, rng: np.random.Generator) -> np.ndarray:
    return rng.random((rows, columns)) < 0.5


def flat(rows: int, columns: int, rng: np.random.Generator) -> np.ndarray:
    """Return half the edges between two classes, spread evenly over the vertices of both."""
    turns = np.add.outer(rng.permutation(rows) / rows, rng.permutation(columns) / columns) + rng.random()
    return turns % 1 < 0.5


def hiding(size: int, colors: int, block: Block, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    edges = np.zeros((size, size), bool)
    for one, other in itertools.combinations(np.array_split(rng.permutation(size), colors), 2):
        edges[np.ix_(one, other)] = block(len(one), len(other), rng)
    return edges | edges.T


def outcome(size: int, colors: int, block: Block) -> str:
    graphs = (hiding(size, colors, block, seed) for seed in SEEDS)
    results = [kempe.color(graph, target=colors, time_limit=SECONDS) for graph in graphs]
    seconds = [result.seconds for result in results if result.value <= colors]
    if not seconds:
        return f"0 of {len(SEEDS)}; {min(result.value for result in results)} colours"
    return f"{len(seconds)} of {len(SEEDS)} in {median(seconds):.1f} s"


def main() -> None:
    print_header("Vertices", "Hidden colours", "Random edges", "Flat")
    for size in SIZES:
        colors = round(size / (size**0.5 / 2.4 + 4))  # Classes about as large as those of chance.
        print_row([size, colors, *(outcome(size, colors, block) for block in (at_random, flat))])


if __name__ == "__main__":
    main()
