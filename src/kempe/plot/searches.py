"""Pictures of a search's progress, and of its space."""

from typing import Any

import numpy as np

from kempe import landscape
from kempe.landscape.geometry import distances_to_best
from kempe.search.result import Result
from .parts.canvas import new_axes

COSTS = "viridis"


def convergence(result: Result[Any], ax: Any = None) -> Any:
    """Draw the best value against time, and the bound."""
    ax = ax or new_axes()
    history = [(entry.seconds, entry.value) for entry in result.history]
    if not history:
        history = [(result.seconds_to_best, result.value)]
    seconds, values = zip(*history, (result.seconds, result.value), strict=True)
    ax.step(seconds, values, where="post", label="best value")
    if result.bound is not None:
        ax.axhline(result.bound, color="grey", linestyle="--", label="bound")
    ax.set(xscale="log", xlabel="seconds", ylabel="value", title=f"{result.problem} by {result.method}")
    ax.legend()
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
