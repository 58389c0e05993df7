"""The picture of a colouring."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.graph.adjacency import edge_ends
from kempe.inputs.graphs import graph_of
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph, adjacency_of
from kempe.inputs.side_data.candidates import load_candidate
from kempe.inputs.side_data.vertices import every_color
from kempe.kernels import Floats, Ints
from kempe.search.result import Result
from kempe.wording import counted
from .parts.canvas import (
    BLUE,
    SQUARE,
    WIDE,
    add_legend,
    aspect_of,
    dot_area,
    draw_edges,
    entitle,
    frame_map,
    ink_on,
    new_axes,
    shade,
    whole_ticks,
)
from .parts.labels import MOST_LABELS, label_points, label_ring
from .parts.layouts import on_circle
from .reading import Scene, scene_of

PROBLEMS = ("color", "k-color", "sum-color", "star-color")
SHAPES = "os^DvPX"  # With the shades, they tell 70 classes apart.
MOST_IN_LEGEND, MOST_PRICED, DIGITS_ACROSS = 25, 30, 75
CONFLICT = {"color": "black", "zorder": 2}


def coloring(
    graph: Any,
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    **keywords: Any,
) -> Any:
    """Draw the classes of `color`, `k_color`, `sum_color` or `star_color`, with conflicting edges in black.

    The vertices stand at their `positions`, or at the graph's own coordinates. Without either, a small graph
    stands on a circle, class by class, and a large one becomes a bar for each class. The `keywords` are the
    solver's, such as `format` or `edge_weight`.
    """
    if isinstance(result, Result) and result.problem in PROBLEMS:
        return draw(scene_of(graph, result, PROBLEMS, keywords, positions), ax)
    hints = Hints.among(keywords)  # Anything else that gives each vertex a colour will do too.
    return draw(Scene(graph_of(graph, hints), result, graph, hints, positions), ax)


def draw(scene: Scene, ax: Any) -> Any:
    graph = scene.instance if isinstance(scene.instance, Graph) else scene.instance.graph
    colors = np.array(every_color(load_candidate(scene.result), graph.vertices), np.int32)
    places = scene.places(graph.vertices)
    if places is None and len(colors) > MOST_LABELS:
        # A huge dense graph is kept as bits, and a proper colouring is no reason to list its edges.
        is_proper = getattr(scene.result, "problem", None) == "color"
        in_conflict = () if is_proper else colors[np.union1d(*_split_edges(graph, colors)[1])]
        ax = ax or new_axes(WIDE)
        draw_class_sizes(ax, colors, "vertices", in_conflict)
        return _entitled(ax, scene, counted(len(colors), "vertex"))
    ax = ax or new_axes(SQUARE)
    area = dot_area(len(colors))
    costs = getattr(scene.instance, "costs", None)
    points = _in_arcs(colors) if places is None else places.points
    sound, conflicts = _split_edges(graph, colors)
    draw_edges(ax, points, *sound)
    draw_edges(ax, points, *conflicts, linewidth=2 if len(colors) <= MOST_LABELS else 0.8, **CONFLICT)
    _draw_classes(ax, points, colors, area)
    _write_costs(ax, points, colors, costs)
    key = "black lines are conflicts" + ("; the value is their cost" if costs else "")
    _entitled(ax, scene, key if len(conflicts[0]) else "")
    if places is None:
        label_ring(ax, points, graph.vertices, area)
    else:
        frame_map(ax, aspect_of(places))
        label_points(ax, points, graph.vertices, area)
    return ax


def _split_edges(graph: Graph, colors: Ints) -> list[tuple[Ints, Ints]]:
    """Return the tails and heads of the edges whose ends differ, and then of the conflicts."""
    tails, heads = edge_ends(adjacency_of(graph))
    clashing = colors[tails] == colors[heads]
    return [(tails[which], heads[which]) for which in (~clashing, clashing)]


def _entitled(ax: Any, scene: Scene, remark: str) -> Any:
    return entitle(ax, scene.result, remark) if isinstance(scene.result, Result) else ax


def _in_arcs(colors: Any) -> Floats:
    """Stand the vertices on a circle, with a gap after each class."""
    classes, ranks = np.unique(colors, return_inverse=True)
    seats = np.argsort(np.argsort(colors, kind="stable"))
    gap = 1.0 if len(classes) <= len(colors) / 2 else 0.0
    return on_circle((seats + gap * ranks + (1 + gap) / 2) / max(1, len(colors) + gap * len(classes)))


def _draw_classes(ax: Any, points: Floats, colors: Any, area: float) -> None:
    """Draw a dot for each vertex, in the shade of its class.

    Shade alone never tells two classes apart: a large dot has its number, and a small one a shape.
    """
    classes = np.unique(colors).tolist()
    are_numbered = len(colors) <= MOST_LABELS
    for rank, color in enumerate(classes):
        own = points[colors == color]
        shape = "o" if are_numbered else SHAPES[rank % len(SHAPES)]
        name = f"colour {color}: {len(own):,}"
        ax.scatter(*own.T, s=area, color=shade(rank), marker=shape, linewidth=0, zorder=3, label=name)
        if are_numbered:
            style = {"ha": "center", "va": "center_baseline", "fontsize": 0.55 * area**0.5, "zorder": 4}
            for point in own:
                ax.text(*point, str(color), color=ink_on(shade(rank)), **style)
    if not are_numbered and len(classes) <= MOST_IN_LEGEND:
        for handle in add_legend(ax).legend_handles:
            handle.set_sizes([30])


def _write_costs(ax: Any, points: Floats, colors: Any, costs: Any) -> None:
    """Write each conflict's cost on its edge, unless there are too many."""
    if costs is None:
        return
    paid = dict[frozenset[int], float]()
    for edge in np.flatnonzero(colors[costs.tails] == colors[costs.heads]):
        pair = frozenset((costs.tails[edge], costs.heads[edge]))
        paid[pair] = paid.get(pair, 0) + costs.amounts[edge]
    if len(paid) > MOST_PRICED:
        return
    for pair, amount in paid.items():
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
        middle = points[list(pair)].mean(axis=0)
        ax.text(*middle, f"{amount:,.4g}", ha="center", va="center", fontsize=8, bbox=box, zorder=5)


def draw_class_sizes(ax: Any, colors: Any, noun: str, in_conflict: Any = ()) -> None:
    """Draw a bar for each class. Colours that are not used take no room."""
    classes, sizes = np.unique(colors, return_counts=True)
    bars = ax.bar(
        range(len(classes)), sizes, 0.85 if len(classes) < 150 else 1, color=BLUE, label="no conflict"
    )
    if len(classes) * len(f"{sizes.max(initial=0):,}") <= DIGITS_ACROSS:
        ax.bar_label(bars, fmt="{:,.0f}", fontsize=8)
    if len(in_conflict):
        counts = np.bincount(np.searchsorted(classes, in_conflict), minlength=len(classes))
        ax.bar(range(len(classes)), counts, bars[0].get_width(), color="black", label="in a conflict")
        add_legend(ax)
    ticks = range(0, len(classes), -(-len(classes) // MOST_IN_LEGEND) or 1)
    ax.set_xticks(ticks, classes[ticks], fontsize=8)
    ax.set(xlabel="colour", ylabel=noun)
    ax.spines[["top", "right"]].set_visible(False)
    whole_ticks(ax.yaxis)
