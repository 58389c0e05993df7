"""Swap tabu search, plain or under DGLS (Porumbel and Hao, section 4.2)."""

import dataclasses
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from kempe.graph.adjacency import Adjacency
from kempe.guided.sphere_search import explore_spheres, until_stale
from kempe.guided.walker import Point, Visit
from kempe.guided.watch import Rules
from kempe.kernels import Ints, ints
from kempe.methods import Dgls
from kempe.search.parameters import Method
from kempe.search.run import Run
from kempe.search.work import Rng, Work
from .walker import SwapWalker

RUN_STEPS = 1_000_000  # The length of a run in the paper.


def restarting_search(run: Run, graph: Adjacency, k: int, method: Method, rng: Rng) -> Work:
    """Run the paper's searches again and again: first from the best answer, then around random vertices."""
    walker = SwapWalker(graph, k, run.incumbent, run.budget, rng)
    for start in itertools.chain([run.incumbent.best.solution], _balls(graph, k, rng)):
        if isinstance(method, Dgls):
            radius = 1.5 * k if method.radius is None else method.radius
            exploration = explore_spheres(walker, start, radius, _with_defaults(method, graph.size))
            events = until_stale(exploration, method.restart_steps or RUN_STEPS)
            yield from (event for event in events if not isinstance(event, Visit))
        else:
            yield from walker.walk(Point(start, walker.cost(start)), Rules(max_steps=RUN_STEPS))


def _with_defaults(params: Dgls, size: int) -> Dgls:
    """Return the parameters with the paper's settings wherever they are unset.

    For this problem the paper ranks spheres by age, and uses all three mechanisms against stagnation.
    """
    against_stagnation = {"max_run_steps": 10 * size, "avoid_near": True, "repel_after": 2 * size}
    defaults: dict[str, Any] = {"ranking": "fifo", **against_stagnation}
    return dataclasses.replace(
        params, **{name: value for name, value in defaults.items() if getattr(params, name) is None}
    )


def _balls(graph: Adjacency, k: int, rng: Rng) -> Iterator[Ints]:
    """Yield a random vertex with its neighbours, filled up at random."""
    while True:
        keys = rng.random(graph.size)
        centre = rng.integers(graph.size)
        keys[graph.heads[graph.starts[centre] : graph.ends[centre]]] -= 1
        keys[centre] = -2
        inside = ints(graph.size)
        inside[np.argsort(keys, kind="stable")[:k]] = 1
        yield inside
