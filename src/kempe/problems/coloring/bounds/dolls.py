"""The fewest conflicts, by Russian doll search on the densest vertices."""

import numpy as np

from kempe.exact import dolls
from kempe.search.work import Sliced, StepBudget
from ..goal import Goal


def nested_search(goal: Goal, budget: StepBudget) -> Sliced[None]:
    whole = goal.cores.graph.size if len(goal.barred) else goal.cores.core_size(goal.k)
    graph = goal.cores.prefix(min(whole, dolls.MAX_ITEMS))
    if goal.k <= dolls.MAX_COLORS:
        weights = np.ones(graph.ends.max(initial=0), np.int64)
        puzzle = dolls.puzzle_of_conflicts(graph, weights, goal.k, goal.barred)
        colors = yield from dolls.nested_search(puzzle, budget, goal.incumbent.prove)
        if colors is not None and graph.size == whole:
            goal.offer(colors)
