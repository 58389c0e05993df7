"""The DGLS paper's experiments on damaged colourings: its Tables 1 and 3."""

import functools
import math
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from common import print_header, print_row, run_chosen
from subproblems import graph_called, runs, subproblem_of, successes

import kempe
from kempe.guided.sphere_search import explore_spheres
from kempe.guided.walker import Point
from kempe.guided.watch import Rules
from kempe.methods import Dgls, TabuCol
from kempe.problems.coloring.methods.guided.walker import ColoringWalker
from kempe.search.work import finish

# The graph, k, and how often a random vertex of a legal colouring is recoloured.
TABLE_1 = [
    ("DSJC250.5", 28, 140),
    ("DSJC500.1", 12, 300),
    ("DSJC500.5", 48, 230),
    ("DSJC1000.1", 21, 800),
    ("DSJC1000.5", 85, 450),
]
TABLE_3 = [("le450_25c", 25, 150), ("flat300_28_0", 28, 200), ("DSJC250.5", 28, 140)]
RUNS, STEPS, STRETCH = 30, 300_000, 200


def damaged(name: str, k: int, changed: int) -> list[np.ndarray]:
    legal = kempe.color(graph_called(name), target=k, time_limit=1800).to_array()
    rng, starts = np.random.default_rng(0), [legal.copy() for _ in range(RUNS)]
    for start in starts:
        start[rng.integers(len(start), size=changed)] = rng.integers(k, size=changed)
    return starts


def by_method(pool, name, k, method, starts) -> str:
    return successes([value for value, _ in runs(pool, name, k, method, STEPS * math.ceil(k / 100), starts)])


class SeldomMeasuring(ColoringWalker):
    """Looks only after each stretch of steps whether it has left the sphere."""

    def walk(self, centre, rules, *, resume=False):
        best = None
        while True:
            walk = yield from super().walk(centre, Rules(max_steps=STRETCH), resume=best is not None)
            best = walk if best is None or walk.best.cost <= best.best.cost else best
            (distance,) = self.distances(centre.solution, [walk.last.solution], rules.radius)
            if distance > rules.radius or not walk.last.cost or self.steps >= STEPS:
                return best


def variant(name: str, k: int, restart_steps: int | None, seed: int, start: np.ndarray) -> float:
    """Run tabu search with restarts from its best colouring, or else DGLS that seldom measures."""
    subproblem, rng = subproblem_of(name, k), np.random.default_rng(seed)
    colors = start[subproblem.goal.cores.original_name[: subproblem.graph.size]].astype(np.int32)
    walker = (ColoringWalker if restart_steps else SeldomMeasuring)(subproblem, rng)
    best = Point(colors, walker.cost(colors))
    spheres = explore_spheres(walker, colors, len(colors) / 5, Dgls())
    while best.cost and walker.steps < STEPS:
        if restart_steps:
            best = finish(walker.walk(best, Rules(max_steps=restart_steps))).best
        else:
            next(spheres)
            best = best._replace(cost=subproblem.goal.incumbent.best.value)
    return best.cost


def table_1(pool: ProcessPoolExecutor) -> None:
    print_header("Graph, k", "DGLS", "Its tabu search")
    for name, k, changed in TABLE_1:
        starts = damaged(name, k, changed)
        print_row([f"{name}, {k}", *(by_method(pool, name, k, each, starts) for each in (Dgls(), TabuCol()))])


def table_3(pool: ProcessPoolExecutor) -> None:
    print_header(
        "Graph, k", "DGLS", "FIFO", "A distance in 200 steps", "Restarts after 30,000", "After 100,000"
    )
    for name, k, changed in TABLE_3:
        starts = damaged(name, k, changed)
        cells = [by_method(pool, name, k, each, starts) for each in (Dgls(), Dgls(ranking="fifo"))]
        for restart_steps in (None, 30_000, 100_000):
            run = functools.partial(variant, name, k, restart_steps)
            cells.append(successes(list(pool.map(run, range(RUNS), starts))))
        print_row([f"{name}, {k}", *cells])


if __name__ == "__main__":
    run_chosen([table_1, table_3])
