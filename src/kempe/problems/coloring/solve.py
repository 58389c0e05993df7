"""`color` and `k_color`."""

from collections.abc import Hashable
from typing import Any, TypeAlias, Unpack

import numpy as np

from kempe.errors import KempeError
from kempe.formats.answers import load_colors
from kempe.formats.graphs import load_graph
from kempe.graph.adjacency import inverse
from kempe.graph.cores import Cores
from kempe.graph.graph import Graph, adjacency_of
from kempe.kernels.arrays import Ints, ints
from kempe.problems.coloring.bounds import settle_easy_cases
from kempe.problems.coloring.check import conflicting_edges
from kempe.problems.coloring.goal import FewestColors, FewestConflicts, Goal
from kempe.problems.coloring.portfolio import METHODS, arms
from kempe.search.parameters import whole_number
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings

Coloring: TypeAlias = dict[Hashable, int]


def color(graph: Any, **options: Unpack[Options]) -> Result[Coloring]:
    """Colour the vertices with as few colours as can be found, so that neighbours differ."""
    return _solve(graph, None, options)


def k_color(graph: Any, k: int, **options: Unpack[Options]) -> Result[Coloring]:
    return _solve(graph, whole_number("k", k, 1), options)


def _solve(source: Any, k: int | None, options: Options) -> Result[Coloring]:
    settings = Settings(options, METHODS)
    graph = load_graph(source)
    with Run[Coloring]("color" if k is None else "k-color", settings) as run:
        cores = Cores(adjacency_of(graph))
        goal: Goal = (
            FewestColors(cores, run.incumbent, run.budget)
            if k is None
            else FewestConflicts(cores, run.incumbent, run.budget, min(k, max(1, cores.graph.size)))
        )
        goal.offer(ints(0))
        settle_easy_cases(goal)
        place = inverse(cores.original_name)
        return run.search(arms(goal, settings.method), lambda colors, value: _checked(graph, colors[place], value, k))


def _checked(graph: Graph, colors: Ints, value: float, k: int | None) -> Coloring:
    conflicts, used = len(conflicting_edges(adjacency_of(graph), colors)), np.unique(colors)
    if k is None:
        right = conflicts == 0 and np.array_equal(used, np.arange(value))
    else:
        right = conflicts == value and bool(np.all((used >= 0) & (used < k)))
    if not right:
        raise KempeError("the search returned a wrong answer; please report this")
    return dict(zip(graph.vertices, colors.tolist(), strict=True))
