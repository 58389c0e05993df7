"""The picture of a clique, an independent set, a cover or a dense subgraph."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from kempe.graph.adjacency import edge_ends
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.candidates import load_candidate
from kempe.inputs.side_data.vertices import vertex_flags
from kempe.kernels import Floats
from kempe.search.result import Result
from kempe.wording import counted
from .parts.canvas import BLUE, GREY, SQUARE, aspect_of, dot_area, draw_edges, entitle, frame_map, new_axes
from .parts.labels import MOST_LABELS, label_points, label_ring
from .parts.layouts import by_edges, on_circle
from .reading import Scene, scene_of

PROBLEMS = ("clique", "independent-set", "vertex-cover", "densest-subgraph")
GOLDEN_TURN = (3 - 5**0.5) / 2  # It spreads points evenly, as in a sunflower.
MOST_NEIGHBOURS = 12  # On average. The edges of a denser large graph would only make a smudge.


def vertex_set(
    graph: Any,
    result: Result[Any],
    ax: Any = None,
    *,
    positions: Mapping[Hashable, Any] | None = None,
    **keywords: Any,
) -> Any:
    """Draw the chosen vertices in blue among the rest, and the edges between them.

    They stand at their `positions`, at the graph's own coordinates, or near their neighbours. A few that were
    chosen from very many stand on a ring, with their names, around the rest. With the solver's `weight`, a
    dot's area shows its weight.
    """
    return draw(scene_of(graph, result, PROBLEMS, keywords, positions), ax)


def draw(scene: Scene, ax: Any) -> Any:
    graph = scene.instance.graph
    ax = ax or new_axes(SQUARE)
    labels = graph.vertices
    tails, heads = edge_ends(adjacency_of(graph))
    chosen = vertex_flags(load_candidate(scene.result), labels).astype(bool)
    size = len(labels)
    count = int(chosen.sum())
    places = scene.places(labels)
    are_few = count <= MOST_LABELS < size
    is_ring = are_few and places is None
    if places:
        points = places.points
    elif is_ring:
        points = _ring_round_rest(chosen)
    else:
        points = by_edges(size, tails, heads)
    if size <= MOST_LABELS or (not is_ring and 2 * len(tails) <= MOST_NEIGHBOURS * size):
        draw_edges(ax, points, tails, heads)
    if scene.result.problem != "vertex-cover":  # Its inner edges say nothing.
        inside = chosen[tails] & chosen[heads]
        boldness = float(np.clip(8 / (1 + inside.sum()) ** 0.5, 0.1, 1))
        style = {"color": BLUE, "linewidth": 1.3 * boldness, "alpha": boldness, "zorder": 3}
        draw_edges(ax, points, tails[inside], heads[inside], **style)
    usual = dot_area(size, 120)
    area = dot_area(2 * count, 120 if is_ring else 40) if are_few else usual
    areas = np.where(chosen, area, usual) * _scales(scene.instance)
    ax.scatter(*points[~chosen].T, s=areas[~chosen], color=GREY, edgecolor="0.5", linewidth=0.3, zorder=2)
    ax.scatter(*points[chosen].T, s=areas[chosen], color=BLUE, linewidth=0, zorder=4)
    entitle(ax, scene.result, f"chosen, in blue: {count:,} of {counted(size, 'vertex')}")
    named = np.argsort(~chosen, kind="stable")[: size if size <= MOST_LABELS / 2 else count]
    if is_ring:
        label_ring(ax, points[named], [labels[each] for each in named], area)
    else:
        frame_map(ax, aspect_of(places) if places else 1.0)
        label_points(ax, points[named], [labels[each] for each in named], area)
    return ax


def _ring_round_rest(chosen: Any) -> Floats:
    """Return places on a ring for the chosen vertices, and inside it for the rest."""
    points = np.zeros((len(chosen), 2))
    count = int(chosen.sum())
    rest = np.arange(len(chosen) - count)
    points[chosen] = on_circle(np.arange(count) / max(1, count))
    points[~chosen] = on_circle(GOLDEN_TURN * rest, 0.88 * np.sqrt((rest + 0.5) / len(rest)))
    return points


def _scales(instance: Any) -> Any:
    weights = np.array(getattr(instance, "weights", None) or [1], float)
    return np.maximum(2 * weights / weights.max(), 0.05) if np.ptp(weights) else 1.0
