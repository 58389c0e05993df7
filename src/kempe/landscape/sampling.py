"""Good colourings along the path of a tabu search, and the spheres that a guided one explores."""

import dataclasses
import heapq
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.graph.cores import Cores
from kempe.graph.greedy import completed
from kempe.graph.limits import require_memory
from kempe.guided.stepper import LocalSearch
from kempe.guided.walker import Point, Visit
from kempe.guided.watch import Rules
from kempe.inputs.graphs import read_graph
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.kernels import NONE, Floats, Ints, ints
from kempe.landscape.geometry import distance_matrix
from kempe.methods import Dgls, TsInt
from kempe.problems.coloring.goal import FewestConflicts, Subproblem
from kempe.problems.coloring.methods.guided.methods import explore
from kempe.problems.coloring.methods.guided.walker import ColoringWalker
from kempe.search.incumbent import Incumbent
from kempe.search.parameters import whole_number
from kempe.search.settings import chosen_method
from kempe.search.work import Rng, StepBudget, finish

MAX_SOLUTIONS = 5000
STRETCH = 10  # Steps. Solutions closer in time than this are nearly the same.


class Sample(NamedTuple):
    """Solutions in the order they were found.

    Attributes:
        solutions: One row a solution: the colours in the order of the graph's vertices.
        costs: Their conflicts, or sums.
        distances: The distance between every two.
        parents: The row that each was reached from, or -1.
    """

    solutions: Ints
    costs: Floats
    distances: Floats
    parents: Ints

    @classmethod
    def of(cls, solutions: Iterable[Any], search: LocalSearch[Any]) -> "Sample":
        """Return a sample of your own solutions, measured by the `cost` and the `distance` of your search."""
        listed = list(solutions)
        costs = np.array([search.cost(solution) for solution in listed], float)
        rows: Any = np.fromiter(listed, object, len(listed))
        return cls(rows, costs, distance_matrix(listed, search.distance), ints(len(listed), NONE))


def sample(graph: Any, k: int, *, count: int = 300, max_steps: int = 1_000_000, seed: int = 0) -> Sample:
    """Return the best `count` colourings that a tabu search passes, taking one in ten steps at most.

    The search starts afresh whenever it has found a colouring without conflicts.
    """
    subproblem, rng = _prepare(read_graph(graph), k, count, seed)
    max_steps = whole_number("max_steps", max_steps, 1)
    stretches = itertools.islice(_stretches(subproblem, rng), math.ceil(max_steps / STRETCH))
    visits = heapq.nsmallest(int(count), stretches, key=lambda visit: visit.cost)
    return _as_sample(subproblem, sorted(visits, key=lambda visit: visit.number))


def sphere_tree(
    graph: Any,
    k: int,
    method: str | Dgls | TsInt = "dgls",
    *,
    count: int = 100,
    max_steps: int = 20_000_000,
    seed: int = 0,
) -> Sample:
    """Return the first `count` centres that "dgls" or "ts-int" queues, with `parents` as the tree."""
    params = chosen_method(method, (Dgls, TsInt))
    assert isinstance(params, Dgls | TsInt)
    subproblem, rng = _prepare(read_graph(graph), k, count, seed)
    max_steps = whole_number("max_steps", max_steps, 1)
    if isinstance(params, TsInt):
        params = dataclasses.replace(params, scouting_steps=min(params.scouting_steps, 1 + max_steps // 4))
    visits = list[Visit[Ints]]()
    for event in explore(subproblem, params, rng):
        if isinstance(event, Visit):
            if visits and event.number == 0:  # The search has started afresh.
                break
            visits.append(event)
        is_solved = bool(visits) and visits[-1].cost == 0
        if len(visits) == count or is_solved or subproblem.goal.budget.taken >= max_steps:
            break
    if not visits:
        raise InputError("the search ended before it had a sphere; allow more steps, or fewer colours")
    return _as_sample(subproblem, visits)


def _prepare(graph: Graph, k: int, count: int, seed: int) -> tuple[Subproblem, Rng]:
    cores = Cores(adjacency_of(graph))
    k = whole_number("k", k, 2)
    if k > cores.degeneracy:
        raise InputError(
            f"with {k} colours greedy leaves no conflict, so there is nothing to map; take fewer"
        )
    count = whole_number("count", count, 1, MAX_SOLUTIONS)
    require_memory(12 * count * cores.graph.size, f"a sample of {count:,} colourings")
    goal = FewestConflicts(cores, Incumbent.private(), StepBudget(None), k)
    goal.offer(ints(0))
    return Subproblem(goal, k), np.random.default_rng(whole_number("seed", seed))


def _stretches(subproblem: Subproblem, rng: Rng) -> Iterator[Visit[Ints]]:
    """Yield the best colouring of each stretch of a tabu search."""
    walker = ColoringWalker(subproblem, rng)
    last: Point[Ints] | None = None
    for number in itertools.count():
        resume = last is not None and last.cost > 0
        if last is None or not resume:
            start = subproblem.random_colors(rng)
            last = Point(start, walker.cost(start))
        walk = finish(walker.walk(last, Rules(max_steps=STRETCH), resume=resume))
        last = walk.last
        yield Visit(walk.best.solution, walk.best.cost, walker.steps, number, None)


def _as_sample(subproblem: Subproblem, visits: list[Visit[Ints]]) -> Sample:
    cores = subproblem.goal.cores
    row_of = {visit.number: row for row, visit in enumerate(visits)}
    solutions = ints((len(visits), cores.graph.size))
    solutions[:, cores.original_name] = [
        completed(cores.graph, visit.solution, subproblem.k) for visit in visits
    ]
    parents = np.array([-1 if visit.parent is None else row_of[visit.parent] for visit in visits], np.int32)
    costs = np.array([visit.cost for visit in visits], float)
    return Sample(solutions, costs, distance_matrix(list(solutions)), parents)
