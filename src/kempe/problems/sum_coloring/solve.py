"""`sum_color`."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from kempe.graph.adjacency import inverse
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.kernels import Ints
from kempe.methods import Hsa, Masc
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .bounds.counting import prove_by_counting
from .check import evaluate_sum, parse_colors, verify_sum
from .goal import LeastSum
from .instance import read_instance
from .methods.greedy import low_degrees_first
from .parameters import SumColorParameters
from .portfolio import METHODS, arms
from .variations import SumVariations


def sum_color(graph: Any, **options: Unpack[Options]) -> Result[dict[Hashable, int]]:
    """Colour the vertices from 1 up so that neighbours differ, with as low a sum as can be found.

    If the vertices are jobs of one time unit and neighbours cannot run together, that is the total time
    that the jobs wait to be done.

    Args:
        graph: A graph, as `color` takes it.
        options: As for `color`. Only the classes of `initial` matter, so its colours may start at 0.

    Returns:
        The sum as `value`, and each vertex's colour, from 1, as `solution`.

    Raises:
        InputError: The graph or an option cannot be used.

    Examples:
        >>> result = sum_color([("hub", "a"), ("hub", "b"), ("hub", "c")])
        >>> result.value, result.solution["hub"], result.optimal
        (5, 2, True)
    """
    return solve(SUM_COLOR, graph, SumColorParameters(), options)


def _prepare(graph: Graph, run: Run, start: Start | None) -> Search:
    goal = LeastSum(Cores(adjacency_of(graph)), run.incumbent, run.budget)
    names = goal.cores.original_name
    goal.pool = run.state.pool.number_by(names, len(names))
    if start is not None:
        goal.offer(start.solution[names] - 1)
    goal.offer(low_degrees_first(goal.graph))
    prove_by_counting(goal)
    return Search(arms(goal, run.settings.method), decode=lambda colors: colors[inverse(names)] + 1)


def _from_one_up(_graph: Graph, colors: Ints) -> Ints:
    """Return the same classes under the colours 1, 2, ..."""
    return np.unique(colors, return_inverse=True)[1].astype(np.int32) + 1


def _label(graph: Graph, colors: Ints) -> Labelled:
    return Labelled(dict(zip(graph.vertices, colors.tolist(), strict=True)))


SUM_COLOR = Solver(
    parameters=SumColorParameters,
    unit="sum",
    methods=METHODS,
    reference_methods=(Masc, Hsa),
    read=read_instance,
    parse=parse_colors,
    rename=_from_one_up,
    evaluate=evaluate_sum,
    verify=verify_sum,
    label=_label,
    prepare=_prepare,
    variations=SumVariations,
)
