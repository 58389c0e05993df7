"""HEAD (Moalic and Gondran, Variations on memetic algorithms for graph coloring problems)."""

from typing import NamedTuple

from kempe.distances.partitions import new_overlaps, partition_distance
from kempe.kernels import HUGE, Ints
from kempe.methods import Head, TabuCol
from kempe.search.work import Rng, Work
from ..goal import Goal, Subproblem
from .child_length import ChildLength
from .gpx import gpx
from .tabu.search import TabuSearch

PATIENCE = 1000  # Generations without a new best, or as many as it took to reach that, end an epoch.
CONVERGED = 0.01  # The distance between the parents, as a share of the vertices.


class Individual(NamedTuple):
    colors: Ints
    conflicts: int = HUGE  # Unknown until a tabu search has counted them.


def head(goal: Goal, params: Head, rng: Rng) -> Work:
    """Replace two parents by their two children, and now and then bring back an earlier good individual.

    Departures: the children's length adapts unless it is given; when the parents converge or stall the
    search restarts, where the paper's stops; and when k falls, the individuals lose a class and carry on.
    """
    inherited, learnt_steps = goal.pool.take(params.name)
    family = [Individual(colors) for colors in inherited] if len(inherited) == 4 else []
    length = None
    age = 0
    for subproblem in goal.subproblems():
        size = subproblem.graph.size
        length = length or ChildLength(params.child_steps, size, learnt_steps)
        length.note_new_level()
        fewest, improved_at = HUGE, age
        searches = [TabuSearch(subproblem, rng, TabuCol()) for _ in range(2)]
        overlaps = new_overlaps(size, subproblem.k)
        radius = int(CONVERGED * size)
        if family:
            mother, father, elite, old_elite = [Individual(subproblem.opening(one.colors)) for one in family]
        else:
            mother, father, elite, old_elite = _strangers(subproblem, rng)
        while subproblem.open:
            yield [
                _breed(searches[0], mother, father, length.steps),
                _breed(searches[1], father, mother, length.steps),
            ]
            mother, father = (
                Individual(search.best.values.copy(), search.best.cost[0]) for search in searches
            )
            elite = min(mother, father, elite, key=lambda one: one.conflicts)
            age += 1
            if elite.conflicts < fewest:
                fewest = int(elite.conflicts)
                improved_at = age
            if age % params.cycle == 0:
                mother = old_elite
                old_elite = elite
                elite = Individual(elite.colors)
            stalled = age > improved_at + max(PATIENCE, improved_at)
            if stalled or partition_distance(mother.colors, father.colors, radius, overlaps) <= radius:
                length.note_epoch(age, fewest)
                mother, father, elite, old_elite = _strangers(subproblem, rng)
                age = 0
                fewest = HUGE
            family = [mother, father, elite, old_elite]
            goal.pool.keep(params.name, (one.colors for one in family), length.steps)


def _strangers(subproblem: Subproblem, rng: Rng) -> list[Individual]:
    """Return four random individuals: two parents, and two elites."""
    return [Individual(subproblem.random_colors(rng)) for _ in range(4)]


def _breed(search: TabuSearch, first: Individual, second: Individual, steps: int) -> Work:
    child = gpx(first.colors, second.colors, search.subproblem.k, search.state.stream)
    search.start(search.subproblem.permitted(child))
    yield from search.run(steps)
