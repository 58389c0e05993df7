"""The experiments of the DGLS paper and of Porumbel's thesis, repeated."""

import functools
import math
import timeit
from concurrent.futures import ProcessPoolExecutor
from statistics import mean, median

import numpy as np
from common import instance, print_header, print_row
from scipy.optimize import linear_sum_assignment

import kempe
from kempe.methods import Dgls, EvoDiv, Rcts, TabuCol, TsDiv

# The graph, k, and how often a random vertex of a legal colouring is recoloured: the paper's Table 1.
PERTURBED = [
    ("DSJC250.5", 28, 140),
    ("DSJC500.1", 12, 300),
    ("DSJC500.5", 48, 230),
    ("DSJC1000.1", 21, 800),
    ("DSJC1000.5", 85, 450),
]
SPACED = [("DSJC1000.1", 20), ("le450_25c", 25)]
GEOMETRIC = [("r250.5", 65), ("DSJR500.5", 122)]

graph_called = functools.cache(instance)


def one_run(name: str, k: int, method: object, steps: int, seed: int, initial: object = None) -> float:
    options = {"method": method, "max_steps": steps, "seed": seed, "workers": 1, "initial": initial}
    return kempe.k_color(graph_called(name), k, **options).value


def outcome(
    pool: ProcessPoolExecutor, name: str, k: int, method: object, steps: int, starts: list[object]
) -> str:
    values = list(pool.map(functools.partial(one_run, name, k, method, steps), range(len(starts)), starts))
    return f"{values.count(0)} of {len(values)} ({mean(values):.1f})"


def perturbed_starts(name: str, k: int, changed: int) -> list[object]:
    legal, rng = (
        kempe.color(graph_called(name), target=k, time_limit=600).to_array(),
        np.random.default_rng(0),
    )
    starts = [legal.copy() for _ in range(30)]
    for start in starts:
        start[rng.integers(len(start), size=changed)] = rng.integers(k, size=changed)
    return list(starts)


def compare_dgls(pool: ProcessPoolExecutor) -> None:
    print_header("Graph", "k", "Changed", "DGLS", "Tabu search")
    for name, k, changed in PERTURBED:
        starts, steps = perturbed_starts(name, k, changed), 300_000 * math.ceil(k / 100)
        print_row(
            [
                name,
                k,
                changed,
                *(outcome(pool, name, k, method, steps, starts) for method in (Dgls(), TabuCol())),
            ]
        )


def compare_thesis(pool: ProcessPoolExecutor) -> None:
    print_header("Graph", "k", "Evo-Div", "Without spacing")
    for name, k in SPACED:
        print_row(
            [
                name,
                k,
                *(
                    outcome(pool, name, k, EvoDiv(radius=radius), 70_000_000, [None] * 4)
                    for radius in (None, 0)
                ),
            ]
        )
    print_header("Graph", "k", "RCTS by degree", "By frequency", "By conflicts alone")
    for name, k in GEOMETRIC:
        methods = [Rcts(evaluation=evaluation) for evaluation in ("degree", "frequency", "conflicts")]
        print_row([name, k, *(outcome(pool, name, k, method, 2_000_000, [None] * 10) for method in methods)])


def compare_speeds() -> None:
    def speed(name: str, k: int, method: object, seed: int) -> float:
        result = kempe.k_color(
            graph_called(name), k, method=method, max_steps=3_000_000, seed=seed, workers=1
        )
        return result.steps / result.seconds

    print_header("Graph", "k", "DGLS / tabu search", "TS-Div / tabu search")
    for name, k in [("DSJC250.5", 27), ("DSJC500.5", 48), ("DSJC1000.5", 85)]:
        ratios = [
            [speed(name, k, method, seed) / speed(name, k, TabuCol(), seed) for seed in range(3)]
            for method in (Dgls(restart_steps=10**9), TsDiv())  # A restart would add plain tabu search.
        ]
        print_row([name, k, *(f"{median(column):.2f}" for column in ratios)])


def compare_distances(size: int = 1000, k: int = 223) -> None:
    rng = np.random.default_rng(0)
    a = rng.integers(k, size=size)
    b = rng.permutation(k)[np.where(rng.random(size) < 0.1, rng.integers(k, size=size), a)]

    def by_scipy() -> int:
        table = np.bincount(a * k + b, minlength=k * k).reshape(k, k)
        return size - table[linear_sum_assignment(table, maximize=True)].sum()

    ours = functools.partial(kempe.distances.partition, a, b)
    assert ours() == by_scipy()
    fast, slow = (min(timeit.repeat(way, number=200, repeat=5)) / 200 * 1e6 for way in (ours, by_scipy))
    print(f"Partition distance {ours()}: {fast:.0f} us, against {slow:.0f} us by SciPy")


if __name__ == "__main__":
    compare_distances()
    compare_speeds()
    with ProcessPoolExecutor() as pool:
        compare_dgls(pool)
        compare_thesis(pool)
