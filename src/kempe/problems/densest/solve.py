"""`densest_subgraph`."""

import dataclasses
import functools
import itertools
from collections.abc import Hashable, Iterator
from typing import Any, Unpack

import numpy as np

from kempe.errors import InputError
from kempe.formats.answers import load_claim
from kempe.formats.graphs import read_graph
from kempe.graph.adjacency import Adjacency
from kempe.graph.cores import Cores
from kempe.graph.graph import Graph, adjacency_of
from kempe.guided.sphere_search import explore_spheres, until_stale
from kempe.guided.walker import Point, Visit
from kempe.guided.watch import Rules
from kempe.kernels.arrays import Ints, ints
from kempe.long_runs.conduct import carry_out
from kempe.long_runs.job import Job
from kempe.methods import Auto, Dgls, SwapTabu
from kempe.problems.cliques.check import chosen_flags, judge_subgraph
from kempe.problems.densest.walker import SwapWalker, edges_inside
from kempe.problems.verdict import confirm
from kempe.search.incumbent import MAXIMISE
from kempe.search.parameters import whole_number
from kempe.search.portfolio import Arm
from kempe.search.result import Result
from kempe.search.run import Run
from kempe.search.settings import Options, Settings
from kempe.search.work import Work

METHODS = (Auto, Dgls, SwapTabu)
RUN_STEPS = 1_000_000  # The length of a run in the paper.


def densest_subgraph(graph: Any, k: int, **options: Unpack[Options]) -> Result[list[Hashable]]:
    """Choose `k` vertices with as many edges between them as can be found.

    It takes what `color` takes. The result's `value` is the number of those edges.

    Examples:
        >>> densest_subgraph([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5)], 4).value
        4
    """
    settings = Settings(options, METHODS)
    graph = read_graph(graph, settings.format)
    instance = graph, whole_number("k", k, 0, len(graph.vertices))
    return carry_out(Job("densest-subgraph", _solve, instance, MAXIMISE), settings)


def _solve(graph: Graph, k: int, settings: Settings) -> Result[list[Hashable]]:
    adjacency = adjacency_of(graph)

    def checked(inside: Ints, value: float) -> list[Hashable]:
        confirm(judge_subgraph(graph, inside > 0, k), value)
        return list(itertools.compress(graph.vertices, inside.tolist()))

    start = ints(adjacency.size)
    if settings.initial is not None:
        claim = load_claim(settings.initial)
        start[:] = chosen_flags(graph, claim)
        if start.sum() != k:
            raise InputError(f"{claim.name} has {start.sum()} vertices, not k = {k}")
    with Run[list[Hashable]]("densest-subgraph", settings, MAXIMISE) as run:
        cores = Cores(adjacency)
        if settings.initial is None:
            start[cores.original_name[:k]] = 1
        run.incumbent.offer(edges_inside(adjacency, start), start)
        run.incumbent.prove(_most_edges(cores, k))
        methods = [Dgls(), SwapTabu()] if isinstance(settings.method, Auto) else [settings.method]
        return run.search(
            [Arm(method.name, functools.partial(_search, run, adjacency, k, method)) for method in methods],
            checked,
        )


def _most_edges(cores: Cores, k: int) -> int:
    """Count each edge at its later end in smallest-last order, or half at each end."""
    size = cores.graph.size
    by_order = np.minimum(np.sort(cores.earlier_degrees)[size - k :], np.arange(k)).sum()
    by_degree = np.minimum(np.sort(cores.graph.degrees)[size - k :], k - 1).sum() // 2
    return int(min(by_order, by_degree))


def _search(run: Run[Any], graph: Adjacency, k: int, method: object, rng: np.random.Generator) -> Work:
    """Run the paper's searches again and again: first from the best answer, then around random vertices."""
    walker = SwapWalker(graph, k, run.incumbent, run.budget, rng)
    for start in itertools.chain([run.incumbent.best.solution], _balls(graph, k, rng)):
        if isinstance(method, Dgls):
            radius = 1.5 * k if method.radius is None else method.radius
            exploration = explore_spheres(walker, start, radius, _with_defaults(method, graph.size))
            yield from (
                event
                for event in until_stale(exploration, method.restart_steps or RUN_STEPS)
                if not isinstance(event, Visit)
            )
        else:
            yield from walker.walk(Point(start, walker.cost(start)), Rules(max_steps=RUN_STEPS))


def _with_defaults(params: Dgls, size: int) -> Dgls:
    """For this problem the paper ranks spheres by age, and uses all three mechanisms against stagnation."""
    defaults: dict[str, Any] = {
        "ranking": "fifo",
        "max_run_steps": 10 * size,
        "avoid_near": True,
        "repel_after": 2 * size,
    }
    return dataclasses.replace(
        params, **{name: value for name, value in defaults.items() if getattr(params, name) is None}
    )


def _balls(graph: Adjacency, k: int, rng: np.random.Generator) -> Iterator[Ints]:
    """Yield a random vertex with its neighbours, filled up at random."""
    while True:
        keys, centre = rng.random(graph.size), rng.integers(graph.size)
        keys[graph.heads[graph.starts[centre] : graph.ends[centre]]] -= 1
        keys[centre] = -2
        inside = ints(graph.size)
        inside[np.argsort(keys)[:k]] = 1
        yield inside
