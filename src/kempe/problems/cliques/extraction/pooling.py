"""Extraction from a pool of large independent sets of mixed sizes, by maximum coverage."""

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.kernels import NONE, Ints, ints
from kempe.search.work import Rng, Sliced, StepBudget
from .coverage import most_profitable
from .one_by_one import MEAN_WEIGHT, degree_weights
from .set_search import search_for

PRICED_SHARE = 0.5  # Of the sets that would cover the graph: so many of the pool are worth over the price.
PLENTY = 20  # With so many times as many sets of the usual size, the smaller ones are left out.
# Off a set's price, in mean weights.
DISCOUNT = 0.95  # So a set of the usual size pays, unless it overlaps another.
BONUS = 0.3  # For each member beyond the usual size, as a larger class also gets a lower colour.
STEPS_FOR_A_PAIR = 0.04  # Of the search for a coverage, for each burst and each pair of wanted sets.
STEPS_FOR_A_MEMBER = 32  # Of a burst, for each member of the largest set so far.
MOST_BURSTS = 100_000
DEGREE_BIAS = 0.9  # See `degree_weights`.


def by_coverage(graph: Adjacency, residual: int, bursts: int, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    """Colour many large sets at a time, until at most `residual` vertices are left, as NONE.

    Each pool has the largest set from each of so many `bursts` of search.
    """
    bursts = min(bursts, MOST_BURSTS)
    colors = ints(graph.size, NONE)
    color = 0
    while len(left := np.flatnonzero(colors == NONE).astype(np.int32)) > residual:
        sets = yield from _best_sets(induced(graph, left), bursts, budget, rng)
        for members in sets:
            vertices = left[members]
            colors[vertices[colors[vertices] == NONE]] = color
            color += 1
    return colors


def _best_sets(graph: Adjacency, bursts: int, budget: StepBudget, rng: Rng) -> Sliced[list[Ints]]:
    """Return at least one large independent set, and as many more as hardly overlap. The largest is first."""
    pool = yield from _fill_pool(graph, bursts, budget, rng)
    pool.sort(key=len, reverse=True)
    wanted = min(len(pool) - 1, int(PRICED_SHARE * graph.size / len(pool[0])))
    usual_size = len(pool[wanted])
    if len(pool) > PLENTY * wanted and len(pool[PLENTY * wanted]) == usual_size:
        pool = [members for members in pool if len(members) >= usual_size]
    weights = degree_weights(graph, DEGREE_BIAS)
    worths = np.sort([weights[members].sum() for members in pool])[::-1]
    extra_members = np.maximum(0, [len(members) - usual_size for members in pool])
    prices = worths[wanted] - MEAN_WEIGHT * (DISCOUNT + BONUS * extra_members)
    steps = 1 + int(STEPS_FOR_A_PAIR * bursts * wanted**2)
    sets = yield from most_profitable(pool, weights, prices.astype(np.int64), steps, budget, rng)
    return sorted(sets, key=len, reverse=True)


def _fill_pool(graph: Adjacency, bursts: int, budget: StepBudget, rng: Rng) -> Sliced[list[Ints]]:
    search = search_for(graph, budget, rng)
    pool = dict[bytes, Ints]()
    largest = 1
    for _ in range(bursts):
        members = yield from search.largest(STEPS_FOR_A_MEMBER * largest)
        pool[members.tobytes()] = members
        largest = max(largest, len(members))
    return list(pool.values())
