"""Proofs by SAT, on a hard core that grows until it has no colouring or one that extends to the graph."""

import numpy as np

from kempe.exact.order_encoding import CLAUSE_EFFORT, MAX_CLAUSES
from kempe.graph.adjacency import Adjacency
from kempe.graph.greedy import completed, mark_conflicts
from kempe.kernels import Ints, ints
from kempe.search.work import NANOSECOND, SLICE, Sliced, StepBudget, Work
from ..goal import Goal
from .formula import Formula

SMALL_GRAPH = 100  # Vertices.
SMALL_FORMULA = 20_000  # Edge clauses. Up to this, the whole core is included at once.
NEAR_THE_CLIQUE = 2  # Colours.
LEAST_GROWTH, GROWTH = 5, 0.1


def raise_bound(goal: Goal, budget: StepBudget | None) -> Work:
    """Refute one number of colours after another. The wider the gap, the less time this claims."""
    if goal.cores.graph.size > SMALL_GRAPH:
        yield 5 * SLICE  # Let the search for a clique go first.
    while (k := max(1, goal.colors_needed)) <= goal.k:
        known = len(goal.clique), goal.colors_needed
        most_clauses = MAX_CLAUSES if budget else _hopeful_clauses(goal, k)
        for effort in _decide(goal, k, budget or StepBudget(None), most_clauses):
            yield effort if budget else effort * max(1, goal.k - k)
            if known != (len(goal.clique), goal.colors_needed):
                break
        if known == (len(goal.clique), goal.colors_needed):
            return


def lower_answer(goal: Goal) -> Work:
    """Look for a colouring with one colour fewer than the best, again and again."""
    while (k := goal.k) > goal.colors_needed:
        for effort in _decide(goal, k, goal.budget, MAX_CLAUSES):
            yield effort
            if goal.k != k:
                break
        if goal.k == k:
            return


def _hopeful_clauses(goal: Goal, k: int) -> int:
    """Return the most clauses that a formula for k colours is worth.

    Far above the clique only small formulas get refuted, and a large one would just fill the memory.
    """
    excess = 0 if len(goal.barred) else k - len(goal.clique) - NEAR_THE_CLIQUE
    return MAX_CLAUSES // max(1, excess) ** 2


def _decide(goal: Goal, k: int, budget: StepBudget, most_clauses: int) -> Sliced[None]:
    """Offer a colouring with k colours, or prove that there is none. It gives up on too large a formula."""
    listed = len(goal.barred) > 0
    graph = goal.cores.graph if listed else goal.cores.prefix(goal.cores.core_size(k))
    width = goal.barred.shape[1] if listed else k
    if 2 * k * (width - k) > MAX_CLAUSES:  # What it takes to count the colours in use.
        return
    clique = goal.clique[goal.clique < graph.size]
    formula = Formula(graph, width, goal.barred, clique, k)
    with formula.solver:
        joining = _first_vertices(graph, clique, width)
        colors = ints(0)
        while len(joining):
            for vertex in joining.tolist():
                before = formula.clauses
                formula.include(vertex)
                yield (formula.clauses - before) * CLAUSE_EFFORT
                if formula.clauses > most_clauses:
                    return
            satisfiable = None
            while satisfiable is None:
                satisfiable = yield from formula.solve_a_while(budget)
            if not satisfiable:
                goal.needs_colors(k + 1)
                return
            colors = completed(graph, formula.colors(), width, goal.barred)
            joining = _violating_vertices(graph, formula, colors, k)
            yield graph.arc_count * 5 * NANOSECOND
        goal.offer(colors)


def _first_vertices(graph: Adjacency, clique: Ints, width: int) -> Ints:
    """Return the clique, and the densest vertices for as long as the formula stays small."""
    count = graph.size if graph.arc_count * width <= 2 * SMALL_FORMULA else min(graph.size, 2 * width)
    return np.append(clique, np.setdiff1d(np.arange(count, dtype=np.int32), clique))


def _violating_vertices(graph: Adjacency, formula: Formula, colors: Ints, k: int) -> Ints:
    """Return some outside vertices that greedy could only give a conflict, or one colour too many."""
    outside = formula.first_variable == 0
    if len(np.unique(colors)) > k:
        faulty = ~np.isin(colors, colors[~outside])
    else:
        faulty = np.zeros(graph.size, np.bool_)
    mark_conflicts(graph, colors, faulty.view(np.uint8))
    count = LEAST_GROWTH + int(GROWTH * np.count_nonzero(~outside))
    return np.flatnonzero(faulty & outside)[:count].astype(np.int32)
