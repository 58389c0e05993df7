"""DLS-MC against its paper's Table 1, and DGLS against its tabu search as in that paper's Table 4."""

from statistics import mean, median

import numpy as np
from common import instance, print_header, print_row

import kempe
from kempe.methods import DlsMc

# The target, the penalty delay and the paper's mean steps.
TABLE_1 = {
    "brock200_4": (17, 2, 30_508),
    "brock400_2": (29, 15, 205_440),
    "brock800_2": (24, 45, 3_044_775),
    "brock800_4": (26, 45, 1_731_725),
    "C500.9": (57, 1, 72_828),
    "DSJC500.5": (13, 2, 2913),
    "gen400_p0.9_55": (55, 1, 18_455),
    "hamming10-4": (40, 5, 1903),
    "keller5": (27, 1, 4067),
    "keller6": (59, 1, 11_984_412),
    "MANN_a27": (126, 3, 41_976),
    "MANN_a45": (344, 3, 16_956_750),
    "p_hat700-1": (11, 1, 1767),
    "san400_0.7_3": (22, 2, 113_905),
    "sanr400_0.7": (21, 2, 8475),
}
# The clique's size, and how many of its vertices are replaced.
TABLE_4 = {
    "C1000.9": (68, 40),
    "C500.9": (57, 40),
    "MANN_a27": (126, 21),
    "c-fat500-2": (26, 14),
    "c-fat500-5": (64, 34),
}


def steps_to_target(graph: kempe.Graph, target: int, delay: int, seed: int) -> int:
    """A target is only noticed after a slice, so the budget is bisected until it is known to 3%."""

    options = {"method": DlsMc(penalty_delay=delay), "seed": seed, "workers": 1, "target": target}

    def reaches(steps: int) -> bool:
        return kempe.max_clique(graph, max_steps=steps, **options).value >= target

    found = kempe.max_clique(graph, time_limit=3600, **options).steps
    low, high = max(0, found - 60_000), found
    while high - low > max(1, 0.03 * high):
        middle = (low + high) // 2
        low, high = (low, middle) if reaches(middle) else (middle, high)
    return high


def compare_dls_mc() -> None:
    graph = instance("C1000.9")
    runs = [
        kempe.max_clique(graph, method=DlsMc(penalty_delay=1), time_limit=1, seed=seed, workers=1)
        for seed in range(5)
    ]
    print(f"DLS-MC on C1000.9: {median(run.steps / run.seconds for run in runs) / 1e6:.1f} million steps/s")
    print_header("Graph", "Delay", "Paper", "Kempe", "Ratio")
    for name, (target, delay, published) in TABLE_1.items():
        graph = instance(name)
        ours = mean(steps_to_target(graph, target, delay, seed) for seed in range(30))
        print_row([name, delay, f"{published:,}", f"{ours:,.0f}", f"{ours / published:.2f}"])


def compare_dgls() -> None:
    print_header("Graph", "k", "Replaced", "DGLS", "Tabu search")
    for name, (k, replaced) in TABLE_4.items():
        graph, rng = instance(name), np.random.default_rng(0)
        clique = kempe.max_clique(graph, target=k, time_limit=600).solution
        outside = np.setdiff1d(graph.vertices, clique)
        starts = [
            [*rng.permutation(clique)[replaced:], *rng.permutation(outside)[:replaced]] for _ in range(10)
        ]
        cells = []
        for method in ("dgls", "tabu"):
            options = {"method": method, "max_steps": 1_000_000, "workers": 1}
            runs = [
                kempe.densest_subgraph(graph, k, initial=start, seed=seed, **options)
                for seed, start in enumerate(starts)
            ]
            cells.append(f"{sum(run.optimal for run in runs)} of {len(runs)}")
        print_row([name, k, replaced, *cells])


if __name__ == "__main__":
    compare_dls_mc()
    compare_dgls()
