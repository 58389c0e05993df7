"""The check of a sum colouring, in plain NumPy. Here colours are the caller's, from 1."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.inputs.labelled_graph import Graph
from kempe.inputs.side_data.candidates import Candidate
from kempe.inputs.side_data.vertices import every_color
from kempe.problems.coloring.engine import first_conflict
from kempe.problems.verdict import Verdict, within_k


def parse_colors(graph: Graph, candidate: Candidate) -> NDArray[np.int32]:
    return np.array(every_color(candidate, graph.vertices), np.int32)


def evaluate_sum(graph: Graph, colors: NDArray[Any]) -> Verdict:
    fault = first_conflict(graph, colors)
    if len(colors) and colors.min() < 1:
        fault = f"vertex {graph.vertices[int(colors.argmin())]!r} has colour 0, but these colours start at 1"
    return Verdict(int(colors.sum(dtype=np.int64)), fault)


def verify_sum(graph: Graph, colors: NDArray[Any], k: int | None) -> Verdict:
    return within_k(evaluate_sum(graph, colors), k, len(np.unique(colors)))
