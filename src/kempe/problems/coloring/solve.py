"""`color` and `k_color`."""

from collections.abc import Hashable
from typing import Any, TypeAlias, Unpack

import numpy as np

from kempe.errors import InputError
from kempe.formats.answers import every_color, load_claim
from kempe.formats.graphs import read_graph
from kempe.graph.adjacency import inverse
from kempe.graph.cores import Cores
from kempe.graph.graph import Graph, adjacency_of
from kempe.kernels.arrays import Ints, ints
from kempe.problems.coloring.bounds import settle_easy_cases
from kempe.problems.coloring.check import conflict_count, first_conflict, judge_colors
from kempe.problems.coloring.goal import FewestColors, FewestConflicts, Goal
from kempe.problems.coloring.portfolio import METHODS, arms
from kempe.problems.verdict import Verdict, confirm
from kempe.search.parameters import whole_number
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings

Coloring: TypeAlias = dict[Hashable, int]


def color(graph: Any, **options: Unpack[Options]) -> Result[Coloring]:
    """Colour the vertices so that neighbours differ, with as few colours as can be found.

    Args:
        graph: A NetworkX, rustworkx or igraph graph, a matrix, edges, a `Graph` or the path of a file.
        options: `time_limit`, `max_steps`, `target`, `seed`, `workers`, `method`, `initial`, `on_improve`,
            `progress` and `format`.

    Returns:
        The number of colours as `value`, and each vertex's colour, from 0, as `solution`.

    Raises:
        InputError: The graph or an option cannot be used.

    Examples:
        >>> result = color([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> result.value, result.optimal
        (3, True)
    """
    return _solve(graph, None, options)


def k_color(graph: Any, k: int, **options: Unpack[Options]) -> Result[Coloring]:
    """Colour the vertices with `k` colours, so that as few edges as can be found join equal colours.

    It takes what `color` takes. The result's `value` is the number of such conflicting edges.

    Examples:
        >>> result = k_color([(0, 1), (1, 2), (2, 0)], 2)
        >>> result.value, result.optimal
        (1, True)
    """
    return _solve(graph, whole_number("k", k, 1), options)


def _solve(source: Any, k: int | None, options: Options) -> Result[Coloring]:
    settings = Settings(options, METHODS)
    graph = read_graph(source, settings.format)
    initial = None if settings.initial is None else _initial_colors(graph, settings.initial, k)
    with Run[Coloring]("color" if k is None else "k-color", settings) as run:
        cores = Cores(adjacency_of(graph))
        goal: Goal = (
            FewestColors(cores, run.incumbent, run.budget)
            if k is None
            else FewestConflicts(cores, run.incumbent, run.budget, min(k, max(1, cores.graph.size)))
        )
        if initial is not None:
            goal.offer(initial[cores.original_name])
        if initial is None or k is None:  # With k given, a start is followed even if greedy does better.
            goal.offer(ints(0))
        settle_easy_cases(goal)
        place = inverse(cores.original_name)
        return run.search(
            arms(goal, settings.method), lambda colors, value: _checked(graph, colors[place], value, k)
        )


def _initial_colors(graph: Graph, initial: Any, k: int | None) -> Ints:
    claim = load_claim(initial)
    used, colors = np.unique(np.array(every_color(claim, graph.vertices), np.int32), return_inverse=True)
    if k is None and (fault := first_conflict(graph, colors)):
        raise InputError(f"{claim.name} cannot start the search: {fault}")
    if k is not None and len(used) > k:
        raise InputError(f"{claim.name} has {len(used)} colours, which is more than k = {k}")
    return colors.astype(np.int32)


def _checked(graph: Graph, colors: Ints, value: float, k: int | None) -> Coloring:
    verdict = judge_colors(graph, colors, k) if k is None else Verdict(conflict_count(graph, colors))
    in_range = colors.min(initial=0) == 0 and colors.max(initial=-1) < (k or value)
    confirm(verdict if in_range else Verdict(value, "a colour is out of range"), value)
    return dict(zip(graph.vertices, colors.tolist(), strict=True))
