"""The picture of an edge colouring."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.graph.edges import Edges
from kempe.inputs.positions import Positions
from kempe.inputs.side_data.candidates import load_candidate
from kempe.outputs.shades import SHADES
from kempe.problems.edge_coloring.check import parse_edge_colors
from kempe.search.result import Result
from kempe.wording import counted, shortened
from .colorings import MOST_IN_LEGEND, draw_class_sizes
from .parts.canvas import (
    SQUARE,
    WIDE,
    add_legend,
    aspect_of,
    dot_area,
    draw_edges,
    entitle,
    frame_map,
    new_axes,
    shade,
    size_for_rows,
)
from .parts.labels import PLAIN, label_points, label_rows
from .parts.layouts import by_edges
from .reading import Scene, scene_of

PROBLEMS = ("edge-color",)
MOST_LAID_OUT, MOST_NUMBERED, MOST_ROWS = 20, 60, 40
LETTERS_ACROSS = 90
DASHES = ("-", "--", ":")


def edge_coloring(
    graph: Any,
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    **keywords: Any,
) -> Any:
    """Draw the edges in their colours, if the graph is small or has coordinates or `positions`.

    Otherwise a grid shows whom each vertex meets in each colour, or for a large graph a bar shows each class.
    """
    return draw(scene_of(graph, result, PROBLEMS, keywords, positions), ax)


def draw(scene: Scene, ax: Any) -> Any:
    edges = scene.instance.edges
    result = scene.result
    colors = parse_edge_colors(scene.instance, load_candidate(result))
    places = scene.places(edges.labels)
    size = len(edges.labels)
    is_simple = all(len(name) == 2 for name in scene.instance.names)  # Parallel edges would hide each other.
    if is_simple and (places or (len(colors) <= MOST_LAID_OUT and size <= MOST_ROWS)):
        places = places or Positions(by_edges(size, edges.tails, edges.heads))
        return _draw_graph(entitle(ax or new_axes(SQUARE), result), edges, colors, places)
    if size <= MOST_ROWS and result.value <= MOST_IN_LEGEND:
        ax = ax or new_axes(size_for_rows(size))
        _draw_grid(ax, edges, colors)
        return entitle(ax, result, "whom each vertex meets in each colour")
    ax = ax or new_axes(WIDE)
    draw_class_sizes(ax, colors, "edges")
    return entitle(ax, result, counted(len(colors), "edge"))


def _draw_graph(ax: Any, edges: Edges, colors: Any, places: Positions) -> Any:
    points = places.points
    area = dot_area(len(edges.labels), 40)
    if len(colors) > MOST_NUMBERED:
        area /= 4
    classes = np.unique(colors).tolist()
    width = float(np.clip(25 / (1 + len(colors)) ** 0.5, 0.6, 2.5))
    for color in classes:
        own = colors == color
        dashes = DASHES[color // len(SHADES) % len(DASHES)]
        style = {"color": shade(color), "linewidth": width, "linestyle": dashes}
        draw_edges(ax, points, edges.tails[own], edges.heads[own], label=f"colour {color}", **style)
    ax.scatter(*points.T, s=area, color="0.2", linewidth=0, zorder=3)
    if len(colors) <= MOST_NUMBERED:
        # Off the middle, where the edges of a regular shape cross.
        middles = 0.58 * points[edges.tails] + 0.42 * points[edges.heads]
        for middle, color in zip(middles, colors, strict=True):
            box = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": shade(color)}
            ax.text(*middle, str(color), ha="center", va="center", bbox=box, zorder=4, **PLAIN)
    elif len(classes) <= MOST_IN_LEGEND:
        for handle in add_legend(ax).legend_handles:
            handle.set_linewidth(2)
    frame_map(ax, aspect_of(places))
    label_points(ax, points, edges.labels, area)
    return ax


def _draw_grid(ax: Any, edges: Edges, colors: Any) -> None:
    count = int(colors.max(initial=0)) + 1
    size = len(edges.labels)
    columns = np.tile(colors, 2)
    rows, partners = np.hstack((edges.tails, edges.heads)), np.hstack((edges.heads, edges.tails))
    ax.bar(columns, 0.9, 0.94, rows - 0.45, color=list(map(shade, columns)) or None, alpha=0.3)
    for column, row, partner in zip(columns, rows, partners, strict=True):
        text = shortened(edges.labels[partner], max(3, LETTERS_ACROSS // count))
        ax.text(column, row, text, ha="center", va="center", **PLAIN)
    label_rows(ax, range(size), edges.labels)
    ax.set(xlabel="colour", xticks=range(count), xlim=(-0.5, count - 0.5), ylim=(max(1, size) - 0.5, -0.5))
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
