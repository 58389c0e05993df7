"""The picture of a frequency plan."""

from typing import Any

import numpy as np

from kempe.inputs.side_data.candidates import load_candidate
from kempe.problems.bandwidth.check import Plan, parse_plan, shortfalls
from kempe.problems.bandwidth.instance import Network
from kempe.search.result import Result
from kempe.wording import counted
from .parts.canvas import (
    BLUE,
    VERMILION,
    WIDE,
    add_legend,
    entitle,
    new_axes,
    size_for_rows,
    strokes,
    whole_ticks,
)
from .parts.labels import label_rows
from .reading import Scene, scene_of

PROBLEMS = ("bandwidth-color", "k-bandwidth-color")
MOST_ROWS, MOST_BINS, MOST_SHADED, MOST_LINKS = 200, 400, 2000, 200


def channels(graph: Any, result: Result[Any], ax: Any = None, **keywords: Any) -> Any:
    """Draw a row for each vertex, with its channels along the band. Lines join channels that are too close.

    With the solver's `k`, `fixed` and `allowed` among the `keywords`, those show too. For a large network, a
    bar shows how often each channel is used.
    """
    return draw(scene_of(graph, result, PROBLEMS, keywords), ax)


def draw(scene: Scene, ax: Any) -> Any:
    network: Network = scene.instance
    plan = parse_plan(network, load_candidate(scene.result))
    size = len(network.labels)
    rows = np.array([vertex for vertex, own in plan.items() for _ in own], int)
    used = np.array([channel for own in plan.values() for channel in own], int)
    top = max(network.k or 1, int(used.max(initial=1)))
    ax = ax or new_axes(size_for_rows(size) if size <= MOST_ROWS else WIDE)
    if size <= MOST_ROWS:
        _draw_rows(ax, network, rows, used, top)
        _draw_interference(ax, network, plan)
        if len(ax.get_legend_handles_labels()[0]) > 1:
            add_legend(ax)
    else:
        step = -(-top // MOST_BINS)
        ax.hist(used, np.arange(0, top + step, step) + 0.5, color=BLUE, rwidth=0.85 if top < 100 else 1)
        ax.set_ylabel("uses" if step == 1 else f"uses of each {step:,} channels")
        whole_ticks(ax.yaxis)
    ax.set(xlabel="channel", xlim=(0.5 - top / 200, 0.5 + top * 1.005))
    whole_ticks(ax.xaxis)
    return entitle(ax, scene.result, counted(size, "vertex"))


def _draw_rows(ax: Any, network: Network, rows: Any, used: Any, top: int) -> None:
    from matplotlib.collections import PolyCollection

    def blocks(vertices: Any, places: Any, **style: Any) -> None:
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (max(0.45, top / 800), 0.38)
        shapes: Any = np.column_stack((places, vertices))[:, None] + corners
        if len(shapes):
            ax.add_collection(PolyCollection(shapes, linewidth=0, **style))

    band = np.arange(1, min(top, MOST_SHADED) + 1)
    lists = network.allowed if top <= MOST_SHADED else {}
    barred = [(vertex, channel) for vertex, own in lists.items() for channel in np.setdiff1d(band, own)]
    is_fixed = np.array(
        [each in network.fixed.get(row, ()) for row, each in zip(rows, used, strict=True)], bool
    )
    blocks(rows[~is_fixed], used[~is_fixed], facecolor=BLUE, label="given", zorder=2)
    blocks(rows[is_fixed], used[is_fixed], facecolor="black", label="fixed", zorder=2)
    blocks(*np.reshape(barred, (-1, 2)).T, facecolor="0.85", label="not allowed", zorder=1)
    size = len(network.labels)
    ax.hlines(range(size), 0, top + 1, color="0.9", linewidth=0.5, zorder=0)
    label_rows(ax, range(size), network.labels)
    ax.set_ylim(max(1, size) - 0.5, -0.5)


def _draw_interference(ax: Any, network: Network, plan: Plan) -> None:
    """Draw a line between the two nearest channels of each pair of vertices that falls short."""
    missed = shortfalls(network, plan)
    links = []
    for edge in np.argsort(-missed, kind="stable")[: min(MOST_LINKS, np.count_nonzero(missed))]:
        tail, head = int(network.tails[edge]), int(network.heads[edge])
        pairs = ((a, b) for a in plan[tail] for b in plan[head] if tail != head or a < b)
        a, b = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        links.append([(a, tail), (b, head)])
    if links:
        style = {"markersize": 4, "markerfacecolor": "white", "linewidth": 2 if len(links) < 20 else 0.8}
        ax.plot(*strokes(links), "o-", color=VERMILION, label="too close", zorder=3, **style)
