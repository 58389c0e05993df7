"""Four alternatives in 10 s, beside half the time without them, and beside five seeds of 2 s each."""

import itertools
import sys
from statistics import mean

from common import path_of, print_header, print_row

import kempe
from kempe.problems.catalogue import PROBLEMS

SECONDS, COUNT = 10, 4
CASES = {
    "DSJC250.5": (kempe.color, {}),
    "DSJC500.1": (kempe.sum_color, {}),
    "GEOM100": (kempe.bandwidth_color, {}),
    "car-s-91": (kempe.timetable, {"slots": 35}),
    "exam_comp_set1": (kempe.timetable, {}),
    "C500.9": (kempe.max_clique, {}),
    "egl-s4-C": (kempe.route, {}),
    "pr2392": (kempe.tour, {}),
}


def least_distance(results):
    shape = PROBLEMS[results[0].problem].shape
    return min(
        (shape.distance(a.solution, b.solution) for a, b in itertools.combinations(results, 2)), default=0
    )


def compare(name, solve, terms):
    source = path_of(name)
    half = solve(source, time_limit=SECONDS / 2, **terms)
    best = solve(source, time_limit=SECONDS, alternatives=COUNT, **terms)
    seeds = [solve(source, time_limit=SECONDS / (1 + COUNT), seed=seed, **terms) for seed in range(1 + COUNT)]
    seeds.sort(key=lambda result: result.value, reverse=solve is kempe.max_clique)
    row = [name, best.problem, f"{half.value:,}", f"{best.value:,}"]
    for results in ([best, *best.alternatives], seeds):
        others = [result.value for result in results[1:]]
        row += [f"{mean(others):,.1f}" if len(others) == COUNT else f"only {others}", least_distance(results)]
    return row


if __name__ == "__main__":
    print_header("Instance", "Problem", "In 5 s", "Best", "Alternatives", "Apart", "Further seeds", "Apart")
    for name in sys.argv[2:] or CASES:
        print_row(compare(name, *CASES[name]))
