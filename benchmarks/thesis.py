"""The experiments of Porumbel's thesis."""

import functools
import itertools
from concurrent.futures import ProcessPoolExecutor
from statistics import mean, stdev

import numpy as np
from common import print_header, print_row, run_chosen
from subproblems import graph_called, runs, subproblem_of, successes

import kempe
from kempe.guided.walker import Point
from kempe.guided.watch import Rules
from kempe.methods import EvoDiv, Rcts, TsInt
from kempe.problems.coloring.methods.guided.walker import ColoringWalker
from kempe.search.work import finish

MILLION = 1_000_000
TABLE_2_1 = [("DSJC250.5", 28), ("DSJC500.5", 48), ("DSJC1000.5", 87), ("DSJR500.5", 122), ("le450_25c", 25)]
# The graph, k, and the most conflicts of a colouring of high quality.
FIGURE_3_3 = [("flat300_28_0", 30, 4), ("DSJC250.5", 28, 3), ("DSJC1000.1", 20, 4), ("le450_25c", 25, 1)]
COLORINGS, PAIRS, MOST_STEPS = 40_000, 200_000, 100 * MILLION


def mean_conflicts(name: str, k: int, use_degrees: bool, seed: int) -> float:
    subproblem, rng = subproblem_of(name, k), np.random.default_rng(seed)
    walker, start, costs = (
        ColoringWalker(subproblem, rng, use_degrees=use_degrees),
        subproblem.random_colors(rng),
        [],
    )
    last = Point(start, walker.cost(start))
    while last.cost and walker.steps < MILLION:
        last = finish(walker.walk(last, Rules(max_steps=2000), resume=bool(costs))).last
        costs.append(last.cost)
    return mean(costs)


def conflicts(pool: ProcessPoolExecutor) -> None:
    """Table 2.1: the mean conflicts along a million steps, and their deviation between runs."""
    print_header("Graph, k", "Plain", "By degree")
    for name, k in TABLE_2_1:
        samples = (
            list(pool.map(functools.partial(mean_conflicts, name, k, use), range(30)))
            for use in (False, True)
        )
        print_row([f"{name}, {k}", *(f"{mean(sample):.1f} ± {stdev(sample):.1f}" for sample in samples)])


def histogram_row(name: str, k: int, most: int) -> list[object]:
    subproblem, rng = subproblem_of(name, k), np.random.default_rng(0)
    walker, good, last = ColoringWalker(subproblem, rng), [], Point(None, 0)
    while len(good) < COLORINGS and walker.steps < MOST_STEPS:
        if not (resume := last.cost > 0):
            last = Point(start := subproblem.random_colors(rng), walker.cost(start))
        last = finish(walker.walk(last, Rules(stop_cost=most + 1, max_steps=MILLION), resume=resume)).last
        good += [last.solution] if last.cost <= most else []
    pairs = rng.integers(len(good), size=(PAIRS, 2)) if good else ()
    shares = np.array([kempe.distances.partition(good[a], good[b]) for a, b in pairs]) / subproblem.graph.size
    counts = np.histogram(shares, [0, 0.1, 0.2, 0.5, 1])[0]
    return [
        f"{name}, {k}",
        most,
        f"{len(good):,}",
        *(f"{count / PAIRS:.1%}" if good else "" for count in counts),
    ]


def histogram(pool: ProcessPoolExecutor) -> None:
    """Section 3.3.4, from a sample of the pairs: the distances between all good colourings of a long run."""
    print_header("Graph, k", "Most conflicts", "Colourings", "Below 10%", "To 20%", "To 50%", "Further")
    for row in pool.map(histogram_row, *zip(*FIGURE_3_3, strict=True)):
        print_row(row)


def outcome(
    pool: ProcessPoolExecutor, name: str, k: int, method: object, steps: int, starts: list[object]
) -> str:
    done = runs(pool, name, k, method, steps, starts)
    solved = [taken / MILLION for value, taken in done if not value]
    return successes([value for value, _ in done]) + (f", after {mean(solved):.3g}" if solved else "")


def ablations(pool: ProcessPoolExecutor) -> None:
    """Tables 2.2 and 5.4, with as many steps as the thesis's whole method took on average."""
    print_header("Graph, k, million steps", "Method", "Runs without conflicts")
    for evaluation in ("degree", "frequency", "conflicts"):
        found = outcome(pool, "r250.5", 65, Rcts(evaluation=evaluation), 99 * MILLION, [None] * 4)
        print_row(["r250.5, 65, 99", f"RCTS by {evaluation}", found])
    variants = {"Evo-Div": EvoDiv(), "No spacing": EvoDiv(radius=0), "Basic-Cross": EvoDiv(crossover="basic")}
    for title, method in variants.items():
        print_row(
            ["DSJC500.5, 48, 37", title, outcome(pool, "DSJC500.5", 48, method, 37 * MILLION, [None] * 4)]
        )


def legal_start(pool: ProcessPoolExecutor) -> None:
    """Table 4.3: TS-Int from a legal colouring with more colours, whose surplus joins the first class."""
    name, k, more = "flat300_28_0", 28, 30
    legal = kempe.k_color(graph_called(name), more, method="tabucol", time_limit=3600)
    start = {vertex: color * (color < k) for color, group in enumerate(by_size(legal)) for vertex in group}
    print_header("Graph, k", "Colours of the start", "Runs without conflicts")
    print_row([f"{name}, {k}", more, outcome(pool, name, k, TsInt(start="legal"), MILLION, [start] * 10)])


def near_misses(pool: ProcessPoolExecutor) -> None:
    """Table 4.3: TS-Int from a colouring with one conflict. Here HEAD finds it; in the thesis, TS-Div."""
    print_header("Graph, k, million steps", "Runs without conflicts")
    for name, k, steps in [("DSJC1000.1", 20, 100), ("DSJC1000.9", 223, 50)]:
        tries = (
            kempe.k_color(graph_called(name), k, method="head", target=1, time_limit=600, seed=seed)
            for seed in itertools.count()
        )
        start = next(result for result in tries if result.value == 1).solution
        found = outcome(pool, name, k, TsInt(start="legal"), steps * MILLION, [start] * 4)
        print_row([f"{name}, {k}, {steps}", found])


def by_size(result: kempe.Result) -> list[list[object]]:
    return sorted(result.classes(), key=len, reverse=True)


if __name__ == "__main__":
    run_chosen([conflicts, histogram, ablations, legal_start, near_misses])
