"""Large independent sets and cliques: a greedy beginning leaves few candidates, which are then searched."""

import numpy as np

from kempe.graph.packed import as_row, induced_lists, joined_to, neighbours_among
from kempe.kernels import Ints, Longs
from kempe.problems.cliques.engine import search_for
from kempe.search.work import NANOSECOND, Rng, Sliced, StepBudget

SAMPLE = 16  # Candidates that compete for each greedy choice.
FIRST_REACH, MOST_REACH = 200, 1200  # Candidates that are searched.
STEPS = 3  # For each of them, at a patience of 1.


def large_set(
    rows: Longs,
    first: int,
    candidates: Ints,
    patience: int,
    budget: StepBudget,
    rng: Rng,
    *,
    clique: bool = False,
) -> Sliced[Ints]:
    """Return an independent set or a clique that holds the first vertex, and otherwise only candidates."""
    members = [first]
    reach = min(FIRST_REACH * patience**0.5, MOST_REACH)
    while True:
        newest = members[-1]
        compatible = joined_to(rows, newest, candidates) == clique
        candidates = candidates[compatible & (candidates != newest)]
        if len(candidates) <= reach:
            break
        sample = candidates[rng.integers(len(candidates), size=SAMPLE)]
        degrees = neighbours_among(rows, sample, as_row(candidates, len(rows)))
        members.append(sample[degrees.argmax() if clique else degrees.argmin()])
    yield (50_000 * len(members) + 5 * len(candidates) ** 2) * NANOSECOND
    if len(candidates):
        search = search_for(induced_lists(rows, candidates, complemented=clique), budget, rng)
        found = yield from search.largest(STEPS * patience * len(candidates))
        members.extend(candidates[found])
    return np.array(members, np.int32)
