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
from ...goal import Goal, Subproblem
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
    """Run a distance-guided method on each subproblem.

    Each subproblem is a run of its own, which starts from the best answer less its smallest class.

    Departures: the search runs on the graph's core, whose size sets the radius and whose degrees it takes;
    and the tabu search under TS-Div and TS-Int has an aspiration criterion, which chapter 4 goes without.
    """
    inherited = [] if isinstance(params, EvoDiv) else goal.pool.take(params.name)[0]
    for subproblem in goal.subproblems():
        exploration = explore(subproblem, params, rng, inherited)
        inherited = []
        for event in exploration:
            if not subproblem.open:
                break
            if not isinstance(event, Visit):
                yield event
            elif not isinstance(params, EvoDiv):
                goal.pool.keep(params.name, [event.solution])


def explore(
    subproblem: Subproblem, params: Guided, rng: Rng, inherited: Iterable[Ints] = ()
) -> Exploration[Ints]:
    radius = params.radius
    if radius is None:
        radius = subproblem.graph.size * (DGLS_RADIUS if isinstance(params, Dgls) else CLUSTER_RADIUS)
    if isinstance(params, EvoDiv):
        return _evo_div(subproblem, radius, params, rng)
    starts = itertools.chain(
        [subproblem.opening()], map(subproblem.opening, inherited), _random_starts(subproblem, rng)
    )
    match params:
        case Dgls():
            return _dgls(subproblem, starts, radius, params, rng)
        case TsDiv():
            return diversify(
                _walker(subproblem, params, rng), _archive(subproblem, radius, params), starts, params
            )
        case TsInt():
            return _ts_int(subproblem, starts, radius, params, rng)


def _dgls(
    subproblem: Subproblem, starts: Iterator[Ints], radius: float, params: Dgls, rng: Rng
) -> Exploration[Ints]:
    require_memory(
        4 * subproblem.graph.size * params.queue_size, f"a queue of {params.queue_size:,} colourings"
    )
    walker = _walker(subproblem, params, rng)
    start = next(starts)
    patience = params.restart_steps or RUN_STEPS * math.ceil(subproblem.k / 100)
    while True:
        yield from until_stale(explore_spheres(walker, start, radius, params), patience)
        start = yield from _tabu_search(walker, next(starts), SCOUTING_RUNS * patience)


def _evo_div(subproblem: Subproblem, radius: float, params: EvoDiv, rng: Rng) -> Exploration[Ints]:
    """Run Evo-Div on one subproblem.

    The workers share one population. The thesis takes k as given; here each subproblem's founds the next.
    """
    require_memory(8 * subproblem.graph.size * params.population, f"a population of {params.population:,}")
    pool = subproblem.goal.pool
    population = subproblem.shared("population", lambda: Population[Ints](params.population, radius))
    ancestors = subproblem.shared("ancestors", lambda: iter([None, *pool.latest(params.name)]))
    starts = itertools.chain(map(subproblem.opening, ancestors), _random_starts(subproblem, rng))
    is_basic = params.crossover == "basic"
    params = dataclasses.replace(
        params, parents=params.parents or (2 if is_basic else parent_count(subproblem))
    )
    breeder = ColoringBreeder(subproblem, rng, params)
    for event in evolve(_walker(subproblem, params, rng), breeder, population, starts, params, rng):
        if isinstance(event, Visit) and population.members:
            pool.keep(params.name, (member.solution for member in population.members))
        yield event


def _ts_int(
    subproblem: Subproblem, starts: Iterator[Ints], radius: float, params: TsInt, rng: Rng
) -> Exploration[Ints]:
    """Run TS-Int on one subproblem.

    The workers share one queue, which each feeds with starts of its own.
    """
    walker, scout = _walker(subproblem, params, rng), _walker(subproblem, params, rng)
    frontier = subproblem.shared(
        "frontier",
        lambda: Frontier(walker, _archive(subproblem, radius, params), _capacity(subproblem, params)),
    )
    scouted = _archive(subproblem, radius, params)
    while True:
        if params.start == "legal":
            yield from intensify(walker, frontier, [_with_surplus_in_first_class(subproblem)], params)
            continue
        if params.start == "tabu":
            promising = [(yield from _tabu_search(scout, next(starts), params.scouting_steps))]
        else:
            promising = yield from _best_pivots(scout, scouted, next(starts), params.scouting_steps)
        patience = SCOUTINGS_OF_PATIENCE * params.scouting_steps
        yield from until_stale(intensify(walker, frontier, promising, params), patience)


def _with_surplus_in_first_class(subproblem: Subproblem) -> Ints:
    """Return section 4.4.3's start, from a legal colouring with more colours."""
    colors = subproblem.fitted()
    return subproblem.permitted(np.where(colors < subproblem.k, colors, 0))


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


def _walker(subproblem: Subproblem, params: Guided, rng: Rng) -> ColoringWalker:
    tenure = {name: getattr(params, name) for name in ("tenure_factor", "tenure_spread")}
    tabu = TabuCol(**{name: value for name, value in tenure.items() if value is not None})
    use_degrees = isinstance(params, EvoDiv) and params.evaluation == "degree"
    return ColoringWalker(subproblem, rng, tabu, use_degrees=use_degrees)


def _archive(subproblem: Subproblem, radius: float, params: TsDiv | TsInt) -> PartitionArchive:
    return PartitionArchive(subproblem.graph.size, subproblem.k, radius, _capacity(subproblem, params))


def _capacity(subproblem: Subproblem, params: TsDiv | TsInt) -> int:
    return min(params.archive_size, 1 + ARCHIVE_BYTES // (4 * subproblem.graph.size))


def _random_starts(subproblem: Subproblem, rng: Rng) -> Iterator[Ints]:
    return (subproblem.random_colors(rng) for _ in itertools.count())
