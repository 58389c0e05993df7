"""`star_color`."""

from collections.abc import Hashable
from typing import Any, Unpack

from kempe.graph.adjacency import inverse
from kempe.graph.cores import Cores
from kempe.graph.greedy import without_gaps
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.kernels import Ints
from kempe.methods import Auto
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .bounds import counting_bound
from .check import evaluate_star, parse_colors, verify_star
from .goal import FewestStarColors
from .greedy import first_orders, greedy_colors
from .instance import read_instance
from .parameters import StarColorParameters
from .portfolio import arms
from .variations import StarVariations


def star_color(graph: Any, **options: Unpack[Options]) -> Result[dict[Hashable, int]]:
    """Colour the vertices so that neighbours differ, and no path of four vertices has only two colours.

    For the graph of a sparse Hessian, each colour is one product that `derivatives.hessian` needs.

    Args:
        graph: As for `color`. A matrix's diagonal is left out.
        options: As for `color`, but for `near`.

    Returns:
        The number of colours as `value`, and each vertex's colour, from 0, as `solution`.

    Raises:
        InputError: The graph or an option cannot be used.

    Examples:
        >>> result = star_color([("a", "b"), ("b", "c"), ("c", "d")])
        >>> result.value, result.optimal
        (3, True)
    """
    return solve(STAR_COLOR, graph, StarColorParameters(), options)


def _prepare(graph: Graph, run: Run, start: Start | None) -> Search:
    adjacency = adjacency_of(graph)
    goal = FewestStarColors(Cores(adjacency), run.incumbent, run.budget)
    names = goal.cores.original_name
    if start is not None:
        goal.offer(start.solution[names])
    for order in first_orders(adjacency, goal.cores):
        goal.offer(greedy_colors(adjacency, order)[names])
    goal.needs_colors(counting_bound(goal.cores))
    return Search(arms(goal), decode=lambda colors: colors[inverse(names)], start=start)


def _without_gaps(_graph: Graph, colors: Ints) -> Ints:
    return without_gaps(colors)


def _label(graph: Graph, colors: Ints) -> Labelled:
    return Labelled(dict(zip(graph.vertices, colors.tolist(), strict=True)))


STAR_COLOR = Solver(
    parameters=StarColorParameters,
    unit="colours",
    methods=(Auto,),
    read=read_instance,
    parse=parse_colors,
    rename=_without_gaps,
    evaluate=evaluate_star,
    verify=verify_star,
    label=_label,
    prepare=_prepare,
    variations=StarVariations,
)
