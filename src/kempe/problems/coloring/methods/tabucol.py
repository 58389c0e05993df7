"""TabuCol and PartialCol: one long tabu search on each subproblem."""

import itertools
import statistics

from kempe.methods import PartialCol, TabuCol
from kempe.search.work import Rng, Work
from ..goal import Goal, Probe
from .tabu.search import EVICTIONS, TabuSearch

# Each probe's depth and tenure factor. It also finds a colouring that needs one colour more than it has.
# Hidden classes that are larger than chance sets give way to a long tenure, and smaller ones to a short one.
PROBES = ((2, 8.0), (2, 0.6), (3, 8.0), (3, 0.6))
PROBE_STEPS = 3_000_000
SPREADS = (TabuCol.tenure_spread, 50, 150)
HALF_PERIOD = 500  # Steps for each vertex.


def tabucol(goal: Goal, params: TabuCol, rng: Rng) -> Work:
    """Move a conflicting vertex to its best colour, and forbid its return for a while.

    Departures, which PartialCol shares: the tenure grows on a long plateau, as in Porumbel's thesis; and in a
    descent with over 1,024 improving moves, only so many compete for each step.
    """
    for subproblem in goal.subproblems():
        search = TabuSearch(subproblem, rng, params)
        search.start(subproblem.opening())
        yield from search.run()


def tuned_tabucol(goal: Goal, rng: Rng) -> Work:
    """Run TabuCol in periods, mostly with the spread of tenures that has led to the fewest conflicts.

    Where plateaus are wide, the usual tenure is too short to cross them.
    """
    spread = SPREADS[0]
    for subproblem in goal.subproblems():
        search = TabuSearch(subproblem, rng, TabuCol())
        search.start(subproblem.opening())
        half_period = HALF_PERIOD * subproblem.graph.size
        lowest_costs: dict[int, list[int]] = {each: [] for each in SPREADS}
        while True:
            search.tally.tenure_spread = spread
            yield from search.run(half_period)
            search.forget_best()  # It may be the last spread's doing.
            yield from search.run(half_period)
            if not subproblem.open:
                break
            lowest_costs[spread].append(int(search.best.cost[0]))
            prices = {each: _price(costs) for each, costs in lowest_costs.items()}
            spread = min(SPREADS, key=prices.__getitem__)


def _price(lowest_costs: list[int]) -> float:
    """Return the price of a further period with a spread whose earlier ones reached these costs."""
    return len(lowest_costs) * statistics.fmean(lowest_costs) ** 4 if lowest_costs else 0.0


def partialcol(goal: Goal, params: PartialCol, rng: Rng) -> Work:
    """Colour the uncoloured vertex that evicts the fewest neighbours, and forbid their return for a while."""
    for subproblem in goal.subproblems():
        search = TabuSearch(subproblem, rng, params, EVICTIONS)
        search.start(subproblem.opening_without_conflicts())
        yield from search.run()


def probes(goal: Goal, rng: Rng) -> Work:
    """Run PartialCol below the next subproblem, in each way in turn, and for ever longer."""
    for lap in itertools.count(1):
        for depth, tenure_factor in PROBES:
            k = max(goal.k - depth, goal.colors_needed, 2)
            if k >= goal.k:
                return
            probe = Probe(goal, k)
            search = TabuSearch(probe, rng, PartialCol(tenure_factor=tenure_factor), EVICTIONS)
            search.start(probe.opening_without_conflicts())
            yield from search.run(lap * PROBE_STEPS)
