"""What the experiments on colouring's searches share."""

import functools
from concurrent.futures import ProcessPoolExecutor
from statistics import mean

from common import instance

import kempe
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import ints
from kempe.problems.coloring.goal import FewestConflicts, Subproblem
from kempe.search.incumbent import Incumbent
from kempe.search.work import StepBudget

graph_called = functools.cache(instance)


def subproblem_of(name: str, k: int) -> Subproblem:
    cores = Cores(adjacency_of(graph_called(name)))
    goal = FewestConflicts(cores, Incumbent.private(), StepBudget(None), k)
    goal.offer(ints(0))
    return Subproblem(goal, k)


def one_run(
    name: str, k: int, method: object, steps: int, seed: int, initial: object = None
) -> tuple[float, int]:
    options = {"method": method, "max_steps": steps, "seed": seed, "workers": 1, "initial": initial}
    result = kempe.k_color(graph_called(name), k, **options)
    return result.value, result.steps


def runs(
    pool: ProcessPoolExecutor, name: str, k: int, method: object, steps: int, starts: list[object]
) -> list[tuple[float, int]]:
    return list(pool.map(functools.partial(one_run, name, k, method, steps), range(len(starts)), starts))


def successes(conflicts: list[float]) -> str:
    return f"{conflicts.count(0)} of {len(conflicts)} ({mean(conflicts):.1f})"
