"""Evo-Div (Porumbel's thesis, chapter 5): a memetic search whose individuals keep their distance."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Protocol

from kempe.errors import InputError
from kempe.guided.population import Population
from kempe.guided.walker import Exploration, Journal, Point, Solution, Walker
from kempe.guided.watch import LUCK_MODULUS, Rules
from kempe.methods import EvoDiv
from kempe.search.work import Rng, Sliced


class Breeder(Protocol[Solution]):
    """What Evo-Div needs beside a local search."""

    def crossover(self, parents: Sequence[Solution]) -> Solution:
        """Return a new solution made of the parents' best parts."""

    def mutate(self, solution: Solution, strength: int) -> Solution:
        """Return a new solution about `strength` away from this one."""


def evolve(
    walker: Walker[Solution],
    breeder: Breeder[Solution],
    population: Population[Solution],
    starts: Iterable[Solution],
    params: EvoDiv,
    rng: Rng,
) -> Exploration[Solution]:
    """Breed until a child is far from all others, and let it replace one of two close ones (Algorithm 5.1).

    A radius of 0 gives the thesis's variant without spacing. The thesis does not say when dispersion ends:
    here it lasts while its cause does. Workers that share the population each breed a child at a time.
    """

    def improved(solution: Solution) -> Sliced[Point[Solution]]:
        rules = Rules(max_steps=params.child_steps, luck=int(rng.integers(1, LUCK_MODULUS)))
        walk = yield from walker.walk(Point(solution, walker.cost(solution)), rules)
        return walk.best

    journal = Journal(walker)
    starts = iter(starts)
    while not population.is_founded:
        try:
            founder = yield from improved(next(starts))
        except StopIteration:
            found = len(population.members)
            raise InputError(f"a population of {population.size} needs as many starts, not {found}") from None
        population.add_founder(walker, founder)
        yield journal.visit(founder, None)
    while True:
        spacing, patience = population.radius, params.max_rejections
        if population.needs_dispersion():
            spacing = 2 * spacing
            patience = patience // 10
        for rejections in itertools.count():
            parents = rng.choice(population.size, min(params.parents or 2, population.size), replace=False)
            offspring = breeder.crossover([population.members[parent].solution for parent in parents])
            if rejections >= patience:
                offspring = breeder.mutate(offspring, max(1, round(spacing * (1 + rejections - patience))))
            child = yield from improved(offspring)
            yield journal.visit(child, None)
            if population.admit(walker, child, spacing, rng):
                break
