"""An instance of sum colouring is a graph and nothing else."""

from typing import Any

from kempe.inputs.graphs import graph_of
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph
from .parameters import SumColorParameters


def read_instance(source: Any, _parameters: SumColorParameters, hints: Hints) -> Graph:
    return graph_of(source, hints)
