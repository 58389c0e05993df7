"""An instance of the densest subgraph problem."""

from typing import Any, NamedTuple

from kempe.inputs.graphs import graph_of
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph
from kempe.search.parameters import whole_number
from kempe.wording import option
from .parameters import DensestParameters


class Instance(NamedTuple):
    graph: Graph
    k: int  # 0 if `verify` is given none.


def read_instance(source: Any, parameters: DensestParameters, hints: Hints) -> Instance:
    graph = graph_of(source, hints)
    return Instance(
        graph, 0 if parameters.k is None else whole_number(option("k"), parameters.k, 0, len(graph.vertices))
    )
