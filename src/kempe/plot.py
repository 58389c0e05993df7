"""Pictures of results and of search spaces. Each function draws on `ax`, or on new axes, and returns them."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe import landscape
from kempe.errors import InputError, KempeError
from kempe.graph.adjacency import edge_ends
from kempe.inputs.graphs import read_graph
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import adjacency_of
from kempe.inputs.side_data.claims import load_claim
from kempe.inputs.side_data.slots import MAX_SLOTS
from kempe.inputs.side_data.vertices import every_color
from kempe.landscape.geometry import distances_to_best
from kempe.problems.timetable.check import claimed_slots, loads_of, slots_of
from kempe.problems.timetable.instance import read_session
from kempe.problems.timetable.terms import TimetableTerms
from kempe.search.result import Result

__all__ = [
    "coloring",
    "convergence",
    "distance_histogram",
    "fitness_distance",
    "solution_map",
    "timetable",
    "trips",
]

COSTS = "viridis"
BLOCKS = ("#9ecae9", "#ffcf8b")
MOST_LABELS, LETTERS_ACROSS = 50, 85
LABEL_STYLE = {"xytext": (0, 11), "textcoords": "offset points", "ha": "center", "fontsize": 8}


class MissingExtraError(KempeError, ImportError):
    pass


def convergence(result: Result[Any], ax: Any = None) -> Any:
    """Draw the best value against time, and the bound."""
    ax = ax or new_axes()
    history = [(entry.seconds, entry.value) for entry in result.history] or [
        (result.seconds_to_best, result.value)
    ]
    seconds, values = zip(*history, (result.seconds, result.value), strict=True)
    ax.step(seconds, values, where="post", label="best value")
    if result.bound is not None:
        ax.axhline(result.bound, color="grey", linestyle="--", label="bound")
    ax.set(xscale="log", xlabel="seconds", ylabel="value", title=f"{result.problem} by {result.method}")
    ax.legend()
    return ax


def coloring(
    graph: Any, result: Result[Any], ax: Any = None, *, positions: Mapping[Hashable, Any] | None = None
) -> Any:
    """Draw a graph in the colours of a result, with conflicting edges in red.

    Without `positions`, the vertices stand on a circle, class by class.
    """
    graph, ax = read_graph(graph), ax or new_axes()
    colors = np.array(every_color(load_claim(result), graph.vertices), int)
    points = _points(graph.vertices, positions, np.argsort(np.argsort(colors, kind="stable")))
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


def timetable(enrolments: Any, result: Result[Any], ax: Any = None, *, slots: Any = None) -> Any:
    """Draw a bar for each slot, with a block for each exam as long as its students are many.

    With the `slots` that the solver was given, empty slots, nights and seats show too.
    """
    if result.problem != "timetable":
        raise InputError(f"an answer to {result.problem} is no timetable")
    used = list(dict.fromkeys(result.solution.values()))
    are_numbered = all(type(slot) is int and 0 <= slot < MAX_SLOTS for slot in used)
    slots = slots if slots is not None else max(used, default=0) + 1 if are_numbered else used
    session, ax = read_session(enrolments, TimetableTerms(slots=slots), Hints()), ax or new_axes()
    places, sizes = claimed_slots(session, load_claim(result)), session.enrolments.sizes
    names, positions, seats = slots_of(session, places)
    heights = np.cumsum(np.minimum(np.diff(positions, prepend=positions[0] - 1), 1.6))
    widest = max(1, loads_of(session, places).max(), *filter(None, seats))
    for slot, height in enumerate(heights):
        exams = sorted(np.flatnonzero(places == slot).tolist(), key=lambda exam: -sizes[exam])
        starts = np.cumsum(sizes[exams]) - sizes[exams]
        blocks = list(zip(starts, sizes[exams], strict=True))
        ax.broken_barh(blocks, (height - 0.4, 0.8), facecolors=BLOCKS, edgecolor="white", linewidth=0.5)
        for exam, (start, size) in zip(exams, blocks, strict=True) if len(names) <= MOST_LABELS else ():
            if len(name := str(session.exams[exam])) <= LETTERS_ACROSS * size / widest:
                ax.text(
                    start + size / 2, height, name, ha="center", va="center", fontsize=7, parse_math=False
                )
        if seats[slot]:
            ax.vlines(seats[slot], height - 0.5, height + 0.5, color="black", linewidth=1)
    every = -(-len(names) // MOST_LABELS)
    ax.set_yticks(heights[::every], map(str, names[::every]), fontsize=8, parse_math=False)
    ax.set(xlabel="students", xlim=(0, 1.02 * widest), ylim=(heights[-1] + 0.6, heights[0] - 0.6))
    ax.set_title(f"{len(places):,} exams, penalty {result.value:,}")
    return ax


def trips(result: Result[Any], ax: Any = None, *, positions: Mapping[Hashable, Any] | None = None) -> Any:
    """Draw each trip of a route in a colour of its own: served streets thick, and deadheading dotted."""
    if result.problem != "route":
        raise InputError(f"an answer to {result.problem} has no trips")
    nodes = list(dict.fromkeys(node for trip in result.trips for node in trip.walk))
    ax = ax or new_axes()
    point_of = dict(zip(nodes, _points(nodes, positions, np.arange(len(nodes))), strict=True))
    for number, (served, trip) in enumerate(zip(result.solution, result.trips, strict=True)):
        strokes = [point for u, v, *_ in served for point in (point_of[u], point_of[v], (np.nan, np.nan))]
        ax.plot(*np.transpose([point_of[node] for node in trip.walk]), ":", color=f"C{number}", zorder=3)
        ax.plot(*np.transpose(strokes), color=f"C{number}", linewidth=3.5, alpha=0.8, solid_capstyle="round")
    for depot in nodes[:1]:
        ax.plot(*point_of[depot], "ks", markersize=9, zorder=4)
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax


def solution_map(sample: landscape.Sample, ax: Any = None, *, dimensions: int = 2) -> Any:
    """Draw the solutions in 2 or 3 dimensions, each joined to its parent if they form a tree of spheres."""
    points, stress = landscape.embed(sample.distances, dimensions)
    ax = ax or new_axes(projection="3d" if dimensions == 3 else None)
    for child in np.flatnonzero(sample.parents >= 0):
        ax.plot(*points[[sample.parents[child], child]].T, color="grey", linewidth=0.6, zorder=1)
    ranks = np.argsort(-sample.costs, kind="stable")  # The best are drawn last, on top.
    highest = max(np.quantile(sample.costs, 0.95), sample.costs.min() + 1)  # Or a poor start hides the rest.
    dots = ax.scatter(*points[ranks].T, c=sample.costs[ranks], cmap=COSTS, vmax=highest, s=22, zorder=2)
    ax.figure.colorbar(dots, ax=ax, label="cost", shrink=0.8, pad=0.1 if dimensions == 3 else 0.03)
    ax.set_title(f"{len(points)} solutions, stress {stress:.2f}")
    ax.set_aspect("equal", adjustable="box" if dimensions == 3 else "datalim")
    return ax


def distance_histogram(sample: landscape.Sample, ax: Any = None) -> Any:
    """Draw how often each distance occurs, and the cluster diameter that this suggests."""
    ax = ax or new_axes()
    ax.stairs(*landscape.distance_histogram(sample.distances), fill=True)
    if (diameter := landscape.cluster_diameter(sample.distances)) is not None:
        ax.axvline(diameter, color="grey", linestyle="--", label=f"cluster diameter {diameter:g}")
        ax.legend()
    ax.set(xlabel="distance", ylabel="pairs of solutions")
    return ax


def fitness_distance(sample: landscape.Sample, ax: Any = None) -> Any:
    """Draw each solution's cost against its distance to the nearest best one."""
    ax = ax or new_axes()
    costs, distances = distances_to_best(sample.costs, sample.distances)
    correlation = landscape.fitness_distance_correlation(sample.costs, sample.distances)
    ax.scatter(distances, costs, alpha=0.4)
    ax.set(xlabel="distance to the nearest best solution", ylabel="cost")
    ax.set_title("no correlation can be given" if correlation is None else f"correlation {correlation:.2f}")
    return ax


def _points(vertices: Sequence[Hashable], positions: Mapping[Hashable, Any] | None, ranks: Any) -> Any:
    """Without positions, the vertices stand on a circle in the order of their ranks."""
    if positions is None:
        angles = 2 * np.pi * ranks / max(1, len(ranks))
        return np.column_stack((np.sin(angles), np.cos(angles)))
    if missing := [vertex for vertex in vertices if vertex not in positions]:
        raise InputError(f"vertex {missing[0]!r} has no position")
    try:
        return np.array([positions[vertex] for vertex in vertices], float).reshape(len(vertices), 2)
    except (TypeError, ValueError):
        raise InputError("each position must be a pair of numbers") from None


def new_axes(projection: str | None = None) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise MissingExtraError("plots need Matplotlib: pip install 'kempe[plot]'") from None
    return pyplot.figure(layout="constrained").add_subplot(projection=projection)
