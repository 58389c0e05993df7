"""`densest_subgraph`."""

import itertools
from collections.abc import Hashable
from typing import Any, Unpack

from kempe.graph.cores import Cores
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import ints
from kempe.outputs.outlines import as_one_line
from kempe.problems.solver import Solver
from kempe.problems.solving import solve
from kempe.search.incumbent import MAXIMISE
from kempe.search.result import Result
from kempe.search.run import Labelled, Run, Search, Start
from kempe.search.settings import Options
from kempe.shapes.lists import Subset
from .bounds import most_edges
from .check import Flags, evaluate_subgraph, parse_subgraph, verify_subgraph
from .instance import Instance, read_instance
from .methods.walker import edges_inside
from .parameters import DensestParameters
from .portfolio import METHODS, arms
from .variations import SubgraphVariations


def densest_subgraph(graph: Any, k: int, **options: Unpack[Options]) -> Result[list[Hashable]]:
    """Choose `k` vertices with as many edges between them as can be found.

    It takes what `color` takes. The result's `value` is the number of those edges.

    Examples:
        >>> densest_subgraph([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)], 4).value
        4
    """
    return solve(DENSEST_SUBGRAPH, graph, DensestParameters(k=k), options)


def _prepare(instance: Instance, run: Run, start: Start | None) -> Search:
    adjacency, k = adjacency_of(instance.graph), instance.k
    cores = Cores(adjacency)
    inside = ints(adjacency.size)
    inside[cores.original_name[:k] if start is None else start.solution] = 1
    run.incumbent.offer(edges_inside(adjacency, inside), inside)
    run.incumbent.prove(most_edges(cores, k))
    return Search(arms(run, adjacency, cores, k), decode=lambda offered: offered > 0)


def _shape(instance: Instance) -> Subset:
    return Subset(len(instance.graph.vertices))


def _label(instance: Instance, chosen: Flags) -> Labelled:
    return Labelled(list(itertools.compress(instance.graph.vertices, chosen.tolist())))


DENSEST_SUBGRAPH = Solver(
    parameters=DensestParameters,
    unit="edges",
    sense=MAXIMISE,
    methods=METHODS,
    read=read_instance,
    parse=parse_subgraph,
    evaluate=evaluate_subgraph,
    verify=verify_subgraph,
    label=_label,
    prepare=_prepare,
    shape=_shape,
    variations=SubgraphVariations,
    outline=as_one_line,
)
