"""Pictures of colourings."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.graph.adjacency import edge_ends
from kempe.inputs.graphs import read_graph
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.claims import load_claim
from kempe.inputs.side_data.vertices import every_color
from kempe.search.result import Result
from .canvas import LABEL_STYLE, MOST_LABELS, new_axes, points_of


def coloring(
    graph: Any, result: Result[Any], ax: Any = None, *, positions: Mapping[Hashable, Any] | None = None
) -> Any:
    """Draw a graph in the colours of a result, with conflicting edges in red.

    Without `positions`, the vertices stand on a circle, class by class.
    """
    graph, ax = read_graph(graph), ax or new_axes()
    colors = np.array(every_color(load_claim(result), graph.vertices), int)
    points = points_of(graph.vertices, positions, np.argsort(np.argsort(colors, kind="stable")))
    tails, heads = edge_ends(adjacency_of(graph))
    for chosen, shade in ((colors[tails] != colors[heads], "0.8"), (colors[tails] == colors[heads], "red")):
        strokes = np.stack((points[tails], points[heads], points[heads] * np.nan), axis=1)[chosen]
        ax.plot(*strokes.reshape(-1, 2).T, color=shade, linewidth=0.7, zorder=1)
    classes, ranks = np.unique(colors, return_inverse=True)
    palette = {"cmap": "tab10", "vmin": 0, "vmax": 10} if len(classes) <= 10 else {"cmap": "turbo"}
    ax.scatter(*points.T, c=ranks, s=np.clip(8000 / max(1, len(colors)), 4, 300), zorder=2, **palette)
    for vertex, point in zip(graph.vertices, points, strict=True) if len(colors) <= MOST_LABELS else ():
        ax.annotate(str(vertex), point, **LABEL_STYLE, parse_math=False)
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax
