"""HSA, the hybrid search for sum colouring and its bound (Jin's thesis, chapter 4)."""

import numpy as np

from kempe.kernels import HUGE
from kempe.methods import Extraction, Hsa
from kempe.problems.cliques.engine import one_by_one
from kempe.search.work import Rng, Sliced, Work
from ..goal import Individual, Objective, distinct_founders
from .crossovers import dgx, ggx
from .double_phase import double_phase_search

SPACING = 0.1  # Of the vertices.
SECOND_CHANCE = 0.1


def hsa(objective: Objective, params: Hsa, rng: Rng) -> Work:
    """Breed colourings that SBTS has built from largest independent sets."""
    population = yield from founders(objective, params.population, rng)
    yield from breed(objective, population, params, rng, HUGE)


def founders(objective: Objective, count: int, rng: Rng) -> Sliced[list[Individual]]:
    def founder() -> Sliced[Individual]:
        colors = yield from one_by_one(objective.graph, objective.budget, rng)
        return objective.offer(colors)

    return distinct_founders(founder, count)


def breed(
    objective: Objective,
    population: list[Individual],
    params: Hsa | Extraction,
    rng: Rng,
    generations: int,
) -> Sliced[None]:
    """Cross two who were not the last parents, in two ways, and improve both children."""
    couple = np.empty(0, int)
    for _ in range(generations):
        couple = rng.choice(np.setdiff1d(range(len(population)), couple), 2, replace=False)
        first, second = (population[parent].colors for parent in couple)
        for crossover in (dgx, ggx):
            child = yield from double_phase_search(objective, crossover(first, second, rng), params, rng)
            index = replaced(population, child, rng)
            if index is not None:
                population[index] = child


def replaced(population: list[Individual], child: Individual, rng: Rng) -> int | None:
    """Return whose place the child takes, if anyone's (Algorithm 5)."""
    distances = [np.count_nonzero(member.colors != child.colors) for member in population]
    nearest = int(np.argmin(distances))
    worst = int(np.argmax([member.cost for member in population]))
    if distances[nearest] >= SPACING * len(child.colors) and child.cost <= population[worst].cost:
        return worst
    if child.cost <= population[nearest].cost:
        return nearest
    return worst if rng.random() <= SECOND_CHANCE else None
