"""`edge_color`."""

import math
from typing import Any, Unpack

import numpy as np

from kempe.graph.adjacency import from_pairs
from kempe.inputs.side_data.claims import load_claim
from kempe.kernels import Ints
from kempe.problems.coloring.engine import METHODS
from kempe.problems.solver import Solver
from kempe.problems.verdict import confirm
from kempe.search.result import Result
from kempe.search.run import Run, Start
from kempe.search.settings import Options, Settings
from .check import claimed_colors, judge_edge_coloring, judge_edge_colors
from .construction import constructed_colors
from .instance import Edge, Multigraph, read_multigraph
from .portfolio import fits_line_graph, line_graph_arms
from .terms import EdgeColorTerms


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
    return EDGE_COLOR.solve(graph, EdgeColorTerms(), options)


def _search(multigraph: Multigraph, settings: Settings) -> Result[dict[Edge, int]]:
    edges, candidates = multigraph.edges, []
    if settings.initial is not None:
        claim = load_claim(settings.initial)
        candidates.append(claimed_colors(multigraph, claim))
        claim.check_as_start(judge_edge_colors(multigraph, candidates[0]).reason)

    def checked(colors: Ints, value: float) -> dict[Edge, int]:
        confirm(judge_edge_colors(multigraph, colors), value)
        return dict(zip(multigraph.names, colors.tolist(), strict=True))

    run = Run[dict[Edge, int]]("edge-color", settings)
    simple = from_pairs(len(edges.labels), edges.tails, edges.heads).arc_count == 2 * len(edges.tails)
    candidates.append(constructed_colors(edges, simple=simple))
    used, classes = min(
        (np.unique(each, return_inverse=True) for each in candidates), key=lambda pair: len(pair[0])
    )
    degrees = np.bincount(np.concatenate((edges.tails, edges.heads)), minlength=1)
    # A class has at most half as many edges as there are vertices.
    bound = max(int(degrees.max()), math.ceil(len(classes) / max(1, int(np.count_nonzero(degrees)) // 2)))
    run.incumbent.prove(bound)
    colors = classes.astype(np.int32)
    if len(used) == bound or not fits_line_graph(degrees):
        run.incumbent.offer(len(used), colors)
        return run.search([], checked)
    start = None if settings.initial is None else Start(len(used), colors)
    arms, decode = line_graph_arms(run, edges, colors, bound)
    return run.search(arms, checked, lift=decode, start=start)


EDGE_COLOR = Solver(
    terms=EdgeColorTerms,
    unit="colours",
    methods=METHODS,
    read=read_multigraph,
    search=_search,
    judge=judge_edge_coloring,
)
