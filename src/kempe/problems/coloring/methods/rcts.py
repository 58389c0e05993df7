"""RCTS (Porumbel's thesis, chapter 2)."""

import functools

from kempe.methods import Rcts
from kempe.search.work import Rng, Sliced, Work
from ..goal import Goal
from .tabu.conflict_moves import fill_conflicts
from .tabu.preferred_moves import Preference, by_degree, indifferent, preferring, reduce_conflicts_by
from .tabu.search import Moves, TabuSearch

MOST_LEARNING = 10**9  # Steps, for a run that has no limit and so no half.


def rcts(goal: Goal, params: Rcts, rng: Rng) -> Work:
    """TabuCol with a tenure that grows on plateaus, and a finer evaluation to choose among the best moves.

    Departures: each subproblem starts from the best answer, not at random, and learns frequencies for half of
    what is left of the run; those, like the degrees, only ever break ties; on a wide plateau, and uphill,
    only a sample of the best moves is evaluated; and the tenure counts conflicting vertices, as in the work
    of Galinier and Hao that the thesis takes it from. Counting edges, as it prints, did not reach its
    results. The guided methods share that tenure. The search runs on the graph's core, without the vertices
    that can always be coloured last, and takes the degrees in that core.
    """
    for subproblem in goal.subproblems():
        graph = subproblem.graph
        preference = by_degree(graph) if params.evaluation == "degree" else indifferent(graph.size)
        search = TabuSearch(subproblem, rng, params, _moves(preference))
        search.start(subproblem.opening())
        if params.evaluation == "frequency":
            if params.learning_steps:
                yield from search.run(params.learning_steps)
            else:
                yield from _half_the_rest(search)
            search.moves = _moves(preferring(1 / (1 + preference.moves_made)))
        yield from search.run()


def _half_the_rest(search: TabuSearch) -> Sliced[None]:
    spent_share = search.subproblem.goal.spent_share
    halfway = (1 + spent_share()) / 2
    for effort in search.run(MOST_LEARNING):
        yield effort
        if spent_share() >= halfway:
            return


def _moves(preference: Preference) -> Moves:
    return Moves(fill_conflicts, functools.partial(reduce_conflicts_by, preference), 1.4)
