"""DGLS, TS-Div, TS-Int and Evo-Div on colourings, with the papers' radii."""

import dataclasses
import heapq
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from kempe.distances.partition_archive import PartitionArchive
from kempe.graph.limits import require_memory
from kempe.guided.diversification import diversify
from kempe.guided.evolution import evolve
from kempe.guided.intensification import Frontier, far_apart, intensify
from kempe.guided.population import Population
from kempe.guided.sphere_search import explore_spheres, until_stale
from kempe.guided.walker import Exploration, Point, Visit
from kempe.guided.watch import Rules
from kempe.kernels import Ints
from kempe.methods import Dgls, EvoDiv, TabuCol, TsDiv, TsInt
from kempe.search.work import Rng, Sliced, Work
from ...goal import Goal, Level
from .walker import ColoringWalker
from .wipx import ColoringBreeder, parent_count

Guided: TypeAlias = Dgls | TsDiv | TsInt | EvoDiv

DGLS_RADIUS, CLUSTER_RADIUS, COMPLETELY_DIFFERENT = 0.2, 0.1, 0.5  # Shares of the vertices.
RUN_STEPS = 300_000  # The length of a run in the DGLS paper, for each hundred colours.
SCOUTING_RUNS = 5  # As for that paper's Table 2, later runs start from the best of so many plain ones.
ARCHIVE_BYTES = 256 << 20
SCOUTED_PIVOTS, SCOUTED_STARTS = 200, 5
SCOUTINGS_OF_PATIENCE = 4  # TS-Int may search in vain for so many times its scouting, before it scouts again.


def guided_search(goal: Goal, params: Guided, rng: Rng) -> Work:
    """Run a distance-guided method on each level.

    Each level is a run of its own, which starts from the best answer less its smallest class.
    """
    inherited = [] if isinstance(params, EvoDiv) else goal.pool.take(params.name)[0]
    for level in goal.levels():
        exploration = explore(level, params, rng, inherited)
        inherited = []
        for event in exploration:
            if not level.open:
                break
            if not isinstance(event, Visit):
                yield event
            elif not isinstance(params, EvoDiv):
                goal.pool.keep(params.name, [event.solution])


def explore(level: Level, params: Guided, rng: Rng, inherited: Iterable[Ints] = ()) -> Exploration[Ints]:
    radius = params.radius
    if radius is None:
        radius = level.graph.size * (DGLS_RADIUS if isinstance(params, Dgls) else CLUSTER_RADIUS)
    if isinstance(params, EvoDiv):
        return _evo_div(level, radius, params, rng)
    starts = itertools.chain([level.opening()], map(level.opening, inherited), _random_starts(level, rng))
    match params:
        case Dgls():
            return _dgls(level, starts, radius, params, rng)
        case TsDiv():
            return diversify(_walker(level, params, rng), _archive(level, radius, params), starts, params)
        case TsInt():
            return _ts_int(level, starts, radius, params, rng)


def _dgls(level: Level, starts: Iterator[Ints], radius: float, params: Dgls, rng: Rng) -> Exploration[Ints]:
    require_memory(4 * level.graph.size * params.queue_size, f"a queue of {params.queue_size:,} colourings")
    walker = _walker(level, params, rng)
    start = next(starts)
    patience = params.restart_steps or RUN_STEPS * math.ceil(level.k / 100)
    while True:
        yield from until_stale(explore_spheres(walker, start, radius, params), patience)
        start = yield from _tabu_search(walker, next(starts), SCOUTING_RUNS * patience)


def _evo_div(level: Level, radius: float, params: EvoDiv, rng: Rng) -> Exploration[Ints]:
    """Run Evo-Div on one level.

    The workers share one population. The thesis takes k as given; here each level's founds the next.
    """
    require_memory(8 * level.graph.size * params.population, f"a population of {params.population:,}")
    pool = level.goal.pool
    population = level.shared("population", lambda: Population[Ints](params.population, radius))
    ancestors = level.shared("ancestors", lambda: iter([None, *pool.latest(params.name)]))
    starts = itertools.chain(map(level.opening, ancestors), _random_starts(level, rng))
    is_basic = params.crossover == "basic"
    params = dataclasses.replace(params, parents=params.parents or (2 if is_basic else parent_count(level)))
    breeder = ColoringBreeder(level, rng, params)
    for event in evolve(_walker(level, params, rng), breeder, population, starts, params, rng):
        if isinstance(event, Visit) and population.members:
            pool.keep(params.name, (member.solution for member in population.members))
        yield event


def _ts_int(
    level: Level, starts: Iterator[Ints], radius: float, params: TsInt, rng: Rng
) -> Exploration[Ints]:
    """Run TS-Int on one level.

    The workers share one queue, which each feeds with starts of its own.
    """
    walker, scout = _walker(level, params, rng), _walker(level, params, rng)
    frontier = level.shared(
        "frontier", lambda: Frontier(walker, _archive(level, radius, params), _capacity(level, params))
    )
    scouted = _archive(level, radius, params)
    while True:
        if params.start == "legal":
            yield from intensify(walker, frontier, [_with_surplus_in_first_class(level)], params)
            continue
        if params.start == "tabu":
            promising = [(yield from _tabu_search(scout, next(starts), params.scouting_steps))]
        else:
            promising = yield from _best_pivots(scout, scouted, next(starts), params.scouting_steps)
        patience = SCOUTINGS_OF_PATIENCE * params.scouting_steps
        yield from until_stale(intensify(walker, frontier, promising, params), patience)


def _with_surplus_in_first_class(level: Level) -> Ints:
    """Return section 4.4.3's start, from a legal colouring with more colours."""
    colors = level.fitted()
    return level.permitted(np.where(colors < level.k, colors, 0))


def _best_pivots(
    walker: ColoringWalker, archive: PartitionArchive, start: Ints, steps: int
) -> Sliced[list[Ints]]:
    """Run TS-Div, or until one conflict is left, and return its best pivots that are completely different."""
    pivots: list[Visit[Ints]] = []
    for event in diversify(walker, archive, [start], TsDiv(restart_steps=steps)):
        if isinstance(event, Visit):
            pivots = heapq.nsmallest(SCOUTED_PIVOTS, [event, *pivots], key=lambda visit: visit.cost)
            if event.cost <= 1:
                break
        else:
            yield event
    return far_apart(walker, pivots, COMPLETELY_DIFFERENT * len(start), SCOUTED_STARTS)


def _tabu_search(walker: ColoringWalker, start: Ints, steps: int) -> Sliced[Ints]:
    walk = yield from walker.walk(Point(start, walker.cost(start)), Rules(max_steps=steps))
    return walk.best.solution


def _walker(level: Level, params: Guided, rng: Rng) -> ColoringWalker:
    tenure = {name: getattr(params, name) for name in ("tenure_factor", "tenure_spread")}
    tabu = TabuCol(**{name: value for name, value in tenure.items() if value is not None})
    use_degrees = isinstance(params, EvoDiv) and params.evaluation == "degree"
    return ColoringWalker(level, rng, tabu, use_degrees=use_degrees)


def _archive(level: Level, radius: float, params: TsDiv | TsInt) -> PartitionArchive:
    return PartitionArchive(level.graph.size, level.k, radius, _capacity(level, params))


def _capacity(level: Level, params: TsDiv | TsInt) -> int:
    return min(params.archive_size, 1 + ARCHIVE_BYTES // (4 * level.graph.size))


def _random_starts(level: Level, rng: Rng) -> Iterator[Ints]:
    return (level.random_colors(rng) for _ in itertools.count())
