"""The seconds that `k_bandwidth_color` takes to leave no shortfall, beside those of `bandwidth_color`."""

import statistics

from common import path_of, print_header, print_row

import kempe

SEEDS, SECONDS = range(5), 10
BANDS = {"GEOM60b": 113, "GEOM80a": 358, "GEOM100a": 435, "GEOM110b": 202, "GEOM120a": 545}


def median_seconds(solver, *arguments, target):
    solver(*arguments, time_limit=0.5)  # Compiles the kernels.
    results = [solver(*arguments, target=target, seed=seed, time_limit=SECONDS) for seed in SEEDS]
    met = sum(result.value <= target for result in results)
    return f"{statistics.median(result.seconds for result in results):.2f} ({met} of {len(results)})"


if __name__ == "__main__":
    print_header("Instance, k", "`bandwidth_color`", "`k_bandwidth_color`")
    for name, k in BANDS.items():
        narrowing = median_seconds(kempe.bandwidth_color, path_of(name), target=k)
        print_row(
            [f"{name}, {k}", narrowing, median_seconds(kempe.k_bandwidth_color, path_of(name), k, target=0)]
        )
