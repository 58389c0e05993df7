"""`group` on planted plans, rounds, small proofs and 10,000 people. It needs no instances."""

import resource
from collections.abc import Iterator
from statistics import median
from typing import Any

import numpy as np
from common import print_header, print_row, timed

import kempe

SEEDS = range(5)
Job = tuple[Any, dict[str, Any]]  # The people, and the keywords.


def planted(seed: int) -> Job:
    """Fifteen tables with three couples each. Everybody likes two at their table, and dislikes one other."""
    rng = np.random.default_rng(seed)
    tables = rng.permutation(120).reshape(15, 8).tolist()
    couples = [table[seat : seat + 2] for table in tables for seat in (0, 2, 4)]
    likes, dislikes = [], []
    for place, table in enumerate(tables):
        for seat, guest in enumerate(table):
            likes += [(guest, table[seat - step]) for step in rng.choice(7, 2, False) + 1]
            dislikes.append((guest, tables[place - rng.integers(1, 15)][seat]))
    return range(120), {"groups": 15, "together": couples, "likes": likes, "dislikes": dislikes}


def dozen(seed: int) -> Job:
    return np.random.default_rng(seed).integers(-9, 10, (12, 12)), {"groups": 3 + seed % 2}


def crowd(count: int = 10_000) -> Job:
    rng = np.random.default_rng(0)
    people = {
        "name": list(range(count)),
        "mark": rng.integers(100, size=count).tolist(),
        "age": rng.integers(18, 70, size=count).tolist(),
        "town": rng.choice(list("abcde"), count).tolist(),
        "likes": ((np.arange(count)[:, None] + rng.integers(1, count, (count, 3))) % count).tolist(),
    }
    return people, {"size": 25, "balance": ["mark", "age", "town"]}


def proofs() -> Iterator[tuple[str, list[Job]]]:
    yield "A dozen people with likes and dislikes", [dozen(seed) for seed in SEEDS]
    yield "120 guests with couples and a planted plan", [planted(seed) for seed in SEEDS]
    for people, groups, rounds in ((15, 5, 7), (32, 8, 7), (32, 8, 9), (32, 8, 10), (24, 6, 5), (40, 10, 8)):
        job = range(people), {"groups": groups, "rounds": rounds}
        yield f"{people} people in {groups} groups for {rounds} rounds", [job] * len(SEEDS)


def main() -> None:
    kempe.group(range(20), 4, rounds=3, max_steps=100)  # Loads the kernels.
    print_header("Gathering", "Proven in 10 s", "Median seconds", "Median cost")
    for title, jobs in proofs():
        results = [kempe.group(people, **terms, seed=seed) for seed, (people, terms) in enumerate(jobs)]
        proven = f"{sum(result.optimal for result in results)} of {len(results)}"
        seconds = median(result.seconds for result in results)
        print_row([title, proven, f"{seconds:.2f}", median(result.value for result in results)])
    people, terms = crowd()
    print_header("10,000 people", "Cost", "Whole call, seconds", "Peak MB so far")
    for title, limit in (("First plan", {"max_steps": 0}), ("Limit 8 s", {"time_limit": 8})):
        result, seconds = timed(kempe.group, people, **terms, **limit)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print_row([title, f"{result.value:,.0f}", f"{seconds:.1f}", peak])


if __name__ == "__main__":
    main()
