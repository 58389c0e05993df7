"""`edge_color`."""

import math
from typing import Any, Unpack

import numpy as np

from kempe.graph.adjacency import from_pairs
from kempe.kernels import Ints
from kempe.problems.coloring.engine import METHODS, REFERENCE_METHODS
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from .check import evaluate_edge_colors, parse_edge_colors, verify_edge_colors
from .construction import constructed_colors
from .instance import Edge, Multigraph, read_multigraph
from .parameters import EdgeColorParameters
from .portfolio import fits_line_graph, line_graph_arms
from .variations import EdgeVariations


def edge_color(graph: Any, **options: Unpack[Options]) -> Result[dict[Edge, int]]:
    """Colour the edges so that those at one vertex differ, with as few colours as can be found.

    A simple graph never takes more than its highest degree plus one, and a bipartite one takes exactly its
    highest degree. It takes the options of `color`.

    Returns:
        The number of colours as `value`, and each edge's colour, from 0, as `solution`. An edge is `(u, v)`,
        or `(u, v, key)` if the graph has repeated edges or is a NetworkX multigraph.

    Examples:
        >>> edge_color([("a", "b"), ("a", "b")]).solution
        {('a', 'b', 0): 0, ('a', 'b', 1): 1}
    """
    return solve(EDGE_COLOR, graph, EdgeColorParameters(), options)


def _prepare(multigraph: Multigraph, run: Run, start: Start | None) -> Search:
    edges = multigraph.edges
    is_simple = from_pairs(len(edges.labels), edges.tails, edges.heads).arc_count == 2 * len(edges.tails)
    colors = _without_gaps(multigraph, constructed_colors(edges, simple=is_simple))
    used = int(colors.max(initial=-1)) + 1
    if start is not None and start.value <= used:
        used, colors = int(start.value), start.solution
    degrees = np.bincount(np.concatenate((edges.tails, edges.heads)), minlength=1)
    largest_class = max(1, int(np.count_nonzero(degrees)) // 2)  # Its edges share no vertex.
    bound = max(int(degrees.max()), math.ceil(len(colors) / largest_class))
    run.incumbent.prove(bound)
    if used == bound or not fits_line_graph(degrees):
        run.incumbent.offer(used, colors)
        return Search([])
    arms, decode = line_graph_arms(run, edges, colors, bound)
    return Search(arms, decode, start=None if start is None else Start(used, colors))


def _without_gaps(_multigraph: Multigraph, colors: Ints) -> Ints:
    return np.unique(colors, return_inverse=True)[1].astype(np.int32)


def _label(multigraph: Multigraph, colors: Ints) -> Labelled:
    return Labelled(dict(zip(multigraph.names, colors.tolist(), strict=True)))


EDGE_COLOR = Solver(
    parameters=EdgeColorParameters,
    unit="colours",
    methods=METHODS,
    reference_methods=REFERENCE_METHODS,
    read=read_multigraph,
    parse=parse_edge_colors,
    rename=_without_gaps,
    evaluate=evaluate_edge_colors,
    verify=verify_edge_colors,
    label=_label,
    prepare=_prepare,
    variations=EdgeVariations,
)
