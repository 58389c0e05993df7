"""`densest_subgraph`."""

import itertools
from collections.abc import Hashable
from typing import Any, Unpack

from kempe.errors import InputError
from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.claims import load_claim
from kempe.inputs.side_data.vertices import vertex_flags
from kempe.kernels import Ints, ints
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.verdict import confirm
from kempe.search.incumbent import MAXIMISE
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings
from .bounds import most_edges
from .check import judge_densest, judge_subgraph
from .instance import Instance, read_instance
from .methods.walker import edges_inside
from .portfolio import METHODS, arms
from .terms import DensestTerms


def densest_subgraph(graph: Any, k: int, **options: Unpack[Options]) -> Result[list[Hashable]]:
    """Choose `k` vertices with as many edges between them as can be found.

    It takes what `color` takes. The result's `value` is the number of those edges.

    Examples:
        >>> densest_subgraph([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)], 4).value
        4
    """
    return DENSEST_SUBGRAPH.solve(graph, DensestTerms(k=k), options)


def _search(instance: Instance, settings: Settings) -> Result[list[Hashable]]:
    graph, k = instance
    adjacency = adjacency_of(graph)

    def checked(inside: Ints, value: float) -> list[Hashable]:
        confirm(judge_subgraph(graph, inside > 0, k), value)
        return list(itertools.compress(graph.vertices, inside.tolist()))

    start = ints(adjacency.size)
    if settings.initial is not None:
        claim = load_claim(settings.initial)
        start[:] = vertex_flags(claim, graph.vertices)
        if start.sum() != k:
            raise InputError(f"{claim.name} has {start.sum()} vertices, not k = {k}")
    run = Run[list[Hashable]]("densest-subgraph", settings, MAXIMISE)
    cores = Cores(adjacency)
    if settings.initial is None:
        start[cores.original_name[:k]] = 1
    run.incumbent.offer(edges_inside(adjacency, start), start)
    run.incumbent.prove(most_edges(cores, k))
    return run.search(arms(run, adjacency, cores, k), checked)


DENSEST_SUBGRAPH = Solver(
    terms=DensestTerms,
    unit="edges",
    methods=METHODS,
    read=read_instance,
    search=_search,
    judge=judge_densest,
    sense=MAXIMISE,
    outline=as_one_line,
)
