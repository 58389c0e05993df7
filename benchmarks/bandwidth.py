"""Plans beside CP-SAT's and LHS's best (Jin's thesis, chapter 5), and TS+R against its plain tabu search."""

import itertools

import numpy as np
from common import compare, path_of, print_header, print_row
from cp_sat import narrowest

import kempe
from kempe.inputs.hints import Hints
from kempe.problems.bandwidth.instance import read_network
from kempe.problems.bandwidth.parameters import BandwidthParameters

SECONDS = 10
# The instance, whether its demands are ignored, and the thesis's best with its mean time.
THESIS = [
    ("GEOM120", True, "59 in 0.5 s"),
    ("GEOM110a", True, "71 in 2,219 s"),
    ("GEOM80a", False, "357 in 43,403 s"),
    ("GEOM120a", False, "536 in 69,519 s"),
]


def random_table(density: float, seed: int) -> str:
    """As in the survey: 60 vertices, demands up to 10 and separations up to 5."""
    rng = np.random.default_rng(seed)
    pairs = [
        (u, v)
        for u, v in itertools.combinations_with_replacement(range(1, 61), 2)
        if u == v or rng.random() < density
    ]
    lines = [f"e {u} {v} {rng.integers(1, 6)}" for u, v in pairs] + [
        f"n {v} {rng.integers(1, 11)}" for v in range(1, 61)
    ]
    return "\n".join([f"p band 60 {len(pairs)}", *lines])


if __name__ == "__main__":
    print_header("Instance", "LHS in the thesis", f"CP-SAT, {SECONDS} s", f"Kempe, {SECONDS} s")
    for name, plain, published in THESIS:
        path, network = (
            path_of(name),
            read_network(path_of(name), BandwidthParameters(ignore_demands=plain), Hints()),
        )
        result = kempe.bandwidth_color(path, ignore_demands=plain, time_limit=SECONDS)
        edges = zip(network.tails.tolist(), network.heads.tolist(), network.separations.tolist(), strict=True)
        peer = narrowest(edges, network.demands.tolist(), 2 * result.value, SECONDS)
        print_row([name + ", demands of 1" * plain, published, peer, f"{result.value} ({result.bound})"])
    for density in (0.1, 0.5, 0.9):
        print(f"\nDensity {density}")
        tables = {f"random-{seed}.col": random_table(density, seed) for seed in range(6)}
        compare(
            "bandwidth-color",
            tables,
            ["tabu", "ts-r", "ts-r:starred=true", "weighting"],
            "--seeds",
            "1",
            "--time",
            "1",
        )
