"""Extraction from a pool of large independent sets of mixed sizes, by maximum coverage."""

from collections.abc import Iterable

import numpy as np

from kempe.graph.adjacency import Adjacency, induced
from kempe.kernels import NONE, Ints, ints
from kempe.search.work import Rng, Sliced, StepBudget
from .coverage import most_profitable, step_effort
from .one_by_one import MEAN_WEIGHT, degree_weights
from .set_search import search_for

PRICED_SHARE = 0.5  # Of the sets that would cover the graph: so many of the pool are worth over the price.
PLENTY = 20  # With so many times as many sets of the usual size, the smaller ones are left out.
# Off a set's price, in mean weights.
DISCOUNT = 0.95  # So a set of the usual size pays, unless it overlaps another.
BONUS = 0.3  # For each member beyond the usual size, as a larger class also gets a lower colour.
STEPS_FOR_A_PAIR = 0.08  # Of the search for a coverage, for each burst and each pair of wanted sets.
EFFORT_FOR_A_BURST = 5e-5  # The most for that search. In a large pool its steps are slow.
STEPS_FOR_A_MEMBER = 32  # Of a burst, for each member of the largest set so far.
MOST_BURSTS = 20_000  # More effort lengthens them, which keeps small sets out of the pool.
REVIEWS = 5  # Of a pool, each after twice the bursts of the last.
SATURATED = 1.35  # A pool that grows by less between two reviews has most of the sets that there are.
DEGREE_BIAS = 0.9  # See `degree_weights`.


def by_coverage(graph: Adjacency, residual: int, bursts: int, budget: StepBudget, rng: Rng) -> Sliced[Ints]:
    """Colour many large sets at a time, until at most `residual` vertices are left, as NONE.

    Each pool has the largest set from each of so many `bursts` of search.
    """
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
    wanted = _wanted(pool, graph.size)
    weights = degree_weights(graph, DEGREE_BIAS)
    worths = np.sort([weights[members].sum() for members in pool])[::-1]
    extra_members = np.maximum(0, [len(members) - len(pool[wanted]) for members in pool])
    prices = worths[wanted] - MEAN_WEIGHT * (DISCOUNT + BONUS * extra_members)
    steps = 1 + int(STEPS_FOR_A_PAIR * bursts * wanted**2)
    steps = min(steps, 1 + int(EFFORT_FOR_A_BURST * bursts / step_effort(pool, graph.size)))
    sets = yield from most_profitable(pool, weights, prices.astype(np.int64), steps, budget, rng)
    return sorted(sets, key=len, reverse=True)


def _fill_pool(graph: Adjacency, bursts: int, budget: StepBudget, rng: Rng) -> Sliced[list[Ints]]:
    """Return the useful sets of so many bursts, largest first. Stop early if few more are to be found."""
    search = search_for(graph, budget, rng)
    found = dict[bytes, Ints]()
    pool = list[Ints]()
    steps_for_a_member = STEPS_FOR_A_MEMBER * max(1, bursts / MOST_BURSTS)
    largest = 1
    done = 0
    for halvings in reversed(range(REVIEWS)):
        review_at = 1 + (min(bursts, MOST_BURSTS) >> halvings)
        for _ in range(done, review_at):
            members = yield from search.largest(int(steps_for_a_member * largest))
            found[members.tobytes()] = members
            largest = max(largest, len(members))
        done = review_at
        earlier_pool = pool
        pool = _useful(found.values(), graph.size)
        known = sum(len(members) >= len(pool[-1]) for members in earlier_pool)
        if len(pool) < SATURATED * known:
            break
    return pool


def _useful(sets: Iterable[Ints], size: int) -> list[Ints]:
    """Sort the sets, largest first, and leave out those below the usual size if there are plenty without."""
    pool = sorted(sets, key=len, reverse=True)
    wanted = _wanted(pool, size)
    large = [members for members in pool if len(members) >= len(pool[wanted])]
    return large if len(large) > PLENTY * wanted else pool


def _wanted(pool: list[Ints], size: int) -> int:
    """Return how many sets of a sorted pool should be worth over the price. The next has the usual size."""
    return min(len(pool) - 1, int(PRICED_SHARE * size / len(pool[0])))
