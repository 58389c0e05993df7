"""Local optima of sum colouring, for the fitness-distance analysis of Jin's thesis (section 4.5.2)."""

from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.graph.cores import Cores
from kempe.graph.limits import require_memory
from kempe.inputs.graphs import read_graph
from kempe.inputs.labelled_graph import adjacency_of
from kempe.kernels import ints
from kempe.landscape.sampling import MAX_SOLUTIONS, Sample
from kempe.methods import Hsa
from kempe.problems.cliques.engine import one_by_one
from kempe.problems.sum_coloring.bounds.counting import Complement
from kempe.problems.sum_coloring.goal import LeastSum
from kempe.problems.sum_coloring.methods.double_phase import double_phase_search
from kempe.search.incumbent import Incumbent
from kempe.search.parameters import one_of, whole_number
from kempe.search.work import StepBudget, finish

STEPS_FOR_A_PERTURBATION = 30  # Roughly.


def sum_optima(
    graph: Any, *, count: int = 300, max_steps: int = 1_000_000, seed: int = 0, bound: bool = False
) -> Sample:
    """Return `count` local optima of the sum, each from its own start and with a share of about `max_steps`.

    Colours count from 1, and the distance is the number of vertices whose colours differ. With `bound`, the
    solutions are decompositions into cliques, and a cost is the negative of the bound that one gives.
    """
    cores = Cores(adjacency_of(read_graph(graph)))
    count = whole_number("count", count, 1, MAX_SOLUTIONS)
    if not cores.degeneracy:
        raise InputError("the graph has no edges, so there is nothing to map")
    require_memory(12 * count * cores.graph.size, f"a sample of {count:,} colourings")
    goal = LeastSum(cores, Incumbent.private(), StepBudget(None))
    objective = Complement(goal) if one_of("bound", bound, (True, False)) else goal
    max_steps = whole_number("max_steps", max_steps, 1)
    params = Hsa(perturbations=1 + max_steps // (count * STEPS_FOR_A_PERTURBATION))
    rng = np.random.default_rng(whole_number("seed", seed))
    solutions = ints((count, cores.graph.size))
    costs = np.zeros(count)
    for row in range(count):
        start = finish(one_by_one(objective.graph, goal.budget, rng))
        optimum = finish(double_phase_search(objective, start, params, rng))
        solutions[row, cores.original_name] = optimum.colors + 1
        costs[row] = optimum.cost
    distances = np.array([np.count_nonzero(solutions != solution, axis=1) for solution in solutions], float)
    return Sample(solutions, costs, distances, ints(count, -1))
