"""MASC, the memetic algorithm for sum colouring (Jin's thesis, chapter 3)."""

import math

import numpy as np

from kempe.graph.greedy import color_count
from kempe.kernels import Ints, ints
from kempe.methods import Masc, TabuCol
from kempe.problems.coloring.engine import FewestColors, TabuSearch
from kempe.search.arithmetic import elementwise
from kempe.search.incumbent import Incumbent
from kempe.search.work import Rng, Sliced, Work
from ..goal import Individual, LeastSum, distinct_founders
from .crossovers import mgpx
from .double_neighbourhood import double_neighbourhood_search

TABUCOL_STEPS = 1000  # For each vertex, before a number of colours is given up.
SECOND_CHANCE = 0.2


def masc(goal: LeastSum, params: Masc, rng: Rng) -> Work:
    """Cross two to four colourings, improve the child, and drop whoever is worst in cost and diversity.

    Departures: TabuCol lowers k until it fails, where the thesis starts from the best k known; the classes
    always count in order of size; and after its last generation the search restarts.
    """

    def founder() -> Sliced[Individual]:
        colors = yield from _by_tabucol(goal, rng)
        return (yield from double_neighbourhood_search(goal, colors, params, rng))

    while True:
        population = yield from distinct_founders(founder, params.population)
        class_size = goal.graph.size / min(color_count(member.colors) for member in population)
        parent_count = _parent_count(class_size)
        for _ in range(params.generations):
            parents = rng.choice(len(population), parent_count, replace=False)
            offspring = mgpx([population[parent].colors for parent in parents], rng)
            child = yield from double_neighbourhood_search(goal, offspring, params, rng)
            population.append(child)
            del population[eliminated(population, rng)]


def _parent_count(class_size: float) -> int:
    if class_size < 5:
        return 2
    if class_size <= 15:
        return 3
    return 4


def eliminated(population: list[Individual], rng: Rng) -> int:
    """Return who leaves, now that the last has joined (section 3.2.5)."""
    colors = np.array([member.colors for member in population])
    distances = np.array([np.count_nonzero(colors != row, axis=1) for row in colors], float)
    np.fill_diagonal(distances, np.inf)
    with np.errstate(divide="ignore"):
        exponents = 0.08 * colors.shape[1] / distances.min(axis=1)
    crowding = elementwise(lambda power: math.exp(power) if power < 700 else math.inf, exponents)
    *_, second_worst, worst = np.argsort([member.cost for member in population] + crowding, kind="stable")
    newcomer_is_worst = worst == len(population) - 1
    if newcomer_is_worst and rng.random() < SECOND_CHANCE:
        return int(second_worst)
    return int(worst)


def _by_tabucol(goal: LeastSum, rng: Rng) -> Sliced[Ints]:
    coloring = FewestColors(goal.cores, Incumbent.private(), goal.budget)
    coloring.offer(ints(0))
    coloring.needs_colors(1)
    for subproblem in coloring.subproblems():
        search = TabuSearch(subproblem, rng, TabuCol())
        search.start(subproblem.random_colors(rng))
        yield from search.run(TABUCOL_STEPS * subproblem.graph.size)
        if subproblem.open:
            break
    colors: Ints = coloring.incumbent.best.solution
    return colors
