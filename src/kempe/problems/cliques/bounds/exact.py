"""The exact search for a heaviest clique, in slices."""

import functools
from collections.abc import Callable

import numpy as np

from kempe.graph.cores import Cores
from kempe.kernels import NONE, Ints, Longs
from kempe.search.work import NANOSECOND, Sliced, StepBudget
from .branch_and_bound import Tree, explore, new_tree

MAX_FRONT = 4096
FRONT_DENSITY = 0.3
WORDS_IN_A_STEP = 100
STEP_EFFORT = 60 * NANOSECOND


def leading_clique(cores: Cores) -> int:
    """Return how many of the first vertices form a clique."""
    joined_to_all = cores.earlier_degrees == np.arange(cores.graph.size)
    return int(np.argmin(np.append(joined_to_all, False)))


def heavier_cliques(
    cores: Cores,
    to_beat: Callable[[], int],
    found: Callable[[Ints], object],
    weights: Longs | None = None,
    budget: StepBudget | None = None,
    *,
    every: bool = False,
) -> Sliced[None]:
    """Pass on ever heavier cliques. When it ends, none is heavier than the last of them or `to_beat()`.

    Without weights, each vertex weighs 1. Without a budget, its steps are not counted. With `every`, a
    clique that is found does not raise the weight to beat.
    """
    weights = np.ones(cores.graph.size, np.int64) if weights is None else weights
    front = _dense_front(cores)
    tree = new_tree(cores.graph, weights, max(front, cores.degeneracy), cores.degeneracy, front)
    return explored(tree, functools.partial(explore, tree), to_beat, found, budget, every=every)


def explored(
    tree: Tree,
    explore_for: Callable[[int], int],
    to_beat: Callable[[], int],
    found: Callable[[Ints], object],
    budget: StepBudget | None,
    *,
    every: bool = False,
) -> Sliced[None]:
    """Run a kernel until the tree's roots are done."""
    cursor = tree.cursor
    budget = budget or StepBudget(None)

    def take_steps(steps: int) -> int:
        return steps - max(0, explore_for(steps * WORDS_IN_A_STEP) // WORDS_IN_A_STEP)

    while True:
        cursor.to_beat = max(-1 if every else cursor.to_beat, to_beat())
        cursor.found = 0
        effort = budget.spend(take_steps, STEP_EFFORT)
        if cursor.found:
            found(tree.clique[: cursor.found].copy())
        yield effort
        if cursor.depth == NONE and cursor.next_root >= cursor.end_root:
            return


def _dense_front(cores: Cores) -> int:
    """Return the size of the largest prefix of the vertices that is dense."""
    edges_so_far = np.cumsum(cores.earlier_degrees[:MAX_FRONT])
    sizes = np.arange(1, len(edges_so_far) + 1)
    return int(sizes[edges_so_far >= FRONT_DENSITY * sizes * (sizes - 1) / 2].max(initial=0))
