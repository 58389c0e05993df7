"""The strategies as users call them, on a local search of their own."""

import dataclasses
from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from kempe.errors import InputError
from kempe.guided.diversification import diversify
from kempe.guided.evolution import Breeder, evolve
from kempe.guided.intensification import Frontier, intensify
from kempe.guided.population import Population
from kempe.guided.sphere_search import explore_spheres
from kempe.guided.spheres import ListArchive
from kempe.guided.stepper import LocalSearch, Stepper
from kempe.guided.walker import Exploration, Solution, Visit
from kempe.methods import Dgls, EvoDiv, TsDiv, TsInt, refuse_tenure
from kempe.search.parameters import whole_number

LONGEST_SILENCE = 10_000  # Steps.

Params = TypeVar("Params", Dgls, EvoDiv, TsDiv, TsInt)


def dgls(search: LocalSearch[Solution], start: Solution, params: Dgls) -> Iterator[Visit[Solution]]:
    """Run the search several times from each good solution, each time to the edge of its sphere.

    It yields the start, then the solution that each run hands on, and never ends. Unless `max_run_steps` is
    set, a run ends after 10,000 steps, since the search may never reach the edge.
    """
    radius = _radius(params, Dgls)
    params = dataclasses.replace(params, max_run_steps=params.max_run_steps or LONGEST_SILENCE)
    walker = Stepper(search)
    return _visits(explore_spheres(walker, start, radius, params), walker)


def ts_div(
    search: LocalSearch[Solution], starts: Iterable[Solution], params: TsDiv
) -> Iterator[Visit[Solution]]:
    """Run the search from each start in turn, under pressure while it meets spheres that it knows.

    It yields each pivot: a start, an exit from a sphere, or a better centre for one.
    """
    walker = Stepper(search)
    archive = ListArchive(walker, _radius(params, TsDiv), params.archive_size)
    return _visits(diversify(walker, archive, starts, params), walker)


def ts_int(
    search: LocalSearch[Solution], starts: Iterable[Solution], params: TsInt
) -> Iterator[Visit[Solution]]:
    """Search the spheres around a few good starts, and those around their good exits, until all are clear.

    It yields each centre as it is queued.
    """
    walker = Stepper(search)
    known = ListArchive(walker, _radius(params, TsInt), params.archive_size)
    return _visits(intensify(walker, Frontier(walker, known, params.archive_size), starts, params), walker)


def evo_div(
    search: LocalSearch[Solution],
    breeder: Breeder[Solution],
    starts: Iterable[Solution],
    params: EvoDiv,
    seed: int = 0,
) -> Iterator[Visit[Solution]]:
    """Evolve a population, founded by the first starts, whose members keep their distance.

    It yields each founder and child after its local search, and never ends.
    """
    rng = np.random.default_rng(whole_number("seed", seed))
    radius = _radius(params, EvoDiv)
    population = Population[Solution](params.population, radius)
    exploration = evolve(Stepper(search), breeder, population, starts, params, rng)
    return (event for event in exploration if isinstance(event, Visit))


def _radius(params: Params, kind: type[Params]) -> float:
    if not isinstance(params, kind) or params.radius is None:
        raise InputError(f"params must be kempe.methods.{kind.__name__}(radius=...), not {params!r}")
    refuse_tenure(params)
    return params.radius


def _visits(exploration: Exploration[Solution], walker: Stepper[Solution]) -> Iterator[Visit[Solution]]:
    """Yield the visits. While none comes, repeat the last now and then, so that the caller can stop."""
    last = None
    for event in exploration:
        if isinstance(event, Visit):
            last = event
            yield last
        elif last is not None and walker.steps > last.steps + LONGEST_SILENCE:
            last = last._replace(steps=walker.steps)
            yield last
