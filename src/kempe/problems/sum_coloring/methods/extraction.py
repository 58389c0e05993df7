"""Independent set extraction, joined to the memetic search as Jin's thesis proposes (section 6.2)."""

from kempe.kernels import ints
from kempe.methods import Extraction
from kempe.problems.cliques.engine import by_packings, patiences
from kempe.search.work import Rng, Sliced, Work
from ..goal import Individual, LeastSum, Remainder
from .hsa import breed, founders

GENERATIONS = 2  # On what each extraction leaves, and again on the whole graph.


def extraction(goal: LeastSum, params: Extraction, rng: Rng) -> Work:
    """Extract ever more patiently, finish each colouring by HSA, and breed the best of them.

    Departure from EXSCOL: the clique engine's searches find the sets and the packing.
    """
    population: list[Individual] = []
    for patience in patiences():
        partial = yield from by_packings(goal.graph, params.residual, params.pool, patience, goal.budget, rng)
        newcomer = yield from _finished(Remainder(goal, partial), params, rng)
        population.append(newcomer)
        population = sorted(population, key=lambda member: member.cost)[: params.population]
        if len(population) >= 4:
            yield from breed(goal, population, params, rng, GENERATIONS)


def _finished(rest: Remainder, params: Extraction, rng: Rng) -> Sliced[Individual]:
    if not rest.graph.size:
        return rest.joined(ints(0))
    population = yield from founders(rest, params.population, rng)
    yield from breed(rest, population, params, rng, GENERATIONS)
    return rest.joined(min(population, key=lambda member: member.cost).colors)
