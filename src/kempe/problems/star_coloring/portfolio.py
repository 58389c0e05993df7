"""The search for star colourings, and the proofs beside it."""

import functools

import numpy as np

from kempe.graph.adjacency import inverse
from kempe.kernels import MAX_WEIGHT, NONE, Ints, longs
from kempe.search.portfolio import Arm, proof, waning
from kempe.search.work import Rng, Work
from .bounds import clique_bound, raise_bound
from .eviction import EvictionSearch
from .goal import FewestStarColors
from .greedy import most_colors_in_memory

SMALL = 40  # Vertices.
FIRST_EFFORT, GROWTH = 0.2, 1.5  # Without progress, before an attempt is given up.
MEAN_GAIN = 64
POWERS = (0, 1)  # Of its degree, by which a vertex gains weight. Each attempt takes one.


def arms(goal: FewestStarColors) -> list[Arm]:
    is_small = goal.graph.size <= SMALL
    proofs = [
        proof("clique", lambda _: waning(clique_bound(goal)), prior=0.3, head_start=0.003),
        proof(
            "sat", lambda _: waning(raise_bound(goal), 3 if is_small else 0.03), prior=1 if is_small else 0.2
        ),
    ]
    if goal.k > most_colors_in_memory(goal.graph):
        return proofs
    return [Arm("eviction", functools.partial(drop_colors, goal)), *proofs]


def drop_colors(goal: FewestStarColors, rng: Rng) -> Work:
    """Take a class out of the best colouring and find room for its vertices, in ever longer attempts."""
    patience = FIRST_EFFORT
    weights = longs(goal.graph.size)
    while (k := goal.k) >= goal.colors_needed:
        colors = _without_a_class(goal.incumbent.best.solution, k, rng)
        shares = (goal.graph.degrees / goal.graph.mean_degree) ** rng.choice(POWERS)
        gains = np.ceil(np.minimum(MEAN_GAIN * shares, MAX_WEIGHT)).astype(np.int64) + 1
        weights = weights // 2 + gains  # What was hard to colour last time will be again.
        search = EvictionSearch(goal.graph, colors, k, weights, gains, rng)
        yield from search.begin()
        fewest = search.waiting
        idle = 0.0
        while search.waiting and goal.k == k and idle < patience:
            effort = search.take_steps(goal.budget)
            idle = 0 if search.waiting < fewest else idle + effort
            fewest = min(fewest, search.waiting)
            if not search.waiting:
                goal.offer(search.colors)
            yield effort
        if idle >= patience:
            patience *= GROWTH
            weights[:] = 0


def _without_a_class(colors: Ints, k: int, rng: Rng) -> Ints:
    """Keep k classes, mostly the largest."""
    sizes = np.bincount(colors)
    ranks = inverse(np.argsort(-sizes * rng.uniform(1, 1.5, len(sizes)), kind="stable").astype(np.int32))
    return np.where(ranks < k, ranks, NONE).astype(np.int32)[colors]
