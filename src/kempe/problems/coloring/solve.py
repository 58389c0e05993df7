"""`color` and `k_color`."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Hashable, Iterator
from typing import Any, TypeAlias, Unpack

import numpy as np

from kempe.errors import InputError
from kempe.graph.greedy import without_gaps
from kempe.inputs.labelled_graph import adjacency_of, rows_of
from kempe.kernels import Ints
from kempe.methods import Annealing, Auto
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import POLISH_SHARE, Labelled, Run, Search, Start
from kempe.search.settings import DEFAULT_SECONDS, Options, Settings
from .balance import evened
from .check import evaluate_coloring, parse_coloring, unevenness, verify_coloring, verify_k_coloring
from .earlier import read_earlier_coloring
from .instance import Instance, check_lists, read_instance
from .packed.goal import PackedGoal
from .packed.portfolio import packed_arms
from .parameters import ColorParameters, KColorParameters
from .portfolio import METHODS, REFERENCE_METHODS, arms
from .reductions.encoding import encode
from .variations import variations_of
from .weighted.costs import unit_costs
from .weighted.equitable import equitable
from .weighted.search import LightestConflicts

Coloring: TypeAlias = dict[Hashable, int]


def color(
    graph: Any,
    *,
    fixed: Any = None,
    allowed: Any = None,
    balanced: bool = False,
    weight: Any = None,
    distance: int = 1,
    **options: Unpack[Options],
) -> Result[Coloring]:
    """Colour the vertices so that neighbours differ, with as few colours as can be found.

    Args:
        graph: A NetworkX, rustworkx or igraph graph, a matrix, edges, a `Graph` or the path of a file.
        fixed: The colours of some vertices: a mapping, or the path of a CSV or JSON file.
        allowed: For some vertices, the colours that they may take: a mapping, or a path.
        balanced: Spend the last fifth of the time on class sizes that differ by at most one. A warning says
            if they differ by more.
        weight: What `balanced` evens out instead of the sizes: vertex weights, as `max_clique` takes them.
        distance: 2 makes the vertices that share a neighbour differ too. For a rectangular SciPy matrix,
            those are the columns that share a row.
        options: `time_limit`, `max_steps`, `patience`, `target`, `seed`, `workers`, `method`, `initial`,
            `on_improve`, `progress`, `checkpoint` and `executor`; and the keywords of `read_graph`.

    Returns:
        The number of colours as `value`, and each vertex's colour, from 0, as `solution`.

    Raises:
        InputError: The graph or an option cannot be used.
        ImpossibleError: It is proven that the constraints cannot be met.
        NotFoundError: No answer that meets them was found in time.

    Examples:
        >>> result = color([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
        >>> result.value, result.optimal
        (3, True)
    """
    parameters = ColorParameters(
        fixed=fixed, allowed=allowed, balanced=balanced, weight=weight, distance=distance
    )
    return solve(COLOR, graph, parameters, options)


def k_color(
    graph: Any,
    k: int,
    *,
    fixed: Any = None,
    allowed: Any = None,
    balanced: bool = False,
    weight: Any = None,
    distance: int = 1,
    edge_weight: str | bool | None = None,
    **options: Unpack[Options],
) -> Result[Coloring]:
    """Colour the vertices with `k` colours, so that as few edges as can be found join equal colours.

    It takes what `color` takes. The result's `value` is the number of such conflicting edges.

    Args:
        edge_weight: The attribute or column that says what each conflict costs; True for a matrix's entries,
            a third item or the usual name. `value` is then the conflicts' total cost, and `balanced` is a
            rule: the classes' sizes differ by at most one.

    Examples:
        >>> result = k_color([(0, 1), (1, 2), (2, 0)], 2)
        >>> result.value, result.optimal
        (1, True)
        >>> k_color([("Ada", "Bo", 5), ("Bo", "Cy", 2), ("Cy", "Ada", 9)], 2, edge_weight=True).value
        2
    """
    parameters = KColorParameters(
        k=k,
        fixed=fixed,
        allowed=allowed,
        balanced=balanced,
        weight=weight,
        distance=distance,
        edge_weight=edge_weight,
    )
    return solve(K_COLOR, graph, parameters, options)


def _prepare(instance: Instance, run: Run, start: Start | None) -> Search:
    graph, method = instance.graph, run.settings.method
    initial = None if start is None else start.solution
    polish = functools.partial(_balance, instance, run.settings) if _polishes(instance) else None
    if instance.costs is not None or isinstance(method, Annealing):
        lightest = LightestConflicts(instance, instance.costs or unit_costs(graph), run, initial)
        return Search(lightest.arms(method), lightest.palette.take, polish, start)
    rows = rows_of(graph)
    is_plain = not (instance.k or instance.lists or instance.balanced)
    if rows is not None and isinstance(method, Auto) and is_plain:
        return Search(packed_arms(PackedGoal(rows, run.incumbent, run.budget, initial)), start=start)
    goal, decode = encode(run, adjacency_of(graph), instance.k, instance.lists, initial)
    return Search(arms(goal, method), decode, polish, start)


def _renamed_if_need_be(instance: Instance, colors: Ints) -> Ints:
    """Close the gaps between the colours, unless an answer may have these."""
    used = len(np.unique(colors))
    if instance.k is not None and used > instance.k:
        raise InputError(f"the initial answer has {used} colours, which is more than k = {instance.k}")
    keeps_names = bool(instance.lists) or colors.max(initial=0) < (instance.k or 0)
    return colors if keeps_names else without_gaps(colors)


def _label(instance: Instance, colors: Ints) -> Labelled:
    return Labelled(dict(zip(instance.graph.vertices, colors.tolist(), strict=True)))


def _polishes(instance: Instance) -> bool:
    return instance.balanced and not instance.must_be_equitable


def _balance(instance: Instance, settings: Settings, colors: Ints) -> Iterator[Ints]:
    """Yield ever more even colourings: by Kempe chains, and by a search that gets all the way or nowhere."""
    graph, lists = adjacency_of(instance.graph), instance.lists
    classes = np.union1d(colors, np.arange(min(instance.k or 0, len(colors)), dtype=np.int32))
    if instance.weights is None and not unevenness(colors, len(classes)):
        return
    effort = POLISH_SHARE * (settings.time_limit if settings.time_limit < math.inf else DEFAULT_SECONDS)
    steps = evened(graph, colors, classes, instance.weights, lists, settings.seed)
    leaps = (
        equitable(graph, colors, classes, lists, settings.seed, effort) if instance.weights is None else ()
    )
    for stepped, leapt in itertools.zip_longest(steps, leaps):
        colors = next(each for each in (leapt, stepped, colors) if each is not None)
        yield colors
        if instance.weights is None and not unevenness(colors, len(classes)):
            return


def _caveat(instance: Instance, result: Result[Coloring]) -> str | None:
    fault = instance.balanced and instance.weights is None and unevenness(result.to_array(), instance.k)
    return f"the colouring is not equitable: {fault}" if fault else None


COLOR = Solver(
    parameters=ColorParameters,
    unit="colours",
    methods=METHODS,
    reference_methods=REFERENCE_METHODS,
    read=read_instance,
    screen=check_lists,
    parse=parse_coloring,
    rename=_renamed_if_need_be,
    evaluate=evaluate_coloring,
    verify=verify_coloring,
    label=_label,
    prepare=_prepare,
    variations=variations_of,
    polishes=_polishes,
    read_earlier=read_earlier_coloring,
    caveat=_caveat,
)
K_COLOR = dataclasses.replace(
    COLOR,
    parameters=KColorParameters,
    unit="conflicts",
    methods=(*METHODS, Annealing),
    verify=verify_k_coloring,
    wants_zero=True,
)
